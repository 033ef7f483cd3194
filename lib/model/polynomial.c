/* Models given by coefficients: linear, polynomial and piecewise polynomial Maxwellians. */
#include "base/polynomial.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

/* Whether the m entries `stride` apart sum to the target, but for the rounding of typed digits. */
static bool sums_to(size_t m, const double *entries, size_t stride, double target, double *sum) {
    double size = 0;
    *sum = 0;
    for (size_t i = 0; i < m; i++) {
        *sum += entries[i * stride];
        size += fabs(entries[i * stride]);
    }
    return fabs(*sum - target) <= 1e-12 * size;
}

taho_status taho_model_create_linear(taho_model **out, size_t k, size_t m, const double *velocities,
                                     const double *weights) {
    TH_NEED_OUT(out);
    TH_TRY(th_model_check_shape(k, m, velocities));
    TH_TRY(th_check_values("weights", weights, m * k * k));
    double sum = 0;
    for (size_t e = 0; e < k * k; e++)
        if (!sums_to(m, weights + e, k * k, e / k == e % k, &sum))
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the weights must sum to the identity, but entry (%zu, %zu) sums to "
                           "%.15g",
                           e / k, e % k, sum);
    const th_space space = {.k = k, .pieces = 1};
    taho_model *model = th_model_allocate(&space, m, velocities);
    if (!model)
        return TAHO_ERROR_MEMORY;
    th_copy_rows(m * k, k, model->M + 1, 1 + k, weights, k);
    return th_model_finish(out, model, NULL);
}

static taho_status check_breaks(size_t pieces, const double *breaks) {
    if (pieces < 1 || pieces > TAHO_MAX_PIECES)
        return TH_FAIL(pieces ? TAHO_ERROR_LIMIT : TAHO_ERROR_ARGUMENT,
                       "pieces is %zu; it must be from 1 to %d", pieces, TAHO_MAX_PIECES);
    if (pieces > 1)
        TH_TRY(th_check_values("breaks", breaks, pieces - 1));
    for (size_t b = 1; b + 1 < pieces; b++)
        if (breaks[b] <= breaks[b - 1])
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "breaks[%zu] is %g; it must be above %g", b,
                           breaks[b], breaks[b - 1]);
    return TAHO_OK;
}

static taho_status check_continuous(size_t i, size_t terms, const double *below, double u) {
    const double left = th_polynomial_value(terms, below, u);
    const double right = th_polynomial_value(terms, below + terms, u);
    double size = 0;
    for (size_t p = terms; p-- > 0;)
        size = size * fabs(u) + fabs(below[p]) + fabs(below[terms + p]);
    if (fabs(left - right) > 1e-12 * size)
        return TH_FAIL(TAHO_ERROR_MODEL, "Maxwellian %zu jumps from %.15g to %.15g at u = %g", i,
                       left, right, u);
    return TAHO_OK;
}

taho_status th_model_check_terms(size_t terms, size_t least) {
    if (terms < least || terms > TAHO_MAX_TERMS)
        return TH_FAIL(terms < least ? TAHO_ERROR_ARGUMENT : TAHO_ERROR_LIMIT,
                       "terms is %zu; it must be from %zu to %d", terms, least, TAHO_MAX_TERMS);
    return TAHO_OK;
}

taho_status taho_model_create_piecewise(taho_model **out, size_t m, const double *velocities,
                                        size_t pieces, const double *breaks,
                                        const double *coefficients, size_t terms, double rest) {
    TH_NEED_OUT(out);
    TH_TRY(th_model_check_shape(1, m, velocities));
    TH_TRY(check_breaks(pieces, breaks));
    TH_TRY(th_model_check_terms(terms, 2));
    const size_t width = pieces * terms;
    TH_TRY(th_check_values("coefficients", coefficients, m * width));
    double sum = 0;
    for (size_t e = 0; e < width; e++)
        if (!sums_to(m, coefficients + e, width, e % terms == 1, &sum))
            return TH_FAIL(TAHO_ERROR_MODEL,
                           "the Maxwellians must sum to u, but their coefficients of u^%zu sum to "
                           "%.15g",
                           e % terms, sum);
    for (size_t i = 0; i < m; i++)
        for (size_t b = 0; b + 1 < pieces; b++)
            TH_TRY(check_continuous(i, terms, coefficients + i * width + b * terms, breaks[b]));

    size_t used = 2; /* powers that no Maxwellian has would only slow the kernel */
    for (size_t e = 0; e < m * width; e++)
        if (coefficients[e] != 0)
            used = th_max(used, e % terms + 1);
    th_space space = {.k = 1, .features = used - 2, .pieces = pieces};
    if (pieces > 1)
        memcpy(space.breaks, breaks, (pieces - 1) * sizeof *breaks);
    taho_model *model = th_model_allocate(&space, m, velocities);
    if (!model)
        return TAHO_ERROR_MEMORY;
    th_copy_rows(m * pieces, used, model->M, used, coefficients, terms);
    return th_model_finish(out, model, &rest);
}

taho_status taho_model_create_polynomial(taho_model **out, size_t m, const double *velocities,
                                         const double *coefficients, size_t terms) {
    return taho_model_create_piecewise(out, m, velocities, 1, NULL, coefficients, terms, 0);
}
