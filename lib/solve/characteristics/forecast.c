/* Predicting the cells and the steps of a run. The factors are fitted to random problems, of which
 * most then take between a third of the forecast and twice it. */
#include "solve/characteristics/forecast.h"

#include "base/error.h"
#include "solve/characteristics/steps.h"

#include <math.h>

/* Tries the distances between a few pairs of neighbours. */
static void find_lattice(th_forecast *forecast) {
    enum { TRIES = 7 };
    const double near = 1e-6; /* in units of the pitch */
    const th_data *data = &forecast->common->problem->data;
    const th_break *breaks = data->breaks;
    forecast->pitch = data->x_max - data->x_min;
    forecast->strays = (double)data->break_count;
    for (size_t n = 1; n <= TRIES && data->break_count > 1; n++) {
        const th_break *pair = breaks + (data->break_count - 1) * n / (TRIES + 1);
        const double pitch = pair[1].x - pair[0].x;
        double strays = 0;
        for (size_t b = 0; b < data->break_count; b++)
            strays += !(fabs(remainder((breaks[b].x - pair->x) / pitch, 1)) < near);
        if (strays < forecast->strays) {
            forecast->pitch = pitch;
            forecast->strays = strays;
        }
    }
}

taho_status th_forecast_make(th_forecast *forecast, const th_common *common) {
    *forecast = (th_forecast){.common = common};
    find_lattice(forecast);
    return th_problem_damping(common->problem, &forecast->damping);
}

double th_forecast_damping(const th_forecast *forecast) {
    const th_common *common = forecast->common;
    return common->has_medium ? common->setting->damping + common->setting->layers.absorption[0]
                              : forecast->damping;
}

/* The breaks that need fronts, and how long the strongest needs them. */
static double count_breaks(const th_forecast *forecast, double accuracy, double *life) {
    const th_data *data = &forecast->common->problem->data;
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
    *life = (1 + log(fmax(1, strongest / allowed))) / th_forecast_damping(forecast);
    return count;
}

/* The steps that crossings cut short, and those in which the data's features pass each other. */
static double count_short_steps(const th_forecast *forecast, double breaks, double pieces,
                                double t) {
    const taho_model *model = forecast->common->problem->model;
    const th_data *data = &forecast->common->problem->data;
    const double width = fmax(data->support[1] - data->support[0], data->spacing);
    const double strays = fmin(forecast->strays, breaks);
    double steps = 1;
    double most_passed = 0;
    for (size_t i = 0; i < model->m; i++)
        for (size_t l = 0; l < i; l++) {
            const double passed = fmin(1, fabs(model->lambda[i] - model->lambda[l]) * t / width);
            const double met = passed * (1 - passed / 2); /* the share of all pairs */
            const double held = breaks - strays;
            steps += fmin(held * held * met, passed * width / forecast->pitch) +
                     (breaks * breaks - held * held) * met;
            most_passed = fmax(most_passed, passed);
        }
    return steps + most_passed * pieces;
}

/* What ends and interfaces add to steps of this kind and length: layers beside them, the fronts
 * that they start, and the steps that inflows and those fronts cut short. */
static double nanoseconds_with_ends(const th_forecast *forecast, double accuracy, double t,
                                    th_slab_work step, double length) {
    const th_common *common = forecast->common;
    const taho_model *model = common->model;
    const th_setting *setting = common->setting;
    const th_panels *inflow = setting->inflow;
    const th_data *data = &common->problem->data;
    const double crossing = (data->x_max - data->x_min) / model->speed;
    const double anchors =
        common->stops[0] + common->stops[1] + (double)setting->layers.breaks.count;
    const double share = t / fmax(setting->t, t); /* of the inflows that were searched */
    const double panels = share * (double)(inflow[0].count + inflow[1].count);
    const double switches = share * (double)(inflow[0].break_count + inflow[1].break_count);
    const double fading = -log(accuracy) / th_forecast_damping(forecast);
    const double life = fmin(fmin(t, fading), common->returns ? t : 4 * crossing);
    const double kept = common->returns ? (double)data->break_count : 0;
    const double fronts = (double)model->m * (anchors + switches * life / t + kept);
    const double met = fronts * life / crossing / 8; /* by each front */
    step.cells += fronts + anchors * log1p(fmin(crossing, t) / common->tau);
    step.passages = (double)model->m * step.cells;
    const th_slab_work cut_short = {step.cells, step.nodes - 1, 4, step.passages, 0};
    const double steps =
        4 * log1p(t / common->tau) + t / fmin(length, common->returns ? crossing : t);
    return steps * th_slab_nanoseconds(model, step) +
           (fronts * met + panels * (2 + met)) * th_slab_nanoseconds(model, cut_short);
}

double th_forecast_updates(const th_forecast *forecast, double accuracy, double t) {
    const th_common *common = forecast->common;
    const th_problem *problem = common->problem;
    const taho_model *model = problem->model;
    const th_data *data = &problem->data;
    const double m = (double)model->m;
    const double q = (double)th_steps_first(accuracy, common->tau).most_nodes;
    double life = 0;
    const double breaks = count_breaks(forecast, accuracy, &life);
    const double live = fmin(t, life);
    /* Cells shrink as the eighth root of the accuracy. The panels are as many as at their own. */
    const double finer = pow(1e-4 / accuracy, 1.0 / TH_NODES);
    const double panels = fmax(0, (double)data->panels.count - (double)data->break_count);
    const double pieces = 4 * finer + panels * pow(problem->tolerance / accuracy, 1.0 / TH_NODES);
    const double cells = m * breaks + 2 * pieces;
    const th_slab_work cut_short = {cells, q - 1, 3, fmin(m * cells, 30 + m * pieces), 0};
    const th_slab_work early = {cells, q, 8, m * cells, 0};
    const th_slab_work late = {14 * finer, q, 12, 14 * finer * m, 0};
    /* Steps grow with t until the iteration limits them. */
    const double length = 6 * common->tau;
    const double early_steps = 4 * finer * log1p(live / common->tau) + live / length;
    const double short_steps = count_short_steps(forecast, breaks, pieces, live);
    const double of_data = short_steps * th_slab_nanoseconds(model, cut_short) +
                           early_steps * th_slab_nanoseconds(model, early);
    const double of_rest = t > 0 && (common->stops[0] || common->stops[1])
                               ? nanoseconds_with_ends(forecast, accuracy, t, late, length)
                               : (t - live) / length * th_slab_nanoseconds(model, late);
    return th_problem_updates(problem, of_data + of_rest);
}
