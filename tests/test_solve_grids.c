/* The solver with ends, far states and media, against closed forms. A linear problem in layers is
 * solved twice: as the solver likes, which is by the Laplace transform, and on grids. */
#include "support/check.h"

#include "base/eigen.h"

#include <math.h>
#include <stdlib.h>

/* A function of x, or of t, with its parameters. */
typedef struct {
    double (*at)(double x, const double *p);
    double p[4];
    size_t row; /* that it fills; those before it are 0 */
} formula;

static int fill(void *context, size_t points, const double *x, double *values) {
    const formula *f = context;
    for (size_t r = 0; r <= f->row; r++)
        for (size_t j = 0; j < points; j++)
            values[r * points + j] = r == f->row ? f->at(x[j], f->p) : 0;
    return 0;
}

static double constant(double x, const double *p) {
    (void)x;
    return p[0];
}

/* p[0] between p[1] and p[2], and p[3] elsewhere. */
static double block(double x, const double *p) {
    return x > p[1] && x < p[2] ? p[0] : p[3];
}

static formula nothing = {constant, {0}, 0};

static taho_model *two_speeds(double left, double right, double share, double tau) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (const double[]){left, right},
                                       (const double[]){share, 1 - share}));
    assert_ok(taho_model_set_tau(model, tau));
    return model;
}

/* It destroys the model. A method of CUSTOM leaves the choice to the solver. */
static taho_solver *pose(taho_model *model, formula *data, double x_min, double x_max,
                         double tolerance, taho_method method) {
    taho_solver *solver = NULL;
    assert_ok(taho_solver_create(&solver, model, fill, data, x_min, x_max, tolerance));
    if (method != TAHO_METHOD_CUSTOM)
        assert_ok(taho_solver_set_method(solver, method));
    taho_model_destroy(model);
    return solver;
}

static const taho_method ways[] = {TAHO_METHOD_CUSTOM, TAHO_METHOD_KINETIC2};

/* The largest error at t between two places, the ends included. */
static double error_at(taho_solver *solver, double t, formula exact, double low, double high) {
    enum { POINTS = 998 };
    taho_state *state = NULL;
    double x[POINTS];
    double u[POINTS];
    double wanted[POINTS];
    assert_ok(taho_solver_advance(solver, t));
    assert_ok(taho_solver_copy_state(&state, solver));
    for (size_t j = 0; j < POINTS; j++)
        x[j] = low + (high - low) * (double)j / (POINTS - 1);
    assert_ok(taho_state_sample_u(state, POINTS, x, u));
    fill(&exact, POINTS, x, wanted);
    taho_state_destroy(state);
    return max_difference(POINTS, u, wanted);
}

static double statistic(const taho_solver *solver, taho_statistic which) {
    double value = NAN;
    assert_ok(taho_solver_get_statistic(solver, which, &value));
    return value;
}

/* Burgers' shock from 1 to 0 in Jin–Xin, at p[0] and with ν = τ (λ² − 1/4) in p[1]. */
static double viscous_shock(double x, const double *p) {
    return (1 - tanh((x - p[0]) / (4 * p[1]))) / 2;
}

static void a_travelling_wave_is_followed_and_has_its_profile(void **unused) {
    (void)unused;
    formula step = {block, {1, -2, 0, 0}, 0};
    taho_model *model = NULL;
    double cells[2];
    assert_ok(taho_model_create_jin_xin(&model, 1, (const double[]){0, 0, 0.5}, 3));
    assert_ok(taho_model_set_tau(model, 0.01));
    taho_solver *solver = pose(model, &step, -1, 1, 1e-6, TAHO_METHOD_KINETIC2);
    assert_ok(taho_solver_set_far_state(solver, TAHO_SIDE_LEFT, (const double[]){1}, 1));
    for (size_t n = 0; n < 2; n++) {
        const double t = n ? 30 : 5;
        const formula exact = {viscous_shock, {t / 2, 0.0075}, 0};
        assert_between(error_at(solver, t, exact, t / 2 - 0.3, t / 2 + 0.3), 0, 1e-6);
        cells[n] = statistic(solver, TAHO_STATISTIC_CELLS);
    }
    assert_between(cells[1] / cells[0], 1, 2.5);
    taho_solver_destroy(solver);
}

/* The chance that a Poisson count of mean x does not pass one of mean y: Anzelius' J function. */
static double anzelius(double x, double y) {
    double p = exp(-x);
    double q = exp(-y);
    double below = p;
    double sum = q * below;
    for (int n = 1; n < 100; n++) {
        p *= x / n;
        q *= y / n;
        below += p;
        sum += q * below;
    }
    return sum;
}

/* A packed bed with weights (3/4, 1/4) and τ = 1, fed at the speed 1 from the time 0 on. */
static double fluid_in_bed(double x, double t) {
    return t > x ? anzelius(0.75 * x, 0.25 * (t - x)) : 0;
}

static double all_in_bed(double x, double t) {
    return t > x ? fluid_in_bed(x, t) + 3 * (1 - anzelius(0.25 * (t - x), 0.75 * x)) : 0;
}

/* At the time p[0], after a feed that lasted p[1]. */
static double bed_profile(double x, const double *p) {
    return all_in_bed(x, p[0]) - all_in_bed(x, p[0] - p[1]);
}

/* The feed's two jumps stay alive, and lie on no grid. */
static void a_packed_bed_is_right_on_both_sides_of_its_jumps(void **unused) {
    (void)unused;
    formula feed = {block, {1, -1, 0.7071, 0}, 1};
    double times[40];
    double flux[COUNT(times)];
    double exact[COUNT(times)];
    for (size_t n = 0; n < COUNT(times); n++) {
        times[n] = 0.1 * (double)(n * n) / 7;
        exact[n] = fluid_in_bed(2, times[n]) - fluid_in_bed(2, times[n] - feed.p[2]);
    }
    for (size_t n = 0; n < 2 * COUNT(ways); n++) {
        taho_solver *solver = pose(two_speeds(0, 1, 0.75, 1), &nothing, 0, 2, 1e-5, ways[n / 2]);
        assert_ok(n % 2 ? taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, fill, &feed)
                        : taho_solver_set_boundary_inflow_table(
                              solver, TAHO_SIDE_LEFT, 2, (const double[]){0, feed.p[2]},
                              (const double[]){0, 0, 1, 0}, TAHO_INTERPOLATION_STEPS));
        assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
        assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, COUNT(times), times, flux));
        assert_all_near(COUNT(times), flux, exact, 1e-5 * 0.25);
        static const double moments[] = {0.3183, 1.618, 9};
        for (size_t m = 0; m < COUNT(moments); m++) {
            const formula profile = {bed_profile, {moments[m], feed.p[2]}, 0};
            assert_between(error_at(solver, moments[m], profile, 0, 2), 0, m < 2 ? 1e-5 : 1e-6);
        }
        /* Drained, it is held to a hundredth of what it once had. */
        assert_between(error_at(solver, 300, nothing, 0, 2), 0, 1e-7);
        taho_solver_destroy(solver);
    }
}

/* Of unit mass, at p[0] and with the deviation p[1]. */
static double bell(double t, const double *p) {
    return exp(-pow((t - p[0]) / p[1], 2) / 2) / (p[1] * sqrt(2 * TH_PI));
}

/* So short an injection gives the time derivative of what a step does. */
static void an_injection_between_all_steps_is_not_missed(void **unused) {
    (void)unused;
    formula feed = {bell, {0.5, 1e-4}, 1};
    const double times[] = {15, 40, 60};
    double flux[COUNT(times)];
    taho_solver *solver = pose(two_speeds(0, 1, 0.75, 1), &nothing, 0, 10, 1e-2, TAHO_METHOD_MUSCL);
    assert_ok(taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, fill, &feed));
    assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
    assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
    assert_ok(taho_solver_set_budget(solver, 1e7));
    (void)taho_solver_history(solver, TAHO_SIDE_RIGHT, COUNT(times), times,
                              flux); /* it may refuse */
    for (size_t n = 0; n < COUNT(times); n++)
        assert_near(flux[n],
                    (fluid_in_bed(10, times[n] - 0.49) - fluid_in_bed(10, times[n] - 0.51)) / 0.02,
                    3e-4);
    taho_solver_destroy(solver);
}

/* Through the end that is fed, the flux out is minus the feed, whose switch is at a listed time. */
static void a_fed_end_gives_back_its_feed(void **unused) {
    (void)unused;
    const double times[] = {0, 0.4, 1, 2.5};
    for (size_t n = 0; n < COUNT(ways); n++) {
        taho_solver *solver = pose(two_speeds(0, 2, 0.75, 1e-2), &nothing, 0, 1, 1e-6, ways[n]);
        double flux[COUNT(times)];
        assert_ok(taho_solver_set_boundary_inflow_table(
            solver, TAHO_SIDE_LEFT, 2, (const double[]){0, 1}, (const double[]){0, 0, 1, 3},
            TAHO_INTERPOLATION_STEPS));
        assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
        assert_ok(taho_solver_history(solver, TAHO_SIDE_LEFT, COUNT(times), times, flux));
        assert_all_near(COUNT(times), flux, ((const double[]){-2, -2, -6, -6}), 6e-6);
        taho_solver_destroy(solver);
    }
}

/* The range that the steps must be monotone over comes from the inflow alone. */
static void the_monotone_mode_takes_an_inflow(void **unused) {
    (void)unused;
    taho_solver *solver = pose(two_speeds(0, 1, 0.75, 1), &nothing, 0, 2, 1e-2, TAHO_METHOD_CUSTOM);
    assert_ok(taho_solver_set_monotone(solver, 1));
    assert_ok(taho_solver_set_boundary_inflow_constant(solver, TAHO_SIDE_LEFT,
                                                       (const double[]){0, 1}, 2));
    assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
    assert_between(error_at(solver, 12, (formula){bed_profile, {12, 20}, 0}, 0, 2), 0, 3.8e-2);
    taho_solver_destroy(solver);
}

/* The telegraph equation's mode cos κx at the time p[0], with κ = p[1] and τ = p[2], above p[3]. */
static double standing_wave(double x, const double *p) {
    const double rate = 1 / (2 * p[2]);
    const double omega = sqrt(p[1] * p[1] - rate * rate);
    return p[3] + cos(p[1] * x) * exp(-rate * p[0]) *
                      (cos(omega * p[0]) + rate / omega * sin(omega * p[0]));
}

static void waves_stand_between_walls_and_on_a_ring(void **unused) {
    (void)unused;
    formula data = {standing_wave, {0, 2 * TH_PI, 0.5, 0}, 0};
    static const taho_method methods[] = {TAHO_METHOD_CUSTOM, TAHO_METHOD_MUSCL, TAHO_METHOD_ROE};
    static const double tolerances[] = {1e-8, 1e-3, 1e-2};
    for (size_t n = 0; n < 2 * COUNT(methods); n++) {
        taho_solver *solver =
            pose(two_speeds(-1, 1, 0.5, 0.5), &data, 0, 1, tolerances[n / 2], methods[n / 2]);
        for (taho_side side = 0; side < 2; side++)
            assert_ok(n % 2 ? taho_solver_set_boundary_periodic(solver)
                            : taho_solver_set_boundary_wall(solver, side, NULL));
        formula exact = data;
        for (size_t m = 1; m <= 2; m++) {
            exact.p[0] = 0.52 * (double)m;
            assert_between(error_at(solver, exact.p[0], exact, 0, 1), 0,
                           tolerances[n / 2] * fabs(standing_wave(0, exact.p)));
        }
        taho_solver_destroy(solver);
    }
}

/* A coarse first-order grid wipes the wave out long before the time, and every such grid agrees. */
static void a_wave_that_every_level_loses_is_counted(void **unused) {
    (void)unused;
    formula data = {standing_wave, {0, 2 * TH_PI, 1e4, 10}, 0};
    taho_solver *solver = pose(two_speeds(-1, 1, 0.5, 1e4), &data, 0, 1, 1e-2, TAHO_METHOD_STD);
    double estimate = NAN;
    assert_ok(taho_solver_set_boundary_periodic(solver));
    assert_ok(taho_solver_set_budget(solver, 2e7));
    assert_fails(taho_solver_advance(solver, 300), TAHO_ERROR_TOLERANCE, "estimate");
    assert_ok(taho_solver_get_estimate(solver, &estimate));
    assert_between(estimate, 0.09, 1);
    taho_solver_destroy(solver);
}

/* Between equilibria of 1 and 0 the flux is steady, and u falls by the flux times the optical
 * depth: r is p[1] up to p[0], and p[2] from there to 1. */
static double steady_slab(double x, const double *p) {
    const double depth = p[1] * fmin(x, p[0]) + p[2] * fmax(x - p[0], 0);
    return 1 - (1 + depth) / (2 + p[1] * p[0] + p[2] * (1 - p[0]));
}

static void a_jump_of_the_medium_lies_on_a_face(void **unused) {
    (void)unused;
    static const double places[] = {0.3, 0.70710678};
    for (size_t n = 0; n < COUNT(places) * COUNT(ways); n++) {
        formula rate = {block, {3, -1, places[n / 2], 12}, 0};
        taho_model *model = two_speeds(-1, 1, 0.5, 1);
        assert_ok(taho_model_set_rate(model, fill, &rate));
        taho_solver *solver = pose(model, &nothing, 0, 1, 1e-4, ways[n % 2]);
        assert_ok(taho_solver_set_boundary_fixed(solver, TAHO_SIDE_LEFT, (const double[]){1}, 1));
        assert_ok(taho_solver_set_boundary_fixed(solver, TAHO_SIDE_RIGHT, (const double[]){0}, 1));
        const formula exact = {steady_slab, {places[n / 2], 3, 12}, 0};
        assert_between(error_at(solver, 20, exact, 0, 1), 0, 1e-4);
        taho_solver_destroy(solver);
    }
}

/* With a drift towards it, a fixed end has a layer about τ thick, in which u halves. No grid sees
 * it, and all agree. */
static void a_layer_that_no_grid_sees_is_refused(void **unused) {
    (void)unused;
    formula full = {constant, {1}, 0};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 1, (const double[]){0, 0.5, 0.01}, 3));
    assert_ok(taho_model_set_tau(model, 1e-8));
    taho_solver *solver = pose(model, &full, 0, 1, 1e-2, TAHO_METHOD_CUSTOM);
    assert_ok(taho_solver_set_boundary_fixed(solver, TAHO_SIDE_LEFT, (const double[]){1}, 1));
    assert_ok(taho_solver_set_boundary_fixed(solver, TAHO_SIDE_RIGHT, (const double[]){0}, 1));
    assert_ok(taho_solver_set_budget(solver, 1e7));
    assert_fails(taho_solver_advance(solver, 1), TAHO_ERROR_TOLERANCE, "TAHO_NORM_L1");
    assert_ok(taho_solver_set_norm(solver, TAHO_NORM_L1));
    assert_between(error_at(solver, 1, full, 0, 0.9), 0, 1e-3);
    taho_solver_destroy(solver);
}

/* It is on until t = 0.37, and feeds each velocity 1/2. */
static int switched_source(void *context, double t, size_t points, const double *x, const double *f,
                           double *r) {
    (void)context, (void)x, (void)f;
    for (size_t n = 0; n < 2 * points; n++)
        r[n] = t < 0.37 ? 0.5 : 0;
    return 0;
}

static void far_states_drift_with_a_source_and_absorption(void **unused) {
    (void)unused;
    formula full = {constant, {1}, 0};
    for (size_t n = 0; n < 3; n++) {
        taho_model *model = two_speeds(-1, 0.6, 0.5, 0.1);
        assert_ok(taho_model_set_absorption_constant(model, (const double[]){1}, 1));
        assert_ok(taho_model_set_source(model, n == 2 ? switched_source : NULL, NULL));
        taho_solver *solver = pose(model, &full, -1, 1, 1e-6, ways[n % 2]);
        for (taho_side side = 0; side < 2; side++)
            assert_ok(taho_solver_set_far_state(solver, side, full.p, 1));
        for (int t = 1; t <= 3; t++) {
            const formula exact = {constant, {exp(n == 2 ? 0.37 - t : -t)}, 0};
            assert_between(error_at(solver, t, exact, -50, 50), 0, 1e-6 * exact.p[0]);
        }
        taho_solver_destroy(solver);
    }
}

static void a_domain_that_stays_empty_has_no_error(void **unused) {
    (void)unused;
    for (size_t n = 0; n < COUNT(ways); n++) {
        taho_solver *solver = pose(two_speeds(0, 1, 0.5, 1), &nothing, 0, 1, 1e-6, ways[n]);
        double flux[2] = {NAN, NAN};
        assert_ok(taho_solver_set_boundary_inflow_table(solver, TAHO_SIDE_LEFT, 1,
                                                        (const double[]){5}, (const double[]){0, 1},
                                                        TAHO_INTERPOLATION_STEPS));
        assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
        assert_near(error_at(solver, 2, nothing, 0, 1), 0, 0);
        assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, 2, (const double[]){0, 5.5}, flux));
        assert_all_near(2, flux, ((const double[]){0, 0}), 1e-14);
        assert_between(error_at(solver, 100, (formula){constant, {2}, 0}, 0, 1), 0, 2e-6);
        taho_solver_destroy(solver);
    }
}

/* Each failure is followed by a call that succeeds. */
static void each_allocation_may_fail(void **unused) {
    (void)unused;
    formula feed = {block, {1, -1, 0.4, 0}, 1};
    formula rate = {block, {3, -1, 0.5, 6}, 0};
    formula full = {constant, {1}, 0};
    for (size_t n = 0; n < 4; n++) {
        taho_status status = TAHO_ERROR_MEMORY;
        for (size_t nth = 1; status != TAHO_OK; nth += 1 + nth / 16) {
            taho_model *model = two_speeds(0, 1, 0.5, 1);
            double flux = NAN;
            assert_ok(taho_model_set_rate(model, fill, &rate));
            taho_solver *solver = pose(model, &full, 0, 1, 0.1, ways[n / 2]);
            assert_ok(taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, fill, &feed));
            assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
            fail_allocation(nth);
            status =
                n % 2 ? taho_solver_history(solver, TAHO_SIDE_RIGHT, 1, (const double[]){3}, &flux)
                      : taho_solver_advance(solver, 3);
            assert_int_equal(status, allocation_count() >= nth ? TAHO_ERROR_MEMORY : TAHO_OK);
            fail_allocation(0);
            assert_ok(taho_solver_advance(solver, 3));
            taho_solver_destroy(solver);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_travelling_wave_is_followed_and_has_its_profile),
        cmocka_unit_test(a_packed_bed_is_right_on_both_sides_of_its_jumps),
        cmocka_unit_test(an_injection_between_all_steps_is_not_missed),
        cmocka_unit_test(a_fed_end_gives_back_its_feed),
        cmocka_unit_test(the_monotone_mode_takes_an_inflow),
        cmocka_unit_test(waves_stand_between_walls_and_on_a_ring),
        cmocka_unit_test(a_wave_that_every_level_loses_is_counted),
        cmocka_unit_test(a_jump_of_the_medium_lies_on_a_face),
        cmocka_unit_test(a_layer_that_no_grid_sees_is_refused),
        cmocka_unit_test(far_states_drift_with_a_source_and_absorption),
        cmocka_unit_test(a_domain_that_stays_empty_has_no_error),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
