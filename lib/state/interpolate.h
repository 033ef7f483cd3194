/* Interpolation in a row of point values that may have kinks and jumps. */
#ifndef TH_INTERPOLATE_H
#define TH_INTERPOLATE_H

#include <stdbool.h>
#include <stddef.h>

/* Values at 0, ..., cells − 1, which go on periodically, or as one constant on each side. */
typedef struct {
    const double *values;
    size_t cells;
    bool periodic;
    double beyond[2];
} th_line;

static inline double th_line_at(const th_line *line, ptrdiff_t j) {
    const ptrdiff_t cells = (ptrdiff_t)line->cells;
    if (j >= 0 && j < cells)
        return line->values[j];
    return line->periodic ? line->values[(j % cells + cells) % cells] : line->beyond[j > 0];
}

/* The value at a position, counted in cells. It is sixth order where the row is smooth, and fourth
 * order at a lone kink. It is exact on straight stretches of three values or more, and at their
 * corners. It does not overshoot at a jump, nor go negative among values that are not. */
double th_interpolate(const th_line *line, double position);

#endif
