/* The solver on awkward data: what its search finds, and problems with known values. */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double (*at)(double x);
} function;

static int profile(void *context, size_t points, const double *x, double *u) {
    const function *f = context;
    for (size_t j = 0; j < points; j++)
        u[j] = f->at(x[j]);
    return 0;
}

static double box(double x) {
    return fabs(x - 0.1) < 0.3;
}

static double lopsided_hat(double x) {
    return fmax(0, 0.9 - (x > 0.13 ? 2 * (x - 0.13) : 1.125 * (0.13 - x)));
}

static double faint_kink(double x) {
    return exp(-x * x) + 1e-4 * fabs(x - 0.37);
}

static double semicircle(double x) {
    return sqrt(fmax(0, 0.25 - x * x));
}

static double steep_but_smooth(double x) {
    return exp(-1e7 * (x - 0.2) * (x - 0.2));
}

static taho_solver *traffic_from(function *f, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2.1, (const double[]){0, 1, -1}, 3));
    assert_ok(taho_solver_create(&solver, model, profile, f, -1, 1, tolerance));
    taho_model_destroy(model);
    return solver;
}

/* At t = 0 the result is the data. Returns the number of its breaks. */
static size_t assert_resolved(taho_solver *solver, const function *f, double tolerance,
                              size_t capacity, double *breaks) {
    enum { POINTS = 4001 };
    static double x[POINTS];
    static double u[POINTS];
    taho_state *state = NULL;
    size_t count = 0;
    assert_ok(taho_solver_advance(solver, 0));
    assert_ok(taho_solver_copy_state(&state, solver));
    for (size_t j = 0; j < POINTS; j++)
        x[j] = 2 * ((double)j + 0.37) / POINTS - 1;
    assert_ok(taho_state_sample_u(state, POINTS, x, u));
    for (size_t j = 0; j < POINTS; j++)
        assert_near(u[j], f->at(x[j]), tolerance);
    assert_ok(taho_state_get_breaks(state, capacity, breaks, &count));
    taho_state_destroy(state);
    taho_solver_destroy(solver);
    return count;
}

static void breaks_are_found_and_nothing_else_is_one(void **unused) {
    (void)unused;
    static const struct {
        function f;
        size_t count;
        double breaks[3], within;
    } rows[] = {{{box}, 2, {-0.2, 0.4}, 1e-14},
                {{lopsided_hat}, 3, {-0.67, 0.13, 0.58}, 1e-12},
                {{faint_kink}, 3, {-1, 0.37, 1}, 1e-7},
                {{steep_but_smooth}, 0, {0}, 0}};
    for (size_t n = 0; n < 3 * COUNT(rows); n++) {
        function f = rows[n / 3].f;
        const double tolerance = pow(1e-3, (double)(1 + n % 3));
        double breaks[3] = {0};
        assert_int_equal(assert_resolved(traffic_from(&f, tolerance), &f, tolerance, 3, breaks),
                         rows[n / 3].count);
        assert_all_near(3, breaks, rows[n / 3].breaks, rows[n / 3].within);
    }
    function round = {semicircle};
    assert_between((double)assert_resolved(traffic_from(&round, 1e-6), &round, 1e-6, 0, NULL), 0,
                   2);
}

static double table(double x) {
    const double place = 150 * (x + 1);
    const double knot = floor(place);
    return sin(knot * knot) * (knot + 1 - place) + sin((knot + 1) * (knot + 1)) * (place - knot);
}

static void every_knot_of_a_table_is_found(void **unused) {
    (void)unused;
    function f = {table};
    double breaks[301];
    assert_int_equal(assert_resolved(traffic_from(&f, 1e-8), &f, 1e-8, COUNT(breaks), breaks),
                     COUNT(breaks));
    for (size_t n = 0; n < COUNT(breaks); n++)
        assert_near(breaks[n], (double)n / 150 - 1, 1e-11);
}

static double needle(double x) {
    return (1 - x * x) / 2 + (x > 0.3 && x < 0.3 + 1e-9);
}

static void stated_breaks_show_what_no_search_would(void **unused) {
    (void)unused;
    function f = {needle};
    assert_int_equal(assert_resolved(traffic_from(&f, 1e-6), &f, 1e-6, 0, NULL), 2);
    taho_solver *solver = traffic_from(&f, 1e-6);
    const double stated[] = {0.3 + 1e-9, 7, 0.3, 0.3, -0.5};
    double breaks[4];
    assert_fails(taho_solver_set_breaks(solver, NULL, 1), TAHO_ERROR_ARGUMENT, "x is NULL");
    assert_fails(taho_solver_set_breaks(solver, (const double[]){NAN}, 1), TAHO_ERROR_ARGUMENT,
                 "x");
    assert_ok(taho_solver_set_breaks(solver, stated, COUNT(stated)));
    assert_int_equal(assert_resolved(solver, &f, 1e-6, COUNT(breaks), breaks), COUNT(breaks));
    assert_all_near(4, breaks, ((const double[]){-1, 0.3, 0.3 + 1e-9, 1}), 0);
}

static double single_precision(double x) {
    return (float)exp(-9 * x * x);
}

static void noise_is_no_obstacle_unless_it_is_above_the_tolerance(void **unused) {
    (void)unused;
    function f = {single_precision};
    (void)assert_resolved(traffic_from(&f, 1e-4), &f, 1e-6, 0, NULL);
    taho_solver *solver = traffic_from(&f, 1e-9);
    assert_fails(taho_solver_advance(solver, 0), TAHO_ERROR_TOLERANCE, "noise");
    taho_solver_destroy(solver);
}

static double solve_at(taho_model *model, double (*data)(double), double reach, double t,
                       double tolerance, double x) {
    function f = {data};
    taho_state *state = NULL;
    double u = NAN;
    assert_ok(taho_solve(&state, model, profile, &f, -reach, reach, t, tolerance));
    assert_ok(taho_state_sample_u(state, 1, &x, &u));
    taho_state_destroy(state);
    taho_model_destroy(model);
    return u;
}

static taho_model *column(double mobile, double tau) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (const double[]){0, 1},
                                       (const double[]){1 - mobile, mobile}));
    assert_ok(taho_model_set_tau(model, tau));
    return model;
}

static double lorentzian(double x) {
    return 1 / (1 + x * x);
}

static double unit_box(double x) {
    return x >= 0 && x <= 1;
}

/* Both values are from the Bessel Green's function. */
static void a_cut_tail_and_a_retained_box_are_solved(void **unused) {
    (void)unused;
    assert_near(solve_at(column(0.4, 10), lorentzian, 20, 0.1, 5e-4, 19.9999), 0.002503755109,
                5e-4);
    assert_near(solve_at(column(0.01, 1), unit_box, 1, 3000, 1e-5, 30), 0.05194066, 6e-7);
}

static int buckley_leverett(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] * u[j] / (u[j] * u[j] + 0.5 * (1 - u[j]) * (1 - u[j]));
    return 0;
}

static double rippled(double x) {
    return 0.8 * exp(-x * x) * (1 + 0.3 * cos(40 * x)) / 1.3;
}

/* The value is from a spectral solution, good to 1e-6 of the peak 0.01726. */
static void a_ripple_moves_the_front_of_a_flux_that_is_not_convex(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(
        taho_model_create_jin_xin_callback(&model, 1, 2.5, buckley_leverett, NULL, NULL, NULL));
    assert_near(solve_at(model, rippled, 6, 50, 1e-3, 35.73), 0.008437774875, 1e-3 * 0.01726);
}

/* Below 0 it is NaN, or refused, or the mirror image. */
static int fractional(void *context, size_t points, const double *u, double *F) {
    const int *kind = context;
    int refused = 0;
    for (size_t j = 0; j < points; j++) {
        F[j] = u[j] * (1 - pow(*kind == 2 ? fabs(u[j]) : u[j], 1.5));
        refused |= *kind == 1 && u[j] < 0;
    }
    return refused;
}

static double hump(double x) {
    return 0.8 * exp(-x * x);
}

static double low_box(double x) {
    return 0.8 * unit_box(x);
}

static void a_flux_need_not_be_defined_beyond_the_data(void **unused) {
    (void)unused;
    static const double times[] = {0.7, 60, 1e4};
    for (size_t n = 0; n < 2 * COUNT(times); n++) {
        double u[3];
        const double t = times[n / 2];
        for (int kind = 0; kind < 3; kind++) {
            taho_model *model = NULL;
            assert_ok(
                taho_model_create_jin_xin_callback(&model, 1, 2.5, fractional, NULL, &kind, NULL));
            u[kind] = solve_at(model, n % 2 ? low_box : hump, 6, t, 1e-3, t);
        }
        assert_near(u[0] / u[2], 1, 4e-3);
        assert_near(u[1] / u[2], 1, 4e-3);
    }
}

static void a_shock_too_thin_to_resolve_is_refused_on_a_sliver_of_the_budget(void **unused) {
    (void)unused;
    function f = {box};
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    double updates = NAN;
    double budget = NAN;
    assert_ok(taho_model_create_jin_xin(&model, 2, (const double[]){0, 0, 0.5}, 3));
    assert_ok(taho_model_set_tau(model, 1e-6));
    assert_ok(taho_solver_create(&solver, model, profile, &f, -1, 1, 1e-3));
    assert_fails(taho_solver_advance(solver, 0.5), TAHO_ERROR_TOLERANCE, "L1");
    assert_ok(taho_solver_get_statistic(solver, TAHO_STATISTIC_UPDATES, &updates));
    assert_ok(taho_solver_get_budget(solver, &budget));
    assert_between(updates, 1, budget / 25);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shock_too_thin_to_resolve_is_refused_on_a_sliver_of_the_budget),
        cmocka_unit_test(breaks_are_found_and_nothing_else_is_one),
        cmocka_unit_test(every_knot_of_a_table_is_found),
        cmocka_unit_test(stated_breaks_show_what_no_search_would),
        cmocka_unit_test(noise_is_no_obstacle_unless_it_is_above_the_tolerance),
        cmocka_unit_test(a_cut_tail_and_a_retained_box_are_solved),
        cmocka_unit_test(a_ripple_moves_the_front_of_a_flux_that_is_not_convex),
        cmocka_unit_test(a_flux_need_not_be_defined_beyond_the_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
