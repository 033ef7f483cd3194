/* The values of Maxwellians that may depend on x. */
#include "base/error.h"
#include "base/memory.h"
#include "model/model.h"

/* The places of a batch, which a space hands to its callback in order, some at a time. */
typedef struct {
    const struct th_varying *varying;
    const double *x;
} cursor;

static int at_next_places(void *context, size_t points, const double *u, double *values) {
    cursor *at = context;
    at->x += points;
    return at->varying->function(at->varying->context, points, at->x - points, u, values);
}

taho_status th_model_evaluate(const taho_model *model, size_t count, const double *functions,
                              size_t points, const double *x, const double *u, size_t u_stride,
                              double *values, size_t values_stride) {
    if (!th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS))
        return th_space_evaluate(&model->space, count, functions, points, u, u_stride, values,
                                 values_stride);
    cursor at = {&model->terms.varying, x};
    th_space space = model->space;
    space.callback = at_next_places;
    space.context = &at;
    return th_space_evaluate(&space, count, functions, points, u, u_stride, values, values_stride);
}

taho_status taho_model_maxwellian_at(const taho_model *model, size_t points, const double *x,
                                     const double *u, double *maxwellian) {
    TH_NEED(model);
    const size_t rows = model->m * model->k;
    TH_TRY(th_model_check_batch(model, points, u, "maxwellian", maxwellian, rows));
    TH_TRY(th_check_values("x", x, points));
    return th_model_evaluate(model, rows, model->M, points, x, u, points, maxwellian, points);
}

taho_status taho_model_flux_at(const taho_model *model, size_t points, const double *x,
                               const double *u, double *flux) {
    TH_NEED(model);
    TH_TRY(th_model_check_batch(model, points, u, "flux", flux, model->k));
    TH_TRY(th_check_values("x", x, points));
    return th_model_evaluate(model, model->k, model->F, points, x, u, points, flux, points);
}
