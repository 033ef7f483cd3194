/* What levels will cost, in updates. */
#ifndef TH_GRIDS_COST_H
#define TH_GRIDS_COST_H

#include "solve/grids/nest.h"

/* From where level n is to t; HUGE_VAL if it would have too many cells. */
double th_cost_of_level(const th_nest *nest, size_t n, double t);

/* A guess at the level that will meet the tolerance, before any has run. */
size_t th_cost_last_level(const th_nest *nest, const th_goal *goal);

#endif
