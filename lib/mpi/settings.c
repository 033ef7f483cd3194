/* A state's grid, its time, and how it is run. */
#include "mpi/part.h"

#include <taho/threads.h>

taho_status taho_mpi_get_shape(const taho_mpi_state *state, size_t *k, size_t *m) {
    TH_NEED(state);
    return taho_state_get_shape(state->part.state, k, m);
}

taho_status taho_mpi_get_grid(const taho_mpi_state *state, size_t *cells, double *x0, double *dx) {
    TH_NEED(state);
    if (cells)
        *cells = state->cells;
    return taho_state_get_grid(state->part.state, NULL, x0, dx);
}

taho_status taho_mpi_get_part(const taho_mpi_state *state, size_t *first, size_t *owned) {
    TH_NEED(state);
    if (first)
        *first = state->first;
    if (owned)
        *owned = state->owned;
    return TAHO_OK;
}

taho_status taho_mpi_get_time(const taho_mpi_state *state, double *t) {
    TH_NEED(state);
    return taho_state_get_time(state->part.state, t);
}

taho_status taho_mpi_set_time(taho_mpi_state *state, double t) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    th_request_adopt(&request, "t", 1, &t, 0);
    TH_TRY(th_group_agree(&state->group, &request, th_check_finite("t", t)));
    return taho_state_set_time(state->part.state, t);
}

taho_status taho_mpi_set_halo(taho_mpi_state *state, size_t depth) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, depth);
    TH_TRY(th_group_agree(&state->group, &request, TAHO_OK));
    th_needs needs = state->part.needs;
    needs.asked = depth;
    return th_mpi_rearrange(state, needs);
}

taho_status taho_mpi_get_halo(const taho_mpi_state *state, size_t *depth) {
    TH_NEED(state);
    TH_NEED(depth);
    *depth = state->part.depth;
    return TAHO_OK;
}

taho_status taho_mpi_set_threads(taho_mpi_state *state, size_t threads) {
    TH_NEED(state);
    return taho_state_set_threads(state->part.state, threads);
}

taho_status taho_mpi_set_progress(taho_mpi_state *state, taho_progress_fn progress, void *context) {
    TH_NEED(state);
    state->progress = progress;
    state->progress_context = context;
    return TAHO_OK;
}

taho_status taho_mpi_get_failure(const taho_mpi_state *state, double *x_min, double *x_max) {
    TH_NEED(state);
    taho_state whole = *state->part.state; /* only its grid and its failure are read */
    whole.first = whole.whole = 0;
    whole.failed = state->failed;
    whole.failure[0] = state->failure[0];
    whole.failure[1] = state->failure[1];
    return taho_state_get_failure(&whole, x_min, x_max);
}
