/* The caller's floating-point mode: intact on return and in callbacks, and harmless to a run. */
#define _GNU_SOURCE /* NOLINT: the name is the C library's, for feenableexcept() */
#include "support/cases.h"
#include "support/trial.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { CELLS = 200, TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

/* By what arithmetic does, since fegetround() may ask another unit than the one in use. */
static bool rounds_up_and_keeps_subnormals(void) {
    volatile double least = DBL_MIN;
    volatile double half = least / 2;
    return half * 2 == least && 1 + least > 1;
}

static int restore_mode(void **unused) {
    (void)unused;
    return fesetenv(FE_DFL_ENV);
}

static atomic_int calls, calls_in_mode;

static int note_mode(void) {
    calls++;
    calls_in_mode += rounds_up_and_keeps_subnormals();
    return 0;
}

static int maxwellian(void *context, size_t points, const double *u, double *M) {
    return note_mode() || zoo_maxwellian(context, points, u, M);
}

static int jacobian(void *context, size_t points, const double *u, double *J) {
    return note_mode() || zoo_jacobian(context, points, u, J);
}

static int inflow(void *context, size_t points, const double *t, double *f) {
    return note_mode() || trial_inflow(context, points, t, f);
}

static int ghost(void *context, double t, const double *edge, double *outside) {
    return note_mode() || trial_ghost(context, t, edge, outside);
}

static int progress(void *context, double t, double t_end) {
    (void)context, (void)t, (void)t_end;
    return note_mode();
}

/* Runs the tasks as a pool's threads would, in a mode of their own, which they must get back. */
static int pool(void *context, size_t count, taho_task_fn task, void *task_context) {
    (void)context;
    const int callers = fegetround();
    (void)note_mode();
    (void)fesetround(FE_TONEAREST);
    for (size_t index = 0; index < count; index++)
        task(task_context, index);
    const bool leaked = rounds_up_and_keeps_subnormals();
    (void)fesetround(callers);
    return leaked;
}

static void callbacks_and_the_caller_see_the_callers_mode(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 12; n++) {
        const taho_method method = n % 2 ? TAHO_METHOD_TAHO : TAHO_METHOD_KINETIC2;
        trial t;
        trial_open(&t, (trial_plan){.method = method, .index = n < 6 ? 0 : 76, .cells = CELLS});
        trial_close(&t);
        assert_ok(taho_model_create_callback(&t.a.model, t.a.k, t.a.m, t.a.lambda, maxwellian,
                                             jacobian, &t.a, t.a.rest));
        assert_ok(taho_scheme_create(&t.scheme, t.a.model, method, TRIAL_DX, 0));
        assert_ok(taho_state_create(&t.state, t.a.model, CELLS, 0, TRIAL_DX));
        assert_ok(taho_state_set_boundary_inflow(t.state, TAHO_SIDE_LEFT, inflow, &t));
        assert_ok(taho_state_set_boundary_ghost(t.state, TAHO_SIDE_RIGHT, ghost, &t));
        assert_ok(taho_state_set_progress(t.state, progress, NULL, 10));
        assert_ok(taho_state_set_tiling(t.state, 40, 0));
        assert_ok(taho_state_set_threads(t.state, n % 3 ? 3 : 1));
        assert_ok(taho_state_set_parallel_for(t.state, n % 3 == 2 ? pool : NULL, NULL));
        double *f[2] = {read_f(t.state), read_f(t.state)};

        assert_int_equal(fesetround(FE_UPWARD), 0);
        calls = calls_in_mode = 0;
        assert_ok(taho_advance(t.scheme, t.state, 1.01));
        assert_ok(taho_step_arrays(t.scheme, CELLS - 2, f[0], f[1], CELLS, 1, NULL));
        assert_true(rounds_up_and_keeps_subnormals());
        assert_int_equal(fesetround(FE_TONEAREST), 0);
        assert_in_range(calls, 50, 100000);
        assert_int_equal(calls_in_mode, calls);
        free(f[0]);
        free(f[1]);
        trial_close(&t);
    }
}

/* Whole steps of a model with no callback, for which the caller computes nothing. */
static void the_callers_rounding_changes_no_bit(void **unused) {
    (void)unused;
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (size_t n = 0; n < 2 * COUNT(modes) * METHODS; n++) {
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n % METHODS],
                                    .index = n % 16 + n / 16 * 24,
                                    .cells = CELLS,
                                    .ends = {TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_OUTFLOW}});
        taho_state *other = clone_of(t.state);
        assert_ok(taho_advance_steps(t.scheme, t.state, 30));
        assert_int_equal(fesetround(modes[n % COUNT(modes)]), 0);
        assert_ok(taho_advance_steps(t.scheme, other, 2));
        assert_ok(taho_advance(t.scheme, other, time_of(t.state)));
        assert_int_equal(fegetround(), modes[n % COUNT(modes)]);
        assert_int_equal(fesetround(FE_TONEAREST), 0);
        assert_same_bits(t.state, other);
        taho_state_destroy(other);
        trial_close(&t);
    }
}

/* A trap ends the test by SIGFPE. Where the processor has none, the flags tell. */
static void enable_traps(int which) {
    (void)feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    (void)feenableexcept(which);
#else
    (void)which;
#endif
}

static void sound_work_springs_no_trap(void **unused) {
    (void)unused;
    enable_traps(TRAPS);
    for (size_t index = 0; index < TRIALS; index++) {
        trial t;
        trial_open(&t, trial_pick(index, 1 + index % 90));
        assert_ok(taho_state_set_tiling(t.state, 32, 0));
        assert_ok(taho_advance(t.scheme, t.state, 20.5 * t.dt));
        free(read_f(t.state));
        trial_close(&t);
    }
    assert_int_equal(fetestexcept(TRAPS), 0);
}

static void solving_springs_no_trap(void **unused) {
    (void)unused;
    enable_traps(TRAPS);
    for (case_name name = 0; name < CASES; name++)
        for (int monotone = 0; monotone <= (name == JIN_XIN_TRAFFIC); monotone++) {
            taho_model *model = NULL;
            taho_solver *solver = NULL;
            assert_ok(case_model(&model, name));
            assert_ok((cases[name].gives_f ? taho_solver_create_f : taho_solver_create)(
                &solver, model, cases[name].data, NULL, -1, 1, 0.05));
            assert_ok(taho_solver_set_monotone(solver, monotone));
            assert_ok(taho_solver_advance(solver, 0));
            assert_ok(taho_solver_advance(solver, 0.1));
            assert_ok(taho_solver_advance(solver, 50));
            taho_solver_destroy(solver);
            taho_model_destroy(model);
        }
    assert_int_equal(fetestexcept(TRAPS), 0);
}

/* The last finite fluxes are huge, and with a wide cell so is the mass that they carry. */
static void a_blow_up_is_a_status_and_not_a_trap(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 1, (double[]){0, 0.3, 1}, 3));
    assert_ok(taho_model_set_tau(model, 1e9));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_ROE, 1e9, 0));
    enable_traps(TRAPS);
    for (int n = 0; n < 400; n++) {
        taho_state *state = NULL;
        assert_ok(taho_state_create(&state, model, 2, 0, 1e9));
        assert_ok(taho_state_set_u(state, (double[]){100 * pow(1.1, n), 0}, 2));
        assert_fails(taho_advance_steps(scheme, state, 1000), TAHO_ERROR_BLOW_UP, "finite");
        taho_state_destroy(state);
    }
    assert_int_equal(fetestexcept(TRAPS), 0);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void tails_that_underflow_are_flushed_unseen(void **unused) {
    (void)unused;
    enum { WIDE = 1200 };
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    double u[WIDE] = {[WIDE / 3] = 1};
    assert_ok(taho_model_create_jin_xin(&model, 2.1, (double[]){0, 1, -1}, 3));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO, 0.1, 0.002));
    assert_ok(taho_state_create(&state, model, WIDE, 0, 0.1));
    assert_ok(taho_state_set_u(state, u, WIDE));
    enable_traps(FE_UNDERFLOW);
    assert_ok(taho_advance_steps(scheme, state, 1500));
    assert_int_equal(fetestexcept(FE_UNDERFLOW), 0);
    assert_int_equal(restore_mode(NULL), 0);
    assert_ok(taho_state_get_u(state, u, WIDE));
    assert_true(u[0] != 0 && u[WIDE - 1] == 0); /* one tail has crossed an end */
#if defined(__x86_64__) || defined(__aarch64__)
    for (size_t j = 0; j < WIDE; j++)
        assert_int_not_equal(fpclassify(u[j]), FP_SUBNORMAL);
#endif
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(callbacks_and_the_caller_see_the_callers_mode, restore_mode),
        cmocka_unit_test_teardown(the_callers_rounding_changes_no_bit, restore_mode),
        cmocka_unit_test_teardown(sound_work_springs_no_trap, restore_mode),
        cmocka_unit_test_teardown(solving_springs_no_trap, restore_mode),
        cmocka_unit_test_teardown(a_blow_up_is_a_status_and_not_a_trap, restore_mode),
        cmocka_unit_test_teardown(tails_that_underflow_are_flushed_unseen, restore_mode),
    };
    return cmocka_run_group_tests_name("floating-point mode", tests, NULL, NULL);
}
