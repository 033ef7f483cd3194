/* The conservative–dissipative form, and condition ED. */
#include "support/cases.h"
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>

static void the_two_by_two_form_is_the_papers(void **unused) {
    (void)unused;
    const double lambda = 2.1;
    const double a = -0.8;
    const double mu = 1 / sqrt(lambda * lambda - a * a);
    const double D[4] = {1, 1, -mu * (lambda + a), mu * (lambda - a)};
    const double A[4] = {a, 1 / mu, 1 / mu, -a};
    taho_model *model = example_model((example){lambda, a, 1, 0}, 1);
    double ours[2][4];
    assert_ok(taho_model_dissipative_form(model, NULL, ours[0], NULL, NULL, ours[1], 4));
    assert_all_near(4, ours[0], D, 1e-14);
    assert_all_near(4, ours[1], A, 1e-14);
    taho_model_destroy(model);
}

/* X Y, or XᵀY, for the caller to free. */
static double *product(size_t n, const double *X, int transposed, const double *Y) {
    double *Z = doubles(n * n);
    for (size_t e = 0; e < n * n; e++)
        for (size_t s = 0; s < n; s++)
            Z[e] += X[transposed ? s * n + e / n : e / n * n + s] * Y[s * n + e % n];
    return Z;
}

static void the_three_by_three_form_is_a_rotation_of_the_papers(void **unused) {
    (void)unused;
    const double lambda = 2.1;
    const double a = 1;
    const double alpha = a + 0.1 * lambda;
    const double r = sqrt(lambda * (alpha - a) / (alpha * (alpha + a)));
    const double s = sqrt((lambda - alpha) / alpha);
    const double D[3][3] = {{1, 1, 1},
                            {(alpha + a) / (alpha - a) * r, 0, -r},
                            {-s, lambda / sqrt(alpha * (lambda - alpha)) - s, -s}};
    const double H[9] = {[0] = 2 * lambda / (alpha - a),
                         [4] = lambda / (lambda - alpha),
                         [8] = 2 * lambda / (alpha + a)};
    taho_model *model = example_model((example){lambda, a, -a, 0.1}, 1);
    double inverse[9];
    double h[9];
    assert_ok(taho_model_dissipative_form(model, NULL, NULL, inverse, h, NULL, 9));
    assert_all_near(9, h, H, 1e-13);
    double *Q = product(3, (const double *)D, 0, inverse);
    const double angle = atan2(Q[7], Q[4]);
    const double rotation[9] = {1, 0, 0, 0, cos(angle), -sin(angle), 0, sin(angle), cos(angle)};
    assert_all_near(9, Q, rotation, 1e-14);
    free(Q);
    taho_model_destroy(model);
}

/* Entry (r, s) of a matrix with k×k blocks on its diagonal, `stride` apart. */
static double block_entry(size_t k, const double *blocks, size_t stride, size_t r, size_t s) {
    return r / k == s / k ? blocks[r / k * stride + r % k * k + s % k] : 0;
}

/* D D⁻¹ = I, DᵀD = H, H W = E, A D = D Λ, and A is symmetric. */
static void check_identities(const taho_model *model, const double *E, int given, double slack) {
    size_t k = 0;
    size_t m = 0;
    assert_ok(taho_model_get_shape(model, &k, &m));
    const size_t n = m * k;
    double *D = doubles(5 * n * n + n * k + m);
    double *H = D + 2 * n * n;
    double *A = H + n * n;
    double *blocks = A + n * n;
    double *W = blocks + n * n;
    double *lambda = W + n * k;
    assert_ok(taho_model_dissipative_form(model, given ? E : NULL, D, D + n * n, H, A, n * n));
    assert_ok(taho_coefficient_w(model, W, n * k));
    assert_ok(taho_model_get_velocities(model, lambda, m));
    for (size_t e = 0; e < n * n; e++)
        blocks[e] = block_entry(k, W, k * k, e / n, e % n);
    double *products[] = {product(n, D, 0, D + n * n), product(n, D, 1, D),
                          product(n, H, 0, blocks), product(n, A, 0, D)};
    for (size_t e = 0; e < n * n; e++) {
        const size_t r = e / n;
        const size_t s = e % n;
        assert_near(products[0][e], r == s, slack);
        assert_near(products[1][e], H[e], slack * (double)m);
        assert_near(products[2][e], block_entry(k, E, 0, r, s), slack);
        assert_near(products[3][e], D[e] * lambda[s / k], slack * (double)m);
        assert_true(A[e] == A[s * n + r]);
        if (r < k && !given)
            assert_near(D[e], s % k == r, slack);
    }
    for (size_t p = 0; p < COUNT(products); p++)
        free(products[p]);
    free(D);
}

/* η = q²/(2h) + h²/2 */
static int water_hessian(void *context, size_t points, const double *u, double *E) {
    for (size_t j = 0; j < points; j++) {
        const double h = u[j];
        const double speed = u[points + j] / h;
        E[j] = 1 + speed * speed / h;
        E[points + j] = E[2 * points + j] = -speed / h;
        E[3 * points + j] = 1 / h;
    }
    return context != NULL;
}

static void the_identities_hold_for_any_model(void **unused) {
    (void)unused;
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        animal a;
        zoo_pick(&a, index);
        double identity[ZOO_K * ZOO_K] = {0};
        for (size_t c = 0; c < a.k; c++)
            identity[c * a.k + c] = 1;
        check_identities(a.model, identity, 0, a.form == BARE_CALLBACK ? 1e-8 : 1e-13);
        taho_model_destroy(a.model);
    }
    enum { MANY = 100 };
    double lambda[MANY];
    double W[MANY];
    for (size_t i = 0; i < MANY; i++) {
        lambda[i] = (double)i / MANY - 0.3;
        W[i] = (2 * (double)i + 1) / (MANY * MANY);
    }
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, MANY, lambda, W));
    check_identities(model, &(double){1}, 0, 1e-12);
    taho_model_destroy(model);

    double E[4];
    assert_ok(case_model(&model, SHALLOW_WATER));
    water_hessian(NULL, 1, (const double[]){1, 0.3}, E);
    check_identities(model, E, 1, 1e-13);
    assert_fails(taho_model_dissipative_form(model, NULL, NULL, NULL, NULL, NULL, 16),
                 TAHO_ERROR_ARGUMENT, "default symmetriser");
    taho_model_destroy(model);
}

static void changing_variables_goes_both_ways(void **unused) {
    (void)unused;
    enum { CELLS = 1100 };
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        animal a;
        zoo_pick(&a, index);
        uint64_t seed = index;
        const size_t count = a.m * a.k * CELLS;
        const size_t first = a.k * CELLS;
        double *f = zoo_data(&a, &seed, CELLS);
        double *Z = doubles(count);
        double *back = doubles(count);
        assert_ok(taho_model_f_to_z(a.model, NULL, CELLS, f, Z, Z + first));
        assert_ok(taho_model_z_to_f(a.model, NULL, CELLS, Z, Z + first, back));
        assert_all_near(count, back, f, a.form == BARE_CALLBACK ? 1e-9 : 1e-14);
        taho_state *state = periodic_state(a.model, CELLS, 0.1, f);
        assert_ok(taho_state_get_z(state, NULL, back, count - first));
        assert_all_near(count - first, back, Z + first, 1e-14);
        taho_state_destroy(state);
        free(f);
        free(Z);
        free(back);
        taho_model_destroy(a.model);
    }
}

/* At equilibrium the first Z̃ is (F(u) − F(u*) − A (u − u*))/√(P − A²). */
static void z_is_quadratic_at_equilibrium(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){2.1, 1, -1, 0.1}, 1);
    assert_ok(taho_model_set_rest_state(model, &(double){0.25}, 1));
    double M[3];
    double z[2];
    assert_ok(taho_model_maxwellian(model, 1, &(double){0.35}, M));
    assert_ok(taho_model_f_to_z(model, NULL, 1, M, NULL, z));
    assert_near(z[0], -0.01 / sqrt(2.1 * (0.5 + 0.21) - 0.25), 1e-15);
    taho_model_destroy(model);
}

/* F' = 1.02 − 3 (u − 1)² passes λ = 1 only in a narrow dip of M_0' about u = 1. */
static void condition_ed_finds_a_narrow_failure(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_at(&model, 1, (const double[]){0, -1.98, 3, -1}, 4, 0.5));
    int holds = 0;
    size_t velocity = 9;
    double u = 0;
    assert_ok(taho_model_condition_ed(model, NULL, NULL, &(double){0.3}, &(double){0.91}, &holds,
                                      &velocity, &u));
    assert_true(holds && velocity == 9);
    assert_ok(taho_model_condition_ed(model, NULL, NULL, &(double){0.3}, &(double){1.6}, &holds,
                                      &velocity, &u));
    assert_true(!holds && velocity == 0);
    assert_near(u, 1, 1e-14);
    taho_model_destroy(model);
}

/* For shallow water, ED is |q/h| + √h < λ. */
static void condition_ed_takes_an_entropy(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(case_model(&model, SHALLOW_WATER));
    const double low[2] = {0.5, -0.5};
    const double corners[3][2] = {{3, 0.89}, {3, 0.9}, {0.5, -0.5}};
    int holds = 0;
    size_t velocity = 9;
    double u[2];
    assert_ok(
        taho_model_condition_ed(model, water_hessian, NULL, low, corners[0], &holds, NULL, u));
    assert_true(holds);
    assert_ok(
        taho_model_condition_ed(model, water_hessian, NULL, low, corners[1], &holds, &velocity, u));
    assert_true(!holds && velocity == 0 && u[0] == 0.5 && u[1] == 0.9);
    assert_ok(taho_model_condition_ed(model, NULL, NULL, low, corners[2], &holds, NULL, NULL));
    assert_false(holds);
    assert_fails(taho_model_condition_ed(model, water_hessian, u, low, low, &holds, NULL, NULL),
                 TAHO_ERROR_CALLBACK, "Hessian");
    assert_fails(taho_model_condition_ed(model, NULL, NULL, corners[0], low, &holds, NULL, NULL),
                 TAHO_ERROR_ARGUMENT, "u_min[0]");
    taho_model_destroy(model);
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = linear_test_model(1, 1);
    double f[4] = {0};
    double z = 0;
    taho_state *state = periodic_state(model, 1, 1, f);
    assert_fails(taho_model_dissipative_form(model, NULL, f, NULL, NULL, NULL, 3), bad, "count");
    assert_fails(taho_model_f_to_z(model, &(double){-1}, 1, f, NULL, &z), bad, "the symmetriser");
    assert_fails(taho_model_f_to_z(model, NULL, SIZE_MAX, f, NULL, &z), TAHO_ERROR_LIMIT, "points");
    assert_fails(taho_model_z_to_f(model, NULL, 1, &z, &(double){NAN}, f), bad, "z[0]");
    assert_fails(taho_state_get_z(state, NULL, &z, 2), bad, "count");
    assert_survives_each_allocation(
        taho_model_dissipative_form(model, NULL, f, NULL, NULL, NULL, 4));
    assert_survives_each_allocation(taho_model_f_to_z(model, NULL, 1, f, NULL, &z));
    assert_survives_each_allocation(taho_model_z_to_f(model, NULL, 1, &z, &z, f));
    assert_survives_each_allocation(taho_state_get_z(state, NULL, &z, 1));
    taho_state_destroy(state);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_two_by_two_form_is_the_papers),
        cmocka_unit_test(the_three_by_three_form_is_a_rotation_of_the_papers),
        cmocka_unit_test(the_identities_hold_for_any_model),
        cmocka_unit_test(changing_variables_goes_both_ways),
        cmocka_unit_test(z_is_quadratic_at_equilibrium),
        cmocka_unit_test(condition_ed_finds_a_narrow_failure),
        cmocka_unit_test(condition_ed_takes_an_entropy),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests_name("form", tests, NULL, NULL);
}
