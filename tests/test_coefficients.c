/* The builders and TAHO's β and B, against the paper's closed forms. */
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>

#define TIGHT 1e-13

static const example traffic = {2.1, 1, -1, 0};
static const example three = {2.1, 1, -1, 0.1};
static const double samples[] = {-0.3, -0.01, 0, 0.1, 0.3, 0.49, 0.51, 0.7, 0.9, 1};
enum { SAMPLES = COUNT(samples) };

static void check_builders(example e, double rho, double q) {
    const size_t m = e.beta > 0 ? 3 : 2;
    const double viscosities[3] = {q, m == 2 ? q : 0, q};
    const double *given = q == e.lambda ? NULL : viscosities;
    taho_model *model = example_model(e, 0.7);
    double g[3];
    double C = 0;
    double values[3][3 * SAMPLES];
    assert_ok(taho_coefficient_g(model, rho, given, g, m));
    assert_ok(taho_coefficient_c(model, rho, &C, 1));
    assert_ok(taho_coefficient_gamma(model, rho, given, SAMPLES, samples, values[0]));
    assert_ok(taho_coefficient_gamma_jacobian(model, rho, given, SAMPLES, samples, values[1]));
    assert_ok(taho_coefficient_c_function(model, rho, SAMPLES, samples, values[2]));
    assert_near(C, -rho / 2, TIGHT);
    for (size_t n = 0; n < m * SAMPLES; n++) {
        const size_t i = n / SAMPLES;
        const printed p = printed_coefficients(e, rho, q, samples[n % SAMPLES]);
        assert_near(g[i], p.g[i], TIGHT);
        assert_near(values[0][n], p.Gamma[i], TIGHT);
        assert_near(values[1][n], p.Gamma_slope[i], TIGHT);
        assert_near(values[2][n], -rho / 2 * p.M[i], TIGHT);
    }
    double W[3];
    double A = 0;
    double P = 0;
    assert_ok(taho_coefficient_w(model, W, m));
    assert_ok(taho_coefficient_a(model, &A, 1));
    assert_ok(taho_coefficient_p(model, &P, 1));
    assert_all_near(m, W, printed_coefficients(e, rho, q, 0).M_slope, TIGHT);
    assert_near(A, e.a, TIGHT);
    assert_near(P, e.lambda * (m == 2 ? e.lambda : e.a + e.beta * e.lambda), TIGHT);
    taho_model_destroy(model);
}

static void builders_equal_the_closed_forms(void **unused) {
    (void)unused;
    check_builders(traffic, 0.5 / 2.1, 2.1);
    check_builders(three, 0.5 / 2.1, 2.1);
    uint64_t seed = 1;
    for (int n = 0; n < 50; n++) {
        const double lambda = uniform(&seed, 1, 3);
        const double a = lambda * uniform(&seed, 0.1, 0.6);
        const double rho = uniform(&seed, 0.05, 1) / lambda;
        check_builders((example){lambda, n % 2 ? a : -a, uniform(&seed, -1, 1), 0}, rho,
                       lambda * uniform(&seed, 0, 2));
        check_builders((example){lambda, a, -a, uniform(&seed, 0.05, 0.3)}, rho, lambda);
    }
}

typedef struct {
    double beta[3][3], B[3][3];
} source;

/* At Δx = 0.1 τ and ρ = 1/(2λ). */
static source source_of(example e, taho_method method, double tau, double u) {
    taho_model *model = example_model(e, tau);
    taho_scheme *scheme = scheme_of(model, method, 0.1 * tau, 0.05 * tau / e.lambda);
    source s = {{{0}}, {{0}}};
    assert_ok(taho_scheme_get_beta(scheme, (double *)s.beta, e.beta > 0 ? 9 : 6));
    assert_ok(taho_scheme_b(scheme, 1, &u, (double *)s.B));
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return s;
}

/* β_0 = 1 − Δt/2 ∓ g and B_0 = (1 − Δt/2) M ∓ Γ, and nothing comes from downwind. */
static void check_moving(example e, double u) {
    const double rho = 0.5 / e.lambda;
    const double sum = 1 - 0.1 * rho / 2;
    const size_t last = e.beta > 0 ? 2 : 1;
    const printed p = printed_coefficients(e, rho, e.lambda, u);
    const source s = source_of(e, TAHO_METHOD_TAHO, 3, u);
    const double beta[2][3] = {{0, sum - p.g[0], p.g[0]}, {-p.g[last], sum + p.g[last], 0}};
    const double B[2][3] = {{0, sum * p.M[0] - p.Gamma[0], p.Gamma[0]},
                            {-p.Gamma[last], sum * p.M[last] + p.Gamma[last], 0}};
    for (size_t n = 0; n < 2; n++) {
        assert_all_near(3, s.beta[n * last], beta[n], TIGHT);
        assert_all_near(3, s.B[n * last], B[n], TIGHT);
    }
}

static void moving_velocities_have_the_monotone_source(void **unused) {
    (void)unused;
    for (size_t n = 0; n < SAMPLES; n++) {
        check_moving(traffic, samples[n]);
        check_moving((example){2.1, -1, 0.4, 0}, samples[n]);
        check_moving(three, samples[n]);
    }
}

/* Γ_2' − g_2, which is linear in u on each side of ½. */
static double excess_slope(double u) {
    const printed p = printed_coefficients(three, 0.5 / 2.1, 2.1, u);
    return p.Gamma_slope[1] - p.g[1];
}

/* The integral of |Γ_2' − g_2| over an interval on one side of ½. */
static double absolute_area(double from, double to) {
    const double p = excess_slope(from);
    const double q = excess_slope(to);
    return (to - from) / 2 * (p * q >= 0 ? fabs(p + q) : (p * p + q * q) / fabs(p - q));
}

/* B_0' = β_0 − (1 − M')(1 − Δt/2) − |Γ' − g|, from B_0(0) = 0. */
static void the_resting_velocity_has_the_piecewise_b0(void **unused) {
    (void)unused;
    const double rho = 0.5 / 2.1;
    const double sum = 1 - 0.1 * rho / 2;
    assert_true(excess_slope(0) > 0 && excess_slope(0.5) < 0 && excess_slope(1) > 0);
    for (size_t n = 0; n < SAMPLES; n++) {
        const double u = samples[n];
        const printed p = printed_coefficients(three, rho, 2.1, u);
        const source s = source_of(three, TAHO_METHOD_TAHO, 1, u);
        const double area = absolute_area(0, fmin(u, 0.5)) + absolute_area(0.5, fmax(u, 0.5));
        const double B0 = (sum + p.g[1]) * u - (u - p.M[1]) * sum - area;
        const double beta[3] = {-p.g[1], sum + p.g[1], 0};
        const double B[3] = {(sum * p.M[1] - p.Gamma[1] - B0) / 2, B0,
                             (sum * p.M[1] + p.Gamma[1] - B0) / 2};
        assert_all_near(3, s.beta[1], beta, TIGHT);
        assert_all_near(3, s.B[1], B, TIGHT);
    }
}

static void a_negative_drift_mirrors_the_three_velocity_scheme(void **unused) {
    (void)unused;
    for (size_t n = 0; n < SAMPLES; n++) {
        const source right = source_of(three, TAHO_METHOD_TAHO, 1, samples[n]);
        const source left = source_of((example){2.1, -1, 1, 0.1}, TAHO_METHOD_TAHO, 1, samples[n]);
        for (size_t t = 0; t < 9; t++) {
            assert_near(left.beta[t / 3][t % 3], right.beta[2 - t / 3][2 - t % 3], TIGHT);
            assert_near(left.B[t / 3][t % 3], right.B[2 - t / 3][2 - t % 3], TIGHT);
        }
    }
}

static void without_drift_taho_is_roe(void **unused) {
    (void)unused;
    static const double weights[3][3] = {{0, 0.5, 0.5}, {0, 1, 0}, {0.5, 0.5, 0}};
    const double u = -0.4;
    for (size_t m = 2; m <= 3; m++) {
        const example burgers = {2.1, 0, 0.5, m == 2 ? 0 : 0.2};
        const source s = source_of(burgers, TAHO_METHOD_TAHO, 1, u);
        taho_model *model = example_model(burgers, 1);
        double M[3];
        assert_ok(taho_model_maxwellian(model, 1, &u, M));
        for (size_t t = 0; t < 3 * m; t++) {
            const double weight = weights[t / 3 * (4 - m)][t % 3];
            assert_near(s.beta[t / 3][t % 3], weight, TIGHT);
            assert_near(s.B[t / 3][t % 3], weight * M[t / 3], TIGHT);
        }
        taho_model_destroy(model);
    }
}

/* Entry e of a product of k×k matrices. */
static double product(size_t k, const double *X, const double *Y, size_t e) {
    double sum = 0;
    for (size_t s = 0; s < k; s++)
        sum += X[e / k * k + s] * Y[s * k + e % k];
    return sum;
}

enum { MOST = ZOO_M * ZOO_K * ZOO_K };

/* The two equations that Theorem 3.1 solves for g_i and Γ_i'. */
static void check_theorem(animal *a, const double *q, const double *u) {
    const size_t k = a->k;
    const size_t kk = k * k;
    const double rho = 0.3;
    double g[MOST];
    double Gamma[MOST];
    double J[MOST];
    double A[MOST] = {0};
    double P[MOST] = {0};
    double F[MOST] = {0};
    assert_ok(taho_coefficient_g(a->model, rho, q, g, a->m * kk));
    assert_ok(taho_coefficient_gamma_jacobian(a->model, rho, q, 1, u, Gamma));
    zoo_jacobian(a, 1, u, J);
    for (size_t n = 0; n < a->m * kk; n++) {
        A[n % kk] += a->lambda[n / kk] * a->W[n];
        P[n % kk] += a->lambda[n / kk] * a->lambda[n / kk] * a->W[n];
        F[n % kk] += a->lambda[n / kk] * J[n];
    }
    for (size_t i = 0; i < a->m; i++) {
        const double *W = a->W + i * kk;
        const double *M = J + i * kk;
        double R[MOST] = {0};
        double WR[MOST] = {0};
        double spread[MOST] = {0};
        for (size_t e = 0; e < kk; e++)
            R[e] = a->lambda[i] * (e / k == e % k) - A[e];
        for (size_t e = 0; e < kk; e++) {
            WR[e] = product(k, W, R, e);
            spread[e] = P[e] - product(k, R, R, e);
        }
        for (size_t e = 0; e < kk; e++) {
            assert_near(product(k, g + i * kk, WR, e),
                        -q[i * k + e / k] * W[e] / 2 + rho / 2 * product(k, W, spread, e), TIGHT);
            const double bracket = product(k, W, A, e) - product(k, M, A, e) + a->lambda[i] * M[e] -
                                   product(k, W, F, e);
            assert_near(Gamma[i * kk + e], product(k, g + i * kk, M, e) + rho / 2 * bracket, TIGHT);
        }
    }
}

static void builders_solve_the_theorem_for_any_model(void **unused) {
    (void)unused;
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        animal a;
        zoo_pick(&a, index);
        uint64_t seed = index;
        double q[ZOO_M * ZOO_K];
        double u[ZOO_K];
        for (size_t r = 0; r < COUNT(q); r++)
            q[r] = uniform(&seed, 0, 3);
        for (size_t c = 0; c < ZOO_K; c++)
            u[c] = a.rest[c] + uniform(&seed, -0.25, 0.25);
        if (a.form != BARE_CALLBACK) /* whose W are only differences */
            check_theorem(&a, q, u);
        taho_model_destroy(a.model);
    }
}

static void gamma_exists_for_a_system_only_if_it_is_linear(void **unused) {
    (void)unused;
    const double u[2] = {0.3, -0.7};
    double Gamma[6];
    double J[12];
    uint64_t seed = 5;
    animal a;
    zoo_make(&a, &seed, 2, 3, LINEAR, ASCENDING);
    assert_ok(taho_coefficient_gamma(a.model, 0.3, NULL, 1, u, Gamma));
    assert_ok(taho_coefficient_gamma_jacobian(a.model, 0.3, NULL, 1, u, J));
    for (size_t r = 0; r < 6; r++)
        assert_near(Gamma[r], J[2 * r] * u[0] + J[2 * r + 1] * u[1], TIGHT);
    a.form = BARE_CALLBACK;
    zoo_rebuild(&a);
    assert_fails(taho_coefficient_gamma(a.model, 0.3, NULL, 1, u, Gamma), TAHO_ERROR_UNSUPPORTED,
                 "taho_coefficient_gamma_jacobian");
    assert_survives_each_allocation(taho_coefficient_gamma_jacobian(a.model, 0.3, NULL, 1, u, J));
    taho_model_destroy(a.model);
}

static void resonance_is_refused_by_name(void **unused) {
    (void)unused;
    taho_scheme *scheme = NULL;
    double g[3];
    taho_model *near = example_model((example){2.1, 0.01, -0.01, 0.1}, 1);
    assert_fails(taho_scheme_create(&scheme, near, TAHO_METHOD_TAHO, 0.1, 0), TAHO_ERROR_RESONANCE,
                 "velocity 1 (0)");
    assert_fails(taho_scheme_create(&scheme, near, TAHO_METHOD_TAHO, 0.1, 0), TAHO_ERROR_RESONANCE,
                 "TAHO_METHOD_TAHO_D");
    assert_null(scheme);
    taho_scheme_destroy(scheme_of(near, TAHO_METHOD_TAHO_D, 0.1, 0));
    assert_ok(taho_coefficient_g(near, 0.2, NULL, g, 3));
    taho_model *exact = example_model((example){2.1, 0, 0.5, 0.1}, 1);
    assert_fails(taho_coefficient_g(exact, 0.2, NULL, g, 3), TAHO_ERROR_RESONANCE, "velocity 1");
    taho_model_destroy(near);
    taho_model_destroy(exact);
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = example_model(traffic, 1);
    double out[2];
    assert_fails(taho_coefficient_g(NULL, 0.2, NULL, out, 2), bad, "model");
    assert_fails(taho_coefficient_g(model, 0, NULL, out, 2), bad, "rho");
    assert_fails(taho_coefficient_g(model, 0.2, (const double[]){1, -1}, out, 2), bad, "q[1]");
    assert_fails(taho_coefficient_g(model, 0.2, NULL, out, 3), bad, "count");
    assert_fails(taho_coefficient_gamma(model, 0.2, NULL, 1, &(double){NAN}, out), bad, "u[0]");
    assert_fails(taho_coefficient_gamma_jacobian(model, 0.2, NULL, 1, samples, NULL), bad, "NULL");
    assert_fails(taho_coefficient_c(model, 0.2, out, 2), bad, "count");
    assert_fails(taho_coefficient_c_function(model, -1, 1, samples, out), bad, "rho");
    assert_survives_each_allocation(taho_coefficient_gamma(model, 0.2, NULL, 1, samples, out));
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builders_equal_the_closed_forms),
        cmocka_unit_test(moving_velocities_have_the_monotone_source),
        cmocka_unit_test(the_resting_velocity_has_the_piecewise_b0),
        cmocka_unit_test(a_negative_drift_mirrors_the_three_velocity_scheme),
        cmocka_unit_test(without_drift_taho_is_roe),
        cmocka_unit_test(builders_solve_the_theorem_for_any_model),
        cmocka_unit_test(gamma_exists_for_a_system_only_if_it_is_linear),
        cmocka_unit_test(resonance_is_refused_by_name),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests_name("coefficients", tests, NULL, NULL);
}
