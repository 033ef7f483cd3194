/* The source term of a slab: u and the Maxwellians. */
#ifndef TH_VECTOR_SOURCE_H
#define TH_VECTOR_SOURCE_H

#include "solve/characteristics/line.h"
#include "solve/characteristics/slab.h"

#include <math.h>

static void sum(th_slab *slab, const th_domain *domain) {
    const taho_model *model = slab->common->model;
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
    const th_space *space = &slab->common->model->space;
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

/* Row r of Maxwellians that are linear in u and a callback's outputs, less its value at rest.
 * Beyond the callback's domain it goes on with the slope that it has at rest. */
static void combination(const th_slab *slab, size_t r, double *M) {
    const taho_model *model = slab->common->model;
    const size_t k = model->k;
    const size_t row = slab->lines * TH_NODES;
    const double *coefficients = model->M + r * th_space_width(&model->space);
    struct {
        double weight;
        const double *values;
    } terms[2 * TAHO_MAX_COMPONENTS + TAHO_MAX_UNKNOWNS];
    size_t count = 0;
    for (size_t n = 0; n < 2 * k + model->space.features; n++) {
        if (n < k) {
            terms[count].weight = model->W[r * k + n];
            terms[count].values = slab->u + n * row;
        } else if (n < 2 * k) {
            terms[count].weight =
                model->space.callback ? coefficients[1 + n - k] - model->W[r * k + n - k] : 0;
            terms[count].values = slab->argument + (n - k) * row;
        } else {
            terms[count].weight = coefficients[1 + n - k];
            terms[count].values = slab->outputs + (n - 2 * k) * row;
        }
        count += terms[count].weight != 0;
    }
    for (size_t e = 0; e < slab->lines; e++) {
        line value = all(coefficients[0] - model->M_rest[r]);
        for (size_t n = 0; n < count; n++)
            value = scale_add(terms[n].weight, get(terms[n].values, e), value);
        put(M, e, value);
    }
}

static void maxwellians(th_slab *slab) {
    const taho_model *model = slab->common->model;
    for (size_t r = 0; r < model->m * model->k; r++) {
        double *M = slab->M + r * slab->lines * TH_NODES;
        if (model->k == 1 && !model->space.callback)
            polynomial(slab, model->M + r * th_space_width(&model->space), model->M_rest[r], M);
        else
            combination(slab, r, M);
    }
}

static void medium(th_slab *slab) {
    const taho_model *model = slab->common->model;
    const double tau = slab->common->tau;
    const size_t cells = slab->mesh->cells;
    for (size_t r = 0, e = 0; r < slab->mesh->rows; r++)
        for (size_t j = 0; j < cells; j++) {
            const double rate = tau * slab->medium[TH_RATE][r % model->k * cells + j];
            const double sigma = tau * slab->medium[TH_ABSORPTION][r % model->k * cells + j];
            const line fixed =
                all(tau * slab->medium[TH_FIXED_SOURCE][r * cells + j] - sigma * model->M_rest[r]);
            for (size_t n = 0; n < slab->time->count; n++, e++)
                put(slab->drive, e,
                    scale_add(rate, get(slab->M, e),
                              scale_add(1 - rate - sigma, get(slab->f, e), fixed)));
        }
}

#endif
