/* The von Neumann test. */
#include "scheme/stability.h"

#include "base/error.h"
#include "model/limit.h"
#include "scheme/scheme.h"
#include "scheme/symbol.h"

#include <taho/analysis.h>

#include <math.h>
#include <stdlib.h>

/* A monotone scheme that keeps mass is a contraction in L¹. */
static bool is_monotone(const th_linearised *linear) {
    for (size_t t = 0; linear->k == 1 && t < 3 * linear->m; t++)
        if (!(linear->slope[t] >= 0 && linear->slope[t] + linear->alpha[t] >= 0))
            return false;
    return linear->k == 1;
}

static bool grows(th_linearised *linear, th_suspect *suspect) {
    const double neutral = th_neutral_radius(linear);
    if (suspect->theta > 0 && th_radius(linear, suspect->theta) > neutral)
        return true;
    if (suspect->is_alone)
        return false;
    const th_peak fastest = th_fastest_mode(linear, neutral);
    if (fastest.height > neutral)
        suspect->theta = fastest.x;
    return fastest.height > neutral;
}

taho_status th_is_stable(const th_family *family, th_suspect *suspect, bool *stable) {
    const taho_model *model = family->model;
    *stable = false;
    if (family->is_split) {
        /* For k = 1, neither the collision nor transport with |ν| ≤ 1 raises Σ f_i²/W_i. */
        *stable = family->rho * model->speed <= 1 + 1e-14 && family->omega <= 2;
        if (model->k == 1 || !*stable)
            return TAHO_OK;
    }
    th_linearised *linear = NULL;
    TH_TRY(th_linearise(&linear, family, model->rest));
    *stable = is_monotone(linear) || !grows(linear, suspect);
    free(linear);
    return TAHO_OK;
}

taho_status taho_scheme_von_neumann(const taho_scheme *scheme, const double *u, int *stable,
                                    double *radius, double *theta) {
    TH_NEED(scheme);
    TH_NEED(stable);
    TH_TRY(th_check_three_point(scheme, __func__));
    TH_TRY(th_read_equilibrium(scheme->model, &u));
    th_linearised *linear = NULL;
    TH_TRY(th_linearise(&linear, scheme->family, u));
    const th_peak fastest =
        is_monotone(linear) ? (th_peak){0, 1} : th_fastest_mode(linear, HUGE_VAL);
    *stable = fastest.height <= th_neutral_radius(linear);
    free(linear);
    if (radius)
        *radius = *stable ? 1 : fastest.height;
    if (theta)
        *theta = *stable ? 0 : fastest.x;
    return TAHO_OK;
}

taho_status taho_scheme_amplification(const taho_scheme *scheme, const double *u, double theta,
                                      double *real, double *imaginary, size_t count) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    const size_t n = scheme->model->m * scheme->model->k;
    TH_TRY(th_read_equilibrium(scheme->model, &u));
    TH_TRY(th_check_finite("theta", theta));
    TH_TRY(th_check_count("real", real, count, n * n));
    TH_NEED(imaginary);
    th_linearised *linear = NULL;
    TH_TRY(th_linearise(&linear, scheme->family, u));
    th_symbol(linear, theta);
    for (size_t e = 0; e < count; e++) {
        real[e] = creal(linear->G[e]);
        imaginary[e] = cimag(linear->G[e]);
    }
    free(linear);
    return TAHO_OK;
}
