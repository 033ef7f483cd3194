/* Carrying each f_i through the cells of a slab, for a given source. */
#ifndef TH_VECTOR_TRANSPORT_H
#define TH_VECTOR_TRANSPORT_H

#include "solve/characteristics/line.h"
#include "solve/characteristics/slab.h"

#include <math.h>

/* A loop over the q times. Written out, it lets their lines stay in registers, if a line is one. */
/* NOLINTBEGIN(bugprone-macro-parentheses): n is a name to declare */
#if LANES == 8 && !defined(TH_GENERAL)
#define FOR_TIMES(n)                                                                               \
    UNROLLED                                                                                       \
    for (size_t n = 0; n < TH_NODES; n++)                                                          \
        if (n < q)
#else
#define FOR_TIMES(n) for (size_t n = 0; n < q; n++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* Gauss–Jordan elimination in place, of a complex q × q matrix in each lane. The method is
 * coercive, so no pivot vanishes. */
INLINE void invert(double *A, size_t q) {
    for (size_t c = 0; c < q; c++) {
        double *pivots = A + c * q * 2 * TH_NODES;
        const line p = get(pivots, 2 * c);
        const line p_im = get(pivots, 2 * c + 1);
        const line norm = divide(all(1), multiply_add(p, p, multiply(p_im, p_im)));
        const line re = multiply(p, norm);
        const line im = multiply(p_im, norm);
        line a[TH_NODES] = {0};
        line b[TH_NODES] = {0};
        put(pivots, 2 * c, all(1));
        put(pivots, 2 * c + 1, all(0));
        FOR_TIMES (l) {
            a[l] = multiply_add(get(pivots, 2 * l), re, multiply(get(pivots, 2 * l + 1), im));
            b[l] = subtract(multiply(get(pivots, 2 * l + 1), re), multiply(get(pivots, 2 * l), im));
            put(pivots, 2 * l, a[l]);
            put(pivots, 2 * l + 1, b[l]);
        }
        for (size_t n = c + 1; n < c + q; n++) {
            double *row = A + (n < q ? n : n - q) * q * 2 * TH_NODES;
            const line minus_re = scale(-1, get(row, 2 * c));
            const line plus_im = get(row, 2 * c + 1);
            const line minus_im = scale(-1, plus_im);
            put(row, 2 * c, all(0));
            put(row, 2 * c + 1, all(0));
            FOR_TIMES (l) {
                put(row, 2 * l,
                    multiply_add(minus_re, a[l], multiply_add(plus_im, b[l], get(row, 2 * l))));
                put(row, 2 * l + 1,
                    multiply_add(minus_re, b[l],
                                 multiply_add(minus_im, a[l], get(row, 2 * l + 1))));
            }
        }
    }
}

/* For each mode: h ∂t, with h f times a delta function at the start, the decay, and β. */
INLINE void make_inverse(const th_slab *slab, const th_passage *passage, size_t q) {
    const th_basis *time = slab->time;
    const double speed = th_larger(fabs(passage->inwards[0]), fabs(passage->inwards[1]));
    const double rate = 1 / slab->dt;
    const double decay = (1 - passage->w) / slab->common->tau;
    double *A = passage->inverse;
    for (size_t n = 0; n < q; n++) {
        const double h = passage->width + time->node[n] * passage->growth;
        const double lift = passage->width * rate * time->lift[0][n];
        FOR_TIMES (l) {
            put(A, 2 * (n * q + l), all(h * rate * time->slope[n][l] + lift * time->end[0][l]));
            put(A, 2 * (n * q + l) + 1, all(0));
        }
        const size_t diagonal = 2 * (n * q + n);
        const line own = add(get(A, diagonal), all(h * decay));
        put(A, diagonal, scale_add(speed, get(passage->modes->re, 0), own));
        put(A, diagonal + 1, scale(speed, get(passage->modes->im, 0)));
    }
    invert(A, q);
}

static void prepare(th_slab *slab) {
    const taho_model *model = slab->common->model;
    const size_t q = slab->time->count;
    const size_t cells = slab->mesh->cells;
    const double rate = 1 / slab->dt;
    for (size_t i = 0; i < model->m; i++)
        for (size_t j = 0; j < cells; j++) {
            const th_passage *passage = slab->passages[i * cells + j];
            if (passage->cell == j)
                make_inverse(slab, passage, q);
            for (size_t r = i * model->k; r < (i + 1) * model->k; r++) {
                const double *f = th_cell(slab->mesh, j) + r * TH_NODES;
                _Alignas(64) double varying[TH_NODES];
                put(varying, 0, subtract(get(f, 0), all(f[0])));
                const line in_modes = map_add(&passage->modes->to_modes, varying, all(0));
                put(slab->first, r * cells + j, scale(passage->width * rate, in_modes));
                for (size_t n = 0; n < q; n++)
                    put(slab->f, r * slab->lines + j * q + n, get(f, 0));
            }
        }
}

/* Adds a map of q lines to q others. */
INLINE void map_add_all(const th_map *map, const double *x, line *sums, size_t q) {
    for (size_t j = 0; j < TH_NODES; j++) {
        const line column = get(map->column[j], 0);
        FOR_TIMES (n)
            sums[n] = scale_add(x[n * TH_NODES + j], column, sums[n]);
    }
}

/* Solves for row r in cell j, whose upwind neighbours are done. Returns the size of the change.
 * The modes carry f less its first value, so that their rounding cannot make a level state drift.
 */
INLINE line cross(const th_slab *slab, const th_passage *passage, size_t r, size_t j, size_t q) {
    const th_modes *modes = passage->modes;
    const th_basis *time = slab->time;
    const double rate = 1 / slab->common->tau;
    const double *M = slab->drive + (r * slab->lines + j * q) * TH_NODES;
    const double *inverse = passage->inverse;
    const line first = get(slab->first, r * slab->mesh->cells + j);
    const double level = th_cell(slab->mesh, j)[r * TH_NODES];
    const line decayed = all((1 - passage->w) * level);
    double *f = slab->f + (r * slab->lines + j * q) * TH_NODES;
    double *traces = slab->traces + j * TH_NODES;
    _Alignas(64) double work[TH_NODES * TH_NODES];
    line sums[TH_NODES] = {0};

    FOR_TIMES (n) {
        const double h = passage->width + time->node[n] * passage->growth;
        put(work, n,
            scale(h * rate, scale_add(-passage->w, get(f, n), subtract(get(M, n), decayed))));
        sums[n] = scale(time->lift[0][n], first);
    }
    map_add_all(&modes->to_modes, work, sums, q);
    for (size_t side = 0; side < 2; side++)
        if (passage->inwards[side] > 0) {
            const line lift = scale(passage->inwards[side], get(modes->lift[side], 0));
            FOR_TIMES (n)
                sums[n] = scale_add(traces[side * TH_NODES + n] - level, lift, sums[n]);
        }
    for (size_t n = 0; n < q; n++) {
        line own = all(0);
        line other = all(0);
        FOR_TIMES (l) {
            own = multiply_add(get(inverse, 2 * (n * q + l)), sums[l], own);
            other = multiply_add(get(inverse, 2 * (n * q + l) + 1), sums[l], other);
        }
        const line solved = subtract(own, partners(other)); /* partners have opposite im */
        put(work, n, solved);
        for (size_t side = 0; side < 2; side++)
            if (passage->inwards[side] < 0)
                traces[side * TH_NODES + n] =
                    level + total(multiply(solved, get(modes->end[side], 0)));
    }
    line change = all(0);
    FOR_TIMES (n)
        sums[n] = all(level);
    map_add_all(&modes->from_modes, work, sums, q);
    FOR_TIMES (n) {
        change = larger_size(change, subtract(sums[n], get(f, n)));
        put(f, n, sums[n]);
    }
    return change;
}

/* Cells that f_i does not enter from the right come first, from left to right; then the rest, from
 * right to left. */
INLINE double sweep(th_slab *slab, size_t r, size_t q) {
    const size_t cells = slab->mesh->cells;
    const size_t i = r / slab->common->model->k;
    line change = all(0);
    line poison = all(0); /* NaN once any change is not finite */
    put(slab->traces, 0, get(slab->entering, r));
    put(slab->traces, cells, get(slab->entering, slab->mesh->rows + r));
    for (size_t turn = 0; turn < 2 * cells; turn++) {
        const size_t j = turn < cells ? turn : 2 * cells - 1 - turn;
        const th_passage *passage = slab->passages[i * cells + j];
        if ((passage->inwards[1] > 0) == (turn < cells))
            continue;
        const line size = cross(slab, passage, r, j, q);
        change = larger(change, size);
        poison = scale_add(0, size, poison);
    }
    return largest(change) + total(poison);
}

static double transport(th_slab *slab) {
    double change = 0;
    for (size_t r = 0; r < slab->mesh->rows && !isnan(change); r++)
        change = th_larger(change, sweep(slab, r, slab->time->count));
    return change;
}

#endif
