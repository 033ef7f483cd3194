/* A source that the caller splits around KINETIC2's steps, by taho_state_update_f(). */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

static int wave(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.3 + 0.1 * sin(6.283185307179586 * x[j]);
    return 0;
}

/* The Maxwellians are not linear, so the change is off equilibrium. */
static void decay(taho_state *state, size_t cells, double factor) {
    double *f = read_f(state);
    for (size_t j = 0; j < 2 * cells; j++)
        f[j] *= factor;
    assert_ok(taho_state_update_f(state, f, 2 * cells));
    free(f);
}

/* Strang's splitting, up to t = 1/4. A negative rate asks for no update at all. */
static taho_state *split_run(double tau, size_t cells, double rate) {
    const double dx = 1 / (double)cells;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1, -1}, 3));
    assert_ok(taho_model_set_tau(model, tau));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, dx / 4));
    assert_ok(taho_state_create(&state, model, cells, 0, dx));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_init_u(state, wave, NULL, TAHO_SAMPLING_POINTS));
    for (size_t step = 0; step <= cells; step++) {
        if (rate >= 0)
            decay(state, cells, exp(-rate * dx / (step % cells ? 4 : 8)));
        assert_ok(taho_advance_steps(scheme, state, step < cells));
    }
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return state;
}

/* It destroys both. */
static double apart(taho_state *a, taho_state *b) {
    double distance = 0;
    assert_ok(taho_state_distance(a, b, TAHO_QUANTITY_U, TAHO_NORM_MAX, &distance, 1));
    taho_state_destroy(a);
    taho_state_destroy(b);
    return distance;
}

static void an_update_that_changes_nothing_changes_nothing(void **unused) {
    (void)unused;
    static const double taus[] = {1, 1e-3, 1e-9};
    for (size_t n = 0; n < COUNT(taus); n++)
        assert_between(apart(split_run(taus[n], 50, 0), split_run(taus[n], 50, -1)), 0, 1e-14);
}

static void a_split_source_is_second_order_whether_relaxation_is_stiff_or_not(void **unused) {
    (void)unused;
    static const double taus[] = {0.2, 1e-9};
    for (size_t n = 0; n < COUNT(taus); n++) {
        const double coarse = apart(split_run(taus[n], 50, 2), split_run(taus[n], 100, 2));
        const double fine = apart(split_run(taus[n], 100, 2), split_run(taus[n], 200, 2));
        assert_between(log2(coarse / fine), 1.9, 2.1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_update_that_changes_nothing_changes_nothing),
        cmocka_unit_test(a_split_source_is_second_order_whether_relaxation_is_stiff_or_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
