#include "solve/strain.h"

#include "solve/rates.h"

#include <math.h>

/* Each step of a method of order p damps a wave by a multiple of δ^2p; for KINETIC2 that is the
 * leading error after extrapolation. It reaches t_end in two ways. The waves that lose height may
 * still be there. And the energy that they lose changes the flux, which shifts the whole solution
 * by a distance that counts for less as the solution widens. */
double th_strain(const th_ladder *ladder, const th_problem *problem, const taho_state *state,
                 const th_gauge *gauge, double t_end) {
    if (gauge->roughness == 0)
        return 0;
    const th_rates *rates = &problem->rates;
    const double left = t_end - ladder->t;
    const double crossing = state->dx / problem->model->speed;
    const double steps = fmin(ladder->t / crossing + 32, t_end / crossing + 4);
    const double dilution = th_dilution(problem, gauge->width, left);
    const double lasting = th_survival(rates, rates->damping, state->dx, left) * gauge->ripple /
                           (gauge->peak * dilution);
    const double life = 1 / rates->damping + gauge->grain / rates->diffusion * gauge->grain;
    const double leverage = fmin(1, problem->model->speed * life / gauge->width);
    return steps / 16 * (lasting + leverage * dilution * gauge->roughness) / ladder->aim;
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
