/* The standard problems, each as one call to the solver with no grid given. */
#include "benchmarks/benchmark.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

static const char FOLDER[] = "tests/data/reference";

static taho_state *solve(const benchmark *b, double tolerance, double *estimate) {
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    assert_ok(benchmark_solver(&solver, b, tolerance));
    assert_ok(taho_solver_advance(solver, b->t_end));
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_solver_get_estimate(solver, estimate));
    taho_solver_destroy(solver);
    return state;
}

/* As taho/solve.h defines it. No wave leaves the interval. */
static double l1_error(const benchmark *b, const taho_state *state) {
    enum { POINTS = 10000 };
    taho_model *model = NULL;
    double rest[BENCHMARK_COMPONENTS];
    double errors[BENCHMARK_COMPONENTS] = {0};
    double sizes[BENCHMARK_COMPONENTS] = {0};
    assert_ok(taho_state_copy_model(&model, state));
    assert_ok(taho_model_get_rest_state(model, rest, b->k));
    taho_model_destroy(model);
    for (size_t j = 0; j < POINTS; j++) {
        const double x = b->x_min + ((double)j + 0.5) * (b->x_max - b->x_min) / POINTS;
        double exact[BENCHMARK_COMPONENTS];
        double u[BENCHMARK_COMPONENTS];
        b->exact(b, x, b->t_end, exact);
        assert_ok(taho_state_sample_u(state, 1, &x, u));
        for (size_t c = 0; c < b->k; c++) {
            errors[c] += fabs(u[c] - exact[c]);
            sizes[c] += fabs(exact[c] - rest[c]);
        }
    }
    return fmax(errors[0], fmax(errors[1], errors[2])) / fmax(sizes[0], fmax(sizes[1], sizes[2]));
}

static void shocks_meet_the_tolerance_in_l1(void **unused) {
    (void)unused;
    const benchmark *const problems[] = {
        &sod, &dam_break, &dry_dam_break, &green_light, &red_light, &lane_drop, NULL};
    for (size_t n = 0; problems[n]; n++) {
        double estimate = NAN;
        taho_state *state = solve(problems[n], 1e-3, &estimate);
        assert_between(l1_error(problems[n], state), estimate / 10, estimate);
        taho_state_destroy(state);
    }
}

static void a_shock_in_the_maximum_norm_is_refused_for_l1(void **unused) {
    (void)unused;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    assert_ok(benchmark_solver(&solver, &red_light, 1e-3));
    assert_ok(taho_solver_set_norm(solver, TAHO_NORM_MAX));
    assert_ok(taho_solver_set_budget(solver, 3e7));
    assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_TOLERANCE, "TAHO_NORM_L1");
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_between(l1_error(&red_light, state), 0, 3e-2);
    taho_state_destroy(state);
    taho_solver_destroy(solver);
}

static double table_error(const benchmark *b, double tolerance) {
    static benchmark_curve reference;
    double u[BENCHMARK_POINTS];
    double estimate = NAN;
    assert_ok(benchmark_reference(&reference, b, FOLDER));
    taho_state *state = solve(b, tolerance, &estimate);
    assert_ok(taho_state_sample_u(state, reference.points, reference.at, u));
    if (b->leaves_out_first) {
        size_t m = 0;
        assert_ok(taho_state_get_shape(state, NULL, &m));
        double *f = doubles(m * reference.points);
        assert_ok(taho_state_sample_f(state, reference.points, reference.at, f));
        for (size_t j = 0; j < reference.points; j++)
            u[j] -= f[j];
        free(f);
    }
    taho_state_destroy(state);
    return benchmark_error(b, &reference, u);
}

/* Su and Olson's table is for infinitely many ordinates, and 32 are 5e-4 from it. */
static void profiles_match_their_tables(void **unused) {
    (void)unused;
    assert_between(table_error(&tumbling, 1e-3), 0, 1e-3);
    assert_between(table_error(&tumbling, 1e-6), 0, 1e-6);
    assert_between(table_error(&reed, 1e-6), 0, 1e-6);
    assert_between(table_error(&su_olson, 1e-3), 0, 1e-3);
}

/* `method` is NULL for the solver's own choice. */
static double outlet_error(const benchmark *b, double tolerance, const taho_method *method) {
    static benchmark_curve reference;
    double outlet[2 * BENCHMARK_POINTS];
    taho_solver *solver = NULL;
    assert_ok(benchmark_reference(&reference, b, FOLDER));
    assert_ok(benchmark_solver(&solver, b, tolerance));
    if (method)
        assert_ok(taho_solver_set_method(solver, *method));
    assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, reference.points, reference.at, outlet));
    taho_solver_destroy(solver);
    for (size_t n = 0; n < b->k * reference.points; n++)
        outlet[n] /= b->outlet_speed;
    return benchmark_error(b, &reference, outlet);
}

static void breakthrough_curves_match_their_tables(void **unused) {
    (void)unused;
    const double peak = 0.5;
    assert_between(outlet_error(&column, 1e-6, NULL), 0, 1e-6 * peak);
    assert_between(outlet_error(&column, 1e-9, NULL), 0, 1e-9 * peak);
    assert_between(outlet_error(&column, 1e-2, &(taho_method){TAHO_METHOD_MUSCL}), 0, 1e-2 * peak);
    assert_between(outlet_error(&langmuir, 2e-2, NULL), 0, 2e-2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shocks_meet_the_tolerance_in_l1),
        cmocka_unit_test(a_shock_in_the_maximum_norm_is_refused_for_l1),
        cmocka_unit_test(profiles_match_their_tables),
        cmocka_unit_test(breakthrough_curves_match_their_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
