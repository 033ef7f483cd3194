/* The least-squares line through (log t, log value). */
#include "base/error.h"
#include "base/rounding.h"

#include <taho/analysis.h>

#include <math.h>

static taho_status mean_logarithm(const char *name, const double *values, size_t points,
                                  double *mean) {
    TH_TRY(th_check_values(name, values, points));
    *mean = 0;
    for (size_t n = 0; n < points; n++) {
        if (values[n] <= 0)
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s[%zu] is %g; it must be above 0", name, n,
                           values[n]);
        *mean += (log(values[n]) - *mean) / (double)(n + 1);
    }
    return TAHO_OK;
}

taho_status taho_fit_decay(size_t points, const double *t, const double *values, double *c,
                           double *gamma) {
    if (points < 2)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "points is %zu; it must be at least 2", points);
    TH_TRY(th_check_points(points, 1));
    double x_mean = 0;
    double y_mean = 0;
    TH_TRY(mean_logarithm("t", t, points, &x_mean));
    TH_TRY(mean_logarithm("values", values, points, &y_mean));
    double xx = 0;
    double xy = 0;
    for (size_t n = 0; n < points; n++) {
        const double x = log(t[n]) - x_mean;
        xx += x * x;
        xy += x * (log(values[n]) - y_mean);
    }
    if (th_same_to_rounding(sqrt(xx / (double)points), 0, 1 + fabs(x_mean)))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "every t is %g; at least two must differ", t[0]);
    if (c)
        *c = exp(y_mean - xy / xx * x_mean);
    if (gamma)
        *gamma = -xy / xx;
    return TAHO_OK;
}
