/* Posing a problem with ends, far states and a norm, and what its results carry. */
#include "support/check.h"

#include <fenv.h>
#include <math.h>

static const taho_status bad = TAHO_ERROR_ARGUMENT;

/* Every callback counts its calls, and checks the rounding that it runs with. */
typedef struct {
    int rounding;
    size_t calls;
} witness;

static int fill(void *context, size_t count, double value, double *values) {
    witness *w = context;
    w->calls++;
    for (size_t e = 0; e < count; e++)
        values[e] = value;
    return fegetround() != w->rounding;
}

static int quarter(void *context, size_t points, const double *x, double *u) {
    (void)x;
    return fill(context, points, 0.25, u);
}

static int feed(void *context, size_t points, const double *t, double *f) {
    (void)t;
    return fill(context, 2 * points, 0.3, f);
}

static int half_of_u(void *context, size_t points, const double *u, double *F) {
    const int wrong = fill(context, points, 0, F);
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] / 2;
    return wrong;
}

static int half_of_u_at(void *context, size_t points, const double *x, const double *u, double *F) {
    (void)x;
    return half_of_u(context, points, u, F);
}

static int drizzle(void *context, double t, size_t points, const double *x, const double *f,
                   double *r) {
    (void)t;
    (void)x;
    (void)f;
    return fill(context, 2 * points, 0.01, r);
}

static int hear(void *context, double t, double t_end) {
    (void)t;
    (void)t_end;
    return fill(context, 0, 0, NULL);
}

static taho_solver *plain_solver(witness *w) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    *w = (witness){FE_TONEAREST, 0};
    assert_ok(taho_model_create_jin_xin(&model, 1, (const double[]){0, 0.5}, 2));
    assert_ok(taho_solver_create(&solver, model, quarter, w, 0, 1, 1e-2));
    taho_model_destroy(model);
    return solver;
}

/* Solves, and gives u at three places and the kinds of the result's ends. */
static void assert_result(taho_solver *solver, taho_boundary left, taho_boundary right,
                          const double *expected) {
    taho_state *state = NULL;
    taho_boundary kinds[2];
    double u[3];
    assert_ok(taho_solver_advance(solver, 0.25));
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_state_sample_u(state, 3, (const double[]){-5, 0.5, 5}, u));
    assert_all_near(3, u, expected, 5e-3);
    assert_ok(taho_state_get_boundary(state, TAHO_SIDE_LEFT, &kinds[0]));
    assert_ok(taho_state_get_boundary(state, TAHO_SIDE_RIGHT, &kinds[1]));
    assert_int_equal(kinds[0], left);
    assert_int_equal(kinds[1], right);
    taho_state_destroy(state);
}

static void each_setter_replaces_its_end_and_starts_again(void **unused) {
    (void)unused;
    witness w;
    taho_solver *solver = plain_solver(&w);
    assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
    assert_result(solver, TAHO_BOUNDARY_REST, TAHO_BOUNDARY_REST, (const double[]){0, 0.25, 0});
    assert_ok(taho_solver_set_far_state(solver, TAHO_SIDE_LEFT, (const double[]){0.5}, 1));
    assert_result(solver, TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_REST, (const double[]){0.5, 0.25, 0});
    assert_ok(taho_solver_set_boundary_periodic(solver));
    assert_result(solver, TAHO_BOUNDARY_PERIODIC, TAHO_BOUNDARY_PERIODIC,
                  (const double[]){0.25, 0.25, 0.25});
    assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
    assert_result(solver, TAHO_BOUNDARY_REST, TAHO_BOUNDARY_OUTFLOW,
                  (const double[]){0, 0.25, 0.25});
    assert_ok(taho_solver_set_boundary_fixed(solver, TAHO_SIDE_LEFT, (const double[]){0.4}, 1));
    assert_ok(taho_solver_set_far_state(solver, TAHO_SIDE_RIGHT, NULL, 0));
    assert_result(solver, TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_REST, (const double[]){0.4, 0.25, 0});
    taho_solver_destroy(solver);
}

/* The result then steps on with the caller's own model, after the solver is gone. */
static void callbacks_run_in_the_callers_mode_and_outlive_the_solver(void **unused) {
    (void)unused;
    for (int is_varying = 0; is_varying < 2; is_varying++) {
        witness w = {FE_TONEAREST, 0};
        taho_model *model = NULL;
        taho_model *copy = NULL;
        taho_solver *solver = NULL;
        taho_state *state = NULL;
        taho_scheme *scheme = NULL;
        double dx = 0;
        assert_ok(
            is_varying
                ? taho_model_create_jin_xin_varying(&model, 1, 1, half_of_u_at, &w, NULL, 0)
                : taho_model_create_jin_xin_callback(&model, 1, 1, half_of_u, NULL, &w, NULL));
        assert_ok(taho_model_set_rate(model, quarter, &w));
        assert_ok(taho_model_set_source(model, drizzle, &w));
        assert_ok(taho_solver_create(&solver, model, quarter, &w, 0, 1, 5e-2));
        assert_ok(taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, feed, &w));
        assert_ok(taho_solver_set_boundary_wall(solver, TAHO_SIDE_RIGHT, NULL));
        assert_ok(taho_solver_set_progress(solver, hear, &w));
        assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
        assert_int_equal(fesetround(w.rounding = FE_UPWARD), 0);
        const taho_status status = taho_solver_advance(solver, 0.3);
        const int kept = fegetround();
        assert_int_equal(fesetround(w.rounding = FE_TONEAREST), 0);
        assert_ok(status);
        assert_int_equal(kept, FE_UPWARD);
        assert_ok(taho_solver_copy_state(&state, solver));
        assert_ok(taho_solver_copy_model(&copy, solver));
        taho_solver_destroy(solver);
        assert_ok(taho_state_get_grid(state, NULL, NULL, &dx));
        for (int n = 0; n < 2; n++) {
            w.calls = 0;
            assert_ok(taho_scheme_create(&scheme, n ? copy : model, TAHO_METHOD_MUSCL, dx, 0));
            assert_ok(taho_advance_steps(scheme, state, 1));
            assert_true(w.calls >= 3);
            taho_scheme_destroy(scheme);
        }
        taho_state_destroy(state);
        taho_model_destroy(copy);
        taho_model_destroy(model);
    }
}

/* Until the left end is felt, the uniform state carries F = u/2 out. */
static void a_history_leaves_the_result_alone(void **unused) {
    (void)unused;
    witness w;
    taho_solver *solver = plain_solver(&w);
    const double times[] = {0, 0.1 * 3, 0.3, 0.5};
    double flux[COUNT(times)];
    double value = NAN;
    assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
    assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, 0, times, flux));
    for (size_t count = 1; count <= COUNT(times); count += 3) {
        assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, count, times, flux));
        for (size_t n = 0; n < count; n++)
            assert_near(flux[n], 0.125, 1e-2 * 0.125);
    }
    assert_ok(taho_solver_get_estimate(solver, &value));
    assert_between(value, 0, 1e-2);
    assert_fails(taho_solver_get_time(solver, &value), bad, "no result");
    assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
    assert_ok(taho_solver_advance(solver, 0.1));
    assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, COUNT(times), times, flux));
    assert_ok(taho_solver_get_time(solver, &value));
    assert_near(value, 0.1, 0);
    taho_solver_destroy(solver);
}

static void bad_ends_norms_and_times_are_refused(void **unused) {
    (void)unused;
    witness w;
    taho_solver *solver = plain_solver(&w);
    const double two[] = {2, 1};
    double flux[2];
    taho_norm norm = TAHO_NORM_L2;
    assert_fails(taho_solver_set_far_state(solver, 2, two, 1), bad, "side");
    assert_fails(taho_solver_set_far_state(solver, TAHO_SIDE_LEFT, two, 2), bad, "count");
    assert_fails(taho_solver_set_far_state(solver, TAHO_SIDE_LEFT, (const double[]){NAN}, 1), bad,
                 "u");
    assert_fails(taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, NULL, NULL), bad,
                 "inflow");
    assert_fails(taho_solver_set_boundary_wall(solver, TAHO_SIDE_LEFT, two), bad, "parity");
    assert_fails(taho_solver_set_boundary_periodic(NULL), bad, "solver");
    assert_fails(taho_solver_set_norm(solver, TAHO_NORM_L2), TAHO_ERROR_UNSUPPORTED, "L1");
    assert_fails(taho_solver_set_norm(solver, 9), bad, "norm is 9");
    assert_ok(taho_solver_get_norm(solver, &norm));
    assert_int_equal(norm, TAHO_NORM_MAX);
    assert_fails(taho_solver_history(solver, TAHO_SIDE_LEFT, 1, two, flux), bad, "no end");
    assert_result(solver, TAHO_BOUNDARY_REST, TAHO_BOUNDARY_REST, (const double[]){0, 0.25, 0});
    assert_ok(taho_solver_set_boundary_inflow_constant(solver, TAHO_SIDE_LEFT, NULL, 0));
    assert_fails(taho_solver_history(solver, TAHO_SIDE_LEFT, 2, two, flux), bad, "times[1]");
    assert_fails(taho_solver_history(solver, TAHO_SIDE_LEFT, 1, (const double[]){-1}, flux), bad,
                 "times[0]");
    assert_fails(taho_solver_history(solver, TAHO_SIDE_LEFT, 1, two, NULL), bad, "flux");
    assert_fails(taho_solver_history(solver, TAHO_SIDE_LEFT, 1, (const double[]){1e200}, flux),
                 TAHO_ERROR_LIMIT, "last time");
    taho_solver_destroy(solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_setter_replaces_its_end_and_starts_again),
        cmocka_unit_test(callbacks_run_in_the_callers_mode_and_outlive_the_solver),
        cmocka_unit_test(a_history_leaves_the_result_alone),
        cmocka_unit_test(bad_ends_norms_and_times_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
