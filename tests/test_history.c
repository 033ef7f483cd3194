/* Inflows from tables, and histories of the flux through an end. */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

static const taho_status bad = TAHO_ERROR_ARGUMENT;
static const taho_side left = TAHO_SIDE_LEFT;
static const taho_side right = TAHO_SIDE_RIGHT;

/* A bed on [0, 2] with the velocities 0 and 1, stepped by 0.08. */
typedef struct {
    taho_scheme *scheme;
    taho_state *state;
} bed;

static bed open_bed(taho_method method) {
    bed b = {0};
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (double[]){0, 1}, (double[]){0.5, 0.5}));
    assert_ok(taho_scheme_create(&b.scheme, model, method, 0.125, 0.08));
    assert_ok(taho_state_create(&b.state, model, 16, 0.0625, 0.125));
    assert_ok(taho_state_set_boundary_outflow(b.state, right));
    taho_model_destroy(model);
    return b;
}

static void close_bed(bed b) {
    taho_state_destroy(b.state);
    taho_scheme_destroy(b.scheme);
}

static double entered_by(bed b, double t) {
    double mass = 0;
    assert_ok(taho_advance(b.scheme, b.state, t));
    assert_ok(taho_state_get_crossed(b.state, left, &mass, 1));
    return mass;
}

static size_t spans_at(const taho_state *state, taho_side side) {
    size_t spans = 0;
    assert_ok(taho_state_get_history_length(state, side, &spans));
    return spans;
}

static void a_table_feeds_exactly_its_integral(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_KINETIC2, TAHO_METHOD_MUSCL};
    for (size_t n = 0; n < COUNT(methods); n++) {
        bed b = open_bed(methods[n]);
        assert_ok(taho_state_set_boundary_inflow_table(b.state, left, 2, (double[]){0.1, 0.15},
                                                       (double[]){7, 7, 20, 0},
                                                       TAHO_INTERPOLATION_STEPS));
        assert_near(entered_by(b, 0.08), 0, 0);
        assert_near(entered_by(b, 1), 1, 1e-14);

        /* Up to 4, a jump at a time that is given twice but for rounding, then from 1 down to ½. */
        assert_ok(taho_state_set_boundary_inflow_table(
            b.state, left, 4, (double[]){1.1, nextafter(1.3, 2), 1.3, 2.3},
            (double[]){0, 0, 0, 0, 0, 4, 1, 0.5}, TAHO_INTERPOLATION_RAMPS));
        assert_near(entered_by(b, 1.2), 1.1, 1e-14);
        assert_near(entered_by(b, 3.3), 1 + 0.4 + 0.75 + 0.5, 1e-14);
        assert_ok(taho_state_set_boundary_inflow_constant(b.state, left, (double[]){0, 2}, 2));
        assert_near(entered_by(b, 4.3), 4.65, 1e-14);
        assert_ok(taho_state_set_boundary_inflow_constant(b.state, left, NULL, 0));
        assert_near(entered_by(b, 9), 4.65, 1e-14);
        close_bed(b);
    }
}

static void a_bad_table_leaves_the_old_one(void **unused) {
    (void)unused;
    const taho_interpolation steps = TAHO_INTERPOLATION_STEPS;
    const double t[] = {1, 0};
    const double f[] = {0, 0, 1, NAN};
    bed b = open_bed(TAHO_METHOD_STD);
    taho_state *s = b.state;
    assert_ok(taho_state_set_boundary_inflow_constant(s, left, (double[]){0, 2}, 2));
    assert_fails(taho_state_set_boundary_inflow_table(s, left, 0, t, f, steps), bad, "0 times");
    assert_fails(taho_state_set_boundary_inflow_table(s, left, 2, t, f, steps), bad, "before 1");
    assert_fails(taho_state_set_boundary_inflow_table(s, left, 2, f, f, steps), bad, "f[3]");
    assert_fails(taho_state_set_boundary_inflow_table(s, left, 1, t, f, (taho_interpolation)2), bad,
                 "interpolation is 2");
    assert_fails(taho_state_set_boundary_inflow_constant(s, left, f, 3), bad, "count is 3");
    assert_fails(taho_state_set_boundary_inflow_constant(s, right, f, 2), TAHO_ERROR_UNSUPPORTED,
                 "no velocity enters");
    for (size_t nth = 1; nth <= 2; nth++) {
        fail_allocation(nth);
        assert_fails(taho_state_set_boundary_inflow_table(s, left, 1, t, f, steps),
                     TAHO_ERROR_MEMORY, "");
    }
    fail_allocation(0);
    assert_near(entered_by(b, 1), 2, 1e-14);
    close_bed(b);
}

/* The flux out at the inlet is −t, whose mean over a span is its value in the middle. */
static void a_history_has_the_mean_flux_of_each_span(void **unused) {
    (void)unused;
    static const double intervals[] = {0, 0.24, 0.25};
    static const size_t spans[] = {52, 18, 13}; /* of 51 steps and a shorter one */
    for (size_t n = 0; n < COUNT(intervals); n++) {
        bed b = open_bed(TAHO_METHOD_KINETIC2);
        double t[52];
        double lengths[52];
        double flux[52];
        assert_ok(taho_state_set_boundary_inflow_table(
            b.state, left, 2, (double[]){0, 9}, (double[]){0, 0, 0, 9}, TAHO_INTERPOLATION_RAMPS));
        assert_ok(taho_state_start_history(b.state, left, intervals[n]));
        assert_ok(taho_state_start_history(b.state, right, intervals[n]));
        assert_ok(taho_advance_steps(b.scheme, b.state, 7));
        assert_ok(taho_advance(b.scheme, b.state, 4.1));
        assert_int_equal(spans_at(b.state, left), spans[n]);
        assert_ok(taho_state_get_history(b.state, left, spans[n], t, NULL, flux));
        for (size_t s = 0; s < spans[n]; s++)
            assert_near(flux[s], -t[s], 1e-13);
        assert_ok(taho_state_sample_history(b.state, left, 3, (double[]){4.1, 0, 1.7}, flux));
        assert_all_near(3, flux, ((double[]){-4.1, 0, -1.7}), 1e-12);

        double balance = 0;
        assert_ok(taho_state_get_crossed(b.state, right, &balance, 1));
        assert_true(balance < -0.1);
        assert_ok(taho_state_get_history(b.state, right, spans[n], NULL, lengths, flux));
        for (size_t s = 0; s < spans[n]; s++)
            balance += lengths[s] * flux[s];
        assert_near(balance, 0, 1e-14);
        close_bed(b);
    }
}

static void a_history_follows_the_state(void **unused) {
    (void)unused;
    bed b = open_bed(TAHO_METHOD_STD);
    taho_state *copy = NULL;
    taho_state *moved = NULL;
    double flux = 0;
    assert_fails(taho_state_start_history(b.state, right, -1), bad, "interval is -1");
    assert_fails(taho_state_sample_history(b.state, right, 1, &flux, &flux), bad, "no history");
    assert_ok(taho_state_start_history(b.state, right, 0));
    assert_fails(taho_state_sample_history(b.state, right, 1, &flux, &flux), bad, "no step");
    assert_ok(taho_advance_steps(b.scheme, b.state, 10));
    assert_fails(taho_state_sample_history(b.state, right, 1, (double[]){0.9}, &flux), bad,
                 "runs from 0 to 0.8");
    assert_fails(taho_state_get_history(b.state, right, 9, NULL, NULL, NULL), bad, "has 10");
    assert_ok(taho_state_clone(&copy, b.state));
    assert_ok(taho_state_regrid(&moved, b.state, 8, 0.125, 0.25, TAHO_REGRIDDING_SMOOTH));
    assert_ok(taho_state_clear_history(b.state, right));
    assert_ok(taho_state_set_boundary_periodic(b.state));
    assert_fails(taho_state_start_history(b.state, right, 0), bad, "periodic");
    assert_int_equal(spans_at(moved, right), 10);
    assert_ok(taho_state_set_time(copy, 0.24));
    assert_int_equal(spans_at(copy, right), 3);
    taho_state_destroy(moved);
    taho_state_destroy(copy);
    close_bed(b);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_feeds_exactly_its_integral),
        cmocka_unit_test(a_bad_table_leaves_the_old_one),
        cmocka_unit_test(a_history_has_the_mean_flux_of_each_span),
        cmocka_unit_test(a_history_follows_the_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
