/* Putting a benchmark on the solver, which needs no grid. */
#include "benchmark.h"

static taho_status set_end(taho_solver *solver, const benchmark *problem, taho_side side) {
    const benchmark_end *end = &problem->ends[side];
    double times[2];
    double f[4 * BENCHMARK_COMPONENTS];
    switch (end->kind) {
    case END_FED:
        benchmark_feed(problem, side, times, f);
        return taho_solver_set_boundary_inflow_table(solver, side, 2, times, f,
                                                     TAHO_INTERPOLATION_STEPS);
    case END_VACUUM:
        return taho_solver_set_boundary_inflow_constant(solver, side, NULL, 0);
    case END_OPEN:
        return taho_solver_set_far_state(solver, side, end->u, problem->k);
    case END_WALL:
        return taho_solver_set_boundary_wall(solver, side, NULL);
    default:
        return taho_solver_set_boundary_outflow(solver, side);
    }
}

taho_status benchmark_solver(taho_solver **out, const benchmark *problem, double tolerance) {
    const union {
        const benchmark *problem;
        void *context; /* it is only read */
    } data = {problem};
    taho_model *model = NULL;
    *out = NULL;
    taho_status status = problem->create_model(&model);
    if (status == TAHO_OK)
        status = taho_solver_create(out, model, benchmark_data, data.context, problem->x_min,
                                    problem->x_max, tolerance);
    taho_model_destroy(model);
    if (status == TAHO_OK)
        status = set_end(*out, problem, TAHO_SIDE_LEFT);
    if (status == TAHO_OK)
        status = set_end(*out, problem, TAHO_SIDE_RIGHT);
    if (status == TAHO_OK)
        status = taho_solver_set_norm(*out, problem->norm);
    if (status != TAHO_OK) {
        taho_solver_destroy(*out);
        *out = NULL;
    }
    return status;
}
