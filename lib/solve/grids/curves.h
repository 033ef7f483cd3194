/* A level's result as a curve, and how two such curves differ. */
#ifndef TH_GRIDS_CURVES_H
#define TH_GRIDS_CURVES_H

#include "solve/grids/nest.h"

/* Of y at the cells' centres, with a segment for each layer of the medium. */
taho_status th_curve_of_profile(th_curve **out, const th_nest *nest, const th_level *level);

/* Of the flux in time, with a segment between each two switches at that end. */
taho_status th_curve_of_history(th_curve **out, const th_nest *nest, const th_level *level,
                                size_t side);

/* Richardson's extrapolation of an error in Δx^power, at the finer curve's nodes. */
taho_status th_curve_extrapolate(th_curve **out, const th_curve *fine, const th_curve *coarse, int power);

/* The norm of fine − coarse in the last k rows, over all x, or for a history. With `coarse` NULL it
 * is the size of a history. */
double th_curve_distance(const th_problem *problem, const th_goal *goal, const th_curve *fine,
                         const th_curve *coarse);

#endif
