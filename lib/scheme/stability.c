/* The von Neumann test. */
#include "scheme/stability.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

taho_status th_linearise(th_linearised **out, const th_family *family, const double *u) {
    const size_t k = family->space.k;
    const size_t n = family->model->m * k;
    th_linearised *linear = th_alloc(1, sizeof *linear + (6 * n * k + 2 * n * n) * sizeof(double));
    *out = NULL;
    if (!linear)
        return TAHO_ERROR_MEMORY;
    *linear = (th_linearised){.k = k, .m = family->model->m, .G = (double complex *)(linear + 1)};
    linear->alpha = (double *)(linear->G + n * n);
    linear->slope = linear->alpha + 3 * n * k;
    th_family_alpha(family, linear->alpha);
    const taho_status status =
        th_space_differentiate(&family->space, 3 * n, family->B, 1, u, linear->slope);
    th_scale(3 * n * k, family->h, linear->slope, linear->slope);
    if (status == TAHO_OK)
        *out = linear;
    else
        free(linear);
    return status;
}

void th_symbol(th_linearised *linear, double theta) {
    const size_t k = linear->k;
    const size_t n = linear->m * k;
    const double complex phase[3] = {cos(theta) - sin(theta) * I, 1, cos(theta) + sin(theta) * I};
    for (size_t r = 0; r < n; r++)
        for (size_t s = 0; s < n; s++) {
            double complex entry = 0;
            for (size_t l = 0; l < 3; l++) {
                const size_t e = ((r / k * 3 + l) * k + r % k) * k + s % k;
                entry += phase[l] * (linear->slope[e] + (r / k == s / k ? linear->alpha[e] : 0));
            }
            linear->G[r * n + s] = entry;
        }
}

/* A monotone scheme that keeps mass is a contraction in L¹. */
static bool is_monotone(const th_linearised *linear) {
    for (size_t t = 0; linear->k == 1 && t < 3 * linear->m; t++)
        if (!(linear->slope[t] >= 0 && linear->slope[t] + linear->alpha[t] >= 0))
            return false;
    return linear->k == 1;
}

static bool no_mode_grows(th_linearised *linear, double tolerance) {
    enum { EVEN = 24, LONG = 12 }; /* evenly spaced modes, then ever longer waves, then θ = 0 */
    for (int mode = EVEN; mode >= -LONG; mode--) {
        const double long_wave = mode > -LONG ? pow(0.7, 1 - mode) : 0;
        th_symbol(linear, TH_PI / EVEN * (mode > 0 ? mode : long_wave));
        if (!(th_spectral_radius(linear->m * linear->k, linear->G) <= 1 + tolerance))
            return false;
    }
    return true;
}

taho_status th_is_stable(const th_family *family, bool *stable) {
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
    *stable = is_monotone(linear) || no_mode_grows(linear, family->space.callback ? 1e-9 : 1e-10);
    free(linear);
    return TAHO_OK;
}
