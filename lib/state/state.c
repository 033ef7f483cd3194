/* The life of a state, its grid and its time. */
#include "state/state.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Gives a state whose grid is set its own model and rows, and hands it to *out or destroys it. */
static taho_status furnish(taho_state **out, taho_state *state, const taho_model *model) {
    state->stride = th_row_stride(state->cells);
    const size_t size = model->m * model->k * state->stride;
    if (taho_model_clone(&state->model, model) == TAHO_OK)
        state->storage = th_alloc(2 * size + TH_LINE, sizeof(double));
    if (!state->storage) {
        taho_state_destroy(state);
        return TAHO_ERROR_MEMORY;
    }
    state->y = th_align(state->storage) + TH_LINE;
    state->spare = state->y + size;
    *out = state;
    return TAHO_OK;
}

static taho_status check_grid(const taho_model *model, size_t cells, double x0, double dx) {
    const size_t most = PTRDIFF_MAX / sizeof(double) / (2 * model->m * model->k) - 64;
    if (cells < 1 || cells > most)
        return TH_FAIL(cells ? TAHO_ERROR_LIMIT : TAHO_ERROR_ARGUMENT,
                       "cells is %zu; it must be from 1 to %zu", cells, most);
    TH_TRY(th_check_finite("x0", x0));
    TH_TRY(th_check_positive("dx", dx));
    return th_check_finite("the grid's length, or an end", fabs(x0) + (double)cells * dx);
}

taho_status taho_state_create(taho_state **out, const taho_model *model, size_t cells, double x0,
                              double dx) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    TH_TRY(check_grid(model, cells, x0, dx));
    taho_state *state = th_alloc(1, sizeof *state);
    if (!state)
        return TAHO_ERROR_MEMORY;
    state->cells = cells;
    state->x0 = x0;
    state->dx = dx;
    state->settings.team.threads = 1;
    TH_TRY(furnish(out, state, model));
    th_end_reset(state, 0);
    th_end_reset(state, 1);
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double rest = state->end[0].outside[r];
        for (size_t j = 0; j < cells; j++)
            state->y[r * state->stride + j] = rest;
    }
    return TAHO_OK;
}

taho_status taho_state_clone(taho_state **out, const taho_state *state) {
    TH_NEED_OUT(out);
    TH_NEED(state);
    taho_state *copy = th_alloc(1, sizeof *copy);
    if (!copy)
        return TAHO_ERROR_MEMORY;
    *copy = *state;
    copy->model = NULL;
    copy->storage = copy->workspace = NULL;
    copy->workspace_size = 0;
    TH_TRY(furnish(out, copy, state->model));
    th_copy_rows(th_state_rows(state), state->cells, copy->y, copy->stride, state->y,
                 state->stride);
    return TAHO_OK;
}

void taho_state_destroy(taho_state *state) {
    if (!state)
        return;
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
    return TAHO_OK;
}
