/* The two earlier methods that the paper compares with, for linear Jin–Xin models. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/rounding.h"
#include "scheme/family.h"

#include <math.h>

static taho_status check_linear_jin_xin(const taho_model *model, const char *name) {
    const char *fault = NULL;
    if (model->k != 1 || model->m != 2)
        fault = "has k > 1 or m > 2";
    else if (!th_same_to_rounding(model->lambda[0], -model->lambda[1], model->speed))
        fault = "has velocities that are not opposite";
    else if (!th_model_is_linear(model))
        fault = "is nonlinear or given by a callback";
    if (fault)
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "%s is defined only for linear Jin-Xin models, and this model %s", name,
                       fault);
    return TAHO_OK;
}

/* The paper gives it for u_t + αu_x + z_x = 0, z_t + u_x − αz_x = −z/τ, which is our model with x
 * in units of σ = √(λ² − A²). There f_i = M_i(u) + e_i z, with e_i = σ/(2λ_i), and the source is
 * b_l (u, z)(j+l)/τ, with
 *
 *     b_1 − b_{−1} = (ξ/2) [0, 1; 1, −2α],    Σ b_l = [0, 0; 0, ξΔx/(2στ) − 1],    ξ = λ/σ.
 *
 * It leaves b_0 open. Half the sum is taken: the one-sided choice is unstable on its own test. */
taho_status th_method_aho2p(th_family **family) {
    const taho_model *model = (*family)->model;
    TH_TRY(check_linear_jin_xin(model, "AHO2p"));
    const double sigma = sqrt(model->P[0] - model->A[0] * model->A[0]);
    const double alpha = model->A[0] / sigma;
    const double xi = model->speed / sigma;
    const double sum = xi * (*family)->dx / (2 * sigma * model->tau) - 1;
    for (size_t i = 0; i < 2; i++) {
        const double e = sigma / (2 * model->lambda[i]);
        for (int l = -1; l <= 1; l++) {
            const double across = l * xi / 4;
            const double zz = (1 + !l) * sum / 4 - l * alpha * xi / 2;
            th_family_add_source(*family, i, l, -(model->W[i] * across / e + zz), NULL);
            th_space_add_linear(&model->space, e, &across, th_family_B(*family, i, l));
        }
    }
    return TAHO_OK;
}

/* Upwinding with the exact steady state across each face. Of what arrives, the share
 * s = 1/(1 + Δx/(2λτ)) comes from upwind, and the rest is the cell's other velocity turned back:
 *
 *     f_i(j) ← (1 − ν) f_i(j) + ν [s f_i(upwind) + (1 − s)(2 M_i − f_i)(j)]. */
taho_status th_method_wb_gt(th_family **family) {
    const taho_model *model = (*family)->model;
    TH_TRY(check_linear_jin_xin(model, "WB-GT"));
    if (!th_model_is_driftless(model))
        return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                       "WB-GT is defined only for F' = 0, and this model has F' = %g", model->A[0]);
    const double weight = 1 / (2 + (*family)->dx / (model->speed * model->tau)); /* ν(1 − s)/h */
    for (size_t i = 0; i < 2; i++) {
        *th_family_beta(*family, i, 0) = weight;
        *th_family_beta(*family, i, th_upwind(model->lambda[i])) = weight;
        th_axpy(th_space_width(&model->space), 2 * weight, th_maxwellian(model, i),
                th_family_B(*family, i, 0));
    }
    return TAHO_OK;
}
