/* What a state tells of its medium. */
#include "base/error.h"
#include "state/state.h"

/* Copies out a coefficient's rows, or else the value that their absence means. */
static taho_status get(const taho_state *state, th_coefficient which, const char *name,
                       double *values, size_t count) {
    TH_NEED(state);
    const th_medium *medium = &state->medium;
    const double *const all[] = {medium->rate, medium->absorption, medium->source};
    const size_t rows = th_coefficient_rows(state->model, which);
    const double absent = which == TH_RATE ? 1 / state->model->tau : 0;
    TH_TRY(th_check_count(name, values, count, rows * state->cells));
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < state->cells; j++)
            *values++ = all[which] ? all[which][r * state->stride + j] : absent;
    return TAHO_OK;
}

taho_status taho_state_get_rate(const taho_state *state, double *rate, size_t count) {
    return get(state, TH_RATE, "rate", rate, count);
}

taho_status taho_state_get_absorption(const taho_state *state, double *sigma, size_t count) {
    return get(state, TH_ABSORPTION, "sigma", sigma, count);
}

taho_status taho_state_get_fixed_source(const taho_state *state, double *source, size_t count) {
    return get(state, TH_FIXED_SOURCE, "source", source, count);
}

taho_status taho_state_get_added(const taho_state *state, double *mass, size_t count) {
    TH_NEED(state);
    TH_TRY(th_check_count("mass", mass, count, state->model->k));
    th_tally total = {{0}, {0}};
    th_tally_rows(&total, th_added_rows(state->model), state->cells, state->medium.added,
                  state->stride);
    for (size_t c = 0; c < count; c++)
        mass[c] = state->dx * (total.sum[c] + total.lost[c]);
    return TAHO_OK;
}
