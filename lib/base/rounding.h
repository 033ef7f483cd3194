/* When two numbers are the same number.
 *
 * `size` is the size of what the numbers were computed from, which may be far more than their own:
 * for a position it is the larger end of the interval, and for a sum it is Σ |terms|. */
#ifndef TH_ROUNDING_H
#define TH_ROUNDING_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* What a few operations lose, as in 0.1 · 3 against 0.3, or (b − a)/n against b/n − a/n. */
#define TH_ROUNDING (16 * DBL_EPSILON)

/* What a table of six digits loses, and more than single precision does. */
#define TH_TYPING 1e-5

/* For times, positions and spacings, where a small difference may be meant. */
static inline bool th_same_to_rounding(double a, double b, double size) {
    return fabs(a - b) <= TH_ROUNDING * size;
}

/* For an identity that the caller means to hold, such as weights that sum to 1. Whoever accepts it
 * must then make it hold exactly. */
static inline bool th_same_as_typed(double a, double b, double size) {
    return fabs(a - b) <= TH_TYPING * size;
}

/* The whole number that a value misses only by rounding, or else the value. */
static inline double th_snap(double value, double size) {
    return th_same_to_rounding(value, round(value), size) ? round(value) : value;
}

/* Adds a term to sum + lost, where `lost` gathers the sum's rounding (Knuth's two-sum). */
static inline void th_add_exactly(double *sum, double *lost, double term) {
    const double total = *sum + term;
    const double taken = total - *sum;
    *lost += (*sum - (total - taken)) + (term - taken);
    *sum = total;
}

#endif
