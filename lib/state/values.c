/* Setting and getting u and f. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "state/state.h"

static void add_others_to_last(const taho_model *model, double sign, size_t cells, double *rows,
                               size_t stride) {
    const size_t k = model->k;
    const size_t kept = (model->m - 1) * k;
    for (size_t r = 0; r < kept; r++)
        th_axpy(cells, sign, rows + r * stride, rows + (kept + r % k) * stride);
}

void th_rows_to_y(const taho_model *model, size_t cells, double *rows, size_t stride) {
    add_others_to_last(model, 1, cells, rows, stride);
}

void th_rows_to_f(const taho_model *model, size_t cells, double *rows, size_t stride) {
    add_others_to_last(model, -1, cells, rows, stride);
}

taho_status th_state_accept(taho_state *state, double lag) {
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const size_t j = th_first_nonfinite(state->spare + r * state->stride, state->cells);
        if (j < state->cells)
            return TH_FAIL(TAHO_ERROR_ARGUMENT,
                           "the values in cell %zu are too large: f or u overflows", j);
    }
    th_state_swap(state, lag);
    return TAHO_OK;
}

/* All but the last Maxwellian of some cells, whose u is in `rows`. */
static taho_status maxwellians(const taho_state *state, double *rows, size_t first, size_t cells,
                               double *M, size_t stride) {
    const taho_model *model = state->model;
    return th_model_evaluate(model, (model->m - 1) * model->k, model->M, cells,
                             th_medium_from(state->medium, first).x,
                             th_state_u(state, rows) + first, state->stride, M, stride);
}

taho_status th_state_equilibrate(taho_state *state) {
    return maxwellians(state, state->spare, 0, state->cells, state->spare, state->stride);
}

taho_status th_state_accept_u(taho_state *state) {
    TH_TRY(th_state_equilibrate(state));
    return th_state_accept(state, 0);
}

taho_status th_state_accept_f(taho_state *state) {
    th_rows_to_y(state->model, state->cells, state->spare, state->stride);
    return th_state_accept(state, 0);
}

/* The rows y with no lag: f = (f̃ + σ M)/(1 + σ). */
static taho_status read_y(const taho_state *state, size_t first, size_t cells, double *y,
                          size_t stride) {
    const taho_model *model = state->model;
    const size_t kept = (model->m - 1) * model->k;
    const double *u = th_state_u(state, state->y) + first;
    if (state->lag == 0) {
        th_copy_rows(kept + model->k, cells, y, stride, state->y + first, state->stride);
        return TAHO_OK;
    }
    TH_TRY(maxwellians(state, state->y, first, cells, y, stride));
    const double uniform = 1 / (1 + state->lag);
    for (size_t r = 0; r < kept; r++) {
        const double *lagged = state->y + r * state->stride + first;
        const size_t c = r % model->k;
        for (size_t j = 0; j < cells; j++) {
            const double share =
                state->medium.rate ? 1 / (1 + th_state_lag(state, c, first + j)) : uniform;
            y[r * stride + j] += share * (lagged[j] - y[r * stride + j]);
        }
    }
    th_copy_rows(model->k, cells, y + kept * stride, stride, u, state->stride);
    return TAHO_OK;
}

taho_status th_state_read_f(const taho_state *state, size_t first, size_t cells, double *f,
                            size_t stride) {
    TH_TRY(read_y(state, first, cells, f, stride));
    th_rows_to_f(state->model, cells, f, stride);
    return TAHO_OK;
}

taho_status th_state_settle(taho_state *state) {
    TH_TRY(read_y(state, 0, state->cells, state->spare, state->stride));
    return th_state_accept(state, 0);
}

static taho_status check_input(const taho_state *state, const char *name, const double *values,
                               size_t count, size_t rows) {
    TH_TRY(th_check_count(name, values, count, rows * state->cells));
    return th_check_values(name, values, count);
}

taho_status taho_state_set_u(taho_state *state, const double *u, size_t count) {
    TH_NEED(state);
    const size_t k = state->model->k;
    TH_TRY(check_input(state, "u", u, count, k));
    th_copy_rows(k, state->cells, th_state_u(state, state->spare), state->stride, u, state->cells);
    return th_state_accept_u(state);
}

taho_status taho_state_get_u(const taho_state *state, double *u, size_t count) {
    TH_NEED(state);
    const size_t k = state->model->k;
    TH_TRY(th_check_count("u", u, count, k * state->cells));
    th_copy_rows(k, state->cells, u, state->cells, th_state_u(state, state->y), state->stride);
    return TAHO_OK;
}

taho_status taho_state_set_f(taho_state *state, const double *f, size_t count) {
    TH_NEED(state);
    TH_TRY(check_input(state, "f", f, count, th_state_rows(state)));
    th_copy_rows(th_state_rows(state), state->cells, state->spare, state->stride, f, state->cells);
    return th_state_accept_f(state);
}

/* Turns some spare cells from the true f into the lagged. The rows hold 1 + σ times the distance n
 * from equilibrium, and a change in n enters them with the gain (1 + σ)/(1 + σ²). That is exact to
 * second order for small σ. For large σ it vanishes, as it must: no stiff step would damp it. */
static taho_status keep_lag(taho_state *state, size_t first, size_t cells) {
    const size_t k = state->model->k;
    double before[TH_STATE_BATCH];
    double after[TH_STATE_BATCH];
    TH_TRY(maxwellians(state, state->y, first, cells, before, cells));
    TH_TRY(maxwellians(state, state->spare, first, cells, after, cells));
    for (size_t r = 0; r < th_state_rows(state) - k; r++)
        for (size_t j = 0; j < cells; j++) {
            const size_t at = r * state->stride + first + j;
            const double lag = th_state_lag(state, r % k, first + j);
            const double held = state->y[at] - before[r * cells + j];
            const double change = state->spare[at] - after[r * cells + j] - held / (1 + lag);
            state->spare[at] = after[r * cells + j] + held + change / (lag + (1 - lag) / (1 + lag));
        }
    return TAHO_OK;
}

taho_status taho_state_update_f(taho_state *state, const double *f, size_t count) {
    TH_NEED(state);
    const size_t rows = th_state_rows(state);
    TH_TRY(check_input(state, "f", f, count, rows));
    th_copy_rows(rows, state->cells, state->spare, state->stride, f, state->cells);
    th_rows_to_y(state->model, state->cells, state->spare, state->stride);
    for (size_t first = 0, cells = 0; first < state->cells && state->lag != 0; first += cells) {
        cells = th_min(state->cells - first, TH_STATE_BATCH / rows);
        TH_TRY(keep_lag(state, first, cells));
    }
    return th_state_accept(state, state->lag);
}

taho_status taho_state_get_f(const taho_state *state, double *f, size_t count) {
    TH_NEED(state);
    TH_TRY(th_check_count("f", f, count, th_state_rows(state) * state->cells));
    return th_state_read_f(state, 0, state->cells, f, state->cells);
}
