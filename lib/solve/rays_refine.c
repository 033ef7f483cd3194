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

static double data_length(const th_problem *problem) {
    return (double)problem->survey.averages->cells * problem->survey.averages->dx;
}

/* Where it can, Δx lets the outermost grids slide by whole cells, which saves interpolating. */
static th_ray_plan first_plan(const th_problem *problem, double t_end) {
    const double reach = th_rays_speed(problem) * t_end;
    const double dx = th_gauge_read(problem->survey.averages, 2).width / 4;
    const double steps = fmax(1, ceil(fmax(reach / dx, t_end / problem->model->tau)));
    return (th_ray_plan){reach > dx / 4 ? reach / steps : dx, steps};
}

static bool can_afford(const th_problem *problem, th_ray_plan plan, const th_meter *meter,
                       double allowance) {
    const double reach = th_rays_speed(problem) * meter->t_end;
    const double cells = (data_length(problem) + reach) / plan.dx + 32;
    const double updates = th_rays_weight(problem) * cells * (plan.steps + 64);
    return meter->counts[TAHO_STATISTIC_UPDATES] + updates <= allowance &&
           8 * cells <= th_problem_most_cells(problem);
}

/* A jump stalls the estimate, but finer grids still improve the rest, up to this much work. */
static const double WORK_BESIDE_A_JUMP = 2e7;

static taho_status refine(th_result *result, bool *is_jump, const th_problem *problem,
                          th_meter *meter, double allowance) {
    const double start = meter->counts[TAHO_STATISTIC_UPDATES];
    const double survival = exp(-problem->rates.damping * meter->t_end);
    double far = HUGE_VAL;
    for (th_ray_plan plan = first_plan(problem, meter->t_end);
         result->estimate > problem->tolerance && can_afford(problem, plan, meter, allowance);
         plan = (th_ray_plan){plan.dx / 2, 2 * plan.steps}) {
        taho_state *state = NULL;
        double misfit = 0;
        TH_TRY(th_rays_run(&state, &misfit, problem, plan, meter));
        restore_mass(state, problem);
        const double near = result->state ? distance(state, result->state) : HUGE_VAL;
        /* What the nodes missed of the data has a height, which decays, and a mass. */
        const double error = th_estimate_remainder(near, far) +
                             misfit * (survival + plan.dx / (3 * th_gauge_read(state, 2).width));
        taho_state_destroy(result->state);
        *result = (th_result){state, th_estimate_relative(problem, state, error)};
        const double work =
            meter->counts[TAHO_STATISTIC_UPDATES] - start + 1e3 * (double)state->cells;
        if (problem->survey.jump > 0 && work > WORK_BESIDE_A_JUMP && isfinite(far) &&
            near > far / 1.4) {
            *is_jump = th_estimate_relative(problem, state, near) > 2 * problem->tolerance;
            break;
        }
        far = near;
    }
    return TAHO_OK;
}

taho_status th_rays_solve(th_result *result, bool *is_jump, const th_problem *problem,
                          th_meter *meter, double allowance) {
    *result = (th_result){NULL, HUGE_VAL};
    const taho_status status = refine(result, is_jump, problem, meter, allowance);
    if (status != TAHO_OK) {
        taho_state_destroy(result->state);
        *result = (th_result){NULL, HUGE_VAL};
    }
    return status;
}
