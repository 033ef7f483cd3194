#include "base/matrix.h"

#include "base/error.h"

#include <float.h>
#include <math.h>
#include <string.h>

void th_axpy(size_t count, double a, const double *x, double *y) {
    for (size_t n = 0; n < count; n++)
        y[n] += a * x[n];
}

void th_scale(size_t count, double a, const double *x, double *y) {
    for (size_t n = 0; n < count; n++)
        y[n] = a * x[n];
}

double th_max_abs(size_t count, const double *x) {
    double largest = 0;
    for (size_t n = 0; n < count; n++)
        if (fabs(x[n]) > largest)
            largest = fabs(x[n]);
    return largest;
}

void th_matrix_scalar(size_t n, double a, double *A) {
    memset(A, 0, n * n * sizeof *A);
    th_matrix_shift(n, a, A);
}

void th_matrix_shift(size_t n, double a, double *A) {
    for (size_t r = 0; r < n; r++)
        A[r * n + r] += a;
}

void th_matrix_add_product(size_t n, size_t p, size_t q, double a, const double *A, const double *B,
                           double *C) {
    for (size_t r = 0; r < n; r++)
        for (size_t s = 0; s < p; s++)
            if (A[r * p + s] != 0)
                th_axpy(q, a * A[r * p + s], B + s * q, C + r * q);
}

void th_matrix_product(size_t n, const double *A, const double *B, double *C) {
    memset(C, 0, n * n * sizeof *C);
    th_matrix_add_product(n, n, n, 1, A, B, C);
}

static void swap_rows(size_t n, double *A, size_t r, size_t s) {
    for (size_t c = 0; c < n; c++) {
        const double kept = A[r * n + c];
        A[r * n + c] = A[s * n + c];
        A[s * n + c] = kept;
    }
}

/* The size of each row once the columns have been given equal weight, by turns. Pivots that are
 * measured against these do not depend on the units of the components. */
static void measure_rows(size_t n, const double *A, double *rows) {
    double columns[TAHO_MAX_COMPONENTS];
    for (size_t r = 0; r < n; r++)
        rows[r] = 1;
    for (int turn = 0; turn < 4 && n > 1; turn++) {
        for (size_t c = 0; c < n; c++) {
            columns[c] = 0;
            for (size_t r = 0; r < n; r++)
                columns[c] += A[r * n + c] != 0 ? fabs(A[r * n + c]) / rows[r] : 0;
        }
        for (size_t r = 0; r < n; r++) {
            rows[r] = DBL_MIN;
            for (size_t c = 0; c < n; c++)
                rows[r] += columns[c] > 0 ? fabs(A[r * n + c]) / columns[c] : 0;
        }
    }
}

/* Gauss–Jordan elimination with scaled partial pivoting. */
bool th_matrix_inverse(size_t n, const double *A, double *inverse) {
    double U[TH_MAX_SQUARE];
    memcpy(U, A, n * n * sizeof *U);
    th_matrix_scalar(n, 1, inverse);
    double sizes[TAHO_MAX_COMPONENTS];
    measure_rows(n, A, sizes);
    for (size_t c = 0; c < n; c++) {
        size_t pivot = c;
        for (size_t r = c + 1; r < n; r++)
            if (fabs(U[r * n + c]) / sizes[r] > fabs(U[pivot * n + c]) / sizes[pivot])
                pivot = r;
        if (U[pivot * n + c] == 0)
            return false;
        sizes[pivot] = sizes[c];
        swap_rows(n, U, c, pivot);
        swap_rows(n, inverse, c, pivot);
        const double scale = 1 / U[c * n + c];
        th_scale(n, scale, U + c * n, U + c * n);
        th_scale(n, scale, inverse + c * n, inverse + c * n);
        for (size_t r = 0; r < n; r++) {
            const double factor = -U[r * n + c];
            if (r == c)
                continue;
            th_axpy(n, factor, U + c * n, U + r * n);
            th_axpy(n, factor, inverse + c * n, inverse + r * n);
        }
    }
    return th_first_nonfinite(inverse, n * n) == n * n;
}
