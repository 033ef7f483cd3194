#include "solve/fourier/ring.h"

#include "base/error.h"
#include "solve/fourier/segments.h"

#include <stdlib.h>

bool th_problem_is_ring(const th_problem *problem) {
    th_problem opened = *problem;
    opened.stops[0] = opened.stops[1] = false;
    return th_state_is_periodic(problem->ends) && th_problem_is_plain(&opened);
}

taho_status th_ring_model(taho_model **out, const th_problem *problem) {
    const th_data *data = &problem->data;
    const size_t k = problem->model->k;
    double mean[TAHO_MAX_COMPONENTS];
    for (size_t c = 0; c < k; c++)
        mean[c] = problem->model->rest[c] + data->mass[c] / (data->x_max - data->x_min);
    TH_TRY(taho_model_clone(out, problem->model));
    const taho_status status = taho_model_set_rest_state(*out, mean, k);
    return status == TAHO_ERROR_MEMORY ? status : TAHO_OK;
}

static void evaluate(const void *series, const double x[TH_PANEL_NODES], double *y) {
    for (size_t node = 0; node < TH_PANEL_NODES; node++)
        th_series_at(series, x[node], y + node, TH_PANEL_NODES);
}

taho_status th_ring_curve(th_line *line, const th_profile *profile, double error, th_curve **out) {
    th_series series = {0};
    th_drawing drawing = {0};
    double edges[2] = {line->problem->data.x_min, line->problem->data.x_max};
    const double shortest = line->period / (TH_LINE * (double)profile->octets);
    const th_piecewise sum = {evaluate, &series, 0, 2, edges, 0, TH_SEGMENT_WAVES * shortest,
                              error};
    TH_TRY(th_series_clear(&series, &line->fft, profile->box, line->generator.n, profile->octets));
    th_series_set(&series, &line->fft, profile->c, profile->octets);
    const taho_status status = th_segments_draw(line, &sum, &drawing);
    free(series.storage.block);
    *out = drawing.curve;
    return status;
}
