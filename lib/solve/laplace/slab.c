/* The adding and doubling of radiative transfer. */
#include "solve/laplace/slab.h"

#include <math.h>
#include <string.h>

/* Padé's (6, 6) approximant of exp(A h) is exact to rounding while ‖A h‖ is below this. */
static const double THIN = 0.5;

static double size_of(th_complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static void swap_rows(size_t n, th_complex *a, th_complex *b) {
    for (size_t j = 0; j < n && a != b; j++) {
        const th_complex kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void scale_row(size_t n, th_complex a, th_complex *row) {
    for (size_t j = 0; j < n && a != 1; j++)
        row[j] = th_times(a, row[j]);
}

/* Gauss–Jordan elimination, which passes over the many zeros of a join. */
bool th_complex_solve(size_t n, th_complex *A, size_t columns, th_complex *B) {
    for (size_t j = 0; j < n; j++) {
        size_t pivot = j;
        for (size_t i = j + 1; i < n; i++)
            if (size_of(A[i * n + j]) > 2 * size_of(A[pivot * n + j]))
                pivot = i;
        swap_rows(n, A + j * n, A + pivot * n);
        swap_rows(columns, B + j * columns, B + pivot * columns);
        const th_complex a = A[j * n + j];
        if (!(size_of(a) > 1e-150 && size_of(a) < 1e150))
            return false;
        const th_complex inverse = th_inverse(a);
        scale_row(n - j - 1, inverse, A + j * n + j + 1);
        scale_row(columns, inverse, B + j * columns);
        for (size_t i = 0; i < n; i++) {
            const th_complex factor = i == j ? 0 : -A[i * n + j];
            th_add_multiple(n - j - 1, factor, A + j * n + j + 1, A + i * n + j + 1);
            th_add_multiple(columns, factor, B + j * columns, B + i * columns);
        }
    }
    return true;
}

int th_slab_halvings(size_t n, const th_complex *A, double width) {
    double norm = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += size_of(A[i * n + j]);
        norm = sum > norm ? sum : norm;
    }
    int halvings = 0;
    (void)frexp(norm * width / THIN, &halvings);
    return halvings > 0 ? halvings : 0;
}

/* C = a A B + b I */
static void product(size_t n, double a, const th_complex *A, const th_complex *B, double b,
                    th_complex *C) {
    memset(C, 0, n * n * sizeof *C);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            th_add_multiple(n, a * A[i * n + j], B + j * n, C + i * n);
        C[i * n + i] += b;
    }
}

/* (even − odd) y(h) = (even + odd) y(0), solved for what leaves. */
bool th_slab_thin(const th_slabs *slabs, const th_complex *A, double width, th_complex *slab) {
    const size_t n = slabs->n;
    th_complex *square = slabs->scratch;
    th_complex *fourth = square + n * n;
    th_complex *even = fourth + n * n;
    th_complex *odd = even + n * n;
    th_complex *work = odd + n * n;
    product(n, width * width, A, A, 0, square);
    product(n, 1, square, square, 0, fourth);
    product(n, 1.0 / 665280, fourth, square, 1, even);
    for (size_t e = 0; e < n * n; e++) {
        even[e] += square[e] * (5.0 / 44) + fourth[e] * (1.0 / 792);
        work[e] = square[e] * (1.0 / 66) + fourth[e] * (1.0 / 15840);
    }
    for (size_t i = 0; i < n; i++)
        work[i * n + i] += 0.5;
    product(n, width, A, work, 0, odd);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const th_complex before = even[i * n + j] + odd[i * n + j];
            const th_complex after = even[i * n + j] - odd[i * n + j];
            work[i * n + j] = j < slabs->forward ? after : -before;
            slab[i * (n + 1) + j] = j < slabs->forward ? before : -after;
        }
        slab[i * (n + 1) + n] = 0;
    }
    return th_complex_solve(n, work, n + 1, slab);
}

/* Between the two, the forward entries are what leaves the left slab and the others what leaves the
 * right one. Each depends on the other half of y there, and on what enters from outside. */
bool th_slab_join(const th_slabs *slabs, const th_complex *left, const th_complex *right,
                  th_complex *middle, th_complex *both) {
    const size_t n = slabs->n;
    const size_t p = slabs->forward;
    const size_t w = n + 1;
    th_complex *coupling = slabs->scratch;
    for (size_t i = 0; i < n; i++) {
        const th_complex *row = (i < p ? left : right) + i * w;
        for (size_t j = 0; j < n; j++) {
            const bool is_reflected = (i < p) != (j < p);
            coupling[i * n + j] = is_reflected ? -row[j] : i == j;
            middle[i * w + j] = is_reflected ? 0 : row[j];
        }
        middle[i * w + n] = row[n];
    }
    if (!th_complex_solve(n, coupling, w, middle))
        return false;
    for (size_t i = 0; i < n; i++) {
        const th_complex *row = (i < p ? right : left) + i * w;
        for (size_t j = 0; j < n; j++)
            both[i * w + j] = (i < p) != (j < p) ? row[j] : 0;
        both[i * w + n] = row[n];
        for (size_t j = i < p ? 0 : p; j < (i < p ? p : n); j++)
            th_add_multiple(w, row[j], middle + j * w, both + i * w);
    }
    return true;
}

void th_slab_apply(const th_slabs *slabs, const th_complex *map, const th_complex *left,
                   const th_complex *right, th_complex *y) {
    const size_t n = slabs->n;
    const size_t p = slabs->forward;
    for (const th_complex *row = map; row < map + n * (n + 1); row += n + 1)
        *y++ = th_dot(p, row, left) + th_dot(n - p, row + p, right + p) + row[n];
}
