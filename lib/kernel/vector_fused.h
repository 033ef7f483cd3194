/* Dividing a cell of one component, and the coefficients that it takes, piece by piece. */
#ifndef TH_VECTOR_FUSED_H
#define TH_VECTOR_FUSED_H

#include "kernel/vector_cell.h"
#include "kernel/vector_pieces.h"

/* A part is a f + Φ(u), where Φ has the terms 1, u, and u² or a callback's outputs. */
typedef struct {
    vec a, phi[4];
} part;

/* For a piecewise Φ, each lane has the coefficients of the piece that it was last in, which reaches
 * from `low` to `high`. Neighbouring cells are seldom in different pieces. */
typedef struct {
    part parts[TH_FUSED_PARTS];
    part above[2];                          /* when it blends: a collision's, from `high` on */
    volatile vec (*higher)[TH_FUSED_PARTS]; /* of any polynomial, by the power */
    const double *table;                    /* the component's, as in th_fused */
    const th_space *space;
    size_t terms;
    vec low, high;
    lax_wendroff weights;
} constants;

/* The set of the parts t = 3i + l + 1 that a variant has. The last velocity has i = 2. */
INLINE unsigned parts_of(variant v) {
    const unsigned outer = v.shape == TH_ASCENDING ? 1 << 2 | 1 << 6 : 1 << 0 | 1 << 8;
    const unsigned middle = is_factored(v) ? 1 << 4 : 7 << 3;
    return 1 << 1 | (is_factored(v) ? 0 : outer) | (v.m == 3 ? middle : 0);
}

#define WITH_PART(n, action)                                                                       \
    if (set >> (n)&1) {                                                                            \
        const int t = n;                                                                           \
        action;                                                                                    \
    }
#define FOR_PARTS(action)                                                                          \
    do {                                                                                           \
        const unsigned set = parts_of(v);                                                          \
        WITH_PART(0, action)                                                                       \
        WITH_PART(1, action)                                                                       \
        WITH_PART(2, action)                                                                       \
        WITH_PART(3, action)                                                                       \
        WITH_PART(4, action)                                                                       \
        WITH_PART(5, action)                                                                       \
        WITH_PART(6, action)                                                                       \
        WITH_PART(8, action)                                                                       \
    } while (0)

INLINE bool has_pieces(variant v) {
    return v.kind == TH_POLYNOMIAL || (v.kind == TH_QUADRATIC && v.m == 3 && !v.blends);
}

/* Where the coefficients almost fit in the registers, compilers spill what the loop carries. So
 * some coefficients are kept in memory on purpose. */
INLINE bool is_crowded(variant v) {
    return v.kind == TH_QUADRATIC && v.m == 3 && REGISTERS == 32 && !is_factored(v);
}

/* The pieces' coefficients come later, when a lane needs them. */
INLINE part read_part(variant v, const double *row) {
    part p = {.a = splat(row[0])};
    if (has_pieces(v))
        return p;
    p.phi[0] = splat(row[1]);
    p.phi[1] = splat(row[2]);
    if (v.kind != TH_LINEAR)
        p.phi[2] = splat(row[3]);
    if (v.kind == TH_GIVEN && v.m == 3)
        p.phi[3] = splat(row[4]);
    return p;
}

INLINE void set_constants(variant v, const th_stencil *stencil, size_t c, constants *K) {
    const th_fused *fused = &stencil->fused;
    const size_t terms = v.kind == TH_POLYNOMIAL ? fused->terms : th_kind_terms(v.kind, v.m);
    const double *table = fused->table + c * TH_FUSED_PARTS * (1 + terms);
    K->space = &stencil->space;
    K->terms = terms;
    K->table = table;
    K->low = K->high = splat(HUGE_VAL);
    K->weights = read_weights(fused);
    FOR_PARTS (K->parts[t] = read_part(v, table + (size_t)t * (1 + terms)))
        ;
    if (v.blends) {
        K->high = splat(stencil->space.breaks[0]);
        K->above[0] = read_part(v, table + (TH_FUSED_PARTS + 1) * (1 + terms));
        K->above[1] = read_part(v, table + (TH_FUSED_PARTS + 4) * (1 + terms));
    }
    for (size_t n = is_crowded(v) ? 2 : 0; (v.kind == TH_POLYNOMIAL || is_crowded(v)) && n < terms;
         n++)
        for (size_t t = 0; t < TH_FUSED_PARTS; t++)
            K->higher[n][t] = splat(0);
}

/* A row of the table holds a, and then the three terms of Φ. */
INLINE void take_quadratic(bool crowded, const double *row, mask lanes, part *p,
                           volatile vec *square) {
    p->phi[0] = choose(lanes, splat(row[1]), p->phi[0]);
    p->phi[1] = choose(lanes, splat(row[2]), p->phi[1]);
    if (crowded)
        *square = choose(lanes, splat(row[3]), *square);
    else
        p->phi[2] = choose(lanes, splat(row[3]), p->phi[2]);
}

/* Gives the chosen lanes the coefficients of a piece. */
INLINE void take_piece(variant v, const th_space *space, size_t piece, mask lanes, constants *K) {
    const double *rows = K->table + piece * TH_FUSED_PARTS * (1 + K->terms);
    const bool crowded = is_crowded(v);
    if (v.kind == TH_POLYNOMIAL)
        for (unsigned set = parts_of(v); set; set &= set - 1)
            for (size_t n = 0, t = (size_t)__builtin_ctz(set); n < K->terms; n++)
                K->higher[n][t] =
                    choose(lanes, splat(rows[t * (1 + K->terms) + 1 + n]), K->higher[n][t]);
    else
        FOR_PARTS (
            take_quadratic(crowded, rows + (ptrdiff_t)4 * t, lanes, &K->parts[t], &K->higher[2][t]))
            ;
    K->low = choose(lanes, piece_start(space, piece), K->low);
    K->high = choose(lanes, piece_start(space, piece + 1), K->high);
}

/* Whether two vectors of u are all in the pieces that their lanes hold. */
INLINE bool stay_in_pieces(variant v, const constants *K, vec u, vec more) {
    return !has_pieces(v) || !any_outside(u, more, K->low, K->high);
}

INLINE void follow_pieces(variant v, vec u, constants *K) {
    if (__builtin_expect(stay_in_pieces(v, K, u, u), 1))
        return;
    const th_space *space = K->space;
    const mask strayed = (mask)(u < K->low) | (mask)(u >= K->high);
    for (size_t piece = 0; piece < space->pieces; piece++) {
        const mask lanes = strayed & in_piece(space, piece, u);
        if (any(lanes))
            take_piece(v, space, piece, lanes, K);
    }
}

/* One component's rows, and what a loop carries along them. */
typedef struct {
    const double *in, *given;
    double *out;
    size_t stride, given_stride; /* from a velocity to the next */
    parts here;
    crossing behind;
    vec sum; /* see store_cell() */
} walk;

/* What the parts of a cell are made from, besides its f_i. */
typedef struct {
    vec u, given[2];
    vec slope[TH_FUSED_PARTS]; /* for any polynomial, the coefficient of u in Horner's rule */
} ingredients;

INLINE ingredients gather(variant v, const constants *K, const walk *w, ptrdiff_t j, vec u) {
    ingredients in = {.u = u};
    if (v.kind == TH_GIVEN)
        in.given[0] = load_once(w->given + j);
    if (v.kind == TH_GIVEN && v.m == 3)
        in.given[1] = load_once(w->given + w->given_stride + j);
    if (v.kind != TH_POLYNOMIAL)
        return in;
    FOR_PARTS (in.slope[t] = K->higher[K->terms - 1][t])
        ;
    for (size_t power = K->terms - 2; power > 0; power--)
        FOR_PARTS (in.slope[t] = madd(in.slope[t], u, K->higher[power][t]))
            ;
    return in;
}

/* a f + Φ(u). A lone part takes f first, for a shorter chain. */
INLINE vec apply(variant v, const constants *K, int t, const part *p, vec f,
                 const ingredients *in) {
    vec sum = v.kind == TH_POLYNOMIAL ? K->higher[0][t] : p->phi[0];
    vec slope = v.kind == TH_POLYNOMIAL ? in->slope[t] : p->phi[1];
    if (v.kind == TH_QUADRATIC)
        slope = madd(is_crowded(v) ? K->higher[2][t] : p->phi[2], in->u, slope);
    if (is_factored(v))
        sum = v.kind == TH_GIVEN ? p->a * f : madd(p->a, f, sum);
    sum = v.kind == TH_GIVEN && !is_factored(v) ? slope * in->u : madd(slope, in->u, sum);
    if (v.kind == TH_GIVEN)
        sum = madd(p->phi[2], in->given[0], sum);
    if (v.kind == TH_GIVEN && v.m == 3)
        sum = madd(p->phi[3], in->given[1], sum);
    if (is_factored(v))
        return sum;
    return madd(is_crowded(v) ? splat(K->table[(ptrdiff_t)4 * t]) : p->a, f, sum);
}

INLINE part blended(vec u, vec start, part above, part below) {
    return (part){below.a,
                  {from_on(u, start, above.phi[0], below.phi[0]),
                   from_on(u, start, above.phi[1], below.phi[1]),
                   from_on(u, start, above.phi[2], below.phi[2])}};
}

INLINE unknowns collide(variant v, const constants *K, unknowns y, const ingredients *in) {
    part first = K->parts[1];
    part middle = K->parts[4];
    if (v.blends) {
        first = blended(y.u, K->high, K->above[0], first);
        middle = blended(y.u, K->high, K->above[1], middle);
    }
    y.first = apply(v, K, 1, &first, y.first, in);
    if (v.m == 3)
        y.middle = apply(v, K, 4, &middle, y.middle, in);
    return y;
}

INLINE vec part_of(variant v, const constants *K, int t, vec f, const ingredients *in) {
    return apply(v, K, t, &K->parts[t], f, in);
}

/* The first and last velocities each move one way. The last one's f is u less the others. */
INLINE parts divide(variant v, const constants *K, const walk *w, ptrdiff_t j) {
    const unknowns y = load_cell(v, w->in + j, w->stride);
    const ingredients in = gather(v, K, w, j, y.u);
    if (is_factored(v))
        return collided_parts(v, collide(v, K, y, &in));
    parts cell = {.first.stay = part_of(v, K, 1, y.first, &in), .u = y.u};
    if (v.shape == TH_ASCENDING) {
        cell.first.left = part_of(v, K, 2, y.first, &in);
        cell.last.right = part_of(v, K, 6, others(v, y), &in);
    } else {
        cell.first.right = part_of(v, K, 0, y.first, &in);
        cell.last.left = part_of(v, K, 8, others(v, y), &in);
    }
    if (v.m == 3)
        cell.middle = (division){part_of(v, K, 4, y.middle, &in), part_of(v, K, 5, y.middle, &in),
                                 part_of(v, K, 3, y.middle, &in)};
    return cell;
}

#endif
