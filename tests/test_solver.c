/* The solver handle: its settings, its results as states, and its failures. */
#include "support/cases.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

static taho_solver *make(case_name name, taho_profile_fn data, void *context, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    assert_ok(case_model(&model, name));
    assert_ok(taho_solver_create(&solver, model, data ? data : cases[name].data, context, -1, 1,
                                 tolerance));
    taho_model_destroy(model);
    return solver;
}

static taho_solver *traffic(double tolerance) {
    return make(JIN_XIN_TRAFFIC, NULL, NULL, tolerance);
}

static double statistic(const taho_solver *solver, taho_statistic which) {
    double value = NAN;
    assert_ok(taho_solver_get_statistic(solver, which, &value));
    return value;
}

static double estimate_of(const taho_solver *solver) {
    double estimate = NAN;
    assert_ok(taho_solver_get_estimate(solver, &estimate));
    return estimate;
}

static taho_state *result_of(const taho_solver *solver) {
    taho_state *state = NULL;
    assert_ok(taho_solver_copy_state(&state, solver));
    return state;
}

static double mass_of(const taho_solver *solver) {
    taho_state *state = result_of(solver);
    double mass = NAN;
    assert_ok(taho_state_moments(state, &mass, NULL, NULL, 1));
    taho_state_destroy(state);
    return mass;
}

/* Over the peak, of the traffic problem at 50 or 450. */
static double traffic_error(const taho_state *state, double t) {
    static reference exact;
    static const double zero[REFERENCE_POINTS];
    double u[REFERENCE_POINTS];
    read_reference(&exact, JIN_XIN_TRAFFIC, t);
    assert_ok(taho_state_sample_u(state, exact.points, exact.x, u));
    return max_difference(exact.points, u, exact.u) / max_difference(exact.points, zero, exact.u);
}

static void assert_restarts(const taho_state *state, const taho_model *model) {
    taho_state *loaded = NULL;
    size_t size = 0;
    assert_ok(taho_checkpoint_size(state, &size));
    double *buffer = doubles(size / sizeof *buffer + 1);
    assert_ok(taho_checkpoint_save_buffer(state, buffer, size));
    assert_ok(taho_checkpoint_load_buffer(&loaded, model, buffer, size));
    assert_same_bits(loaded, state);
    taho_state_destroy(loaded);
    free(buffer);
}

static void the_result_is_an_ordinary_state(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    taho_state *wide = NULL;
    double t = 0;
    double dx = 0;
    assert_ok(case_model(&model, JIN_XIN_TRAFFIC));
    for (size_t n = 0; n < 2; n++) { /* while the kinks are alive, and after */
        assert_ok(
            taho_solve(&state, model, cases[JIN_XIN_TRAFFIC].data, NULL, -1, 1, n ? 40 : 3, 1e-3));
        assert_restarts(state, model);
        assert_ok(taho_state_get_time(state, &t));
        assert_near(t, n ? 40 : 3, 0);
        assert_ok(taho_state_get_grid(state, NULL, NULL, &dx));
        assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
        assert_ok(taho_advance_steps(scheme, state, 2));
        taho_scheme_destroy(scheme);
        assert_ok(taho_state_regrid(&wide, state, 4400, -110, 0.05, TAHO_REGRIDDING_SMOOTH));
        assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.05, 0));
        assert_ok(taho_advance(scheme, wide, 50));
        assert_between(traffic_error(wide, 50), 0, 1e-3);
        taho_scheme_destroy(scheme);
        taho_state_destroy(wide);
        taho_state_destroy(state);
    }
    taho_model_destroy(model);
}

static void outputs_continue_one_run_and_account_for_the_mass(void **unused) {
    (void)unused;
    taho_solver *solver = traffic(1e-3);
    double dropped = NAN;
    assert_ok(taho_solver_advance(solver, 50));
    const double attempts = statistic(solver, TAHO_STATISTIC_ATTEMPTS);
    for (int n = 0; n <= 40; n++) {
        assert_ok(taho_solver_advance(solver, 50 + 10 * n));
        assert_ok(taho_solver_get_dropped(solver, &dropped, 1));
        assert_near(mass_of(solver) + dropped, 4.0 / 3, 1e-12);
        assert_near(dropped, 0, 1e-6);
    }
    assert_between(statistic(solver, TAHO_STATISTIC_ATTEMPTS), attempts, attempts + 6);
    assert_between(statistic(solver, TAHO_STATISTIC_STEPS), 40,
                   statistic(solver, TAHO_STATISTIC_UPDATES) / 24);
    taho_state *state = result_of(solver);
    assert_between(traffic_error(state, 450), 0, estimate_of(solver));
    taho_state_destroy(state);
    taho_solver_destroy(solver);
}

/* A height on an interval, and 0 elsewhere. */
typedef struct {
    double low, high, height;
} block;

static int block_data(void *context, size_t points, const double *x, double *u) {
    const block *b = context;
    for (size_t j = 0; j < points; j++)
        u[j] = x[j] > b->low && x[j] < b->high ? b->height : 0;
    return 0;
}

static void a_result_that_met_the_tolerance_is_not_made_twice(void **unused) {
    (void)unused;
    taho_solver *solver = traffic(1e-3);
    assert_ok(taho_solver_advance(solver, 0.5));
    const double updates = statistic(solver, TAHO_STATISTIC_UPDATES);
    assert_ok(taho_solver_advance(solver, 0.5));
    assert_near(statistic(solver, TAHO_STATISTIC_UPDATES), updates, 0);
    assert_ok(taho_solver_set_detail(solver, 5e-4));
    assert_ok(taho_solver_advance(solver, 0.5));
    assert_true(statistic(solver, TAHO_STATISTIC_UPDATES) > updates);
    taho_solver_destroy(solver);
}

static void times_that_differ_by_rounding_are_one_time(void **unused) {
    (void)unused;
    taho_solver *solver = traffic(1e-3);
    double t = NAN;
    assert_ok(taho_solver_advance(solver, 0.1 * 3));
    const double updates = statistic(solver, TAHO_STATISTIC_UPDATES);
    assert_ok(taho_solver_advance(solver, 0.3));
    assert_ok(taho_solver_get_time(solver, &t));
    assert_near(t, 0.3, 0);
    assert_ok(taho_solver_advance(solver, 0.1 * 3));
    assert_near(statistic(solver, TAHO_STATISTIC_UPDATES), updates, 0);
    assert_fails(taho_solver_advance(solver, 0.3 - 1e-12), TAHO_ERROR_ARGUMENT, "before");
    taho_solver_destroy(solver);
}

static void data_at_rest_stay_at_rest(void **unused) {
    (void)unused;
    block nothing = {0};
    taho_solver *solver = make(JIN_XIN_TRAFFIC, block_data, &nothing, 1e-9);
    assert_ok(taho_solver_advance(solver, 1e9));
    assert_near(estimate_of(solver), 0, 0);
    assert_near(mass_of(solver), 0, 0);
    assert_near(statistic(solver, TAHO_STATISTIC_UPDATES), 0, 0);
    taho_solver_destroy(solver);
}

/* A parabola of some height, on a rest state. */
static int raised_parabola(void *context, size_t points, const double *x, double *u) {
    const double *rest_and_height = context;
    for (size_t j = 0; j < points; j++)
        u[j] = rest_and_height[0] + rest_and_height[1] * (1 - x[j] * x[j]);
    return 0;
}

static void data_near_rounding_are_refused_for_that(void **unused) {
    (void)unused;
    double data[][2] = {{1e11, 1}, {1e13, 1}, {0, 1e-299}};
    for (size_t n = 0; n < COUNT(data); n++) {
        taho_model *model = NULL;
        taho_solver *solver = NULL;
        assert_ok(taho_model_create_jin_xin_at(&model, 2.1, (const double[]){0, 1}, 2, data[n][0]));
        assert_ok(taho_solver_create(&solver, model, raised_parabola, data[n], -1, 1, 1e-3));
        assert_ok(taho_solver_set_budget(solver, 3e7));
        assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_TOLERANCE, "double precision");
        taho_solver_destroy(solver);
        taho_model_destroy(model);
    }
}

static int spiked_parabola(void *context, size_t points, const double *x, double *u) {
    block_data(context, points, x, u);
    for (size_t j = 0; j < points; j++)
        u[j] += (1 - x[j] * x[j]) / 2;
    return 0;
}

static void narrow_features_are_found(void **unused) {
    (void)unused;
    uint64_t seed = 3;
    for (size_t n = 0; n < 6; n++) {
        const double width = n == 0 ? 2.1e-6 : n == 1 ? 2e-5 : 2.6e-4;
        block spike = {.low = uniform(&seed, -0.9, 0.9), .height = 0.4};
        spike.high = spike.low + width;
        taho_solver *solver = make(JIN_XIN_BURGERS, n ? spiked_parabola : block_data, &spike, 1e-2);
        if (n == 1)
            assert_ok(taho_solver_set_detail(solver, width));
        assert_ok(taho_solver_advance(solver, 100));
        assert_near((mass_of(solver) - (n ? 2.0 / 3 : 0)) / (0.4 * width), 1, 1e-2);
        taho_solver_destroy(solver);
    }
}

static void the_monotone_mode_keeps_the_range(void **unused) {
    (void)unused;
    block jam = {-0.3, 0.5, 1};
    for (case_name name = JIN_XIN_TRAFFIC; name <= THREE_VELOCITY; name++) {
        taho_solver *solver = make(name, block_data, &jam, 2e-2);
        assert_ok(taho_solver_set_monotone(solver, 1));
        assert_ok(taho_solver_set_budget(solver, 3e7));
        static const double times[] = {0.5, 60, 60.0001, 200};
        for (size_t n = 0; n < COUNT(times); n++) {
            assert_int_equal(taho_solver_advance(solver, times[n]),
                             n ? TAHO_OK : TAHO_ERROR_TOLERANCE);
            taho_state *state = result_of(solver);
            size_t cells = 0;
            size_t m = 0;
            assert_ok(taho_state_get_grid(state, &cells, NULL, NULL));
            assert_ok(taho_state_get_shape(state, NULL, &m));
            double *u = read_u(state);
            double *f = read_f(state);
            for (size_t e = 0; e < m * cells; e++) {
                assert_between(u[e % cells], 0, 1 + 1e-14);
                assert_between(f[e], -1e-17, 1);
            }
            assert_near(mass_of(solver), 0.8, 1e-4);
            free(u);
            free(f);
            taho_state_destroy(state);
        }
        taho_solver_destroy(solver);
    }
    taho_solver *solver = make(SHALLOW_WATER, NULL, NULL, 1e-2);
    assert_ok(taho_solver_set_monotone(solver, 1));
    assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_UNSUPPORTED, "no monotone step");
    assert_ok(taho_solver_set_monotone(solver, 0));
    assert_ok(taho_solver_advance(solver, 1));
    taho_solver_destroy(solver);
}

static void a_spent_budget_gives_the_best_result_and_says_so(void **unused) {
    (void)unused;
    static const double budgets[] = {1, 1e5, 1e6};
    for (size_t n = 0; n < COUNT(budgets); n++) {
        taho_solver *solver = traffic(1e-7);
        assert_ok(taho_solver_set_budget(solver, budgets[n]));
        assert_fails(taho_solver_advance(solver, 450), TAHO_ERROR_TOLERANCE, "budget");
        assert_between(statistic(solver, TAHO_STATISTIC_UPDATES), 1, fmax(budgets[n], 1e7));
        taho_state *state = result_of(solver);
        assert_between(estimate_of(solver), fmax(1e-7, traffic_error(state, 450)),
                       n == 2 ? 0.1 : 100);
        taho_state_destroy(state);
        assert_ok(taho_solver_set_budget(solver, 1e9));
        assert_ok(taho_solver_advance(solver, 450));
        taho_solver_destroy(solver);
    }
    taho_solver *solver = traffic(1e-2);
    assert_ok(taho_solver_set_method(solver, TAHO_METHOD_STD));
    assert_ok(taho_solver_set_budget(solver, 1e6));
    assert_fails(taho_solver_advance(solver, 1e9), TAHO_ERROR_LIMIT, "budget");
    taho_solver_destroy(solver);
}

static void one_call_gives_its_best_result_too(void **unused) {
    (void)unused;
    block jam = {-1, 1, 1};
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(case_model(&model, JIN_XIN_TRAFFIC));
    assert_fails(taho_solve(&state, model, block_data, &jam, -2, 2, 1, 1e-150),
                 TAHO_ERROR_TOLERANCE, "double precision");
    assert_non_null(state);
    taho_state_destroy(state);
    assert_fails(taho_solve(&state, model, block_data, &jam, -2, 2, -1, 1e-3), TAHO_ERROR_ARGUMENT,
                 "t_end");
    assert_null(state);
    taho_model_destroy(model);
}

typedef struct {
    double stop, latest;
    size_t calls;
} listener;

static int hear(void *context, double t, double t_end) {
    listener *l = context;
    assert_between(t, 0, t_end);
    l->latest = t;
    l->calls++;
    return t > l->stop;
}

static void a_cancelled_solver_keeps_its_result_and_goes_on(void **unused) {
    (void)unused;
    taho_solver *solver = traffic(1e-5);
    listener l = {.stop = -1};
    assert_ok(taho_solver_set_progress(solver, hear, &l));
    assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_CANCELLED, "cancelled");
    l.stop = HUGE_VAL;
    assert_ok(taho_solver_advance(solver, 1));
    taho_state *before = result_of(solver);
    l.stop = -1;
    assert_fails(taho_solver_advance(solver, 450), TAHO_ERROR_CANCELLED, "cancelled");
    taho_state *after = result_of(solver);
    assert_same_bits(before, after);
    taho_state_destroy(before);
    taho_state_destroy(after);
    l = (listener){.stop = HUGE_VAL};
    for (size_t n = 0; n < 2; n++) { /* first to before where it stopped */
        const double t = cases[JIN_XIN_TRAFFIC].times[n];
        assert_ok(taho_solver_advance(solver, t));
        assert_near(l.latest, t, 0);
        after = result_of(solver);
        assert_between(traffic_error(after, t), 0, 1e-3);
        taho_state_destroy(after);
    }
    assert_true(l.calls > 2);
    taho_solver_destroy(solver);
}

static int in_turn(void *context, size_t count, taho_task_fn task, void *task_context) {
    ++*(size_t *)context;
    while (count-- > 0)
        task(task_context, count);
    return 0;
}

static void threads_change_no_bit(void **unused) {
    (void)unused;
    taho_state *states[2];
    size_t calls = 0;
    for (size_t n = 0; n < 2; n++) {
        taho_solver *solver = make(THREE_VELOCITY, cases[JIN_XIN_TRAFFIC].data, NULL, 1e-4);
        assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
        assert_ok(taho_solver_set_threads(solver, 1 + 2 * n));
        assert_ok(taho_solver_set_parallel_for(solver, in_turn, &calls));
        assert_ok(taho_solver_advance(solver, 2));
        states[n] = result_of(solver);
        taho_solver_destroy(solver);
    }
    assert_true(calls > 0);
    assert_same_bits(states[0], states[1]);
    taho_state_destroy(states[0]);
    taho_state_destroy(states[1]);
}

/* The parabola, until so many calls are used up. */
static int failing_data(void *context, size_t points, const double *x, double *u) {
    long *left = context;
    return --*left == 0 ? 7 : cases[JIN_XIN_TRAFFIC].data(NULL, points, x, u);
}

static void bad_data_are_reported(void **unused) {
    (void)unused;
    taho_status status = TAHO_ERROR_CALLBACK;
    for (long nth = 1; status != TAHO_OK; nth++) {
        long left = nth;
        taho_solver *solver = make(JIN_XIN_TRAFFIC, failing_data, &left, 5e-2);
        status = taho_solver_advance(solver, 0.5);
        assert_fails(status, left > 0 ? TAHO_OK : TAHO_ERROR_CALLBACK,
                     left > 0 ? "" : "initial callback returned 7");
        taho_solver_destroy(solver);
    }
    block wild = {0, 0.5, NAN};
    taho_solver *solver = make(JIN_XIN_TRAFFIC, block_data, &wild, 1e-2);
    assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_CALLBACK, "at x = ");
    wild.height = 50; /* far past |F'| < λ */
    assert_ok(taho_solver_set_budget(solver, 1e7));
    assert_fails(taho_solver_advance(solver, 100), TAHO_ERROR_BLOW_UP, "finite");
    taho_solver_destroy(solver);
}

static void bad_arguments_are_refused(void **unused) {
    (void)unused;
    const taho_profile_fn data = cases[JIN_XIN_TRAFFIC].data;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    double value = 0;
    assert_ok(case_model(&model, JIN_XIN_TRAFFIC));
    assert_fails(taho_solve(NULL, model, data, NULL, -1, 1, 1, 0.1), bad, "out");
    assert_fails(taho_solve(&state, NULL, data, NULL, -1, 1, 1, 0.1), bad, "model");
    assert_fails(taho_solve(&state, model, NULL, NULL, -1, 1, 1, 0.1), bad, "initial");
    assert_fails(taho_solve(&state, model, data, NULL, NAN, 1, 1, 0.1), bad, "x_min");
    assert_fails(taho_solve(&state, model, data, NULL, 1, 1, 1, 0.1), bad, "x_max");
    assert_fails(taho_solve(&state, model, data, NULL, 1, 1 + 1e-12, 1, 0.1), TAHO_ERROR_LIMIT,
                 "x_max");
    assert_fails(taho_solve(&state, model, data, NULL, -1, 1, INFINITY, 0.1), bad, "t_end");
    assert_fails(taho_solve(&state, model, data, NULL, -1, 1, 1e300, 0.1), TAHO_ERROR_LIMIT,
                 "t_end");
    assert_fails(taho_solve(&state, model, data, NULL, -1, 1, 1, 0), bad, "tolerance");
    assert_fails(taho_solve(&state, model, data, NULL, -1, 1, 1, NAN), bad, "tolerance");
    assert_ok(taho_solver_create(&solver, model, data, NULL, -1, 1, 0.1));
    assert_fails(taho_solver_copy_state(&state, solver), bad, "no result");
    assert_fails(taho_solver_get_estimate(solver, &value), bad, "no result");
    assert_fails(taho_solver_set_method(solver, TAHO_METHOD_CUSTOM), bad, "method");
    assert_fails(taho_solver_set_budget(solver, 0), bad, "updates");
    assert_fails(taho_solver_set_detail(solver, 1e-9), TAHO_ERROR_LIMIT, "width");
    assert_fails(taho_solver_set_threads(solver, 100000), TAHO_ERROR_LIMIT, "threads");
    assert_fails(taho_solver_get_statistic(solver, 5, &value), bad, "statistic");
    assert_ok(taho_solver_advance(solver, 20));
    assert_fails(taho_solver_advance(solver, 19), bad, "before");
    assert_fails(taho_solver_get_dropped(solver, &value, 2), bad, "count");
    assert_ok(taho_solver_set_method(solver, TAHO_METHOD_WB_GT));
    assert_fails(taho_solver_advance(solver, 21), TAHO_ERROR_UNSUPPORTED, "WB");
    taho_solver_destroy(solver);
    taho_solver_destroy(NULL);
    taho_model_destroy(model);
}

/* The solver must also recover: each failure is followed by a call that succeeds. */
static void each_allocation_may_fail(void **unused) {
    (void)unused;
    static const struct {
        case_name name;
        int monotone;
        double t;
    } runs[] = {{JIN_XIN_BURGERS, 0, 30}, {THREE_VELOCITY, 0, 0.2}, {JIN_XIN_BURGERS, 1, 12}};
    for (size_t n = 0; n < COUNT(runs); n++) {
        taho_status status = TAHO_ERROR_MEMORY;
        for (size_t nth = 1; status != TAHO_OK; nth++) {
            taho_solver *solver = make(runs[n].name, NULL, NULL, runs[n].t < 1 ? 5e-3 : 0.2);
            assert_ok(taho_solver_set_monotone(solver, runs[n].monotone));
            fail_allocation(nth);
            status = taho_solver_advance(solver, runs[n].t);
            assert_int_equal(status, allocation_count() >= nth ? TAHO_ERROR_MEMORY : TAHO_OK);
            fail_allocation(0);
            if (nth % 8 == 0)
                assert_ok(taho_solver_advance(solver, runs[n].t));
            taho_solver_destroy(solver);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_result_is_an_ordinary_state),
        cmocka_unit_test(outputs_continue_one_run_and_account_for_the_mass),
        cmocka_unit_test(a_result_that_met_the_tolerance_is_not_made_twice),
        cmocka_unit_test(times_that_differ_by_rounding_are_one_time),
        cmocka_unit_test(data_at_rest_stay_at_rest),
        cmocka_unit_test(data_near_rounding_are_refused_for_that),
        cmocka_unit_test(narrow_features_are_found),
        cmocka_unit_test(the_monotone_mode_keeps_the_range),
        cmocka_unit_test(a_spent_budget_gives_the_best_result_and_says_so),
        cmocka_unit_test(one_call_gives_its_best_result_too),
        cmocka_unit_test(a_cancelled_solver_keeps_its_result_and_goes_on),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(bad_data_are_reported),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
