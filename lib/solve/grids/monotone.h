/* The monotone mode: a range of u that holds the data, and steps that are monotone over it. */
#ifndef TH_GRIDS_MONOTONE_H
#define TH_GRIDS_MONOTONE_H

#include "solve/grids/nest.h"

/* Sets the nest's range and method. */
taho_status th_monotone_prepare(th_nest *nest);

taho_status th_monotone_holds(const th_nest *nest, double dx, double dt, bool *holds);

/* Shortens *dt until it is monotone, or fails with TAHO_ERROR_UNSTABLE. */
taho_status th_monotone_step(const th_nest *nest, double dx, double *dt);

/* Puts back in the range any u that rounding took out of it. */
void th_monotone_confine(const th_nest *nest, taho_state *state);

#endif
