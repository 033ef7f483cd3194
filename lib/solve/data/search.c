/* Searching the data: their breaks, their extent, their mass and their finest scale. */
#include "solve/data/data.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/data/breaks.h"
#include "solve/data/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Equally spaced nodes need about π/2 times as many as Gauss's to resolve the same wave. */
static const double EQUAL_SPACING = 1.57;

static th_break break_at_end(const th_data *data, size_t side) {
    const th_panels *panels = &data->panels;
    const size_t panel = side ? panels->count - 1 : 0;
    const double half = (panels->edges[panel + 1] - panels->edges[panel]) / 2;
    const double s = side ? 1 : -1;
    th_break found = {.x = side ? data->x_max : data->x_min};
    for (size_t r = 0; r < panels->rows; r++) {
        const double *c = th_panel(panels, panel, r);
        found.jump = fmax(found.jump, fabs(th_legendre(c, s) - data->far[side][r]));
        found.kink = fmax(found.kink, fabs(th_legendre_slope(c, s)) / half);
    }
    return th_break_beyond(found, fmax(panels->misfit, panels->noise), half);
}

static taho_status list_breaks(th_data *data) {
    const th_panels *panels = &data->panels;
    data->breaks = th_alloc(panels->break_count + 2, sizeof *data->breaks);
    if (!data->breaks)
        return TAHO_ERROR_MEMORY;
    if (data->far[0])
        data->breaks[data->break_count++] = break_at_end(data, 0);
    memcpy(data->breaks + data->break_count, panels->breaks,
           panels->break_count * sizeof *data->breaks);
    data->break_count += panels->break_count;
    if (data->far[1])
        data->breaks[data->break_count++] = break_at_end(data, 1);
    return TAHO_OK;
}

static void find_support(th_data *data, const double *rest) {
    const th_panels *panels = &data->panels;
    size_t first = 0;
    size_t end = panels->count;
    while (first < end &&
           th_panel_is_level(panels, first, data->far[0] ? data->far[0] : rest, data->noise))
        first++;
    while (end > first &&
           th_panel_is_level(panels, end - 1, data->far[1] ? data->far[1] : rest, data->noise))
        end--;
    data->support[0] = panels->edges[first];
    data->support[1] = panels->edges[end];
}

/* A panel of degree 2 or less sets no scale of its own. */
static void find_spacing(th_data *data, double tolerance) {
    const th_panels *panels = &data->panels;
    const double extent = data->support[1] - data->support[0];
    data->spacing = (extent > 0 ? extent : data->x_max - data->x_min) / 8;
    for (size_t p = 0; p < panels->count; p++)
        for (size_t r = 0; r < panels->rows; r++) {
            const double degree = (double)th_legendre_degree(
                th_panel(panels, p, r), fmax(tolerance * panels->height, data->noise));
            if (degree > 2)
                data->spacing = fmin(data->spacing, (panels->edges[p + 1] - panels->edges[p]) /
                                                        (EQUAL_SPACING * degree));
        }
}

static void measure_u(th_data *data) {
    const th_panels *panels = &data->panels;
    const size_t k = data->model->k;
    for (size_t c = 0, r = panels->rows - k; c < k; c++, r++) {
        const double rest = data->model->rest[c];
        for (size_t p = 0; p < panels->count; p++)
            data->mass[c] +=
                (panels->edges[p + 1] - panels->edges[p]) * (*th_panel(panels, p, r) - rest);
        data->low[c] = panels->range[2 * r];
        data->high[c] = panels->range[2 * r + 1];
        for (size_t side = 0; side < 2; side++)
            if (data->far[side]) {
                data->low[c] = fmin(data->low[c], data->far[side][r]);
                data->high[c] = fmax(data->high[c], data->far[side][r]);
            }
        data->peak = fmax(data->peak, fmax(data->high[c] - rest, rest - data->low[c]));
    }
}

taho_status th_data_search(th_data *data, double tolerance) {
    const taho_model *model = data->model;
    const size_t rows = model->m * model->k;
    if (data->breaks)
        return TAHO_OK;
    double rest[TAHO_MAX_UNKNOWNS];
    memcpy(rest, model->M_rest, (rows - model->k) * sizeof *rest);
    memcpy(rest + rows - model->k, model->rest, model->k * sizeof *rest);
    const th_function function = {.evaluate = th_data_inside,
                                  .context = data,
                                  .rows = rows,
                                  .probe = data->gives_f ? NULL : th_data_given,
                                  .probe_rows = model->k,
                                  .base = rest,
                                  .low = data->x_min,
                                  .high = data->x_max,
                                  .accuracy = tolerance,
                                  .detail = data->detail,
                                  .is_cursory = !data->far[0] || !data->far[1],
                                  .stated = data->stated,
                                  .statement = data->statement};
    th_data_forget(data);
    TH_TRY(th_panels_find(&data->panels, &function));
    data->noise = data->panels.noise;
    find_support(data, rest);
    find_spacing(data, tolerance);
    measure_u(data);
    return list_breaks(data);
}

void th_data_forget(th_data *data) {
    th_panels_clear(&data->panels);
    free(data->breaks);
    data->breaks = NULL;
    data->break_count = 0;
    data->peak = 0;
    memset(data->mass, 0, sizeof data->mass);
}
