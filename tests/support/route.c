#include "support/route.h"

#include "base/error.h"
#include "solve/estimate.h"
#include "solve/solver.h"
#include "support/check.h"

forced force_route(taho_solver *solver, const th_route *route) {
    assert_ok(taho_solver_advance(solver, 0));
    return (forced){.solver = solver, .route = route};
}

static taho_status refine(forced *f, const th_goal *goal) {
    const th_problem *problem = &f->solver->problem;
    th_meter *meter = &f->solver->meter;
    th_estimate estimate = {0};
    th_trial trial = {0};
    th_plan plan;
    assert_true(f->route->takes(problem, goal));
    if (!f->runs)
        TH_TRY(f->route->open(&f->runs, problem));
    TH_TRY(f->route->plan(f->runs, goal, f->held, &plan));
    meter->t_end = goal->t;
    meter->limit = meter->counts[TAHO_STATISTIC_UPDATES] + f->solver->budget;
    size_t level = plan.first;
    for (; !trial.obstacle && !(estimate.is_seen && estimate.error <= problem->tolerance);
         level++) {
        TH_TRY(f->route->reach(f->runs, goal, level, meter, &trial));
        th_estimate_add(&estimate, &trial);
    }
    f->held = level < 3 ? 0 : level - 3;
    f->estimate = estimate.error;
    taho_state_destroy(f->state);
    f->state = NULL;
    TH_TRY(f->route->result(f->runs, goal, level - 1, &f->state));
    return estimate.error <= problem->tolerance
               ? TAHO_OK
               : TH_FAIL(TAHO_ERROR_TOLERANCE, "%s", trial.obstacle);
}

taho_status forced_advance(forced *f, double t) {
    th_callbacks_enter(&f->solver->callbacks);
    const taho_status status = refine(f, &(th_goal){.t = t});
    th_callbacks_leave(&f->solver->callbacks);
    return status;
}

double forced_count(const forced *f, taho_statistic statistic) {
    return f->solver->meter.counts[statistic];
}

void forced_close(forced *f) {
    if (f->runs)
        f->route->close(f->runs);
    taho_state_destroy(f->state);
    taho_solver_destroy(f->solver);
}
