/* The fused loop for a collision and transport in natural order.
 *
 * Taken cell by cell, that is one long chain with two shuffles in it, and the processor runs out of
 * room for the waiting operations. So the collisions run some vectors ahead, and leave their
 * results in the new rows. Transport finds them there, and a neighbour is then a load one cell
 * along. */
#ifndef TH_VECTOR_SPLIT_H
#define TH_VECTOR_SPLIT_H

#include "kernel/vector_fused.h"

enum { LEAD = 12 * LANES }; /* long enough for a store to reach the cache */

INLINE unknowns collide_at(variant v, constants *K, const walk *w, ptrdiff_t j) {
    const unknowns y = load_cell(v, w->in + j, w->stride);
    follow_pieces(v, y.u, K);
    const ingredients in = gather(v, K, w, j, y.u);
    return collide(v, K, y, &in);
}

/* Rows of y have their u already. */
INLINE void leave(variant v, const walk *w, ptrdiff_t j, unknowns y) {
    store(w->out + j, y.first);
    if (v.m == 3)
        store(w->out + w->stride + j, y.middle);
    if (v.holds_f)
        store(w->out + (size_t)(v.m - 1) * w->stride + j, y.u);
}

INLINE unknowns find(variant v, const walk *w, ptrdiff_t j) {
    const double *u = (v.holds_f ? w->out : w->in) + (size_t)(v.m - 1) * w->stride;
    unknowns y = {.first = load_once(w->out + j), .u = load(u + j)};
    if (v.m == 3)
        y.middle = load(w->out + w->stride + j);
    return y;
}

/* The cells after those of a vector. */
INLINE unknowns one_along(unknowns here, unknowns ahead) {
    return (unknowns){shift_down(here.first, ahead.first), shift_down(here.middle, ahead.middle),
                      shift_down(here.u, ahead.u)};
}

INLINE crossing face_between(variant v, const constants *K, unknowns here, unknowns after) {
    const variant shifted = {v.m, v.shape, v.kind, .tile = true};
    return cross(shifted, &K->weights, collided_parts(v, here), collided_parts(v, after));
}

/* For the true f, it ends a share of the way to what another collision would give. */
INLINE void transport_at(variant v, constants *K, walk *w, ptrdiff_t j, unknowns here,
                         unknowns after, vec share) {
    const crossing face = face_between(v, K, here, after);
    unknowns y = update(v, collided_parts(v, here), w->behind, face);
    w->behind = face;
    if (v.holds_f) {
        follow_pieces(v, y.u, K);
        const ingredients in = gather(v, K, w, j, y.u);
        const unknowns whole = collide(v, K, y, &in);
        y.first = madd(share, whole.first - y.first, y.first);
        y.middle = madd(share, whole.middle - y.middle, y.middle);
    }
    w->sum = store_cell(v, w->out + j, w->stride, y, w->sum);
}

/* Each of the two collisions follows the pieces with its own constants. Gives G at the two ends. */
INLINE void sweep_split(variant v, constants *K, constants *after, const th_sheet *sheet, walk *w,
                        double *left, double *right) {
    const ptrdiff_t length = (ptrdiff_t)sheet->length;
    const vec share = splat(sheet->exit_share);
    unknowns outside[2]; /* the vectors beyond the two ends, which have no place in the new rows */
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < LEAD && j < length; j += LANES) {
        const unknowns y = collide_at(v, K, w, j < -LANES ? length : j);
        if (j < 0)
            outside[j < -LANES] = y;
        else
            leave(v, w, j, y);
    }
    w->behind = face_between(v, after, outside[0], one_along(outside[0], find(v, w, 0)));
    *left = w->behind.G[LANES - 1];
    ptrdiff_t j = 0;
    for (; j + LANES < length; j += LANES) {
        if (__builtin_expect(j + LEAD < length, 1))
            leave(v, w, j + LEAD, collide_at(v, K, w, j + LEAD));
        transport_at(v, after, w, j, find(v, w, j), find(v, w, j + 1), share);
    }
    const unknowns last = find(v, w, j);
    transport_at(v, after, w, j, last, one_along(last, outside[1]), share);
    *right = lane_of(w->behind.G, sheet->last % LANES);
}

#endif
