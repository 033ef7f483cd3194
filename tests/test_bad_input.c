/* Bad input to models, states and runs: a status, a message that names it, and nothing changed. */
#include "support/trial.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define assert_bad(call, words) assert_fails(call, TAHO_ERROR_ARGUMENT, words)
#define assert_past(call, words) assert_fails(call, TAHO_ERROR_LIMIT, words)
#define assert_needs(call, name) assert_bad(call, name " is NULL")

enum { CELLS = 4 };

static const double two[] = {-1, 1};
static const double halves[] = {0, 0.5, 0, 0.5};
static const double spoilt[] = {0, NAN, 0, 0, 0, 0, 0, 0};

/* Every test shares one trial, with k = 1 and m = 2, and a twin that no bad call has touched. */
static trial t, twin;
static double values[2 * CELLS];

static int open_trials(void **unused) {
    (void)unused;
    const trial_plan plan = {.method = TAHO_METHOD_TAHO, .index = 4, .cells = CELLS};
    trial_open(&t, plan);
    trial_open(&twin, plan);
    return 0;
}

static int compare_trials(void **unused) {
    (void)unused;
    taho_scheme *anew = NULL;
    assert_ok(taho_scheme_create(&anew, t.a.model, TAHO_METHOD_TAHO, TRIAL_DX, 0));
    assert_ok(taho_advance(anew, t.state, 1));
    assert_ok(taho_advance(twin.scheme, twin.state, 1));
    assert_same_bits(t.state, twin.state);
    taho_scheme_destroy(anew);
    trial_close(&t);
    trial_close(&twin);
    return 0;
}

static void creating_a_model(void **unused) {
    (void)unused;
    taho_model *m = NULL;
    const taho_field_fn field = zoo_maxwellian;
    assert_needs(taho_model_create_jin_xin(NULL, 1, halves, 2), "out");
    assert_needs(taho_model_create_jin_xin(&m, 1, NULL, 2), "flux");
    assert_bad(taho_model_create_jin_xin(&m, 0, halves, 2), "lambda is 0");
    assert_bad(taho_model_create_jin_xin(&m, INFINITY, halves, 2), "lambda is inf");
    assert_bad(taho_model_create_jin_xin(&m, 1, spoilt, 2), "flux[1] is nan");
    assert_bad(taho_model_create_jin_xin(&m, 1, halves, 0), "terms is 0");
    assert_past(taho_model_create_jin_xin(&m, 1, halves, 17),
                "terms is 17; it must be from 1 to 16");
    assert_bad(taho_model_create_jin_xin_at(&m, 1, halves, 2, NAN), "rest[0] is nan");
    assert_needs(taho_model_create_three_velocity(NULL, 1, 0.1, halves, 2, 0), "out");
    assert_bad(taho_model_create_three_velocity(&m, -1, 0.1, halves, 2, 0), "lambda is -1");
    assert_bad(taho_model_create_three_velocity(&m, 1, 1, halves, 2, 0), "beta is 1");
    assert_bad(taho_model_create_three_velocity(&m, 1, NAN, halves, 2, 0), "beta is nan");

    assert_needs(taho_model_create_polynomial(NULL, 2, two, halves, 2), "out");
    assert_needs(taho_model_create_polynomial(&m, 2, NULL, halves, 2), "velocities");
    assert_needs(taho_model_create_polynomial(&m, 2, two, NULL, 2), "coefficients");
    assert_bad(taho_model_create_polynomial(&m, 1, two, halves, 2), "m is 1");
    assert_past(taho_model_create_polynomial(&m, 257, two, halves, 2), "from 2 to 256");
    assert_bad(taho_model_create_polynomial(&m, 2, spoilt, halves, 2), "velocities[1] is nan");
    assert_bad(taho_model_create_polynomial(&m, 2, two, spoilt, 2), "coefficients[1] is nan");
    assert_bad(taho_model_create_polynomial(&m, 2, two, halves, 1), "terms is 1");
    assert_bad(taho_model_create_piecewise(&m, 2, two, 0, two, halves, 2, 0), "pieces is 0");
    assert_past(taho_model_create_piecewise(&m, 2, two, 33, two, halves, 2, 0), "from 1 to 32");
    assert_needs(taho_model_create_piecewise(&m, 2, two, 2, NULL, halves, 2, 0), "breaks");
    assert_bad(taho_model_create_piecewise(&m, 2, two, 3, halves + 1, halves, 2, 0),
               "breaks[1] is 0; it must be above 0.5");

    assert_needs(taho_model_create_linear(NULL, 1, 2, two, halves), "out");
    assert_needs(taho_model_create_linear(&m, 1, 2, two, NULL), "weights");
    assert_bad(taho_model_create_linear(&m, 1, 2, two, spoilt), "weights[1] is nan");
    assert_bad(taho_model_create_linear(&m, 0, 2, two, halves), "k is 0");
    assert_past(taho_model_create_linear(&m, 17, 2, two, halves),
                "k is 17; it must be from 1 to 16");
    assert_past(taho_model_create_linear(&m, 16, 17, two, halves), "from 2 to 16");
    assert_past(taho_model_create_linear(&m, 2, SIZE_MAX / 2 + 3, two, halves), "m is");
    assert_needs(taho_model_create_callback(NULL, 1, 2, two, field, NULL, NULL, NULL), "out");
    assert_needs(taho_model_create_callback(&m, 1, 2, two, NULL, NULL, NULL, NULL), "maxwellian");
    assert_past(taho_model_create_callback(&m, 99, 2, two, field, NULL, NULL, NULL), "k is 99");
    assert_bad(taho_model_create_callback(&m, 2, 2, two, field, NULL, NULL, spoilt), "rest[1]");
    assert_needs(taho_model_create_jin_xin_callback(NULL, 1, 1, field, NULL, NULL, NULL), "out");
    assert_needs(taho_model_create_jin_xin_callback(&m, 1, 1, NULL, NULL, NULL, NULL), "flux");
    assert_bad(taho_model_create_jin_xin_callback(&m, 0, 1, field, NULL, NULL, NULL), "k is 0");
    assert_bad(taho_model_create_jin_xin_callback(&m, 1, NAN, field, NULL, NULL, NULL), "lambda");
    assert_needs(taho_model_clone(NULL, t.a.model), "out");
    m = t.a.model;
    assert_needs(taho_model_clone(&m, NULL), "model");
    assert_null(m);
}

static void using_a_model(void **unused) {
    (void)unused;
    taho_model *m = t.a.model;
    assert_needs(taho_model_set_tau(NULL, 1), "model");
    assert_bad(taho_model_set_tau(m, 0), "tau is 0");
    assert_bad(taho_model_set_tau(m, INFINITY), "tau is inf");
    assert_needs(taho_model_set_rest_state(NULL, two, 1), "model");
    assert_needs(taho_model_set_rest_state(m, NULL, 1), "u");
    assert_bad(taho_model_set_rest_state(m, two, 2), "count is 2, but u has 1");
    assert_bad(taho_model_set_rest_state(m, spoilt + 1, 1), "u[0] is nan");
    assert_needs(taho_model_get_shape(NULL, NULL, NULL), "model");
    assert_needs(taho_model_get_tau(NULL, values), "model");
    assert_needs(taho_model_get_tau(m, NULL), "tau");
    assert_needs(taho_model_get_rest_state(NULL, values, 1), "model");
    assert_bad(taho_model_get_rest_state(m, values, 0), "count is 0");
    assert_needs(taho_model_get_velocities(NULL, values, 2), "model");
    assert_bad(taho_model_get_velocities(m, values, 3), "count is 3");
    taho_status (*const functions[])(const taho_model *, size_t, const double *, double *) = {
        taho_model_maxwellian, taho_model_jacobian, taho_model_flux};
    for (size_t n = 0; n < COUNT(functions); n++) {
        assert_needs(functions[n](NULL, 2, two, values), "model");
        assert_needs(functions[n](m, 2, NULL, values), "u");
        assert_needs(functions[n](m, 2, two, NULL), "");
        assert_bad(functions[n](m, 2, spoilt, values), "u[1] is nan");
        assert_past(functions[n](m, SIZE_MAX / 4, two, values), "overflow");
    }
}

static void creating_a_state(void **unused) {
    (void)unused;
    const taho_model *m = t.a.model;
    taho_state *s = t.state;
    assert_needs(taho_state_create(NULL, m, 1, 0, 1), "out");
    assert_needs(taho_state_create(&s, NULL, 1, 0, 1), "model");
    assert_null(s);
    assert_bad(taho_state_create(&s, m, 0, 0, 1), "cells is 0");
    assert_past(taho_state_create(&s, m, SIZE_MAX, 0, 1), "cells is");
    assert_past(taho_state_create(&s, m, SIZE_MAX / 32 + 2, 0, 1), "cells is");
    assert_bad(taho_state_create(&s, m, 1, NAN, 1), "x0 is nan");
    assert_bad(taho_state_create(&s, m, 1, 0, -1), "dx is -1");
    assert_bad(taho_state_create(&s, m, 100, 0, 1e307), "the grid's length");
    assert_needs(taho_state_clone(NULL, t.state), "out");
    assert_needs(taho_state_clone(&s, NULL), "state");
}

static int any_profile(void *context, size_t points, const double *x, double *u) {
    return zoo_maxwellian(context, points, x, u);
}

static void a_states_values(void **unused) {
    (void)unused;
    taho_state *s = t.state;
    taho_status (*const setters[])(taho_state *, const double *, size_t) = {
        taho_state_set_f, taho_state_set_u, taho_state_set_flux};
    for (size_t n = 0; n < COUNT(setters); n++) {
        const size_t count = n ? CELLS : 2 * CELLS;
        assert_needs(setters[n](NULL, values, count), "state");
        assert_needs(setters[n](s, NULL, count), "");
        assert_bad(setters[n](s, values, 3), "count is 3");
        assert_bad(setters[n](s, spoilt, count), "[1] is nan");
    }
    const double huge[2 * CELLS] = {0, 0, 1e308, 0, 0, 0, 1e308, 0};
    assert_bad(taho_state_set_f(s, huge, COUNT(huge)), "cell 2 are too large");
    assert_bad(taho_state_set_u(s, huge, CELLS), "cell 2 are too large");
    taho_status (*const getters[])(const taho_state *, double *, size_t) = {
        taho_state_get_f, taho_state_get_u, taho_state_get_flux, taho_state_get_x};
    for (size_t n = 0; n < COUNT(getters); n++) {
        assert_needs(getters[n](NULL, values, CELLS), "state");
        assert_needs(getters[n](s, NULL, CELLS), "");
        assert_bad(getters[n](s, values, 5), "count is 5");
    }
    assert_needs(taho_state_init_u(NULL, any_profile, NULL, 0), "state");
    assert_needs(taho_state_init_f(NULL, any_profile, NULL, 0), "state");
    assert_needs(taho_state_init_u(s, NULL, NULL, 0), "profile");
    assert_bad(taho_state_init_f(s, any_profile, NULL, (taho_sampling)3), "sampling is 3");
    assert_needs(taho_state_get_shape(NULL, NULL, NULL), "state");
    assert_needs(taho_state_get_grid(NULL, NULL, NULL, NULL), "state");
    assert_needs(taho_state_get_time(NULL, values), "state");
    assert_needs(taho_state_get_time(s, NULL), "t");
    assert_needs(taho_state_set_time(NULL, 0), "state");
    assert_bad(taho_state_set_time(s, -INFINITY), "t is -inf");
}

static void a_states_ends_and_settings(void **unused) {
    (void)unused;
    taho_boundary kind = TAHO_BOUNDARY_REST;
    for (int n = 0; n < 3; n++) {
        taho_state *s = n ? t.state : NULL;
        const taho_side side = (taho_side)(n == 1 ? 2 : -n);
        const char *words = n ? "side is" : "state is NULL";
        assert_bad(taho_state_set_boundary_rest(s, side), words);
        assert_bad(taho_state_set_boundary_fixed(s, side, two, 1), words);
        assert_bad(taho_state_set_boundary_outflow(s, side), words);
        assert_bad(taho_state_set_boundary_wall(s, side, NULL), words);
        assert_bad(taho_state_set_boundary_inflow(s, side, trial_inflow, NULL), words);
        assert_bad(taho_state_set_boundary_ghost(s, side, trial_ghost, NULL), words);
        assert_bad(taho_state_get_boundary(s, side, &kind), words);
        assert_bad(taho_state_get_crossed(s, side, values, 1), words);
    }
    taho_state *s = t.state;
    assert_needs(taho_state_set_boundary_periodic(NULL), "state");
    assert_needs(taho_state_set_boundary_fixed(s, 0, NULL, 1), "u");
    assert_bad(taho_state_set_boundary_fixed(s, 0, two, 2), "count is 2");
    assert_bad(taho_state_set_boundary_fixed(s, 0, spoilt + 1, 1), "u[0] is nan");
    assert_bad(taho_state_set_boundary_fixed(s, 0, &(double){1e300}, 1), "M(u)");
    assert_bad(taho_state_set_boundary_wall(s, 0, halves + 1), "parity[0] is 0.5");
    assert_needs(taho_state_set_boundary_inflow(s, 0, NULL, NULL), "inflow");
    assert_needs(taho_state_set_boundary_ghost(s, 0, NULL, NULL), "ghost");
    assert_needs(taho_state_get_boundary(s, 0, NULL), "kind");
    assert_bad(taho_state_get_crossed(s, 0, values, 2), "count is 2");
    assert_needs(taho_state_set_threads(NULL, 1), "state");
    assert_past(taho_state_set_threads(s, TAHO_MAX_THREADS + 1), "from 1 to 1024");
    assert_needs(taho_state_set_parallel_for(NULL, NULL, NULL), "state");
    assert_needs(taho_state_set_tiling(NULL, 0, 0), "state");
    assert_needs(taho_state_set_progress(NULL, NULL, NULL, 0), "state");
    assert_needs(taho_state_get_failure(NULL, values, values), "state");
    assert_needs(taho_state_get_failure(s, NULL, values), "x_min");
    assert_needs(taho_state_get_failure(s, values, NULL), "x_max");
    assert_ok(taho_state_set_tiling(s, SIZE_MAX, SIZE_MAX)); /* more than enough is no error */
    assert_ok(taho_state_set_threads(s, TAHO_MAX_THREADS));
}

static int never(void *context, size_t index, const taho_state *state) {
    (void)context, (void)index, (void)state;
    return 1;
}

static void advancing(void **unused) {
    (void)unused;
    const taho_scheme *scheme = t.scheme;
    taho_state *s = t.state;
    assert_needs(taho_advance(NULL, s, 1), "scheme");
    assert_needs(taho_advance(scheme, NULL, 1), "state");
    assert_bad(taho_advance(scheme, s, NAN), "t_end is nan");
    assert_bad(taho_advance(scheme, s, -1e-6), "before the state's time 0");
    assert_past(taho_advance(scheme, s, 1.01e15 * t.dt), "the limit is 1e+15");
    assert_past(taho_advance(scheme, s, 1e308), "the limit is 1e+15");
    assert_needs(taho_advance_steps(scheme, NULL, 1), "state");
    assert_past(taho_advance_steps(scheme, s, TAHO_MAX_STEPS + 1), "1000000000000001");
    assert_needs(taho_count_steps(NULL, s, 1, NULL, NULL), "scheme");
    assert_needs(taho_advance_observed(NULL, s, 2, halves, never, NULL), "scheme");
    assert_needs(taho_advance_observed(scheme, s, 2, NULL, never, NULL), "times");
    assert_needs(taho_advance_observed(scheme, s, 2, halves, NULL, NULL), "observer");
    assert_bad(taho_advance_observed(scheme, s, 2, spoilt, never, NULL), "times[1] is nan");
    assert_bad(taho_advance_observed(scheme, s, 2, halves + 1, never, NULL), "times[1] is 0");
    assert_bad(taho_advance_observed(scheme, s, 2, two, never, NULL), "before the state's time");
    assert_bad(taho_advance_observed(scheme, s, 2, two, never, NULL), "times[0]");
    assert_past(taho_advance_observed(scheme, s, 2, (double[]){1, 1e30}, never, NULL), "times[1]");
    assert_past(taho_advance_observed(scheme, s, 2, (double[]){1, 1e30}, never, NULL), "1e+15");
    assert_past(taho_advance_observed(scheme, s, SIZE_MAX, halves, never, NULL), "overflow");
    assert_needs(taho_advance_many(1, NULL, &s, halves, 1, NULL, NULL, NULL), "schemes");
    assert_needs(taho_advance_many(1, &scheme, NULL, halves, 1, NULL, NULL, NULL), "states");
    assert_needs(taho_advance_many(1, &scheme, &s, NULL, 1, NULL, NULL, NULL), "t_end");
    assert_past(taho_advance_many(SIZE_MAX, &scheme, &s, halves, 1, NULL, NULL, NULL), "overflow");
    assert_needs(taho_advance_many(1, &scheme, &(taho_state *){NULL}, halves, 1, NULL, NULL, NULL),
                 "problem 0: state");
}

static void a_scheme_for_something_else(void **unused) {
    (void)unused;
    static const char *const differences[] = {"velocities",  "tau",    "rest state",
                                              "Maxwellians", "k or m", "dx = 0.2"};
    for (size_t n = 0; n < COUNT(differences); n++) {
        animal other;
        taho_scheme *scheme = NULL;
        zoo_pick(&other, n == 4 ? 30 : 4);
        double *fields[] = {other.lambda, &other.tau, other.rest, other.offset};
        if (n < COUNT(fields))
            *fields[n] += 0.01;
        other.offset[1] = n == 3 ? -other.offset[0] : other.offset[1];
        zoo_rebuild(&other);
        assert_ok(taho_scheme_create(&scheme, other.model, TAHO_METHOD_STD, n == 5 ? 0.2 : 0.1, 0));
        assert_fails(taho_advance(scheme, t.state, 1), TAHO_ERROR_MISMATCH, differences[n]);
        assert_fails(taho_advance_steps(scheme, t.state, 1), TAHO_ERROR_MISMATCH, differences[n]);
        taho_scheme_destroy(scheme);
        taho_model_destroy(other.model);
    }
}

static void statuses_and_the_version_have_names(void **unused) {
    (void)unused;
    for (int status = TAHO_ERROR_ARGUMENT; status <= TAHO_ERROR_MPI; status++)
        assert_int_equal(strncmp(taho_status_name((taho_status)status), "TAHO_ERROR_", 11), 0);
    assert_string_equal(taho_status_name(TAHO_OK), "TAHO_OK");
    assert_string_equal(taho_status_name((taho_status)-1), "unknown status");
    char text[32];
    const int number = taho_version_number();
    (void)snprintf(text, sizeof text, "%d.%d.%d", number / 10000, number / 100 % 100, number % 100);
    assert_string_equal(taho_version(), text);
    assert_int_equal(number,
                     10000 * TAHO_VERSION_MAJOR + 100 * TAHO_VERSION_MINOR + TAHO_VERSION_PATCH);
}

#define guarded(test) cmocka_unit_test_setup_teardown(test, open_trials, compare_trials)

int main(void) {
    const struct CMUnitTest tests[] = {
        guarded(creating_a_model),
        guarded(using_a_model),
        guarded(creating_a_state),
        guarded(a_states_values),
        guarded(a_states_ends_and_settings),
        guarded(advancing),
        guarded(a_scheme_for_something_else),
        cmocka_unit_test(statuses_and_the_version_have_names),
    };
    return cmocka_run_group_tests_name("bad input", tests, NULL, NULL);
}
