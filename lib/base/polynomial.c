#include "base/polynomial.h"

#include <taho/model.h>

#include <float.h>
#include <math.h>
#include <string.h>

double th_polynomial_slope(size_t terms, const double *p, double u) {
    double slope = 0;
    for (size_t n = terms; n-- > 1;)
        slope = slope * u + (double)n * p[n];
    return slope;
}

/* The root of p between two points at which its signs differ, to the last bit. */
static double bisect(size_t terms, const double *p, double low, double high) {
    const int rising = th_polynomial_value(terms, p, low) < 0;
    if (low < 0 && high > 0 && p[0] == 0)
        return 0;
    for (;;) {
        const double middle = low / 2 + high / 2;
        const double value = th_polynomial_value(terms, p, middle);
        if (middle <= low || middle >= high || value == 0)
            return middle;
        if ((value < 0) == rising)
            low = middle;
        else
            high = middle;
    }
}

/* Replaces the extrema of p by the points where it changes sign: it is monotone between them. */
static size_t sign_changes(size_t terms, const double *p, size_t extrema, double *points) {
    double bound = 0; /* beyond Cauchy's bound on the roots */
    for (size_t n = 0; n + 1 < terms; n++)
        bound = fmax(bound, fabs(p[n] / p[terms - 1]));
    bound = fmin(2 + 2 * bound, DBL_MAX);

    double roots[TAHO_MAX_TERMS];
    size_t count = 0;
    double low = -bound;
    for (size_t e = 0; e <= extrema; e++) {
        const double high = e < extrema ? points[e] : bound;
        const double value = th_polynomial_value(terms, p, high);
        if (value == 0)
            continue;
        if ((value < 0) != (th_polynomial_value(terms, p, low) < 0))
            roots[count++] = bisect(terms, p, low, high);
        low = high;
    }
    memcpy(points, roots, count * sizeof *points);
    return count;
}

/* Works up from the highest derivative that is not constant. */
size_t th_polynomial_extrema(size_t terms, const double *p, double *extrema) {
    while (terms > 0 && p[terms - 1] == 0)
        terms--;
    size_t count = 0;
    for (size_t length = 2; length < terms; length++) {
        const size_t order = terms - length;
        double derivative[TAHO_MAX_TERMS];
        for (size_t n = 0; n < length; n++) {
            derivative[n] = p[n + order];
            for (size_t factor = n + 1; factor <= n + order; factor++)
                derivative[n] *= (double)factor;
        }
        count = sign_changes(length, derivative, count, extrema);
    }
    return count;
}
