/* Solving to an output time, or for a history. */
#include "base/error.h"
#include "solve/refine.h"
#include "solve/solver.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A result is good to no fewer than so many times the rounding of the data. */
static const double LEAST_ROUNDINGS = 4;
/* What is tried for instead of a tolerance below that, to have a result at once. */
static const double QUICK_TOLERANCE = 1e-6;

static taho_status find_far_states(taho_solver *solver) {
    th_problem *problem = &solver->problem;
    const taho_model *model = problem->model;
    const size_t kept = (model->m - 1) * model->k;
    for (size_t side = 0; side < 2; side++) {
        double *far = solver->far[side];
        memcpy(far, problem->ends->end[side].outside, sizeof solver->far[side]);
        problem->data.far[side] = problem->stops[side] ? NULL : far;
        if (!problem->stops[side] && th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS))
            TH_TRY(th_model_evaluate(model, kept, model->M, 1,
                                     side ? &problem->data.x_max : &problem->data.x_min, far + kept,
                                     1, far, 1));
    }
    return TAHO_OK;
}

/* Whether all that happens comes from the data. */
static bool is_closed(const th_problem *problem) {
    return !problem->stops[0] && !problem->stops[1] &&
           !th_model_has(problem->model, TH_MASS_TERMS | TAHO_TERM_VARYING_MAXWELLIANS);
}

/* The rounding of the solution, over its height. */
static double rounding_of(const th_problem *problem) {
    const th_data *data = &problem->data;
    const double height = fmax(data->panels.height, data->peak);
    return is_closed(problem) && height > 0 ? data->noise / height : TH_ROUNDING;
}

static bool is_below_rounding(const taho_solver *solver) {
    return solver->tolerance < LEAST_ROUNDINGS * rounding_of(&solver->problem);
}

static taho_status prepare(taho_solver *solver, double t_end) {
    th_problem *problem = &solver->problem;
    solver->meter.t_end = t_end;
    solver->meter.next_report = 0;
    if (!problem->data.breaks) {
        TH_TRY(find_far_states(solver));
        TH_TRY(th_data_search(&problem->data, solver->tolerance));
    }
    problem->tolerance = is_below_rounding(solver)
                             ? fmin(fmax(QUICK_TOLERANCE, 1e3 * rounding_of(problem)), 0.5)
                             : solver->tolerance;
    return TAHO_OK;
}

/* Turns the status of a result into the caller's, and notes its estimate. */
static taho_status conclude(taho_solver *solver, taho_status status, double estimate) {
    const double least = LEAST_ROUNDINGS * rounding_of(&solver->problem);
    solver->estimate = estimate;
    if (!is_below_rounding(solver))
        return status;
    solver->estimate = fmax(estimate, least);
    return TH_FAIL(
        TAHO_ERROR_TOLERANCE,
        "the error estimate at t = %g is %.2g, and the tolerance %g is not met: for these "
        "data, double precision allows no less than %.2g",
        solver->meter.t_end, solver->estimate, solver->tolerance, least);
}

/* Refines, and takes the state or the history from the best level. */
static taho_status solve(taho_solver *solver, th_routes *routes, const th_goal *goal,
                         taho_state **state, double *flux, double *estimate) {
    th_outcome outcome = {0};
    char message[TH_MESSAGE_SIZE];
    const double budget = is_below_rounding(solver) ? fmin(solver->budget, 1e8) : solver->budget;
    const taho_status status =
        th_refine(&outcome, routes, &solver->problem, goal, &solver->meter, budget);
    if (!outcome.choice)
        return status;
    const th_choice *choice = outcome.choice;
    *estimate = outcome.estimate;
    th_format(message, sizeof message, "%s", status == TAHO_OK ? "" : taho_last_error());
    TH_TRY(state ? choice->route->result(choice->runs, goal, outcome.level, state)
                 : choice->route->history(choice->runs, goal, outcome.level, flux));
    return status == TAHO_OK ? TAHO_OK : TH_FAIL(status, "%s", message);
}

/* The result is a state like a new one: nothing of the runs that made it shows. */
static void accept(taho_solver *solver, taho_state *state, double t, double estimate) {
    const th_problem *problem = &solver->problem;
    taho_state_destroy(solver->result);
    solver->result = state;
    th_unwrap_state(&solver->callbacks, state);
    state->clock = (th_clock){.t = t, .origin = t};
    state->settings = (th_settings){.team.threads = 1};
    memset(state->crossed, 0, sizeof state->crossed);
    const bool keeps_mass = is_closed(problem) && th_problem_is_pulse(problem);
    th_result_balance(state, &problem->data, keeps_mass ? solver->tolerance - estimate : 0,
                      solver->dropped);
}

static taho_status reach(taho_solver *solver, double t) {
    const th_problem *problem = &solver->problem;
    TH_TRY(prepare(solver, t));
    const th_panels *panels = &problem->data.panels;
    /* Data within the last few bits of the rest state are the rest state. */
    const bool is_still =
        is_closed(problem) && th_problem_is_pulse(problem) &&
        panels->height <= panels->noise / 8 * (panels->noise > DBL_MIN / DBL_EPSILON);
    const bool is_data = is_still || t == 0 || rounding_of(problem) > 1;
    taho_state *state = NULL;
    double estimate = is_still ? 0 : panels->misfit / fmax(problem->data.peak, panels->noise);
    taho_status status =
        is_data ? th_result_from_data(&state, problem)
                : solve(solver, &solver->routes, &(th_goal){.t = t}, &state, NULL, &estimate);
    if (!state)
        return status;
    accept(solver, state, t, estimate);
    if (is_data && estimate > solver->tolerance)
        status =
            TH_FAIL(TAHO_ERROR_TOLERANCE,
                    "the error estimate at t = 0 is %.2g, and the tolerance %g is not met: the "
                    "data are noise on the finest scale that is searched",
                    estimate, solver->tolerance);
    solver->estimate = estimate;
    status = is_still ? TAHO_OK : conclude(solver, status, estimate);
    solver->is_met = status == TAHO_OK;
    return status;
}

static taho_status check_reach(const taho_solver *solver, const char *name, double t) {
    TH_TRY(th_check_finite(name, t));
    if (t > 1e100 / solver->problem.model->speed)
        return TH_FAIL(TAHO_ERROR_LIMIT, "%s is %g; the fastest velocity may travel 1e100", name,
                       t);
    return TAHO_OK;
}

/* Nothing is left to cancel. */
static taho_status report_end(const taho_solver *solver, double t) {
    if (solver->meter.progress)
        (void)solver->meter.progress(solver->meter.context, t, t);
    return TAHO_OK;
}

static taho_status advance(taho_solver *solver, double t_end) {
    const double now = solver->result ? solver->result->clock.t : 0;
    TH_TRY(check_reach(solver, "t_end", t_end));
    const bool is_now = th_same_to_rounding(t_end, now, now);
    if (t_end < now && !is_now)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "t_end is %.17g, before the solver's time %.17g", t_end,
                       now);
    if (!solver->is_met || !is_now)
        TH_TRY(reach(solver, fmax(t_end, now)));
    TH_TRY(taho_state_set_time(solver->result, t_end));
    return report_end(solver, t_end);
}

taho_status taho_solver_advance(taho_solver *solver, double t_end) {
    TH_NEED(solver);
    th_callbacks_enter(&solver->callbacks);
    const taho_status status = advance(solver, t_end);
    th_callbacks_leave(&solver->callbacks);
    return status;
}

static taho_status check_history(const taho_solver *solver, const th_goal *goal,
                                 const double *flux) {
    const double *times = goal->times;
    TH_TRY(th_check_side(solver->problem.ends, goal->side));
    if (!solver->problem.stops[goal->side] || th_state_is_periodic(solver->problem.ends))
        return TH_FAIL(
            TAHO_ERROR_ARGUMENT,
            "side is %d, where the line has no end; give it a boundary, such as an outflow",
            (int)goal->side);
    TH_TRY(th_check_points(goal->count, solver->problem.model->k));
    TH_TRY(th_check_values("times", times, goal->count));
    TH_NEED(flux);
    for (size_t n = 0; n < goal->count; n++) {
        const double last = n > 0 ? times[n - 1] : 0;
        if (times[n] < last && !th_same_to_rounding(times[n], last, last))
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "times[%zu] is %.17g, before %.17g", n, times[n],
                           last);
    }
    return goal->count ? check_reach(solver, "the last time", times[goal->count - 1]) : TAHO_OK;
}

static taho_status trace(taho_solver *solver, th_goal goal, double *flux) {
    TH_TRY(check_history(solver, &goal, flux));
    if (goal.count == 0)
        return TAHO_OK;
    const th_data *data = &solver->problem.data;
    const double crossing = (data->x_max - data->x_min) / solver->problem.model->speed;
    const double last = goal.times[goal.count - 1];
    goal.t = last > 0 ? last : 1e-9 * crossing; /* a route takes at least a step */
    TH_TRY(prepare(solver, goal.t));
    th_routes routes = {0};
    double estimate = NAN;
    const taho_status status = solve(solver, &routes, &goal, NULL, flux, &estimate);
    th_routes_close(&routes);
    if (status != TAHO_OK && status != TAHO_ERROR_TOLERANCE)
        return status;
    solver->is_met = false; /* the estimate is no longer the result's */
    TH_TRY(conclude(solver, status, estimate));
    return report_end(solver, last);
}

taho_status taho_solver_history(taho_solver *solver, taho_side side, size_t count,
                                const double *times, double *flux) {
    TH_NEED(solver);
    th_callbacks_enter(&solver->callbacks);
    const taho_status status = trace(solver, (th_goal){0, count, times, side}, flux);
    th_callbacks_leave(&solver->callbacks);
    return status;
}
