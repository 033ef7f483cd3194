/* Changing a solver's settings. */
#include "base/error.h"
#include "solve/solver.h"

static taho_status start_again(taho_solver *solver) {
    th_ladder_clear(&solver->ladder);
    solver->ladder.aim = 0;
    solver->is_met = false;
    return TAHO_OK;
}

taho_status taho_solver_set_method(taho_solver *solver, taho_method method) {
    TH_NEED(solver);
    if ((unsigned)method > TAHO_METHOD_KINETIC2)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "method is %d; it must be from 0 to %d", (int)method,
                       TAHO_METHOD_KINETIC2);
    if (method == solver->problem.method)
        return TAHO_OK;
    solver->problem.method = method;
    return start_again(solver);
}

taho_status taho_solver_set_monotone(taho_solver *solver, int monotone) {
    TH_NEED(solver);
    if ((monotone != 0) == solver->problem.is_monotone)
        return TAHO_OK;
    solver->problem.is_monotone = monotone != 0;
    return start_again(solver);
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
    taho_state_destroy(problem->survey.averages);
    problem->survey.averages = NULL;
    return start_again(solver);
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
    return TAHO_OK;
}

taho_status taho_solver_set_progress(taho_solver *solver, taho_progress_fn progress,
                                     void *context) {
    TH_NEED(solver);
    solver->meter.progress = progress;
    solver->meter.context = context;
    return TAHO_OK;
}
