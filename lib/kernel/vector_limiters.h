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
#else
    return choose((mask)(a < b), a, b);
#endif
}

INLINE vec greater(vec a, vec b) {
#if defined(TH_ISA_avx512)
    return _mm512_max_pd(a, b);
#elif defined(TH_ISA_avx2)
    return _mm256_max_pd(a, b);
#else
    return choose((mask)(a > b), a, b);
#endif
}

/* Half of van Leer's mean: a b/(a + b) if the signs agree, or else 0. They agree where b's share of
 * the sum lies between 0 and 1, and that share neither overflows nor underflows as a b would. */
INLINE vec van_leer(vec a, vec b) {
    const vec share = b / (a + b);
#if defined(TH_ISA_avx512) /* compilers do not find these chained comparisons */
    const __mmask8 positive = _mm512_cmp_pd_mask(share, splat(0), _CMP_GT_OQ);
    return _mm512_maskz_mul_pd(_mm512_mask_cmp_pd_mask(positive, share, splat(1), _CMP_LE_OQ), a,
                               share);
#else
    return (vec)((mask)(share > splat(0)) & (mask)(share <= splat(1)) & (mask)(a * share));
#endif
}

/* The interval between 0 and the minmod of two differences. */
typedef struct {
    vec low, high;
} room;

INLINE room room_between(vec a, vec b) {
    return (room){lesser(splat(0), greater(a, b)), greater(splat(0), lesser(a, b))};
}

INLINE vec clip(vec value, vec low, vec high) {
    return lesser(high, greater(low, value));
}

#endif
