/* Slabs: solutions of y' = A y across an interval, as maps from what enters to what leaves.
 *
 * The first `forward` of the n entries of y enter at the left face, and the others at the right.
 * In this form nothing grows, however thick the slab. A map is an n × (n + 1) matrix, whose last
 * column is a constant. */
#ifndef TH_SLAB_H
#define TH_SLAB_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef double complex th_complex;

typedef struct {
    size_t n, forward;
    th_complex *scratch; /* 6 n (n + 1) entries */
} th_slabs;

/* a b, without the rescue of infinities that makes C's own product a library call. */
static inline th_complex th_times(th_complex a, th_complex b) {
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                             creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* 1/a, for an a whose square is in range. */
static inline th_complex th_inverse(th_complex a) {
    return conj(a) * (1 / (creal(a) * creal(a) + cimag(a) * cimag(a)));
}

static inline th_complex th_dot(size_t n, const th_complex *a, const th_complex *b) {
    th_complex sum = 0;
    for (size_t j = 0; j < n; j++)
        sum += th_times(a[j], b[j]);
    return sum;
}

/* y += a x */
static inline void th_add_multiple(size_t n, th_complex a, const th_complex *x, th_complex *y) {
    for (size_t j = 0; j < n && a != 0; j++)
        y[j] += th_times(a, x[j]);
}

/* Overwrites the n × columns matrix B with A⁻¹B, and spoils A. False if A is singular. */
bool th_complex_solve(size_t n, th_complex *A, size_t columns, th_complex *B);

/* How often a width must be halved for th_slab_thin(). */
int th_slab_halvings(size_t n, const th_complex *A, double width);

bool th_slab_thin(const th_slabs *slabs, const th_complex *A, double width, th_complex *slab);

/* Puts two slabs side by side. `middle` maps what enters the pair to y between them. */
bool th_slab_join(const th_slabs *slabs, const th_complex *left, const th_complex *right,
                  th_complex *middle, th_complex *both);

/* A map's value, for what enters from y at the left face and from y at the right. */
void th_slab_apply(const th_slabs *slabs, const th_complex *map, const th_complex *left,
                   const th_complex *right, th_complex *y);

#endif
