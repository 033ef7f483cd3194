/* Balancing, Hessenberg reduction and shifted QR, all by plane rotations. */
#include "base/eigen.h"

#include "base/matrix.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    double complex c, s;
} rotation;

static double size(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* The rotation that takes (a, b) to (r, 0). */
static rotation annihilate(double complex a, double complex b) {
    const double r = hypot(cabs(a), cabs(b));
    return r == 0 ? (rotation){1, 0} : (rotation){a / r, b / r};
}

static void rotate_rows(double complex *x, double complex *y, size_t from, size_t to, rotation g) {
    for (size_t j = from; j < to; j++) {
        const double complex a = x[j];
        x[j] = conj(g.c) * a + conj(g.s) * y[j];
        y[j] = g.c * y[j] - g.s * a;
    }
}

static void rotate_columns(size_t n, double complex *A, size_t column, size_t from, size_t to,
                           rotation g) {
    for (size_t r = from; r < to; r++) {
        double complex *pair = A + r * n + column;
        const double complex a = pair[0];
        pair[0] = g.c * a + g.s * pair[1];
        pair[1] = conj(g.c) * pair[1] - conj(g.s) * a;
    }
}

/* Scales row i against column i by a power of two, and returns whether that did much. If either is
 * empty, no eigenvalue depends on the other. */
static bool balance_one(size_t n, double complex *A, size_t i) {
    double row = 0;
    double column = 0;
    for (size_t j = 0; j < n; j++) {
        row += j == i ? 0 : size(A[i * n + j]);
        column += j == i ? 0 : size(A[j * n + i]);
    }
    const bool is_isolated = row == 0 || column == 0;
    const int power = is_isolated ? 0 : (ilogb(row) - ilogb(column)) / 2;
    const double up = is_isolated ? 0 : ldexp(1, power);
    const double down = is_isolated ? 0 : ldexp(1, -power);
    for (size_t j = 0; j < n; j++)
        if (j != i) {
            A[i * n + j] *= down;
            A[j * n + i] *= up;
        }
    return is_isolated ? row != column : abs(power) > 1;
}

/* So that components in very different units do not cost accuracy. */
static void balance(size_t n, double complex *A) {
    enum { MOST_PASSES = 100 };
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (size_t i = 0; i < n; i++)
            changed |= balance_one(n, A, i);
    }
}

static void reduce_to_hessenberg(size_t n, double complex *A) {
    for (size_t c = 0; c + 2 < n; c++)
        for (size_t r = n - 1; r > c + 1; r--) {
            const rotation g = annihilate(A[(r - 1) * n + c], A[r * n + c]);
            rotate_rows(A + (r - 1) * n, A + r * n, c, n, g);
            rotate_columns(n, A, r - 1, 0, n, g);
        }
}

/* Wilkinson's: the eigenvalue of the trailing 2×2 block nearer its last entry. */
static double complex shift_at(size_t n, const double complex *A, size_t last) {
    const double complex d = A[last * n + last];
    const double complex half = (A[(last - 1) * (n + 1)] - d) / 2;
    const double complex bc = A[(last - 1) * n + last] * A[last * n + last - 1];
    const double complex root = csqrt(half * half + bc);
    const double complex larger = size(half + root) > size(half - root) ? half + root : half - root;
    return larger == 0 ? d : d - bc / larger;
}

static void qr_step(size_t n, double complex *A, size_t from, size_t to, double complex shift) {
    rotation g[TAHO_MAX_UNKNOWNS];
    for (size_t r = from; r < to; r++)
        A[r * n + r] -= shift;
    for (size_t r = from; r + 1 < to; r++) {
        g[r] = annihilate(A[r * n + r], A[(r + 1) * n + r]);
        rotate_rows(A + r * n, A + (r + 1) * n, r, to, g[r]);
    }
    for (size_t r = from; r + 1 < to; r++)
        rotate_columns(n, A, r, from, r + 2, g[r]);
    for (size_t r = from; r < to; r++)
        A[r * n + r] += shift;
}

static double largest_entry(size_t n, const double complex *A) {
    double largest = 0;
    for (size_t e = 0; e < n * n; e++) {
        if (!isfinite(size(A[e])))
            return INFINITY;
        largest = fmax(largest, size(A[e]));
    }
    return largest;
}

void th_eigenvalues(size_t n, double complex *A) {
    enum { MOST_STEPS = 200 }; /* for one eigenvalue; two or three are usual */
    if (isinf(largest_entry(n, A))) {
        for (size_t r = 0; r < n; r++)
            A[r * n + r] = NAN;
        return;
    }
    balance(n, A);
    reduce_to_hessenberg(n, A);
    const double negligible = DBL_EPSILON * largest_entry(n, A);
    for (size_t last = n - 1; last > 0; last--)
        for (int step = 1; step <= MOST_STEPS; step++) {
            size_t first = last;
            while (first > 0 && size(A[first * n + first - 1]) > negligible)
                first--;
            if (first == last)
                break;
            /* An odd shift now and then breaks a cycle. */
            const double nudge = step % 10 == 0 ? size(A[last * n + last - 1]) : 0;
            qr_step(n, A, first, last + 1, shift_at(n, A, last) + nudge);
        }
}

void th_real_eigenvalues(size_t n, const double *A, double complex *values) {
    double complex Z[TH_MAX_SQUARE];
    for (size_t e = 0; e < n * n; e++)
        Z[e] = A[e];
    th_eigenvalues(n, Z);
    for (size_t r = 0; r < n; r++)
        values[r] = Z[r * n + r];
}

double th_greatest_real_part(size_t n, double sign, const double *A) {
    if (n == 1 && isfinite(A[0]))
        return sign * A[0];
    double complex values[TAHO_MAX_COMPONENTS];
    th_real_eigenvalues(n, A, values);
    double most = sign * creal(values[0]);
    for (size_t r = 1; r < n; r++)
        most = fmax(most, sign * creal(values[r]));
    return most;
}

double th_spectral_radius(size_t n, double complex *A) {
    th_eigenvalues(n, A);
    double radius = 0;
    for (size_t r = 0; r < n; r++) {
        const double modulus = cabs(A[r * n + r]);
        radius = isnan(modulus) ? INFINITY : fmax(radius, modulus);
    }
    return radius;
}
