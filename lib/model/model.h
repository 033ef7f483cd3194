/* A model: Maxwellians as functions in a space, and their linearisation at the rest state. */
#ifndef TH_MODEL_H
#define TH_MODEL_H

#include "base/space.h"
#include "model/terms.h"

/* One allocation: the arrays follow the struct. */
struct taho_model {
    size_t k, m;
    double tau;
    double speed; /* max |λ_i| */
    th_space space;
    double *lambda; /* [m] */
    double *M;      /* [m][k] functions; the last velocity's are u less the others */
    double *F;      /* [k] functions: Σ λ_i M_i */
    double *rest;   /* [k] */
    double *M_rest; /* [m][k] */
    double *W;      /* [m][k][k]: M_i'(u*) */
    double *A;      /* [k][k]: Σ λ_i W_i */
    double *P;      /* [k][k]: Σ λ_i² W_i */
    th_terms terms;
    double *constant[TH_COEFFICIENTS]; /* r [k], σ [k] and q [m][k]; 0 unless set as constants */
    double *D;                         /* [m][k]: the diffusion, or 0 */
};

/* Whether the model has any of a set of terms. */
static inline bool th_model_has(const taho_model *model, int terms) {
    return (model->terms.present & terms) != 0;
}

static inline size_t th_coefficient_rows(const taho_model *model, th_coefficient which) {
    return which == TH_FIXED_SOURCE ? model->m * model->k : model->k;
}

/* Checks k, m and the velocities. */
taho_status th_model_check_shape(size_t k, size_t m, const double *velocities);

/* Checks the number of terms of a polynomial. */
taho_status th_model_check_terms(size_t terms, size_t least);

/* A model of a checked shape, with M zero. NULL if out of memory. */
taho_model *th_model_allocate(const th_space *space, size_t m, const double *velocities);

/* Completes a model whose M_i are set, but for the last, and checks it at a rest state (NULL for
 * 0). Hands it to *out, or destroys it. */
taho_status th_model_finish(taho_model **out, taho_model *model, const double *rest);

/* Sets the rest state and all that depends on it, and checks dissipativity there. */
taho_status th_model_linearise(taho_model *model, const double *rest);

/* Checks a callback's sum and Jacobian near the rest state. */
taho_status th_model_check_callbacks(const taho_model *model);

/* The rest state and its neighbours along each component, 2k + 1 points in all, at which identities
 * between callbacks are checked. */
void th_model_probe(const taho_model *model, size_t index, double *u);

/* P − A², which times τ is the long-wave diffusion. */
void th_model_variance(const taho_model *model, double *variance);

/* Whether A vanishes to the accuracy of a finite-difference Jacobian. */
bool th_model_is_driftless(const taho_model *model);

bool th_model_is_linear(const taho_model *model);

/* NULL for models that are equal to rounding, or else the name of what differs. */
const char *th_model_difference(const taho_model *a, const taho_model *b);

/* Checks a caller's batch u[k][points] and an output of rows × points. */
taho_status th_model_check_batch(const taho_model *model, size_t points, const double *u,
                                 const char *name, const double *output, size_t rows);

#endif
