/* Taking steps, and adapting the cells between them. */
#include "solve/characteristics/march.h"

#include "base/error.h"
#include "base/matrix.h"

#include <float.h>

/* In units of the allowed error. A halving divides a cell's error by about 128. */
static const double REJECT_ABOVE = 2;
static const double SPLIT_ABOVE = 0.5;
static const double MERGE_BELOW = 0.2;
static const double RELEASE_BELOW = 0.25;
/* The last coefficient in t may be larger, as the error at the end of a step is of higher order. */
static const double IN_TIME = 3;
/* What the iteration leaves has one sign step after step, and so adds up. */
static const double UNSETTLED = 0.2;
/* In units of the accuracy: how far the width of a cell may be rounded, to share work with others.
 */
static const double TWIN_SLACK = 0.01;
/* And how far a kink may be shifted, so that it crosses another in the same step as the rest. */
static const double SHIFT_BELOW = 0.2;

void th_march_measure(th_march *run, const th_common *common) {
    const double least_share = 0.01;    /* of the f_i, which may cancel in u for a moment */
    const taho_model *model = common->model;
    const th_mesh *mesh = &run->mesh;
    const th_sizes sizes = th_mesh_sizes(common, mesh);
    /* Behind a narrow peak lies what has collided, which is far lower and will outlast it. */
    const double spread = fmin((common->lambda[common->families - 1] - common->lambda[0]) * run->t *
                          sqrt(common->tau / (run->t + common->tau)), mesh->edges[mesh->cells].x - mesh->edges[0].x) / 4;
    const double scale = fmin(fmax(sizes.peak, least_share * sizes.height), sizes.area / spread);
    const double coming = common->setting->height; /* with the inflows */
    run->peak = sizes.peak;
    run->greatest = fmax(run->greatest, run->peak);
    run->rounding = TH_MODE_ROUNDING * fmax(sizes.height, least_share * coming) + 1e-300 +
                    32 * DBL_EPSILON * th_max_abs(mesh->rows, model->M_rest);
    run->allowed = fmax(run->accuracy * th_scale_of(common->problem, &(th_goal){0}, scale, fmax(run->greatest, coming)), 8 * run->rounding);
}

void th_march_coarsen(th_march *run, const th_common *common) {
    enum { REVIEW_STEPS = 8 }; /* a review costs about as much as a short step */
    if (run->count % REVIEW_STEPS == 0 || run->t > run->reviewed + common->tau) {
        th_mesh_release(common, &run->mesh, RELEASE_BELOW * run->allowed);
        run->reviewed = run->t;
    }
    th_mesh_merge(common, &run->mesh, MERGE_BELOW * run->allowed);
}

static double worst_error(const th_slab *slab) {
    double worst = slab->in_time[slab->time->count - 1] / IN_TIME;
    for (size_t j = 0; j < slab->mesh->cells; j++)
        worst = th_larger(worst, slab->mesh->edges[j].error);
    return worst;
}

/* A callback that fails beyond the data's range may only have been given an overshoot. */
static taho_status excuse(th_march *run, const th_data *data, const th_slab *slab,
                          taho_status status) {
    enum { MOST_REFUSALS = 8 }; /* by then it is the solution that leaves the callback's domain */
    if (th_domain_narrow(&run->domain, data, &slab->seen) && run->refusals++ < MOST_REFUSALS)
        return TAHO_OK;
    if (status != TAHO_OK)
        return status;
    return TH_FAIL(TAHO_ERROR_BLOW_UP,
                   "the model's callback is not finite at a value that u takes by t = %.15g",
                   run->t + slab->dt);
}

/* A medium may fill a line that is empty. Its first effect tells how much. */
static taho_status allow_for_medium(th_march *run, th_slab *slab) {
    TH_TRY(th_slab_solve(slab, &run->domain, INFINITY));
    if (slab->is_settled) {
        run->rounding = fmax(run->rounding, TH_MODE_ROUNDING * slab->change);
        run->allowed = fmax(run->allowed, fmax(run->accuracy * slab->change / 10, 8 * run->rounding));
    }
    return TAHO_OK;
}

/* The last change is what the source term still lacks all through the step, or an end that depends
 * on f itself. */
static double settling_accuracy(const th_march *run, const th_slab *slab) {
    const double least_collisions = 0.05; /* what many short steps leave adds up too */
    const double long_run = 100; /* τ, after which the steps share one allowance */
    const th_common *common = slab->common;
    double collisions = fmax(slab->dt / common->tau, least_collisions);
    for (size_t side = 0; side < 2; side++)
        if (common->ends[side] == TAHO_BOUNDARY_WALL || common->ends[side] == TAHO_BOUNDARY_PERIODIC)
            collisions = fmax(collisions, 1);
    collisions *= 1 + run->t / common->tau / long_run;
    return fmax(UNSETTLED * run->allowed / collisions, run->rounding);
}

/* Each time that the callback refuses an overshoot, a larger one is needed to ask it again. */
static bool widens(th_march *run, const th_data *data, const th_slab *slab) {
    const double error = fmax(run->allowed, run->accuracy * run->peak) * pow(3, run->refusals);
    run->excess = run->refusals > 0 ? th_domain_excess(&run->domain, data, &slab->seen) : 0;
    return th_domain_widen(&run->domain, data, &slab->seen, error, run->peak);
}

static taho_status solve(th_march *run, th_slab *slab, bool *is_good) {
    const th_data *data = &slab->common->problem->data;
    taho_status status = data->model->terms.present ? allow_for_medium(run, slab) : TAHO_OK;
    do {
        if (status == TAHO_OK)
            status = th_slab_solve(slab, &run->domain, settling_accuracy(run, slab));
        if (slab->is_settled)
            status = th_slab_find_errors(slab, &run->domain, &run->mesh);
        slab->is_settled &= status == TAHO_OK;
        *is_good = slab->is_settled && worst_error(slab) <= REJECT_ABOVE * run->allowed;
        if (status != TAHO_OK || (data->model->space.callback && !isfinite(slab->change)))
            return excuse(run, data, slab, status);
    } while (*is_good && widens(run, data, slab));
    return TAHO_OK;
}

/* Earlier errors leave small jumps between cells, which look the same at every scale. No step can
 * be asked to do much better than those that it starts from, if errors can explain them. */
static void forgive_inherited(th_march *run, const th_common *common) {
    const double most_inherited = 16; /* in units of the accuracy */
    const th_mesh *mesh = &run->mesh;
    const double most = most_inherited * fmax(run->accuracy * run->greatest, 8 * run->rounding);
    for (size_t j = 0; j < mesh->cells; j++) {
        const double jump = th_cell_jump(common, mesh, mesh->values, mesh->beyond, j);
        run->allowed = fmax(run->allowed, fmin(jump / 4, most));
    }
}

/* Rounding may put a crossing in the past, and 1/dt² must not overflow. */
static double shortest_step(const th_march *run, const th_workspace *work) {
    return fmax(DBL_EPSILON * run->t, 1e-30 * work->common.length / work->common.model->speed);
}

/* Chooses a step that passes neither t, a switch nor a crossing, and moves the edges. */
static th_motion plan_step(th_march *run, const th_workspace *work, double t) {
    const double longest = th_steps_longest(&run->steps);
    const double stop =
        fmax(fmin(fmin(t, th_march_next_switch(run, &work->common)), th_mesh_next_crossing(&run->mesh)) - run->t, shortest_step(run, work));
    th_motion motion = {run->t, stop <= longest ? stop : fmin(longest, stop / 2),
                        th_place_rounding(&work->common, run->t + fmin(stop, longest)), SHIFT_BELOW * run->accuracy * work->common.length};
    /* A second try keeps the velocities, or halving a cell would not halve its trapezoid. */
    if (run->steered > 0)
        motion.dt = fmin(motion.dt, run->steered);
    else
        th_mesh_steer(&work->common, &run->mesh, motion);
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

/* One step towards t is taken, or else the cells or the next try are made smaller. */
static taho_status try_step(th_march *run, th_workspace *work, double t, th_meter *meter) {
    const th_common *common = &work->common;
    th_mesh *mesh = &run->mesh;
    th_slab *slab = &work->slab;
    TH_TRY(th_march_admit(run, work));
    const th_motion motion = plan_step(run, work, t);
    const double dt = motion.dt;
    bool is_good = false;
    TH_TRY(th_slab_begin(slab, common, mesh, motion, th_steps_nodes(&run->steps, dt),
                         TWIN_SLACK * run->accuracy));
    TH_TRY(solve(run, slab, &is_good));
    TH_TRY(charge(run, work, meter));
    if (!is_good)
        forgive_inherited(run, common);
    th_steps_learn(&run->steps, slab, IN_TIME * run->allowed);
    if (!slab->is_settled)
        return TAHO_OK;
    if (is_good) {
        const double now = dt >= t - run->t ? t : run->t + dt;
        TH_TRY(th_mesh_arrive(common, mesh, &work->spare, slab->last, slab->beyond, now, run->entering));
        if (run->outflow.flux)
            th_outflow_record(&run->outflow, slab, now);
        run->t = now;
        run->count++;
        run->steered = 0;
        th_march_measure(run, common);
        th_march_coarsen(run, common);
    }
    return th_mesh_split(common, mesh, &work->spare, SPLIT_ABOVE * run->allowed);
}

taho_status th_march_to(th_march *run, th_workspace *work, double t, th_meter *meter) {
    while (run->t < t) {
        if (!(th_steps_longest(&run->steps) > 4 * shortest_step(run, work)))
            return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite at t = %.15g",
                           run->t);
        TH_TRY(try_step(run, work, t, meter));
    }
    return TAHO_OK;
}
