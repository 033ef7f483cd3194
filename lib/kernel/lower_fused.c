/* Lowering a small stencil to the coefficients of the fused kernel. */
#include "base/matrix.h"
#include "kernel/stencil.h"

#include <string.h>

static bool fits(const th_formula *formula, th_shape shape) {
    const int m = (int)formula->m;
    const size_t square = formula->space->k * formula->space->k;
    const size_t size = formula->space->k * th_space_width(formula->space);
    for (int t = 0; t < 3 * m; t++) {
        const int l = t % 3 - 1;
        if (l != 0 && !th_shape_has(shape, m, t / 3, l) &&
            (th_max_abs(square, formula->alpha + (size_t)t * square) != 0 ||
             th_max_abs(size, formula->phi + (size_t)t * size) != 0))
            return false;
    }
    return true;
}

static bool choose_shape(const th_formula *formula, th_fused *fused) {
    const double *w = formula->transport;
    if (!w) {
        fused->shape = fits(formula, TH_ASCENDING) ? TH_ASCENDING : TH_DESCENDING;
        return fits(formula, fused->shape);
    }
    for (size_t i = 0; i < formula->m; i++) {
        fused->flux[i][0] = w[3 * i];
        fused->flux[i][1] = -w[3 * i + 2];
    }
    fused->shape = formula->m == 3 && w[3] == 0 && w[5] == 0 ? TH_RESTING : TH_FACTORED;
    return true;
}

static th_kind choose_kind(const th_space *space, size_t m) {
    if (space->callback)
        return TH_GIVEN;
    if (space->features == 0 && space->pieces == 1)
        return TH_LINEAR;
    return space->features == 1 && (space->pieces == 1 || m == 3) ? TH_QUADRATIC : TH_POLYNOMIAL;
}

bool th_lower_fused(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    const size_t k = space->k;
    const size_t m = formula->m;
    th_fused *fused = &stencil->fused;
    if (k * (m - 1) > 2 || (space->callback && space->features != k * (m - 1)) ||
        !choose_shape(formula, fused))
        return false;
    fused->kind = choose_kind(space, m);
    stencil->polynomial_count = 3 * m * k;
    if (!stencil->polynomials)
        return true;

    const size_t size = k * th_space_width(space);
    memcpy(stencil->polynomials, formula->phi, 3 * m * size * sizeof(double));
    for (size_t t = 0; t < 3 * m; t++) {
        const double *alpha = formula->alpha + t * k * k;
        const bool last = t / 3 == m - 1; /* whose f is u less the others */
        th_scale(k * k, last ? -1 : 1, alpha, fused->a[t]);
        if (last)
            th_space_add_linear(space, 1, alpha, stencil->polynomials + t * size);
    }
    if (formula->face)
        memcpy(fused->face, formula->face, sizeof fused->face);
    return true;
}
