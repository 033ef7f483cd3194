/* Remapping: each new cell takes the mean of a reconstruction that keeps each old cell's mass. */
#include "state/regrid.h"

#include "base/error.h"
#include "state/sample.h"

#include <math.h>

void th_sharpen(size_t cells, bool periodic, double share, double *row) {
    const double around = periodic ? row[0] - row[cells - 1] : 0;
    double behind = around;
    for (size_t j = 0; j < cells; j++) {
        const double ahead = j + 1 < cells ? row[j + 1] - row[j] : around;
        row[j] -= share * (ahead - behind) / 24;
        behind = ahead;
    }
}

void th_state_sharpen(taho_state *state, double share) {
    th_state_drop_curve(state);
    for (size_t r = 0; r < th_state_rows(state); r++)
        th_sharpen(state->cells, th_state_is_periodic(state), share, state->y + r * state->stride);
}

/* The integral of the reconstruction less its mean, over the first share s of cell j. It is the
 * quartic with five cells' means, or a line with the monotonised central slope. */
static double excess(const th_line *line, ptrdiff_t j, double s, bool positive) {
    if (s == 0 || (!line->periodic && (j < 0 || j >= (ptrdiff_t)line->cells)))
        return 0;
    double d[4];
    for (ptrdiff_t n = 0; n < 4; n++)
        d[n] = th_line_at(line, j + n - 1) - th_line_at(line, j + n - 2);
    if (positive) {
        const double slope = fmin(fabs(d[1] + d[2]) / 2, 2 * fmin(fabs(d[1]), fabs(d[2])));
        return (d[1] < 0) == (d[2] < 0) ? copysign(slope, d[1]) * s * (s - 1) / 2 : 0;
    }
    const double third = d[2] - 2 * d[1] + d[0];
    const double fourth = d[3] - 2 * d[2] + d[1] - third;
    const double beyond_linear = d[2] - d[1] + (s - 2) * 0.25 * (third + (s + 2) * 0.2 * fourth);
    return s * (s - 1) * 0.5 * (d[1] + (s + 1) * (1.0 / 3) * beyond_linear);
}

/* The sum of the values less `base`, from cell `first` to before `end`. */
static double sum_above(const th_line *line, ptrdiff_t first, ptrdiff_t end, double base) {
    double sum = 0;
    for (ptrdiff_t j = first; j < end; j++)
        sum += th_line_at(line, j) - base;
    return sum;
}

static ptrdiff_t cell_of(double position) {
    const ptrdiff_t j = (ptrdiff_t)position;
    return j - (position < (double)j);
}

/* Means are taken about an old value, so that a constant stays exact. */
static void average_row(const th_line *line, th_overlay overlay, bool positive, double *row) {
    ptrdiff_t j = cell_of(overlay.offset);
    const bool is_aligned = overlay.offset == (double)j;
    if (is_aligned && (overlay.ratio == 1 || overlay.ratio == 2)) {
        const ptrdiff_t step = (ptrdiff_t)overlay.ratio;
        for (size_t n = 0; n < overlay.cells; n++, j += step)
            row[n] = 0.5 * th_line_at(line, j) + 0.5 * th_line_at(line, j + step - 1);
        return;
    }
    double behind = excess(line, j, overlay.offset - (double)j, positive);
    for (size_t n = 0; n < overlay.cells; n++) {
        const double face = overlay.offset + (double)(n + 1) * overlay.ratio;
        const ptrdiff_t next = cell_of(face);
        const double s = face - (double)next;
        const double base = th_line_at(line, j);
        const double ahead = excess(line, next, s, positive);
        const double whole = sum_above(line, j + 1, next, base);
        row[n] =
            base + (whole + s * (th_line_at(line, next) - base) + (ahead - behind)) / overlay.ratio;
        behind = ahead;
        j = next;
    }
}

/* Rounding must not take a value out of the old range. */
static void confine(const th_line *line, size_t cells, double *row) {
    double low = fmin(line->beyond[0], line->beyond[1]);
    double high = fmax(line->beyond[0], line->beyond[1]);
    for (size_t j = 0; j < line->cells; j++) {
        low = line->values[j] < low ? line->values[j] : low;
        high = line->values[j] > high ? line->values[j] : high;
    }
    for (size_t j = 0; j < cells; j++)
        row[j] = row[j] < low ? low : row[j] > high ? high : row[j];
}

/* Values at the centres are the means of a function that is sharper by δ²/24. Between two grids
 * those amounts differ, and the coarser grid makes that good. */
static void move_smooth(taho_state *to, const taho_state *from, th_overlay overlay) {
    const double length = (double)overlay.cells * overlay.ratio / (double)from->cells;
    const bool periodic = th_state_is_periodic(from) && fabs(length - 1) < 1e-9;
    for (size_t r = 0; r < th_state_rows(to); r++) {
        const th_line line = th_state_line(from, r);
        double *row = to->y + r * to->stride;
        average_row(&line, overlay, false, row);
        if (overlay.ratio > 1)
            th_sharpen(to->cells, periodic, 1 - 1 / (overlay.ratio * overlay.ratio), row);
    }
}

/* The limiter is not linear, so it must see each true f_i. */
static void move_positive(taho_state *to, taho_state *copy, th_overlay overlay) {
    th_rows_to_f(copy->model, copy->cells, copy->y, copy->stride);
    for (size_t side = 0; side < 2; side++)
        th_rows_to_f(copy->model, 1, copy->end[side].outside, 1);
    for (size_t r = 0; r < th_state_rows(to); r++) {
        const th_line line = th_state_line(copy, r);
        average_row(&line, overlay, true, to->y + r * to->stride);
        confine(&line, to->cells, to->y + r * to->stride);
    }
    th_rows_to_y(to->model, to->cells, to->y, to->stride);
}

taho_status th_state_remap(taho_state *to, const taho_state *from, th_overlay overlay,
                           bool positive) {
    const bool takes_whole_cells = overlay.offset == floor(overlay.offset) &&
                                   (overlay.ratio == 1 || overlay.ratio == 2) && from->lag == 0;
    /* A lag that differs from cell to cell, or is about another equilibrium, cannot be averaged. */
    const bool settles =
        from->lag != 0 && th_model_has(from->model, TAHO_TERM_RATE | TAHO_TERM_VARYING_MAXWELLIANS);
    if (!positive && overlay.ratio >= 1 && !settles) {
        move_smooth(to, from, overlay);
        return TAHO_OK;
    }
    if (positive && takes_whole_cells) {
        for (size_t r = 0; r < th_state_rows(to); r++) {
            const th_line line = th_state_line(from, r);
            average_row(&line, overlay, true, to->y + r * to->stride);
        }
        return TAHO_OK;
    }
    taho_state *copy = NULL;
    TH_TRY(taho_state_clone(&copy, from));
    const taho_status status = positive || settles ? th_state_settle(copy) : TAHO_OK;
    to->lag = copy->lag;
    if (status == TAHO_OK && positive) {
        move_positive(to, copy, overlay);
    } else if (status == TAHO_OK) {
        if (overlay.ratio < 1)
            th_state_sharpen(copy, overlay.ratio * overlay.ratio - 1);
        move_smooth(to, copy, overlay);
    }
    taho_state_destroy(copy);
    return status;
}
