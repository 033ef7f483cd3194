/* Initial data from a function of x. */
#include "base/error.h"
#include "state/quadrature.h"
#include "state/regrid.h"

static taho_status fill(const taho_state *state, taho_profile_fn profile, void *context,
                        taho_sampling sampling, size_t rows, double *values) {
    TH_NEED(profile);
    if ((unsigned)sampling > TAHO_SAMPLING_SHARPENED)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "sampling is %d; it must be from 0 to %d",
                       (int)sampling, TAHO_SAMPLING_SHARPENED);
    const size_t whole = state->whole ? state->whole : state->cells;
    const th_profile on_grid = {profile, context, rows, whole, state->x0, state->dx};
    TH_TRY(th_profile_part(&on_grid, sampling != TAHO_SAMPLING_POINTS, state->first, state->cells,
                           values, state->stride));
    for (size_t r = 0; sampling == TAHO_SAMPLING_SHARPENED && r < rows; r++)
        th_sharpen(state->cells, th_state_is_periodic(state), 1, values + r * state->stride);
    return TAHO_OK;
}

taho_status taho_state_init_u(taho_state *state, taho_profile_fn profile, void *context,
                              taho_sampling sampling) {
    TH_NEED(state);
    TH_TRY(
        fill(state, profile, context, sampling, state->model->k, th_state_u(state, state->spare)));
    return th_state_accept_u(state);
}

taho_status taho_state_init_f(taho_state *state, taho_profile_fn profile, void *context,
                              taho_sampling sampling) {
    TH_NEED(state);
    TH_TRY(fill(state, profile, context, sampling, th_state_rows(state), state->spare));
    return th_state_accept_f(state);
}
