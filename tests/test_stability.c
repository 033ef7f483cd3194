/* Small waves: the amplification matrix, the stable steps, and the long-wave limit. */
#include "base/eigen.h"
#include "scheme/symbol.h"
#include "support/cases.h"
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const taho_method general[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                      TAHO_METHOD_TAHO_D, TAHO_METHOD_KINETIC2};
enum { ROWS = ZOO_M * ZOO_K, CELLS = 7 };

/* Column s of the matrix is what a real step does to a small wave in row s. */
static void check_amplification(animal *a, const taho_scheme *scheme, const double *u) {
    const size_t n = a->m * a->k;
    const double theta = 4 * TH_PI / CELLS;
    const double size = 1e-5;
    double real[ROWS * ROWS];
    double imaginary[ROWS * ROWS];
    double M[ROWS];
    assert_ok(taho_scheme_amplification(scheme, u, theta, real, imaginary, n * n));
    zoo_maxwellian(a, 1, u, M);
    for (size_t s = 0; s < n; s++) {
        double *next[2];
        for (size_t side = 0; side < 2; side++) {
            double f[ROWS * CELLS];
            for (size_t e = 0; e < n * CELLS; e++)
                f[e] = M[e / CELLS] +
                       (e / CELLS == s) * (side ? -size : size) * cos(theta * (double)e);
            next[side] = stepped(a->model, scheme, CELLS, f);
        }
        for (size_t e = 0; e < n * CELLS; e++)
            assert_near((next[0][e] - next[1][e]) / (2 * size),
                        real[e / CELLS * n + s] * cos(theta * (double)e) -
                            imaginary[e / CELLS * n + s] * sin(theta * (double)e),
                        1e-7);
        free(next[0]);
        free(next[1]);
    }
}

static void the_amplification_matrix_is_the_step_linearised(void **unused) {
    (void)unused;
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        animal a;
        zoo_pick(&a, index);
        const double u[ZOO_K] = {a.rest[0] + 0.2, a.rest[1] - 0.1, a.rest[2] + 0.15};
        for (size_t n = 0; general[n] != TAHO_METHOD_KINETIC2; n++) {
            taho_scheme *scheme = scheme_of(a.model, general[n], 0.2, 0);
            check_amplification(&a, scheme, u);
            taho_scheme_destroy(scheme);
        }
        taho_model_destroy(a.model);
    }
}

/* The largest radius over many modes, also of a member that no constructor would give out. */
static double scanned_radius(const taho_model *model, taho_method method, double dx, double dt) {
    enum { MODES = 500 };
    th_family *family = NULL;
    th_linearised *linear = NULL;
    assert_ok(th_family_create(&family, model, method, dx, dt));
    assert_ok(th_linearise(&linear, family, model->rest));
    double radius = 0;
    for (int n = 0; n <= MODES; n++) {
        th_symbol(linear, TH_PI * n * n / (MODES * MODES));
        radius = fmax(radius, th_spectral_radius(model->m * model->k, linear->G));
    }
    free(linear);
    free(family);
    return radius;
}

static void check_largest_step(const taho_model *model, taho_method method, double dx) {
    double dt = 0;
    taho_scheme *scheme = NULL;
    if (taho_method_largest_step(model, method, dx, &dt) != TAHO_OK) {
        assert_fails(taho_scheme_create(&scheme, model, method, dx, 0), TAHO_ERROR_UNSTABLE,
                     "whatever dt is");
        assert_true(scanned_radius(model, method, dx, 0.1 * fmin(dx / model->speed, model->tau)) >
                    1);
        return;
    }
    char step[64];
    (void)snprintf(step, sizeof step, "the largest stable step is %.6g", dt);
    assert_fails(taho_scheme_create(&scheme, model, method, dx, 1.001 * dt), TAHO_ERROR_UNSTABLE,
                 step);
    taho_scheme_destroy(scheme_of(model, method, dx, dt));
    assert_between(scanned_radius(model, method, dx, dt), 0, 1 + 2e-9);
    if (method == TAHO_METHOD_KINETIC2) /* it keeps to |ν| ≤ 1 even where collisions allow more */
        assert_between(dt * model->speed / dx, 1 - 1e-5, 1 + 1e-14);
    else
        assert_between(scanned_radius(model, method, dx, 1.001 * dt), 1 + 1e-10, HUGE_VAL);

    double safe = 0;
    scheme = scheme_of(model, method, dx, 0);
    assert_ok(taho_scheme_get_steps(scheme, NULL, &safe));
    assert_between(safe, 0.2 * fmin(dt, model->tau), dt);
    assert_between(scanned_radius(model, method, dx, safe), 0, 1 + 2e-9);
    taho_scheme_destroy(scheme);
}

static void the_largest_step_is_the_edge_of_stability(void **unused) {
    (void)unused;
    static const double spacings[] = {0.01, 0.3, 2, 8};
    for (size_t index = 0; index < ZOO_SIZE; index += 5) {
        animal a;
        zoo_pick(&a, index);
        for (size_t n = 0; n < COUNT(general); n++)
            check_largest_step(a.model, general[n], spacings[(index + n) % COUNT(spacings)]);
        taho_model_destroy(a.model);
    }
    animal narrow; /* whose first growing waves lie between two sampled ones, close to θ = π */
    zoo_pick(&narrow, 22);
    check_largest_step(narrow.model, TAHO_METHOD_TAHO, 8);
    taho_model_destroy(narrow.model);
    for (size_t n = 0; n < 2 * COUNT(spacings); n++) {
        taho_model *model = linear_test_model((double)(n % 2), 1);
        check_largest_step(model, n % 2 ? TAHO_METHOD_AHO2P : TAHO_METHOD_WB_GT, spacings[n / 2]);
        taho_model_destroy(model);
    }
}

static void a_step_below_the_stable_ones_is_called_too_short(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    assert_ok(case_model(&model, LINEAR_ALPHA1));
    assert_fails(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO_D, 1, 0.1),
                 TAHO_ERROR_UNSTABLE, "too short");
    assert_fails(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO_D, 1, 0.5),
                 TAHO_ERROR_UNSTABLE, "tau = 0.2; the largest stable step is 0.4");
    taho_model_destroy(model);
}

/* STD's shortest wave is multiplied by 1 − 2ρλ − Δt/τ. */
static void only_kinetic2_takes_steps_beyond_tau(void **unused) {
    (void)unused;
    for (int power = 3; power >= -8; power--) {
        const double tau = pow(10, power);
        taho_model *model = linear_test_model(0, 1 / tau);
        double dt = 0;
        assert_ok(taho_method_largest_step(model, TAHO_METHOD_STD, 0.1, &dt));
        assert_between(dt * (2 / 0.1 + 1 / tau), 2 - 2e-5, 2 + 1e-9);
        taho_scheme_destroy(scheme_of(model, TAHO_METHOD_KINETIC2, 0.1, 0.08));
        for (taho_method method = 0; method < TAHO_METHOD_KINETIC2 && tau < 0.02; method++) {
            taho_scheme *scheme = NULL;
            if (method != TAHO_METHOD_WB_GT) /* whose source is bounded by design */
                assert_fails(taho_scheme_create(&scheme, model, method, 0.1, 0.08),
                             TAHO_ERROR_UNSTABLE, "unstable");
        }
        taho_model_destroy(model);
    }
}

/* As τ → 0 its eigenvalues crowd towards −1, where rounding could pass for growth. */
static void kinetic2_accepts_a_stiff_system(void **unused) {
    (void)unused;
    for (int power = 3; power >= -14; power--) {
        taho_model *model = NULL;
        assert_ok(case_model(&model, SHALLOW_WATER));
        assert_ok(taho_model_set_tau(model, pow(10, power)));
        double dt = 0;
        assert_ok(taho_method_largest_step(model, TAHO_METHOD_KINETIC2, 0.1, &dt));
        assert_between(dt, 0.04 - 1e-6, 0.04);
        taho_scheme_destroy(scheme_of(model, TAHO_METHOD_KINETIC2, 0.1, 1e-3 * dt));
        taho_model_destroy(model);
    }
}

static void a_zero_step_picks_the_documented_one(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){2, 1, -1, 0}, 1);
    for (size_t n = 0; n < COUNT(general); n++) {
        taho_scheme *scheme = scheme_of(model, general[n], 0.1, 0);
        double dt = 0;
        assert_ok(taho_scheme_get_steps(scheme, NULL, &dt));
        assert_near(dt, general[n] == TAHO_METHOD_KINETIC2 ? 0.04 : 0.025, 1e-16);
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
}

/* Beyond |F'| = λ the system itself has growing waves. */
static void the_verdict_finds_the_fastest_wave(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){2.1, 1, -1, 0}, 1);
    for (size_t n = 0; n < COUNT(general); n++) {
        taho_scheme *scheme = scheme_of(model, general[n], 0.1, 0);
        const double u = 3;
        int stable = 0;
        double radius = 0;
        double theta = 1;
        assert_ok(taho_scheme_von_neumann(scheme, NULL, &stable, &radius, &theta));
        assert_true(stable && radius == 1 && theta == 0);
        assert_ok(taho_scheme_von_neumann(scheme, &u, &stable, &radius, &theta));
        assert_false(stable);
        double largest = 0;
        for (int mode = -1; mode <= 2000; mode++) {
            double x[4];
            double y[4];
            assert_ok(taho_scheme_amplification(scheme, &u, mode < 0 ? theta : TH_PI * mode / 2000,
                                                x, y, 4));
            const double complex mean = (x[0] + x[3] + (y[0] + y[3]) * I) / 2;
            const double complex half = (x[0] - x[3] + (y[0] - y[3]) * I) / 2;
            const double complex root = csqrt(half * half + (x[1] + y[1] * I) * (x[2] + y[2] * I));
            largest = fmax(largest, fmax(cabs(mean + root), cabs(mean - root)));
            assert_near(largest, radius, 1e-9);
        }
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
}

static double excess_of(const taho_model *model, taho_method method, double dx, double rho) {
    taho_scheme *scheme = scheme_of(model, method, dx, rho * dx);
    double excess = NAN;
    assert_ok(taho_scheme_long_wave(scheme, NULL, NULL, NULL, &excess, 1));
    taho_scheme_destroy(scheme);
    return excess;
}

static void the_excess_diffusion_is_the_papers(void **unused) {
    (void)unused;
    const double alpha = 0.9;
    const double xi = hypot(1, alpha);
    const double rho = 0.25;
    const double euler = rho * alpha * alpha;
    const double expected[] = {[TAHO_METHOD_STD] = -(euler - xi) / 2,
                               [TAHO_METHOD_ROE] = -(euler - (xi * xi - 1) / xi) / 2,
                               [TAHO_METHOD_TAHO] = 0,
                               [TAHO_METHOD_AHO2P] = -euler / 2};
    taho_model *model = linear_test_model(alpha, 5);
    for (taho_method method = 0; method < COUNT(expected); method++)
        assert_near(excess_of(model, method, 1e-6, rho), expected[method], 1e-5);
    taho_model_destroy(model);
    model = linear_test_model(0, 5);
    assert_near(excess_of(model, TAHO_METHOD_WB_GT, 0.08, 0.5), 0, 1e-13);
    taho_model_destroy(model);
}

static void taho_d_and_kinetic2_diffuse_exactly(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2 * (size_t)ZOO_SIZE; n++) {
        animal a;
        zoo_pick(&a, n / 2);
        const size_t kk = a.k * a.k;
        taho_scheme *scheme =
            scheme_of(a.model, n % 2 ? TAHO_METHOD_TAHO_D : TAHO_METHOD_KINETIC2, 0.4, 0);
        double drift[2][ROWS];
        double diffusion[2][ROWS];
        assert_ok(taho_scheme_long_wave(scheme, NULL, drift[0], diffusion[0], NULL, kk));
        assert_ok(taho_model_chapman_enskog(a.model, NULL, drift[1], diffusion[1], kk));
        assert_all_near(kk, drift[0], drift[1], 1e-12);
        assert_all_near(kk, diffusion[0], diffusion[1], 1e-12);
        taho_scheme_destroy(scheme);
        taho_model_destroy(a.model);
    }
}

/* Once f has relaxed, a linear scheme moves the centre and the variance at exactly those rates. */
static void a_pulse_drifts_and_spreads_as_foretold(void **unused) {
    (void)unused;
    for (taho_method method = 0; method <= TAHO_METHOD_KINETIC2; method++) {
        taho_model *model = linear_test_model(method == TAHO_METHOD_WB_GT ? 0 : 0.7, 2);
        taho_scheme *scheme = scheme_of(model, method, 0.25, 0.1);
        double f[2 * 1401] = {[700] = 1};
        taho_state *state = periodic_state(model, COUNT(f) / 2, 0.25, f);
        double centre[2];
        double variance[2];
        for (size_t n = 0; n < 2; n++) {
            assert_ok(taho_advance_steps(scheme, state, 300));
            assert_ok(taho_state_moments(state, NULL, centre + n, variance + n, 1));
        }
        double drift = 0;
        double diffusion = 0;
        assert_ok(taho_scheme_long_wave(scheme, NULL, &drift, &diffusion, NULL, 1));
        assert_near((centre[1] - centre[0]) / 30, drift, 1e-11);
        assert_near((variance[1] - variance[0]) / 60, diffusion, 1e-11);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(model);
    }
}

static void the_limit_of_jin_xin_is_its_closed_form(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){2.1, 1, -1, 0}, 0.3);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, 0.5, 0);
    const double u = 0.8;
    double limit[2][2];
    assert_ok(taho_model_chapman_enskog(model, &u, limit[0], NULL, 1));
    assert_ok(taho_model_chapman_enskog(model, &u, NULL, limit[0] + 1, 1));
    assert_ok(taho_scheme_long_wave(scheme, &u, limit[1], limit[1] + 1, NULL, 1));
    for (size_t n = 0; n < 2; n++) {
        assert_near(limit[n][0], -0.6, 1e-14);
        assert_near(limit[n][1], 0.3 * (2.1 * 2.1 - 0.36), 1e-14);
    }
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = linear_test_model(0, 1);
    taho_scheme *scheme = NULL;
    assert_ok(taho_scheme_create_custom(&scheme, model, 0.5, 0.1, NULL, &(double){-2},
                                        (const double[6]){0}, NULL, NULL));
    double x[4];
    double y[4];
    int stable = 0;
    assert_fails(taho_scheme_long_wave(scheme, NULL, x, y, NULL, 1), TAHO_ERROR_UNSUPPORTED,
                 "beta");
    taho_scheme_destroy(scheme);
    scheme = scheme_of(model, TAHO_METHOD_ROE, 0.1, 0);
    assert_fails(taho_scheme_long_wave(scheme, NULL, x, y, NULL, 2), bad, "count");
    assert_fails(taho_scheme_amplification(scheme, NULL, NAN, x, y, 4), bad, "theta");
    assert_fails(taho_scheme_amplification(scheme, NULL, 1, x, NULL, 4), bad, "imaginary");
    assert_fails(taho_scheme_von_neumann(scheme, &(double){NAN}, &stable, x, y), bad, "u[0]");
    assert_fails(taho_model_chapman_enskog(model, NULL, x, y, 0), bad, "count");
    assert_fails(taho_method_largest_step(model, TAHO_METHOD_CUSTOM, 0.1, x), bad, "method");
    assert_survives_each_allocation(taho_scheme_long_wave(scheme, NULL, x, y, NULL, 1));
    assert_survives_each_allocation(taho_scheme_amplification(scheme, NULL, 1, x, y, 4));
    assert_survives_each_allocation(taho_scheme_von_neumann(scheme, NULL, &stable, NULL, NULL));
    assert_survives_each_allocation(taho_method_largest_step(model, TAHO_METHOD_STD, 0.1, x));
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* Against the general eigenvalue solver, on the matrix itself. */
static void many_velocities_have_the_radius_of_their_matrix(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO_D,
                                          TAHO_METHOD_KINETIC2};
    static const double thetas[] = {0, 1e-4, 0.02, 0.7, TH_PI / 2, 2.9, TH_PI};
    uint64_t seed = 5;
    for (size_t n = 0; n < 48; n++) {
        const size_t m = 8 + n / 2;
        double lambda[32];
        double W[32];
        double sum = 0;
        for (size_t i = 0; i < m; i++) {
            lambda[i] =
                (2 * (double)i + 1 + (n % 3 ? 0 : uniform(&seed, -0.9, 0.9))) / (double)m - 1;
            sum += W[i] = n % 5 ? pow(10, uniform(&seed, -6, 0)) : 1;
        }
        for (size_t i = 0; i < m; i++)
            W[i] /= sum;
        taho_model *model = NULL;
        th_family *family = NULL;
        th_linearised *linear = NULL;
        const double dx = pow(10, uniform(&seed, -3, 1));
        assert_ok(taho_model_create_linear(&model, 1, m, lambda, W));
        assert_ok(
            th_family_create(&family, model, methods[n % 4], dx, dx * uniform(&seed, 0.1, 2)));
        assert_ok(th_linearise(&linear, family, model->rest));
        for (size_t t = 0; t < COUNT(thetas); t++) {
            th_symbol(linear, thetas[t]);
            const double expected = th_spectral_radius(m, linear->G);
            assert_near(th_radius(linear, thetas[t]), expected, 1e-11 * expected);
        }
        free(linear);
        free(family);
        taho_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_amplification_matrix_is_the_step_linearised),
        cmocka_unit_test(the_largest_step_is_the_edge_of_stability),
        cmocka_unit_test(a_step_below_the_stable_ones_is_called_too_short),
        cmocka_unit_test(only_kinetic2_takes_steps_beyond_tau),
        cmocka_unit_test(kinetic2_accepts_a_stiff_system),
        cmocka_unit_test(a_zero_step_picks_the_documented_one),
        cmocka_unit_test(the_verdict_finds_the_fastest_wave),
        cmocka_unit_test(the_excess_diffusion_is_the_papers),
        cmocka_unit_test(taho_d_and_kinetic2_diffuse_exactly),
        cmocka_unit_test(a_pulse_drifts_and_spreads_as_foretold),
        cmocka_unit_test(the_limit_of_jin_xin_is_its_closed_form),
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(many_velocities_have_the_radius_of_their_matrix),
    };
    return cmocka_run_group_tests_name("stability", tests, NULL, NULL);
}
