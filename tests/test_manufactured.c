/* The order of each term, by manufactured solutions. Two components, with two velocities, live on a
 * ring of length 2π. */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

enum { K = 2, ROWS = 2 * K };
static const double length = 6.283185307179586;
static const double velocities[2] = {-1, 1.5};
static const double diffusion[ROWS] = {0.01, 0, 0.02, 0.005};

static double rate_at(int terms, size_t c, double x) {
    return terms & TAHO_TERM_RATE ? (double)(2 + c) * (1 + 0.8 * sin(x)) : 1;
}

static double sigma_at(int terms, size_t c, double x) {
    return terms & TAHO_TERM_ABSORPTION ? (1 + 0.5 * cos(x)) / (double)(1 + c) : 0;
}

static double fixed_at(int terms, size_t r, double x) {
    return terms & TAHO_TERM_FIXED_SOURCE ? cos(x + (double)r) : 0;
}

/* Row r of M, for the u of its own component. */
static double equilibrium(int terms, size_t r, double x, double u) {
    const double share = 0.4 + (terms & TAHO_TERM_VARYING_MAXWELLIANS ? 0.2 * sin(x) : 0);
    const double first = share * u + 0.02 * u * u;
    return r < K ? first : u - first;
}

static double reaction(int terms, size_t r, const double *f, size_t stride) {
    return terms & TAHO_TERM_SOURCE ? -0.5 * f[r * stride] * f[(r + 1) % ROWS * stride] : 0;
}

/* The solution is f_r = 1 + sin(phase)/2. */
static double phase(size_t r, double x, double t) {
    return x - (0.5 + 0.25 * (double)r) * t + (double)r;
}

static int rate(void *context, size_t points, const double *x, double *values) {
    for (size_t n = 0; n < K * points; n++)
        values[n] = rate_at(*(const int *)context, n / points, x[n % points]);
    return 0;
}

static int sigma(void *context, size_t points, const double *x, double *values) {
    for (size_t n = 0; n < K * points; n++)
        values[n] = sigma_at(*(const int *)context, n / points, x[n % points]);
    return 0;
}

static int fixed(void *context, size_t points, const double *x, double *values) {
    for (size_t n = 0; n < ROWS * points; n++)
        values[n] = fixed_at(*(const int *)context, n / points, x[n % points]);
    return 0;
}

static int varying(void *context, size_t points, const double *x, const double *u, double *M) {
    for (size_t n = 0; n < ROWS * points; n++)
        M[n] = equilibrium(*(const int *)context, n / points, x ? x[n % points] : 0,
                           u[n % (K * points)]);
    return 0;
}

static int uniform_maxwellian(void *context, size_t points, const double *u, double *M) {
    return varying(context, points, NULL, u, M);
}

/* The reaction, and whatever else the chosen solution needs. */
static int source(void *context, double t, size_t points, const double *x, const double *f,
                  double *R) {
    const int terms = *(const int *)context;
    for (size_t j = 0; j < points; j++) {
        double g[ROWS];
        for (size_t r = 0; r < ROWS; r++)
            g[r] = 1 + sin(phase(r, x[j], t)) / 2;
        for (size_t r = 0; r < ROWS; r++) {
            const size_t c = r % K;
            const double moved =
                (velocities[r / K] - 0.5 - 0.25 * (double)r) * cos(phase(r, x[j], t)) / 2;
            const double given =
                rate_at(terms, c, x[j]) * (equilibrium(terms, r, x[j], g[c] + g[K + c]) - g[r]) -
                sigma_at(terms, c, x[j]) * g[r] + fixed_at(terms, r, x[j]) +
                (terms & TAHO_TERM_DIFFUSION ? diffusion[r] * (1 - g[r]) : 0) +
                reaction(terms, r, g, 1);
            R[r * points + j] = reaction(terms, r, f + j, points) + moved - given;
        }
    }
    return 0;
}

static taho_model *manufactured(int *terms) {
    taho_model *model = NULL;
    assert_ok(*terms & TAHO_TERM_VARYING_MAXWELLIANS
                  ? taho_model_create_varying(&model, K, 2, velocities, varying, terms, NULL, 0)
                  : taho_model_create_callback(&model, K, 2, velocities, uniform_maxwellian, NULL,
                                               terms, NULL));
    assert_ok(taho_model_set_rate(model, *terms & TAHO_TERM_RATE ? rate : NULL, terms));
    assert_ok(
        taho_model_set_absorption(model, *terms & TAHO_TERM_ABSORPTION ? sigma : NULL, terms));
    assert_ok(
        taho_model_set_fixed_source(model, *terms & TAHO_TERM_FIXED_SOURCE ? fixed : NULL, terms));
    assert_ok(
        taho_model_set_diffusion(model, *terms & TAHO_TERM_DIFFUSION ? diffusion : NULL, ROWS));
    assert_ok(taho_model_set_source(model, source, terms));
    assert_ok(taho_model_set_source_stiff(model, *terms & TAHO_TERM_STIFF_SOURCE));
    return model;
}

static int at_time(void *context, size_t points, const double *x, double *f) {
    for (size_t n = 0; n < ROWS * points; n++)
        f[n] = 1 + sin(phase(n / points, x[n % points], *(const double *)context)) / 2;
    return 0;
}

static taho_state *exact_state(const taho_model *model, size_t cells, double t) {
    taho_state *state = NULL;
    assert_ok(taho_state_create(&state, model, cells, 0, length / (double)cells));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_init_f(state, at_time, &t, TAHO_SAMPLING_POINTS));
    return state;
}

/* The L1 error of all the f_i at t = 1. */
static double error_of(taho_method method, int terms, size_t cells) {
    taho_model *model = manufactured(&terms);
    taho_state *state = exact_state(model, cells, 0);
    taho_state *exact = exact_state(model, cells, 1);
    taho_scheme *scheme = NULL;
    double e[ROWS];
    assert_ok(
        taho_scheme_create(&scheme, model, method, length / (double)cells, 2 / (double)cells));
    assert_ok(taho_advance(scheme, state, 1));
    assert_ok(taho_state_distance(state, exact, TAHO_QUANTITY_F, TAHO_NORM_L1, e, ROWS));
    taho_scheme_destroy(scheme);
    taho_state_destroy(exact);
    taho_state_destroy(state);
    taho_model_destroy(model);
    return e[0] + e[1] + e[2] + e[3];
}

static void assert_second_order(taho_method method, int taken) {
    enum { STIFF = TAHO_TERM_SOURCE | TAHO_TERM_STIFF_SOURCE };
    const int sets[] = {TAHO_TERM_RATE,
                        TAHO_TERM_ABSORPTION,
                        TAHO_TERM_FIXED_SOURCE,
                        TAHO_TERM_SOURCE,
                        STIFF,
                        TAHO_TERM_DIFFUSION,
                        TAHO_TERM_VARYING_MAXWELLIANS,
                        ~TAHO_TERM_STIFF_SOURCE,
                        ~0};
    for (size_t n = 0; n < COUNT(sets); n++) {
        const double fine = error_of(method, sets[n] & taken, 160);
        const double order = log2(error_of(method, sets[n] & taken, 80) / fine);
        if (!(order > 1.9 && fine < 0.01))
            fail_msg("with the terms %d the error is %g, of order %g", sets[n] & taken, fine,
                     order);
    }
}

static void muscl_is_second_order_in_each_term_and_in_all(void **unused) {
    (void)unused;
    assert_second_order(TAHO_METHOD_MUSCL, 127);
}

static void kinetic2_is_second_order_in_each_term_and_in_all(void **unused) {
    (void)unused;
    assert_second_order(TAHO_METHOD_KINETIC2, 127 & ~TAHO_TERM_DIFFUSION);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(muscl_is_second_order_in_each_term_and_in_all),
        cmocka_unit_test(kinetic2_is_second_order_in_each_term_and_in_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
