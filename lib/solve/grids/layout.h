/* Laying a nest's first grids: faces on the ends and on the medium's jumps. */
#ifndef TH_GRIDS_LAYOUT_H
#define TH_GRIDS_LAYOUT_H

#include "solve/grids/nest.h"

/* For a first output time. Its method must have been chosen. */
taho_status th_layout_choose(th_nest *nest, double t);

/* The most by which faces so far apart miss a break of the medium. */
double th_layout_misplacement(const th_nest *nest, double dx);

/* Whether level 0 would suit the ends and the medium with twice this Δx. */
bool th_layout_may_double(const th_nest *nest, double dx);

#endif
