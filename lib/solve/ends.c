/* What lies beyond each end of the data's interval. A state of one cell checks and keeps it. */
#include "base/error.h"
#include "solve/solver.h"

/* Ends a setter, whose status is given. The other side of a ring that is opened is at rest. */
static taho_status note(taho_solver *solver, taho_side side, bool stops, taho_status status) {
    th_problem *problem = &solver->problem;
    TH_TRY(status);
    problem->stops[side] = stops;
    problem->stops[!side] &= problem->ends->end[!side].kind != TAHO_BOUNDARY_REST;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_far_state(taho_solver *solver, taho_side side, const double *u,
                                      size_t count) {
    TH_NEED(solver);
    taho_state *ends = solver->problem.ends;
    if (u)
        TH_TRY(th_check_count("u", u, count, ends->model->k));
    bool is_rest = true;
    for (size_t c = 0; u && c < count; c++)
        is_rest &= th_same_to_rounding(u[c], ends->model->rest[c], fabs(ends->model->rest[c]));
    return note(solver, side, false,
                is_rest ? taho_state_set_boundary_rest(ends, side)
                        : taho_state_set_boundary_fixed(ends, side, u, count));
}

taho_status taho_solver_set_boundary_fixed(taho_solver *solver, taho_side side, const double *u,
                                           size_t count) {
    TH_NEED(solver);
    return note(solver, side, true,
                taho_state_set_boundary_fixed(solver->problem.ends, side, u, count));
}

taho_status taho_solver_set_boundary_periodic(taho_solver *solver) {
    TH_NEED(solver);
    TH_TRY(taho_state_set_boundary_periodic(solver->problem.ends));
    solver->problem.stops[0] = solver->problem.stops[1] = true;
    return th_solver_restart(solver);
}

taho_status taho_solver_set_boundary_outflow(taho_solver *solver, taho_side side) {
    TH_NEED(solver);
    return note(solver, side, true, taho_state_set_boundary_outflow(solver->problem.ends, side));
}

taho_status taho_solver_set_boundary_wall(taho_solver *solver, taho_side side,
                                          const double *parity) {
    TH_NEED(solver);
    return note(solver, side, true,
                taho_state_set_boundary_wall(solver->problem.ends, side, parity));
}

taho_status taho_solver_set_boundary_inflow(taho_solver *solver, taho_side side,
                                            taho_inflow_fn inflow, void *context) {
    TH_NEED(solver);
    TH_TRY(taho_state_set_boundary_inflow(solver->problem.ends, side, inflow, context));
    th_end *end = &solver->problem.ends->end[side];
    th_wrap_profile(&solver->callbacks, &solver->callbacks.inflow[side], &end->inflow,
                    &end->context);
    return note(solver, side, true, TAHO_OK);
}

taho_status taho_solver_set_boundary_inflow_constant(taho_solver *solver, taho_side side,
                                                     const double *f, size_t count) {
    TH_NEED(solver);
    return note(solver, side, true,
                taho_state_set_boundary_inflow_constant(solver->problem.ends, side, f, count));
}

taho_status taho_solver_set_boundary_inflow_table(taho_solver *solver, taho_side side,
                                                  size_t points, const double *times,
                                                  const double *f,
                                                  taho_interpolation interpolation) {
    TH_NEED(solver);
    return note(solver, side, true,
                taho_state_set_boundary_inflow_table(solver->problem.ends, side, points, times, f,
                                                     interpolation));
}
