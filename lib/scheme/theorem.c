#include "scheme/theorem.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "scheme/family.h"

#include <math.h>
#include <string.h>

taho_status th_check_resonance(const taho_model *model, double gap) {
    double complex speeds[TAHO_MAX_COMPONENTS];
    th_real_eigenvalues(model->k, model->A, speeds);
    for (size_t i = 0; i < model->m; i++)
        for (size_t c = 0; c < model->k; c++)
            if (cabs(speeds[c] - model->lambda[i]) < gap * model->speed)
                return TH_FAIL(TAHO_ERROR_RESONANCE,
                               "velocity %zu (%g) is in resonance with the long-wave speed %g: "
                               "TAHO needs them %g apart; use TAHO_METHOD_TAHO_D, which has no "
                               "resonance",
                               i, model->lambda[i], creal(speeds[c]), gap * model->speed);
    return TAHO_OK;
}

/* g_i = −½ (q_i W_i − ρ W_i (P − R²)) (W_i R)⁻¹, with R = λ_i − A. */
void th_theorem_g(const taho_model *model, double rho, const double *q, size_t i, double *g) {
    const size_t k = model->k;
    const double *W = model->W + i * k * k;
    double R[TH_MAX_SQUARE];
    double work[TH_MAX_SQUARE];
    double front[TH_MAX_SQUARE];
    th_scale(k * k, -1, model->A, R);
    th_matrix_shift(k, model->lambda[i], R);

    memcpy(work, model->P, k * k * sizeof *work);
    th_matrix_add_product(k, k, k, -1, R, R, work);
    for (size_t c = 0; c < k; c++)
        th_scale(k, -(q ? q[i * k + c] : fabs(model->lambda[i])) / 2, W + c * k, front + c * k);
    th_matrix_add_product(k, k, k, rho / 2, W, work, front);

    th_matrix_product(k, W, R, work);
    (void)th_matrix_inverse(k, work, R); /* W_i was checked with the model, and R by the caller */
    th_matrix_product(k, front, R, g);
}

/* Γ_i = g_i M_i + (ρ/2)(W_i A u − M_i A + λ_i M_i − W_i F) */
void th_theorem_add_gamma(const taho_model *model, double rho, const double *g, size_t i, double a,
                          double *functions) {
    const size_t k = model->k;
    const size_t width = th_space_width(&model->space);
    const double *W = model->W + i * k * k;
    const double *M = th_maxwellian(model, i);
    th_matrix_add_product(k, k, width, a, g, M, functions);
    th_axpy(k * width, a * rho / 2 * model->lambda[i], M, functions);
    th_matrix_add_product(k, k, width, -a * rho / 2, W, model->F, functions);
    if (k == 1) {
        th_space_add_linear(&model->space, a * rho / 2 * model->A[0], W, functions);
        th_axpy(width, -a * rho / 2 * model->A[0], M, functions);
    }
}

void th_theorem_add_face(const taho_model *model, double rho, size_t i, double a, size_t points,
                         const double *slopes, double *jacobian) {
    const size_t k = model->k;
    const double *W = model->W + i * k * k;
    for (size_t e = 0; e < k * k; e++)
        for (size_t d = 0; d < k; d++)
            for (size_t j = 0; j < points; j++)
                jacobian[(e - e % k + d) * points + j] +=
                    a * rho / 2 * (W[e] - slopes[e * points + j]) * model->A[e % k * k + d];
}
