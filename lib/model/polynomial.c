/* Models given by coefficients: linear, polynomial and piecewise polynomial Maxwellians. */
#include "base/polynomial.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/rounding.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

/* A smaller defect, relative to the terms, is left for the last Maxwellian to take up. */
#define NEGLIGIBLE 1e-12

/* The sum of m entries `stride` apart, and that of their sizes. */
static double sum_of(size_t m, const double *entries, size_t stride, double *size) {
    double sum = 0;
    *size = 0;
    for (size_t i = 0; i < m; i++) {
        sum += entries[i * stride];
        *size += fabs(entries[i * stride]);
    }
    return sum;
}

static bool sums_to(size_t m, const double *entries, size_t stride, double target, double *sum) {
    double size = 0;
    *sum = sum_of(m, entries, stride, &size);
    return th_same_as_typed(*sum, target, size);
}

/* Makes typed coefficients sum to u. Each takes its share of the defect, which keeps a symmetry. */
static void balance(taho_model *model) {
    const size_t width = th_space_width(&model->space);
    const size_t stride = model->k * width;
    for (size_t e = 0; e < stride; e++) {
        const double target = e % th_space_columns(&model->space) == 1 + e / width;
        double size = 0;
        const double defect = target - sum_of(model->m, model->M + e, stride, &size);
        for (size_t i = 0; i < model->m && fabs(defect) > NEGLIGIBLE * size; i++)
            model->M[i * stride + e] += defect * (fabs(model->M[i * stride + e]) / size);
    }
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
    balance(model);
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

/* The values at a break of the polynomial below it and the next, and the size of their terms. */
typedef struct {
    double left, right, size;
} meeting;

static meeting meet(size_t terms, const double *below, double u) {
    meeting at = {th_polynomial_value(terms, below, u),
                  th_polynomial_value(terms, below + terms, u), 0};
    for (size_t p = terms; p-- > 0;)
        at.size = at.size * fabs(u) + fabs(below[p]) + fabs(below[terms + p]);
    return at;
}

static bool jumps(meeting at) {
    return fabs(at.left - at.right) > NEGLIGIBLE * at.size;
}

/* Large terms that cancel do not excuse a jump that shows beside the values. */
static taho_status check_continuous(size_t i, size_t terms, const double *below, double u) {
    const meeting at = meet(terms, below, u);
    const double size = fmin(at.size, fabs(at.left) + fabs(at.right) + fabs(u));
    if (jumps(at) && !th_same_as_typed(at.left, at.right, size))
        return TH_FAIL(TAHO_ERROR_MODEL, "Maxwellian %zu jumps from %.15g to %.15g at u = %g", i,
                       at.left, at.right, u);
    return TAHO_OK;
}

/* Closes the gaps that typing left, outwards from the rest state. */
static void join(taho_model *model, double rest) {
    const th_space *space = &model->space;
    const size_t terms = th_space_columns(space);
    for (size_t i = 0; i < model->m && isfinite(rest); i++) {
        double *M = model->M + i * th_space_width(space);
        for (size_t b = 0; b + 1 < space->pieces; b++)
            if (jumps(meet(terms, M + b * terms, space->breaks[b])))
                th_space_join(space, th_space_piece(space, rest), M);
    }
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
    balance(model);
    join(model, rest);
    return th_model_finish(out, model, &rest);
}

taho_status taho_model_create_polynomial(taho_model **out, size_t m, const double *velocities,
                                         const double *coefficients, size_t terms) {
    return taho_model_create_piecewise(out, m, velocities, 1, NULL, coefficients, terms, 0);
}
