/* Putting a problem to the solver, in its units, and judging the answer. */
#include "survey/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const taho_status tried = (call);                                                          \
        if (tried != TAHO_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

static double place(const problem *p, double x) {
    return (x - p->origin) / p->length;
}

static void scatter(const problem *p, size_t rows, const double *values, double *to,
                    size_t stride) {
    for (size_t r = 0; r < rows; r++)
        to[r * stride] = p->size * values[r];
}

static int varying(void *context, size_t points, const double *x, const double *u, double *M) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++) {
        const double own[MOST_K] = {u[j] / p->size, u[(p->k - 1) * points + j] / p->size};
        double values[MOST_M];
        maxwellian_of(p, x ? place(p, x[j]) : 0, own, values);
        scatter(p, p->m * p->k, values, M + j, points);
    }
    return 0;
}

static int maxwellians(void *context, size_t points, const double *u, double *M) {
    return varying(context, points, NULL, u, M);
}

static int initial_f(void *context, size_t points, const double *x, double *f) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++) {
        double values[MOST_M];
        data_at(p, fmax(p->x_min, fmin(place(p, x[j]), p->x_max)), values);
        scatter(p, p->m * p->k, values, f + j, points);
    }
    return 0;
}

static int initial_u(void *context, size_t points, const double *x, double *u) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++) {
        const double own = fmax(p->x_min, fmin(place(p, x[j]), p->x_max));
        const end *far = &p->ends[own > 0];
        const double values[MOST_K] = {
            p->rest[0] + pulses_at(p, own) + (far->kind == GOES_ON ? far->u : 0), p->rest[1]};
        scatter(p, p->k, values, u + j, points);
    }
    return 0;
}

static int by_side(const problem *p, const double *sides, double unit, size_t rows, size_t points,
                   const double *x, double *values) {
    for (size_t e = 0; e < rows * points; e++)
        values[e] = unit * sides[place(p, x[e % points]) > p->interface] / p->time;
    return 0;
}

static int rate(void *context, size_t points, const double *x, double *values) {
    const problem *p = context;
    return by_side(p, p->rate, 1, 1, points, x, values);
}

static int absorption(void *context, size_t points, const double *x, double *values) {
    const problem *p = context;
    return by_side(p, p->absorption, 1, 1, points, x, values);
}

static int source(void *context, size_t points, const double *x, double *values) {
    const problem *p = context;
    return by_side(p, p->source, p->size / (double)p->m, p->m, points, x, values);
}

static int left_feed(void *context, size_t points, const double *t, double *f) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++) {
        double values[MOST_M];
        feed_of(p, 0, t[j] / p->time, values);
        scatter(p, p->m, values, f + j, points);
    }
    return 0;
}

static taho_status create_model(taho_model **model, problem *p) {
    const double speed = p->length / p->time;
    const double F = p->strength * speed;
    const double rest[MOST_K] = {p->size * p->rest[0], p->size * p->rest[1]};
    const double traffic[] = {0, F, -F / p->size};
    double lambda[MOST_M];
    for (size_t i = 0; i < p->m; i++)
        lambda[i] = speed * p->lambda[i];
    if (p->lanes[0] != 1)
        return taho_model_create_varying(model, p->k, p->m, lambda, varying, p, rest, p->origin);
    switch (p->physics) {
    case LINEAR:
        return taho_model_create_linear(model, 1, p->m, lambda, p->weight);
    case BURGERS:
        return taho_model_create_jin_xin(model, speed, (const double[]){0, 0, F / p->size / 2}, 3);
    case TRAFFIC:
        return taho_model_create_jin_xin(model, speed, traffic, 3);
    case CUBIC:
        return taho_model_create_jin_xin(
            model, speed, (const double[]){0, 0, -F / p->size, F / p->size / p->size}, 4);
    case THREE_PIECEWISE:
        return taho_model_create_three_velocity(model, speed, (1 - p->strength) / 2, traffic, 3, 0);
    default:
        return taho_model_create_callback(model, p->k, p->m, lambda, maxwellians, NULL, p, rest);
    }
}

static taho_status set_terms(taho_model *model, problem *p) {
    TRY(taho_model_set_tau(model, p->tau * p->time));
    if (p->diffusion > 0)
        TRY(taho_model_set_diffusion(
            model, (const double[]){0, p->diffusion * p->length * p->length / p->time}, 2));
    TRY(taho_model_set_rate(model, p->has_medium ? rate : NULL, p));
    TRY(taho_model_set_absorption(model,
                                  p->absorption[0] + p->absorption[1] > 0 ? absorption : NULL, p));
    return taho_model_set_fixed_source(model, p->source[0] + p->source[1] > 0 ? source : NULL, p);
}

static taho_status set_end(taho_solver *solver, problem *p, taho_side side) {
    const end *e = &p->ends[side];
    const double far[MOST_K] = {p->size * (p->rest[0] + e->u), p->size * p->rest[1]};
    const double times[2] = {0, e->duration * p->time};
    double f[2 * MOST_M];
    switch (e->kind) {
    case GOES_ON:
        return taho_solver_set_far_state(solver, side, far, p->k);
    case WALL:
        return taho_solver_set_boundary_wall(solver, side, NULL);
    case OPEN:
        return taho_solver_set_boundary_outflow(solver, side);
    case RING:
        return taho_solver_set_boundary_periodic(solver);
    default:
        if (e->u == 0)
            return taho_solver_set_boundary_inflow_constant(solver, side, NULL, 0);
        if (!e->is_table)
            return taho_solver_set_boundary_inflow(solver, side, left_feed, p);
        left_feed(p, 2, (const double[]){0, 2 * times[1]}, f);
        return taho_solver_set_boundary_inflow_table(solver, side, 2, times, f,
                                                     TAHO_INTERPOLATION_STEPS);
    }
}

static taho_status pose(taho_solver **solver, taho_model **model, problem *p) {
    TRY(create_model(model, p));
    TRY(set_terms(*model, p));
    TRY((p->push != 0 ? taho_solver_create_f : taho_solver_create)(
        solver, *model, p->push != 0 ? initial_f : initial_u, p, p->origin + p->length * p->x_min,
        p->origin + p->length * p->x_max, p->tolerance));
    TRY(set_end(*solver, p, TAHO_SIDE_LEFT));
    TRY(set_end(*solver, p, TAHO_SIDE_RIGHT));
    return taho_solver_set_norm(*solver, p->family == SHOCK ? TAHO_NORM_L1 : TAHO_NORM_MAX);
}

/* Fills got->values in the problem's own variables. The time is that of its longest call. */
static taho_status answer(taho_solver *solver, const problem *p, const reference *r,
                          const reference *got, verdict *v) {
    const bool is_history = p->family == HISTORY || p->family == COLUMN;
    const size_t calls = is_history ? 1 : p->outputs;
    taho_status status = TAHO_OK;
    for (size_t j = 0; j < r->points; j++)
        got->at[j] = is_history ? r->at[j] * p->time : p->origin + r->at[j] * p->length;
    for (size_t n = 1; n <= calls && (status == TAHO_OK || status == TAHO_ERROR_TOLERANCE); n++) {
        const clock_t before = clock();
        status = is_history
                     ? taho_solver_history(solver, TAHO_SIDE_RIGHT, r->points, got->at, got->values)
                     : taho_solver_advance(solver, p->t * p->time * ((double)n / (double)calls));
        v->seconds = fmax(v->seconds, (double)(clock() - before) / CLOCKS_PER_SEC);
    }
    (void)snprintf(v->message, sizeof v->message, "%s", status == TAHO_OK ? "" : taho_last_error());
    if (status != TAHO_OK && status != TAHO_ERROR_TOLERANCE)
        return status;
    TRY(taho_solver_get_estimate(solver, &v->estimate));
    if (!is_history) {
        taho_state *state = NULL;
        TRY(taho_solver_copy_state(&state, solver));
        const taho_status sampled = taho_state_sample_u(state, r->points, got->at, got->values);
        taho_state_destroy(state);
        TRY(sampled);
    }
    for (size_t e = 0; e < p->k * r->points; e++)
        got->values[e] /= p->size * (is_history ? p->length / p->time : 1);
    return status;
}

static void judge(const problem *p, const reference *r, const double *got, verdict *v) {
    const size_t count = p->k * r->points;
    double worst = 0;
    double sum = 0;
    for (size_t e = 0; e < count; e++) {
        const double error =
            isnan(got[e]) ? HUGE_VAL : (fabs(got[e] - r->values[e]) - r->doubt[e]) / r->size;
        v->checked += (r->doubt[e] < p->tolerance * r->size / 4) / (double)count;
        v->where = error > worst ? r->at[e % r->points] : v->where;
        worst = fmax(worst, error);
        sum += r->weight * error;
    }
    v->error = r->weight > 0 ? sum : worst;
}

static reference solve_apart(problem *p) {
    switch (p->family) {
    case TELEGRAPH:
        return solve_telegraph(p);
    case ORDINATES:
        return solve_ordinates(p);
    case COLUMN:
        return solve_column(p);
    case SHOCK:
        return solve_shock(p);
    default:
        return solve_on_lattices(p);
    }
}

verdict try_solver(problem *p) {
    const reference r = solve_apart(p);
    const reference got = new_reference(p->k, r.points);
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    verdict v = {.status = pose(&solver, &model, p)};
    if (v.status == TAHO_OK)
        v.status = answer(solver, p, &r, &got, &v);
    else
        (void)snprintf(v.message, sizeof v.message, "%s", taho_last_error());
    if (v.status == TAHO_OK || v.status == TAHO_ERROR_TOLERANCE)
        judge(p, &r, got.values, &v);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
    free(got.at);
    free(r.at);
    return v;
}
