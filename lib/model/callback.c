/* Models given by callbacks. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void th_model_probe(const taho_model *model, size_t index, double *u) {
    memcpy(u, model->rest, model->k * sizeof *u);
    if (index > 0)
        u[(index - 1) / 2] += (index % 2 ? 0.01 : -0.01) * model->space.scale;
}

/* A probe that the callback refuses lies outside its domain, and proves nothing. */
static taho_status check_sum(const taho_model *model, size_t probe) {
    const size_t k = model->k;
    double u[TAHO_MAX_COMPONENTS];
    double M[TAHO_MAX_UNKNOWNS];
    th_model_probe(model, probe, u);
    if (model->space.callback(model->space.context, 1, u, M) != 0)
        return TAHO_OK;
    for (size_t c = 0; c < k; c++) {
        double sum = 0;
        double size = model->space.scale;
        for (size_t i = 0; i < model->m; i++) {
            sum += M[i * k + c];
            size += fabs(M[i * k + c]);
        }
        if (fabs(sum - u[c]) > 1e-12 * size)
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the Maxwellians must sum to u, but component %zu sums to %.15g where "
                           "it is %.15g",
                           c, sum, u[c]);
    }
    return TAHO_OK;
}

static taho_status compare_jacobians(const taho_model *model, double *given, double *differenced) {
    const size_t k = model->k;
    const size_t count = model->space.outputs * k;
    th_space without = model->space;
    without.jacobian = NULL;
    TH_TRY(th_space_callback_jacobian(&model->space, 1, model->rest, given));
    TH_TRY(th_space_callback_jacobian(&without, 1, model->rest, differenced));
    /* Loose enough for u^1.5 at 0, where differences converge slowly; a slip is far larger. */
    const double tolerance = 0.01 * (1 + th_max_abs(count, differenced));
    for (size_t n = 0; n < count; n++)
        if (fabs(given[n] - differenced[n]) > tolerance)
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the Jacobian callback gives %g for output %zu by u[%zu] at the rest "
                           "state, but finite differences give %g",
                           given[n], n / k, n % k, differenced[n]);
    return TAHO_OK;
}

taho_status th_model_check_callbacks(const taho_model *model) {
    const th_space *space = &model->space;
    if (space->outputs > space->features) /* it gives the last Maxwellian too */
        for (size_t probe = 0; probe <= 2 * model->k; probe++)
            TH_TRY(check_sum(model, probe));
    if (!space->jacobian)
        return TAHO_OK;
    const size_t count = space->outputs * model->k;
    double *work = th_alloc(2 * count, sizeof *work);
    if (!work)
        return TAHO_ERROR_MEMORY;
    const taho_status status = compare_jacobians(model, work, work + count);
    free(work);
    return status;
}

/* The model whose first Maxwellians are M_r = a u_r + b G_r, in the callback's outputs G. */
static taho_status create(taho_model **out, th_space space, size_t m, const double *velocities,
                          double a, double b, const double *rest) {
    const size_t k = space.k;
    space.pieces = 1;
    space.features = (m - 1) * k;
    taho_model *model = th_model_allocate(&space, m, velocities);
    if (!model)
        return TAHO_ERROR_MEMORY;
    for (size_t r = 0; r < space.features; r++) {
        double *M = model->M + r * th_space_width(&space);
        M[1 + r % k] = a;
        M[1 + k + r] = b;
    }
    return th_model_finish(out, model, rest);
}

taho_status taho_model_create_callback(taho_model **out, size_t k, size_t m,
                                       const double *velocities, taho_field_fn maxwellian,
                                       taho_field_fn jacobian, void *context, const double *rest) {
    TH_NEED_OUT(out);
    TH_TRY(th_model_check_shape(k, m, velocities));
    TH_NEED(maxwellian);
    const th_space space = {
        .k = k, .callback = maxwellian, .jacobian = jacobian, .context = context, .outputs = m * k};
    return create(out, space, m, velocities, 0, 1, rest);
}

taho_status taho_model_create_jin_xin_callback(taho_model **out, size_t k, double lambda,
                                               taho_field_fn flux, taho_field_fn jacobian,
                                               void *context, const double *rest) {
    TH_NEED_OUT(out);
    TH_TRY(th_check_positive("lambda", lambda));
    const double velocities[2] = {-lambda, lambda};
    TH_TRY(th_model_check_shape(k, 2, velocities));
    TH_NEED(flux);
    const th_space space = {
        .k = k, .callback = flux, .jacobian = jacobian, .context = context, .outputs = k};
    return create(out, space, 2, velocities, 0.5, -0.5 / lambda, rest);
}
