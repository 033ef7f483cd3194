#include "bench/solve.h"

#include "bench/measure.h"
#include "support/cases.h"

solve_statistics solve_traffic(double t_end, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    solve_statistics s = {0};
    must(case_model(&model, JIN_XIN_TRAFFIC));
    must(taho_solver_create(&solver, model, cases[JIN_XIN_TRAFFIC].data, NULL, -1, 1, tolerance));
    must(taho_solver_advance(solver, t_end));
    must(taho_solver_get_estimate(solver, &s.estimate));
    must(taho_solver_get_statistic(solver, TAHO_STATISTIC_UPDATES, &s.updates));
    must(taho_solver_get_statistic(solver, TAHO_STATISTIC_ATTEMPTS, &s.attempts));
    must(taho_solver_get_statistic(solver, TAHO_STATISTIC_CELLS, &s.cells));
    taho_solver_destroy(solver);
    taho_model_destroy(model);
    return s;
}
