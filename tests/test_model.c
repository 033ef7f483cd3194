/* Models against their formulas written out, and the checks at their creation. */
#include "support/cases.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>

static void every_form_gives_its_maxwellians_flux_and_jacobian(void **unused) {
    (void)unused;
    enum { POINTS = 700, ROWS = ZOO_M * ZOO_K }; /* more than one batch */
    uint64_t seed = 1;
    double *u = doubles((size_t)ZOO_K * POINTS);
    double *got = doubles((size_t)ROWS * ZOO_K * POINTS);
    double *expected = doubles((size_t)ROWS * ZOO_K * POINTS);
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        animal a;
        zoo_pick(&a, index);
        const size_t count = a.k * POINTS;
        for (size_t e = 0; e < count; e++)
            u[e] = a.rest[e / POINTS] + uniform(&seed, -0.3, 0.3);
        (void)zoo_jacobian(&a, POINTS, u, expected);
        assert_ok(taho_model_jacobian(a.model, POINTS, u, got));
        assert_all_near(a.m * a.k * count, got, expected, a.form == BARE_CALLBACK ? 2e-10 : 1e-14);
        (void)zoo_maxwellian(&a, POINTS, u, expected);
        assert_ok(taho_model_maxwellian(a.model, POINTS, u, got));
        assert_all_near(a.m * count, got, expected, 1e-15);
        assert_ok(taho_model_flux(a.model, POINTS, u, got));
        for (size_t e = 0; e < a.m * count; e++)
            got[e % count] -= a.lambda[e / count] * expected[e];
        for (size_t e = 0; e < count; e++)
            assert_near(got[e], 0, 4e-15);
        assert_ok(taho_model_jacobian(a.model, 0, u, got));
        taho_model_destroy(a.model);
    }
    free(u);
    free(got);
    free(expected);
}

static void a_clone_tells_what_the_model_was_given(void **unused) {
    (void)unused;
    for (size_t index = 0; index < ZOO_SIZE; index += 5) {
        animal a;
        taho_model *copy = NULL;
        size_t k = 0;
        size_t m = 0;
        double values[ZOO_M];
        zoo_pick(&a, index);
        assert_ok(taho_model_clone(&copy, a.model));
        taho_model_destroy(a.model);
        assert_ok(taho_model_get_shape(copy, &k, NULL));
        assert_ok(taho_model_get_shape(copy, NULL, &m));
        assert_true(k == a.k && m == a.m);
        assert_ok(taho_model_get_tau(copy, values));
        assert_true(values[0] == a.tau);
        assert_ok(taho_model_get_rest_state(copy, values, k));
        assert_all_near(k, values, a.rest, 0);
        assert_ok(taho_model_get_velocities(copy, values, m));
        assert_all_near(m, values, a.lambda, 0);
        taho_model_destroy(copy);
    }
}

static double polynomial(size_t terms, const double *p, double u) {
    double value = 0;
    for (size_t n = 0; n < terms; n++)
        value += p[n] * pow(u, (double)n);
    return value;
}

/* γ(u) = ∫ from 0 to u of |F'|, as the variation of F over a fine mesh. */
static double variation(size_t terms, const double *F, double u) {
    enum { STEPS = 4000 };
    double sum = 0;
    double before = F[0];
    for (int n = 1; n <= STEPS; n++) {
        const double value = polynomial(terms, F, u * n / STEPS);
        sum += fabs(value - before);
        before = value;
    }
    return copysign(sum, u);
}

static void the_papers_models_follow_their_formulas(void **unused) {
    (void)unused;
    const double lambda = 3;
    const double beta = 0.2;
    static const struct {
        size_t terms;
        double F[6];
    } fluxes[] = {{1, {0.4}},
                  {2, {0, -1}},
                  {3, {0, 1, -1}},
                  {3, {0.1, 0, 0.5}},          /* an extremum at 0 */
                  {4, {0, 0, 0, 1}},           /* a root of F' that is none */
                  {6, {0, -0.25, 0, 1.0 / 3}}, /* two extrema, and zeros that trail */
                  {6, {0, 0.09, 0, -1.09 / 3, 0, 0.2}}};
    for (size_t n = 0; n < COUNT(fluxes); n++) {
        const size_t terms = fluxes[n].terms;
        taho_model *two = NULL;
        taho_model *three = NULL;
        assert_ok(taho_model_create_jin_xin(&two, lambda, fluxes[n].F, terms));
        assert_ok(taho_model_create_three_velocity(&three, lambda, beta, fluxes[n].F, terms, 0.1));
        for (int step = -6; step <= 6; step++) {
            const double u = 0.21 * step;
            const double F = polynomial(terms, fluxes[n].F, u);
            const double gamma = variation(terms, fluxes[n].F, u);
            const double outer = (gamma / lambda + beta * u) / 2;
            const double half = F / lambda / 2;
            double M[3];
            assert_ok(taho_model_maxwellian(two, 1, &u, M));
            assert_all_near(2, M, ((double[]){u / 2 - half, u / 2 + half}), 1e-15);
            assert_ok(taho_model_maxwellian(three, 1, &u, M));
            assert_all_near(3, M, ((double[]){outer - half, u - 2 * outer, outer + half}), 1e-7);
        }
        taho_model_destroy(two);
        taho_model_destroy(three);
    }
}

/* Euler's equations for air, u = (ρ, ρv, E). They refuse a density that is not positive. */
static int air(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        if (!(u[j] > 0))
            return 1;
        const double v = u[points + j] / u[j];
        const double p = 0.4 * (u[2 * points + j] - u[points + j] * v / 2);
        F[j] = u[points + j];
        F[points + j] = u[points + j] * v + p;
        F[2 * points + j] = v * (u[2 * points + j] + p);
    }
    return 0;
}

static int air_jacobian(void *context, size_t points, const double *u, double *J) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double v = u[points + j] / u[j];
        const double H = 1.4 * u[2 * points + j] / u[j] - 0.2 * v * v;
        const double rows[3][3] = {{0, 1, 0},
                                   {-0.8 * v * v, 1.6 * v, 0.4},
                                   {v * (0.2 * v * v - H), H - 0.4 * v * v, 1.4 * v}};
        for (size_t e = 0; e < 9; e++)
            J[e * points + j] = rows[e / 3][e % 3];
    }
    return 0;
}

static void differences_suit_components_in_any_units(void **unused) {
    (void)unused;
    static const double rests[][3] = {{1.2, 60, 2.5e5}, {1e-4, 5e-3, 20}, {1e-12, 5e-11, 2e-7}};
    for (size_t n = 0; n < 2 * COUNT(rests); n++) {
        taho_model *model = NULL;
        double A[9];
        double exact[9];
        assert_ok(taho_model_create_jin_xin_callback(
            &model, 3, 500, air, n % 2 ? air_jacobian : NULL, NULL, rests[n / 2]));
        assert_ok(taho_coefficient_a(model, A, 9));
        (void)air_jacobian(NULL, 1, rests[n / 2], exact);
        for (size_t e = 0; e < 9; e++)
            assert_near(A[e], exact[e], 1e-7 * fabs(exact[e]) + 1e-12);
        taho_model_destroy(model);
    }
}

/* A flux that saturates at u of about u0, with the slope 1.5 at 0. */
static int isotherm(void *context, size_t points, const double *u, double *F) {
    const double *u0 = context;
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] / 2 + u[j] / (1 + u[j] / *u0);
    return 0;
}

static int isotherm_slope(void *context, size_t points, const double *u, double *slope) {
    const double *u0 = context;
    for (size_t j = 0; j < points; j++)
        slope[j] = 0.5 + 1 / pow(1 + u[j] / *u0, 2);
    return 0;
}

/* The slope is 1 at 0, and the callback hides the rounding of a sum of order 1. */
static int cancelling(void *context, size_t points, const double *u, double *F) {
    const double *a = context;
    for (size_t j = 0; j < points; j++)
        F[j] = (exp(*a + u[j]) - exp(*a)) * exp(-*a) / 2 + u[j] / 2;
    return 0;
}

static void differences_find_the_units_of_a_component_at_zero(void **unused) {
    (void)unused;
    for (int n = 0; n < 3 * 37; n++) {
        taho_model *model = NULL;
        double u0 = pow(10, -(n % 37));
        const double rest = n / 37 == 2 ? u0 : 0;
        double A = 0;
        assert_ok(taho_model_create_jin_xin_callback(
            &model, 1, 2, isotherm, n / 37 == 1 ? isotherm_slope : NULL, &u0, &rest));
        assert_ok(taho_coefficient_a(model, &A, 1));
        assert_near(A, rest > 0 ? 0.75 : 1.5, 1e-9);
        taho_model_destroy(model);

        double a = 0.03 * n - 1.5;
        assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, cancelling, NULL, &a, NULL));
        assert_ok(taho_coefficient_a(model, &A, 1));
        assert_near(A, 1, 1e-9);
        taho_model_destroy(model);
    }
}

/* F = sin(1 + u), for u between two bounds. */
static int bounded_sine(void *context, size_t points, const double *u, double *F) {
    const double *bounds = context;
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] >= bounds[0] && u[j] <= bounds[1] ? sin(1 + u[j]) : NAN;
    return 0;
}

static void differences_hold_at_a_tiny_rest_state_and_at_an_edge(void **unused) {
    (void)unused;
    double settings[][3] = {{-1, 1, 1e-17}, {-1, 1, 1e-9}, {0, 1, 0}, {-1, 0.5, 0.5}};
    for (size_t n = 0; n < COUNT(settings); n++) {
        const double rest = settings[n][2];
        taho_model *model = NULL;
        double A = 0;
        assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, bounded_sine, NULL, settings[n],
                                                     &rest));
        assert_ok(taho_coefficient_a(model, &A, 1));
        assert_near(A, cos(1 + rest), 2e-10);
        assert_fails(taho_model_jacobian(model, 1, &(double){3}, (double[2]){0}),
                     TAHO_ERROR_CALLBACK, "gave nan");
        taho_model_destroy(model);
    }
}

#define assert_refused(call, words)                                                                \
    do {                                                                                           \
        taho_model *model = (taho_model *)&model;                                                  \
        assert_fails(call, TAHO_ERROR_MODEL, words);                                               \
        assert_null(model);                                                                        \
    } while (0)

/* Two Maxwellians that sum to u at 0 alone. */
static int leaky(void *context, size_t points, const double *u, double *M) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        M[j] = M[points + j] = (u[j] + u[j] * u[j]) / 2;
    return 0;
}

static void a_model_that_contradicts_itself_is_refused(void **unused) {
    (void)unused;
    const double lambda[] = {-1, 1};
    assert_refused(taho_model_create_linear(&model, 1, 2, lambda, (double[]){0.5, 0.5001}),
                   "entry (0, 0) sums to 1.0001");
    assert_refused(
        taho_model_create_polynomial(&model, 2, lambda, (double[]){0, 0.5, 1, 0, 0.5, 1}, 3),
        "u^2 sum to 2");
    assert_refused(taho_model_create_callback(&model, 1, 2, lambda, leaky, NULL, NULL, NULL),
                   "must sum to u");
    assert_refused(taho_model_create_piecewise(&model, 2, lambda, 2, (double[]){1},
                                               (double[]){0, 0.5, 0, 0.4, 0, 0.5, 0, 0.6}, 2, 0),
                   "jumps from 0.5 to 0.4 at u = 1");
    assert_refused(taho_model_create_linear(&model, 1, 3, (double[]){0.0, 1, -0.0},
                                            (double[]){0.25, 0.5, 0.25}),
                   "velocities[0] and velocities[2]");
    assert_refused(taho_model_create_jin_xin_callback(&model, 1, 2, bounded_sine, bounded_sine,
                                                      (double[]){-1, 1}, NULL),
                   "finite differences give");
}

static void the_rest_state_must_be_dissipative(void **unused) {
    (void)unused;
    const double traffic[] = {0, 1, -1};
    assert_refused(taho_model_create_jin_xin(&model, 1, traffic, 3), "not dissipative");
    assert_refused(taho_model_create_three_velocity(&model, 1.1, 0.1, traffic, 3, 0),
                   "velocity 1 (0)");
    assert_refused(taho_model_create_jin_xin_at(&model, 1, traffic, 3, 1e200), "overflow");
    assert_refused(taho_model_create_jin_xin_callback(&model, 2, 1.2, water_flux, NULL, NULL,
                                                      (double[]){1, 0.3}),
                   "must outrun");
    /* Each W_i is sound, but A has the eigenvalues ±0.8i: the conservation law is elliptic. */
    assert_refused(taho_model_create_linear(&model, 2, 2, (double[]){-1, 1},
                                            (double[]){0.5, 0.4, -0.4, 0.5, 0.5, -0.4, 0.4, 0.5}),
                   "grows at the rate");

    taho_model *model = NULL;
    double values[2];
    assert_ok(taho_model_create_jin_xin_at(&model, 0.9, traffic, 3, 0.5));
    assert_ok(taho_model_set_rest_state(model, &(double){0.25}, 1));
    assert_fails(taho_model_set_rest_state(model, &(double){0}, 1), TAHO_ERROR_MODEL,
                 "not dissipative");
    assert_ok(taho_model_get_rest_state(model, values, 1));
    assert_ok(taho_coefficient_a(model, values + 1, 1));
    assert_all_near(2, values, ((double[]){0.25, 0.5}), 1e-15);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_its_maxwellians_flux_and_jacobian),
        cmocka_unit_test(a_clone_tells_what_the_model_was_given),
        cmocka_unit_test(the_papers_models_follow_their_formulas),
        cmocka_unit_test(differences_suit_components_in_any_units),
        cmocka_unit_test(differences_find_the_units_of_a_component_at_zero),
        cmocka_unit_test(differences_hold_at_a_tiny_rest_state_and_at_an_edge),
        cmocka_unit_test(a_model_that_contradicts_itself_is_refused),
        cmocka_unit_test(the_rest_state_must_be_dissipative),
    };
    return cmocka_run_group_tests_name("model", tests, NULL, NULL);
}
