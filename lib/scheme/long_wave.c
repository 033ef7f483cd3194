/* A scheme's modified equation.
 *
 * With z = iθ, the amplification matrix is G_0 + z G_1 + z² G_2/2 + ... Its slow waves have
 * f = (W + z X + ...) u with Σ X_i = 0, and a step takes their u to (I + z T_1 + z² T_2 + ...) u.
 * For any consistent scheme G_0 takes X_i to (I − Ω) X_i, where Ω = h Σ_l β_l. So
 *
 *     T_1 = Σ (G_1 W)_i,    X_i = Ω⁻¹ ((G_1 W)_i − W_i T_1),    T_2 = Σ (G_1 X + G_2 W/2)_i,
 *
 * and the logarithm of the step, z T_1 + z² (T_2 − T_1²/2), holds the drift and the diffusion. */
#include "base/error.h"
#include "base/matrix.h"
#include "model/limit.h"
#include "scheme/scheme.h"
#include "scheme/symbol.h"

#include <taho/analysis.h>

#include <stdlib.h>

/* Adds a (α_{i,l} W_i + slope_{i,l}): what an equilibrium in cell j + l gives to f_i(j). */
static void add_response(const th_linearised *linear, size_t i, int l, double a, double *sum) {
    const size_t k = linear->k;
    const size_t part = (3 * i + (size_t)(l + 1)) * k * k;
    th_matrix_add_product(k, k, k, a, linear->alpha + part, linear->W + i * k * k, sum);
    th_axpy(k * k, a, linear->slope + part, sum);
}

static void expand(const th_linearised *linear, const double *omega_inverse, double *T1,
                   double *T2) {
    const size_t k = linear->k;
    th_matrix_scalar(k, 0, T1);
    th_matrix_scalar(k, 0, T2);
    for (size_t i = 0; i < linear->m; i++)
        for (int l = -1; l <= 1; l += 2) {
            add_response(linear, i, l, l, T1);
            add_response(linear, i, l, 0.5, T2);
        }
    for (size_t i = 0; i < linear->m; i++) {
        double departure[TH_MAX_SQUARE] = {0};
        double X[TH_MAX_SQUARE];
        add_response(linear, i, 1, 1, departure);
        add_response(linear, i, -1, -1, departure);
        th_matrix_add_product(k, k, k, -1, linear->W + i * k * k, T1, departure);
        th_matrix_product(k, omega_inverse, departure, X);
        th_matrix_add_product(k, k, k, 1, linear->alpha + (3 * i + 2) * k * k, X, T2);
        th_matrix_add_product(k, k, k, -1, linear->alpha + 3 * i * k * k, X, T2);
    }
}

static taho_status invert_relaxation(const th_family *family, double *inverse) {
    const size_t k = family->space.k;
    double omega[TH_MAX_SQUARE] = {0};
    for (int l = -1; l <= 1; l++)
        th_axpy(k * k, family->h, th_family_beta(family, 0, l), omega);
    if (!th_matrix_inverse(k, omega, inverse))
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "the scheme has no long-wave limit: the sum of beta over l is singular");
    return TAHO_OK;
}

taho_status taho_scheme_long_wave(const taho_scheme *scheme, const double *u, double *drift,
                                  double *diffusion, double *excess, size_t count) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    const th_family *family = scheme->family;
    const size_t k = scheme->model->k;
    TH_TRY(th_check_count("each matrix", scheme, count, k * k));
    TH_TRY(th_read_equilibrium(scheme->model, &u));
    double omega_inverse[TH_MAX_SQUARE];
    TH_TRY(invert_relaxation(family, omega_inverse));
    th_linearised *linear = NULL;
    TH_TRY(th_linearise(&linear, family, u));
    double T1[TH_MAX_SQUARE];
    double T2[TH_MAX_SQUARE];
    double K[TH_MAX_SQUARE];
    th_chapman_enskog(scheme->model, linear->W, T1, K);
    expand(linear, omega_inverse, T1, T2);
    free(linear);

    th_matrix_add_product(k, k, k, -0.5, T1, T1, T2);
    th_scale(count, family->dx / family->rho, T2, T2);
    for (size_t e = 0; e < count; e++) {
        if (drift)
            drift[e] = -T1[e] / family->rho;
        if (diffusion)
            diffusion[e] = T2[e];
        if (excess)
            excess[e] = (T2[e] - K[e]) / family->dx;
    }
    return TAHO_OK;
}
