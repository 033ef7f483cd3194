/* The route's levels. */
#include "solve/characteristics/characteristics.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/characteristics/forecast.h"
#include "solve/characteristics/march.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = 14 };

/* Of one level's accuracy to the last's. */
static const double REFINEMENT = 0.1;
/* The best accuracy that rounding is sure to allow. */
static const double FINEST = 1e-11;

typedef struct {
    th_workspace work;
    th_forecast forecast;
    size_t first;     /* the level two below the one that should meet the tolerance */
    double coarsest;  /* the accuracy of level 0 */
    th_march *levels; /* [LEVELS]; NULL while the route has only been asked for plans */
} runs;

static double accuracy_of(const runs *all, size_t level) {
    return all->coarsest * pow(REFINEMENT, (double)level);
}

/* The estimate of a run is mostly the error of the one below, and a few times its own accuracy. */
static void choose_levels(runs *all, double tolerance) {
    const double margin = 8;
    const double loosest = 0.03; /* cruder runs overshoot into states that are unstable */
    all->coarsest = fmin(fmax(tolerance / margin, FINEST) / (REFINEMENT * REFINEMENT), loosest);
    for (all->first = 0; all->coarsest < REFINEMENT * loosest; all->first++)
        all->coarsest /= REFINEMENT;
}

/* A medium must lie between two ends. */
static bool takes(const th_problem *problem, const th_goal *goal) {
    (void)goal;
    const int refused = problem->stops[0] && problem->stops[1]
                            ? TAHO_TERM_SOURCE | TAHO_TERM_DIFFUSION
                            : TH_ALL_TERMS;
    return !th_model_has(problem->model, refused) && problem->norm == TAHO_NORM_MAX &&
           !problem->has_method && !problem->is_monotone;
}

static void close_runs(void *opaque) {
    runs *all = opaque;
    for (size_t level = 0; all->levels && level < LEVELS; level++)
        th_march_free(&all->levels[level]);
    free(all->levels);
    th_slab_free(&all->work.slab);
    th_mesh_free(&all->work.spare);
    th_setting_clear(&all->work.setting);
    free(all);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    runs *all = th_alloc(1, sizeof *all);
    if (!all)
        return TAHO_ERROR_MEMORY;
    choose_levels(all, problem->tolerance);
    th_common_make(&all->work.common, problem, &all->work.setting);
    const taho_status status = th_forecast_make(&all->forecast, &all->work.common);
    if (status == TAHO_OK)
        *out = all;
    else
        close_runs(all);
    return status;
}

/* A history is a run of its own. */
static bool can_continue(const th_march *run, const th_goal *goal) {
    return run->mesh.cells > 0 && run->t <= goal->t && goal->count == 0 && !run->outflow.flux;
}

/* What a run has taken, over its forecast. */
static double overrun(const runs *all, const th_march *run) {
    return run->updates / th_forecast_updates(&all->forecast, run->accuracy, run->t);
}

/* The forecast's error, from the level that has gone furthest. Where that overran more than the one
 * below it, as under a Maxwellian that is not smooth, finer ones will go on doing so. */
static double correction(const runs *all, const th_march *run) {
    const double most_drift = 3;
    const th_march *known = all->levels;
    for (const th_march *other = known; other <= run; other++)
        known = other->t >= known->t ? other : known;
    if (known->t == 0)
        return 1;
    const bool has_pair = known > all->levels && known[-1].t == known->t;
    const double drift = has_pair ? overrun(all, known) / overrun(all, known - 1) : 1;
    return overrun(all, known) * pow(fmin(fmax(drift, 1), most_drift), (double)(run - known));
}

static double cost(const void *opaque, const th_goal *goal, size_t level) {
    const double starting = 3e5; /* nanoseconds, mostly for modes */
    const runs *all = opaque;
    const th_forecast *forecast = &all->forecast;
    if (level >= LEVELS)
        return HUGE_VAL;
    const th_march *run = all->levels ? all->levels + level : NULL;
    const double factor = run ? correction(all, run) : 1;
    const double whole = th_forecast_updates(forecast, accuracy_of(all, level), goal->t);
    if (!run || !can_continue(run, goal))
        return factor * whole + th_problem_updates(all->work.common.problem, starting);
    const double one_step = th_forecast_updates(forecast, run->accuracy, 0);
    return factor * fmax(whole - th_forecast_updates(forecast, run->accuracy, run->t), one_step);
}

static taho_status plan(void *opaque, const th_goal *goal, size_t held, th_plan *out) {
    runs *all = opaque;
    th_workspace *work = &all->work;
    const th_problem *problem = work->common.problem;
    *out = (th_plan){.first = th_max(held, all->first)};
    if (!th_problem_is_plain(problem)) {
        bool is_new = false; /* the medium is between the ends, so the first search finds it all */
        TH_TRY(th_setting_extend(&work->setting, problem, goal->t, &is_new));
        th_common_make(&work->common, problem, &work->setting);
        if (problem->model->terms.present && !work->setting.layers.is_layered)
            out->cost = HUGE_VAL;
    }
    for (size_t level = out->first; level < out->first + 3; level++)
        out->cost += cost(all, goal, level);
    return TAHO_OK;
}

/* Two runs put one front in places that differ by rounding. */
static double difference_of(const runs *all, const th_goal *goal, const th_march *run) {
    const th_common *common = &all->work.common;
    const th_data *data = &common->problem->data;
    if (run == all->levels || run[-1].mesh.cells == 0 || run[-1].t != run->t)
        return HUGE_VAL;
    if (goal->count == 0)
        return th_mesh_distance(common, &run->mesh, &run[-1].mesh,
                                8 * th_place_rounding(common, run->t));
    double difference = run[-1].outflow.flux ? 0 : HUGE_VAL;
    for (size_t e = 0; e < data->model->k * goal->count && run[-1].outflow.flux; e++)
        difference = fmax(difference, fabs(run->outflow.flux[e] - run[-1].outflow.flux[e]));
    return difference;
}

/* Levels share a cell or a step that satisfies both, and its error with it. They also share the
 * drift of rounding, and what the panels miss of the data, which decays as a break does or else as
 * the peak. */
static double bound_of(const runs *all, const th_goal *goal, const th_march *run) {
    const th_common *common = &all->work.common;
    const th_panels *panels = &common->problem->data.panels;
    const th_panels *inflow = common->setting->inflow;
    const double peak = goal->count > 0 ? run->outflow.peak / common->model->speed : run->peak;
    const double left =
        fmax(exp(-th_forecast_damping(&all->forecast) * run->t), fmin(peak / panels->height, 1));
    const double drift = TH_MODE_ROUNDING * run->t / common->tau * peak;
    const double misfit =
        drift + run->excess + panels->misfit * left + inflow[0].misfit + inflow[1].misfit;
    if (goal->count > 0)
        return common->model->speed * (2 * fmax(run->accuracy, FINEST) * peak + misfit);
    return 2 * fmax(run->accuracy * peak, run->allowed) + misfit;
}

static taho_status reach(void *opaque, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    runs *all = opaque;
    if (!all->levels)
        all->levels = th_alloc(LEVELS, sizeof *all->levels);
    if (!all->levels)
        return TAHO_ERROR_MEMORY;
    th_march *run = &all->levels[level];
    if (!can_continue(run, goal)) {
        meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
        TH_TRY(th_march_begin(run, &all->work, goal, accuracy_of(all, level)));
    }
    TH_TRY(th_march_to(run, &all->work, goal->t, meter));
    const double scale =
        th_scale_of(all->work.common.problem, goal, goal->count > 0 ? run->outflow.peak : run->peak,
                    run->greatest);
    /* An adaptive run's error is within a factor of three or so of its trend. */
    *trial = (th_trial){.difference = difference_of(all, goal, run) / scale,
                        .bound = bound_of(all, goal, run) / scale,
                        .ratio = 3 * REFINEMENT,
                        .fastest = REFINEMENT / 3,
                        .hoped = REFINEMENT};
    const bool is_at_rounding =
        run->accuracy * fmax(run->peak, goal->count > 0 ? run->greatest : scale) < run->rounding;
    if (level + 1 == LEVELS || (is_at_rounding && level >= all->first + 2))
        trial->obstacle = "finer cells would only add to the rounding";
    return TAHO_OK;
}

static taho_status result(void *opaque, const th_goal *goal, size_t level, taho_state **out) {
    const runs *all = opaque;
    (void)goal;
    return th_march_result(&all->levels[level], &all->work, out);
}

static taho_status history(void *opaque, const th_goal *goal, size_t level, double *flux) {
    const runs *all = opaque;
    memcpy(flux, all->levels[level].outflow.flux,
           all->work.common.model->k * goal->count * sizeof *flux);
    return TAHO_OK;
}

const th_route th_characteristics_route = {takes, open_runs, close_runs, plan,
                                           cost,  reach,     result,     history};
