/* KINETIC2 against closed forms: its order, and every τ from 1e3 to 1e-8. */
#include "support/paper.h"
#include "support/zoo.h"

#include "base/eigen.h"

#include <math.h>
#include <stdlib.h>

/* Two velocities with M_i = a_i u. */
static const double speeds[2] = {1.5, -0.7};
static const double shares[2] = {0.35, 0.65};

static taho_model *telegraph_model(double tau) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, speeds, shares));
    assert_ok(taho_model_set_tau(model, tau));
    return model;
}

/* I_n(z)/(z/2)^n, for n = 0 or 1. */
static double bessel(int n, double z) {
    double sum = 0;
    double term = 1;
    for (int p = 1; p < 40; p++) {
        sum += term;
        term *= z * z / (4 * p * (p + n));
    }
    return sum;
}

static double gaussian(double x) {
    return exp(-x * x);
}

static int gaussian_data(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = gaussian(x[j]);
    return 0;
}

/* Goldstein and Kac's kernel, against the Gaussian by Simpson's rule. A particle has spent the
 * time s at the first speed and r at the second. */
static double telegraph(double x, double t) {
    enum { PANELS = 400 };
    const double a = shares[0];
    const double b = shares[1];
    double u = a * exp(-b * t) * gaussian(x - speeds[0] * t) +
               b * exp(-a * t) * gaussian(x - speeds[1] * t);
    for (int n = 0; n <= PANELS; n++) {
        const double s = t * n / PANELS;
        const double r = t - s;
        const double z = 2 * sqrt(a * b * s * r);
        const double weight = n % PANELS == 0 ? 1 : 2 + 2 * (n % 2);
        u += weight * t / (3 * PANELS) * 2 * a * b * exp(-b * s - a * r) *
             (bessel(0, z) + (a * s + b * r) * bessel(1, z) / 2) *
             gaussian(x - speeds[0] * s - speeds[1] * r);
    }
    return u;
}

static void it_converges_to_the_telegraph_solution(void **unused) {
    (void)unused;
    enum { POINTS = 241, LEVELS = 4 };
    const double t = 4.321; /* no whole number of steps */
    double exact[POINTS];
    double error[LEVELS] = {0};
    for (size_t j = 0; j < POINTS; j++)
        exact[j] = telegraph(-10 + 0.1 * (double)j, t);
    taho_model *model = telegraph_model(1);
    for (int level = 0; level < LEVELS; level++) {
        const double dx = ldexp(0.1, -level);
        taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, dx, 0);
        taho_state *state = NULL;
        assert_ok(taho_state_create(&state, model, (size_t)POINTS << level, -10, dx));
        assert_ok(taho_state_init_u(state, gaussian_data, NULL, TAHO_SAMPLING_SHARPENED));
        assert_ok(taho_advance(scheme, state, t));
        double *u = read_u(state);
        for (size_t j = 0; j < POINTS; j++)
            error[level] = fmax(error[level], fabs(u[j << level] - exact[j]));
        assert_between(error[level], 0, dx * dx / 2);
        if (level > 0) {
            print_message("dx = %-7g error %.2e, order %.3f\n", dx, error[level],
                          log2(error[level - 1] / error[level]));
            assert_between(log2(error[level - 1] / error[level]), 1.9, 2.1);
        }
        free(u);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
}

/* The wave exp(ix) at time t, from its f at 0: exp(tL) by the two eigenvalues of L. */
static void evolve_wave(double tau, double t, double complex *f) {
    const double complex L[2][2] = {{-shares[1] / tau - speeds[0] * I, shares[0] / tau},
                                    {shares[1] / tau, -shares[0] / tau - speeds[1] * I}};
    const double complex mean = (L[0][0] + L[1][1]) / 2;
    const double complex determinant =
        -speeds[0] * speeds[1] + (shares[0] * speeds[0] + shares[1] * speeds[1]) / tau * I;
    const double complex fast = mean - csqrt(mean * mean - determinant);
    const double complex slow = determinant / fast;
    const double complex Lf[2] = {L[0][0] * f[0] + L[0][1] * f[1], L[1][0] * f[0] + L[1][1] * f[1]};
    for (size_t i = 0; i < 2; i++)
        f[i] = (cexp(slow * t) * (Lf[i] - fast * f[i]) - cexp(fast * t) * (Lf[i] - slow * f[i])) /
               (slow - fast);
}

/* The largest error in any f at t = 1 and at the next step, so that a swing from step to step
 * cannot hide. The first time ends on a shorter step. */
static double wave_error(double tau, size_t cells, const double complex *start) {
    const double dx = 2 * TH_PI / (double)cells;
    const double dt = 0.8 * dx / speeds[0];
    taho_model *model = telegraph_model(tau);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, dx, dt);
    double *f = doubles(2 * cells);
    for (size_t e = 0; e < 2 * cells; e++)
        f[e] = creal(start[e / cells] * cexp(dx * (double)e * I));
    taho_state *state = periodic_state(model, cells, dx, f);
    double error = 0;
    for (int later = 0; later < 2; later++) {
        double complex wave[2] = {start[0], start[1]};
        evolve_wave(tau, 1 + later * dt, wave);
        assert_ok(taho_advance(scheme, state, 1 + later * dt));
        assert_ok(taho_state_get_f(state, f, 2 * cells));
        for (size_t e = 0; e < 2 * cells; e++)
            error = fmax(error, fabs(f[e] - creal(wave[e / cells] * cexp(dx * (double)e * I))));
    }
    free(f);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return error;
}

static void its_error_is_below_dx_squared_for_every_tau(void **unused) {
    (void)unused;
    const double complex starts[2][2] = {{shares[0], shares[1]}, {1 + 0.5 * I, -0.3}};
    for (size_t off = 0; off < 2; off++) {
        double worst = 0;
        for (int power = 6; power >= -16; power--)
            for (size_t cells = 64; cells <= 4096; cells *= 4) {
                const double dx = 2 * TH_PI / (double)cells;
                const double ratio =
                    wave_error(pow(10, power / 2.0), cells, starts[off]) / (dx * dx);
                assert_between(ratio, 0, 1);
                worst = fmax(worst, ratio);
            }
        print_message("%s equilibrium, the error is at most %.2f dx^2\n", off ? "off" : "at",
                      worst);
    }
}

/* u_t + (u − u²)_x = 0 from u = 0.3 + 0.2 sin x, along its characteristics. It breaks at 2.5. */
static double traffic_wave(double x, double t) {
    double u = 0.3;
    for (int n = 0; n < 60; n++)
        u = 0.3 + 0.2 * sin(x - (1 - 2 * u) * t);
    return u;
}

/* The flux starts at 0, far from F(u). It stops at `early` and at times `ratio` apart from it;
 * with no ratio it takes steps of its own to `early`. */
static double stiff_error(size_t cells, double early, double ratio) {
    const double dx = 2 * TH_PI / (double)cells;
    taho_model *model = example_model((example){2.1, 1, -1, 0}, 1e-8);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, dx, 0);
    double *f = doubles(2 * cells);
    for (size_t e = 0; e < 2 * cells; e++)
        f[e] = traffic_wave(dx * (double)e, 0) / 2;
    taho_state *state = periodic_state(model, cells, dx, f);
    if (ratio == 0) {
        taho_scheme *fine = scheme_of(model, TAHO_METHOD_KINETIC2, dx, early / 3.5);
        assert_ok(taho_advance(fine, state, early));
        taho_scheme_destroy(fine);
    }
    for (int n = 0; ratio > 0 && early * pow(ratio, n) < 1; n++)
        assert_ok(taho_advance(scheme, state, early * pow(ratio, n)));
    assert_ok(taho_advance(scheme, state, 1));
    assert_ok(taho_state_get_u(state, f, cells));
    assert_ok(taho_state_get_flux(state, f + cells, cells));
    double error = 0;
    for (size_t j = 0; j < cells; j++) {
        const double u = traffic_wave(dx * (double)j, 1);
        error = fmax(error, fmax(fabs(f[j] - u), fabs(f[cells + j] - (u - u * u))));
    }
    free(f);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return error;
}

static void its_stiff_limit_is_the_conservation_law(void **unused) {
    (void)unused;
    assert_between(stiff_error(1024, 1, 1), 0, 1e-5);
    assert_between(log2(stiff_error(64, 1, 1) / stiff_error(1024, 1, 1)) / 4, 1.9, 2.1);
}

/* The few steps that start anew each add an error of second order. */
static void outputs_within_the_initial_layer_do_no_harm(void **unused) {
    (void)unused;
    static const double ratios[] = {0, 1.5, 2.9, 10, 1e3, 1e12};
    const double direct = stiff_error(1024, 1, 1);
    for (int power = -10; power < -2; power++)
        for (size_t n = 0; n < COUNT(ratios); n++)
            assert_between(stiff_error(1024, pow(10, power), ratios[n]) / direct, 0, 4);
}

static void setting_the_time_does_not_hide_a_short_step(void **unused) {
    (void)unused;
    enum { CELLS = 64 };
    const double dx = 2 * TH_PI / CELLS;
    taho_model *model = example_model((example){2.1, 1, -1, 0}, 1e-8);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, dx, 0);
    double f[2][2 * CELLS];
    for (size_t n = 0; n < 2; n++) {
        for (size_t e = 0; e < COUNT(f[n]); e++)
            f[n][e] = traffic_wave(dx * (double)e, 0) / 2;
        taho_state *state = periodic_state(model, CELLS, dx, f[n]);
        assert_ok(taho_advance(scheme, state, 1e-8));
        if (n == 1)
            assert_ok(taho_state_set_time(state, 5));
        assert_ok(taho_advance_steps(scheme, state, 20));
        assert_ok(taho_state_get_f(state, f[n], COUNT(f[n])));
        taho_state_destroy(state);
    }
    assert_memory_equal(f[0], f[1], sizeof f[0]);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* Smooth data off equilibrium, run to t = π/4 on a ring of length 2π. */
static taho_state *zoo_run(animal *a, size_t cells) {
    const double dx = 2 * TH_PI / (double)cells;
    const size_t rows = a->m * a->k;
    double M[ZOO_M * ZOO_K];
    double *f = doubles(rows * cells);
    zoo_maxwellian(a, 1, a->rest, M);
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < cells; j++)
            f[r * cells + j] = M[r] + 0.1 / (double)a->m * sin(dx * (double)j + (double)r);
    taho_scheme *scheme = scheme_of(a->model, TAHO_METHOD_KINETIC2, dx, dx / 4);
    taho_state *state = periodic_state(a->model, cells, dx, f);
    assert_ok(taho_advance(scheme, state, TH_PI / 4));
    taho_scheme_destroy(scheme);
    free(f);
    return state;
}

static void it_is_second_order_on_any_model(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2 * (size_t)ZOO_SIZE; n++) {
        animal a;
        zoo_pick(&a, n / 2);
        if (a.form == PIECEWISE) { /* whose solutions may not be smooth */
            taho_model_destroy(a.model);
            continue;
        }
        assert_ok(taho_model_set_tau(a.model, n % 2 ? 1e-8 : 1));
        taho_state *runs[3] = {zoo_run(&a, 128), zoo_run(&a, 256), zoo_run(&a, 512)};
        double gap[2][ZOO_M * ZOO_K];
        for (size_t level = 0; level < 2; level++)
            assert_ok(taho_state_distance(runs[level], runs[level + 1], TAHO_QUANTITY_F,
                                          TAHO_NORM_L2, gap[level], a.m * a.k));
        for (size_t r = 0; r < a.m * a.k; r++)
            assert_between(log2(gap[0][r] / gap[1][r]), 1.9, 2.2);
        for (size_t level = 0; level < 3; level++)
            taho_state_destroy(runs[level]);
        taho_model_destroy(a.model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_converges_to_the_telegraph_solution),
        cmocka_unit_test(its_error_is_below_dx_squared_for_every_tau),
        cmocka_unit_test(its_stiff_limit_is_the_conservation_law),
        cmocka_unit_test(outputs_within_the_initial_layer_do_no_harm),
        cmocka_unit_test(setting_the_time_does_not_hide_a_short_step),
        cmocka_unit_test(it_is_second_order_on_any_model),
    };
    return cmocka_run_group_tests_name("kinetic2", tests, NULL, NULL);
}
