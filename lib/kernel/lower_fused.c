/* Lowering a small stencil to the coefficients of the fused kernel. */
#include "base/matrix.h"
#include "kernel/stencil.h"

#include <math.h>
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

/* The a and Φ of all three parts of f_0 together, for k = 2 and a callback. False unless they are
 * diagonal, but for the rounding of the sum. */
static bool add_up_first(const th_formula *formula, double *a, double *phi) {
    enum { SQUARE = 4, SIZE = 2 * TH_FUSED_COLUMNS };
    memset(a, 0, SQUARE * sizeof *a);
    memset(phi, 0, SIZE * sizeof *phi);
    for (size_t t = 0; t < 3; t++) {
        th_axpy(SQUARE, 1, formula->alpha + t * SQUARE, a);
        th_axpy(SIZE, 1, formula->phi + t * SIZE, phi);
    }
    for (size_t c = 0; c < 2; c++) {
        const double *own = phi + c * TH_FUSED_COLUMNS + 1 + c;
        const double *other = phi + c * TH_FUSED_COLUMNS + 2 - c;
        if (fabs(a[1 + c]) > 1e-15 || fabs(other[0]) > 1e-15 ||
            fabs(other[2]) > 1e-14 * fabs(own[2]))
            return false;
    }
    return true;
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
    const bool diagonal = th_fused_is_diagonal((int)k, fused->kind, 1);
    double a[TH_FUSED_K * TH_FUSED_K];
    double phi[TH_FUSED_K * TH_FUSED_COLUMNS];
    if (diagonal && !add_up_first(formula, a, phi))
        return false;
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
    if (diagonal) {
        memcpy(fused->a[1], a, sizeof a);
        memcpy(stencil->polynomials + size, phi, sizeof phi);
    }
    for (size_t c = 0; formula->face && c < k; c++) /* M_0 takes one output for each component */
        fused->face[c] = formula->face[c * k + c];
    return true;
}
