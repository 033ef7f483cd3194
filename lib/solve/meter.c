/* The budget, the statistics and the caller's progress callback. */
#include "base/error.h"
#include "solve/problem.h"

#include <math.h>

taho_status th_meter_charge(th_meter *meter, double cells, double steps, double updates) {
    if (!(updates <= th_meter_left(meter)))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "t_end = %g needs %.3g more cell updates at least, but the budget has %.3g "
                       "left",
                       meter->t_end, updates, th_meter_left(meter));
    meter->counts[TAHO_STATISTIC_UPDATES] += updates;
    meter->counts[TAHO_STATISTIC_STEPS] += steps;
    meter->counts[TAHO_STATISTIC_CELLS] = fmax(meter->counts[TAHO_STATISTIC_CELLS], cells);
    return TAHO_OK;
}

taho_status th_meter_report(const th_meter *meter, double t) {
    if (meter->progress && meter->progress(meter->context, fmin(t, meter->t_end), meter->t_end))
        return TH_FAIL(TAHO_ERROR_CANCELLED, "the progress callback cancelled at t = %.15g", t);
    return TAHO_OK;
}
