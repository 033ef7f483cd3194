/* The result of a level that steps on the lattice of rays.h. */
#ifndef TH_GRIDS_LATTICE_H
#define TH_GRIDS_LATTICE_H

#include "solve/grids/nest.h"

/* Replaces a curve of its cells or spans by one that breaks at the fronts. *missed bounds the error
 * from those that are too close together for its cells, in the curve's units. */
taho_status th_lattice_curve(th_curve **curve, const th_nest *nest, size_t n, const th_goal *goal,
                             double *missed);

#endif
