/* The data's values: the caller's own, and those of the panels. */
#include "solve/data/data.h"

#include "base/error.h"
#include "solve/data/values.h"

#include <math.h>

taho_status th_data_given(const void *context, size_t points, const double *x, double *given) {
    const th_data *data = context;
    const size_t count = (data->gives_f ? data->model->m : 1) * data->model->k * points;
    TH_TRY(th_check_callback("initial", data->profile(data->context, points, x, given), NULL, 0));
    const size_t n = th_first_nonfinite(given, count);
    if (n < count)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the initial callback gave %g in row %zu at x = %.15g",
                       given[n], n / points, x[n % points]);
    return TAHO_OK;
}

taho_status th_data_inside(const void *context, size_t points, const double *x, double *y) {
    const th_data *data = context;
    const taho_model *model = data->model;
    const size_t kept = (model->m - 1) * model->k;
    TH_TRY(th_data_given(data, points, x, data->gives_f ? y : y + kept * points));
    if (!data->gives_f)
        return th_model_evaluate(model, kept, model->M, points, x, y + kept * points, points, y,
                                 points);
    th_rows_to_y(model, points, y, points);
    return TAHO_OK;
}

/* The panel that holds x, searched for from the one that held the last point. */
static size_t find_panel(const th_panels *panels, size_t last, taho_side side, double x) {
    size_t low = 0;
    size_t high = panels->count;
    if (panels->edges[last] < x && x < panels->edges[last + 1])
        return last;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        const double edge = panels->edges[middle];
        *(edge < x || (edge == x && side == TAHO_SIDE_RIGHT) ? &low : &high) = middle;
    }
    return low;
}

static double place_in(const th_panels *panels, size_t panel, double x) {
    const double *edge = panels->edges + panel;
    const double s = ((x - edge[0]) - (edge[1] - x)) / (edge[1] - edge[0]);
    return s < -1 ? -1 : s > 1 ? 1 : s;
}

/* A fit may dip below 0 where the data do not, and a flux need not be defined there. */
static double keep_sign(const th_panels *panels, size_t row, double value) {
    return value < 0 && panels->range[2 * row] >= 0 ? 0 : value;
}

void th_data_limit(const th_data *data, taho_side side, size_t points, const double *x, double *y,
                   size_t stride) {
    const th_panels *panels = &data->panels;
    const bool from_right = side == TAHO_SIDE_RIGHT;
    size_t panel = 0;
    for (size_t p = 0; p < points; p++) {
        const double *far =
            x[p] < data->x_min || (x[p] == data->x_min && !from_right)  ? data->far[0]
            : x[p] > data->x_max || (x[p] == data->x_max && from_right) ? data->far[1]
                                                                        : NULL;
        if (!far)
            panel = find_panel(panels, panel, side, x[p]);
        const double s = place_in(panels, panel, x[p]);
        for (size_t r = 0; r < panels->rows; r++)
            y[r * stride + p] =
                far ? far[r] : keep_sign(panels, r, th_legendre(th_panel(panels, panel, r), s));
    }
}

/* The mean of a row between two points. *panel is the first that can overlap them. */
static double mean_of(const th_data *data, size_t row, double left, double right, size_t *panel) {
    const th_panels *panels = &data->panels;
    const double *edges = panels->edges;
    const double beyond[2] = {fmin(right, data->x_min) - left, right - fmax(left, data->x_max)};
    double sum = 0;
    double length = 0;
    double first = NAN; /* the sum is of differences from it, so that a constant is exact */
    while (*panel + 1 < panels->count && edges[*panel + 1] <= left)
        ++*panel;
    for (size_t p = *panel; p < panels->count && edges[p] < right; p++) {
        const double width = fmin(right, edges[p + 1]) - fmax(left, edges[p]);
        const double mean = th_legendre_mean(th_panel(panels, p, row), place_in(panels, p, left),
                                             place_in(panels, p, right));
        first = length > 0 ? first : mean;
        sum += fmax(width, 0) * (mean - first);
        length += fmax(width, 0);
    }
    for (size_t side = 0; side < 2; side++)
        if (beyond[side] > 0 && data->far[side]) {
            first = length > 0 ? first : data->far[side][row];
            sum += beyond[side] * (data->far[side][row] - first);
            length += beyond[side];
        }
    if (length > 0)
        return keep_sign(panels, row, first + sum / length);
    return th_legendre(th_panel(panels, *panel, row), place_in(panels, *panel, left));
}

void th_data_average(const th_data *data, taho_state *state) {
    for (size_t r = 0; r < th_state_rows(state); r++) {
        size_t panel = 0;
        for (size_t j = 0; j < state->cells; j++)
            state->y[r * state->stride + j] =
                mean_of(data, r, state->x0 + ((double)j - 0.5) * state->dx,
                        state->x0 + ((double)j + 0.5) * state->dx, &panel);
    }
}
