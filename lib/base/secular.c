/* The eigenvalues are the roots of p(z) = φ(z) Π (z − d_j), where φ(z) = 1 − Σ b_j/(z − d_j).
 * Aberth's iteration finds them all at once: Newton's step for each, with the others divided out.
 */
#include "base/secular.h"

#include <taho/model.h>

#include <float.h>
#include <math.h>

enum { MOST_SWEEPS = 200 }; /* most roots take three or four */

/* In units of the largest entry: what is only rounding, and what the results need not tell apart.
 */
#define NEGLIGIBLE (4 * DBL_EPSILON)
#define CLOSE 1e-13

static double size(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* These two leave out the care for infinities that makes C's own slow. The inverse of 0 is 0. */
static double complex times(double complex a, double complex b) {
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                             creal(a) * cimag(b) + cimag(a) * creal(b));
}

static double complex inverse(double complex z) {
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z) + 1e-150));
}

/* Where poles coincide, or one has no weight, d_j is an eigenvalue. Keeps the other poles, and
 * returns how many they are. */
static size_t deflate(size_t n, double complex *d, double complex *b, double *radius) {
    size_t kept = 0;
    for (size_t j = 0; j < n; j++) {
        size_t twin = j + 1;
        while (twin < n && size(d[twin] - d[j]) > CLOSE)
            twin++;
        if (twin < n)
            b[twin] += b[j];
        if (twin < n || size(b[j]) < NEGLIGIBLE) {
            *radius = fmax(*radius, cabs(d[j]));
        } else {
            d[kept] = d[j];
            b[kept++] = b[j];
        }
    }
    return kept;
}

/* The root beside a pole, if the rest of φ were what it is a little way off. That way differs from
 * pole to pole, or close poles would share a guess and a real matrix would keep to the real axis.
 */
static double complex first_guess(size_t n, const double complex *d, const double complex *b,
                                  size_t i) {
    const double complex turn = 1 + 0.05 * sin(1 + (double)i) * I;
    const double complex near = d[i] + b[i] * turn / 2;
    double complex rest = 1;
    for (size_t j = 0; j < n; j++)
        rest -= j == i ? 0 : times(b[j], inverse(near - d[j]));
    return d[i] + b[i] * turn * (size(rest) > 1e-3 ? inverse(rest) : 1);
}

/* Moves root i, and returns whether it has arrived. The error left by a step is less than its
 * square over the distance to the nearest other root. */
static bool improve(size_t n, const double complex *d, const double complex *b, double complex *z,
                    size_t i) {
    double complex phi = 1;
    double complex slope = 0;
    double complex crowding = 0; /* Σ 1/(z − d_j) − Σ 1/(z − z_j) */
    double terms = 1;
    double closeness = 0; /* Σ 1/|z − z_j| */
    for (size_t j = 0; j < n; j++) {
        const double complex pole = inverse(z[i] - d[j]);
        const double complex root = inverse(z[i] - z[j]);
        const double complex term = times(b[j], pole);
        phi -= term;
        slope += times(term, pole);
        crowding += pole - root;
        terms += size(term);
        closeness += size(root);
    }
    if (size(phi) < NEGLIGIBLE * terms || size(z[i] - d[i]) < NEGLIGIBLE)
        return true;
    const double complex step = phi * inverse(slope + phi * crowding);
    z[i] -= step;
    return size(step) * fmin(1, size(step) * closeness) < CLOSE * fmax(1, size(z[i]));
}

bool th_secular_radius(size_t n, double complex *d, double complex *b, double *radius) {
    double largest = DBL_MIN;
    for (size_t j = 0; j < n; j++) {
        if (!isfinite(size(d[j])) || !isfinite(size(b[j])))
            return false;
        largest = fmax(largest, fmax(size(d[j]), size(b[j])));
    }
    const double unit = ldexp(1, ilogb(largest));
    for (size_t j = 0; j < n; j++) {
        d[j] /= unit;
        b[j] /= unit;
    }
    *radius = 0;
    n = deflate(n, d, b, radius);
    double complex z[TAHO_MAX_UNKNOWNS];
    bool has_arrived[TAHO_MAX_UNKNOWNS] = {false};
    for (size_t i = 0; i < n; i++)
        z[i] = first_guess(n, d, b, i);
    size_t arrived = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS && arrived < n; sweep++)
        for (size_t i = 0; i < n; i++)
            if (!has_arrived[i] && improve(n, d, b, z, i)) {
                has_arrived[i] = true;
                arrived++;
            }
    /* The trace shows a root that was found twice, or lost. */
    double complex excess = 0;
    for (size_t i = 0; i < n; i++) {
        *radius = fmax(*radius, cabs(z[i]));
        excess += z[i] - d[i] - b[i];
    }
    *radius *= unit;
    return arrived == n && size(excess) < 1e-10;
}
