/* Passes over rows: between f and y, and the check that values are finite. */
#ifndef TH_VECTOR_ROWS_H
#define TH_VECTOR_ROWS_H

#include "base/simd.h"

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

/* Adds the other velocities to the last, or takes them from it. False if a result is not finite. */
INLINE bool add_to_last(double sign, size_t k, size_t m, size_t count, double *rows,
                        size_t stride) {
    const size_t kept = (m - 1) * k;
    mask seen = {0};
    bool finite = true;
    for (size_t r = 0; r < kept; r++) {
        const double *row = rows + r * stride;
        double *last = rows + (kept + r % k) * stride;
        size_t j = 0;
        for (; j + LANES <= count; j += LANES) {
            const vec sum =
                sign > 0 ? load(last + j) + load(row + j) : load(last + j) - load(row + j);
            store(last + j, sum);
            seen |= flaws(sum);
        }
        for (; j < count; j++) {
            last[j] += sign * row[j];
            finite = finite && isfinite(last[j]);
        }
    }
    return finite && !any(seen);
}

static bool to_y(size_t k, size_t m, size_t count, double *rows, size_t stride) {
    return add_to_last(1, k, m, count, rows, stride);
}

static bool to_f(size_t k, size_t m, size_t count, double *rows, size_t stride) {
    return add_to_last(-1, k, m, count, rows, stride);
}

#endif
