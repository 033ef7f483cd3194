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
    volatile vec (*higher)[TH_FUSED_PARTS]; /* of any polynomial, by the power */
    const double *table;                    /* the component's, as in th_fused */
    size_t terms;
    vec low, high;
    lax_wendroff weights;
} constants;

/* Does something with each part t = 3i + l + 1 that the variant has. The last velocity has i = 2.
 */
#define WITH_PART(n, action)                                                                       \
    if (th_shape_has(v.shape, 3, (n) / 3, (n) % 3 - 1) && ((n) / 3 != 1 || v.m == 3)) {            \
        const int t = n;                                                                           \
        action;                                                                                    \
    }
#define FOR_PARTS(action)                                                                          \
    do {                                                                                           \
        WITH_PART(0, action)                                                                       \
        WITH_PART(1, action) WITH_PART(2, action) WITH_PART(3, action) WITH_PART(4, action)        \
            WITH_PART(5, action) WITH_PART(6, action) WITH_PART(8, action)                         \
    } while (0)

INLINE bool has_pieces(variant v) {
    return v.kind == TH_POLYNOMIAL || (v.kind == TH_QUADRATIC && v.m == 3);
}

/* Where the coefficients almost fit in the registers, compilers spill what the loop carries. So
 * some coefficients are kept in memory on purpose. */
INLINE bool is_crowded(variant v) {
    return v.kind == TH_QUADRATIC && v.m == 3 && REGISTERS == 32 && !is_factored(v);
}

/* A part's a, followed by the terms of its Φ. */
INLINE const double *table_row(variant v, const constants *K, size_t piece, int t) {
    const size_t terms = v.kind == TH_POLYNOMIAL ? K->terms : th_kind_terms(v.kind, v.m);
    return K->table + (piece * TH_FUSED_PARTS + (size_t)t) * (1 + terms);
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

INLINE void set_constants(variant v, const th_fused *fused, size_t c, constants *K) {
    K->terms = fused->terms;
    K->table = fused->table + c * TH_FUSED_PARTS * (1 + fused->terms);
    K->low = K->high = splat(HUGE_VAL);
    K->weights = read_weights(fused);
    FOR_PARTS (K->parts[t] = read_part(v, table_row(v, K, 0, t)))
        ;
    for (size_t n = 0; (v.kind == TH_POLYNOMIAL || is_crowded(v)) && n < K->terms; n++)
        FOR_PARTS (K->higher[n][t] = splat(0))
            ;
}

INLINE void take_quadratic(variant v, const double *row, mask lanes, part *p,
                           volatile vec *square) {
    p->phi[0] = choose(lanes, splat(row[1]), p->phi[0]);
    p->phi[1] = choose(lanes, splat(row[2]), p->phi[1]);
    if (is_crowded(v))
        *square = choose(lanes, splat(row[3]), *square);
    else
        p->phi[2] = choose(lanes, splat(row[3]), p->phi[2]);
}

/* Gives the chosen lanes the coefficients of a piece. */
INLINE void take_piece(variant v, const th_space *space, size_t piece, mask lanes, constants *K) {
    if (v.kind == TH_QUADRATIC)
        FOR_PARTS (
            take_quadratic(v, table_row(v, K, piece, t), lanes, &K->parts[t], &K->higher[2][t]))
            ;
    for (size_t n = 0; v.kind == TH_POLYNOMIAL && n < K->terms; n++)
        FOR_PARTS (K->higher[n][t] =
                       choose(lanes, splat(table_row(v, K, piece, t)[1 + n]), K->higher[n][t]))
            ;
    K->low = choose(lanes, piece_start(space, piece), K->low);
    K->high = choose(lanes, piece_start(space, piece + 1), K->high);
}

/* Whether two vectors of u are all in the pieces that their lanes hold. */
INLINE bool stay_in_pieces(variant v, const constants *K, vec u, vec more) {
    return !has_pieces(v) || !any_outside(u, more, K->low, K->high);
}

INLINE void follow_pieces(variant v, const th_space *space, vec u, constants *K) {
    if (stay_in_pieces(v, K, u, u))
        return;
    const mask strayed = (mask)(u < K->low) | (mask)(u >= K->high);
    for (size_t piece = 0; piece < space->pieces; piece++) {
        const mask lanes = strayed & in_piece(space, piece, u);
        if (any(lanes))
            take_piece(v, space, piece, lanes, K);
    }
}

/* What the parts of a cell are made from, besides its f_i. */
typedef struct {
    vec u, given[2];
    vec slope[TH_FUSED_PARTS]; /* for any polynomial, the coefficient of u in Horner's rule */
} ingredients;

INLINE void find_slopes(variant v, const constants *K, ingredients *in) {
    if (v.kind != TH_POLYNOMIAL)
        return;
    FOR_PARTS (in->slope[t] = K->higher[K->terms - 1][t])
        ;
    for (size_t power = K->terms - 2; power > 0; power--)
        FOR_PARTS (in->slope[t] = madd(in->slope[t], in->u, K->higher[power][t]))
            ;
}

/* a f + Φ(u). A lone part takes f first, for a shorter chain. */
INLINE vec part_of(variant v, const constants *K, int t, vec f, const ingredients *in) {
    const part *p = &K->parts[t];
    vec sum = v.kind == TH_POLYNOMIAL ? K->higher[0][t] : p->phi[0];
    vec slope = v.kind == TH_POLYNOMIAL ? in->slope[t] : p->phi[1];
    if (v.kind == TH_QUADRATIC)
        slope = madd(is_crowded(v) ? K->higher[2][t] : p->phi[2], in->u, slope);
    if (is_factored(v))
        sum = madd(p->a, f, sum);
    sum = madd(slope, in->u, sum);
    if (v.kind == TH_GIVEN)
        sum = madd(p->phi[2], in->given[0], sum);
    if (v.kind == TH_GIVEN && v.m == 3)
        sum = madd(p->phi[3], in->given[1], sum);
    if (is_factored(v))
        return sum;
    return madd(is_crowded(v) ? splat(*table_row(v, K, 0, t)) : p->a, f, sum);
}

INLINE values collide(variant v, const constants *K, values y, const ingredients *in) {
    y.first = part_of(v, K, 1, y.first, in);
    if (v.m == 3)
        y.middle = part_of(v, K, 4, y.middle, in);
    return y;
}

/* The first and last velocities each move one way. The last one's f is u less the others. */
INLINE parts divide(variant v, const constants *K, values y, vec given0, vec given1) {
    ingredients in = {.u = y.u, .given = {given0, given1}};
    find_slopes(v, K, &in);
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

/* Goes a share of the way to what the collision would give. */
INLINE values collide_partly(variant v, const constants *K, values y, vec share) {
    ingredients in = {.u = y.u};
    find_slopes(v, K, &in);
    const values whole = collide(v, K, y, &in);
    return (values){madd(share, whole.first - y.first, y.first),
                    madd(share, whole.middle - y.middle, y.middle), y.u};
}

#endif
