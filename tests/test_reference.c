/* The six reference problems, against a spectral solution. */
#include "support/cases.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

/* The largest error in u at the later time, with Δx = 0.1 and ρ max|λ| = ½. */
static double error_of(case_name name, taho_method method, taho_sampling sampling) {
    const reference_case *c = &cases[name];
    const double dx = 0.1;
    const size_t half = (size_t)(c->speed * c->times[1] / dx) + 20;
    const size_t cells = 2 * half + 1;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(case_model(&model, name));
    assert_ok(taho_scheme_create(&scheme, model, method, dx, 0.5 * dx / c->speed));
    assert_ok(taho_state_create(&state, model, cells, -(double)half * dx, dx));
    assert_ok(case_init(state, name, sampling));
    assert_ok(taho_advance(scheme, state, c->times[1]));

    reference exact;
    read_reference(&exact, name, c->times[1]);
    assert_true(exact.points > 20);
    double *u = read_u(state);
    double error = 0;
    for (size_t n = 0; n < c->k * exact.points; n++) {
        const size_t j = (size_t)lround(exact.x[n % exact.points] / dx + (double)half);
        error = fmax(error, fabs(u[n / exact.points * cells + j] - exact.u[n]));
    }
    /* Where the pulse has moved on, nothing may be left at its start, which the table omits. */
    if (name == THREE_VELOCITY)
        error = fmax(error, fabs(u[half]));
    free(u);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return error;
}

/* The errors of an independent NumPy implementation. */
static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                      TAHO_METHOD_TAHO_D};
static const double expected[CASES][COUNT(methods)] = {
    [LINEAR_ALPHA1] = {4.4e-3, 1.7e-3, 4.0e-4, 3.4e-4},
    [LINEAR_ALPHA0] = {4.2e-3, 9.1e-5, 9.1e-5, 9.1e-5},
    [JIN_XIN_TRAFFIC] = {1.3e-4, 1.7e-5, 6.5e-6, 6.4e-6},
    [JIN_XIN_BURGERS] = {9.8e-5, 3.7e-6, 3.7e-6, 3.7e-6},
    [THREE_VELOCITY] = {2.0e-4, 5.0e-5, 8.6e-6, 8.3e-6},
    [SHALLOW_WATER] = {2.0e-5, 4.6e-6, 2.3e-6, 3.3e-6},
};

static void first_order_methods_have_the_expected_errors(void **unused) {
    (void)unused;
    for (case_name name = 0; name < CASES; name++)
        for (size_t n = 0; n < COUNT(methods); n++) {
            /* That implementation lacks the paper's piecewise B_0, so there it is only a ceiling.
             */
            const int differs = name == THREE_VELOCITY && methods[n] == TAHO_METHOD_TAHO;
            assert_between(error_of(name, methods[n], TAHO_SAMPLING_AVERAGES) / expected[name][n],
                           differs ? 0 : 0.85, 1.15);
        }
}

static void kinetic2_is_more_accurate_than_taho(void **unused) {
    (void)unused;
    for (case_name name = 0; name < CASES; name++)
        assert_between(error_of(name, TAHO_METHOD_KINETIC2, TAHO_SAMPLING_SHARPENED), 0,
                       expected[name][2] / 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first_order_methods_have_the_expected_errors),
        cmocka_unit_test(kinetic2_is_more_accurate_than_taho),
    };
    return cmocka_run_group_tests_name("reference", tests, NULL, NULL);
}
