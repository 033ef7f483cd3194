/* The loops of a slab. The Makefile compiles this file once for each instruction set. */
#include "solve/characteristics/line.h"
#include "solve/characteristics/slab.h"

#include <math.h>

/* The width of a cell at a fraction θ of the step. */
INLINE double width_at(const th_slab *slab, const th_edge *edge, double theta) {
    const double start = edge[1].x - edge[0].x;
    return start + theta * th_larger((edge[1].v - edge[0].v) * slab->dt, -start);
}

/* Gauss–Jordan elimination in place, of a complex q × q matrix in each lane. The method is
 * coercive, so no pivot vanishes. */
static void invert(size_t q, double *A) {
    for (size_t c = 0; c < q; c++) {
        double *pivots = A + c * q * 2 * TH_NODES;
        const line p = get(pivots, 2 * c);
        const line p_im = get(pivots, 2 * c + 1);
        const line norm = divide(all(1), multiply_add(p, p, multiply(p_im, p_im)));
        const line re = multiply(p, norm);
        const line im = multiply(p_im, norm);
        put(pivots, 2 * c, all(1));
        put(pivots, 2 * c + 1, all(0));
        for (size_t l = 0; l < 2 * q; l += 2) {
            const line a = get(pivots, l);
            const line b = get(pivots, l + 1);
            put(pivots, l, multiply_add(a, re, multiply(b, im)));
            put(pivots, l + 1, subtract(multiply(b, re), multiply(a, im)));
        }
        for (size_t n = 0; n < q; n++) {
            if (n == c)
                continue;
            double *row = A + n * q * 2 * TH_NODES;
            const line minus_re = scale(-1, get(row, 2 * c));
            const line plus_im = get(row, 2 * c + 1);
            const line minus_im = scale(-1, plus_im);
            put(row, 2 * c, all(0));
            put(row, 2 * c + 1, all(0));
            for (size_t l = 0; l < 2 * q; l += 2) {
                const line a = get(pivots, l);
                const line b = get(pivots, l + 1);
                put(row, l, multiply_add(minus_re, a, multiply_add(plus_im, b, get(row, l))));
                put(row, l + 1,
                    multiply_add(minus_re, b, multiply_add(minus_im, a, get(row, l + 1))));
            }
        }
    }
}

/* For each mode: h ∂t, with h f times a delta function at the start, the decay, and β. */
static void prepare_cell(th_slab *slab, size_t i, size_t j) {
    const taho_model *model = slab->setting->model;
    const th_basis *time = slab->time;
    const size_t q = time->count;
    const size_t cells = slab->mesh->cells;
    const th_edge *edge = slab->mesh->edges + j;
    const th_modes *modes = slab->modes[i * cells + j];
    const double speed =
        th_larger(fabs(model->lambda[i] - edge[0].v), fabs(model->lambda[i] - edge[1].v));
    const double start = width_at(slab, edge, 0) / slab->dt;
    double *A = slab->inverses + (i * cells + j) * q * q * 2 * TH_NODES;
    for (size_t n = 0; n < q; n++) {
        const double h = width_at(slab, edge, time->node[n]);
        const double rate = h / slab->dt;
        for (size_t l = 0; l < q; l++) {
            const double T = rate * time->slope[n][l] + start * time->lift[0][n] * time->end[0][l];
            put(A, 2 * (n * q + l), all(T));
            put(A, 2 * (n * q + l) + 1, all(0));
        }
        const size_t diagonal = 2 * (n * q + n);
        const line own = add(get(A, diagonal), all(h * (1 - slab->w[i]) / model->tau));
        put(A, diagonal, scale_add(speed, get(modes->re, 0), own));
        put(A, diagonal + 1, scale(speed, get(modes->im, 0)));
    }
    invert(q, A);
    for (size_t r = i * model->k; r < (i + 1) * model->k; r++) {
        const double *f = th_cell(slab->mesh, j) + r * TH_NODES;
        put(slab->first, r * cells + j, scale(start, map_add(&modes->to_modes, f, all(0))));
        for (size_t n = 0; n < q; n++)
            put(slab->f, r * slab->lines + j * q + n, get(f, 0));
    }
}

static void prepare(th_slab *slab) {
    for (size_t i = 0; i < slab->setting->model->m; i++)
        for (size_t j = 0; j < slab->mesh->cells; j++)
            prepare_cell(slab, i, j);
}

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

/* Solves for row r in cell j, whose upwind neighbours are done. Returns the size of the change. */
INLINE line cross(const th_slab *slab, size_t i, size_t r, size_t j, size_t q) {
    const taho_model *model = slab->setting->model;
    const size_t cells = slab->mesh->cells;
    const th_edge *edge = slab->mesh->edges + j;
    const th_modes *modes = slab->modes[i * cells + j];
    const double inwards[2] = {model->lambda[i] - edge[0].v, edge[1].v - model->lambda[i]};
    const double *M = slab->M + (r * slab->lines + j * q) * TH_NODES;
    const double *inverse = slab->inverses + (i * cells + j) * q * q * 2 * TH_NODES;
    double *f = slab->f + (r * slab->lines + j * q) * TH_NODES;
    double *traces = slab->traces + j * TH_NODES;
    const double rate = 1 / model->tau;
    _Alignas(64) double work[TH_NODES * TH_NODES];
    line known[TH_NODES];

    for (size_t n = 0; n < q; n++)
        put(work, n,
            scale(width_at(slab, edge, slab->time->node[n]) * rate,
                  scale_add(-slab->w[i], get(f, n), get(M, n))));
    for (size_t n = 0; n < q; n++)
        known[n] = map_add(&modes->to_modes, work + n * TH_NODES,
                           scale(slab->time->lift[0][n], get(slab->first, r * cells + j)));
    for (size_t side = 0; side < 2; side++)
        if (inwards[side] > 0) {
            const line lift = scale(inwards[side], get(modes->lift[side], 0));
            for (size_t n = 0; n < q; n++)
                known[n] = scale_add(traces[side * TH_NODES + n], lift, known[n]);
        }
    for (size_t n = 0; n < q; n++) {
        line own = all(0);
        line other = all(0);
        for (size_t l = 0; l < q; l++) {
            own = multiply_add(get(inverse, 2 * (n * q + l)), known[l], own);
            other = multiply_add(get(inverse, 2 * (n * q + l) + 1), known[l], other);
        }
        put(work, n, subtract(own, partners(other))); /* partners have opposite im */
    }
    line change = all(0);
    for (size_t n = 0; n < q; n++) {
        const line found = map_add(&modes->from_modes, work + n * TH_NODES, all(0));
        change = larger_size(change, subtract(found, get(f, n)));
        put(f, n, found);
        for (size_t side = 0; side < 2; side++)
            if (inwards[side] < 0)
                traces[side * TH_NODES + n] =
                    total(multiply(found, get(slab->setting->basis->end[side], 0)));
    }
    return change;
}

/* Cells that f_i does not enter from the right come first, from left to right; then the rest, from
 * right to left. */
static double transport(th_slab *slab) {
    const taho_model *model = slab->setting->model;
    const size_t cells = slab->mesh->cells;
    line change = all(0);
    line poison = all(0); /* NaN once any change is not finite */
    for (size_t r = 0; r < model->m * model->k; r++) {
        const size_t i = r / model->k;
        put(slab->traces, 0, all(slab->setting->far[0][r]));
        put(slab->traces, cells, all(slab->setting->far[1][r]));
        for (size_t turn = 0; turn < 2 * cells; turn++) {
            const size_t j = turn < cells ? turn : 2 * cells - 1 - turn;
            if ((slab->mesh->edges[j + 1].v > model->lambda[i]) == (turn < cells))
                continue;
            const line size = cross(slab, i, r, j, slab->time->count);
            change = larger(change, size);
            poison = multiply_add(size, all(0), poison);
        }
    }
    return largest(change) + total(poison);
}

/* Σ weights_n f_n over the times. */
INLINE line over_time(const double *weights, const double *f, size_t q) {
    line result = all(0);
    for (size_t n = 0; n < q; n++)
        result = scale_add(weights[n], get(f, n), result);
    return result;
}

static void finish(th_slab *slab) {
    const size_t q = slab->time->count;
    const size_t rows = slab->mesh->rows;
    line sizes[TH_NODES];
    for (size_t degree = 0; degree < q; degree++)
        sizes[degree] = all(0);
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < slab->mesh->cells; j++) {
            const double *f = slab->f + (r * slab->lines + j * q) * TH_NODES;
            put(slab->last, j * rows + r, over_time(slab->time->end[1], f, q));
            for (size_t degree = 0; degree < q; degree++)
                sizes[degree] =
                    larger_size(sizes[degree], over_time(slab->time->legendre[degree], f, q));
        }
    for (size_t degree = 0; degree < q; degree++)
        slab->in_time[degree] = largest(sizes[degree]);
}

extern const th_slab_loops FOR_ISA(th_slab_loops);
const th_slab_loops FOR_ISA(th_slab_loops) = {prepare, sum, maxwellians, transport, finish};
