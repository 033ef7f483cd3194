/* How a state is run, and how its latest run ended. */
#include "run/run.h"

taho_status taho_state_set_threads(taho_state *state, size_t threads) {
    TH_NEED(state);
    TH_TRY(th_check_threads(threads));
    state->settings.team.threads = threads;
    return TAHO_OK;
}

taho_status taho_state_get_threads(const taho_state *state, size_t *threads) {
    TH_NEED(state);
    TH_NEED(threads);
    *threads = state->settings.team.threads;
    return TAHO_OK;
}

taho_status taho_state_set_parallel_for(taho_state *state, taho_parallel_for_fn parallel_for,
                                        void *context) {
    TH_NEED(state);
    state->settings.team.host = parallel_for;
    state->settings.team.context = context;
    return TAHO_OK;
}

taho_status taho_state_set_tiling(taho_state *state, size_t cells, size_t steps) {
    TH_NEED(state);
    state->settings.tile_cells = cells;
    state->settings.tile_steps = steps;
    return TAHO_OK;
}

taho_status taho_state_get_tiling(const taho_state *state, size_t *cells, size_t *steps) {
    TH_NEED(state);
    if (cells)
        *cells = state->settings.tile_cells;
    if (steps)
        *steps = state->settings.tile_steps;
    return TAHO_OK;
}

taho_status taho_state_set_progress(taho_state *state, taho_progress_fn progress, void *context,
                                    uint64_t interval) {
    TH_NEED(state);
    state->settings.progress = progress;
    state->settings.progress_context = context;
    state->settings.progress_interval = interval;
    return TAHO_OK;
}

taho_status taho_state_get_failure(const taho_state *state, double *x_min, double *x_max) {
    TH_NEED(state);
    TH_NEED(x_min);
    TH_NEED(x_max);
    if (!state->failed)
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "the state's latest run neither blew up nor met a failing callback");
    *x_min = th_state_x(state, state->failure[0]);
    *x_max = th_state_x(state, state->failure[1]);
    return TAHO_OK;
}
