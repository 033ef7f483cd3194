/* Predicting the cells and the steps of a run. */
#include "solve/characteristics/forecast.h"

#include "base/error.h"
#include "solve/characteristics/steps.h"

#include <math.h>

/* The least distance between inner breaks, if all their distances are multiples of it. Their
 * fronts then cross many at a time. */
static double find_pitch(const th_data *data) {
    const th_break *breaks = data->breaks;
    double pitch = INFINITY;
    for (size_t b = 1; b + 2 < data->break_count; b++)
        pitch = fmin(pitch, breaks[b + 1].x - breaks[b].x);
    for (size_t b = 1; b + 2 < data->break_count; b++)
        if (fabs(remainder((breaks[b + 1].x - breaks[b].x) / pitch, 1)) > 1e-3)
            return 0;
    return isfinite(pitch) ? pitch : 0;
}

taho_status th_forecast_make(th_forecast *forecast, const th_problem *problem) {
    *forecast = (th_forecast){.problem = problem, .pitch = find_pitch(&problem->data)};
    return th_problem_damping(problem, &forecast->damping);
}

/* The breaks that need fronts, and how long the strongest needs them. */
static double count_breaks(const th_forecast *forecast, double accuracy, double *life) {
    const th_data *data = &forecast->problem->data;
    const double distance = (data->x_max - data->x_min) / (double)(data->break_count + 1);
    const double misfit = 0.1; /* of a polynomial across a kink, over its slope and width */
    const double allowed = accuracy * data->panels.height;
    double count = 0;
    double strongest = allowed;
    for (size_t b = 0; b < data->break_count; b++) {
        const double size =
            fabs(data->breaks[b].jump) + misfit * distance * fabs(data->breaks[b].kink);
        count += size > allowed / 4;
        strongest = fmax(strongest, size);
    }
    *life = (1 + log(fmax(1, strongest / allowed))) / fmax(forecast->damping, 0);
    return count;
}

double th_forecast_updates(const th_forecast *forecast, double accuracy, double t) {
    const th_problem *problem = forecast->problem;
    const taho_model *model = problem->model;
    const th_data *data = &problem->data;
    const double m = (double)model->m;
    const double width = data->x_max - data->x_min;
    const double q = (double)th_steps_first(accuracy, model->tau).most_nodes;
    double life = 0;
    const double breaks = count_breaks(forecast, accuracy, &life);
    const double live = fmin(t, life);
    const double finer = pow(1e-4 / accuracy, 1.0 / TH_NODES); /* than cells at 1e-4 */
    const double pieces =
        finer * (8 + fmax(0, (double)data->panels.count - (double)data->break_count));

    /* While they live, the fronts and features of each pair of velocities pass through each other.
     */
    double crossings = 0;
    for (size_t i = 0; i < model->m; i++)
        for (size_t l = 0; l < i; l++) {
            const double passed = fmin(1, fabs(model->lambda[i] - model->lambda[l]) * live / width);
            const double apart = breaks * breaks * passed * (1 - passed / 2);
            crossings +=
                forecast->pitch > 0 ? fmin(apart, passed * width / forecast->pitch) : apart;
        }
    const double passed = fmin(1, 2 * model->speed * live / width);
    const double short_steps = 1 + crossings + 2 * passed * pieces;
    const double cells = m * breaks + 2 * pieces;
    const double step = 2 * model->tau;
    const double modes = 2e5 * m * finer; /* finding them */
    const double nanoseconds =
        modes +
        short_steps * th_slab_nanoseconds(model, (th_slab_work){cells, q - 1, 4, cells, 0}) +
        live / step * th_slab_nanoseconds(model, (th_slab_work){cells, q, 12, cells * m, 0}) +
        (t - live) / step *
            th_slab_nanoseconds(model, (th_slab_work){24 * finer, q, 12, 24 * finer * m, 0});
    return th_problem_updates(problem, nanoseconds);
}
