/* A small model with every term, each of which a test can change. */
#ifndef TESTS_MEDIUM_H
#define TESTS_MEDIUM_H

#include "support/check.h"

/* A function of x that is `below` before `edge` and `above` from there on, in each of its rows. */
typedef struct {
    double edge, below, above;
    size_t rows;
} layers;

/* A taho_profile_fn, whose context is a `layers`. */
int layered(void *context, size_t points, const double *x, double *values);

/* The Jin–Xin model with λ = 2, τ = 1/2 and F = v(x) u (1 − u), or u (1 − u) where v is not among
 * its terms. Its source is R_i = −decay(x) f_i². */
typedef struct {
    layers rate, absorption, fixed, decay, v;
    double diffusion[2];
} medium;

/* With each edge in (0, 1). */
medium usual_medium(void);

/* With a sum of taho_term. It borrows the medium. */
taho_model *medium_model(medium *given, int terms);

enum { EVERY_TERM = 127 & ~TAHO_TERM_STIFF_SOURCE };

#endif
