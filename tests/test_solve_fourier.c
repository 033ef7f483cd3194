/* The solver's exponential steps, against the reference data, closed forms and another route. */
#include "support/check.h"

#include "base/eigen.h"
#include "solve/characteristics/characteristics.h"
#include "solve/fourier/fourier.h"
#include "solve/fourier/levels.h"
#include "solve/fourier/start.h"
#include "solve/solver.h"
#include "support/cases.h"
#include "support/route.h"

#include <math.h>
#include <stdlib.h>

extern const th_mode_loops th_mode_loops_wide;

static int bell(void *context, size_t points, const double *x, double *u) {
    const double height = context ? *(const double *)context : 0.8;
    for (size_t j = 0; j < points; j++)
        u[j] = height * exp(-x[j] * x[j]);
    return 0;
}

static int box(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fabs(x[j]) < 1 ? 0.8 : 0;
    return 0;
}

/* Takes over the model. */
static forced pose(const th_route *route, taho_model *model, taho_profile_fn data, void *context,
                   double tolerance) {
    taho_solver *solver = NULL;
    assert_ok(taho_solver_create(&solver, model, data, context, -6, 6, tolerance));
    taho_model_destroy(model);
    return force_route(solver, route);
}

static taho_model *named(case_name name, double tau) {
    taho_model *model = NULL;
    assert_ok(case_model(&model, name));
    assert_ok(taho_model_set_tau(model, tau));
    return model;
}

static forced pose_case(case_name name, double tolerance) {
    return pose(&th_fourier_route, named(name, 1), cases[name].data, NULL, tolerance);
}

static double u_at(const forced *f, double x) {
    double u[TAHO_MAX_COMPONENTS];
    assert_ok(taho_state_sample_u(f->state, 1, &x, u));
    return u[0];
}

/* The largest difference in the first component, over its peak, across the first one's grid. */
static double distance(const forced *a, const forced *b) {
    enum { POINTS = 500 };
    double peak = 0;
    double most = 0;
    for (size_t j = 0; j < POINTS; j++) {
        const double x = a->state->x0 + a->state->dx * (double)(a->state->cells * j) / POINTS;
        peak = fmax(peak, fabs(u_at(a, x) - a->state->model->rest[0]));
        most = fmax(most, fabs(u_at(a, x) - u_at(b, x)));
    }
    return most / peak;
}

static void the_reference_cases_are_within_the_estimate(void **unused) {
    (void)unused;
    static reference exact;
    static double u[2 * REFERENCE_POINTS];
    for (case_name name = JIN_XIN_TRAFFIC; name < CASES; name++)
        for (int digits = 2; digits <= 6; digits += 2) {
            forced f = pose_case(name, pow(10, -digits));
            const double t = cases[name].times[1];
            read_reference(&exact, name, t);
            assert_ok(forced_advance(&f, t));
            assert_ok(taho_state_sample_u(f.state, exact.points, exact.x, u));
            double peak = 0;
            for (size_t j = 0; j < exact.points; j++)
                peak = fmax(peak, fabs(exact.u[j] - f.state->model->rest[0]));
            assert_all_near(cases[name].k * exact.points, u, exact.u, f.estimate * peak + 1e-9);
            forced_close(&f);
        }
}

/* The value comes from a separate program with fixed steps. */
static void a_gaussian_has_ten_digits(void **unused) {
    (void)unused;
    forced f = pose(&th_fourier_route, named(JIN_XIN_TRAFFIC, 1), bell, NULL, 1e-10);
    assert_ok(forced_advance(&f, 450));
    assert_near(u_at(&f, 450), 1.00943867586e-2, 1e-12);
    forced_close(&f);
}

/* Burgers' equation u_t − (u²)_x = D u_xx from a point mass, by Cole and Hopf. */
static double diffusion_wave(double mass, double D, double t, double x) {
    const double growth = expm1(mass / D);
    const double z = -x / sqrt(4 * D * t);
    return sqrt(D / (TH_PI * t)) * growth * exp(-z * z) / (2 + growth * erfc(z));
}

static void late_times_cost_their_logarithm_and_reach_the_diffusion_wave(void **unused) {
    (void)unused;
    double updates[2];
    for (size_t n = 0; n < 2; n++) {
        const double t = n ? 1e16 : 1e8;
        forced f = pose_case(JIN_XIN_TRAFFIC, 1e-6);
        assert_ok(forced_advance(&f, t));
        for (int j = -8; j <= 8; j++)
            assert_near(u_at(&f, t + j * sqrt(t)),
                        diffusion_wave(4.0 / 3, 2.1 * 2.1 - 1, t, j * sqrt(t)),
                        (1e-6 + 3 / sqrt(t)) * u_at(&f, t));
        updates[n] = forced_count(&f, TAHO_STATISTIC_UPDATES);
        forced_close(&f);
    }
    assert_between(updates[1] / updates[0], 1, 2.5);
}

static void output_times_go_on_from_the_last(void **unused) {
    (void)unused;
    forced many = pose(&th_fourier_route, named(JIN_XIN_BURGERS, 1), bell, NULL, 1e-5);
    forced one = pose(&th_fourier_route, named(JIN_XIN_BURGERS, 1), bell, NULL, 1e-7);
    for (int n = 1; n <= 40; n++)
        assert_ok(forced_advance(&many, 10.0 * n));
    assert_ok(forced_advance(&one, 400));
    assert_between(distance(&one, &many), 0, 1e-5);
    assert_between(forced_count(&many, TAHO_STATISTIC_ATTEMPTS), 3, 5);
    forced_close(&many);
    forced_close(&one);
}

static void assert_agrees_with_characteristics(case_name name, double tau, taho_profile_fn data,
                                               void *context, double t, double tolerance) {
    forced f = pose(&th_fourier_route, named(name, tau), data, context, tolerance);
    forced other = pose(&th_characteristics_route, named(name, tau), data, context, tolerance / 10);
    assert_ok(forced_advance(&f, t));
    assert_ok(forced_advance(&other, t));
    assert_between(distance(&other, &f), 0, tolerance);
    assert_between(forced_count(&f, TAHO_STATISTIC_CELLS), 1, 2e4);
    forced_close(&f);
    forced_close(&other);
}

/* Their own estimates would let two levels take the same steps, and then agree however wrong. */
static void each_level_halves_every_step_of_the_last(void **unused) {
    (void)unused;
    th_meter meter = {.limit = 1e10};
    forced f = pose(&th_fourier_route, named(JIN_XIN_BURGERS, 0.003), bell, NULL, 1e-4);
    th_levels *levels = calloc(1, sizeof *levels);
    assert_non_null(levels);
    assert_ok(th_levels_open(levels, &f.solver->problem));
    for (size_t level = 0; level < 5; level++) {
        if (level < 3) /* the others take one stride where these take two */
            assert_ok(th_levels_reach(levels, 0.3, level, &meter));
        assert_ok(th_levels_reach(levels, 1, level, &meter));
        for (int n = 0; n < 100 && level > 0; n++) {
            const double t = pow(0.9, n + 0.5);
            const double below = th_schedule_at(&levels->runs[level - 1].schedule, t);
            assert_between(th_schedule_at(&levels->runs[level].schedule, t), 0,
                           (level == 3 ? 1 : 0.5) * below);
        }
    }
    th_levels_close(levels);
    free(levels);
    forced_close(&f);
}

/* From t = 0 its jumps would need millions of modes. */
static void a_box_is_relayed_once_its_jumps_have_faded(void **unused) {
    (void)unused;
    assert_agrees_with_characteristics(JIN_XIN_TRAFFIC, 1, box, NULL, 300, 1e-7);
}

static void a_viscous_shock_forms_from_smooth_data(void **unused) {
    (void)unused;
    assert_agrees_with_characteristics(JIN_XIN_BURGERS, 0.004, bell, NULL, 3, 1e-5);
}

/* Its slope is 0 at rest and small for most u, but near 1 at u = 0.01. */
static int steep_toe(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = 0.025 * u[j] * u[j] / (u[j] * u[j] + 3e-4);
    return 0;
}

static void the_box_holds_an_edge_that_outruns_the_pulse(void **unused) {
    (void)unused;
    forced f[2];
    for (size_t n = 0; n < 2; n++) {
        taho_model *model = NULL;
        assert_ok(taho_model_create_jin_xin_callback(&model, 1, 1.2, steep_toe, NULL, NULL, NULL));
        assert_ok(taho_model_set_tau(model, 0.1));
        f[n] = pose(n ? &th_characteristics_route : &th_fourier_route, model, bell, NULL,
                    n ? 1e-4 : 1e-3);
        assert_ok(forced_advance(f + n, 80));
    }
    assert_between(distance(f + 1, f), 0, 1e-3);
    forced_close(f);
    forced_close(f + 1);
}

/* The front breaks at t = 1.457, into a shock that is a billionth wide. */
static void a_front_that_breaks_is_given_up_early(void **unused) {
    (void)unused;
    forced f = pose(&th_fourier_route, named(JIN_XIN_BURGERS, 1e-9), bell, NULL, 1e-3);
    assert_ok(taho_solver_set_budget(f.solver, 1e9));
    assert_fails(forced_advance(&f, 2.5), TAHO_ERROR_LIMIT, "too many for the budget");
    assert_between(forced_count(&f, TAHO_STATISTIC_UPDATES), 0, 1e8);
    assert_ok(forced_advance(&f, 1));
    assert_near(u_at(&f, 0.8), 0.8, 1e-3);
    forced_close(&f);
}

/* A low pulse flies many widths between collisions. Its own ψ goes with it and adds up, where steps
 * of many widths would all see it average out. */
static void a_weak_resonance_is_not_stepped_over(void **unused) {
    (void)unused;
    assert_agrees_with_characteristics(JIN_XIN_BURGERS, 50, bell, &(double){0.002}, 40, 3e-5);
}

static int sine(void *context, size_t points, const double *x, double *u) {
    for (size_t j = 0; j < points; j++)
        u[j] = *(const double *)context + 0.5 * sin(TH_PI * x[j] / 6);
    return 0;
}

/* Burgers' equation u_t + (u²/2)_x = 0 from those data, before they break. */
static double simple_wave(double mean, double t, double x) {
    double u = mean;
    for (int n = 0; n < 200; n++)
        u = mean + 0.5 * sin(TH_PI * (x - u * t) / 6);
    return u;
}

static void a_ring_follows_its_characteristics_and_tends_to_its_mean(void **unused) {
    (void)unused;
    for (int n = 0; n < 3; n++) {
        double mean = n == 1 ? 0 : 0.3;
        taho_model *model = named(JIN_XIN_BURGERS, n < 2 ? 1e-13 : 0.01);
        taho_solver *solver = NULL;
        assert_ok(taho_solver_create(&solver, model, sine, &mean, -6, 6, 1e-9));
        assert_ok(taho_solver_set_boundary_periodic(solver));
        taho_model_destroy(model);
        forced f = force_route(solver, &th_fourier_route);
        assert_ok(forced_advance(&f, n < 2 ? 3 : 1e7));
        for (int j = 0; j <= 40; j++) {
            const double x = -6 + 0.3 * j;
            assert_near(u_at(&f, x), n < 2 ? simple_wave(mean, 3, x) : mean,
                        f.estimate * (mean + 0.5));
        }
        forced_close(&f);
    }
}

/* With F = 0 and λ = 1, a standing wave is a damped oscillator. It is all of the peak. */
static void a_ring_keeps_the_digits_of_a_wave_that_dies(void **unused) {
    (void)unused;
    const double kappa = TH_PI / 6;
    const double omega = sqrt(kappa * kappa - 1.0 / 16);
    const double t = 50;
    const double height = 0.5 * exp(-t / 4) * (cos(omega * t) + sin(omega * t) / (4 * omega));
    taho_model *model = named(LINEAR_ALPHA0, 2);
    taho_solver *solver = NULL;
    assert_ok(taho_solver_create(&solver, model, sine, &(double){0}, -6, 6, 1e-6));
    assert_ok(taho_solver_set_boundary_periodic(solver));
    taho_model_destroy(model);
    forced f = force_route(solver, &th_fourier_route);
    assert_ok(forced_advance(&f, t));
    for (int x = -6; x <= 6; x++)
        assert_near(u_at(&f, x), height * sin(kappa * x), 1e-6 * fabs(height));
    forced_close(&f);
}

/* F = u (1 − u^1.5): NaN below 0, or refused there, or even. */
static int fractional(void *context, size_t points, const double *u, double *F) {
    const int manner = *(const int *)context;
    for (size_t j = 0; j < points; j++) {
        if (manner == 1 && u[j] < 0)
            return 1;
        F[j] = u[j] * (1 - pow(manner == 2 ? fabs(u[j]) : u[j], 1.5));
    }
    return 0;
}

/* Off equilibrium, with u as in `bell`. */
static int leaning_bell(void *context, size_t points, const double *x, double *f) {
    (void)context;
    for (size_t j = 0; j < 2 * points; j++)
        f[j] = (j < points ? 0.3 : 0.5) * exp(-x[j % points] * x[j % points]);
    return 0;
}

static void a_ripple_outside_the_domain_of_a_flux_fails_nothing(void **unused) {
    (void)unused;
    int manners[3] = {0, 1, 2};
    for (int gives_f = 0; gives_f < 2; gives_f++) {
        forced f[3];
        for (size_t n = 3; n-- > 0;) {
            taho_model *model = NULL;
            taho_solver *solver = NULL;
            assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2.5, fractional, NULL,
                                                         manners + n, NULL));
            assert_ok((gives_f ? taho_solver_create_f : taho_solver_create)(
                &solver, model, gives_f ? leaning_bell : bell, NULL, -6, 6, 1e-4));
            taho_model_destroy(model);
            f[n] = force_route(solver, &th_fourier_route);
            assert_ok(forced_advance(f + n, 60));
            assert_between(distance(f + 2, f + n), 0, 1e-4);
        }
        for (size_t n = 0; n < 3; n++)
            forced_close(f + n);
    }
}

static int failing(void *context, size_t points, const double *u, double *F) {
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] * (1 - u[j]);
    return --*(int *)context < 0;
}

static void a_flux_that_refuses_everything_is_reported(void **unused) {
    (void)unused;
    int calls = 1 << 30;
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2.1, failing, NULL, &calls, NULL));
    forced f = pose(&th_fourier_route, model, bell, NULL, 1e-4);
    assert_ok(forced_advance(&f, 5));
    calls = 10;
    assert_fails(forced_advance(&f, 1e4), TAHO_ERROR_CALLBACK, "callback");
    calls = 1 << 30;
    assert_ok(forced_advance(&f, 450));
    assert_near(u_at(&f, 450), 1.00943867586e-2, 1e-6);
    forced_close(&f);
}

/* One run, in the loops of one instruction set. Returns its first mode of u. */
static double complex run_with(case_name name, const th_mode_loops *loops) {
    forced f = pose_case(name, 1e-3);
    th_stepper *stepper = calloc(1, sizeof *stepper);
    th_run run = {.tolerance = 1e-3};
    th_meter meter = {.limit = 1e10};
    assert_non_null(stepper);
    assert_ok(th_stepper_open(stepper, &f.solver->problem));
    stepper->line.loops = loops;
    assert_ok(th_run_start(&run, stepper, &stepper->line.pulse, 0, 100, &meter));
    assert_ok(th_run_advance(&run, stepper, &(th_schedule){0}, 100, &meter));
    const double complex mode =
        th_mode(run.y.at + (stepper->line.generator.n - cases[name].k) * run.octets, 1);
    th_stepper_close(stepper);
    free(stepper);
    th_run_release(&run);
    forced_close(&f);
    return mode;
}

static void instruction_sets_agree(void **unused) {
    (void)unused;
    for (case_name name = JIN_XIN_BURGERS; name < CASES; name++) {
        const double complex best = run_with(name, TH_BEST_ISA(th_mode_loops));
        assert_between(cabs(run_with(name, &th_mode_loops_baseline) / best - 1), 0, 1e-11);
        assert_between(cabs(run_with(name, &th_mode_loops_wide) / best - 1), 0, 1e-11);
    }
}

static void each_allocation_may_fail(void **unused) {
    (void)unused;
    taho_status status = TAHO_ERROR_MEMORY;
    for (size_t nth = 1; status != TAHO_OK; nth++) {
        forced f = pose(&th_fourier_route, named(JIN_XIN_TRAFFIC, 1), bell, NULL, 1e-3);
        fail_allocation(nth);
        status = forced_advance(&f, 900);
        assert_int_equal(status, allocation_count() >= nth ? TAHO_ERROR_MEMORY : TAHO_OK);
        fail_allocation(0);
        assert_ok(forced_advance(&f, 450));
        assert_near(u_at(&f, 450), 1.00943867586e-2, 1e-5);
        forced_close(&f);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_cases_are_within_the_estimate),
        cmocka_unit_test(a_gaussian_has_ten_digits),
        cmocka_unit_test(late_times_cost_their_logarithm_and_reach_the_diffusion_wave),
        cmocka_unit_test(output_times_go_on_from_the_last),
        cmocka_unit_test(each_level_halves_every_step_of_the_last),
        cmocka_unit_test(a_box_is_relayed_once_its_jumps_have_faded),
        cmocka_unit_test(a_viscous_shock_forms_from_smooth_data),
        cmocka_unit_test(the_box_holds_an_edge_that_outruns_the_pulse),
        cmocka_unit_test(a_front_that_breaks_is_given_up_early),
        cmocka_unit_test(a_weak_resonance_is_not_stepped_over),
        cmocka_unit_test(a_ring_follows_its_characteristics_and_tends_to_its_mean),
        cmocka_unit_test(a_ring_keeps_the_digits_of_a_wave_that_dies),
        cmocka_unit_test(a_ripple_outside_the_domain_of_a_flux_fails_nothing),
        cmocka_unit_test(a_flux_that_refuses_everything_is_reported),
        cmocka_unit_test(instruction_sets_agree),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
