/* Landing on a time, observers, progress and cancelling. */
#include "support/trial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { CELLS = 50 };

static void open_plain(trial *t, taho_method method, double dt) {
    trial_open(t, (trial_plan){.method = method, .index = 4, .cells = CELLS});
    taho_scheme_destroy(t->scheme);
    assert_ok(taho_scheme_create(&t->scheme, t->a.model, method, TRIAL_DX, dt));
    t->dt = dt;
}

static void assert_count(const trial *t, double t_end, uint64_t steps, double last) {
    uint64_t counted = 0;
    double shorter = -1;
    assert_ok(taho_count_steps(t->scheme, t->state, t_end, &counted, &shorter));
    assert_int_equal(counted, steps);
    assert_near(shorter, last, last > 0 ? 4 * DBL_EPSILON * fabs(t_end) : 0);
}

static void rounding_takes_no_sliver(void **unused) {
    (void)unused;
    static const double origins[] = {0, -7.3, 1e6 + 0.1};
    trial t;
    open_plain(&t, TAHO_METHOD_TAHO, 0.01);
    for (size_t n = 0; n < COUNT(origins); n++) {
        assert_ok(taho_state_set_time(t.state, origins[n]));
        for (uint64_t steps = 0; steps < TAHO_MAX_STEPS / 1000; steps += 1 + steps / 9) {
            const double t_end = origins[n] + (double)steps / 100;
            assert_count(&t, t_end, steps, 0);
            assert_count(&t, nextafter(t_end, INFINITY), steps, 0);
            assert_count(&t, nextafter(t_end, -INFINITY), steps, 0);
            assert_count(&t, t_end + 0.004, steps, 0.004);
        }
    }
    trial_close(&t);
}

/* A caller that adds up its own time strays from the multiples of Δt, ever further. */
static void a_summed_time_takes_no_sliver(void **unused) {
    (void)unused;
    trial t;
    open_plain(&t, TAHO_METHOD_KINETIC2, 0.01);
    taho_state *at_once = clone_of(t.state);
    double t_end = 0;
    for (size_t n = 0; n < 50000; n++) {
        t_end += 0.01;
        assert_count(&t, t_end, 1, 0);
        assert_ok(taho_advance(t.scheme, t.state, t_end));
        assert_true(time_of(t.state) == t_end);
    }
    assert_ok(taho_advance_steps(t.scheme, at_once, 50000));
    assert_ok(taho_state_set_time(at_once, t_end));
    assert_same_bits(t.state, at_once);
    taho_state_destroy(at_once);
    trial_close(&t);
}

static void the_last_step_has_its_own_coefficients(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 5 * ((size_t)METHODS - 1); n++) {
        const taho_method method = every_method[n % (METHODS - 1)];
        trial t;
        trial_open(&t, (trial_plan){.method = method, .index = 13 * n, .cells = CELLS});
        taho_state *by_hand = clone_of(t.state);
        const double t_end = 12.8 * t.dt;
        double last = 0;
        taho_scheme *shorter = NULL;
        assert_ok(taho_count_steps(t.scheme, t.state, t_end, NULL, &last));
        assert_ok(taho_scheme_create(&shorter, t.a.model, method, TRIAL_DX, last));
        assert_ok(taho_advance_steps(t.scheme, by_hand, 12));
        assert_ok(taho_advance_steps(shorter, by_hand, 1));
        assert_ok(taho_advance(t.scheme, t.state, t_end));
        assert_true(time_of(t.state) == t_end);
        assert_ok(taho_advance(t.scheme, t.state, t_end)); /* which is now nothing to do */
        assert_ok(taho_state_set_time(by_hand, t_end));
        assert_same_bits(t.state, by_hand);
        taho_scheme_destroy(shorter);
        taho_state_destroy(by_hand);
        trial_close(&t);
    }
}

/* KINETIC2 leaves shifted values behind, which another method must not take for f. */
static void methods_may_take_turns(void **unused) {
    (void)unused;
    trial t;
    taho_scheme *upwind = NULL;
    open_plain(&t, TAHO_METHOD_KINETIC2, 0.03);
    assert_ok(taho_scheme_create(&upwind, t.a.model, TAHO_METHOD_ROE, TRIAL_DX, 0));
    assert_ok(taho_advance_steps(t.scheme, t.state, 10));
    taho_state *reset = clone_of(t.state);
    double *f = read_f(t.state);
    assert_ok(taho_state_set_f(reset, f, t.rows * CELLS));
    assert_ok(taho_advance(upwind, t.state, 0.5));
    assert_ok(taho_advance(upwind, reset, 0.5));
    double *g = read_f(t.state);
    assert_ok(taho_state_get_f(reset, f, t.rows * CELLS));
    assert_all_near(t.rows * CELLS, f, g, 1e-15);
    free(f);
    free(g);
    taho_state_destroy(reset);
    taho_scheme_destroy(upwind);
    trial_close(&t);
}

static const double times[] = {0, 0.1, 0.1, 0.155, 0.9, 1.234};

/* Takes a second state along by taho_advance(). */
typedef struct {
    const taho_scheme *scheme;
    taho_state *beside;
    size_t seen, stop_at;
} escort;

static int compare_with_escort(void *context, size_t index, const taho_state *state) {
    escort *e = context;
    (void)index;
    assert_ok(taho_advance(e->scheme, e->beside, times[e->seen]));
    assert_same_bits(state, e->beside);
    return e->seen++ == e->stop_at;
}

static int check_index(void *context, size_t index, const taho_state *state) {
    assert_int_equal(index, ((escort *)context)->seen);
    return compare_with_escort(context, index, state);
}

static void an_observer_sees_each_time_and_may_stop_the_run(void **unused) {
    (void)unused;
    for (size_t stop_at = 0; stop_at < COUNT(times) - 1; stop_at++) {
        trial t;
        open_plain(&t, TAHO_METHOD_KINETIC2, 0.02);
        escort e = {t.scheme, clone_of(t.state), 0, stop_at};
        assert_fails(taho_advance_observed(t.scheme, t.state, COUNT(times), times, check_index, &e),
                     TAHO_ERROR_CANCELLED, "the observer cancelled");
        assert_true(time_of(t.state) == times[stop_at]);
        assert_ok(taho_advance_observed(t.scheme, t.state, 0, times, check_index, &e));
        assert_ok(taho_advance_observed(t.scheme, t.state, COUNT(times) - e.seen, times + e.seen,
                                        compare_with_escort, &e));
        assert_int_equal(e.seen, COUNT(times));
        taho_state_destroy(e.beside);
        trial_close(&t);
    }
}

typedef struct {
    const taho_state *state;
    size_t calls, stop_at;
    double t[64], t_end;
} diary;

static int keep_diary(void *context, double t, double t_end) {
    diary *d = context;
    assert_true(time_of(d->state) == t);
    assert_in_range(d->calls, 0, COUNT(d->t) - 1);
    d->t[d->calls] = t;
    d->t_end = t_end;
    return ++d->calls == d->stop_at;
}

static void progress_comes_at_its_interval_and_at_the_end(void **unused) {
    (void)unused;
    trial t;
    open_plain(&t, TAHO_METHOD_KINETIC2, 0.01);
    diary d = {.state = t.state, .stop_at = 5}; /* at the end, where it is too late */
    assert_ok(taho_state_set_progress(t.state, keep_diary, &d, 25));
    assert_ok(taho_advance(t.scheme, t.state, 1.005));
    assert_int_equal(d.calls, 5);
    assert_all_near(5, d.t, ((double[]){0.25, 0.5, 0.75, 1, 1.005}), 1e-15);
    assert_true(d.t_end == 1.005);

    d = (diary){.state = t.state};
    assert_ok(taho_advance_steps(t.scheme, t.state, 50));
    assert_int_equal(d.calls, 2);
    assert_true(d.t_end == d.t[1]);

    d = (diary){.state = t.state};
    assert_ok(taho_state_set_progress(t.state, keep_diary, &d, 0));
    assert_ok(taho_advance_steps(t.scheme, t.state, 20000000 / CELLS));
    assert_in_range(d.calls, 2, 20);
    assert_ok(taho_state_set_progress(t.state, NULL, NULL, 1));
    assert_ok(taho_advance_steps(t.scheme, t.state, 100));
    assert_in_range(d.calls, 2, 20);
    trial_close(&t);
}

static void a_cancelled_run_goes_on_to_the_same_bits(void **unused) {
    (void)unused;
    for (size_t index = 0; index < TRIALS; index += 3) {
        trial t;
        trial_open(&t, trial_pick(index, 100));
        taho_state *state = clone_of(t.state);
        const uint64_t interval = 1 + index % 10;
        diary d = {.state = state, .stop_at = 1 + index % 4};
        assert_ok(taho_state_set_progress(state, keep_diary, &d, interval));
        assert_ok(taho_state_set_tiling(state, index % 2 * 40, 0));
        assert_fails(taho_advance(t.scheme, state, 40.5 * t.dt), TAHO_ERROR_CANCELLED,
                     "the progress callback cancelled at t = ");
        assert_ok(taho_advance_steps(t.scheme, t.state, d.stop_at * interval));
        assert_same_bits(state, t.state);
        assert_ok(taho_advance(t.scheme, state, 40.5 * t.dt));
        assert_ok(taho_advance(t.scheme, t.state, 40.5 * t.dt));
        assert_same_bits(state, t.state);
        taho_state_destroy(state);
        trial_close(&t);
    }
}

static void handles_go_in_any_order(void **unused) {
    (void)unused;
    trial t;
    open_plain(&t, TAHO_METHOD_TAHO, 0.01);
    taho_state *copy = clone_of(t.state);
    assert_ok(taho_advance(t.scheme, copy, 0.555));
    assert_ok(taho_model_set_tau(t.a.model, 99));
    taho_model_destroy(t.a.model);
    t.a.model = NULL;
    assert_ok(taho_advance(t.scheme, t.state, 0.555));
    taho_scheme_destroy(t.scheme);
    t.scheme = NULL;
    assert_same_bits(t.state, copy);
    taho_state_destroy(copy);
    taho_state_destroy(NULL);
    trial_close(&t);
}

static int count_calls(void *calls, size_t index, const taho_state *state) {
    (void)index, (void)state;
    ++*(int *)calls;
    return 0;
}

static void times_and_spacings_that_differ_by_rounding_are_the_same(void **unused) {
    (void)unused;
    const double x0 = 1000;
    const double listed[] = {0.1 * 3, 0.3, 0.1 * 3, 0.29};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    taho_state *wider = NULL;
    int calls = 0;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1}, 2));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, (x0 + 0.1) - x0, 0.007));
    assert_ok(taho_state_create(&state, model, 5, x0, 0.1));
    assert_ok(taho_state_create(&wider, model, 5, x0, 0.1000000001));
    assert_fails(taho_advance_observed(scheme, state, 4, listed, count_calls, &calls),
                 TAHO_ERROR_ARGUMENT, "times[3] is 0.29, before 0.3");
    assert_ok(taho_advance_observed(scheme, state, 3, listed, count_calls, &calls));
    assert_int_equal(calls, 3);
    assert_fails(taho_advance(scheme, wider, 1), TAHO_ERROR_MISMATCH, "dx");
    taho_state_destroy(state);
    taho_state_destroy(wider);
    taho_scheme_destroy(scheme);

    /* Coefficients typed to seven digits are mended in l = 0. */
    const double beta[] = {0, 0.6666666, 0.3333333, 0.3333333, 0.6666666, 0};
    double mended[6];
    assert_ok(taho_scheme_create_custom(&scheme, model, 0.1, 0, NULL, NULL, beta, NULL, NULL));
    assert_ok(taho_scheme_get_beta(scheme, mended, 6));
    assert_near(mended[1], 0.6666667, 1e-15);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounding_takes_no_sliver),
        cmocka_unit_test(a_summed_time_takes_no_sliver),
        cmocka_unit_test(the_last_step_has_its_own_coefficients),
        cmocka_unit_test(times_and_spacings_that_differ_by_rounding_are_the_same),
        cmocka_unit_test(methods_may_take_turns),
        cmocka_unit_test(an_observer_sees_each_time_and_may_stop_the_run),
        cmocka_unit_test(progress_comes_at_its_interval_and_at_the_end),
        cmocka_unit_test(a_cancelled_run_goes_on_to_the_same_bits),
        cmocka_unit_test(handles_go_in_any_order),
    };
    return cmocka_run_group_tests_name("advance", tests, NULL, NULL);
}
