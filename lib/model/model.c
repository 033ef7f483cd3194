/* The life of a model: allocation, copies, settings and comparison. */
#include "model/model.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/rounding.h"

#include <stdlib.h>
#include <string.h>

static size_t doubles_in(const th_space *space, size_t m) {
    const size_t k = space->k;
    return m + (m + 1) * k * (th_space_width(space) + 1) + (m + 2) * k * k + 2 * (m + 1) * k;
}

taho_status th_model_check_shape(size_t k, size_t m, const double *velocities) {
    if (k < 1 || k > TAHO_MAX_COMPONENTS)
        return TH_FAIL(k ? TAHO_ERROR_LIMIT : TAHO_ERROR_ARGUMENT,
                       "k is %zu; it must be from 1 to %d", k, TAHO_MAX_COMPONENTS);
    if (m < 2 || m > TAHO_MAX_UNKNOWNS / k)
        return TH_FAIL(m < 2 ? TAHO_ERROR_ARGUMENT : TAHO_ERROR_LIMIT,
                       "m is %zu; for k = %zu it must be from 2 to %zu", m, k,
                       TAHO_MAX_UNKNOWNS / k);
    TH_TRY(th_check_values("velocities", velocities, m));
    for (size_t i = 0; i < m; i++)
        for (size_t n = 0; n < i; n++)
            if (velocities[n] == velocities[i])
                return TH_FAIL(TAHO_ERROR_MODEL,
                               "velocities[%zu] and velocities[%zu] are both %g; they must differ",
                               n, i, velocities[i]);
    return TAHO_OK;
}

/* A middle node that is computed, such as cos(π/2), misses 0 by rounding, and methods and ends
 * treat a velocity at rest apart. Two that near 0 were meant to differ. */
static void bring_to_rest(taho_model *model) {
    size_t count = 0;
    size_t slow = 0;
    for (size_t i = 0; i < model->m; i++)
        if (th_same_to_rounding(model->lambda[i], 0, model->speed)) {
            slow = i;
            count++;
        }
    if (count == 1)
        model->lambda[slow] = 0;
}

taho_model *th_model_allocate(const th_space *space, size_t m, const double *velocities) {
    const size_t k = space->k;
    taho_model *model = th_alloc(1, sizeof *model + doubles_in(space, m) * sizeof(double));
    if (!model)
        return NULL;
    *model = (taho_model){.k = k, .m = m, .tau = 1, .space = *space};
    model->speed = th_max_abs(m, velocities);
    model->lambda = (double *)(model + 1);
    model->M = model->lambda + m;
    model->F = model->M + m * k * th_space_width(space);
    model->rest = model->F + k * th_space_width(space);
    model->M_rest = model->rest + k;
    model->W = model->M_rest + m * k;
    model->A = model->W + m * k * k;
    model->P = model->A + k * k;
    model->constant[TH_RATE] = model->P + k * k;
    model->constant[TH_ABSORPTION] = model->constant[TH_RATE] + k;
    model->constant[TH_FIXED_SOURCE] = model->constant[TH_ABSORPTION] + k;
    model->D = model->constant[TH_FIXED_SOURCE] + m * k;
    memcpy(model->lambda, velocities, m * sizeof *velocities);
    bring_to_rest(model);
    return model;
}

taho_status th_model_finish(taho_model **out, taho_model *model, const double *rest) {
    static const double zero[TAHO_MAX_COMPONENTS];
    const size_t size = model->k * th_space_width(&model->space);
    double *last = model->M + (model->m - 1) * size;
    double identity[TH_MAX_SQUARE];
    th_matrix_scalar(model->k, 1, identity);
    memset(last, 0, size * sizeof *last);
    th_space_add_linear(&model->space, 1, identity, last);
    for (size_t i = 0; i + 1 < model->m; i++)
        th_axpy(size, -1, model->M + i * size, last);
    for (size_t i = 0; i < model->m; i++)
        th_axpy(size, model->lambda[i], model->M + i * size, model->F);

    const taho_status status = th_model_linearise(model, rest ? rest : zero);
    if (status == TAHO_OK)
        *out = model;
    else
        taho_model_destroy(model);
    return status;
}

static void assign(taho_model *to, const taho_model *from) {
    to->tau = from->tau;
    to->space = from->space;
    to->terms = from->terms;
    if (th_model_has(from, TAHO_TERM_VARYING_MAXWELLIANS))
        to->space.context = &to->terms.varying;
    memcpy(to->lambda, from->lambda, doubles_in(&from->space, from->m) * sizeof(double));
}

taho_status taho_model_clone(taho_model **out, const taho_model *model) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    *out = th_model_allocate(&model->space, model->m, model->lambda);
    if (!*out)
        return TAHO_ERROR_MEMORY;
    assign(*out, model);
    return TAHO_OK;
}

void taho_model_destroy(taho_model *model) {
    free(model);
}

taho_status taho_model_set_tau(taho_model *model, double tau) {
    TH_NEED(model);
    TH_TRY(th_check_positive("tau", tau));
    model->tau = tau;
    return TAHO_OK;
}

taho_status taho_model_set_batch(taho_model *model, size_t points) {
    TH_NEED(model);
    model->space.batch = points;
    return TAHO_OK;
}

taho_status taho_model_set_rest_state(taho_model *model, const double *u, size_t count) {
    TH_NEED(model);
    TH_TRY(th_check_count("u", u, count, model->k));
    TH_TRY(th_check_values("u", u, count));
    taho_model *trial = NULL;
    TH_TRY(taho_model_clone(&trial, model));
    const taho_status status = th_model_linearise(trial, u);
    if (status == TAHO_OK)
        assign(model, trial);
    taho_model_destroy(trial);
    return status;
}

/* Each coefficient is measured against those of all the velocities, from which the last is made. */
static bool equal_maxwellians(const taho_model *a, const taho_model *b) {
    const size_t size = a->k * th_space_width(&a->space);
    if (memcmp(a->M, b->M, a->m * size * sizeof *a->M) == 0)
        return true;
    for (size_t e = 0; e < size; e++) {
        double sum = 0;
        for (size_t i = 0; i < a->m; i++)
            sum += fabs(a->M[i * size + e]);
        for (size_t i = 0; i < a->m; i++)
            if (!th_same_to_rounding(a->M[i * size + e], b->M[i * size + e], sum))
                return false;
    }
    return true;
}

const char *th_model_difference(const taho_model *a, const taho_model *b) {
    const th_space *s = &a->space;
    const th_space *t = &b->space;
    if (a->k != b->k || a->m != b->m)
        return "k or m";
    if (!th_same_numbers(a->m, a->lambda, b->lambda))
        return "velocities";
    if (!th_same_numbers(1, &a->tau, &b->tau))
        return "tau";
    if (!th_same_numbers(a->k, a->rest, b->rest))
        return "rest state";
    if (s->features != t->features || s->pieces != t->pieces || s->callback != t->callback ||
        (s->context != t->context && !th_model_has(a, TAHO_TERM_VARYING_MAXWELLIANS)) ||
        !th_same_numbers(s->pieces - 1, s->breaks, t->breaks) || !equal_maxwellians(a, b))
        return "Maxwellians";
    return a->terms.present || b->terms.present ? th_terms_difference(a, b) : NULL;
}
