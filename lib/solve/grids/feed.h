/* An inflow's callback is asked only for the middles of steps, and a short injection may fall
 * between them on every level. So levels are fed the exact means of its panels, as they are of a
 * table. */
#ifndef TH_GRIDS_FEED_H
#define TH_GRIDS_FEED_H

#include "solve/grids/nest.h"

/* For steps of dt. */
void th_level_feed(th_nest *nest, size_t n, double dt);

#endif
