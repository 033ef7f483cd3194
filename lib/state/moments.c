/* The mass, centre and variance of a state. */
#include "base/error.h"
#include "state/measure.h"

#include <math.h>

th_power_sums th_state_power_sums(const taho_state *state, size_t c, double origin) {
    const double *u = th_state_u(state, state->y) + c * state->stride;
    double sum[3] = {0};
    double lost[3] = {0};
    for (size_t j = 0; j < state->cells; j++) {
        const double x = state->x0 - origin + (double)j * state->dx;
        double term = u[j] - state->model->rest[c];
        for (size_t p = 0; p < 3; p++) {
            th_add_exactly(&sum[p], &lost[p], term);
            term *= x;
        }
    }
    th_power_sums sums;
    for (size_t p = 0; p < 3; p++)
        sums.power[p] = state->dx * (sum[p] + lost[p]);
    return sums;
}

double th_power_sums_centre(th_power_sums sums, double origin) {
    return sums.power[0] != 0 ? origin + sums.power[1] / sums.power[0] : (double)NAN;
}

double th_power_sums_variance(th_power_sums sums) {
    const double offset = th_power_sums_centre(sums, 0);
    return isnan(offset) ? offset : sums.power[2] / sums.power[0] - offset * offset;
}

taho_status taho_state_moments(const taho_state *state, double *mass, double *centre,
                               double *variance, size_t count) {
    TH_NEED(state);
    TH_TRY(th_check_count("each moment", state, count, state->model->k));
    const double middle = th_state_x(state, state->cells / 2);
    for (size_t c = 0; c < count; c++) {
        const th_power_sums sums = th_state_power_sums(state, c, middle);
        const double x = th_power_sums_centre(sums, middle);
        if (mass)
            mass[c] = sums.power[0];
        if (centre)
            centre[c] = x;
        if (variance)
            variance[c] = isnan(x) ? x : th_power_sums_variance(th_state_power_sums(state, c, x));
    }
    return TAHO_OK;
}
