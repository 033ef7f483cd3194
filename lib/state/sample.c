/* Values of a state at any x: from its curve if it has one, and else from its cells. */
#include "state/sample.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static bool has_outside(const th_end *end) {
    return end->kind == TAHO_BOUNDARY_REST || end->kind == TAHO_BOUNDARY_FIXED;
}

/* `outside` holds the row's value beyond each end, which counts where that end is an equilibrium.
 */
static th_line line_of(const taho_state *state, const double *values, const double outside[2]) {
    th_line line = {values, state->cells, th_state_is_periodic(state), {0}};
    for (size_t side = 0; side < 2; side++)
        line.beyond[side] =
            has_outside(&state->end[side]) ? outside[side] : values[side ? state->cells - 1 : 0];
    return line;
}

th_line th_state_line(const taho_state *state, size_t row) {
    return line_of(state, state->y + row * state->stride,
                   (const double[]){state->end[0].outside[row], state->end[1].outside[row]});
}

/* Counted in cells. A point that misses an end only by rounding is on it. */
static double position_of(const taho_state *state, double x) {
    const double last = (double)state->cells - 0.5;
    const double position = (x - state->x0) / state->dx;
    const double inside = fmax(-0.5, fmin(position, last));
    return th_same_to_rounding(position, inside, fabs(state->x0) / state->dx + last) ? inside
                                                                                     : position;
}

static bool is_beyond(const taho_state *state, double position) {
    return position < -0.5 || position > (double)state->cells - 0.5;
}

static double sample_line(const taho_state *state, const th_line *line, double x) {
    const double position = position_of(state, x);
    if (line->periodic)
        return th_interpolate(line, isfinite(position) ? position : 0);
    return is_beyond(state, position) ? line->beyond[position > 0] : th_interpolate(line, position);
}

/* Fills y[count][points] with the rows from `row` on. */
static void sample_curve(const taho_state *state, size_t row, size_t count, size_t points,
                         const double *x, double *y) {
    enum { BATCH = 256 };
    const th_curve *curve = state->curve;
    const double left = curve->edges[0];
    const double right = curve->edges[curve->segments];
    const bool periodic = th_state_is_periodic(state);
    for (size_t first = 0; first < points; first += BATCH) {
        double inside[BATCH];
        const size_t batch = th_min(BATCH, points - first);
        for (size_t p = 0; p < batch; p++) {
            const double place = x[first + p];
            const double turns =
                periodic && place != right ? floor((place - left) / (right - left)) : 0;
            inside[p] = fmax(left, fmin(place - turns * (right - left), right));
        }
        th_curve_evaluate(curve, row, count, batch, inside, y + first, points);
    }
    for (size_t p = 0; p < points; p++) {
        const double position = position_of(state, x[p]);
        const th_end *end = &state->end[position > 0];
        for (size_t r = 0; r < count && has_outside(end) && is_beyond(state, position); r++)
            y[r * points + p] = end->outside[row + r];
    }
}

void th_state_sample_u(const taho_state *state, size_t points, const double *x, double *u) {
    const size_t k = state->model->k;
    const size_t first = th_state_rows(state) - k;
    if (state->curve) {
        sample_curve(state, first, k, points, x, u);
        return;
    }
    for (size_t c = 0; c < k; c++) {
        const th_line line = th_state_line(state, first + c);
        for (size_t p = 0; p < points; p++)
            u[c * points + p] = sample_line(state, &line, x[p]);
    }
}

/* Rows of f become the k rows of v = Σ λ_i f_i, in the first velocity's place. */
static void sum_flux(const taho_model *model, size_t count, double *f) {
    const size_t each = model->k * count;
    for (size_t e = 0; e < each; e++) {
        double v = 0;
        for (size_t i = 0; i < model->m; i++)
            v += model->lambda[i] * f[i * each + e];
        f[e] = v;
    }
}

/* The cells hold y, perhaps with a lag. Their f or v is worked out first, and then interpolated,
 * so that a flat flux stays flat across a jump in the f_i. `f` has room for two more cells. */
static taho_status sample_cells(const taho_state *state, bool is_flux, size_t points,
                                const double *x, double *values, double *f) {
    const taho_model *model = state->model;
    const size_t stride = state->cells + 2;
    double *outside = f + state->cells;
    TH_TRY(th_state_read_f(state, 0, state->cells, f, stride));
    for (size_t side = 0; side < 2; side++)
        th_copy_rows(th_state_rows(state), 1, outside + side, stride, state->end[side].outside, 1);
    th_rows_to_f(model, 2, outside, stride);
    if (is_flux)
        sum_flux(model, stride, f);
    for (size_t r = 0; r < (is_flux ? model->k : th_state_rows(state)); r++) {
        const th_line line = line_of(state, f + r * stride, outside + r * stride);
        for (size_t p = 0; p < points; p++)
            values[r * points + p] = sample_line(state, &line, x[p]);
    }
    return TAHO_OK;
}

static taho_status sample_f(const taho_state *state, bool is_flux, size_t points, const double *x,
                            double *values) {
    const size_t rows = th_state_rows(state);
    double *f = th_alloc(rows, (state->curve ? points + 1 : state->cells + 2) * sizeof *f);
    if (!f)
        return TAHO_ERROR_MEMORY;
    taho_status status = TAHO_OK;
    if (state->curve) {
        sample_curve(state, 0, rows, points, x, f);
        th_rows_to_f(state->model, points, f, points);
        if (is_flux)
            sum_flux(state->model, points, f);
        th_copy_rows(is_flux ? state->model->k : rows, points, values, points, f, points);
    } else {
        status = sample_cells(state, is_flux, points, x, values, f);
    }
    free(f);
    return status;
}

static taho_status check_points(const taho_state *state, size_t points, const double *x) {
    TH_NEED(state);
    TH_TRY(th_check_points(points, th_state_rows(state)));
    return th_check_values("x", x, points);
}

taho_status taho_state_sample_u(const taho_state *state, size_t points, const double *x,
                                double *u) {
    TH_TRY(check_points(state, points, x));
    TH_NEED(u);
    th_state_sample_u(state, points, x, u);
    return TAHO_OK;
}

taho_status taho_state_sample_f(const taho_state *state, size_t points, const double *x,
                                double *f) {
    TH_TRY(check_points(state, points, x));
    TH_NEED(f);
    return sample_f(state, false, points, x, f);
}

taho_status taho_state_sample_flux(const taho_state *state, size_t points, const double *x,
                                   double *v) {
    TH_TRY(check_points(state, points, x));
    TH_NEED(v);
    return sample_f(state, true, points, x, v);
}

taho_status taho_state_get_breaks(const taho_state *state, size_t capacity, double *x,
                                  size_t *count) {
    TH_NEED(state);
    TH_NEED(count);
    if (capacity > 0)
        TH_NEED(x);
    const th_curve *curve = state->curve;
    *count = 0;
    for (size_t n = 0; curve && n <= curve->segments; n++)
        if (curve->is_break[n] && (*count)++ < capacity)
            x[*count - 1] = curve->edges[n];
    return TAHO_OK;
}
