/* Limiters of a vector. */
#ifndef TH_VECTOR_LIMITERS_H
#define TH_VECTOR_LIMITERS_H

#include "base/simd.h"

/* Each gives b if either is a NaN. */
INLINE vec lesser(vec a, vec b) {
#if defined(TH_ISA_avx512)
    return _mm512_min_pd(a, b);
#elif defined(TH_ISA_avx2)
    return _mm256_min_pd(a, b);
#elif defined(__SSE2__) && LANES == 2
    return __builtin_ia32_minpd(a, b);
#else
    return choose((mask)(a < b), a, b);
#endif
}

INLINE vec greater(vec a, vec b) {
#if defined(TH_ISA_avx512)
    return _mm512_max_pd(a, b);
#elif defined(TH_ISA_avx2)
    return _mm256_max_pd(a, b);
#elif defined(__SSE2__) && LANES == 2
    return __builtin_ia32_maxpd(a, b);
#else
    return choose((mask)(a > b), a, b);
#endif
}

/* Half of van Leer's mean: a b/(a + b) if the signs agree, or else 0. The form takes 0/0 and ∞/∞ to
 * 0 with no masks, which are slow. So differences outside 1e±154 count as an extremum. */
typedef struct {
    vec sum, share;
} harmonic;

INLINE harmonic van_leer_parts(vec a, vec b) {
    const vec sum = a + b;
    return (harmonic){sum, a * b / (sum * sum)};
}

INLINE vec van_leer(harmonic parts) {
    return parts.sum * greater(parts.share, splat(0));
}

INLINE vec magnitude(vec a) {
    return (vec)((mask)a & ~(mask)splat(-0.0));
}

typedef struct {
    vec low, high;
} interval;

/* From a value to the nearer of two others, if they lie on one side of it. */
INLINE interval towards_both(vec value, vec a, vec b) {
    return (interval){lesser(value, greater(a, b)), greater(value, lesser(a, b))};
}

INLINE vec clip(vec value, interval room) {
    return lesser(room.high, greater(room.low, value));
}

/* Koren's half slope: that of the parabola with three cells' means, up to a share of the room. It
 * is sharper than van Leer's, but would make a system ring. */
INLINE vec koren(vec before, vec here, vec after, interval room, vec share) {
    const vec slope = madd(splat(1.0 / 3), after, splat(-1.0 / 6) * (before + here));
    const vec origin = -share * here;
    return clip(slope, (interval){madd(share, room.low, origin), madd(share, room.high, origin)});
}

#endif
