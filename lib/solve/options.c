/* A solver's settings, and what it tells. */
#include "base/error.h"
#include "solve/solver.h"

static taho_status start_again(taho_solver *solver) {
    th_ladder_clear(&solver->ladder);
    solver->ladder.aim = 0;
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

static taho_status need_result(const taho_solver *solver) {
    TH_NEED(solver);
    if (!solver->result.state)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the solver has no result yet; advance it first");
    return TAHO_OK;
}

taho_status taho_solver_copy_state(taho_state **out, const taho_solver *solver) {
    TH_NEED_OUT(out);
    TH_TRY(need_result(solver));
    return taho_state_clone(out, solver->result.state);
}

taho_status taho_solver_get_estimate(const taho_solver *solver, double *estimate) {
    TH_TRY(need_result(solver));
    return th_copy_out("estimate", estimate, 1, &solver->result.estimate, 1);
}

taho_status taho_solver_get_dropped(const taho_solver *solver, double *mass, size_t count) {
    TH_TRY(need_result(solver));
    return th_copy_out("mass", mass, count, solver->dropped, solver->problem.model->k);
}

taho_status taho_solver_get_statistic(const taho_solver *solver, taho_statistic statistic,
                                      double *value) {
    TH_NEED(solver);
    if ((unsigned)statistic >= TH_STATISTICS)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "statistic is %d; it must be from 0 to %d",
                       (int)statistic, TH_STATISTICS - 1);
    return th_copy_out("value", value, 1, &solver->meter.counts[statistic], 1);
}
