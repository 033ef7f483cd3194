/* Piecewise polynomials of a vector. */
#ifndef TH_VECTOR_PIECES_H
#define TH_VECTOR_PIECES_H

#include "base/simd.h"
#include "base/space.h"

#include <math.h>

INLINE vec horner(size_t terms, const double *p, vec u) {
    vec value = splat(p[terms - 1]);
    for (size_t n = terms - 1; n-- > 0;)
        value = madd(value, u, splat(p[n]));
    return value;
}

/* The piece after the last starts at infinity. */
INLINE vec piece_start(const th_space *space, size_t piece) {
    return splat(piece == 0              ? -HUGE_VAL
                 : piece < space->pieces ? space->breaks[piece - 1]
                                         : HUGE_VAL);
}

INLINE mask in_piece(const th_space *space, size_t piece, vec u) {
    return (mask)(u >= piece_start(space, piece)) & (mask)(u < piece_start(space, piece + 1));
}

#endif
