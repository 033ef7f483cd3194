/* From differences between resolutions to an estimate. */
#ifndef TH_ESTIMATE_H
#define TH_ESTIMATE_H

#include "solve/problem.h"

/* The error of the finest of three results, from its distance `near` to the second, and the
 * second's distance `far` to the third, which is infinite if there is none. It trusts no order
 * above the one that they show, nor above the first. */
double th_estimate_remainder(double near, double far);

/* An error of a state, and its rounding, over the peak of its |u − u*|, with the share of the mass
 * that it lacks. */
double th_estimate_relative(const th_problem *problem, const taho_state *state, double error);

#endif
