/* The budget, the statistics and the caller's progress callback. */
#ifndef TH_METER_H
#define TH_METER_H

#include <taho/solve.h>

enum { TH_STATISTICS = TAHO_STATISTIC_CELLS + 1 };

typedef struct {
    double counts[TH_STATISTICS]; /* a route adds its own attempts and regrids */
    double t_end;                 /* of the call at hand */
    double limit;                 /* the count of updates that it must not pass */
    double next_report;           /* that count when progress is next reported */
    taho_progress_fn progress;
    void *context;
} th_meter;

static inline double th_meter_left(const th_meter *meter) {
    return meter->limit - meter->counts[TAHO_STATISTIC_UPDATES];
}

/* Counts steps that are about to be taken from the time t, on so many cells or modes, and reports
 * progress when that is due. It fails with TAHO_ERROR_LIMIT or TAHO_ERROR_CANCELLED. Charge a long
 * run in stretches of a few million updates. */
taho_status th_meter_charge(th_meter *meter, double t, double cells, double steps, double updates);

#endif
