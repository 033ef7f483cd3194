/* Sampling and regridding, against functions written out. */
#include "support/cases.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

/* A function of x, with a parameter. */
typedef struct {
    double (*at)(double x, double a);
    double a;
} shape;

static double wave(double x, double a) {
    return a + sin(2 * PI * x) + 0.5 * cos(4 * PI * x);
}

static double pulse(double x, double a) {
    return exp(-(x - a) * (x - a) * 200);
}

static double kink(double x, double a) {
    return sin(3 * x) + fabs(x - a) * exp(x);
}

static double step(double x, double a) {
    return x < a ? 1 : -0.5;
}

static double box(double x, double a) {
    return fabs(x - 0.5) < a;
}

static int profile(void *context, size_t points, const double *x, double *u) {
    const shape *s = context;
    for (size_t j = 0; j < points; j++)
        u[j] = s->at(x[j], s->a);
    return 0;
}

/* Point values on [0, 1]. */
static taho_state *make(shape s, size_t cells, int periodic) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(case_model(&model, JIN_XIN_BURGERS));
    assert_ok(taho_state_create(&state, model, cells, 0.5 / (double)cells, 1 / (double)cells));
    assert_ok(taho_state_init_u(state, profile, &s, TAHO_SAMPLING_POINTS));
    if (periodic)
        assert_ok(taho_state_set_boundary_periodic(state));
    taho_model_destroy(model);
    return state;
}

static double sample(const taho_state *state, double x) {
    double u = NAN;
    assert_ok(taho_state_sample_u(state, 1, &x, &u));
    return u;
}

/* It destroys the state. */
static double sampling_error(taho_state *state, shape s, double from, double to) {
    double error = 0;
    for (int n = 0; n <= 4001; n++) {
        const double x = from + (to - from) * n / 4001;
        error = fmax(error, fabs(sample(state, x) - s.at(x, s.a)));
    }
    taho_state_destroy(state);
    return error;
}

static void sampling_is_sixth_order_and_periodic(void **unused) {
    (void)unused;
    const shape s = {wave, 0};
    const double coarse = sampling_error(make(s, 40, 1), s, -2, 3);
    const double fine = sampling_error(make(s, 160, 1), s, -2, 3);
    assert_between(coarse, 0, 3e-5);
    assert_between(log2(coarse / fine) / 2, 5.5, 7);
}

static void sampling_finds_a_kink_anywhere_in_a_cell(void **unused) {
    (void)unused;
    for (int twelfth = 0; twelfth < 12; twelfth++) {
        const shape s = {kink, 0.505 + twelfth / 1200.0};
        assert_between(sampling_error(make(s, 100, 0), s, 0.1, 0.9), 0, 2e-6);
    }
}

static void sampling_does_not_ring_at_a_jump(void **unused) {
    (void)unused;
    const shape s = {step, 0.5};
    assert_between(sampling_error(make(s, 50, 0), s, 0.01, 0.49), 0, 1e-15);
    assert_between(sampling_error(make(s, 50, 0), s, 0.51, 0.99), 0, 1e-15);
    for (int cells = 1; cells < 8; cells++) {
        taho_state *state = make((shape){box, cells / 102.0}, 51, 0);
        for (int n = 0; n < 1000; n++)
            assert_between(sample(state, n / 1000.0), 0, 1);
        taho_state_destroy(state);
    }
}

static void sampling_follows_the_boundaries(void **unused) {
    (void)unused;
    taho_state *state = make((shape){step, 0.5}, 10, 0);
    assert_near(sample(state, -0.001), 0, 0);
    assert_near(sample(state, 1e308), 0, 0);
    assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, (const double[]){0.25}, 1));
    assert_ok(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
    assert_near(sample(state, -1e308), 0.25, 0);
    assert_near(sample(state, 1.001), -0.5, 0);
    double u = 0;
    assert_fails(taho_state_sample_u(state, 1, (const double[]){NAN}, &u), TAHO_ERROR_ARGUMENT,
                 "x");
    assert_fails(taho_state_sample_u(state, 1, &u, NULL), TAHO_ERROR_ARGUMENT, "u is NULL");
    taho_state_destroy(state);
}

/* To a grid on [0, 1]. */
static taho_state *regrid(const taho_state *state, size_t cells, taho_regridding regridding) {
    taho_state *copy = NULL;
    const double dx = 1 / (double)cells;
    assert_ok(taho_state_regrid(&copy, state, cells, dx / 2, dx, regridding));
    return copy;
}

static double regridding_error(shape s, int periodic, size_t from, size_t to, taho_regridding how) {
    taho_state *state = make(s, from, periodic);
    taho_state *copy = regrid(state, to, how);
    taho_state_destroy(state);
    return sampling_error(copy, s, 0, 1);
}

/* Over three halvings, since the limiter's error depends on where in a cell an extremum falls. */
static void regridding_has_its_order(void **unused) {
    (void)unused;
    static const size_t cells[] = {30, 45, 60, 77, 180, 360, 1000};
    for (size_t n = 0; n < 2 * COUNT(cells); n++) {
        const int periodic = n % 2 == 0;
        const shape s = periodic ? (shape){wave, 0} : (shape){pulse, 0.47};
        double order[2];
        for (taho_regridding how = 0; how < 2; how++)
            order[how] = log2(regridding_error(s, periodic, 180, 2 * cells[n / 2], how) /
                              regridding_error(s, periodic, 1440, 16 * cells[n / 2], how)) /
                         3;
        assert_between(order[TAHO_REGRIDDING_SMOOTH], 3.7, 6);
        assert_between(order[TAHO_REGRIDDING_POSITIVE], 1.7, 3);
    }
}

/* The mean of each f_i, and the least and greatest value. */
static void describe(const taho_state *state, double summary[2][3]) {
    size_t cells = 0;
    assert_ok(taho_state_get_grid(state, &cells, NULL, NULL));
    double *f = read_f(state);
    for (size_t i = 0; i < 2; i++) {
        double *s = summary[i];
        s[0] = 0;
        s[1] = s[2] = f[i * cells];
        for (size_t j = i * cells; j < (i + 1) * cells; j++) {
            s[0] += f[j] / (double)cells;
            s[1] = fmin(s[1], f[j]);
            s[2] = fmax(s[2], f[j]);
        }
    }
    free(f);
}

static void rough_data_keep_their_mass_and_range(void **unused) {
    (void)unused;
    uint64_t seed = 6;
    for (size_t trial = 0; trial < 400; trial++) {
        const size_t cells = (size_t)uniform(&seed, 1, 40);
        const taho_regridding how = (taho_regridding)(trial % 2);
        taho_state *state = make((shape){box, 0}, cells, trial % 4 < 2);
        double f[80];
        for (size_t j = 0; j < 2 * cells; j++)
            f[j] = fmax(0, uniform(&seed, -1, 1));
        assert_ok(taho_state_set_f(state, f, 2 * cells));
        if (trial % 4 >= 2)
            for (taho_side side = 0; side < 2; side++)
                assert_ok(taho_state_set_boundary_outflow(state, side));
        taho_state *copy = regrid(state, (size_t)uniform(&seed, 1, 90), how);
        double before[2][3];
        double after[2][3];
        describe(state, before);
        describe(copy, after);
        for (size_t i = 0; i < 2; i++) {
            assert_near(after[i][0], before[i][0], 1e-14);
            for (size_t e = 1; how == TAHO_REGRIDDING_POSITIVE && e < 3; e++)
                assert_between(after[i][e], fmax(0, before[i][1] - 1e-15), before[i][2] + 1e-15);
        }
        taho_state_destroy(copy);
        taho_state_destroy(state);
    }
}

/* Also in the middle of a KINETIC2 run, whose rows are shifted from f. */
static void a_wider_grid_continues_the_run(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *wide = NULL;
    taho_state *back = NULL;
    taho_state *state = make((shape){box, 0.1}, 100, 0);
    assert_ok(case_model(&model, JIN_XIN_BURGERS));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.01, 0));
    assert_ok(taho_advance_steps(scheme, state, 10));
    assert_ok(taho_state_regrid(&wide, state, 130, -0.065, 0.01, TAHO_REGRIDDING_SMOOTH));
    assert_ok(taho_advance_steps(scheme, state, 10));
    assert_ok(taho_advance_steps(scheme, wide, 10));
    assert_ok(taho_state_regrid(&back, wide, 100, 0.005, 0.01, TAHO_REGRIDDING_SMOOTH));
    assert_same_bits(back, state);

    taho_state *positive = regrid(state, 70, TAHO_REGRIDDING_POSITIVE);
    double before[2][3];
    double after[2][3];
    describe(state, before);
    describe(positive, after);
    assert_near(after[0][0], before[0][0], 1e-15);
    taho_state_destroy(positive);
    taho_state_destroy(back);
    taho_state_destroy(wide);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void regridding_refuses_bad_input(void **unused) {
    (void)unused;
    taho_state *state = make((shape){box, 0.1}, 10, 0);
    taho_state *copy = state;
    assert_fails(taho_state_regrid(&copy, NULL, 5, 0, 1, 0), TAHO_ERROR_ARGUMENT, "state");
    assert_fails(taho_state_regrid(&copy, state, 0, 0, 1, 0), TAHO_ERROR_ARGUMENT, "cells");
    assert_fails(taho_state_regrid(&copy, state, 5, NAN, 1, 0), TAHO_ERROR_ARGUMENT, "x0");
    assert_fails(taho_state_regrid(&copy, state, 5, 0, 0, 0), TAHO_ERROR_ARGUMENT, "dx");
    assert_fails(taho_state_regrid(&copy, state, 5, 0, 1, 2), TAHO_ERROR_ARGUMENT, "regridding");
    assert_fails(taho_state_regrid(&copy, state, 5, 1e300, 1, 0), TAHO_ERROR_LIMIT, "beyond");
    assert_fails(taho_state_regrid(&copy, state, 5, 0, 1e-300, 0), TAHO_ERROR_LIMIT, "dx");
    for (taho_regridding how = 0; how < 2; how++) {
        size_t nth = 0;
        taho_status status = TAHO_ERROR_MEMORY;
        while (status == TAHO_ERROR_MEMORY) {
            assert_null(copy);
            fail_allocation(++nth);
            status = taho_state_regrid(&copy, state, 30, 0, 0.03, how);
        }
        fail_allocation(0);
        assert_ok(status);
        assert_true(nth > 4);
        taho_state_destroy(copy);
        copy = NULL;
    }
    taho_state_destroy(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sampling_is_sixth_order_and_periodic),
        cmocka_unit_test(sampling_finds_a_kink_anywhere_in_a_cell),
        cmocka_unit_test(sampling_does_not_ring_at_a_jump),
        cmocka_unit_test(sampling_follows_the_boundaries),
        cmocka_unit_test(regridding_has_its_order),
        cmocka_unit_test(rough_data_keep_their_mass_and_range),
        cmocka_unit_test(a_wider_grid_continues_the_run),
        cmocka_unit_test(regridding_refuses_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
