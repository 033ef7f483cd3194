#include "solve/fourier/schedule.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

taho_status th_schedule_add(th_schedule *schedule, double h, double until) {
    if (schedule->count > 0 && schedule->stints[schedule->count - 1].h == h)
        schedule->count--;
    if (schedule->count == schedule->room) {
        const size_t room = th_max(2 * schedule->room, 32);
        th_stint *stints = th_alloc(room, sizeof *stints);
        if (!stints)
            return TAHO_ERROR_MEMORY;
        if (schedule->stints)
            memcpy(stints, schedule->stints, schedule->count * sizeof *stints);
        free(schedule->stints);
        *schedule = (th_schedule){schedule->count, room, stints};
    }
    schedule->stints[schedule->count++] = (th_stint){h, until};
    return TAHO_OK;
}

double th_schedule_at(const th_schedule *schedule, double t) {
    size_t first = 0;
    for (size_t end = schedule->count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (schedule->stints[middle].until <= t)
            first = middle + 1;
        else
            end = middle;
    }
    return first < schedule->count ? schedule->stints[first].h : HUGE_VAL;
}
