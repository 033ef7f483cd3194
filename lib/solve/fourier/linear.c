/* A linear model as a route. It takes no steps and bounds its own error, so the first level is as a
 * rule the last. */
#include "solve/fourier/linear.h"

#include "base/error.h"
#include "solve/fourier/fourier.h"
#include "solve/fourier/profile.h"
#include "solve/result.h"

#include <stdlib.h>

/* The share of the tolerance that the first level aims for, and each other of the last's aim. */
static const double SHARE = 0.25;

typedef struct {
    th_line line;
    th_curve *curve; /* of the latest level */
} linear_runs;

static bool takes(const th_problem *problem, const th_goal *goal) {
    return goal->count == 0 && th_problem_is_plain(problem) && th_problem_is_pulse(problem) &&
           th_model_is_linear(problem->model);
}

static void close_runs(void *context) {
    linear_runs *runs = context;
    th_line_close(&runs->line);
    free(runs->curve);
    free(runs);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    linear_runs *runs = th_alloc(1, sizeof *runs);
    if (!runs)
        return TAHO_ERROR_MEMORY;
    const taho_status status = th_line_open(&runs->line, problem, problem->data.gives_f);
    if (status == TAHO_OK)
        *out = runs;
    else
        close_runs(runs);
    return status;
}

static double aim(const th_line *line, size_t level) {
    return line->problem->tolerance * pow(SHARE, (double)level + 1);
}

static double cost(const void *context, const th_goal *goal, size_t level) {
    const th_line *line = &((const linear_runs *)context)->line;
    return th_problem_updates(line->problem,
                              fmin(th_multiplier_time(line, goal->t, aim(line, level)),
                                   th_green_time(line, goal->t, aim(line, level))));
}

static taho_status plan(void *runs, const th_goal *goal, size_t held, th_plan *out) {
    (void)held;
    *out = (th_plan){0, cost(runs, goal, 0)};
    return TAHO_OK;
}

static taho_status reach(void *context, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    linear_runs *runs = context;
    th_line *line = &runs->line;
    const double error = aim(line, level);
    const bool is_narrow =
        th_green_time(line, goal->t, error) < th_multiplier_time(line, goal->t, error);
    th_linear_result found = {0};
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    TH_TRY((is_narrow ? th_green_solve : th_multiplier_solve)(line, goal->t, error, meter, &found));
    free(runs->curve);
    runs->curve = found.drawing.curve;
    *trial =
        (th_trial){.bound = found.drawing.missed / (found.drawing.peak + DBL_MIN) + found.noise,
                   .ratio = SHARE,
                   .is_bounded = true,
                   .obstacle = found.obstacle};
    if (!found.obstacle && (found.noise > error || error < DBL_EPSILON))
        trial->obstacle = TH_NOISE_OBSTACLE;
    return TAHO_OK;
}

static taho_status result(void *context, const th_goal *goal, size_t level, taho_state **out) {
    linear_runs *runs = context;
    th_curve *curve = runs->curve;
    (void)goal;
    (void)level;
    runs->curve = NULL;
    return th_result_from_curve(out, runs->line.problem, curve);
}

const th_route th_linear_route = {takes, open_runs, close_runs, plan, cost, reach, result, NULL};
