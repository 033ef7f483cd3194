#include "solve/strain.h"

#include "solve/rates.h"

#include <math.h>

/* How much more a step errs than its damping alone tells. For KINETIC2 that is dispersion, once the
 * cells are wide against the mean free path. TAHO and its kin err less, on waves that are. */
static double bias(const th_problem *problem, const th_gauge *gauge, double dx, double steps) {
    const taho_model *model = problem->model;
    const taho_method method = th_problem_method(problem);
    if (method == TAHO_METHOD_KINETIC2)
        return 1 + 4 * fmin(dx * model->speed / problem->rates.diffusion,
                            2 * steps * sqrt(gauge->roughness));
    if (method == TAHO_METHOD_TAHO || method == TAHO_METHOD_TAHO_D)
        return fmin(1, (model->speed * model->tau + dx) / gauge->grain);
    return 1;
}

/* Each step of a method of order p damps a wave by a multiple of δ^2p; for KINETIC2 that is the
 * leading error after extrapolation. It reaches t_end in two ways. The waves that lose height may
 * last until then. And the energy that they lose would have driven a flux while they lived, so the
 * whole solution shifts, by a distance that counts for less as it widens. */
double th_strain(const th_ladder *ladder, const th_problem *problem, const taho_state *state,
                 const th_gauge *gauge, double t_end) {
    if (gauge->roughness == 0)
        return 0;
    const th_rates *rates = &problem->rates;
    const double speed = problem->model->speed;
    const double left = t_end - ladder->t;
    const double steps = fmin(ladder->t * speed / state->dx + 32, t_end * speed / state->dx + 4);
    const double damping = bias(problem, gauge, state->dx, steps) * steps / 16;
    const double dilution = th_dilution(problem, gauge->width, left);
    const double scars = 4 * (ladder->cut + th_gauge_noise(state)); /* where tails were cut */
    const double height = damping * fmax(gauge->ripple - scars, 0) + fmax(gauge->unseen - scars, 0);
    const double lasting =
        th_survival(rates, rates->damping, state->dx, left) * height / (gauge->peak * dilution);
    const double life = 0.03 / rates->damping + gauge->grain / rates->diffusion * gauge->grain;
    const double shift =
        damping * gauge->roughness * fmin(1, speed * life / gauge->width) * dilution;
    return (lasting + shift) / ladder->aim;
}

/* What is left of the allowance is shared equally among the doublings of t still to come. */
double th_expense(const th_ladder *ladder, const th_problem *problem, const th_meter *meter,
                  double cells, double dx) {
    const double dt = th_problem_order(problem) == 2 ? 0.9 * dx / problem->model->speed
                                                     : dx / problem->model->speed / 2;
    const double ahead = fmin(fmax(ladder->t, 64 * dt), meter->t_end - ladder->t);
    const double doublings = ahead > 0 ? 1 + log2((meter->t_end - ladder->t) / ahead) : 1;
    const double steps = ahead / dt + 64; /* regridding costs as much as some steps */
    const double left = fmax(ladder->allowance - meter->counts[TAHO_STATISTIC_UPDATES], 1);
    return fmax(2.5 * cells * steps * doublings / left, 2 * cells / th_problem_most_cells(problem));
}
