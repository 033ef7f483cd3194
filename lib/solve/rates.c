#include "solve/rates.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"

#include <math.h>

/* A jump in f_i rides on its characteristic, and decays at the rate (1 − M_i')/τ. */
static double least_damping(const taho_model *model, const double *slopes) {
    double most = 0;
    for (size_t i = 0; i < model->m; i++)
        most = fmax(most, th_greatest_real_part(model->k, 1, slopes + i * model->k * model->k));
    return fmax(1 - most, 0) / model->tau;
}

th_rates th_rates_at_rest(const taho_model *model) {
    double variance[TH_MAX_SQUARE];
    th_model_variance(model, variance);
    th_rates rates = {.damping = least_damping(model, model->W),
                      .diffusion =
                          model->tau * fmax(-th_greatest_real_part(model->k, -1, variance), 0)};
    for (size_t side = 0; side < 2; side++) {
        const double outwards = side ? 1 : -1;
        rates.drift[side] = th_greatest_real_part(model->k, outwards, model->A);
        rates.fastest[side] = -HUGE_VAL;
        for (size_t i = 0; i < model->m; i++)
            rates.fastest[side] = fmax(rates.fastest[side], outwards * model->lambda[i]);
    }
    return rates;
}

double th_rest_flux(const taho_model *model, size_t c) {
    double flux = 0;
    for (size_t i = 0; i < model->m; i++)
        flux += model->lambda[i] * model->M_rest[i * model->k + c];
    return flux;
}

taho_status th_damping_at(const th_problem *problem, const double *u, double *damping) {
    const taho_model *model = problem->model;
    double slopes[TH_MAX_SLOPES];
    TH_TRY(th_space_differentiate(&model->space, model->m * model->k, model->M, 1, u, slopes));
    *damping = fmin(least_damping(model, slopes), problem->rates.damping);
    return TAHO_OK;
}

/* A wave decays at about the lesser of r and D κ². */
double th_lifetime(const th_rates *rates, double damping, double dx) {
    return th_ratio(1, damping) + th_ratio(dx, rates->diffusion) * dx;
}

double th_survival(const th_rates *rates, double damping, double dx, double time) {
    return time > 0 ? exp(-time / th_lifetime(rates, damping, dx)) : 1;
}

/* Its variance grows by 2 D t, but only as D t²/τ before the first collisions. */
double th_dilution(const th_problem *problem, double width, double time) {
    const double diffusing = time * (time / (time + 2 * problem->model->tau));
    return width / hypot(width, sqrt(2 * problem->rates.diffusion) * sqrt(diffusing));
}
