/* Norms of the difference between a state and another, or the rest state. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "model/form.h"
#include "state/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const taho_state *state;
    const taho_state *other; /* NULL for the rest state */
    taho_quantity quantity;
    size_t rows;          /* of the quantity */
    size_t offset, ratio; /* cell j is the other's offset + ratio j; no ratio if there is none */
    double *D;            /* for Z̃ */
} comparison;

/* Squares are taken relative to the largest entry, so that they neither overflow nor vanish. */
static double norm_of(taho_norm norm, size_t cells, const double *e, double dx) {
    const double largest = th_max_abs(cells, e);
    if (norm == TAHO_NORM_MAX || largest == 0 || isinf(largest))
        return largest;
    double sum = 0;
    for (size_t j = 0; j < cells; j++)
        sum += norm == TAHO_NORM_L1 ? fabs(e[j]) : (e[j] / largest) * (e[j] / largest);
    return norm == TAHO_NORM_L1 ? dx * sum : largest * sqrt(dx * sum);
}

/* Rows of u if that is the quantity, and else of f. */
static taho_status read_cells(const taho_state *state, taho_quantity quantity, size_t first,
                              size_t cells, double *rows, size_t stride) {
    if (quantity != TAHO_QUANTITY_U)
        return th_state_read_f(state, first, cells, rows, stride);
    th_copy_rows(state->model->k, cells, rows, stride, th_state_u(state, state->y) + first,
                 state->stride);
    return TAHO_OK;
}

static taho_status read_other(const comparison *c, size_t first, size_t cells, double *rows) {
    if (c->ratio == 0) {
        double x[TH_STATE_BATCH];
        for (size_t j = 0; j < cells; j++)
            x[j] = th_state_x(c->state, first + j);
        return taho_state_sample_u(c->other, cells, x, rows);
    }
    const size_t run = c->ratio == 1 ? cells : 1;
    for (size_t j = 0; j < cells; j += run)
        TH_TRY(read_cells(c->other, c->quantity, c->offset + c->ratio * (first + j), run, rows + j,
                          cells));
    return TAHO_OK;
}

/* Fills e with the rows of the quantity's difference in some cells. */
static taho_status read_difference(const comparison *c, size_t first, size_t cells, double *e) {
    const taho_model *model = c->state->model;
    const size_t k = model->k;
    const bool is_u = c->quantity == TAHO_QUANTITY_U;
    const size_t n = is_u ? k : model->m * k;
    double difference[TH_STATE_BATCH];
    TH_TRY(read_cells(c->state, c->quantity, first, cells, difference, cells));
    if (c->other)
        TH_TRY(read_other(c, first, cells, e));
    for (size_t r = 0; r < n; r++)
        for (size_t j = r * cells; j < (r + 1) * cells; j++)
            difference[j] -= c->other ? e[j] : is_u ? model->rest[r] : model->M_rest[r];

    memset(e, 0, c->rows * cells * sizeof *e);
    if (c->quantity == TAHO_QUANTITY_FLUX)
        th_matrix_add_product(1, model->m, k * cells, 1, model->lambda, difference, e);
    else if (c->quantity == TAHO_QUANTITY_Z)
        th_matrix_add_product(n - k, n, cells, 1, c->D + k * n, difference, e);
    else
        memcpy(e, difference, n * cells * sizeof *e);
    return TAHO_OK;
}

static taho_status gather(const comparison *c, taho_norm norm, double *values) {
    const taho_state *state = c->state;
    double norms[TAHO_MAX_UNKNOWNS] = {0};
    double e[TH_STATE_BATCH];
    for (size_t first = 0, cells = 0; first < state->cells; first += cells) {
        cells = th_min(state->cells - first, TH_STATE_BATCH / th_state_rows(state));
        TH_TRY(read_difference(c, first, cells, e));
        for (size_t r = 0; r < c->rows; r++)
            norms[r] =
                th_norm_combine(norm, norms[r], norm_of(norm, cells, e + r * cells, state->dx));
    }
    memcpy(values, norms, c->rows * sizeof *values);
    return TAHO_OK;
}

static taho_status measure(comparison *c, taho_norm norm, double *values, size_t count) {
    const taho_model *model = c->state->model;
    if ((unsigned)c->quantity > TAHO_QUANTITY_Z)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "quantity is %d; it must be from 0 to %d",
                       (int)c->quantity, TAHO_QUANTITY_Z);
    if ((unsigned)norm > TAHO_NORM_L2)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "norm is %d; it must be from 0 to %d", (int)norm,
                       TAHO_NORM_L2);
    const size_t blocks[] = {[TAHO_QUANTITY_U] = 1,
                             [TAHO_QUANTITY_FLUX] = 1,
                             [TAHO_QUANTITY_F] = model->m,
                             [TAHO_QUANTITY_Z] = model->m - 1};
    c->rows = blocks[c->quantity] * model->k;
    TH_TRY(th_check_count("values", values, count, c->rows));
    if (!c->other && c->quantity != TAHO_QUANTITY_U)
        TH_TRY(th_model_check_uniform(model, "a norm about the rest state, other than u's,"));
    double *D = NULL;
    if (c->quantity == TAHO_QUANTITY_Z)
        TH_TRY(th_form_create(&D, model, NULL));
    c->D = D;
    const taho_status status = gather(c, norm, values);
    free(D);
    return status;
}

taho_status taho_state_norm(const taho_state *state, taho_quantity quantity, taho_norm norm,
                            double *values, size_t count) {
    TH_NEED(state);
    return measure(&(comparison){.state = state, .quantity = quantity}, norm, values, count);
}

/* Whether cell j of the state is centred on the cell of the other with this index. */
static bool coincide(const comparison *c, size_t j, double index) {
    const taho_state *other = c->other;
    const double x = th_state_x(c->state, j);
    const double slack = 1e-9 * other->dx + TH_ROUNDING * (fabs(x) + fabs(other->x0));
    return index >= 0 && index < (double)other->cells &&
           fabs(th_state_x(other, (size_t)index) - x) <= slack;
}

static void match_cells(comparison *c) {
    const size_t last = c->state->cells - 1;
    const double offset = round((c->state->x0 - c->other->x0) / c->other->dx);
    const double ratio = last > 0 ? round(c->state->dx / c->other->dx) : 1;
    if (coincide(c, 0, offset) && coincide(c, last, offset + ratio * (double)last)) {
        c->offset = (size_t)offset;
        c->ratio = (size_t)ratio;
    }
}

static taho_status check_comparable(const comparison *c) {
    const taho_model *a = c->state->model;
    const taho_model *b = c->other->model;
    if (a->k != b->k)
        return TH_FAIL(TAHO_ERROR_MISMATCH, "state has k = %zu, but other has %zu", a->k, b->k);
    if (c->quantity == TAHO_QUANTITY_U)
        return TAHO_OK;
    for (size_t i = 0; i < a->m; i++)
        if (a->m != b->m || !th_same_as_typed(a->lambda[i], b->lambda[i], a->speed))
            return TH_FAIL(TAHO_ERROR_MISMATCH,
                           "the states have different velocities, so only u can be compared");
    if (c->ratio == 0)
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "other (x0 = %g, dx = %g, %zu cells) lacks a cell at some centre of state "
                       "(x0 = %g, dx = %g, %zu cells), so only u can be compared",
                       c->other->x0, c->other->dx, c->other->cells, c->state->x0, c->state->dx,
                       c->state->cells);
    return TAHO_OK;
}

taho_status taho_state_distance(const taho_state *state, const taho_state *other,
                                taho_quantity quantity, taho_norm norm, double *values,
                                size_t count) {
    TH_NEED(state);
    TH_NEED(other);
    comparison c = {.state = state, .other = other, .quantity = quantity};
    match_cells(&c);
    TH_TRY(check_comparable(&c));
    return measure(&c, norm, values, count);
}
