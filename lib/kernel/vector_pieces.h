/* Piecewise polynomials of a vector. */
#ifndef TH_VECTOR_PIECES_H
#define TH_VECTOR_PIECES_H

#include "base/space.h"
#include "kernel/simd.h"

#include <math.h>

INLINE vec horner(size_t terms, const double *p, vec u) {
    vec value = splat(p[terms - 1]);
    for (size_t n = terms - 1; n-- > 0;)
        value = madd(value, u, splat(p[n]));
    return value;
}

/* Whether any lane is in this piece or above it. */
INLINE bool reaches(const th_space *space, size_t piece, vec u) {
    return piece == 0 || any_outside(u, splat(-HUGE_VAL), splat(space->breaks[piece - 1]));
}

INLINE mask in_piece(const th_space *space, size_t piece, vec u) {
    const vec low = splat(piece > 0 ? space->breaks[piece - 1] : -HUGE_VAL);
    const vec high = splat(piece + 1 < space->pieces ? space->breaks[piece] : HUGE_VAL);
    return (mask)(u >= low) & (mask)(u < high);
}

/* The first piece that holds a lane. */
INLINE size_t lowest_piece(const th_space *space, vec u) {
    size_t piece = 0;
    while (piece + 1 < space->pieces &&
           !any_outside(u, splat(space->breaks[piece]), splat(HUGE_VAL)))
        piece++;
    return piece;
}

#endif
