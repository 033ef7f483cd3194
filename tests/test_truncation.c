/* How the local truncation error decays along a solution: Theorem 3.1 itself.
 *
 * At a fixed ρ the error is Δx T_1 + Δx² T_2 + ..., so its values on a grid and on every other cell
 * of that grid separate the two parts. The exact step comes from differences of order 8 in x and
 * order 4 in t, which owe nothing to the library's schemes. */
#include "support/paper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 3600, TIMES = 3 };
#define DX 0.25

typedef struct {
    taho_model *model;
    size_t k, m;
    double lambda[3], dt;
} problem;

static void time_derivative(const problem *p, const double *f, double *rate) {
    static const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    double *u = doubles(p->k * CELLS);
    for (size_t e = 0; e < p->m * p->k * CELLS; e++)
        u[e % (p->k * CELLS)] += f[e];
    assert_ok(taho_model_maxwellian(p->model, CELLS, u, rate));
    for (size_t e = 0; e < p->m * p->k * CELLS; e++) {
        const double *row = f + e - e % CELLS;
        rate[e] -= f[e];
        for (size_t n = 1; n <= COUNT(weights); n++)
            rate[e] -= p->lambda[e / CELLS / p->k] * weights[n - 1] / DX *
                       (row[(e + n) % CELLS] - row[(e + CELLS - n) % CELLS]);
    }
    free(u);
}

/* f ← the exact solution one Δt later, by Runge and Kutta's classical rule. */
static void exact_step(const problem *p, double *f) {
    const size_t count = p->m * p->k * CELLS;
    double *start = doubles(3 * count);
    double *stage = start + count;
    double *rate = stage + count;
    memcpy(start, f, count * sizeof *f);
    for (int n = 0; n < 4; n++) {
        time_derivative(p, n == 0 ? start : stage, rate);
        for (size_t e = 0; e < count; e++) {
            stage[e] = start[e] + (n < 2 ? 0.5 : 1) * p->dt * rate[e];
            f[e] += p->dt * rate[e] / (n == 1 || n == 2 ? 3 : 6);
        }
    }
    free(start);
}

/* max |T_1| and max |T_2| over every f_i, which bounds those of u and Z̃ alike. */
static void split_error(const problem *p, taho_method method, const double *f, double *T1,
                        double *T2) {
    const size_t count = p->m * p->k * CELLS;
    double *exact = doubles(count);
    double *T[2];
    memcpy(exact, f, count * sizeof *f);
    for (size_t every = 1; every <= 2; every++) {
        const double dt = (double)every * p->dt;
        taho_scheme *scheme = scheme_of(p->model, method, (double)every * DX, dt);
        double *sampled = doubles(count);
        for (size_t e = 0; e < count / every; e++)
            sampled[e] = f[e * every];
        T[every - 1] = stepped(p->model, scheme, CELLS / every, sampled);
        exact_step(p, exact);
        for (size_t e = 0; e < count / every; e++)
            T[every - 1][e] = (exact[e * every] - T[every - 1][e]) / dt;
        free(sampled);
        taho_scheme_destroy(scheme);
    }
    *T1 = *T2 = 0;
    for (size_t e = 0; e < count / 2; e++) {
        *T1 = fmax(*T1, fabs(4 * T[0][2 * e] - T[1][e]) / (2 * DX));
        *T2 = fmax(*T2, fabs(T[1][e] - 2 * T[0][2 * e]) / (2 * DX * DX));
    }
    free(exact);
    free(T[0]);
    free(T[1]);
}

static int pulse(void *context, size_t points, const double *x, double *u) {
    const problem *p = context;
    for (size_t e = 0; e < p->k * points; e++)
        u[e] = (e < points ? 0.3 : 0.15) * exp(-pow(x[e % points] - 100, 2) / 4);
    return 0;
}

/* The decay rates of T_1 and T_2 from t = 200 to 800. */
static void check_rates(const char *name, taho_model *model) {
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_TAHO};
    static const double t[TIMES] = {200, 400, 800};
    problem p = {.model = model};
    assert_ok(taho_model_get_shape(model, &p.k, &p.m));
    assert_ok(taho_model_get_velocities(model, p.lambda, p.m));
    p.dt = 0.4 * DX / p.lambda[p.m - 1];
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_KINETIC2, DX, 0);
    taho_state *state = NULL;
    assert_ok(taho_state_create(&state, model, CELLS, 0, DX));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_init_u(state, pulse, &p, TAHO_SAMPLING_POINTS));
    double T[2][2][TIMES];
    for (size_t n = 0; n < TIMES; n++) {
        assert_ok(taho_advance(scheme, state, t[n]));
        double *f = read_f(state);
        for (size_t s = 0; s < 2; s++)
            split_error(&p, methods[s], f, &T[s][0][n], &T[s][1][n]);
        free(f);
    }
    double rate[2][2];
    for (size_t e = 0; e < 4; e++)
        assert_ok(taho_fit_decay(TIMES, t, T[e / 2][e % 2], NULL, &rate[e / 2][e % 2]));
    print_message("%-22s STD %.2f (dx^2 part %.2f), TAHO %.2f (dx^2 part %.2f)\n", name, rate[0][0],
                  rate[0][1], rate[1][0], rate[1][1]);
    assert_near(rate[0][0], 1.5, 0.1);
    assert_near(rate[1][0], 2, 0.1);
    assert_between(rate[1][1], 1.4, 2.1);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void scalar_models_gain_half_an_order(void **unused) {
    (void)unused;
    check_rates("linear 2x2", linear_test_model(1, 1));
    check_rates("nonlinear 2x2", example_model((example){2.1, 1, -1, 0}, 1));
    check_rates("nonlinear 2x2, A = 0", example_model((example){2.1, 0, 0.5, 0}, 1));
    check_rates("3x3", example_model((example){2.1, 1, -1, 0.1}, 1));
}

/* No two of them commute. */
static const double velocities[3] = {-1.5, 0.3, 1.5};
static const double weights[3][2][2] = {
    {{0.15, 0.08}, {0.08, 0.55}}, {{0.25, -0.1}, {-0.1, 0.2}}, {{0.6, 0.02}, {0.02, 0.25}}};

/* W_i u ± 0.15 (u_0², u_0 u_1), whose M_i' A is the Jacobian of no function. */
static int bent(void *context, size_t points, const double *u, double *M) {
    (void)context;
    for (size_t r = 0; r < 6; r++) {
        const double *W = weights[r / 2][r % 2];
        const double bend = r < 2 ? -0.15 : r < 4 ? 0 : 0.15;
        for (size_t j = 0; j < points; j++)
            M[r * points + j] =
                W[0] * u[j] + W[1] * u[points + j] + bend * u[j] * u[r % 2 * points + j];
    }
    return 0;
}

static void so_do_systems_whose_weights_do_not_commute(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 2, 3, velocities, (const double *)weights));
    check_rates("linear, k = 2", model);
    assert_ok(taho_model_create_callback(&model, 2, 3, velocities, bent, NULL, NULL, NULL));
    check_rates("nonlinear, k = 2", model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scalar_models_gain_half_an_order),
        cmocka_unit_test(so_do_systems_whose_weights_do_not_commute),
    };
    return cmocka_run_group_tests_name("truncation", tests, NULL, NULL);
}
