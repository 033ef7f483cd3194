/* The route's levels. */
#include "solve/characteristics/characteristics.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/characteristics/forecast.h"
#include "solve/characteristics/march.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { LEVELS = 12 }; /* the last is at the rounding of the modes */

typedef struct {
    th_workspace work;
    th_forecast forecast;
    th_march levels[LEVELS];
} runs;

static double accuracy_of(size_t level) {
    return pow(10, -1 - (double)level);
}

static bool takes(const th_problem *problem, const th_goal *goal) {
    return th_problem_is_plain(problem) && goal->count == 0;
}

static void close_runs(void *opaque) {
    runs *all = opaque;
    for (size_t level = 0; level < LEVELS; level++)
        th_mesh_free(&all->levels[level].mesh);
    th_workspace_close(&all->work);
    free(all);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    th_forecast forecast;
    TH_TRY(th_forecast_make(&forecast, problem));
    runs *all = th_alloc(1, sizeof *all);
    if (!all)
        return TAHO_ERROR_MEMORY;
    all->forecast = forecast;
    th_workspace_open(&all->work, problem);
    *out = all;
    return TAHO_OK;
}

static bool can_continue(const th_march *run, double t) {
    return run->mesh.cells > 0 && run->t <= t;
}

/* The forecast, corrected by what the nearest level has really taken. */
static double cost(const void *opaque, const th_goal *goal, size_t level) {
    const runs *all = opaque;
    if (level >= LEVELS)
        return HUGE_VAL;
    const th_march *run = &all->levels[level];
    const th_march *known = level > 0 && run[-1].t > run->t ? run - 1 : run;
    double updates = th_forecast_updates(&all->forecast, accuracy_of(level), goal->t);
    if (can_continue(run, goal->t))
        updates -= th_forecast_updates(&all->forecast, accuracy_of(level), run->t);
    return updates * (known->count > 0
                          ? fmin(1, known->updates / th_forecast_updates(&all->forecast,
                                                                         known->accuracy, known->t))
                          : 1);
}

static taho_status plan(void *opaque, const th_goal *goal, size_t held, th_plan *out) {
    const runs *all = opaque;
    const double third = ceil(-log10(all->work.problem->tolerance) - 0.3);
    out->first = th_max(held, (size_t)fmin(fmax(third - 2, 0), LEVELS - 3));
    out->cost = 0;
    for (size_t level = out->first; level < out->first + 3; level++)
        out->cost += cost(all, goal, level);
    return TAHO_OK;
}

static taho_status reach(void *opaque, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    runs *all = opaque;
    const th_problem *problem = all->work.problem;
    th_march *run = &all->levels[level];
    if (!can_continue(run, goal->t)) {
        meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
        TH_TRY(th_march_begin(run, &all->work, accuracy_of(level)));
    }
    TH_TRY(th_march_to(run, &all->work, goal->t, meter));
    const double peak = fmax(run->peak, DBL_MIN);
    *trial = (th_trial){.difference = 1, .ratio = 0.3, .fastest = 0.03};
    /* Two runs put one front in places that differ by the rounding of each step. */
    const double reach = fmax(fabs(problem->data.x_min), fabs(problem->data.x_max)) +
                         problem->model->speed * goal->t;
    const double blur = 16 * DBL_EPSILON * (double)(run->count + 1) * reach;
    if (level > 0 && run[-1].mesh.cells > 0 && run[-1].t == run->t)
        trial->difference =
            th_mesh_distance(&all->work.setting, &run->mesh, &run[-1].mesh, blur) / peak;
    trial->bound = run->allowed / peak;
    return TAHO_OK;
}

static taho_status result(void *opaque, const th_goal *goal, size_t level, taho_state **out) {
    const runs *all = opaque;
    (void)goal;
    return th_march_result(&all->levels[level], &all->work, out);
}

const th_route th_characteristics_route = {takes, open_runs, close_runs, plan,
                                           cost,  reach,     result,     NULL};
