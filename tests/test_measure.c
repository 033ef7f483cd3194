/* Moments, norms, distances and the fit of a decay. */
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>

#define ROOT_PI 1.7724538509055160

/* Two Gaussians on the rest state (3, −1): of masses 2√π and −√π/2, far from x = 0. */
static int pulses(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        u[j] = 3 + exp(-pow((x[j] - 1e6) / 2, 2));
        u[points + j] = -1 - 0.5 * exp(-pow(x[j] - 1e6 - 5, 2));
    }
    return 0;
}

static taho_state *pulses_on(size_t cells, double x0, double dx) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_linear(&model, 2, 2, (const double[]){-1, 1},
                                       (const double[]){0.25, 0, 0, 0.5, 0.75, 0, 0, 0.5}));
    assert_ok(taho_model_set_rest_state(model, (const double[]){3, -1}, 2));
    assert_ok(taho_state_create(&state, model, cells, 1e6 + x0, dx));
    assert_ok(taho_state_init_u(state, pulses, NULL, TAHO_SAMPLING_POINTS));
    taho_model_destroy(model);
    return state;
}

static void gaussians_have_their_moments_and_norms(void **unused) {
    (void)unused;
    taho_state *state = pulses_on(4000, -20, 1.0 / 64);
    const double moments[3][2] = {{2 * ROOT_PI, -ROOT_PI / 2}, {1e6, 1e6 + 5}, {2, 0.5}};
    const double norms[3][2] = {{1, 0.5},
                                {2 * ROOT_PI, ROOT_PI / 2},
                                {sqrt(ROOT_PI * sqrt(2)), sqrt(ROOT_PI / sqrt(2)) / 2}};
    double values[3][2];
    assert_ok(taho_state_moments(state, values[0], values[1], values[2], 2));
    for (taho_norm n = 0; n < 3; n++) {
        assert_all_near(2, values[n], moments[n], n == 1 ? 1e-9 : 1e-12);
        assert_ok(taho_state_norm(state, TAHO_QUANTITY_U, n, values[n], 2));
        assert_all_near(2, values[n], norms[n], 1e-13);
    }
    taho_state_destroy(state);
}

static void extreme_values_keep_their_digits(void **unused) {
    (void)unused;
    taho_model *model = linear_test_model(0, 1);
    taho_state *state = periodic_state(model, 3, 1, (const double[6]){0});
    double values[3];
    assert_ok(taho_state_moments(state, values, values + 1, values + 2, 1));
    assert_true(values[0] == 0 && isnan(values[1]) && isnan(values[2]));
    assert_ok(taho_state_set_u(state, (const double[]){1e20, 1, -1e20}, 3));
    assert_ok(taho_state_moments(state, values, NULL, NULL, 1));
    assert_true(values[0] == 1);
    for (int power = -200; power <= 200; power += 400) {
        const double unit = pow(10, power);
        assert_ok(taho_state_set_u(state, (const double[]){3 * unit, 0, -4 * unit}, 3));
        assert_ok(taho_state_norm(state, TAHO_QUANTITY_U, TAHO_NORM_L2, values, 1));
        assert_near(values[0] / unit, 5, 1e-14);
    }
    taho_state_destroy(state);
    taho_model_destroy(model);
}

enum { CELLS = 700 };

static taho_status read_quantity(const taho_state *state, taho_quantity quantity, double *values,
                                 size_t count) {
    if (quantity == TAHO_QUANTITY_Z)
        return taho_state_get_z(state, NULL, values, count);
    if (quantity == TAHO_QUANTITY_F)
        return taho_state_get_f(state, values, count);
    return (quantity == TAHO_QUANTITY_U ? taho_state_get_u : taho_state_get_flux)(state, values,
                                                                                  count);
}

/* With no other state given, `other` is at rest. */
static void check_distance(const taho_state *state, const taho_state *other, int given,
                           taho_quantity quantity, size_t rows) {
    double *a = doubles(2 * rows * CELLS);
    double *b = a + rows * CELLS;
    assert_ok(read_quantity(state, quantity, a, rows * CELLS));
    assert_ok(read_quantity(other, quantity, b, rows * CELLS));
    for (taho_norm norm = 0; norm < 3; norm++) {
        double values[ZOO_M * ZOO_K];
        assert_ok(given ? taho_state_distance(state, other, quantity, norm, values, rows)
                        : taho_state_norm(state, quantity, norm, values, rows));
        for (size_t r = 0; r < rows; r++) {
            double sum = 0;
            for (size_t j = r * CELLS; j < (r + 1) * CELLS; j++)
                sum += 0.1 * (norm == TAHO_NORM_L1 ? fabs(a[j] - b[j]) : pow(a[j] - b[j], 2));
            const double expected[] = {max_difference(CELLS, a + r * CELLS, b + r * CELLS), sum,
                                       sqrt(sum)};
            assert_near(values[r], expected[norm], 1e-12);
        }
    }
    free(a);
}

/* After a step of KINETIC2, whose stored values are not f. */
static void every_quantity_is_measured_as_it_is_read(void **unused) {
    (void)unused;
    for (size_t index = 0; index < ZOO_SIZE; index += 3) {
        animal a;
        zoo_pick(&a, index);
        uint64_t seed = index;
        taho_scheme *scheme = scheme_of(a.model, TAHO_METHOD_KINETIC2, 0.1, 0);
        taho_state *states[3];
        assert_ok(taho_state_create(states + 2, a.model, CELLS, 0, 0.1));
        for (size_t n = 0; n < 2; n++) {
            double *f = zoo_data(&a, &seed, CELLS);
            states[n] = periodic_state(a.model, CELLS, 0.1, f);
            assert_ok(taho_advance_steps(scheme, states[n], 1));
            free(f);
        }
        const size_t blocks[] = {1, 1, a.m, a.m - 1};
        for (taho_quantity quantity = 0; quantity < COUNT(blocks); quantity++)
            for (size_t n = 1; n < 3; n++)
                check_distance(states[0], states[n], n == 1, quantity, blocks[quantity] * a.k);
        for (size_t n = 0; n < 3; n++)
            taho_state_destroy(states[n]);
        taho_scheme_destroy(scheme);
        taho_model_destroy(a.model);
    }
}

static void states_on_other_grids_are_compared(void **unused) {
    (void)unused;
    taho_state *coarse = pulses_on(801, -20, 1.0 / 16);
    taho_state *fine = pulses_on(3000, -21, 1.0 / 48);
    taho_state *shifted = pulses_on(3000, -21.01, 1.0 / 48);
    const double zeros[4] = {0};
    double values[4];
    assert_ok(taho_state_distance(coarse, fine, TAHO_QUANTITY_F, TAHO_NORM_MAX, values, 4));
    assert_all_near(4, values, zeros, 1e-10);
    assert_ok(taho_state_distance(coarse, shifted, TAHO_QUANTITY_U, TAHO_NORM_MAX, values, 2));
    assert_all_near(2, values, zeros, 1e-7);
    assert_fails(taho_state_distance(coarse, shifted, TAHO_QUANTITY_F, TAHO_NORM_MAX, values, 4),
                 TAHO_ERROR_MISMATCH, "lacks a cell");
    assert_fails(taho_state_distance(fine, coarse, TAHO_QUANTITY_Z, TAHO_NORM_MAX, values, 2),
                 TAHO_ERROR_MISMATCH, "lacks a cell");
    taho_state_destroy(coarse);
    taho_state_destroy(fine);
    taho_state_destroy(shifted);
}

/* log value is off the line by (1, −2, 1)/10, which is orthogonal to 1 and to log t. */
static void the_fit_is_the_least_squares_line(void **unused) {
    (void)unused;
    const double t[3] = {10, 100, 1000};
    double values[3];
    for (size_t n = 0; n < 3; n++)
        values[n] = 0.3 * pow(t[n], -1.5) * exp(n == 1 ? -0.2 : 0.1);
    double c = 0;
    double gamma = 0;
    assert_ok(taho_fit_decay(3, t, values, &c, NULL));
    assert_ok(taho_fit_decay(3, t, values, NULL, &gamma));
    assert_near(c, 0.3, 1e-14);
    assert_near(gamma, 1.5, 1e-14);
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    assert_fails(taho_fit_decay(1, t, values, &c, &gamma), bad, "points");
    assert_fails(taho_fit_decay(2, t, (const double[]){1, 0}, &c, &gamma), bad, "values[1]");
    assert_fails(taho_fit_decay(3, (const double[]){7, 7, 7}, t, &c, &gamma), bad, "every t");
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    const taho_norm max = TAHO_NORM_MAX;
    taho_state *states[3] = {pulses_on(1, 0, 1)};
    for (size_t n = 1; n < 3; n++) {
        taho_model *model = linear_test_model((double)n, 1);
        states[n] = periodic_state(model, 1, 1, (const double[]){1, (double)n});
        taho_model_destroy(model);
    }
    double x = 0;
    assert_fails(taho_state_moments(states[0], &x, NULL, NULL, 1), bad, "count");
    assert_fails(taho_state_norm(states[1], 4, max, &x, 1), bad, "quantity is 4");
    assert_fails(taho_state_norm(states[1], TAHO_QUANTITY_U, 3, &x, 1), bad, "norm is 3");
    assert_fails(taho_state_norm(states[1], TAHO_QUANTITY_F, max, &x, 1), bad, "count");
    assert_fails(taho_state_distance(states[1], NULL, TAHO_QUANTITY_U, max, &x, 1), bad, "other");
    assert_fails(taho_state_distance(states[1], states[0], TAHO_QUANTITY_U, max, &x, 1),
                 TAHO_ERROR_MISMATCH, "k = 1");
    assert_fails(taho_state_distance(states[1], states[2], TAHO_QUANTITY_FLUX, max, &x, 1),
                 TAHO_ERROR_MISMATCH, "velocities");
    assert_ok(taho_state_distance(states[1], states[2], TAHO_QUANTITY_U, max, &x, 1));
    assert_true(x == 1);
    assert_survives_each_allocation(taho_state_norm(states[1], TAHO_QUANTITY_Z, max, &x, 1));
    for (size_t n = 0; n < 3; n++)
        taho_state_destroy(states[n]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gaussians_have_their_moments_and_norms),
        cmocka_unit_test(extreme_values_keep_their_digits),
        cmocka_unit_test(every_quantity_is_measured_as_it_is_read),
        cmocka_unit_test(states_on_other_grids_are_compared),
        cmocka_unit_test(the_fit_is_the_least_squares_line),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests_name("measure", tests, NULL, NULL);
}
