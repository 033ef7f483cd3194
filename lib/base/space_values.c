/* Values and gradients of the functions of a space. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "base/space.h"

#include <stdlib.h>
#include <string.h>

/* The doubles of one batch, on the stack: one point of the largest space fits. */
enum { BATCH = 2048 };

static void evaluate_polynomials(const th_space *space, const double *function, size_t points,
                                 const double *u, double *values) {
    const size_t terms = th_space_columns(space);
    size_t j = 0;
    for (; space->pieces == 1 && j + 4 <= points; j += 4) { /* four at once, which vectorises */
        double sum[4] = {0};
        for (size_t n = terms; n-- > 0;)
#pragma GCC unroll 4
            for (size_t lane = 0; lane < 4; lane++)
                sum[lane] = sum[lane] * u[j + lane] + function[n];
        memcpy(values + j, sum, sizeof sum);
    }
    for (; j < points; j++)
        values[j] =
            th_polynomial_value(terms, function + th_space_piece(space, u[j]) * terms, u[j]);
}

taho_status th_space_evaluate(const th_space *space, size_t count, const double *functions,
                              size_t points, const double *u, size_t u_stride, double *values,
                              size_t values_stride) {
    const size_t k = space->k;
    const size_t width = th_space_width(space);
    if (k == 1 && !space->callback) {
        for (size_t n = 0; n < count; n++)
            evaluate_polynomials(space, functions + n * width, points, u,
                                 values + n * values_stride);
        return TAHO_OK;
    }
    double basis[BATCH]; /* u, then the callback's outputs */
    for (size_t done = 0, batch = 0; done < points; done += batch) {
        batch = th_min(points - done, BATCH / (k + space->outputs));
        th_copy_rows(k, batch, basis, batch, u + done, u_stride);
        if (space->callback) {
            double *outputs = basis + k * batch;
            const int returned = space->callback(space->context, batch, basis, outputs);
            TH_TRY(th_check_callback("model's or scheme's", returned, outputs,
                                     space->outputs * batch));
        }
        for (size_t n = 0; n < count; n++) {
            double *row = values + n * values_stride + done;
            for (size_t j = 0; j < batch; j++)
                row[j] = functions[n * width];
            th_matrix_add_product(1, width - 1, batch, 1, functions + n * width + 1, basis, row);
        }
    }
    return TAHO_OK;
}

taho_status th_space_evaluate_in_step(const th_space *space, size_t count, const double *functions,
                                      const double *u, double *values, th_float_mode *caller) {
    if (!space->callback)
        return th_space_evaluate(space, count, functions, 1, u, 1, values, 1);
    double basis[BATCH];
    basis[0] = 1;
    memcpy(basis + 1, u, space->k * sizeof *u);
    th_float_restore(caller);
    const int returned = space->callback(space->context, 1, u, basis + 1 + space->k);
    th_float_enter(caller);
    TH_TRY(th_check_callback("model's or scheme's", returned, NULL, 0));
    memset(values, 0, count * sizeof *values);
    th_matrix_add_product(count, th_space_width(space), 1, 1, functions, basis, values);
    return TAHO_OK;
}

taho_status th_space_differentiate(const th_space *space, size_t count, const double *functions,
                                   size_t points, const double *u, double *gradients) {
    const size_t k = space->k;
    const size_t columns = th_space_columns(space);
    const size_t width = th_space_width(space);
    const bool polynomial = k == 1 && !space->callback;
    for (size_t n = 0; n < count * k; n++)
        for (size_t j = 0; j < points; j++) {
            const double *piece = functions + n / k * width + th_space_piece(space, u[j]) * columns;
            gradients[n * points + j] =
                polynomial ? th_polynomial_slope(columns, piece, u[j]) : piece[1 + n % k];
        }
    if (!space->callback || points == 0)
        return TAHO_OK;

    double *jacobian = th_alloc(k * points, space->outputs * sizeof *jacobian);
    if (!jacobian)
        return TAHO_ERROR_MEMORY;
    const taho_status status = th_space_callback_jacobian(space, points, u, jacobian);
    for (size_t n = 0; n < count && status == TAHO_OK; n++)
        th_matrix_add_product(1, space->features, k * points, 1, functions + n * width + 1 + k,
                              jacobian, gradients + n * k * points);
    free(jacobian);
    return status;
}
