/* Members of the three-point family with the caller's own coefficients. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/rounding.h"
#include "scheme/scheme.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

taho_status th_check_viscosities(const taho_model *model, const double *q) {
    for (size_t r = 0; q && r < model->m * model->k; r++)
        if (!(q[r] >= 0 && isfinite(q[r])))
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "q[%zu] is %g; it must be finite and not negative",
                           r, q[r]);
    return TAHO_OK;
}

/* A sum that misses by less is taken as it is. Matrices that miss by up to TH_TYPING are mended. */
static const double EXACT = 1e-11;

/* Whether three values `stride` apart sum to the target, within a share of their size. */
static bool three_sum_to(const double *values, size_t stride, double target, double size,
                         double share, double *sum) {
    *sum = values[0] + values[stride] + values[2 * stride];
    size += fabs(values[0]) + fabs(values[stride]) + fabs(values[2 * stride]);
    return fabs(*sum - target) <= share * size;
}

/* Each velocity's three matrices must sum to `total`, or to 0 for NULL. */
static taho_status check_sums(const taho_model *model, const char *name, const double *matrices,
                              const double *total) {
    const size_t square = model->k * model->k;
    TH_TRY(th_check_values(name, matrices, 3 * model->m * square));
    for (size_t i = 0; i < model->m; i++)
        for (size_t e = 0; e < square; e++) {
            const double target = total ? total[e] : 0;
            double sum = 0;
            if (!three_sum_to(matrices + 3 * i * square + e, square, target, 0.01, TH_TYPING, &sum))
                return TH_FAIL(TAHO_ERROR_ARGUMENT,
                               "the scheme is not consistent: entry (%zu, %zu) of %s for velocity "
                               "%zu sums to %.15g over l, and must sum to %.15g",
                               e / model->k, e % model->k, name, i, sum, target);
        }
    return TAHO_OK;
}

/* Copies the three checked matrices of velocity i. That of l = 0 takes up what typing left out. */
static void copy_mended(size_t k, size_t i, const double *matrices, const double *total,
                        double *to) {
    const size_t square = k * k;
    memcpy(to, matrices + 3 * i * square, 3 * square * sizeof *to);
    for (size_t e = 0; e < square; e++) {
        const double target = total ? total[e] : 0;
        double sum = 0;
        if (!three_sum_to(to + e, square, target, 0.01, EXACT, &sum))
            to[square + e] += target - sum;
    }
}

/* Checks what the two constructors share, and gives total = I + (Δx/τ) C. */
static taho_status check_shared(const taho_model *model, double dx, const double *q,
                                const double *c, const double *beta, double *total) {
    TH_NEED(model);
    TH_TRY(th_model_check_terms_taken(model, 0, "a custom scheme"));
    TH_TRY(th_check_positive("dx", dx));
    TH_TRY(th_check_viscosities(model, q));
    th_matrix_scalar(model->k, 1, total);
    if (c) {
        TH_TRY(th_check_values("c", c, model->k * model->k));
        th_axpy(model->k * model->k, dx / model->tau, c, total);
    }
    return check_sums(model, "beta", beta, total);
}

/* Gives a member whose B is set its q and β, makes the scheme, and frees the member. */
static taho_status finish(taho_scheme **out, th_family *family, double dt, const double *q,
                          const double *beta, const double *total) {
    const taho_model *model = family->model;
    const size_t rows = model->m * model->k;
    if (q)
        memcpy(family->q, q, rows * sizeof *q);
    for (size_t i = 0; i < model->m; i++)
        copy_mended(model->k, i, beta, total, th_family_beta(family, i, -1));
    const th_recipe recipe = {
        .model = model, .method = TAHO_METHOD_CUSTOM, .dx = family->dx, .custom = family};
    const taho_status status = th_scheme_create(out, &recipe, dt);
    free(family);
    return status;
}

taho_status taho_scheme_create_custom(taho_scheme **out, const taho_model *model, double dx,
                                      double dt, const double *q, const double *c,
                                      const double *beta, const double *mu, const double *epsilon) {
    TH_NEED_OUT(out);
    double total[TH_MAX_SQUARE];
    TH_TRY(check_shared(model, dx, q, c, beta, total));
    if (mu)
        TH_TRY(check_sums(model, "mu", mu, total));
    if (epsilon)
        TH_TRY(check_sums(model, "epsilon", epsilon, NULL));
    th_family *family = th_family_allocate(model, &model->space, dx, 0);
    if (!family)
        return TAHO_ERROR_MEMORY;
    const size_t square = model->k * model->k;
    for (size_t i = 0; i < model->m; i++) {
        double three[3 * TH_MAX_SQUARE];
        copy_mended(model->k, i, mu ? mu : beta, total, three);
        for (int l = -1; l <= 1; l++)
            th_family_add_source(family, i, l, 1, three + (size_t)(l + 1) * square);
        if (epsilon)
            copy_mended(model->k, i, epsilon, NULL, three);
        for (int l = -1; l <= 1 && epsilon; l++)
            th_space_add_linear(&model->space, 1, three + (size_t)(l + 1) * square,
                                th_family_B(family, i, l));
    }
    return finish(out, family, dt, q, beta, total);
}

/* Σ_l B_{i,l} must be total × M_i. Only the probe at the rest state itself must be evaluable. */
static taho_status check_b(const taho_model *model, const th_space *space, const double *total,
                           size_t probe) {
    const size_t k = model->k;
    double u[TAHO_MAX_COMPONENTS];
    double M[TAHO_MAX_UNKNOWNS];
    double B[3 * TAHO_MAX_UNKNOWNS];
    th_model_probe(model, probe, u);
    taho_status status = th_space_evaluate(&model->space, model->m * k, model->M, 1, u, 1, M, 1);
    if (status == TAHO_OK)
        status =
            th_check_callback("B", space->callback(space->context, 1, u, B), B, space->outputs);
    if (status != TAHO_OK)
        return probe == 0 ? status : TAHO_OK;
    for (size_t r = 0; r < model->m * k; r++) {
        const size_t c = r % k;
        double target = 0;
        double sum = 0;
        th_matrix_add_product(1, k, 1, 1, total + c * k, M + r - c, &target);
        if (!three_sum_to(B + 3 * (r - c) + c, k, target, 0.01 * space->scale, EXACT, &sum))
            return TH_FAIL(TAHO_ERROR_ARGUMENT,
                           "the scheme is not consistent: component %zu of B for velocity %zu sums "
                           "to %.15g over l at u[%zu] = %g, and must sum to %.15g",
                           c, r / k, sum, c, u[c], target);
    }
    return TAHO_OK;
}

taho_status taho_scheme_create_callback(taho_scheme **out, const taho_model *model, double dx,
                                        double dt, const double *q, const double *c,
                                        const double *beta, taho_field_fn b, void *context) {
    TH_NEED_OUT(out);
    double total[TH_MAX_SQUARE];
    TH_TRY(check_shared(model, dx, q, c, beta, total));
    TH_NEED(b);
    const size_t outputs = 3 * model->m * model->k;
    const th_space space = {.k = model->k,
                            .features = outputs,
                            .pieces = 1,
                            .callback = b,
                            .context = context,
                            .outputs = outputs,
                            .scale = model->space.scale,
                            .batch = SIZE_MAX /* B may be dear to enter */};
    for (size_t probe = 0; probe <= 2 * model->k; probe++)
        TH_TRY(check_b(model, &space, total, probe));
    th_family *family = th_family_allocate(model, &space, dx, 0);
    if (!family)
        return TAHO_ERROR_MEMORY;
    for (size_t r = 0; r < outputs; r++)
        family->B[r * th_space_width(&space) + 1 + model->k + r] = 1;
    return finish(out, family, dt, q, beta, total);
}
