/* The life of a solver, its advance, and the one-call form. */
#include "solve/solver.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/data.h"
#include "solve/monotone.h"
#include "solve/rates.h"
#include "solve/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static taho_status check_interval(double x_min, double x_max) {
    TH_TRY(th_check_finite("x_min", x_min));
    TH_TRY(th_check_finite("x_max", x_max));
    if (!(x_max > x_min))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "x_max is %.15g; it must be above x_min = %.15g", x_max,
                       x_min);
    const double length = x_max - x_min;
    if (!(length > 1e-9 * fmax(fabs(x_min), fabs(x_max)) && length > 1e-100 && length < 1e100))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "x_max - x_min is %g; it must be from 1e-100 to 1e100, and above 1e-9 of "
                       "either end",
                       length);
    return TAHO_OK;
}

static taho_status create(taho_solver **out, const taho_model *model, th_data data,
                          double tolerance) {
    const taho_profile_fn initial = data.profile;
    TH_NEED_OUT(out);
    TH_NEED(model);
    TH_NEED(initial);
    TH_TRY(check_interval(data.x_min, data.x_max));
    if (!(tolerance > 0 && tolerance < 1))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "tolerance is %g; it must be above 0 and below 1",
                       tolerance);
    taho_solver *solver = th_alloc(1, sizeof *solver);
    if (!solver)
        return TAHO_ERROR_MEMORY;
    solver->problem = (th_problem){.rates = th_rates_at_rest(model),
                                   .data = data,
                                   .tolerance = tolerance,
                                   .method = TAHO_METHOD_KINETIC2,
                                   .team.threads = 1};
    solver->budget = 1e11 / (double)(model->k * model->m);
    const taho_status status = taho_model_clone(&solver->problem.model, model);
    if (status == TAHO_OK)
        *out = solver;
    else
        taho_solver_destroy(solver);
    return status;
}

taho_status taho_solver_create(taho_solver **out, const taho_model *model, taho_profile_fn initial,
                               void *context, double x_min, double x_max, double tolerance) {
    return create(out, model, (th_data){initial, context, false, x_min, x_max, 0}, tolerance);
}

taho_status taho_solver_create_f(taho_solver **out, const taho_model *model,
                                 taho_profile_fn initial, void *context, double x_min, double x_max,
                                 double tolerance) {
    return create(out, model, (th_data){initial, context, true, x_min, x_max, 0}, tolerance);
}

void taho_solver_destroy(taho_solver *solver) {
    if (!solver)
        return;
    th_ladder_clear(&solver->ladder);
    taho_state_destroy(solver->result.state);
    taho_state_destroy(solver->problem.survey.averages);
    taho_model_destroy(solver->problem.model);
    free(solver);
}

static taho_status check_time(const taho_solver *solver, double t_end) {
    const double now = solver->result.state ? solver->result.state->clock.t : 0;
    TH_TRY(th_check_finite("t_end", t_end));
    if (t_end < now)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "t_end is %.15g, before the solver's time %.15g", t_end,
                       now);
    if (t_end * solver->problem.model->speed > 1e100)
        return TH_FAIL(TAHO_ERROR_LIMIT, "t_end is %g; the fastest velocity may travel 1e100",
                       t_end);
    return TAHO_OK;
}

/* The result is a state like a new one: nothing of the runs that made it shows. */
static void accept(taho_solver *solver, th_result result, double t_end) {
    taho_state_destroy(solver->result.state);
    solver->result = result;
    result.state->clock = (th_clock){.t = t_end, .origin = t_end};
    memset(result.state->crossed, 0, sizeof result.state->crossed);
    for (size_t c = 0; c < solver->problem.model->k; c++)
        solver->dropped[c] = solver->problem.survey.mass[c] - th_gauge_mass(result.state, c);
}

static taho_status reach(taho_solver *solver, double t_end) {
    th_problem *problem = &solver->problem;
    TH_TRY(th_data_survey(problem));
    if (problem->is_monotone && !solver->ladder.levels[0].state)
        TH_TRY(th_monotone_prepare(problem));
    th_result result;
    th_meter *meter = &solver->meter;
    meter->t_end = t_end;
    const taho_status status = th_search(&result, &solver->ladder, problem, meter, solver->budget);
    if (result.state) {
        accept(solver, result, t_end);
        solver->is_met = status == TAHO_OK;
    }
    return status;
}

taho_status taho_solver_advance(taho_solver *solver, double t_end) {
    TH_NEED(solver);
    TH_TRY(check_time(solver, t_end));
    if (!solver->is_met || t_end > solver->result.state->clock.t)
        TH_TRY(reach(solver, t_end));
    const th_meter *meter = &solver->meter;
    if (meter->progress)
        (void)meter->progress(meter->context, t_end, t_end); /* nothing is left to cancel */
    return TAHO_OK;
}

taho_status taho_solve(taho_state **out, const taho_model *model, taho_profile_fn initial,
                       void *context, double x_min, double x_max, double t_end, double tolerance) {
    TH_NEED_OUT(out);
    taho_solver *solver = NULL;
    TH_TRY(taho_solver_create(&solver, model, initial, context, x_min, x_max, tolerance));
    const taho_status status = taho_solver_advance(solver, t_end);
    *out = solver->result.state;
    solver->result.state = NULL;
    taho_solver_destroy(solver);
    return status;
}
