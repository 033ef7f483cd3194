/* The error that a step is allowed, and solving a step to see whether it keeps within that. */
#include "base/error.h"
#include "base/matrix.h"
#include "solve/characteristics/march.h"

#include <float.h>

/* In units of the allowed error. */
static const double REJECT_ABOVE = 2;
/* The last coefficient in t may be larger, as the error at the end of a step is of higher order. */
static const double IN_TIME = 3;
/* What the iteration leaves has one sign step after step, and so adds up. */
static const double UNSETTLED = 0.2;

/* Behind a narrow peak lies what has collided, which is far lower and will outlast it. This is
 * about the width that it has spread over. */
static double spread_of(const th_march *run, const th_common *common) {
    const th_edge *edges = run->mesh.edges;
    const double parting = common->lambda[common->families - 1] - common->lambda[0];
    const double time = run->t * sqrt(common->tau / (run->t + common->tau));
    return fmin(parting * time, edges[run->mesh.cells].x - edges[0].x) / 4;
}

void th_march_measure(th_march *run, const th_common *common) {
    const double least_share = 0.01; /* of the f_i, which may cancel in u for a moment */
    const th_problem *problem = common->problem;
    const th_sizes sizes = th_mesh_sizes(common, &run->mesh);
    const double size =
        fmin(fmax(sizes.peak, least_share * sizes.height), sizes.area / spread_of(run, common));
    const double coming = fmax(common->setting->height, problem->data.peak); /* from outside too */
    run->peak = sizes.peak;
    run->greatest = fmax(run->greatest, run->peak);
    run->rounding = TH_MODE_ROUNDING * fmax(sizes.height, least_share * coming) + 1e-300 +
                    32 * DBL_EPSILON * th_max_abs(run->mesh.rows, common->model->M_rest);
    const double scale = th_scale_of(problem, &(th_goal){0}, size, fmax(run->greatest, coming));
    run->allowed = fmax(run->accuracy * scale, 8 * run->rounding);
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
        run->allowed =
            fmax(run->allowed, fmax(run->accuracy * slab->change / 10, 8 * run->rounding));
    }
    return TAHO_OK;
}

/* The last change is what the source term still lacks all through the step, or an end that depends
 * on f itself. */
static double settling_accuracy(const th_march *run, const th_slab *slab) {
    const double least_collisions = 0.05; /* what many short steps leave adds up too */
    const double long_run = 100;          /* τ, after which the steps share one allowance */
    const th_common *common = slab->common;
    const double collisions = fmax(slab->dt / common->tau, common->returns ? 1 : least_collisions);
    const double sharers = 1 + run->t / common->tau / long_run;
    return fmax(UNSETTLED * run->allowed / collisions / sharers, run->rounding);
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

taho_status th_march_judge(th_march *run, th_slab *slab, bool *is_good) {
    *is_good = false;
    TH_TRY(solve(run, slab, is_good));
    if (!*is_good)
        forgive_inherited(run, slab->common);
    th_steps_learn(&run->steps, slab, IN_TIME * run->allowed);
    return TAHO_OK;
}
