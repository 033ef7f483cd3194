/* Theorem 3.1 for a solver that does its own stepping. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "scheme/scheme.h"
#include "scheme/theorem.h"

#include <taho/coefficients.h>

#include <stdlib.h>

static taho_status check_theorem(const taho_model *model, double rho, const double *q) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "TAHO"));
    TH_TRY(th_check_positive("rho", rho));
    TH_TRY(th_check_viscosities(model, q));
    return th_check_resonance(model, 1e-8); /* nearer, g_i would have lost half its digits */
}

taho_status taho_coefficient_g(const taho_model *model, double rho, const double *q, double *g,
                               size_t count) {
    TH_TRY(check_theorem(model, rho, q));
    const size_t k = model->k;
    TH_TRY(th_check_count("g", g, count, model->m * k * k));
    for (size_t i = 0; i < model->m; i++)
        th_theorem_g(model, rho, q, i, g + i * k * k);
    return TAHO_OK;
}

/* The [m][k] functions Γ_i, followed by `more` doubles. NULL if out of memory. */
static double *make_gamma(const taho_model *model, double rho, const double *q, size_t more) {
    const size_t size = model->k * th_space_width(&model->space);
    double *gamma = th_alloc(model->m * size + more, sizeof *gamma);
    for (size_t i = 0; gamma && i < model->m; i++) {
        double g[TH_MAX_SQUARE];
        th_theorem_g(model, rho, q, i, g);
        th_theorem_add_gamma(model, rho, g, i, 1, gamma + i * size);
    }
    return gamma;
}

taho_status taho_coefficient_gamma(const taho_model *model, double rho, const double *q,
                                   size_t points, const double *u, double *gamma) {
    TH_TRY(check_theorem(model, rho, q));
    const size_t rows = model->m * model->k;
    TH_TRY(th_model_check_batch(model, points, u, "gamma", gamma, rows));
    if (model->k > 1 && model->space.callback)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "Gamma does not exist for k = %zu and nonlinear Maxwellians; use "
                       "taho_coefficient_gamma_jacobian, or taho_model_create_linear",
                       model->k);
    double *functions = make_gamma(model, rho, q, 0);
    if (!functions)
        return TAHO_ERROR_MEMORY;
    const taho_status status =
        th_space_evaluate(&model->space, rows, functions, points, u, points, gamma, points);
    free(functions);
    return status;
}

static taho_status add_face_part(const taho_model *model, double rho, size_t points,
                                 const double *u, double *slopes, double *jacobian) {
    const size_t k = model->k;
    TH_TRY(th_space_differentiate(&model->space, model->m * k, model->M, points, u, slopes));
    for (size_t i = 0; i < model->m; i++)
        th_theorem_add_face(model, rho, i, 1, points, slopes + i * k * k * points,
                            jacobian + i * k * k * points);
    return TAHO_OK;
}

taho_status taho_coefficient_gamma_jacobian(const taho_model *model, double rho, const double *q,
                                            size_t points, const double *u, double *jacobian) {
    TH_TRY(check_theorem(model, rho, q));
    const size_t k = model->k;
    const size_t rows = model->m * k;
    TH_TRY(th_model_check_batch(model, points, u, "jacobian", jacobian, rows * k));
    double *functions = make_gamma(model, rho, q, k > 1 ? rows * k * points : 0);
    if (!functions)
        return TAHO_ERROR_MEMORY;
    taho_status status =
        th_space_differentiate(&model->space, rows, functions, points, u, jacobian);
    if (status == TAHO_OK && k > 1)
        status = add_face_part(model, rho, points, u,
                               functions + rows * th_space_width(&model->space), jacobian);
    free(functions);
    return status;
}

taho_status taho_coefficient_c(const taho_model *model, double rho, double *c, size_t count) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "TAHO"));
    TH_TRY(th_check_positive("rho", rho));
    TH_TRY(th_check_count("c", c, count, model->k * model->k));
    th_matrix_scalar(model->k, -rho / 2, c);
    return TAHO_OK;
}

taho_status taho_coefficient_c_function(const taho_model *model, double rho, size_t points,
                                        const double *u, double *values) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "TAHO"));
    TH_TRY(th_check_positive("rho", rho));
    TH_NEED(values);
    TH_TRY(taho_model_maxwellian(model, points, u, values));
    th_scale(model->m * model->k * points, -rho / 2, values, values);
    return TAHO_OK;
}
