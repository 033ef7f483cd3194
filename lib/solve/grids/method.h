/* The method that a nest steps with, and its schemes. */
#ifndef TH_GRIDS_METHOD_H
#define TH_GRIDS_METHOD_H

#include "solve/grids/nest.h"

/* Sets the nest's method. Its setting must have been searched. */
taho_status th_method_choose(th_nest *nest);

/* The Δt max |λ_i|/Δx of a step that nothing else limits. */
double th_method_courant(const th_nest *nest);

/* A guess at the longest step on a grid, and at the cost of a cell's step in updates. */
double th_method_guess_step(const th_nest *nest, double dx);
double th_method_weight(const th_nest *nest);

/* The longest step of a level. It is TAHO_ERROR_UNSTABLE if only a finer grid has one. */
taho_status th_method_step(th_nest *nest, size_t n, int octave, double *dt);

/* Gives a level the scheme for its state and for a step that is no longer than that. */
taho_status th_method_prepare(th_nest *nest, size_t n, double dt);

#endif
