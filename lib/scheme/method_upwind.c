/* The methods whose source is a weighted mean of S_i = M_i − f_i: STD, ROE and TAHO_D. */
#include "base/matrix.h"
#include "scheme/family.h"

#include <math.h>

taho_status th_method_std(th_family **family) {
    for (size_t i = 0; i < (*family)->model->m; i++)
        th_family_add_source(*family, i, 0, 1, NULL);
    return TAHO_OK;
}

/* The mean of the cell and its upwind neighbour: (1, 2, 1)/4 + sign(λ_i) (1, 0, −1)/4. A resting
 * velocity is its own neighbour. The paper's formula gives it (1, 2, 1)/4, which never relaxes the
 * mode (−1)^j: with no transport to damp it either, a sawtooth would stay where the data were. */
taho_status th_method_roe(th_family **family) {
    const taho_model *model = (*family)->model;
    for (size_t i = 0; i < model->m; i++) {
        th_family_add_source(*family, i, 0, 0.5, NULL);
        th_family_add_source(*family, i, th_upwind(model->lambda[i]), 0.5, NULL);
    }
    return TAHO_OK;
}

/* g_i = λ_i K on the upwind difference of S_i, with K = ½ (ρA² − Σ |λ_i| W_i)(P − A²)⁻¹. */
taho_status th_method_taho_d(th_family **family) {
    const taho_model *model = (*family)->model;
    const size_t k = model->k;
    double excess[TH_MAX_SQUARE];
    double inverse[TH_MAX_SQUARE];
    double K[TH_MAX_SQUARE];
    th_model_variance(model, K);
    (void)th_matrix_inverse(k, K, inverse); /* checked with the model */
    th_matrix_scalar(k, 0, excess);
    th_matrix_add_product(k, k, k, (*family)->rho / 2, model->A, model->A, excess);
    for (size_t i = 0; i < model->m; i++)
        th_axpy(k * k, -fabs(model->lambda[i]) / 2, model->W + i * k * k, excess);
    th_matrix_product(k, excess, inverse, K);

    for (size_t i = 0; i < model->m; i++) {
        const double speed = fabs(model->lambda[i]);
        th_family_add_source(*family, i, 0, 1, NULL);
        th_family_add_source(*family, i, 0, speed, K);
        th_family_add_source(*family, i, th_upwind(model->lambda[i]), -speed, K);
    }
    return TAHO_OK;
}
