/* Choosing a stencil's lowering, and giving it room. */
#include "kernel/stencil.h"

#include "base/memory.h"

#include <string.h>

static void lower(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    stencil->k = space->k;
    stencil->m = formula->m;
    stencil->space = *space;
    if (space->callback) {
        stencil->calls[stencil->call_count++] =
            (th_call){space->callback, {.place = TH_U}, th_feature_row(space)};
        stencil->scratch_rows = th_feature_row(space) + space->outputs;
    }
    stencil->is_fused = th_lower_fused(formula, stencil);
    if (!stencil->is_fused)
        th_lower_program(formula, stencil);
}

th_stencil *th_stencil_create(const th_formula *formula) {
    const th_space *space = formula->space;
    th_stencil counted = {0};
    lower(formula, &counted);

    const size_t coefficients = counted.polynomial_count * th_space_width(space);
    const size_t slopes = formula->face && space->jacobian ? space->features * space->k : 0;
    size_t bytes = sizeof counted + (coefficients + slopes) * sizeof(double);
    for (size_t p = 0; p < TH_PHASES; p++)
        bytes += counted.phases[p].sum_count * sizeof(th_sum) +
                 counted.phases[p].term_count * sizeof(th_term);
    th_stencil *stencil = th_alloc(1, bytes);
    if (!stencil)
        return NULL;

    stencil->polynomials = (double *)(stencil + 1);
    if (slopes > 0) {
        stencil->rest_slope = stencil->polynomials + coefficients;
        memcpy(stencil->rest_slope, formula->rest_slope, slopes * sizeof(double));
    }
    void *next = stencil->polynomials + coefficients + slopes;
    for (size_t p = 0; p < TH_PHASES; p++) {
        th_phase *phase = &stencil->phases[p];
        phase->sums = next;
        phase->terms = (th_term *)(phase->sums + counted.phases[p].sum_count);
        next = phase->terms + counted.phases[p].term_count;
    }
    lower(formula, stencil);
    return stencil;
}
