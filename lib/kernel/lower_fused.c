/* Lowering a stencil with k = 1 and m ≤ 3 to the coefficients of the fused kernel. */
#include "base/matrix.h"
#include "base/memory.h"
#include "kernel/stencil.h"

#include <math.h>
#include <string.h>

static bool fits(const th_formula *formula, th_shape shape) {
    const int m = (int)formula->m;
    const size_t width = th_space_width(formula->space);
    for (int t = 0; t < 3 * m; t++) {
        const int l = t % 3 - 1;
        if (l != 0 && !th_shape_has(shape, m, t / 3, l) &&
            (formula->alpha[t] != 0 || th_max_abs(width, formula->phi + (size_t)t * width) != 0))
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

static void choose_kind(const th_formula *formula, th_fused *fused) {
    const th_space *space = formula->space;
    if (space->callback)
        fused->kind = TH_GIVEN;
    else if (space->pieces > 1 || space->features > 1)
        fused->kind = TH_PIECEWISE;
    else
        fused->kind = space->features ? TH_QUADRATIC : TH_LINEAR;

    const size_t home = th_space_piece(space, formula->rest[0]);
    fused->home = home;
    fused->low = home > 0 ? space->breaks[home - 1] : -HUGE_VAL;
    fused->high = home + 1 < space->pieces ? space->breaks[home] : HUGE_VAL;
    if (!space->callback && space->features > 1) {
        fused->home = SIZE_MAX;
        fused->low = HUGE_VAL;
    }
}

bool th_lower_fused(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    const size_t m = formula->m;
    th_fused *fused = &stencil->fused;
    if (space->k > 1 || m > TH_FUSED_M || (space->callback && space->features != m - 1) ||
        !choose_shape(formula, fused))
        return false;
    choose_kind(formula, fused);
    stencil->polynomial_count = 3 * m;
    if (!stencil->polynomials)
        return true;

    const size_t width = th_space_width(space);
    const size_t columns = th_space_columns(space);
    memcpy(stencil->polynomials, formula->phi, 3 * m * width * sizeof(double));
    for (size_t t = 0; t < 3 * m; t++) {
        double *phi = stencil->polynomials + t * width;
        fused->a[t] = formula->alpha[t];
        if (t / 3 == m - 1) { /* the last f is u less the others */
            th_space_add_linear(space, 1, &formula->alpha[t], phi);
            fused->a[t] = -formula->alpha[t];
        }
        if (fused->home != SIZE_MAX)
            memcpy(fused->c[t], phi + fused->home * columns, columns * sizeof *phi);
    }
    return true;
}
