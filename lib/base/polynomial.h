/* Polynomials p[0] + p[1] u + ... of at most TAHO_MAX_TERMS terms. */
#ifndef TH_POLYNOMIAL_H
#define TH_POLYNOMIAL_H

#include <stddef.h>

static inline double th_polynomial_value(size_t terms, const double *p, double u) {
    double value = 0;
    for (size_t n = terms; n-- > 0;)
        value = value * u + p[n];
    return value;
}

double th_polynomial_slope(size_t terms, const double *p, double u);

/* The points where p' changes sign, increasing. Returns their number, at most terms − 2. */
size_t th_polynomial_extrema(size_t terms, const double *p, double *extrema);

#endif
