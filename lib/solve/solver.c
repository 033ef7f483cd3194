/* The life of a solver, and the one-call form. */
#include "solve/solver.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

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

static taho_status furnish(taho_solver *solver, const taho_model *model) {
    th_problem *problem = &solver->problem;
    th_data *data = &problem->data;
    const double length = data->x_max - data->x_min;
    TH_TRY(taho_model_clone(&problem->model, model));
    data->model = problem->model;
    th_wrap_model(&solver->callbacks, problem->model);
    th_wrap_profile(&solver->callbacks, &solver->callbacks.data, &data->profile, &data->context);
    return taho_state_create(&problem->ends, problem->model, 1, data->x_min + length / 2, length);
}

static taho_status create(taho_solver **out, const taho_model *model, th_data data,
                          double tolerance) {
    const taho_profile_fn initial = data.profile;
    TH_NEED_OUT(out);
    TH_NEED(model);
    TH_NEED(initial);
    TH_TRY(check_interval(data.x_min, data.x_max));
    if (!(isgreater(tolerance, 0) && tolerance < 1))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "tolerance is %g; it must be above 0 and below 1",
                       tolerance);
    taho_solver *solver = th_alloc(1, sizeof *solver);
    if (!solver)
        return TAHO_ERROR_MEMORY;
    solver->problem = (th_problem){.data = data, .method = TAHO_METHOD_KINETIC2, .team.threads = 1};
    solver->tolerance = tolerance;
    solver->budget = 1e11 / (double)(model->k * model->m);
    solver->estimate = NAN;
    const taho_status status = furnish(solver, model);
    if (status == TAHO_OK)
        *out = solver;
    else
        taho_solver_destroy(solver);
    return status;
}

taho_status taho_solver_create(taho_solver **out, const taho_model *model, taho_profile_fn initial,
                               void *context, double x_min, double x_max, double tolerance) {
    const th_data data = {.profile = initial, .context = context, .x_min = x_min, .x_max = x_max};
    return create(out, model, data, tolerance);
}

taho_status taho_solver_create_f(taho_solver **out, const taho_model *model,
                                 taho_profile_fn initial, void *context, double x_min, double x_max,
                                 double tolerance) {
    const th_data data = {
        .profile = initial, .context = context, .gives_f = true, .x_min = x_min, .x_max = x_max};
    return create(out, model, data, tolerance);
}

taho_status th_solver_restart(taho_solver *solver) {
    th_routes_close(&solver->routes);
    th_data_forget(&solver->problem.data);
    solver->is_met = false;
    return TAHO_OK;
}

void taho_solver_destroy(taho_solver *solver) {
    if (!solver)
        return;
    (void)th_solver_restart(solver);
    free(solver->problem.data.statement);
    taho_state_destroy(solver->result);
    taho_state_destroy(solver->problem.ends);
    taho_model_destroy(solver->problem.model);
    free(solver);
}

taho_status taho_solve(taho_state **out, const taho_model *model, taho_profile_fn initial,
                       void *context, double x_min, double x_max, double t_end, double tolerance) {
    TH_NEED_OUT(out);
    taho_solver *solver = NULL;
    TH_TRY(taho_solver_create(&solver, model, initial, context, x_min, x_max, tolerance));
    const taho_status status = taho_solver_advance(solver, t_end);
    *out = solver->result;
    solver->result = NULL;
    taho_solver_destroy(solver);
    return status;
}
