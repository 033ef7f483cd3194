/* The schedule that all levels follow. The first to come to its end adds to it. */
#ifndef TH_GRIDS_SCHEDULE_H
#define TH_GRIDS_SCHEDULE_H

#include "solve/grids/nest.h"

static inline double th_schedule_end(const th_nest *nest) {
    return nest->count > 0 ? nest->schedule[nest->count - 1].end : 0;
}

/* Adds one stretch on the way to t, by what level n has at the schedule's end. */
taho_status th_schedule_extend(th_nest *nest, size_t n, double t);

#endif
