/* Moving one level of a nest through time. */
#ifndef TH_GRIDS_LEVEL_H
#define TH_GRIDS_LEVEL_H

#include "solve/grids/nest.h"

/* Goes on to the goal's time, which is not before the schedule's end. If the meter stops it, the
 * level is whole at an earlier time. After any other failure it is cleared. */
taho_status th_level_advance(th_nest *nest, size_t n, const th_goal *goal, th_meter *meter);

/* The time that it has come to. */
double th_level_time(const th_level *level);

void th_level_drop_curves(th_level *level);
void th_level_clear(th_level *level);

#endif
