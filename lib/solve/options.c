/* Changing a solver's settings. */
#include "base/error.h"
#include "base/memory.h"
#include "solve/solver.h"

#include <stdlib.h>
#include <string.h>

taho_status taho_solver_set_method(taho_solver *solver, taho_method method) {
    TH_NEED(solver);
    if ((unsigned)method > TAHO_METHOD_MUSCL)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "method is %d; it must be from 0 to %d", (int)method,
                       TAHO_METHOD_MUSCL);
    if (solver->problem.has_method && method == solver->problem.method)
        return TAHO_OK;
    solver->problem.method = method;
    solver->problem.has_method = true;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_monotone(taho_solver *solver, int monotone) {
    TH_NEED(solver);
    if ((monotone != 0) == solver->problem.is_monotone)
        return TAHO_OK;
    solver->problem.is_monotone = monotone != 0;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_norm(taho_solver *solver, taho_norm norm) {
    TH_NEED(solver);
    if (norm == TAHO_NORM_L2)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "norm is TAHO_NORM_L2; a solver takes TAHO_NORM_MAX or TAHO_NORM_L1");
    if ((unsigned)norm > TAHO_NORM_L1)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "norm is %d; it must be 0 or 1", (int)norm);
    if (norm == solver->problem.norm)
        return TAHO_OK;
    solver->problem.norm = norm;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_budget(taho_solver *solver, double updates) {
    TH_NEED(solver);
    TH_TRY(th_check_positive("updates", updates));
    solver->budget = updates < 1e15 ? updates : 1e15; /* so that counts stay exact */
    return TAHO_OK;
}

taho_status taho_solver_set_detail(taho_solver *solver, double width) {
    TH_NEED(solver);
    TH_TRY(th_check_positive("width", width));
    th_problem *problem = &solver->problem;
    const double least = 1e-7 * (problem->data.x_max - problem->data.x_min);
    if (width < least)
        return TH_FAIL(TAHO_ERROR_LIMIT, "width is %g; for this interval it must be at least %g",
                       width, least);
    problem->data.detail = width;
    return th_solver_restart(solver);
}

static int by_value(const void *a, const void *b) {
    const double *first = a;
    const double *second = b;
    return (*first > *second) - (*first < *second);
}

taho_status taho_solver_set_breaks(taho_solver *solver, const double *x, size_t count) {
    TH_NEED(solver);
    th_data *data = &solver->problem.data;
    double *statement = NULL;
    if (count > 0) {
        TH_TRY(th_check_points(count, 1));
        TH_TRY(th_check_values("x", x, count));
        statement = th_alloc(count, sizeof *statement);
        if (!statement)
            return TAHO_ERROR_MEMORY;
        memcpy(statement, x, count * sizeof *x);
        qsort(statement, count, sizeof *statement, by_value);
    }
    free(data->statement);
    data->statement = statement;
    data->stated = count;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_threads(taho_solver *solver, size_t threads) {
    TH_NEED(solver);
    TH_TRY(th_check_threads(threads));
    solver->problem.team.threads = threads;
    return TAHO_OK;
}

taho_status taho_solver_set_parallel_for(taho_solver *solver, taho_parallel_for_fn parallel_for,
                                         void *context) {
    TH_NEED(solver);
    solver->problem.team.host = parallel_for;
    solver->problem.team.context = context;
    th_wrap_team(&solver->callbacks, &solver->problem.team);
    return TAHO_OK;
}

taho_status taho_solver_set_progress(taho_solver *solver, taho_progress_fn progress,
                                     void *context) {
    TH_NEED(solver);
    solver->meter.progress = progress;
    solver->meter.context = context;
    th_wrap_progress(&solver->callbacks, &solver->meter);
    return TAHO_OK;
}
