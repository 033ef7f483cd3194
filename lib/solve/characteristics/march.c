/* Taking steps, and adapting the cells between them. */
#include "solve/characteristics/march.h"

#include "base/error.h"

#include <float.h>

/* In units of the allowed error. A halving divides a cell's error by about 128. */
static const double SPLIT_ABOVE = 0.5;
static const double MERGE_BELOW = 0.2;
static const double RELEASE_BELOW = 0.25;
/* In units of the accuracy: how far a cell's width may be rounded to share work with others, and
 * how far a kink may be shifted to cross another in the same step as the rest. */
static const double TWIN_SLACK = 0.01;
static const double SHIFT_BELOW = 0.2;

void th_march_coarsen(th_march *run, const th_common *common) {
    enum { REVIEW_STEPS = 8 }; /* a review costs about as much as a short step */
    if (run->count % REVIEW_STEPS == 0 || run->t > run->reviewed + common->tau) {
        th_mesh_release(common, &run->mesh, RELEASE_BELOW * run->allowed);
        run->reviewed = run->t;
    }
    th_mesh_merge(common, &run->mesh, MERGE_BELOW * run->allowed);
    run->kept = run->mesh.cells;
}

/* Rounding may put a crossing in the past, and 1/dt² must not overflow. */
static double shortest_step(const th_march *run, const th_common *common) {
    return fmax(DBL_EPSILON * run->t, 1e-30 * common->length / common->model->speed);
}

/* Chooses a step that passes neither t, a switch nor a crossing, and moves the edges. */
static th_motion plan_step(th_march *run, const th_common *common, double t) {
    const double event = fmin(th_march_next_switch(run, common), th_mesh_next_crossing(&run->mesh));
    const double stop = fmax(fmin(t, event) - run->t, shortest_step(run, common));
    const double longest = th_steps_longest(&run->steps);
    th_motion motion = {.t = run->t, .dt = stop <= longest ? stop : fmin(longest, stop / 2)};
    motion.rounding = th_place_rounding(common, run->t + motion.dt);
    motion.near = SHIFT_BELOW * run->accuracy * common->length;
    /* A second try keeps the velocities, or halving a cell would not halve its trapezoid. */
    if (run->steered > 0)
        motion.dt = fmin(motion.dt, run->steered);
    else
        th_mesh_steer(common, &run->mesh, motion);
    th_mesh_move(&run->mesh, motion);
    run->steered = motion.dt;
    return motion;
}

/* Modes are found once for all runs, so they are no guide to what the next will cost. */
static taho_status charge(th_march *run, const th_workspace *work, th_meter *meter) {
    const th_problem *problem = work->common.problem;
    th_slab_work done = th_slab_done(&work->slab);
    const double updates = th_problem_updates(problem, th_slab_nanoseconds(problem->model, done));
    done.new_modes = 0;
    run->updates += th_problem_updates(problem, th_slab_nanoseconds(problem->model, done));
    return th_meter_charge(meter, run->t, done.cells, 1, ceil(updates));
}

static taho_status accept(th_march *run, th_workspace *work, double t) {
    const th_slab *slab = &work->slab;
    TH_TRY(th_mesh_arrive(&work->common, &run->mesh, &work->spare, slab->last, slab->beyond, t,
                          run->entering));
    if (run->outflow.flux)
        th_outflow_record(&run->outflow, slab, t);
    run->t = t;
    run->count++;
    run->steered = 0;
    th_march_measure(run, &work->common);
    th_march_coarsen(run, &work->common);
    return TAHO_OK;
}

/* One step towards t is taken, or else the cells or the next try are made smaller. */
static taho_status try_step(th_march *run, th_workspace *work, double t, th_meter *meter) {
    const th_common *common = &work->common;
    th_slab *slab = &work->slab;
    bool is_good = false;
    TH_TRY(th_march_admit(run, work));
    const th_motion motion = plan_step(run, common, t);
    const size_t nodes = th_steps_nodes(&run->steps, motion.dt);
    TH_TRY(th_slab_begin(slab, common, &run->mesh, motion, nodes, TWIN_SLACK * run->accuracy));
    TH_TRY(th_march_judge(run, slab, &is_good));
    TH_TRY(charge(run, work, meter));
    if (!slab->is_settled)
        return TAHO_OK;
    if (is_good)
        TH_TRY(accept(run, work, motion.dt >= t - run->t ? t : run->t + motion.dt));
    return th_mesh_split(common, &run->mesh, &work->spare, SPLIT_ABOVE * run->allowed);
}

/* Where the solution blows up, the steps shrink or the cells multiply without end. */
static bool is_lost(const th_march *run, const th_common *common) {
    enum { MOST_GROWTH = 16, SOME_CELLS = 64 };
    return !(th_steps_longest(&run->steps) > 4 * shortest_step(run, common)) ||
           run->mesh.cells > MOST_GROWTH * (common->families * run->kept + SOME_CELLS);
}

taho_status th_march_to(th_march *run, th_workspace *work, double t, th_meter *meter) {
    while (run->t < t) {
        if (is_lost(run, &work->common))
            return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite at t = %.15g",
                           run->t);
        TH_TRY(try_step(run, work, t, meter));
    }
    return TAHO_OK;
}
