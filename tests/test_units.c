/* No result depends on the units of x, of t or of any component. */
#include "support/check.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { K = 3, CELLS = 96 };

/* What one unit of each quantity measures. None is a power of two. */
typedef struct {
    double x, t, u[K];
} units;

static const units natural = {1, 1, {1, 1, 1}};
static const units others[] = {
    {1e3, 2.9, {1.2, 413, 1.4e5}},             /* air, in SI */
    {3e18, 2.5e12, {1e-24, 1.2e-18, 1.4e-12}}, /* interstellar gas, in cgs */
    {1e-7, 3e4, {3e11, 7e-9, 5e2}},
    {5e-3, 1e-9, {7e-7, 3e6, 0.1}},
};

typedef enum {
    LINEAR,
    DRIFTLESS,
    TRAFFIC,
    THREE_VELOCITIES,
    CLAMPED, /* by a callback with no Jacobian, as are those below */
    MOVING_GAS,
    STILL_GAS,    /* whose momentum, being 0, does not tell its units */
    GAS_OF_THREE, /* by its Maxwellians, with a resting velocity */
    ONE_WAY,      /* the second component feels the first, and not the other way round */
    SYSTEMS
} system_name;

/* A callback's context, so do not move one. */
typedef struct {
    system_name name;
    units in;
    size_t k, m;
    double speed; /* the unit of it */
    double rest[K];
    taho_model *model;
} problem;

static void natural_flux(system_name name, const double *u, double *F) {
    if (name == CLAMPED) {
        F[0] = fmax(u[0], 0) * (1 - fmax(u[0], 0));
    } else if (name == ONE_WAY) {
        F[0] = 0.7 * u[0] - u[0] * u[0] / 2;
        F[1] = sin(u[0]) / 2 - 0.4 * u[1];
    } else {
        const double p = 0.4 * (u[2] - u[1] * u[1] / (2 * u[0]));
        F[0] = u[1];
        F[1] = u[1] * u[1] / u[0] + p;
        F[2] = (u[2] + p) * u[1] / u[0];
    }
}

static int flux(void *context, size_t points, const double *u, double *F) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++) {
        double from[K] = {0};
        double to[K] = {0};
        for (size_t c = 0; c < p->k; c++)
            from[c] = u[c * points + j] / p->in.u[c];
        natural_flux(p->name, from, to);
        for (size_t c = 0; c < p->k; c++)
            F[c * points + j] = to[c] * p->in.u[c] * p->speed;
    }
    return 0;
}

/* For the velocities −4, 0 and 4. */
static int maxwellians(void *context, size_t points, const double *u, double *M) {
    const problem *p = context;
    const size_t n = K * points;
    (void)flux(context, points, u, M + n);
    for (size_t e = 0; e < n; e++) {
        const double carried = M[n + e] / (8 * p->speed);
        M[e] = 0.4 * u[e] - carried;
        M[n + e] = 0.2 * u[e];
        M[2 * n + e] = 0.4 * u[e] + carried;
    }
    return 0;
}

static taho_status create_model(problem *p) {
    const double c = p->speed;
    const double F[3] = {0, p->name == DRIFTLESS ? 0 : c, -c / p->in.u[0]};
    switch (p->name) {
    case LINEAR:
    case DRIFTLESS:
        return taho_model_create_jin_xin(&p->model, 2.1 * c, F, 2);
    case TRAFFIC:
        return taho_model_create_jin_xin(&p->model, 2.1 * c, F, 3);
    case THREE_VELOCITIES:
        return taho_model_create_three_velocity(&p->model, 2.1 * c, 0.1, F, 3, 0);
    case GAS_OF_THREE:
        return taho_model_create_callback(&p->model, K, 3, (double[]){-4 * c, 0, 4 * c},
                                          maxwellians, NULL, p, p->rest);
    default:
        return taho_model_create_jin_xin_callback(&p->model, p->k, 2.1 * c, flux, NULL, p, p->rest);
    }
}

static void open_problem(problem *p, system_name name, units in) {
    *p = (problem){.name = name, .in = in, .speed = in.x / in.t};
    p->k = name == ONE_WAY ? 2 : name >= MOVING_GAS ? K : 1;
    const double gas[K] = {1, name == STILL_GAS ? 0 : 0.3, 2};
    for (size_t c = 0; c < K && p->k == K; c++)
        p->rest[c] = gas[c] * in.u[c];
    assert_ok(create_model(p));
    assert_ok(taho_model_set_tau(p->model, 0.5 * in.t));
    assert_ok(taho_model_get_shape(p->model, NULL, &p->m));
}

static int bump(void *context, size_t points, const double *x, double *u) {
    const problem *p = context;
    for (size_t c = 0; c < p->k; c++)
        for (size_t j = 0; j < points; j++) {
            const double y = fmin(fabs(x[j] / p->in.x), 2) / 2;
            u[c * points + j] = p->rest[c] + p->in.u[c] * 0.1 * (double)(1 + c) * pow(1 - y * y, 4);
        }
    return 0;
}

/* A list of results in natural units. A status goes in as a number. */
typedef struct {
    size_t count;
    double values[2 * K * CELLS];
} record;

static void note(record *r, double value) {
    assert_true(r->count < COUNT(r->values));
    r->values[r->count++] = value;
}

static void note_matrix(record *r, const problem *p, const double *matrix, double unit) {
    for (size_t e = 0; e < p->k * p->k; e++)
        note(r, matrix[e] / unit / p->in.u[e / p->k] * p->in.u[e % p->k]);
}

static void note_rows(record *r, const problem *p, size_t points, const double *u) {
    for (size_t e = 0; e < p->k * points; e++)
        note(r, u[e] / p->in.u[e / points]);
}

static void run_method(record *r, problem *p, taho_method method) {
    const double dx = 0.1 * p->in.x;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    const taho_status status = taho_scheme_create(&scheme, p->model, method, dx, 0);
    note(r, status);
    if (status != TAHO_OK)
        return;
    assert_ok(taho_state_create(&state, p->model, CELLS, -4.03 * p->in.x, dx));
    assert_ok(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
    assert_ok(taho_state_init_u(state, bump, p, TAHO_SAMPLING_POINTS));
    assert_ok(taho_advance(scheme, state, 1.51 * p->in.t));
    double *u = read_u(state);
    note_rows(r, p, CELLS, u);
    free(u);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
}

static void analyse(record *r, problem *p, taho_method method) {
    const double dx = 0.1 * p->in.x;
    const size_t square = p->k * p->k;
    double drift[K * K];
    double diffusion[K * K];
    taho_scheme *scheme = NULL;
    assert_ok(taho_model_chapman_enskog(p->model, NULL, drift, diffusion, square));
    note_matrix(r, p, drift, p->speed);
    note_matrix(r, p, diffusion, p->speed * p->in.x);
    if (method == TAHO_METHOD_MUSCL ||
        taho_scheme_create(&scheme, p->model, method, dx, 0) != TAHO_OK)
        return;
    double u[K];
    int stable = 0;
    double radius = 0;
    double steps[3];
    (void)bump(p, 1, &(double){0}, u);
    assert_ok(taho_scheme_long_wave(scheme, u, drift, diffusion, NULL, square));
    note_matrix(r, p, drift, p->speed);
    note_matrix(r, p, diffusion, p->speed * p->in.x);
    assert_ok(taho_scheme_von_neumann(scheme, u, &stable, &radius, NULL));
    note(r, stable + radius);
    assert_ok(taho_method_largest_step(p->model, method, dx, &steps[0]));
    note(r, 1e-3 * steps[0] / p->in.t); /* it has only six digits */
    if (p->k == 1) {
        assert_ok(taho_scheme_monotone_steps(scheme, p->rest, u, &steps[1], &steps[2]));
        note(r, steps[1] / p->in.t);
        note(r, steps[2] / p->in.t);
    }
    taho_scheme_destroy(scheme);
}

/* The method stands for an output time, early or late. A tolerance is relative to the largest
 * component, so all have the first one's unit here. */
static void solve(record *r, problem *p, taho_method method) {
    const double t = method == 0 ? 3.07 : 40;
    double x[CELLS];
    double u[K * CELLS];
    taho_state *state = NULL;
    assert_ok(taho_solve(&state, p->model, bump, p, -2 * p->in.x, 2 * p->in.x, t * p->in.t, 3e-3));
    for (size_t j = 0; j < CELLS; j++)
        x[j] = (2 + t) * (2 * (double)j / CELLS - 1) * p->in.x;
    assert_ok(taho_state_sample_u(state, CELLS, x, u));
    note_rows(r, p, CELLS, u);
    taho_state_destroy(state);
}

typedef void experiment(record *r, problem *p, taho_method method);

/* Rounding is all that may differ, or for a callback the error of a finite difference. */
static void compare_units(experiment *perform, taho_method last, double rounding,
                          double differenced) {
    size_t failures = 0;
    for (system_name name = 0; name < SYSTEMS; name++)
        for (taho_method method = 0; method <= last; method++) {
            record results[2];
            for (size_t n = 0; n <= COUNT(others); n++) {
                record *r = &results[n > 0];
                problem p;
                r->count = 0;
                units in = n ? others[n - 1] : natural;
                if (perform == solve)
                    in.u[1] = in.u[2] = in.u[0];
                open_problem(&p, name, in);
                perform(r, &p, method);
                taho_model_destroy(p.model);
                const double difference = r->count == results->count
                                              ? max_difference(r->count, r->values, results->values)
                                              : HUGE_VAL;
                if (!(difference <= (name >= CLAMPED ? differenced : rounding))) {
                    print_message("system %d, method %d, units %zu: differs by %g\n", (int)name,
                                  (int)method, n, difference);
                    failures++;
                }
            }
        }
    assert_int_equal(failures, 0);
}

static void every_method_is_free_of_units(void **unused) {
    (void)unused;
    compare_units(run_method, TAHO_METHOD_MUSCL, 1e-13, 3e-8);
}

static void the_analysis_is_free_of_units(void **unused) {
    (void)unused;
    compare_units(analyse, TAHO_METHOD_MUSCL, 1e-9, 3e-8);
}

static void the_solver_is_free_of_units(void **unused) {
    (void)unused;
    compare_units(solve, 1, 1e-9, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_is_free_of_units),
        cmocka_unit_test(the_analysis_is_free_of_units),
        cmocka_unit_test(the_solver_is_free_of_units),
    };
    return cmocka_run_group_tests_name("units", tests, NULL, NULL);
}
