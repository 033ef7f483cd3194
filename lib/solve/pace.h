/* Time steps and schemes for three nested grids. */
#ifndef TH_PACE_H
#define TH_PACE_H

#include "solve/problem.h"

/* Level n has 2^n times the Δx and the Δt of level 0. */
enum { TH_LEVELS = 3, TH_SPAN = 1 << (TH_LEVELS - 1) };

typedef struct {
    taho_scheme *schemes[TH_LEVELS];
    double dx, dt; /* of level 0; dx is 0 while there are no schemes */
    double usual;  /* the Δt that this Δx takes, unless it has to land on a time */
} th_pace;

/* Moves to the usual step for a Δx. If that fails, the pace is as it was; the status is
 * TAHO_ERROR_UNSTABLE if only a finer grid could have a stable step, or a monotone one. */
taho_status th_pace_set_dx(th_pace *pace, const th_problem *problem, double dx);

/* Moves to a step that is no longer than the usual one. */
taho_status th_pace_set_dt(th_pace *pace, const th_problem *problem, double dt);

void th_pace_clear(th_pace *pace);

#endif
