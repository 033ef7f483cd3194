/* What a solver tells: its problem, its settings and its latest result. */
#include "base/error.h"
#include "solve/solver.h"

#include <math.h>

taho_status taho_solver_copy_model(taho_model **out, const taho_solver *solver) {
    TH_NEED_OUT(out);
    TH_NEED(solver);
    TH_TRY(taho_model_clone(out, solver->problem.model));
    th_unwrap_model(&solver->callbacks, *out);
    return TAHO_OK;
}

taho_status taho_solver_get_shape(const taho_solver *solver, size_t *k, size_t *m) {
    TH_NEED(solver);
    return taho_model_get_shape(solver->problem.model, k, m);
}

taho_status taho_solver_get_tolerance(const taho_solver *solver, double *tolerance) {
    TH_NEED(solver);
    return th_copy_out("tolerance", tolerance, 1, &solver->tolerance, 1);
}

taho_status taho_solver_get_method(const taho_solver *solver, taho_method *method) {
    TH_NEED(solver);
    TH_NEED(method);
    *method = solver->problem.method;
    return TAHO_OK;
}

taho_status taho_solver_get_monotone(const taho_solver *solver, int *monotone) {
    TH_NEED(solver);
    TH_NEED(monotone);
    *monotone = solver->problem.is_monotone;
    return TAHO_OK;
}

taho_status taho_solver_get_norm(const taho_solver *solver, taho_norm *norm) {
    TH_NEED(solver);
    TH_NEED(norm);
    *norm = solver->problem.norm;
    return TAHO_OK;
}

taho_status taho_solver_get_budget(const taho_solver *solver, double *updates) {
    TH_NEED(solver);
    return th_copy_out("updates", updates, 1, &solver->budget, 1);
}

taho_status taho_solver_get_detail(const taho_solver *solver, double *width) {
    TH_NEED(solver);
    return th_copy_out("width", width, 1, &solver->problem.data.detail, 1);
}

taho_status taho_solver_get_threads(const taho_solver *solver, size_t *threads) {
    TH_NEED(solver);
    TH_NEED(threads);
    *threads = solver->problem.team.threads;
    return TAHO_OK;
}

static taho_status need_result(const taho_solver *solver) {
    TH_NEED(solver);
    if (!solver->result)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the solver has no result yet; advance it first");
    return TAHO_OK;
}

taho_status taho_solver_copy_state(taho_state **out, const taho_solver *solver) {
    TH_NEED_OUT(out);
    TH_TRY(need_result(solver));
    return taho_state_clone(out, solver->result);
}

taho_status taho_solver_get_time(const taho_solver *solver, double *t) {
    TH_TRY(need_result(solver));
    return taho_state_get_time(solver->result, t);
}

taho_status taho_solver_get_estimate(const taho_solver *solver, double *estimate) {
    TH_NEED(solver);
    if (isnan(solver->estimate))
        TH_TRY(need_result(solver));
    return th_copy_out("estimate", estimate, 1, &solver->estimate, 1);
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
