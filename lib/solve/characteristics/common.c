#include "solve/characteristics/common.h"

#include <float.h>
#include <math.h>

double th_place_rounding(const th_common *common, double t) {
    const th_data *data = &common->problem->data;
    return 32 * DBL_EPSILON *
           (fmax(fabs(data->x_min), fabs(data->x_max)) + common->model->speed * t);
}

size_t th_panel_at(const th_panels *panels, double x) {
    size_t low = 0;
    for (size_t high = panels->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(panels->edges[middle] <= x ? &low : &high) = middle;
    }
    return low;
}

size_t th_inflow_panel(const th_panels *inflow, double t) {
    const double horizon = inflow->count > 0 ? inflow->edges[inflow->count] : 0;
    return th_panel_at(inflow,
                       fmin(t * (1 + TH_SIMULTANEOUS), horizon * (1 - 2 * TH_SIMULTANEOUS)));
}

/* A jump or a kink that is too small to matter may be the rounding of a break of higher order. */
int th_break_order(const th_panels *panels, const th_break *found, double accuracy) {
    const double least = accuracy * panels->height / 10;
    const size_t after = th_panel_at(panels, found->x);
    const double width = panels->edges[after + 1] - panels->edges[after - (after > 0)];
    return found->jump > least ? 0 : found->kink * width > least ? 1 : 2;
}

static void add_family(th_common *common, double v) {
    size_t n = common->families++;
    for (; n > 0 && common->lambda[n - 1] > v; n--)
        common->lambda[n] = common->lambda[n - 1];
    common->lambda[n] = v;
}

static void list_speeds(th_common *common) {
    const double parts_in_all = 4;
    const double least_parts = 2;
    const double *lambda = common->lambda;
    const size_t last = common->families - 1;
    for (size_t n = 0; n < last; n++) {
        const double difference = lambda[n + 1] - lambda[n];
        const int parts =
            (int)fmax(least_parts, round(parts_in_all * difference / (lambda[last] - lambda[0])));
        for (int part = 0; part < parts; part++)
            common->speeds[common->speed_count++] = lambda[n] + difference * part / parts;
    }
    common->speeds[common->speed_count++] = lambda[last];
}

static double find_length(const th_common *common) {
    const th_data *data = &common->problem->data;
    double length = fmin(TH_NODES * data->spacing, common->model->speed * common->tau);
    double slowest = common->model->speed;
    for (size_t b = 0; b < data->break_count; b++)
        length = fmin(length, data->panels.height / data->breaks[b].kink);
    for (size_t n = 0; n < common->families; n++)
        slowest = common->lambda[n] == 0 ? slowest : fmin(slowest, fabs(common->lambda[n]));
    for (const th_panels *inflow = common->setting->inflow; inflow < common->setting->inflow + 2;
         inflow++)
        for (size_t p = 0; p < inflow->count; p++)
            length = fmin(length, slowest * (inflow->edges[p + 1] - inflow->edges[p]));
    return length;
}

void th_common_make(th_common *common, const th_problem *problem, const th_setting *setting) {
    const taho_model *model = problem->model;
    const th_layers *layers = &setting->layers;
    const double crossings = model->speed / (problem->data.x_max - problem->data.x_min);
    *common = (th_common){.problem = problem,
                          .model = model,
                          .setting = setting,
                          .stops = {problem->stops[0], problem->stops[1]},
                          .ends = {problem->ends->end[0].kind, problem->ends->end[1].kind},
                          .bases = common->bases,
                          .basis = common->basis};
    for (size_t side = 0; side < 2; side++)
        common->returns |= common->ends[side] == TAHO_BOUNDARY_WALL ||
                           common->ends[side] == TAHO_BOUNDARY_PERIODIC;
    common->has_medium =
        th_model_has(model, TAHO_TERM_RATE | TAHO_TERM_ABSORPTION | TAHO_TERM_FIXED_SOURCE);
    common->tau = common->has_medium ? 1 / fmax(layers->rate[1] + layers->absorption[1], crossings)
                                     : model->tau;
    for (size_t i = 0; i < model->m; i++) {
        add_family(common, model->lambda[i]);
        common->has_resting |= model->lambda[i] == 0;
    }
    if (!common->has_resting && (problem->stops[0] || problem->stops[1]))
        add_family(common, 0);
    list_speeds(common);
    common->length = find_length(common);
}
