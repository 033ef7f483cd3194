/* The route's levels. */
#include "solve/characteristics/characteristics.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/characteristics/forecast.h"
#include "solve/characteristics/march.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { LEVELS = 14 };

/* Of one level's accuracy to the last's. */
static const double REFINEMENT = 0.1;

typedef struct {
    th_workspace work;
    th_forecast forecast;
    size_t first;    /* the level two below the one that should meet the tolerance */
    double coarsest; /* the accuracy of level 0 */
    th_march levels[LEVELS];
} runs;

static double accuracy_of(const runs *all, size_t level) {
    return all->coarsest * pow(REFINEMENT, (double)level);
}

/* The estimate of a run is mostly the error of the one below, and a few times its own accuracy. */
static void choose_levels(runs *all, double tolerance) {
    const double margin = 8;
    const double loosest = 0.2;
    const double finest = 1e-11; /* about the rounding of the modes */
    all->coarsest = fmin(fmax(tolerance / margin, finest) / (REFINEMENT * REFINEMENT), loosest);
    for (all->first = 0; all->coarsest < REFINEMENT * loosest; all->first++)
        all->coarsest /= REFINEMENT;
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
    choose_levels(all, problem->tolerance);
    th_workspace_open(&all->work, problem);
    *out = all;
    return TAHO_OK;
}

static bool can_continue(const th_march *run, double t) {
    return run->mesh.cells > 0 && run->t <= t;
}

/* What a run has taken, over its forecast. */
static double overrun(const runs *all, const th_march *run) {
    return run->updates / th_forecast_updates(&all->forecast, run->accuracy, run->t);
}

/* The forecast, corrected by the level that has gone furthest. Where that overran more than the one
 * below it, as under a Maxwellian that is not smooth, finer ones will go on doing so. */
static double cost(const void *opaque, const th_goal *goal, size_t level) {
    const double most_drift = 3;
    const double starting = 3e5; /* nanoseconds, mostly for modes */
    const runs *all = opaque;
    if (level >= LEVELS)
        return HUGE_VAL;
    const th_march *run = &all->levels[level];
    const th_march *known = all->levels;
    for (const th_march *other = known; other <= run; other++)
        known = other->t >= known->t ? other : known;
    double updates = th_forecast_updates(&all->forecast, accuracy_of(all, level), goal->t);
    if (can_continue(run, goal->t)) /* it takes a step at least */
        updates = fmax(updates - th_forecast_updates(&all->forecast, run->accuracy, run->t),
                       th_forecast_updates(&all->forecast, run->accuracy, 0));
    if (known->t > 0)
        updates *= overrun(all, known);
    if (known->t > 0 && known > all->levels && known[-1].t == known->t) {
        const double drift = overrun(all, known) / overrun(all, known - 1);
        updates *= pow(fmin(fmax(drift, 1), most_drift), (double)(run - known));
    }
    return updates + (can_continue(run, goal->t) ? 0 : th_problem_updates(all->work.problem, starting));
}

static taho_status plan(void *opaque, const th_goal *goal, size_t held, th_plan *out) {
    const runs *all = opaque;
    *out = (th_plan){.first = th_max(held, all->first)};
    for (size_t level = out->first; level < out->first + 3; level++)
        out->cost += cost(all, goal, level);
    return TAHO_OK;
}

/* Two runs put one front in places that differ by the rounding of each step. */
static double difference_of(const runs *all, const th_march *run) {
    const th_data *data = &all->work.problem->data;
    const double farthest = fmax(fabs(data->x_min), fabs(data->x_max)) + data->model->speed * run->t;
    const double blur = 16 * DBL_EPSILON * (double)(run->count + 1) * farthest;
    if (run == all->levels || run[-1].mesh.cells == 0 || run[-1].t != run->t)
        return HUGE_VAL;
    return th_mesh_distance(&all->work.setting, &run->mesh, &run[-1].mesh, blur) / fmax(run->peak, DBL_MIN);
}

/* Levels share a cell or a step that satisfies both, and its error with it. They also share what
 * the panels miss of the data, which decays as a break does or else as the peak. */
static double bound_of(const runs *all, const th_march *run) {
    const th_panels *panels = &all->work.problem->data.panels;
    const double peak = fmax(run->peak, DBL_MIN);
    const double left = fmax(exp(-all->forecast.damping * run->t), fmin(peak / panels->height, 1));
    return 2 * fmax(run->accuracy, run->allowed / peak) + panels->misfit * left / peak;
}

static taho_status reach(void *opaque, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    runs *all = opaque;
    th_march *run = &all->levels[level];
    if (!can_continue(run, goal->t)) {
        meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
        TH_TRY(th_march_begin(run, &all->work, accuracy_of(all, level)));
    }
    TH_TRY(th_march_to(run, &all->work, goal->t, meter));
    /* An adaptive run's error is within a factor of three or so of its trend. */
    *trial = (th_trial){.difference = difference_of(all, run),
                        .bound = bound_of(all, run),
                        .ratio = 3 * REFINEMENT,
                        .fastest = REFINEMENT / 3,
                        .hoped = REFINEMENT};
    const bool is_at_rounding = run->accuracy * run->peak < run->rounding;
    if (level + 1 == LEVELS || (is_at_rounding && level >= all->first + 2))
        trial->obstacle = "finer cells would only add to the rounding";
    return TAHO_OK;
}

static taho_status result(void *opaque, const th_goal *goal, size_t level, taho_state **out) {
    const runs *all = opaque;
    (void)goal;
    return th_march_result(&all->levels[level], &all->work, out);
}

const th_route th_characteristics_route = {takes, open_runs, close_runs, plan,
                                           cost,  reach,     result,     NULL};
