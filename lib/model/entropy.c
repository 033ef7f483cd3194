#include "model/entropy.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/range.h"
#include "base/rounding.h"

#include <taho/analysis.h>

#include <math.h>
#include <string.h>

/* Above 0 only if S is symmetric and positive definite: its least eigenvalue, or minus its lack of
 * symmetry. Both are measured in the units that E's diagonal gives the components. */
static double definiteness(size_t k, const double *E, const double *S) {
    double scaled[TH_MAX_SQUARE];
    double skew = 0;
    for (size_t r = 0; r < k; r++)
        for (size_t s = 0; s < k; s++) {
            const double unit = sqrt(E[r * k + r]) * sqrt(E[s * k + s]);
            scaled[r * k + s] = (S[r * k + s] + S[s * k + r]) / (2 * unit);
            skew = fmax(skew, fabs(S[r * k + s] - S[s * k + r]) / unit);
        }
    if (th_first_nonfinite(scaled, k * k) < k * k)
        return -HUGE_VAL;
    if (skew > TH_TYPING) /* which is well above the error of a Jacobian by differences */
        return -skew;
    return -th_greatest_real_part(k, -1, scaled);
}

/* The least definiteness of an E M_i', and its i. Their sum is E, so that is checked too. */
static double least_definite(const taho_model *model, const double *E, const double *slopes,
                             size_t *velocity) {
    const size_t k = model->k;
    double least = HUGE_VAL;
    for (size_t i = 0; i < model->m; i++) {
        double S[TH_MAX_SQUARE];
        th_matrix_product(k, E, slopes + i * k * k, S);
        const double margin = definiteness(k, E, S);
        if (margin < least) {
            least = margin;
            *velocity = i;
        }
    }
    return least;
}

taho_status th_read_symmetriser(const taho_model *model, const double *symmetriser, double *E) {
    const size_t k = model->k;
    th_matrix_scalar(k, 1, E);
    if (symmetriser) {
        TH_TRY(th_check_values("symmetriser", symmetriser, k * k));
        memcpy(E, symmetriser, k * k * sizeof *E);
    }
    size_t i = 0;
    if (!(least_definite(model, E, model->W, &i) > 0))
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "%s times W of velocity %zu (%g) is not symmetric and positive definite; "
                       "give the Hessian of an entropy at the rest state",
                       symmetriser ? "the symmetriser" : "the default symmetriser I", i,
                       model->lambda[i]);
    return TAHO_OK;
}

typedef struct {
    const taho_model *model;
    taho_field_fn hessian;
    void *context;
    double least;
    size_t velocity;
    double u[TAHO_MAX_COMPONENTS];
} search;

static taho_status visit(void *context, const double *u) {
    search *s = context;
    const taho_model *model = s->model;
    const size_t k = model->k;
    double E[TH_MAX_SQUARE];
    double slopes[TH_MAX_SLOPES];
    th_matrix_scalar(k, 1, E);
    if (s->hessian)
        TH_TRY(th_check_callback("Hessian", s->hessian(s->context, 1, u, E), E, k * k));
    TH_TRY(th_space_differentiate(&model->space, model->m * k, model->M, 1, u, slopes));
    size_t i = 0;
    const double least = least_definite(model, E, slopes, &i);
    if (least < s->least) {
        s->least = least;
        s->velocity = i;
        memcpy(s->u, u, k * sizeof *u);
    }
    return TAHO_OK;
}

taho_status taho_model_condition_ed(const taho_model *model, taho_field_fn hessian, void *context,
                                    const double *u_min, const double *u_max, int *holds,
                                    size_t *velocity, double *u) {
    TH_NEED(model);
    TH_NEED(holds);
    TH_TRY(th_model_check_uniform(model, "the condition (ED)"));
    const th_range range = {model->k, u_min, u_max};
    TH_TRY(th_range_check(&range));
    search s = {.model = model, .hessian = hessian, .context = context, .least = HUGE_VAL};
    TH_TRY(th_range_search(&range, &model->space, model->m * model->k, model->M, visit, &s));
    if (hessian && !model->space.callback)
        TH_TRY(th_range_sample(&range, visit, &s));
    *holds = s.least > 0;
    if (!*holds && velocity)
        *velocity = s.velocity;
    if (!*holds && u)
        memcpy(u, s.u, model->k * sizeof *u);
    return TAHO_OK;
}
