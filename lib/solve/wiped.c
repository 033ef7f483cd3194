/* The data are coarsened octave by octave, up to the smear. The waves that an octave loses count
 * twice. They may still have a height. And if F is not linear, they would have driven a flux for
 * what was left of their life, and moved the rest of the solution for good. */
#include "solve/wiped.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/rates.h"
#include "state/regrid.h"

#include <math.h>

/* A step takes ν (1 − ν) θ²/2 of a wave by upwinding, and at most θ⁴/32 by Lax–Wendroff. The levels
 * stop showing that loss once it sums to 1. */
void th_wiped_note(th_ladder *ladder, const th_problem *problem, double steps, double damping) {
    const th_pace *pace = &ladder->pace;
    const double nu = fmin(problem->model->speed * pace->dt / pace->dx, 0.5);
    const double power = 2 * th_problem_order(problem);
    const double loss = steps * (power == 2 ? nu * (1 - nu) / 2 : 1.0 / 32);
    ladder->smear = pace->dx * pow(pow(ladder->smear / pace->dx, power) + loss, 1 / power);
    ladder->fading += damping * steps * pace->dt;
    double dx = problem->survey.averages->dx;
    for (size_t n = 0; n < TH_OCTAVES; n++) {
        if (dx > ladder->smear)
            ladder->intact[n] = ladder->t + steps * pace->dt;
        dx *= 2;
    }
}

/* ∫ F(u) − F(u*) − A (u − u*) dx, without the overshoots that the model never meets. */
static taho_status nonlinear_flux(const th_problem *problem, const taho_state *state, double *sum) {
    enum { BATCH = 64 };
    const taho_model *model = problem->model;
    const size_t k = model->k;
    const double *all = th_state_u(state, state->y);
    double u[TAHO_MAX_COMPONENTS * BATCH];
    double F[TAHO_MAX_COMPONENTS * BATCH];
    for (size_t c = 0; c < k; c++)
        sum[c] = 0;
    for (size_t first = 0; first < state->cells; first += BATCH) {
        const size_t cells = th_min(BATCH, state->cells - first);
        for (size_t c = 0; c < k; c++)
            for (size_t j = 0; j < cells; j++)
                u[c * cells + j] =
                    th_survey_confine(&problem->survey, c, all[c * state->stride + first + j]);
        TH_TRY(th_space_evaluate(&model->space, k, model->F, cells, u, cells, F, cells));
        for (size_t c = 0; c < k; c++)
            for (size_t j = 0; j < cells; j++)
                u[c * cells + j] -= model->rest[c];
        th_matrix_add_product(k, k, cells, -1, model->A, u, F);
        for (size_t c = 0; c < k; c++) {
            const double at_rest = th_rest_flux(model, c);
            for (size_t j = 0; j < cells; j++)
                sum[c] += state->dx * (F[c * cells + j] - at_rest);
        }
    }
    return TAHO_OK;
}

/* TAHO and its kin give the waves that are longer than the mean free path their true diffusion. */
static double longest_wiped(const th_ladder *ladder, const th_problem *problem) {
    const taho_method method = th_problem_method(problem);
    const double path = sqrt(problem->rates.diffusion) / sqrt(problem->rates.damping);
    return method == TAHO_METHOD_TAHO || method == TAHO_METHOD_TAHO_D ? fmin(ladder->smear, path)
                                                                      : ladder->smear;
}

/* Leaves in *octave, even if it fails, a state for the caller to destroy. */
static taho_status descend(taho_state **octave, const th_ladder *ladder, const th_problem *problem,
                           double *error) {
    const size_t k = problem->model->k;
    const double damping = ladder->fading / ladder->t;
    const double longest = longest_wiped(ladder, problem);
    double height = 0;
    double moment = 0; /* the mass that was moved, times the distance */
    double flux[2][TAHO_MAX_COMPONENTS];
    TH_TRY(nonlinear_flux(problem, *octave, flux[0]));
    for (size_t n = 0; n == 0 || (*octave)->dx <= 2 * ladder->smear; n++) {
        taho_state *fine = *octave;
        const double scale = fmin(fine->dx / 1.5, longest);
        const double survival = th_survival(&problem->rates, damping, scale, ladder->t);
        if (survival > 1e-20)
            height = fmax(height, survival * th_gauge_read(fine, 2).unseen);
        TH_TRY(th_state_overlay(octave, fine, (th_overlay){fine->cells / 2 + 5, -4, 2},
                                TAHO_REGRIDDING_SMOOTH));
        const double intact =
            fine->dx > longest ? ladder->t : ladder->intact[th_min(n, TH_OCTAVES - 1)];
        taho_state_destroy(fine);
        TH_TRY(nonlinear_flux(problem, *octave, flux[(n + 1) % 2]));
        th_axpy(k, -1, flux[(n + 1) % 2], flux[n % 2]);
        const double life = th_lifetime(&problem->rates, damping, scale) / 2; /* of a square */
        moment += th_max_abs(k, flux[n % 2]) * exp(-intact / life) * fmin(ladder->t - intact, life);
    }
    /* An octave shows about half of a wave near the smear. A Gaussian's steepest slope is 1/4 of
     * its mass over its variance; that is doubled too. */
    *error = 2 * height + 0.5 * moment / ladder->gauge.width / ladder->gauge.width;
    return TAHO_OK;
}

taho_status th_wiped_error(const th_ladder *ladder, const th_problem *problem, double *error) {
    *error = 0;
    if (problem->survey.averages->dx > 3 * ladder->smear)
        return TAHO_OK;
    taho_state *octave = NULL;
    TH_TRY(taho_state_clone(&octave, problem->survey.averages));
    th_state_sharpen(octave, 1);
    const taho_status status = descend(&octave, ladder, problem, error);
    taho_state_destroy(octave);
    return status;
}
