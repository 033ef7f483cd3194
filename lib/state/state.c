/* The life of a state, its grid and its time. */
#include "state/state.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

taho_status taho_state_create(taho_state **out, const taho_model *model, size_t cells, double x0,
                              double dx) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    return th_state_create_part(out, model, cells, x0, dx, 0, 0);
}

static void copy_rows(const taho_state *state, size_t rows, double *to, const double *from) {
    if (from)
        th_copy_rows(rows, state->cells, to, state->stride, from, state->stride);
}

/* Gives a copy, which owns nothing yet, all that the state owns. */
static taho_status copy_belongings(taho_state *copy, const taho_state *state) {
    const size_t k = state->model->k;
    TH_TRY(th_state_furnish(copy, state->model));
    copy_rows(state, th_state_rows(state), copy->y, state->y);
    copy_rows(state, k, copy->medium.rate, state->medium.rate);
    copy_rows(state, k, copy->medium.absorption, state->medium.absorption);
    copy_rows(state, th_state_rows(state), copy->medium.source, state->medium.source);
    copy_rows(state, 1, copy->medium.x, state->medium.x);
    copy_rows(state, k, copy->medium.added, state->medium.added);
    for (size_t side = 0; side < 2; side++) {
        TH_TRY(th_end_assign(&copy->end[side], &state->end[side]));
        TH_TRY(th_history_copy(&copy->history[side], &state->history[side], k));
    }
    copy->curve = state->curve ? th_curve_clone(state->curve) : NULL;
    return state->curve && !copy->curve ? TAHO_ERROR_MEMORY : TAHO_OK;
}

taho_status taho_state_clone(taho_state **out, const taho_state *state) {
    TH_NEED_OUT(out);
    TH_NEED(state);
    taho_state *copy = th_alloc(1, sizeof *copy);
    if (!copy)
        return TAHO_ERROR_MEMORY;
    *copy = *state;
    copy->model = NULL;
    copy->curve = NULL;
    copy->storage = copy->workspace = NULL;
    copy->workspace_size = 0;
    for (size_t side = 0; side < 2; side++) {
        copy->end[side].table = NULL;
        copy->history[side].spans = NULL;
    }
    return th_state_hand_over(out, copy, copy_belongings(copy, state));
}

void taho_state_destroy(taho_state *state) {
    if (!state)
        return;
    for (size_t side = 0; side < 2; side++) {
        free(state->end[side].table);
        free(state->history[side].spans);
    }
    free(state->curve);
    free(state->workspace);
    free(state->storage);
    taho_model_destroy(state->model);
    free(state);
}

taho_status taho_state_copy_model(taho_model **out, const taho_state *state) {
    TH_NEED_OUT(out);
    TH_NEED(state);
    return taho_model_clone(out, state->model);
}

taho_status taho_state_get_shape(const taho_state *state, size_t *k, size_t *m) {
    TH_NEED(state);
    return taho_model_get_shape(state->model, k, m);
}

taho_status taho_state_get_grid(const taho_state *state, size_t *cells, double *x0, double *dx) {
    TH_NEED(state);
    if (cells)
        *cells = state->cells;
    if (x0)
        *x0 = state->x0;
    if (dx)
        *dx = state->dx;
    return TAHO_OK;
}

taho_status taho_state_get_x(const taho_state *state, double *x, size_t count) {
    TH_NEED(state);
    TH_TRY(th_check_count("x", x, count, state->cells));
    for (size_t j = 0; j < count; j++)
        x[j] = th_state_x(state, j);
    return TAHO_OK;
}

taho_status taho_state_get_time(const taho_state *state, double *t) {
    TH_NEED(state);
    return th_copy_out("t", t, 1, &state->clock.t, 1);
}

taho_status taho_state_set_time(taho_state *state, double t) {
    TH_NEED(state);
    TH_TRY(th_check_finite("t", t));
    state->clock = (th_clock){.t = t, .origin = t, .dt = state->lag != 0 ? state->clock.dt : 0};
    for (size_t side = 0; side < 2; side++)
        th_history_rewind(&state->history[side], state->model->k, t);
    return TAHO_OK;
}
