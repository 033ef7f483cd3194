/* Setting and getting the flux. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "state/state.h"

#include <string.h>

/* Adds W_i (λ_i − A)(P − A²)⁻¹ (v − F) to the spare rows' equilibrium in one cell. */
static void add_long_wave(taho_state *state, const double *inverse, const double *v, size_t j) {
    const taho_model *model = state->model;
    const size_t k = model->k;
    double *y = state->spare + j;
    double excess[TAHO_MAX_COMPONENTS];
    double b[TAHO_MAX_COMPONENTS] = {0};
    double Ab[TAHO_MAX_COMPONENTS] = {0};
    const double last = model->lambda[model->m - 1];
    for (size_t c = 0; c < k; c++) {
        excess[c] = v[c * state->cells + j] - last * th_state_u(state, y)[c * state->stride];
        for (size_t i = 0; i + 1 < model->m; i++)
            excess[c] -= (model->lambda[i] - last) * y[(i * k + c) * state->stride];
    }
    th_matrix_add_product(k, k, 1, 1, inverse, excess, b);
    th_matrix_add_product(k, k, 1, 1, model->A, b, Ab);
    for (size_t r = 0; r < (model->m - 1) * k; r++)
        for (size_t d = 0; d < k; d++)
            y[r * state->stride] += model->W[r * k + d] * (model->lambda[r / k] * b[d] - Ab[d]);
}

taho_status taho_state_set_flux(taho_state *state, const double *v, size_t count) {
    TH_NEED(state);
    const size_t k = state->model->k;
    TH_TRY(th_check_count("v", v, count, k * state->cells));
    TH_TRY(th_check_values("v", v, count));
    double variance[TH_MAX_SQUARE];
    double inverse[TH_MAX_SQUARE];
    th_model_variance(state->model, variance);
    (void)th_matrix_inverse(k, variance, inverse); /* checked with the model */
    th_copy_rows(k, state->cells, th_state_u(state, state->spare), state->stride,
                 th_state_u(state, state->y), state->stride);
    TH_TRY(th_state_equilibrate(state));
    for (size_t j = 0; j < state->cells; j++)
        add_long_wave(state, inverse, v, j);
    return th_state_accept(state, 0);
}

taho_status taho_state_get_flux(const taho_state *state, double *v, size_t count) {
    TH_NEED(state);
    const size_t k = state->model->k;
    const size_t rows = th_state_rows(state);
    TH_TRY(th_check_count("v", v, count, k * state->cells));
    memset(v, 0, count * sizeof *v);
    double f[TH_STATE_BATCH];
    for (size_t first = 0, cells = 0; first < state->cells; first += cells) {
        cells = th_min(state->cells - first, TH_STATE_BATCH / rows);
        TH_TRY(th_state_read_f(state, first, cells, f, cells));
        for (size_t r = 0; r < rows; r++)
            th_axpy(cells, state->model->lambda[r / k], f + r * cells,
                    v + r % k * state->cells + first);
    }
    return TAHO_OK;
}
