/* Vectors of complex numbers. */
#ifndef TH_VECTOR_COMPLEX_H
#define TH_VECTOR_COMPLEX_H

#include "base/simd.h"
#include "solve/data/fft.h"

typedef struct {
    vec re, im;
} cvec;

/* The modes from p on, for p a multiple of LANES. */
INLINE cvec get(const th_octet *row, size_t p) {
    const th_octet *octet = row + p / TH_LINE;
    return (cvec){load(octet->re + p % TH_LINE), load(octet->im + p % TH_LINE)};
}

INLINE void put(th_octet *row, size_t p, cvec z) {
    th_octet *octet = row + p / TH_LINE;
    store(octet->re + p % TH_LINE, z.re);
    store(octet->im + p % TH_LINE, z.im);
}

INLINE cvec plus(cvec a, cvec b) {
    return (cvec){a.re + b.re, a.im + b.im};
}

INLINE cvec minus(cvec a, cvec b) {
    return (cvec){a.re - b.re, a.im - b.im};
}

INLINE cvec times(cvec a, cvec b) {
    return (cvec){madd(a.re, b.re, -(a.im * b.im)), madd(a.re, b.im, a.im * b.re)};
}

/* a b + c */
INLINE cvec times_plus(cvec a, cvec b, cvec c) {
    return (cvec){madd(a.re, b.re, madd(-a.im, b.im, c.re)),
                  madd(a.re, b.im, madd(a.im, b.re, c.im))};
}

INLINE cvec scaled(double a, cvec b) {
    return (cvec){splat(a) * b.re, splat(a) * b.im};
}

/* a b + c, for a real a */
INLINE cvec scaled_plus(double a, cvec b, cvec c) {
    return (cvec){madd(splat(a), b.re, c.re), madd(splat(a), b.im, c.im)};
}

/* −i a */
INLINE cvec turned(cvec a) {
    return (cvec){a.im, -a.re};
}

#endif
