/* MUSCL on shocks and smooth waves: its errors, its bounds, its order and its step. */
#include "benchmarks/benchmark.h"
#include "support/cases.h"
#include "support/paper.h"
#include "support/zoo.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

static void advance(taho_state *state, double t) {
    taho_model *model = NULL;
    double dx = 0;
    assert_ok(taho_state_copy_model(&model, state));
    assert_ok(taho_state_get_grid(state, NULL, NULL, &dx));
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_MUSCL, dx, 0);
    assert_ok(taho_advance(scheme, state, t));
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* The errors are those of an independent NumPy implementation. Each first component is monotone. */
static void shocks_are_sharp_and_do_not_ring(void **unused) {
    (void)unused;
    const double errors[] = {2.3e-3, 3.0e-2, 2.1e-2, 2.2e-3, 1.4e-3};
    for (size_t n = 0; n < COUNT(errors); n++) {
        const benchmark *problem = shock_benchmarks[n];
        const double jump = fabs(problem->ends[0].u[0] - problem->ends[1].u[0]);
        taho_state *state = NULL;
        double error = 0;
        double variation = 0;
        assert_ok(benchmark_state(&state, problem, 400));
        advance(state, problem->t_end);
        assert_ok(benchmark_l1_error(problem, state, &error));
        assert_between(error, 0, 1.1 * errors[n]);
        double *u = read_u(state);
        for (size_t j = 1; j < 400; j++) {
            variation += fabs(u[j] - u[j - 1]);
            assert_between(u[j], problem->k > 1 ? 0.009 : -1e-15, 3.01);
        }
        assert_between(variation / jump, 0.999, problem->k > 1 ? 1.01 : 1 + 1e-12);
        free(u);
        taho_state_destroy(state);
    }
}

static int patchy(void *context, size_t points, const double *x, double *r) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        r[j] = sin(20 * x[j]) > 0 ? 1e9 : 0;
    return 0;
}

/* Each f_i jumps at random between its two equilibria, and an inflow brings one of them. */
static void keep_range(animal *a, uint64_t *seed, size_t trial) {
    enum { CELLS = 48 };
    const double range[2] = {a->rest[0] - 0.25, a->rest[0] + 0.25};
    double M[2 * ZOO_M];
    double D[ZOO_M];
    double f[ZOO_M * CELLS];
    double fed[ZOO_M];
    assert_ok(taho_model_set_tau(a->model, pow(10, uniform(seed, -5, 1))));
    assert_ok(taho_model_maxwellian(a->model, 2, range, M));
    for (size_t i = 0; i < a->m; i++) {
        D[i] = trial % 3 == 1 ? uniform(seed, 0, 0.05) : 0;
        fed[i] = M[2 * i + trial / 4 % 2];
        for (size_t j = 0; j < CELLS; j++) {
            const double share =
                fmin(1, fmax(0, 0.5 + 2 * sin(0.3 * (double)j) + uniform(seed, -1, 1)));
            f[i * CELLS + j] = M[2 * i] + share * (M[2 * i + 1] - M[2 * i]);
        }
    }
    assert_ok(taho_model_set_diffusion(a->model, D, a->m));
    assert_ok(taho_model_set_rate(a->model, trial % 5 == 2 ? patchy : NULL, NULL));
    taho_scheme *scheme = scheme_of(a->model, TAHO_METHOD_MUSCL, 0.02, 0);
    taho_state *state = periodic_state(a->model, CELLS, 0.02, f);
    if (trial % 2) {
        assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, range + trial / 2 % 2, 1));
        assert_ok(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
        (void)taho_state_set_boundary_inflow_constant(state, trial / 2 % 2, fed, a->m);
    }
    for (int step = 0; step < 60; step++) {
        assert_ok(taho_advance_steps(scheme, state, 1));
        assert_ok(taho_state_get_u(state, f, CELLS));
        for (size_t j = 0; j < CELLS; j++)
            assert_between(f[j], range[0] - 1e-14, range[1] + 1e-14);
    }
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
}

static void a_scalar_stays_within_the_range_of_its_data(void **unused) {
    (void)unused;
    uint64_t seed = 4;
    for (size_t trial = 0; trial < 7 * (size_t)ZOO_SIZE; trial++) {
        animal a;
        zoo_pick(&a, trial / 7);
        if (a.k == 1)
            keep_range(&a, &seed, trial);
        taho_model_destroy(a.model);
    }
}

/* The entropy solution is Osher's: u(x/t) is where F(u) − u x/t is greatest between the two states
 * if they fall, and least if they rise. */
static double quartic(double u) {
    return (u * u - 1) * (u * u - 4) / 4;
}

static double entropy_error(size_t cells, double left) {
    const double dx = 2.0 / (double)cells;
    taho_model *model = NULL;
    taho_state *state = NULL;
    double *u = doubles(cells);
    double error = 0;
    for (size_t j = 0; j < cells; j++)
        u[j] = 2 * j < cells ? left : -left;
    assert_ok(taho_model_create_jin_xin(&model, 3.1, (double[]){1, 0, -1.25, 0, 0.25}, 5));
    assert_ok(taho_model_set_tau(model, 1e-9));
    assert_ok(taho_state_create(&state, model, cells, dx / 2 - 1, dx));
    assert_ok(taho_state_set_u(state, u, cells));
    for (taho_side side = 0; side < 2; side++)
        assert_ok(taho_state_set_boundary_outflow(state, side));
    advance(state, 0.3);
    assert_ok(taho_state_get_u(state, u, cells));
    for (size_t j = 0; j < cells; j++) {
        const double speed = (((double)j + 0.5) * dx - 1) / 0.3;
        double best = left;
        for (int n = -1000; n <= 1000; n++)
            if (left * (quartic(n * 0.002) - quartic(best) - speed * (n * 0.002 - best)) > 0)
                best = n * 0.002;
        error += dx * fabs(u[j] - best);
    }
    free(u);
    taho_state_destroy(state);
    taho_model_destroy(model);
    return error;
}

static void a_flux_that_is_not_convex_gives_the_entropy_solution(void **unused) {
    (void)unused;
    for (int left = -2; left <= 2; left += 4) {
        const double fine = entropy_error(3200, left);
        assert_between(fine, 0, 0.003);
        assert_between(entropy_error(800, left) / fine, 2.8, 5);
    }
}

/* The wave exp(2πix) of the linear Jin–Xin model with λ = 1 and F = u/2, from u = 1 and v = v0. */
static double complex exact_wave(double tau, double v0, double t) {
    const double complex ik = 2 * PI * I;
    const double complex fast = -(1 + csqrt(1 - 4 * tau * (ik / 2 - tau * ik * ik))) / (2 * tau);
    const double complex slow = (ik / 2 / tau - ik * ik) / fast;
    const double complex share = (-ik * v0 - slow) / (fast - slow);
    return (1 - share) * cexp(slow * t) + share * cexp(fast * t);
}

/* For k = 2 the second component is a copy, which takes the system's step and no clipping. */
static double wave_error(size_t k, size_t cells, double tau, double v0) {
    const double dx = 1.0 / (double)cells;
    const double *W =
        k == 1 ? (double[]){0.25, 0.75} : (double[]){0.25, 0, 0, 0.25, 0.75, 0, 0, 0.75};
    taho_model *model = NULL;
    double *f = doubles(2 * k * cells);
    double error = 0;
    assert_ok(taho_model_create_linear(&model, k, 2, (double[]){-1, 1}, W));
    assert_ok(taho_model_set_tau(model, tau));
    for (size_t e = 0; e < 2 * k * cells; e++)
        f[e] = (e < k * cells ? 1 - v0 : 1 + v0) / 2 * cos(2 * PI * (double)(e % cells) * dx);
    taho_state *state = periodic_state(model, cells, dx, f);
    advance(state, 0.4);
    assert_ok(taho_state_get_u(state, f, k * cells));
    const double complex wave = exact_wave(tau, v0, 0.4);
    for (size_t j = 0; j < cells; j++)
        error += dx * fabs(f[j] - creal(wave * cexp(2 * PI * I * (double)j * dx)));
    free(f);
    taho_state_destroy(state);
    taho_model_destroy(model);
    return error;
}

/* Off equilibrium, a layer that is thinner than a step does not move the mass τ ∂x (v − F). */
static void smooth_waves_are_second_order_for_any_tau(void **unused) {
    (void)unused;
    for (int power = 2; power >= -9; power--)
        for (size_t n = 0; n < 4; n++) {
            const double tau = pow(10, power);
            const double v0 = n % 2 ? -0.3 : 0.5; /* off equilibrium, and at it */
            const double layer = n % 2 && tau < 0.05 ? 3.2 * tau : 0;
            const double coarse = wave_error(1 + n / 2, 200, tau, v0);
            const double fine = wave_error(1 + n / 2, 800, tau, v0);
            assert_between(fine - layer, -1, fmin(2e-5, coarse / pow(4, 1.9)));
        }
}

/* The slow wave of that model for τ = 0.1, about u = 3, as f_i at one place and time. */
static double slow_wave(size_t i, double x, double t) {
    const double complex ik = 2 * PI * I;
    const double complex rate = -5 + 5 * csqrt(1 - 0.4 * (ik / 2 - 0.1 * ik * ik));
    const double complex u = cexp(ik * x + rate * t);
    return (i ? 2.25 : 0.75) + creal(u + (i ? -1 : 1) * rate / ik * u) / 2;
}

static int fed_wave(void *x, size_t points, const double *t, double *f) {
    for (size_t e = 0; e < 2 * points; e++)
        f[e] = slow_wave(e / points, *(double *)x, t[e % points]);
    return 0;
}

/* The largest over two cells at each end, at several times. */
static double end_error(size_t cells) {
    const double dx = 1.0 / (double)cells;
    double ends[2] = {-dx / 2, 1 - dx / 2};
    double *f = doubles(2 * cells);
    double error = 0;
    taho_model *model = example_model((example){1, 0.5, 0, 0}, 0.1);
    for (size_t e = 0; e < 2 * cells; e++)
        f[e] = slow_wave(e / cells, (double)(e % cells) * dx, 0);
    taho_state *state = periodic_state(model, cells, dx, f);
    for (taho_side side = 0; side < 2; side++)
        assert_ok(taho_state_set_boundary_inflow(state, side, fed_wave, ends + side));
    for (int n = 1; n <= 10; n++) {
        advance(state, 0.1 * n);
        assert_ok(taho_state_get_f(state, f, 2 * cells));
        for (size_t e = 0; e < 2 * cells; e++)
            if ((e + 2) % cells < 4)
                error = fmax(error,
                             fabs(f[e] - slow_wave(e / cells, (double)(e % cells) * dx, 0.1 * n)));
    }
    free(f);
    taho_state_destroy(state);
    taho_model_destroy(model);
    return error;
}

static void inflows_are_second_order_in_their_own_cells(void **unused) {
    (void)unused;
    assert_between(log2(end_error(100) / end_error(800)) / 3, 1.9, 3);
}

static int wrapped(void *context, size_t points, const double *x, double *u) {
    for (size_t j = 0; j < points; j++)
        cases[JIN_XIN_TRAFFIC].data(context, 1, &(double){remainder(x[j], 600)}, u + j);
    return 0;
}

static void the_error_of_a_pulse_falls_as_one_over_t(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_state *state = NULL;
    double errors[2];
    const double *times = cases[JIN_XIN_TRAFFIC].times;
    assert_ok(case_model(&model, JIN_XIN_TRAFFIC));
    assert_ok(taho_state_create(&state, model, 6000, 0, 0.1));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_init_u(state, wrapped, NULL, TAHO_SAMPLING_AVERAGES));
    for (size_t n = 0; n < 2; n++) {
        reference exact;
        double u[REFERENCE_POINTS];
        read_reference(&exact, JIN_XIN_TRAFFIC, times[n]);
        assert_true(exact.points > 20);
        advance(state, times[n]);
        assert_ok(taho_state_sample_u(state, exact.points, exact.x, u));
        errors[n] = max_difference(exact.points, u, exact.u);
    }
    print_message("error at t = %g: %.1e\n", times[1], errors[1]);
    assert_between(errors[1], 0, 7e-7);
    assert_between(log(errors[0] / errors[1]) / log(times[1] / times[0]), 0.95, 2);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

/* Rough data at the largest step, for any stiffness and diffusion. */
static void the_largest_step_is_stable(void **unused) {
    (void)unused;
    uint64_t seed = 5;
    for (size_t trial = 0; trial < 4 * (size_t)ZOO_SIZE; trial++) {
        enum { CELLS = 32 };
        animal a;
        double D[ZOO_M * ZOO_K];
        double dt = 0;
        const double most = trial % 2 ? pow(10, uniform(&seed, -2, 0)) : 0;
        zoo_pick(&a, trial / 4);
        for (size_t r = 0; r < a.m * a.k; r++)
            D[r] = most * fmin(1, fmax(0, uniform(&seed, -1, 3)));
        assert_ok(taho_model_set_diffusion(a.model, D, a.m * a.k));
        assert_ok(taho_model_set_tau(a.model, pow(10, uniform(&seed, -4, 1))));
        assert_ok(taho_method_largest_step(a.model, TAHO_METHOD_MUSCL, 0.1, &dt));
        taho_scheme *scheme = scheme_of(a.model, TAHO_METHOD_MUSCL, 0.1, dt);
        double *f = zoo_data(&a, &seed, CELLS);
        taho_state *state = periodic_state(a.model, CELLS, 0.1, f);
        assert_ok(taho_advance_steps(scheme, state, 1000));
        assert_ok(taho_state_get_u(state, f, a.k * CELLS));
        for (size_t e = 0; e < a.k * CELLS; e++)
            assert_near(f[e], a.rest[e / CELLS], 0.3);
        free(f);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(a.model);
    }
}

static void steps_are_set_by_transport_and_diffusion(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){2, 1, -1, 0}, 1e-12);
    const double expected[] = {1.0 / 40, 1.0 / 55, 0.8 / 30};
    for (size_t n = 0; n < COUNT(expected); n++) {
        double dt = 0;
        assert_ok(taho_model_set_diffusion(model, (double[]){0, n ? 0.05 : 0}, 2));
        assert_ok(taho_model_set_absorption_constant(model, &(double){n > 1 ? 1e9 : 0}, 1));
        taho_scheme *scheme = scheme_of(model, TAHO_METHOD_MUSCL, 0.1, 0);
        assert_ok(taho_scheme_get_steps(scheme, NULL, &dt));
        assert_near(dt, expected[n], 1e-16);
        taho_scheme_destroy(scheme);
    }
    taho_scheme *scheme = NULL;
    assert_fails(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, 0.1, 0.034),
                 TAHO_ERROR_UNSTABLE, "the largest stable step is 0.0333333");
    assert_string_equal(taho_method_name(TAHO_METHOD_MUSCL), "MUSCL");
    taho_model_destroy(model);
}

static void assert_no_analysis(const taho_scheme *scheme, const char *words) {
    const taho_status no = TAHO_ERROR_UNSUPPORTED;
    const double low = 0;
    const double high = 1;
    double out[6];
    int stable = 0;
    taho_monotonicity verdict = TAHO_MONOTONICITY_HOLDS;
    assert_fails(taho_scheme_get_q(scheme, out, 2), no, words);
    assert_fails(taho_scheme_get_beta(scheme, out, 6), no, words);
    assert_fails(taho_scheme_b(scheme, 1, &low, out), no, words);
    assert_fails(taho_scheme_von_neumann(scheme, NULL, &stable, NULL, NULL), no, words);
    assert_fails(taho_scheme_amplification(scheme, NULL, 1, out, out, 4), no, words);
    assert_fails(taho_scheme_long_wave(scheme, NULL, out, NULL, NULL, 1), no, words);
    assert_fails(taho_scheme_monotonicity(scheme, &low, &high, &verdict, NULL, NULL, NULL), no,
                 words);
    assert_fails(taho_scheme_monotone_steps(scheme, &low, &high, out, out), no, words);
}

static void what_cannot_take_muscl_or_a_term_says_so(void **unused) {
    (void)unused;
    const taho_status no = TAHO_ERROR_UNSUPPORTED;
    taho_model *model = example_model((example){2, 1, -1, 0}, 1);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_MUSCL, 0.1, 0);
    double out[6] = {0, 1, 0, 0, 1, 0};
    assert_no_analysis(scheme, "MUSCL reaches two cells");
    taho_scheme_destroy(scheme);

    assert_ok(taho_model_set_absorption_constant(model, &(double){1}, 1));
    scheme = scheme_of(model, TAHO_METHOD_KINETIC2, 0.1, 0);
    assert_no_analysis(scheme, "absorption");
    taho_scheme_destroy(scheme);
    for (taho_method method = TAHO_METHOD_STD; method < TAHO_METHOD_KINETIC2; method++) {
        assert_fails(taho_scheme_create(&scheme, model, method, 0.1, 0), no, "MUSCL and KINETIC2");
        assert_fails(taho_method_largest_step(model, method, 0.1, out), no, "absorption");
    }
    assert_fails(taho_scheme_create_custom(&scheme, model, 0.1, 0, NULL, NULL, out, NULL, NULL), no,
                 "absorption");
    assert_fails(taho_coefficient_g(model, 0.1, NULL, out, 2), no, "absorption");
    assert_fails(taho_coefficient_c(model, 0.1, out, 1), no, "absorption");
    assert_fails(taho_coefficient_c_function(model, 0.1, 1, out, out + 1), no, "absorption");
    assert_fails(taho_model_monotone_bounds(model, 0.1, out, out + 1, NULL, out, out), no,
                 "absorption");
    assert_ok(taho_model_set_diffusion(model, (double[]){0, 1}, 2));
    assert_fails(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.1, 0), no,
                 "diffusion; the method MUSCL");
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shocks_are_sharp_and_do_not_ring),
        cmocka_unit_test(a_scalar_stays_within_the_range_of_its_data),
        cmocka_unit_test(a_flux_that_is_not_convex_gives_the_entropy_solution),
        cmocka_unit_test(smooth_waves_are_second_order_for_any_tau),
        cmocka_unit_test(inflows_are_second_order_in_their_own_cells),
        cmocka_unit_test(the_error_of_a_pulse_falls_as_one_over_t),
        cmocka_unit_test(the_largest_step_is_stable),
        cmocka_unit_test(steps_are_set_by_transport_and_diffusion),
        cmocka_unit_test(what_cannot_take_muscl_or_a_term_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
