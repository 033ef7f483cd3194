/* Models given by callbacks. */
#include "base/differences.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/rounding.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The checks of a model evaluate no more at once. */
enum { FEW_POINTS = 256 };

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
        double size = 0;
        for (size_t i = 0; i < model->m; i++) {
            sum += M[i * k + c];
            size += fabs(M[i * k + c]);
        }
        if (fabs(sum - u[c]) > 1e-12 * model->space.scale && !th_same_as_typed(sum, u[c], size) &&
            isfinite(size))
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the Maxwellians must sum to u, but component %zu sums to %.15g where "
                           "it is %.15g",
                           c, sum, u[c]);
    }
    return TAHO_OK;
}

/* At a kink, any slope between those of the two sides will do. */
static taho_status compare_jacobians(const taho_model *model, double *given) {
    const size_t k = model->k;
    const size_t count = model->space.outputs * k;
    double *differenced = given + count;
    double *mean = differenced + count;
    TH_TRY(th_space_callback_jacobian(&model->space, 1, model->rest, given));
    TH_TRY(th_differences(&model->space, 1, model->rest, differenced, mean));
    /* Loose enough for u^1.5 at 0, where differences converge slowly; a slip is far larger. */
    const double tolerance = 0.01 * (1 + th_max_abs(count, mean));
    for (size_t n = 0; n < count; n++)
        if (fabs(given[n] - mean[n]) > tolerance + fabs(differenced[n] - mean[n]))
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
    double *work = th_alloc(3 * count, sizeof *work);
    if (!work)
        return TAHO_ERROR_MEMORY;
    const taho_status status = compare_jacobians(model, work);
    free(work);
    return status;
}

/* Maxwellians that depend on x, at the place where the model is checked. */
static int at_one_place(void *context, size_t points, const double *u, double *values) {
    const struct th_varying *varying = context;
    double few[FEW_POINTS] = {0};
    double *x = points <= FEW_POINTS ? few : th_alloc(points, sizeof *x);
    if (!x)
        return TAHO_ERROR_MEMORY;
    for (size_t p = 0; p < points; p++)
        x[p] = varying->x;
    const int returned = varying->function(varying->context, points, x, u, values);
    if (x != few)
        free(x);
    return returned;
}

/* The model whose first Maxwellians are M_r = a u_r + b G_r, in the callback's outputs G. */
static taho_status create(taho_model **out, th_space space, const struct th_varying *varying,
                          size_t m, const double *velocities, double a, double b,
                          const double *rest) {
    const size_t k = space.k;
    space.pieces = 1;
    space.features = (m - 1) * k;
    taho_model *model = th_model_allocate(&space, m, velocities);
    if (!model)
        return TAHO_ERROR_MEMORY;
    if (varying) {
        model->terms.present = TAHO_TERM_VARYING_MAXWELLIANS;
        model->terms.varying = *varying;
        model->space.callback = at_one_place;
        model->space.context = &model->terms.varying;
    }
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
    return create(out, space, NULL, m, velocities, 0, 1, rest);
}

taho_status taho_model_create_varying(taho_model **out, size_t k, size_t m,
                                      const double *velocities, taho_varying_fn maxwellian,
                                      void *context, const double *rest, double x) {
    TH_NEED_OUT(out);
    TH_TRY(th_model_check_shape(k, m, velocities));
    TH_NEED(maxwellian);
    TH_TRY(th_check_finite("x", x));
    return create(out, (th_space){.k = k, .outputs = m * k},
                  &(struct th_varying){maxwellian, context, x}, m, velocities, 0, 1, rest);
}

static taho_status create_jin_xin(taho_model **out, th_space space,
                                  const struct th_varying *varying, double lambda,
                                  const double *rest) {
    TH_TRY(th_check_positive("lambda", lambda));
    const double velocities[2] = {-lambda, lambda};
    TH_TRY(th_model_check_shape(space.k, 2, velocities));
    space.outputs = space.k;
    return create(out, space, varying, 2, velocities, 0.5, -0.5 / lambda, rest);
}

taho_status taho_model_create_jin_xin_callback(taho_model **out, size_t k, double lambda,
                                               taho_field_fn flux, taho_field_fn jacobian,
                                               void *context, const double *rest) {
    TH_NEED_OUT(out);
    TH_NEED(flux);
    const th_space space = {.k = k, .callback = flux, .jacobian = jacobian, .context = context};
    return create_jin_xin(out, space, NULL, lambda, rest);
}

taho_status taho_model_create_jin_xin_varying(taho_model **out, size_t k, double lambda,
                                              taho_varying_fn flux, void *context,
                                              const double *rest, double x) {
    TH_NEED_OUT(out);
    TH_NEED(flux);
    TH_TRY(th_check_finite("x", x));
    return create_jin_xin(out, (th_space){.k = k}, &(struct th_varying){flux, context, x}, lambda,
                          rest);
}
