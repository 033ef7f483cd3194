/* Choosing a stencil's lowering, and giving it room. */
#include "kernel/stencil.h"

#include "base/memory.h"

#include <string.h>

static void add_call(th_stencil *stencil, taho_field_fn function, size_t outputs, double epsilon) {
    const size_t from = th_stencil_reserve(stencil, stencil->k);
    stencil->calls[stencil->call_count++] =
        (th_call){function, from, th_stencil_reserve(stencil, outputs), epsilon};
}

static void add_calls(const th_formula *formula, th_stencil *stencil) {
    const th_space *space = formula->space;
    if (space->callback)
        add_call(stencil, space->callback, space->outputs, 0);
    if (formula->face && space->jacobian) {
        add_call(stencil, space->jacobian, space->outputs * space->k, 0);
    } else if (formula->face) {
        /* A centred difference over a small share of the jump stays among the states in use. */
        const double epsilon = 0x1p-8 / formula->speed;
        add_call(stencil, space->callback, space->outputs, epsilon);
        add_call(stencil, space->callback, space->outputs, -epsilon);
    }
    if (formula->face)
        stencil->psi_row = th_stencil_reserve(stencil, space->features);
}

static void lower(const th_formula *formula, th_stencil *stencil) {
    stencil->k = formula->space->k;
    stencil->m = formula->m;
    stencil->space = *formula->space;
    stencil->is_factored = formula->transport != NULL;
    add_calls(formula, stencil);
    if (th_lower_fused(formula, stencil)) {
        stencil->engine = TH_FUSED;
    } else if (th_lower_ladder(formula, stencil)) {
        stencil->engine = TH_LADDER;
    } else {
        stencil->engine = TH_PROGRAM;
        th_lower_program(formula, stencil);
    }
}

/* Places the arrays after the struct, if there is one yet, and returns the size of it all. */
static size_t lay_out(const th_stencil *counted, th_stencil *stencil) {
    const th_space *space = &counted->space;
    const size_t face_columns = counted->call_count > 1 ? space->k : 0;
    th_stencil nowhere;
    th_stencil *to = stencil ? stencil : &nowhere;
    size_t size = sizeof *stencil;
#define PLACE(array, count)                                                                        \
    (to->array = stencil ? (void *)((char *)stencil + size) : NULL,                                \
     size += (count) * sizeof *to->array)
    PLACE(polynomials, counted->polynomial_count * th_space_width(space));
    PLACE(fused.table, counted->fused.table_size);
    PLACE(A, space->k * face_columns);
    PLACE(rest_slope, space->features * face_columns);
    PLACE(rungs, counted->engine == TH_LADDER ? counted->m : 0);
    for (size_t p = 0; p < TH_PHASES; p++) {
        PLACE(phases[p].sums, counted->phases[p].sum_count);
        PLACE(phases[p].terms, counted->phases[p].term_count);
    }
    return size;
}

th_stencil *th_stencil_create(const th_formula *formula) {
    const th_space *space = formula->space;
    th_stencil counted = {0};
    lower(formula, &counted);
    th_stencil *stencil = th_alloc(1, lay_out(&counted, NULL));
    if (!stencil)
        return NULL;
    lay_out(&counted, stencil);
    lower(formula, stencil);
    if (formula->face) {
        memcpy(stencil->A, formula->A, space->k * space->k * sizeof(double));
        memcpy(stencil->rest_slope, formula->rest_slope,
               space->features * space->k * sizeof(double));
    }
    return stencil;
}
