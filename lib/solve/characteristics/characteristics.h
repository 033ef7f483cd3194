/* The route for kinks and jumps while they are alive: on the line, between ends, and in layers.
 *
 * A break rides on the characteristics x + λ_i t until it has decayed. Here the edges of cells ride
 * with it (mesh.h), so the solution is smooth inside each cell, and polynomials in x and t converge
 * quickly there (slab.h). Cells and steps adapt to an accuracy (march.h). A level is a run of its
 * own, ten times as accurate as the one below. */
#ifndef TH_CHARACTERISTICS_H
#define TH_CHARACTERISTICS_H

#include "solve/route.h"

extern const th_route th_characteristics_route;

#endif
