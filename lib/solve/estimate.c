/* A ladder's result, by Richardson extrapolation, and its error. */
#include "solve/estimate.h"

#include "base/error.h"
#include "base/matrix.h"
#include "solve/ladder.h"
#include "solve/monotone.h"
#include "solve/wiped.h"
#include "state/regrid.h"

#include <math.h>

/* Errors of first and second order can cancel in a difference, and not in the result. */
static const double FIRST_ORDER_MARGIN = 1.4;

double th_estimate_remainder(double near, double far) {
    if (isinf(near))
        return near;
    if (isinf(far))
        far = near;
    const double ratio = fmax(1.25, fmin(th_ratio(far, near), 2));
    return 1.25 * fmax(near / (ratio - 1), far / 32);
}

double th_estimate_relative(const th_problem *problem, const taho_state *state, double error) {
    const size_t k = problem->model->k;
    const double peak = th_gauge_peak(state, th_state_rows(state) - k);
    if (state->clock.t == 0 && peak <= 1e-14 * problem->survey.peak + th_gauge_noise(state))
        return 0; /* only the flux is off rest */
    double missing = 0;
    for (size_t c = 0; c < k; c++)
        missing = fmax(missing, fabs(problem->survey.mass[c] - th_gauge_mass(state, c)));
    const double estimate = (error + th_gauge_noise(state)) / peak + missing / th_gauge_bulk(state);
    return isnan(estimate) ? HUGE_VAL : estimate;
}

/* Puts the true f of each level on one grid of the finest Δx, which covers them all. */
static taho_status align(taho_state **states, const th_ladder *ladder) {
    double first = HUGE_VAL;
    double end = -HUGE_VAL;
    for (int n = 0; n < TH_LEVELS; n++) {
        const th_window *level = &ladder->levels[n];
        first = fmin(first, ldexp(level->first, n));
        end = fmax(end, ldexp(level->first + (double)level->state->cells, n));
    }
    for (int n = 0; n < TH_LEVELS; n++) {
        const th_window *level = &ladder->levels[n];
        const double ratio = ldexp(1, -n);
        const th_overlay overlay = {(size_t)(end - first), th_window_offset(level, first, ratio),
                                    ratio};
        TH_TRY(th_state_overlay(&states[n], level->state, overlay, TAHO_REGRIDDING_SMOOTH));
        if (n < 2 && states[n]->lag != 0)
            TH_TRY(th_state_settle(states[n]));
    }
    return TAHO_OK;
}

/* max |Σ weights[n] u_n| */
static double combination(taho_state *const *states, const double *weights) {
    const taho_state *finest = states[0];
    double most = 0;
    for (size_t c = 0; c < finest->model->k; c++) {
        const double *u[TH_LEVELS];
        for (size_t n = 0; n < TH_LEVELS; n++)
            u[n] = th_state_u(states[n], states[n]->y) + c * finest->stride;
        for (size_t j = 0; j < finest->cells; j++) {
            const double sum =
                fabs(weights[0] * (u[0][j] - u[1][j]) + weights[1] * (u[1][j] - u[2][j]));
            most = sum > most ? sum : most;
        }
    }
    return most;
}

/* The finer pair gives the result. If what is left converges as Δx^p, the result's distance from
 * what the coarser pair gives is 2^p − 1 times its error. Smooth solutions have p = 3, and this
 * counts on p = 1; but a kink that lasts has p = 2/3, and so does the trace that a jump leaves. */
static double extrapolate(taho_state *const *states, const th_ladder *ladder,
                          const th_problem *problem) {
    const double kinks = problem->survey.peak * exp(-problem->rates.damping * ladder->t);
    const double distance = combination(states, (const double[]){4.0 / 3, -1.0 / 3});
    const bool is_rough = ladder->was_rough || problem->survey.jump > 0 || kinks > distance;
    for (size_t r = 0; r < th_state_rows(states[0]); r++) {
        double *fine = states[0]->y + r * states[0]->stride;
        const double *coarse = states[1]->y + r * states[1]->stride;
        for (size_t j = 0; j < states[0]->cells; j++)
            fine[j] += (fine[j] - coarse[j]) / 3;
    }
    return is_rough ? 2 * distance : distance;
}

/* If the error is a Δx + b Δx² and the terms differ in sign, two levels can agree and both be
 * wrong. All three give it as (5 (u_0 − u_1) − (u_1 − u_2))/3. */
static double first_order_error(taho_state *const *states) {
    const double seen = th_estimate_remainder(combination(states, (const double[]){1, 0}),
                                              combination(states, (const double[]){0, 1}));
    const double two_terms = combination(states, (const double[]){5.0 / 3, -1.0 / 3});
    return FIRST_ORDER_MARGIN * fmax(seen, two_terms);
}

taho_status th_ladder_result(th_result *result, const th_ladder *ladder,
                             const th_problem *problem) {
    taho_state *states[TH_LEVELS] = {0};
    double wiped = 0;
    TH_TRY(th_wiped_error(ladder, problem, &wiped));
    const taho_status status = align(states, ladder);
    if (status == TAHO_OK) {
        const double error = th_problem_order(problem) == 2 ? extrapolate(states, ladder, problem)
                                                            : first_order_error(states);
        if (problem->is_monotone)
            th_monotone_confine(problem, states[0]);
        result->state = states[0];
        result->estimate = th_estimate_relative(
            problem, states[0], hypot(error, fmax(ladder->unseen, wiped)) + 4 * ladder->cut);
    }
    for (size_t n = status == TAHO_OK; n < TH_LEVELS; n++)
        taho_state_destroy(states[n]);
    return status;
}
