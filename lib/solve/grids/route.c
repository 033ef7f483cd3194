#include "solve/grids/grids.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/grids/cost.h"
#include "solve/grids/layout.h"
#include "solve/grids/level.h"
#include "solve/grids/method.h"
#include "solve/grids/monotone.h"
#include "solve/grids/schedule.h"
#include "solve/grids/trial.h"
#include "solve/result.h"

#include <stdlib.h>
#include <string.h>

/* A history is often fitted, and should then vary smoothly with the model. So a route that is exact
 * in x goes first if it needs no more than these nanoseconds. */
static const double PATIENCE = 2e7;

/* A plan's cost when the levels that it foresees have too many cells. The route is still asked for
 * a best result. */
static const double OUT_OF_REACH = 1e30;

static bool takes(const th_problem *problem, const th_goal *goal) {
    (void)problem;
    return goal->t > 0;
}

static taho_status open_nest(void **runs, const th_problem *problem) {
    th_nest *nest = *runs = th_alloc(1, sizeof *nest);
    if (!nest)
        return TAHO_ERROR_MEMORY;
    nest->problem = problem;
    return TAHO_OK;
}

static void restart(th_nest *nest) {
    for (size_t n = 0; n < TH_LEVELS; n++)
        th_level_clear(&nest->levels[n]);
    memset(nest->usual_dt, 0, sizeof nest->usual_dt);
    nest->count = 0;
    nest->dx = 0;
}

static void close_nest(void *runs) {
    th_nest *nest = runs;
    restart(nest);
    th_setting_clear(&nest->setting);
    free(nest->schedule);
    free(nest);
}

static double cost_of_levels(const th_nest *nest, size_t first, size_t last, double t) {
    double cost = 0;
    for (size_t n = first; n <= last; n++)
        cost += th_cost_of_level(nest, n, t);
    return cost;
}

static bool may_take_lattice(const th_problem *problem) {
    return problem->norm == TAHO_NORM_MAX && !problem->is_monotone &&
           (!problem->has_method || problem->method == TAHO_METHOD_KINETIC2) &&
           !th_model_has(problem->model, TAHO_TERM_DIFFUSION);
}

/* The levels that met the last goal go on, unless coarser ones from the start would cost less.
 * Those on the lattice cannot, since their last step left it. */
static taho_status plan(void *runs, const th_goal *goal, size_t held, th_plan *out) {
    th_nest *nest = runs;
    const double height = nest->setting.height;
    bool is_new = false;
    TH_TRY(th_setting_extend(&nest->setting, nest->problem, goal->t, &is_new));
    const bool was_on_lattice = nest->fronts.count > 0;
    nest->fronts.count = 0;
    if (may_take_lattice(nest->problem))
        th_fronts_find(&nest->fronts, &nest->setting, nest->problem, goal);
    if (is_new || was_on_lattice || nest->fronts.count > 0 || nest->count == 0 ||
        goal->t < th_schedule_end(nest) ||
        (nest->problem->is_monotone && nest->setting.height > height)) {
        restart(nest);
        TH_TRY(th_method_choose(nest));
        TH_TRY(th_layout_choose(nest, goal->t));
    }
    const double anew =
        cost_of_levels(nest, nest->resolving, th_cost_last_level(nest, goal), goal->t);
    const bool goes_on = held >= nest->resolving && nest->levels[th_min(held, TH_LEVELS - 1)].state;
    const double onward = goes_on ? cost_of_levels(nest, held, held + 2, goal->t) : HUGE_VAL;
    *out = (th_plan){onward < 4 * anew ? held : nest->resolving,
                     fmin(fmin(onward, anew), OUT_OF_REACH)};
    if (goal->count > 0)
        out->cost = fmax(out->cost, th_problem_updates(nest->problem, PATIENCE));
    return TAHO_OK;
}

static double cost(const void *runs, const th_goal *goal, size_t level) {
    return th_cost_of_level(runs, level, goal->t);
}

static taho_status reach(void *runs, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    if (level >= TH_LEVELS)
        return TH_FAIL(TAHO_ERROR_LIMIT, "no grid is finer than level %d", TH_LEVELS - 1);
    th_nest *nest = runs;
    if (nest->levels[level].reached != goal->t)
        th_level_drop_curves(&nest->levels[level]);
    TH_TRY(th_level_advance(nest, level, goal, meter));
    return th_trial_of_level(nest, level, goal, trial);
}

/* The cells alone are sampled well enough, but for the half cell at an end or a break. */
static taho_status fill_result(const th_nest *nest, const th_curve *curve, taho_state *state) {
    const bool *stops = nest->problem->stops;
    th_copy_rows(curve->rows, curve->nodes, state->y, state->stride, curve->values, curve->nodes);
    if (nest->problem->is_monotone)
        th_monotone_confine(nest, state);
    TH_TRY(th_keep_far_states(&nest->setting, nest->problem, state));
    if (curve->segments == 1 && (th_state_is_periodic(state) || (!stops[0] && !stops[1])))
        return TAHO_OK;
    state->curve = th_curve_clone(curve);
    return state->curve ? TAHO_OK : TAHO_ERROR_MEMORY;
}

static taho_status result(void *runs, const th_goal *goal, size_t level, taho_state **out) {
    (void)goal;
    const th_nest *nest = runs;
    const th_curve *curve = th_level_result(&nest->levels[level]);
    taho_state *state = NULL;
    if (th_is_on_lattice(nest, level)) {
        th_curve *copy = th_curve_clone(curve);
        TH_TRY(copy ? th_result_from_curve(&state, nest->problem, copy) : TAHO_ERROR_MEMORY);
        return th_state_hand_over(out, state,
                                  th_keep_far_states(&nest->setting, nest->problem, state));
    }
    TH_TRY(th_result_create(&state, nest->problem, curve->nodes, curve->edges[0],
                            curve->edges[curve->segments]));
    return th_state_hand_over(out, state, fill_result(nest, curve, state));
}

static taho_status history(void *runs, const th_goal *goal, size_t level, double *flux) {
    const th_nest *nest = runs;
    const th_curve *curve = th_level_result(&nest->levels[level]);
    th_curve_evaluate(curve, 0, curve->rows, goal->count, goal->times, flux, goal->count);
    for (size_t n = 0; n < goal->count && goal->times[n] == 0; n++)
        th_initial_flux(&nest->setting, nest->problem, goal->side, flux + n, goal->count);
    return TAHO_OK;
}

const th_route th_grids_route = {takes, open_nest, close_nest, plan, cost, reach, result, history};
