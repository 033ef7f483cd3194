/* What a model tells: its parameters, its linearisation and the values of its functions. */
#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "model/model.h"

#include <taho/coefficients.h>

#include <string.h>

taho_status taho_model_get_shape(const taho_model *model, size_t *k, size_t *m) {
    TH_NEED(model);
    if (k)
        *k = model->k;
    if (m)
        *m = model->m;
    return TAHO_OK;
}

taho_status taho_model_get_tau(const taho_model *model, double *tau) {
    TH_NEED(model);
    return th_copy_out("tau", tau, 1, &model->tau, 1);
}

taho_status taho_model_get_rest_state(const taho_model *model, double *u, size_t count) {
    TH_NEED(model);
    return th_copy_out("u", u, count, model->rest, model->k);
}

taho_status taho_model_get_velocities(const taho_model *model, double *velocities, size_t count) {
    TH_NEED(model);
    return th_copy_out("velocities", velocities, count, model->lambda, model->m);
}

taho_status taho_coefficient_w(const taho_model *model, double *w, size_t count) {
    TH_NEED(model);
    TH_TRY(th_model_check_uniform(model, __func__));
    return th_copy_out("w", w, count, model->W, model->m * model->k * model->k);
}

taho_status taho_coefficient_a(const taho_model *model, double *a, size_t count) {
    TH_NEED(model);
    TH_TRY(th_model_check_uniform(model, __func__));
    return th_copy_out("a", a, count, model->A, model->k * model->k);
}

taho_status taho_coefficient_p(const taho_model *model, double *p, size_t count) {
    TH_NEED(model);
    TH_TRY(th_model_check_uniform(model, __func__));
    return th_copy_out("p", p, count, model->P, model->k * model->k);
}

void th_model_variance(const taho_model *model, double *variance) {
    const size_t k = model->k;
    memcpy(variance, model->P, k * k * sizeof *variance);
    th_matrix_add_product(k, k, k, -1, model->A, model->A, variance);
}

/* By the eigenvalues of A, since its entries depend on the units of the components. */
bool th_model_is_driftless(const taho_model *model) {
    double complex speeds[TAHO_MAX_COMPONENTS];
    th_real_eigenvalues(model->k, model->A, speeds);
    for (size_t c = 0; c < model->k; c++)
        if (cabs(speeds[c]) > 1e-9 * model->speed)
            return false;
    return true;
}

bool th_model_is_linear(const taho_model *model) {
    const th_space *space = &model->space;
    return !space->callback && space->features == 0 && space->pieces == 1;
}

taho_status th_model_check_batch(const taho_model *model, size_t points, const double *u,
                                 const char *name, const double *output, size_t rows) {
    TH_TRY(th_check_points(points, rows));
    TH_TRY(th_check_values("u", u, model->k * points));
    return th_check_count(name, output, 0, 0);
}

taho_status taho_model_maxwellian(const taho_model *model, size_t points, const double *u,
                                  double *maxwellian) {
    TH_NEED(model);
    TH_TRY(
        th_model_check_uniform(model, "taho_model_maxwellian, unlike taho_model_maxwellian_at,"));
    const size_t rows = model->m * model->k;
    TH_TRY(th_model_check_batch(model, points, u, "maxwellian", maxwellian, rows));
    return th_space_evaluate(&model->space, rows, model->M, points, u, points, maxwellian, points);
}

taho_status taho_model_jacobian(const taho_model *model, size_t points, const double *u,
                                double *jacobian) {
    TH_NEED(model);
    TH_TRY(th_model_check_uniform(model, __func__));
    const size_t rows = model->m * model->k;
    TH_TRY(th_model_check_batch(model, points, u, "jacobian", jacobian, rows * model->k));
    return th_space_differentiate(&model->space, rows, model->M, points, u, jacobian);
}

taho_status taho_model_flux(const taho_model *model, size_t points, const double *u, double *flux) {
    TH_NEED(model);
    TH_TRY(th_model_check_uniform(model, "taho_model_flux, unlike taho_model_flux_at,"));
    TH_TRY(th_model_check_batch(model, points, u, "flux", flux, model->k));
    return th_space_evaluate(&model->space, model->k, model->F, points, u, points, flux, points);
}
