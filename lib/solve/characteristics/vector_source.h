/* The source term of a slab: u and the Maxwellians. */
#ifndef TH_VECTOR_SOURCE_H
#define TH_VECTOR_SOURCE_H

#include "solve/characteristics/line.h"
#include "solve/characteristics/slab.h"

#include <math.h>

static void sum(th_slab *slab, const th_domain *domain) {
    const taho_model *model = slab->setting->model;
    const size_t lines = slab->lines;
    for (size_t c = 0; c < model->k; c++) {
        line low = all(INFINITY);
        line high = all(-INFINITY);
        for (size_t e = c * lines; e < (c + 1) * lines; e++) {
            line u = get(slab->f, e);
            for (size_t i = 1; i < model->m; i++)
                u = add(u, get(slab->f, i * model->k * lines + e));
            u = add(u, all(model->rest[c]));
            put(slab->u, e, u);
            if (!model->space.callback)
                continue;
            low = smaller(low, u);
            high = larger(high, u);
            put(slab->argument, e, smaller(larger(u, all(domain->low[c])), all(domain->high[c])));
        }
        slab->seen.low[c] = -largest(scale(-1, low));
        slab->seen.high[c] = largest(high);
    }
}

/* One Maxwellian with k = 1, less its value at rest. */
static void polynomial(const th_slab *slab, const double *coefficients, double rest, double *M) {
    const th_space *space = &slab->setting->model->space;
    const size_t terms = th_space_columns(space);
    const size_t lines = slab->lines;
    for (size_t piece = 0; piece < space->pieces; piece++, coefficients += terms)
        for (size_t e = 0; e < lines; e++) {
            const line u = get(slab->u, e);
            line value = all(coefficients[terms - 1]);
            for (size_t n = terms - 1; n-- > 0;)
                value = multiply_add(value, u, all(coefficients[n]));
            value = subtract(value, all(rest));
            put(M, e, piece ? from_limit(u, space->breaks[piece - 1], value, get(M, e)) : value);
        }
}

/* One Maxwellian that is linear in u and a callback's outputs, less its value at rest. */
static void combination(const th_slab *slab, const double *coefficients, double rest, double *M) {
    const th_space *space = &slab->setting->model->space;
    const size_t lines = slab->lines;
    for (size_t e = 0; e < lines; e++)
        put(M, e, all(coefficients[0] - rest));
    for (size_t n = 0; n < space->k + space->features; n++) {
        const double a = coefficients[1 + n];
        const double *term = n < space->k ? slab->u + n * lines * TH_NODES
                                          : slab->outputs + (n - space->k) * lines * TH_NODES;
        for (size_t e = 0; e < lines && a != 0; e++)
            put(M, e, scale_add(a, get(term, e), get(M, e)));
    }
}

static void maxwellians(th_slab *slab) {
    const taho_model *model = slab->setting->model;
    for (size_t r = 0; r < model->m * model->k; r++)
        (model->k == 1 && !model->space.callback ? polynomial : combination)(
            slab, model->M + r * th_space_width(&model->space), model->M_rest[r],
            slab->M + r * slab->lines * TH_NODES);
}

#endif
