/* The linearisation at the rest state, and the check that it is dissipative. */
#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The growth rate, in units of 1/τ, of the wave exp(iξx/τ): f' = (W Σ − I − iξΛ) f. */
static double growth_rate(const taho_model *model, double xi, double complex *G) {
    const size_t k = model->k;
    const size_t n = k * model->m;
    for (size_t r = 0; r < n; r++) {
        for (size_t s = 0; s < n; s++)
            G[r * n + s] = model->W[r * k + s % k];
        G[r * n + r] -= 1 + xi * model->lambda[r / k] * I;
    }
    th_eigenvalues(n, G);
    double rate = -1;
    for (size_t r = 0; r < n; r++)
        rate = fmax(rate, creal(G[r * n + r]));
    return rate;
}

/* For k = 1, positive W_i give an entropy. For k > 1 they need not share a symmetriser, so look at
 * the waves themselves. */
static taho_status check_waves(const taho_model *model) {
    const size_t n = model->k * model->m;
    double complex *G = th_alloc(n * n, sizeof *G);
    if (!G)
        return TAHO_ERROR_MEMORY;
    taho_status status = TAHO_OK;
    for (int octave = -8; octave <= 6 && status == TAHO_OK; octave++) {
        const double xi = ldexp(1, octave) / model->speed;
        const double rate = growth_rate(model, xi, G);
        if (rate > 1e-9)
            status = TH_FAIL(TAHO_ERROR_MODEL,
                             "the model is not dissipative at the rest state: the wave of number "
                             "%.3g/tau grows at the rate %.3g/tau",
                             xi, rate);
    }
    free(G);
    return status;
}

static taho_status check_dissipative(const taho_model *model) {
    const size_t k = model->k;
    for (size_t i = 0; i < model->m; i++) {
        const double least = -th_greatest_real_part(k, -1, model->W + i * k * k);
        if (!(least > 0))
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the model is not dissipative at the rest state: M' of velocity %zu "
                           "(%g) has the eigenvalue %g, and needs all above 0; the velocities "
                           "must outrun F'",
                           i, model->lambda[i], least);
    }
    double variance[TH_MAX_SQUARE];
    th_model_variance(model, variance);
    const double least = -th_greatest_real_part(k, -1, variance);
    if (!(least > 0))
        return TH_FAIL(TAHO_ERROR_MODEL,
                       "the model is not dissipative at the rest state: the diffusion P - A^2 has "
                       "the eigenvalue %g, and needs all above 0",
                       least);
    return k > 1 ? check_waves(model) : TAHO_OK;
}

taho_status th_model_linearise(taho_model *model, const double *rest) {
    const size_t k = model->k;
    const size_t rows = model->m * k;
    TH_TRY(th_check_values("rest", rest, k));
    memcpy(model->rest, rest, k * sizeof *rest);
    const double size = th_max_abs(k, rest);
    model->space.scale = size > 0 ? size : 1;
    TH_TRY(th_space_evaluate(&model->space, rows, model->M, 1, rest, 1, model->M_rest, 1));
    if (th_first_nonfinite(model->M_rest, rows) < rows)
        return TH_FAIL(TAHO_ERROR_MODEL, "the Maxwellians overflow at the rest state");
    if (model->space.callback)
        TH_TRY(th_model_check_callbacks(model));
    TH_TRY(th_space_differentiate(&model->space, rows, model->M, 1, rest, model->W));

    th_matrix_scalar(k, 0, model->A);
    th_matrix_scalar(k, 0, model->P);
    for (size_t i = 0; i < model->m; i++) {
        const double lambda = model->lambda[i];
        th_axpy(k * k, lambda, model->W + i * k * k, model->A);
        th_axpy(k * k, lambda * lambda, model->W + i * k * k, model->P);
    }
    return check_dissipative(model);
}
