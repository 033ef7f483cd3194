#include "solve/characteristics/domain.h"

#include <math.h>
#include <string.h>

th_domain th_domain_of_data(const th_data *data) {
    th_domain domain;
    memcpy(domain.low, data->low, sizeof domain.low);
    memcpy(domain.high, data->high, sizeof domain.high);
    return domain;
}

bool th_domain_widen(th_domain *domain, const th_data *data, const th_domain *seen, double error,
                     double peak) {
    const double most_overshoot = 10; /* of a good step, in units of its error */
    bool is_wider = false;
    for (size_t c = 0; c < data->model->k && data->model->space.callback; c++) {
        /* A component may be in far smaller units than the peak. */
        const double share =
            fmin(1, (fmax(data->high[c], seen->high[c]) - fmin(data->low[c], seen->low[c])) / peak);
        const double margin = most_overshoot * error * share;
        if (seen->low[c] < domain->low[c] - margin) {
            domain->low[c] = -INFINITY;
            is_wider = true;
        }
        if (seen->high[c] > domain->high[c] + margin) {
            domain->high[c] = INFINITY;
            is_wider = true;
        }
    }
    return is_wider;
}

double th_domain_excess(const th_domain *domain, const th_data *data, const th_domain *seen) {
    double excess = 0;
    for (size_t c = 0; c < data->model->k && data->model->space.callback; c++)
        excess = fmax(excess, fmax(domain->low[c] - seen->low[c], seen->high[c] - domain->high[c]));
    return excess;
}

bool th_domain_narrow(th_domain *domain, const th_data *data, const th_domain *seen) {
    bool had_passed = false;
    for (size_t c = 0; c < data->model->k; c++) {
        had_passed |= isinf(domain->low[c]) && seen->low[c] < data->low[c];
        had_passed |= isinf(domain->high[c]) && seen->high[c] > data->high[c];
    }
    *domain = th_domain_of_data(data);
    return had_passed;
}
