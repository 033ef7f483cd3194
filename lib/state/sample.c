/* Values of a state at any x. */
#include "state/sample.h"

#include "base/error.h"

#include <math.h>

th_line th_state_line(const taho_state *state, size_t row) {
    th_line line = {state->y + row * state->stride, state->cells, th_state_is_periodic(state), {0}};
    for (size_t side = 0; side < 2; side++) {
        const th_end *end = &state->end[side];
        line.beyond[side] = end->kind == TAHO_BOUNDARY_REST || end->kind == TAHO_BOUNDARY_FIXED
                                ? end->outside[row]
                                : line.values[side ? state->cells - 1 : 0];
    }
    return line;
}

double th_state_sample(const taho_state *state, size_t row, double x) {
    const th_line line = th_state_line(state, row);
    const double position = (x - state->x0) / state->dx;
    if (line.periodic)
        return th_interpolate(&line, isfinite(position) ? position : 0);
    if (position < -0.5 || position > (double)state->cells - 0.5)
        return line.beyond[position > 0];
    return th_interpolate(&line, position);
}

taho_status taho_state_sample_u(const taho_state *state, size_t points, const double *x,
                                double *u) {
    TH_NEED(state);
    const size_t k = state->model->k;
    TH_TRY(th_check_points(points, k));
    TH_TRY(th_check_values("x", x, points));
    TH_NEED(u);
    for (size_t c = 0; c < k; c++)
        for (size_t p = 0; p < points; p++)
            u[c * points + p] = th_state_sample(state, th_state_rows(state) - k + c, x[p]);
    return TAHO_OK;
}
