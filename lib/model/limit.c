#include "model/limit.h"

#include "base/error.h"
#include "base/matrix.h"

#include <taho/analysis.h>

taho_status th_read_equilibrium(const taho_model *model, const double **u) {
    if (!*u)
        *u = model->rest;
    return th_check_values("u", *u, model->k);
}

void th_chapman_enskog(const taho_model *model, const double *slopes, double *drift,
                       double *diffusion) {
    const size_t k = model->k;
    th_matrix_scalar(k, 0, drift);
    th_matrix_scalar(k, 0, diffusion);
    for (size_t i = 0; i < model->m; i++) {
        const double lambda = model->lambda[i];
        th_axpy(k * k, lambda, slopes + i * k * k, drift);
        th_axpy(k * k, model->tau * lambda * lambda, slopes + i * k * k, diffusion);
    }
    th_matrix_add_product(k, k, k, -model->tau, drift, drift, diffusion);
}

taho_status taho_model_chapman_enskog(const taho_model *model, const double *u, double *drift,
                                      double *diffusion, size_t count) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "the Chapman-Enskog limit"));
    const size_t k = model->k;
    TH_TRY(th_check_count("each matrix", model, count, k * k));
    TH_TRY(th_read_equilibrium(model, &u));
    double slopes[TH_MAX_SLOPES];
    double unwanted[2][TH_MAX_SQUARE];
    TH_TRY(th_space_differentiate(&model->space, model->m * k, model->M, 1, u, slopes));
    th_chapman_enskog(model, slopes, drift ? drift : unwanted[0],
                      diffusion ? diffusion : unwanted[1]);
    return TAHO_OK;
}
