/* Vectors of doubles: all that the library knows of an instruction set. TH_ISA_* picks one, and
 * FOR_ISA() gives a name its suffix.
 *
 * Multiply-adds are written out and the compiler may fuse no others (-ffp-contract=off), so that
 * no result depends on its choices. */
#ifndef TH_SIMD_H
#define TH_SIMD_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#if defined(TH_ISA_avx512)
#include <immintrin.h>
#define FOR_ISA(name) name##_avx512
#define ISA TAHO_ISA_AVX512
#define LANES 8
#define REGISTERS 32
#define FMA _mm512_fmadd_pd
#elif defined(TH_ISA_avx2)
#include <immintrin.h>
#define FOR_ISA(name) name##_avx2
#define ISA TAHO_ISA_AVX2
#define LANES 4
#define FMA _mm256_fmadd_pd
#elif defined(TH_ISA_neon)
#include <arm_neon.h>
#define FOR_ISA(name) name##_neon
#define ISA TAHO_ISA_NEON
#define LANES 2
#define REGISTERS 32
#define FMA(a, b, c) vfmaq_f64(c, a, b)
#elif defined(TH_ISA_wide) /* for tests: the 8-lane code on any processor */
#define FOR_ISA(name) name##_wide
#define ISA TAHO_ISA_BASELINE
#define LANES 8
#define REGISTERS 32
#else
#define FOR_ISA(name) name##_baseline
#define ISA TAHO_ISA_BASELINE
#define LANES 2
#endif

#ifndef REGISTERS
#define REGISTERS 16
#endif

#if defined(TH_GENERAL) /* one slow loop for all variants, which is quick to compile */
#define INLINE static inline
#define UNROLLED
#elif defined(__clang__)
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* A loop that is written out, so that the arrays it indexes can live in registers. `count` is a
 * constant once inlined, and `most` is one already. Clang must unroll before it inlines, or the
 * arrays stay in memory; GCC compiles three times as fast if it does so after. */
/* NOLINTBEGIN(bugprone-macro-parentheses): n is a name to declare */
#if defined(__clang__) && !defined(TH_GENERAL)
#define FOR_BELOW(n, count, most)                                                                  \
    UNROLLED                                                                                       \
    for (int n = 0; n < (most); n++)                                                               \
        if (n < (count))
#else
#define FOR_BELOW(n, count, most)                                                                  \
    UNROLLED                                                                                       \
    for (int n = 0, n##_end = (count); n < n##_end; n++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef long long mask __attribute__((vector_size(8 * LANES)));

#if LANES == 8
#define EACH(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#elif LANES == 4
#define EACH(f) f(0), f(1), f(2), f(3)
#else
#define EACH(f) f(0), f(1)
#endif

/* Lane n is lane f(n) of a and b set end to end. */
#if defined(__clang__)
#define SHUFFLE(a, b, f) __builtin_shufflevector(a, b, EACH(f))
#else
#define SHUFFLE(a, b, f) __builtin_shuffle(a, b, (mask){EACH(f)})
#endif

INLINE vec load(const double *from) {
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

/* For a value with several uses, which GCC would otherwise load again for each. */
INLINE vec load_once(const double *from) {
    vec v = load(from);
#if defined(__x86_64__) && !defined(TH_ISA_wide) && !defined(__clang__)
    __asm__("" : "+v"(v));
#endif
    return v;
}

/* Stored as doubles, so the compiler knows that no pointer or count has changed. */
INLINE void store(double *to, vec v) {
    typedef double unaligned __attribute__((vector_size(8 * LANES), aligned(8)));
    *(unaligned *)to = v;
}

INLINE vec splat(double x) {
#define SAME(n) x
    return (vec){EACH(SAME)};
}

INLINE vec lane_numbers(void) {
#define NUMBER(n) (n)
    return (vec){EACH(NUMBER)};
}

/* a b + c */
INLINE vec madd(vec a, vec b, vec c) {
#if defined(FMA)
    return FMA(a, b, c);
#else
    return a * b + c;
#endif
}

INLINE vec choose(mask m, vec yes, vec no) {
    return (vec)((m & (mask)yes) | (~m & (mask)no));
}

/* `above` in the lanes where u is at least `start`. */
INLINE vec from_on(vec u, vec start, vec above, vec below) {
#if defined(TH_ISA_avx512) /* for constants, GCC would take two operations in place of this one */
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(u, start, _CMP_GE_OQ), below, above);
#else
    return choose((mask)(u >= start), above, below);
#endif
}

/* Zero in the lanes that are finite. */
INLINE mask flaws(vec v) {
    return (mask)(v - v); /* NOLINT(misc-redundant-expression) */
}

INLINE bool any(mask m) {
#if defined(TH_ISA_avx512)
    return _mm512_test_epi64_mask((__m512i)m, (__m512i)m) != 0;
#elif defined(TH_ISA_avx2)
    return !_mm256_testz_si256((__m256i)m, (__m256i)m);
#else
    long long bits = 0;
    FOR_BELOW (n, LANES, LANES)
        bits |= m[n];
    return bits != 0;
#endif
}

/* Whether a lane of a or b is below `low`, or not below `high`. A NaN is neither. */
INLINE bool any_outside(vec a, vec b, vec low, vec high) {
#if defined(TH_ISA_avx512) /* compilers do not find these chained comparisons */
    const __mmask8 a_inside =
        _mm512_mask_cmp_pd_mask(_mm512_cmp_pd_mask(a, low, _CMP_NLT_UQ), a, high, _CMP_NGE_UQ);
    const __mmask8 b_inside =
        _mm512_mask_cmp_pd_mask(_mm512_cmp_pd_mask(b, low, _CMP_NLT_UQ), b, high, _CMP_NGE_UQ);
    return (a_inside & b_inside) != 0xff;
#else
    return any(((mask)(a < low) | (mask)(a >= high)) | ((mask)(b < low) | (mask)(b >= high)));
#endif
}

/* Lane n, where n is not a constant. */
INLINE double lane_of(vec v, size_t n) {
    double lanes[LANES];
    store(lanes, v);
    return lanes[n];
}

/* a moved down a lane, with the first of b after it. */
INLINE vec shift_down(vec a, vec b) {
#define DOWN(n) ((n) + 1)
    return SHUFFLE(a, b, DOWN);
}

/* b moved up a lane, with the last of a before it. */
INLINE vec shift_up(vec a, vec b) {
#define UP(n) ((n) + LANES - 1)
    return SHUFFLE(a, b, UP);
}

INLINE void transpose(vec v[LANES]) {
#define ZIP_LOW(n) ((n) / 2 + (n) % 2 * LANES)
#define ZIP_HIGH(n) (ZIP_LOW(n) + LANES / 2)
    UNROLLED
    for (int round = 1; round < LANES; round *= 2) {
        vec zipped[LANES];
        UNROLLED
        for (size_t n = 0; n < LANES / 2; n++) {
            zipped[2 * n] = SHUFFLE(v[n], v[n + LANES / 2], ZIP_LOW);
            zipped[2 * n + 1] = SHUFFLE(v[n], v[n + LANES / 2], ZIP_HIGH);
        }
        UNROLLED
        for (int n = 0; n < LANES; n++)
            v[n] = zipped[n];
    }
}

#endif
