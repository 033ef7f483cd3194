#include "solve/data/terms.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

taho_status th_term_coefficient(const void *context, size_t points, const double *x,
                                double *values) {
    static const char *const names[] = {"rate", "absorption", "fixed source"};
    const th_term *term = context;
    const th_terms *terms = &term->model->terms;
    const char *name = names[term->which];
    const int returned = terms->profile[term->which].function(terms->profile[term->which].context,
                                                              points, x, values);
    TH_TRY(th_check_callback(name, returned, NULL, 0));
    for (size_t n = 0; n < points * th_coefficient_rows(term->model, term->which); n++)
        if (!isfinite(values[n]) || (values[n] < 0 && term->which != TH_FIXED_SOURCE))
            return TH_FAIL(TAHO_ERROR_CALLBACK,
                           "the %s callback gave %g at x = %.15g; it must be finite%s", name,
                           values[n], x[n % points],
                           term->which == TH_FIXED_SOURCE ? "" : " and at least 0");
    return TAHO_OK;
}

/* Rows of equal values, and room for as many again. NULL if out of memory. */
static double *spread(size_t rows, const double *values, size_t points) {
    double *all = th_alloc(2 * rows * points, sizeof *all);
    for (size_t r = 0; all && r < rows; r++)
        for (size_t j = 0; j < points; j++)
            all[r * points + j] = values[r];
    return all;
}

taho_status th_term_maxwellians(const void *context, size_t points, const double *x,
                                double *values) {
    const th_term *term = context;
    const taho_model *model = term->model;
    double *u = spread(model->k, term->u, points);
    const taho_status status = u ? th_model_evaluate(model, model->m * model->k, model->M, points,
                                                     x, u, points, values, points)
                                 : TAHO_ERROR_MEMORY;
    free(u);
    return status;
}

static taho_status ask_source(const taho_model *model, double t, size_t points, const double *x,
                              const double *f, double *r) {
    const int returned = model->terms.source(model->terms.source_context, t, points, x, f, r);
    return th_check_callback("source", returned, r, model->m * model->k * points);
}

taho_status th_term_source(const void *context, size_t points, const double *x, double *values) {
    const th_term *term = context;
    double *f = spread(term->model->m * term->model->k, term->f, points);
    const taho_status status =
        f ? ask_source(term->model, term->t, points, x, f, values) : TAHO_ERROR_MEMORY;
    free(f);
    return status;
}

/* The weights differ, so that an exchange between rows does not cancel. */
taho_status th_term_source_in_time(const void *context, size_t points, const double *t,
                                   double *values) {
    const th_term *term = context;
    const size_t rows = term->model->m * term->model->k;
    const size_t count = rows * term->places;
    double *f = spread(rows, term->f, term->places);
    taho_status status = f ? TAHO_OK : TAHO_ERROR_MEMORY;
    for (size_t j = 0; j < points && status == TAHO_OK; j++) {
        status = ask_source(term->model, t[j], term->places, term->x, f, f + count);
        values[j] = 0;
        for (size_t n = 0; n < count; n++)
            values[j] += (double)(count + n) * f[count + n];
    }
    free(f);
    return status;
}
