/* Passes over rows in natural order: between f and y, and the check that values are finite. */
#ifndef TH_VECTOR_ROWS_H
#define TH_VECTOR_ROWS_H

#include "base/simd.h"
#include "kernel/kernel.h"

#include <math.h>

static bool all_finite(const double *values, size_t count) {
    mask seen = {0};
    size_t j = 0;
    for (; j + LANES <= count; j += LANES)
        seen |= flaws(load(values + j));
    for (; j < count; j++)
        if (!isfinite(values[j]))
            return false;
    return !any(seen);
}

/* Copies a row and gives total = before + sign × row. False if a value is not finite. */
INLINE bool copy_and_add(double sign, size_t count, const double *row, double *copy,
                         const double *before, double *total) {
    mask seen = {0};
    size_t j = 0;
    for (; j + LANES <= count; j += LANES) {
        const vec value = load(row + j);
        const vec sum = sign > 0 ? load(before + j) + value : load(before + j) - value;
        store(copy + j, value);
        store(total + j, sum);
        seen |= flaws(sum);
    }
    bool finite = !any(seen);
    for (; j < count; j++) {
        copy[j] = row[j];
        total[j] = before[j] + sign * row[j];
        finite = finite && isfinite(total[j]);
    }
    return finite;
}

static void to_y(const th_stencil *stencil, size_t count, const double *f, size_t f_stride,
                 double *y, size_t y_stride) {
    const size_t kept = (stencil->m - 1) * stencil->k;
    for (size_t r = 0; r < kept; r++) {
        const size_t last = kept + r % stencil->k;
        double *u = y + last * y_stride;
        (void)copy_and_add(1, count, f + r * f_stride, y + r * y_stride,
                           r < stencil->k ? f + last * f_stride : u, u);
    }
}

static bool to_f(const th_stencil *stencil, size_t count, double *y, size_t y_stride, double *f,
                 size_t f_stride) {
    const size_t kept = (stencil->m - 1) * stencil->k;
    bool finite = true;
    for (size_t r = 0; r < kept; r++) {
        const size_t last = kept + r % stencil->k;
        double *left = y + last * y_stride;
        finite &= copy_and_add(-1, count, y + r * y_stride, f + r * f_stride, left,
                               r + stencil->k < kept ? left : f + last * f_stride);
    }
    return finite;
}

#endif
