/* Refining runs along the characteristics until they agree. */
#include "base/error.h"
#include "solve/estimate.h"
#include "solve/gauge.h"
#include "solve/rays.h"
#include "state/sample.h"

#include <math.h>

/* The largest difference in u between the centres of the finer state, as a caller reads it. */
static double distance(const taho_state *fine, const taho_state *coarse) {
    const size_t rows = th_state_rows(fine);
    double most = 0;
    for (size_t r = rows - fine->model->k; r < rows; r++)
        for (size_t j = 0; j < fine->cells; j++) {
            const double x = th_state_x(fine, j) + fine->dx / 2;
            most = fmax(most, fabs(th_state_sample(fine, r, x) - th_state_sample(coarse, r, x)));
        }
    return most;
}

/* Point values carry the mass only to second order, and a later run would keep that error for
 * good. What is missing goes to the cells in proportion to |u − u*|. */
static void restore_mass(taho_state *state, const th_problem *problem) {
    for (size_t c = 0; c < problem->model->k; c++) {
        double *u = th_state_u(state, state->y) + c * state->stride;
        const double rest = problem->model->rest[c];
        double bulk = 0;
        for (size_t j = 0; j < state->cells; j++)
            bulk += fabs(u[j] - rest) * state->dx;
        const double share = (problem->survey.mass[c] - th_gauge_mass(state, c)) / bulk;
        for (size_t j = 0; j < state->cells && fabs(share) < 1; j++)
            u[j] += share * fabs(u[j] - rest);
    }
}

/* Richardson's extrapolation of two runs, on the finer one's grid. */
static taho_status extrapolate(taho_state **out, const taho_state *fine, const taho_state *coarse) {
    TH_TRY(taho_state_clone(out, fine));
    for (size_t r = 0; r < th_state_rows(fine); r++) {
        double *y = (*out)->y + r * fine->stride;
        for (size_t j = 0; j < fine->cells; j++)
            y[j] += (y[j] - th_state_sample(coarse, r, th_state_x(fine, j))) / 3;
    }
    return TAHO_OK;
}

static double data_length(const th_problem *problem) {
    return (double)problem->survey.averages->cells * problem->survey.averages->dx;
}

/* Where it can, Δx lets the outermost grids slide by whole cells, which saves interpolating. They
 * slide by one a step, unless collisions are so rare that longer steps do no harm. */
static th_ray_plan first_plan(const th_problem *problem, double t_end) {
    const double reach = th_rays_speed(problem) * t_end;
    const double collisions = t_end / problem->model->tau;
    const double dx = th_gauge_read(problem->survey.averages, 2).width / 3;
    const double cells = fmax(1, ceil(fmax(reach / dx, collisions)));
    const double enough = ceil(10 * collisions * exp(collisions) / problem->tolerance);
    return (th_ray_plan){reach > dx / 4 ? reach / cells : dx, fmax(1, fmin(cells, enough))};
}

static bool can_afford(const th_problem *problem, th_ray_plan plan, const th_meter *meter,
                       double allowance) {
    const double reach = th_rays_speed(problem) * meter->t_end;
    const double cells = (data_length(problem) + reach) / plan.dx + 32;
    const double updates = th_rays_weight(problem) * cells * (plan.steps + 64);
    return meter->counts[TAHO_STATISTIC_UPDATES] + updates <= allowance &&
           8 * cells <= th_problem_most_cells(problem);
}

/* The latest of a series of results, and its distance from the one before. */
typedef struct {
    th_result result;
    double near;
} series;

/* Adds a state. `lack` is an error that the whole series may share. */
static void extend(series *s, const th_problem *problem, taho_state *state, double lack) {
    const double far = s->near;
    s->near = s->result.state ? distance(state, s->result.state) : HUGE_VAL;
    taho_state_destroy(s->result.state);
    const double error = th_estimate_remainder(s->near, far) + lack;
    s->result = (th_result){state, th_estimate_relative(problem, state, error)};
}

/* What two runs may have in common, so that their distance does not show it. */
static double shared_error(const th_problem *problem, const taho_state *state, th_ray_plan plan,
                           th_ray_flaws flaws) {
    const th_gauge gauge = th_gauge_read(state, 2);
    const double t = state->clock.t;
    /* What the nodes missed of the data has a height, which decays, and a mass. */
    const double missed =
        flaws.misfit * (exp(-problem->rates.damping * t) + plan.dx / (3 * gauge.width));
    /* Beside a kink the sum over cells is not the integral, so restoring the mass moves u. */
    const double moved = gauge.unseen * state->dx / gauge.width;
    /* Until the kinks of different f_i are a few nodes apart, no node sees them collide. */
    const double apart = 2 * th_rays_speed(problem) * t;
    const double between = gauge.unseen * apart / state->dx * fmin(1, t / problem->model->tau);
    return flaws.blur + missed + moved + (apart < 3 * plan.dx ? 2 * between : 0);
}

/* Extrapolation gains nothing at a kink, where the error depends on its place between the nodes. */
static taho_status add_run(series *plain, series *extrapolated, const th_problem *problem,
                           th_ray_plan plan, th_meter *meter) {
    taho_state *state = NULL;
    taho_state *better = NULL;
    th_ray_flaws flaws = {0};
    TH_TRY(th_rays_run(&state, &flaws, problem, plan, meter));
    const double lack = shared_error(problem, state, plan, flaws);
    taho_status status = TAHO_OK;
    restore_mass(state, problem);
    if (plain->result.state && !problem->survey.is_rough)
        status = extrapolate(&better, state, plain->result.state);
    if (better) {
        restore_mass(better, problem);
        extend(extrapolated, problem, better, lack);
    }
    extend(plain, problem, state, lack);
    return status;
}

/* A jump stalls the estimate, but finer grids still improve the rest, up to this much work. */
static const double WORK_BESIDE_A_JUMP = 2e7;

taho_status th_rays_solve(th_result *result, bool *is_jump, const th_problem *problem,
                          th_meter *meter, double allowance) {
    const double start = meter->counts[TAHO_STATISTIC_UPDATES];
    const double jump = problem->survey.jump * exp(-problem->rates.damping * meter->t_end);
    series both[2] = {{{NULL, HUGE_VAL}, HUGE_VAL}, {{NULL, HUGE_VAL}, HUGE_VAL}};
    const series *plain = &both[0];
    size_t best = 0;
    taho_status status = TAHO_OK;
    for (th_ray_plan plan = first_plan(problem, meter->t_end);
         both[best].result.estimate > problem->tolerance &&
         can_afford(problem, plan, meter, allowance);
         plan = (th_ray_plan){plan.dx / 2, 2 * plan.steps}) {
        status = add_run(&both[0], &both[1], problem, plan, meter);
        if (status != TAHO_OK)
            break;
        best = both[1].result.estimate < plain->result.estimate;
        const double work = meter->counts[TAHO_STATISTIC_UPDATES] - start +
                            1e3 * (double)plain->result.state->cells;
        if (work > WORK_BESIDE_A_JUMP && plain->near < 8 * jump) {
            *is_jump = th_estimate_relative(problem, plain->result.state, fmin(plain->near, jump)) >
                       2 * problem->tolerance;
            break;
        }
    }
    for (size_t n = 0; n < 2; n++)
        if (n != best || status != TAHO_OK)
            taho_state_destroy(both[n].result.state);
    *result = status == TAHO_OK ? both[best].result : (th_result){NULL, HUGE_VAL};
    return status;
}
