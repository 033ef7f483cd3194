/* Nested grids on the kernel: the route for anything that a state can run. */
#ifndef TH_GRIDS_H
#define TH_GRIDS_H

#include "solve/route.h"

extern const th_route th_grids_route;

#endif
