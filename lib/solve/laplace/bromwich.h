/* Inverting a Laplace transform, by the trapezoidal rule on the line s = γ + iω.
 *
 * The sum is a Fourier series of period P, and gives g(t) + exp(−γP) g(t + P) + ... A smooth filter
 * cuts it off at the frequency Ω. That blurs g over some 20/Ω in time, and leaves it exact to
 * rounding wherever it is smooth on that scale. The terms that a filter of half the width would
 * lose are a narrow band, and the modulus of their sum is its envelope: it measures what is not
 * resolved near t, whatever the phase. */
#ifndef TH_BROMWICH_H
#define TH_BROMWICH_H

#include "solve/laplace/slab.h"

#include <math.h>

typedef struct {
    size_t terms;
    double gamma, period;
} th_bromwich;

static inline double th_bromwich_terms(size_t level) {
    return ldexp(64, (int)level);
}

/* For times up to t. Levels have different periods, so that they do not share their rounding. */
th_bromwich th_bromwich_line(size_t level, double t);

th_complex th_bromwich_point(const th_bromwich *line, size_t term);

/* Ω */
double th_bromwich_cutoff(const th_bromwich *line);

/* The weights of a term's G(s) exp(st): in g, as the real part of the sum, and in the band. */
void th_bromwich_weights(const th_bromwich *line, size_t term, double *whole, double *band);

/* The share of later values that the sum takes in. */
double th_bromwich_aliasing(void);

#endif
