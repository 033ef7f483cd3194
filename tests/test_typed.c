/* Numbers that differ only by rounding, or were typed from a table, are the same number. */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

/* Gauss's rule of four points, to six decimals, with its weights halved. One node is cut short and
 * not rounded, and the weights sum to 0.999998. */
static const double nodes[4] = {-0.861136, -0.339981, 0.339980, 0.861136};
static const double weights[4] = {0.173927, 0.326072, 0.326072, 0.173927};

static void typed_weights_are_made_exact_and_stay_symmetric(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    double w[4];
    assert_ok(taho_model_create_linear(&model, 1, 4, nodes, weights));
    assert_ok(taho_coefficient_w(model, w, 4));
    assert_near(w[0] + w[1] + w[2] + w[3], 1, 4e-16);
    assert_near(w[0], w[3], 4e-16);
    assert_near(w[0], weights[0] / 0.999998, 4e-16);
    taho_model_destroy(model);
}

static void a_wall_pairs_typed_velocities_and_lets_nothing_through(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_KINETIC2, TAHO_METHOD_MUSCL};
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 4, nodes, weights));
    for (size_t n = 0; n < COUNT(methods); n++) {
        taho_state *state = NULL;
        taho_scheme *scheme = NULL;
        double mass = 0;
        assert_ok(taho_scheme_create(&scheme, model, methods[n], 0.25, 0));
        assert_ok(taho_state_create(&state, model, 4, 0, 0.25));
        assert_ok(taho_state_set_u(state, (double[]){3, 1, 0, 0}, 4));
        assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL));
        assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, NULL));
        assert_ok(taho_advance(scheme, state, 50));
        assert_ok(taho_state_moments(state, &mass, NULL, NULL, 1));
        assert_near(mass, 1, 1e-13);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
}

static void a_velocity_within_rounding_of_zero_is_at_rest(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    double lambda[3] = {-1, cos(acos(0)), 1};
    assert_true(lambda[1] != 0);
    assert_ok(taho_model_create_linear(&model, 1, 3, lambda, (double[]){0.25, 0.5, 0.25}));
    assert_ok(taho_model_get_velocities(model, lambda, 3));
    assert_all_near(3, lambda, ((double[]){-1, 0, 1}), 0);
    taho_model_destroy(model);
}

/* M_0 has the slope 1/3 up to u = 0.7, and 1/2 beyond. */
static void typed_pieces_are_joined(void **unused) {
    (void)unused;
    const double coefficients[] = {0, 0.333333, -0.116667, 0.5, 0, 0.666666, 0.116667, 0.5};
    const double u[2] = {nextafter(0.7, 0), 0.7};
    double M[4];
    taho_model *model = NULL;
    assert_ok(
        taho_model_create_piecewise(&model, 2, (double[]){-1, 1}, 2, u + 1, coefficients, 2, 0));
    assert_ok(taho_model_maxwellian(model, 2, u, M));
    assert_near(M[0], 0.7 / 3, 1e-15);
    assert_near(M[1], M[0], 1e-15);
    assert_near(M[3], M[2], 1e-15);
    taho_model_destroy(model);
}

static int thirds(void *context, size_t points, const double *u, double *M) {
    for (size_t n = 0; n < 3 * points; n++)
        M[n] = *(const double *)context * u[n % points];
    return 0;
}

static void a_callback_may_use_typed_weights(void **unused) {
    (void)unused;
    const double velocities[] = {-1, 0, 1};
    taho_model *model = NULL;
    assert_fails(
        taho_model_create_callback(&model, 1, 3, velocities, thirds, NULL, &(double){0.333}, NULL),
        TAHO_ERROR_MODEL, "must sum to u");
    assert_ok(taho_model_create_callback(&model, 1, 3, velocities, thirds, NULL,
                                         &(double){0.333333}, NULL));
    taho_model_destroy(model);
}

static taho_model *traffic(double tenths) {
    taho_model *model = NULL;
    assert_ok(
        taho_model_create_jin_xin_at(&model, 7 * tenths, (double[]){0, 1, -tenths}, 3, tenths));
    assert_ok(taho_model_set_tau(model, tenths));
    return model;
}

static void models_that_differ_by_rounding_share_schemes_and_compare(void **unused) {
    (void)unused;
    taho_model *models[3] = {traffic(0.3), traffic(0.1 * 3), traffic(0.3 + 1e-9)};
    taho_state *states[3] = {NULL};
    taho_scheme *scheme = NULL;
    double apart[2];
    assert_ok(taho_scheme_create(&scheme, models[0], TAHO_METHOD_TAHO, 0.3, 0));
    for (size_t n = 0; n < 3; n++) {
        assert_ok(taho_state_create(&states[n], models[n], 3, 0, n ? 0.1 * 3 : 0.3));
        assert_ok(taho_state_set_u(states[n], (double[]){0, 1, 0}, 3));
        assert_fails(taho_advance(scheme, states[n], 1), n < 2 ? TAHO_OK : TAHO_ERROR_MISMATCH,
                     "velocities");
    }
    assert_ok(taho_state_distance(states[0], states[1], TAHO_QUANTITY_F, TAHO_NORM_MAX, apart, 2));
    assert_between(apart[0] + apart[1], 0, 1e-15);
    for (size_t n = 0; n < 3; n++) {
        taho_state_destroy(states[n]);
        taho_model_destroy(models[n]);
    }
    taho_scheme_destroy(scheme);
}

static void times_that_differ_by_rounding_fit_no_decay(void **unused) {
    (void)unused;
    assert_fails(taho_fit_decay(2, (double[]){0.3, 0.1 * 3}, (double[]){1, 2}, NULL, NULL),
                 TAHO_ERROR_ARGUMENT, "must differ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_weights_are_made_exact_and_stay_symmetric),
        cmocka_unit_test(a_wall_pairs_typed_velocities_and_lets_nothing_through),
        cmocka_unit_test(a_velocity_within_rounding_of_zero_is_at_rest),
        cmocka_unit_test(typed_pieces_are_joined),
        cmocka_unit_test(a_callback_may_use_typed_weights),
        cmocka_unit_test(models_that_differ_by_rounding_share_schemes_and_compare),
        cmocka_unit_test(times_that_differ_by_rounding_fit_no_decay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
