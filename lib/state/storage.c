/* What a state owns: its model, its rows, and the tables and histories of its ends. */
#include "base/error.h"
#include "base/memory.h"
#include "state/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

taho_status th_state_furnish(taho_state *state, const taho_model *model) {
    state->stride = th_row_stride(state->cells);
    const size_t size = model->m * model->k * state->stride;
    TH_TRY(taho_model_clone(&state->model, model));
    state->storage =
        th_alloc(2 * size + th_medium_rows(model) * state->stride + TH_LINE, sizeof(double));
    if (!state->storage)
        return TAHO_ERROR_MEMORY;
    state->y = th_align(state->storage) + TH_LINE;
    state->spare = state->y + size;
    state->medium = th_medium_place(model, state->spare + size, state->stride);
    return TAHO_OK;
}

taho_status th_state_hand_over(taho_state **out, taho_state *state, taho_status status) {
    if (status == TAHO_OK)
        *out = state;
    else
        taho_state_destroy(state);
    return status;
}

taho_status th_check_grid(th_grid grid, size_t rows) {
    const size_t most = PTRDIFF_MAX / sizeof(double) / rows - 64;
    if (grid.cells < 1 || grid.cells > most)
        return TH_FAIL(grid.cells ? TAHO_ERROR_LIMIT : TAHO_ERROR_ARGUMENT,
                       "cells is %zu; it must be from 1 to %zu", grid.cells, most);
    TH_TRY(th_check_finite("x0", grid.x0));
    TH_TRY(th_check_positive("dx", grid.dx));
    return th_check_finite("the grid's length, or an end",
                           fabs(grid.x0) + (double)grid.cells * grid.dx);
}

static taho_status put_at_rest(taho_state *state) {
    const taho_model *model = state->model;
    const size_t kept = (model->m - 1) * model->k;
    for (size_t side = 0; side < 2; side++)
        TH_TRY(th_end_at_rest(state, side, &state->end[side]));
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double rest = state->end[0].outside[r];
        for (size_t j = 0; j < state->cells; j++)
            state->y[r * state->stride + j] = rest;
    }
    if (!th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS))
        return TAHO_OK;
    double *u = th_alloc(model->k + th_state_rows(state), state->cells * sizeof *u);
    if (!u)
        return TAHO_ERROR_MEMORY;
    double *M = u + model->k * state->cells;
    th_copy_rows(model->k, state->cells, u, state->cells, th_state_u(state, state->y),
                 state->stride);
    const taho_status status = taho_model_maxwellian_at(model, state->cells, state->medium.x, u, M);
    th_copy_rows(kept, state->cells, state->y, state->stride, M, state->cells);
    free(u);
    return status;
}

static taho_status fill(taho_state *state, const taho_model *model) {
    TH_TRY(th_state_furnish(state, model));
    TH_TRY(th_medium_evaluate(state));
    return put_at_rest(state);
}

taho_status th_state_create_part(taho_state **out, const taho_model *model, size_t cells, double x0,
                                 double dx, size_t first, size_t whole) {
    TH_TRY(
        th_check_grid((th_grid){cells, x0, dx}, 2 * model->m * model->k + th_medium_rows(model)));
    taho_state *state = th_alloc(1, sizeof *state);
    if (!state)
        return TAHO_ERROR_MEMORY;
    state->cells = cells;
    state->x0 = x0;
    state->dx = dx;
    state->first = first;
    state->whole = whole;
    state->settings.team.threads = 1;
    return th_state_hand_over(out, state, fill(state, model));
}

taho_status th_end_at_equilibrium(const taho_state *state, size_t side, const double *u,
                                  th_end *end) {
    const taho_model *model = state->model;
    const size_t kept = (model->m - 1) * model->k;
    const double x = state->x0 + (double)(side ? th_state_grid(state).cells - 1 : 0) * state->dx;
    *end = (th_end){.kind = TAHO_BOUNDARY_FIXED};
    TH_TRY(taho_model_maxwellian_at(model, 1, &x, u, end->outside));
    TH_TRY(th_check_values("M(u)", end->outside, kept));
    memcpy(end->outside + kept, u, model->k * sizeof *u);
    return TAHO_OK;
}

taho_status th_end_at_rest(const taho_state *state, size_t side, th_end *end) {
    const taho_model *model = state->model;
    const size_t kept = (model->m - 1) * model->k;
    *end = (th_end){0};
    memcpy(end->outside, model->M_rest, kept * sizeof(double));
    memcpy(end->outside + kept, model->rest, model->k * sizeof(double));
    if (th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS))
        TH_TRY(th_end_at_equilibrium(state, side, model->rest, end));
    end->kind = TAHO_BOUNDARY_REST;
    return TAHO_OK;
}

taho_status th_end_assign(th_end *to, const th_end *from) {
    th_table *table = NULL;
    if (from->table) {
        table = th_alloc(1, th_table_size(from->table));
        if (!table)
            return TAHO_ERROR_MEMORY;
        memcpy(table, from->table, th_table_size(from->table));
    }
    free(to->table);
    *to = *from;
    to->table = table;
    return TAHO_OK;
}
