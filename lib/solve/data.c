/* The caller's profile, extended by the rest state and turned into f. Averaging M_i(u), and not
 * taking M_i of the average, keeps the flux right in a cell that holds a jump. */
#include "solve/data.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* `inside` has room for the points and for u at them. */
static taho_status evaluate(const th_problem *problem, size_t points, const double *x, double *f,
                            double *inside) {
    const taho_model *model = problem->model;
    const th_data *data = &problem->data;
    const size_t rows = model->m * model->k;
    double *given = data->gives_f ? f : inside + points;
    const size_t count = (data->gives_f ? rows : model->k) * points;
    bool any_outside = false;
    for (size_t p = 0; p < points; p++) {
        inside[p] = x[p] < data->x_min ? data->x_min : x[p] > data->x_max ? data->x_max : x[p];
        any_outside |= inside[p] != x[p];
    }
    TH_TRY(
        th_check_callback("initial", data->profile(data->context, points, inside, given), NULL, 0));
    const size_t n = th_first_nonfinite(given, count);
    if (n < count)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the initial callback gave %g in row %zu at x = %.15g",
                       given[n], n / points, inside[n % points]);
    if (!data->gives_f)
        TH_TRY(th_space_evaluate(&model->space, rows, model->M, points, given, points, f, points));
    const double rounding = 4 * DBL_EPSILON * fmax(fabs(data->x_min), fabs(data->x_max));
    for (size_t p = 0; any_outside && p < points; p++)
        for (size_t r = 0; r < rows && fabs(inside[p] - x[p]) > rounding; r++)
            f[r * points + p] = model->M_rest[r];
    return TAHO_OK;
}

taho_status th_data_at(const th_problem *problem, size_t points, const double *x, double *f) {
    double *inside = th_alloc((1 + problem->model->k) * points, sizeof *inside);
    if (!inside)
        return TAHO_ERROR_MEMORY;
    const taho_status status = evaluate(problem, points, x, f, inside);
    free(inside);
    return status;
}

/* A profile can tell only that it failed, so the cause waits here. */
typedef struct {
    const th_problem *problem;
    taho_status status;
    char message[TH_MESSAGE_SIZE];
} reader;

static int read_data(void *context, size_t points, const double *x, double *f) {
    reader *r = context;
    r->status = th_data_at(r->problem, points, x, f);
    if (r->status != TAHO_OK)
        snprintf(r->message, sizeof r->message, "%s", taho_last_error());
    return r->status != TAHO_OK;
}

taho_status th_data_state(taho_state **out, const th_problem *problem, size_t cells, double left,
                          double dx, taho_sampling sampling) {
    reader r = {.problem = problem};
    TH_TRY(taho_state_create(out, problem->model, cells, left + dx / 2, dx));
    const taho_status status = taho_state_init_f(*out, read_data, &r, sampling);
    if (status == TAHO_OK)
        return TAHO_OK;
    taho_state_destroy(*out);
    *out = NULL;
    return r.status != TAHO_OK ? TH_FAIL(r.status, "%s", r.message) : status;
}
