/* The results of two levels, as curves: how they differ, and what that tells. */
#ifndef TH_COMPARE_H
#define TH_COMPARE_H

#include "solve/route.h"

/* Richardson's extrapolation of an error in Δx^power, at the finer curve's nodes. */
taho_status th_curve_extrapolate(th_curve **out, const th_curve *fine, const th_curve *coarse,
                                 int power);

/* The norm of fine − coarse in the last k rows, over all x, or for a history. With `coarse` NULL it
 * is the size of a history. */
double th_curve_distance(const th_problem *problem, const th_goal *goal, const th_curve *fine,
                         const th_curve *coarse);

#endif
