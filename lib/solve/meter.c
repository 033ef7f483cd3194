#include "solve/meter.h"

#include "base/error.h"

#include <math.h>

enum { REPORT_UPDATES = 4000000 };

taho_status th_meter_charge(th_meter *meter, double t, double cells, double steps, double updates) {
    double *counts = meter->counts;
    if (!(updates <= th_meter_left(meter)))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "t_end = %g needs %.3g more cell updates at least, but the budget has %.3g "
                       "left",
                       meter->t_end, updates, th_meter_left(meter));
    if (meter->progress && counts[TAHO_STATISTIC_UPDATES] + updates >= meter->next_report) {
        meter->next_report = counts[TAHO_STATISTIC_UPDATES] + updates + REPORT_UPDATES;
        if (meter->progress(meter->context, fmin(t, meter->t_end), meter->t_end))
            return TH_FAIL(TAHO_ERROR_CANCELLED, "the progress callback cancelled at t = %.15g", t);
    }
    counts[TAHO_STATISTIC_UPDATES] += floor(updates);
    counts[TAHO_STATISTIC_STEPS] += floor(steps);
    counts[TAHO_STATISTIC_CELLS] = fmax(counts[TAHO_STATISTIC_CELLS], floor(cells));
    return TAHO_OK;
}
