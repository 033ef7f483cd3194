/* One step of each method against its formula, and the caller's own members of the family. */
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS = 9 };

/* Entry j + l of a periodic row. */
static double at(const double *row, size_t j, int l) {
    return row[(j + CELLS + (size_t)l) % CELLS];
}

static void fill(size_t count, double *f) {
    uint64_t seed = 7;
    for (size_t n = 0; n < count; n++)
        f[n] = uniform(&seed, -0.2, 0.4);
}

/* The explicit scheme after the 2×2 proposition, on data of both signs. */
static void taho_is_the_explicit_two_by_two_scheme(void **unused) {
    (void)unused;
    const example e = {2.1, 1, -1, 0};
    const double dx = 0.1;
    const double rho = 0.19;
    double f[2 * CELLS];
    fill(COUNT(f), f);
    taho_model *model = example_model(e, 1);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_TAHO, dx, rho * dx);
    double *next = stepped(model, scheme, CELLS, f);
    for (size_t n = 0; n < COUNT(f); n++) {
        const size_t i = n / CELLS;
        const int l = i ? -1 : 1;
        const double u = f[n % CELLS] + f[CELLS + n % CELLS];
        const double u_up = at(f, n, l) + at(f + CELLS, n, l);
        const double f_up = at(f + i * CELLS, n, l);
        const printed here = printed_coefficients(e, rho, e.lambda, u);
        const printed up = printed_coefficients(e, rho, e.lambda, u_up);
        const double share = (e.lambda - e.a * e.a * rho) / (2 * (e.lambda + l * e.a));
        const double g = fabs(here.g[i]);
        const double rate = e.lambda / dx * (f_up - f[n]) + (1 - share) * here.M[i] +
                            share * up.M[i] - (1 - g) * f[n] - g * f_up -
                            rho * pow(e.lambda - l * e.a, 2) / (4 * e.lambda) * (u_up - u) +
                            rho * dx / 2 * (f[n] - here.M[i]);
        assert_near(next[n], f[n] + rho * dx * rate, 1e-15);
    }
    free(next);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* The paper's linear scheme in U = (u, z), from B_1 − B_{−1} and C; B_0 is half the sum. */
static void aho2p_is_the_printed_scheme(void **unused) {
    (void)unused;
    const double alpha = 0.8;
    const double beta = 5;
    const double xi = hypot(1, alpha);
    const double dx = 0.1;
    const double dt = 0.025;
    const double A[2][2] = {{alpha, 1}, {1, -alpha}};
    const double G[2][2] = {{0, beta * xi / 2}, {beta * xi / 2, -alpha * beta * xi}};
    const double sum[2] = {0, -beta + dx * beta * beta * xi / 2};
    double f[2 * CELLS];
    double U[2][2][CELLS];
    fill(COUNT(f), f);
    taho_model *model = linear_test_model(alpha, beta);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_AHO2P, dx, dt);
    double *next = stepped(model, scheme, CELLS, f);
    for (size_t n = 0; n < COUNT(f); n++) {
        const double *rows = n < CELLS ? f : next;
        const size_t j = n % CELLS;
        U[n / CELLS][0][j] = rows[j] + rows[CELLS + j];
        U[n / CELLS][1][j] = xi * (rows[CELLS + j] - rows[j]) - alpha * U[n / CELLS][0][j];
    }
    for (size_t n = 0; n < COUNT(f); n++) {
        const size_t r = n / CELLS;
        const size_t j = n % CELLS;
        const double *own = U[0][r];
        const double sides = at(own, j, 1) + at(own, j, -1);
        double rate = xi / (2 * dx) * (sides - 2 * own[j]) + sum[r] * (sides + 2 * own[j]) / 4;
        for (size_t s = 0; s < 2; s++)
            rate += (G[r][s] - A[r][s] / dx) * (at(U[0][s], j, 1) - at(U[0][s], j, -1)) / 2;
        assert_near(U[1][r][j], own[j] + dt * rate, 1e-15);
    }
    free(next);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* Stretching x by σ stretches the velocities and Δx, and must change no f. */
static void linear_methods_do_not_depend_on_the_unit_of_length(void **unused) {
    (void)unused;
    double f[2 * CELLS];
    fill(COUNT(f), f);
    for (taho_method method = TAHO_METHOD_AHO2P; method <= TAHO_METHOD_WB_GT; method++) {
        double *next[2];
        for (size_t n = 0; n < 2; n++) {
            const double sigma = n ? 37 : 1;
            const double a = method == TAHO_METHOD_AHO2P ? -0.6 : 0;
            taho_model *model = example_model((example){1.3 * sigma, a * sigma, 0, 0}, 0.4);
            taho_scheme *scheme = scheme_of(model, method, 0.1 * sigma, 0.03);
            next[n] = stepped(model, scheme, CELLS, f);
            taho_scheme_destroy(scheme);
            taho_model_destroy(model);
        }
        assert_all_near(COUNT(f), next[0], next[1], 1e-15);
        free(next[0]);
        free(next[1]);
    }
}

static void wb_gt_is_upwinding_across_steady_states(void **unused) {
    (void)unused;
    const double beta = 5;
    const double dx = 0.08;
    const double rho = 0.5;
    const double s = 1 / (1 + beta * dx / 2);
    taho_model *model = linear_test_model(0, beta);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_WB_GT, dx, rho * dx);
    double f[2 * CELLS];
    fill(COUNT(f), f);
    double *next = stepped(model, scheme, CELLS, f);
    for (size_t n = 0; n < COUNT(f); n++) {
        const double upwind = n < CELLS ? at(f, n, 1) : at(f + CELLS, n, -1);
        const double opposite = f[(n + CELLS) % COUNT(f)];
        assert_near(next[n], (1 - rho) * f[n] + rho * (s * upwind + (1 - s) * opposite), 1e-15);
    }
    free(next);
    for (size_t n = 0; n < COUNT(f); n++) /* the steady state z = 1, u = −βx */
        f[n] = (-beta * dx * (double)(n % CELLS) + (n < CELLS ? -1 : 1)) / 2;
    next = stepped(model, scheme, CELLS, f);
    assert_all_near(CELLS - 2, next + 1, f + 1, 1e-15);
    assert_all_near(CELLS - 2, next + CELLS + 1, f + CELLS + 1, 1e-15);
    free(next);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void check_refused(taho_model *model, taho_method method, const char *words) {
    taho_scheme *scheme = NULL;
    assert_fails(taho_scheme_create(&scheme, model, method, 0.1, 0), TAHO_ERROR_UNSUPPORTED, words);
    taho_model_destroy(model);
}

static void linear_methods_refuse_other_models(void **unused) {
    (void)unused;
    for (taho_method method = TAHO_METHOD_AHO2P; method <= TAHO_METHOD_WB_GT; method++) {
        taho_model *uneven = NULL;
        assert_ok(taho_model_create_linear(&uneven, 1, 2, (const double[]){-1, 2},
                                           (const double[]){0.5, 0.5}));
        check_refused(uneven, method, "not opposite");
        check_refused(example_model((example){2, 0, 1, 0}, 1), method, "nonlinear");
        check_refused(example_model((example){2, 0, 0, 0.1}, 1), method, "m > 2");
    }
    check_refused(linear_test_model(1, 5), TAHO_METHOD_WB_GT, "F' = 0");
}

enum { MOST = 3 * ZOO_M * ZOO_K * ZOO_K };

/* A consistent member with full matrices: STD, disturbed. */
typedef struct {
    animal a;
    double q[ZOO_M * ZOO_K], C[ZOO_K * ZOO_K], beta[MOST], mu[MOST], epsilon[MOST];
    double flaw; /* added to each B, times u − u* */
} member;

#define MEMBER_DX 0.1
#define MEMBER_DT 0.01

static void make_member(member *p, size_t index) {
    *p = (member){0};
    zoo_pick(&p->a, index);
    const size_t k = p->a.k;
    const size_t kk = k * k;
    uint64_t seed = index;
    for (size_t r = 0; r < p->a.m * k; r++)
        p->q[r] = p->a.speed * uniform(&seed, 1, 1.5);
    for (size_t e = 0; e < kk; e++)
        p->C[e] = uniform(&seed, -0.2, 0.2);
    double *parts[3] = {p->beta, p->mu, p->epsilon};
    for (size_t n = 0; n < 3 * p->a.m * kk; n++) {
        const size_t e = n / 3 % kk;
        double *entry = parts[n % 3] + n / 3 / kk * 3 * kk + e;
        const double sum = n % 3 == 2 ? 0 : (e / k == e % k) + MEMBER_DX / p->a.tau * p->C[e];
        entry[0] = uniform(&seed, -0.01, 0.01);
        entry[2 * kk] = uniform(&seed, -0.01, 0.01);
        entry[kk] = sum - entry[0] - entry[2 * kk];
    }
}

/* B_{i,l} = μ_{i,l} M_i + ε_{i,l} u */
static int member_b(void *context, size_t points, const double *u, double *B) {
    member *p = context;
    const size_t k = p->a.k;
    for (size_t j = 0; j < points; j++) {
        double here[ZOO_K] = {0};
        double M[ZOO_M * ZOO_K];
        for (size_t c = 0; c < k; c++)
            here[c] = u[c * points + j];
        zoo_maxwellian(&p->a, 1, here, M);
        for (size_t r = 0; r < 3 * p->a.m * k; r++) {
            B[r * points + j] = p->flaw * (here[0] - p->a.rest[0]);
            for (size_t d = 0; d < k; d++)
                B[r * points + j] +=
                    p->mu[r * k + d] * M[r / (3 * k) * k + d] + p->epsilon[r * k + d] * here[d];
        }
    }
    return 0;
}

static taho_status create_member(taho_scheme **out, member *p, int by_callback, double dt) {
    taho_scheme_destroy(*out);
    return by_callback ? taho_scheme_create_callback(out, p->a.model, MEMBER_DX, dt, p->q, p->C,
                                                     p->beta, member_b, p)
                       : taho_scheme_create_custom(out, p->a.model, MEMBER_DX, dt, p->q, p->C,
                                                   p->beta, p->mu, p->epsilon);
}

static void check_member_step(member *p, double dt, const double *f, const double *next) {
    const size_t k = p->a.k;
    const double rho = dt / MEMBER_DX;
    double u[ZOO_K * CELLS] = {0};
    double B[3 * ZOO_M * ZOO_K * CELLS];
    for (size_t n = 0; n < p->a.m * k * CELLS; n++)
        u[n % (k * CELLS)] += f[n];
    member_b(p, CELLS, u, B);
    for (size_t n = 0; n < p->a.m * k * CELLS; n++) {
        const size_t r = n / CELLS;
        const size_t i = r / k;
        const double ahead = at(f + r * CELLS, n, 1);
        const double behind = at(f + r * CELLS, n, -1);
        double value = f[n] - rho * p->a.lambda[i] / 2 * (ahead - behind) +
                       rho * p->q[r] / 2 * (ahead - 2 * f[n] + behind);
        for (int l = -1; l <= 1; l++) {
            const size_t row = (3 * i + (size_t)(l + 1)) * k + r % k;
            value += dt / p->a.tau * at(B + row * CELLS, n, l);
            for (size_t d = 0; d < k; d++)
                value -= dt / p->a.tau * p->beta[row * k + d] * at(f + (i * k + d) * CELLS, n, l);
        }
        assert_near(next[n], value, 1e-14);
    }
}

static void custom_members_follow_the_family(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2 * (size_t)ZOO_SIZE; n++) {
        member p;
        make_member(&p, n / 2);
        uint64_t seed = n;
        double *f = zoo_data(&p.a, &seed, CELLS);
        taho_scheme *scheme = NULL;
        taho_method method = TAHO_METHOD_STD;
        assert_ok(create_member(&scheme, &p, n % 2 != 0, MEMBER_DT));
        assert_ok(taho_scheme_get_method(scheme, &method));
        assert_int_equal(method, TAHO_METHOD_CUSTOM);
        for (int shorter = 0; shorter < 2; shorter++) {
            const double dt = shorter ? 0.3 * MEMBER_DT : MEMBER_DT;
            taho_state *state = periodic_state(p.a.model, CELLS, MEMBER_DX, f);
            assert_ok(taho_advance(scheme, state, dt));
            double *next = read_f(state);
            check_member_step(&p, dt, f, next);
            free(next);
            taho_state_destroy(state);
        }
        free(f);
        taho_scheme_destroy(scheme);
        taho_model_destroy(p.a.model);
    }
}

static void the_defaults_of_a_custom_member_give_roe(void **unused) {
    (void)unused;
    const double beta[] = {0, 0.5, 0.5, 0, 1, 0, 0.5, 0.5, 0};
    double f[3 * CELLS];
    fill(COUNT(f), f);
    taho_model *model = example_model((example){2.1, 1, -1, 0.1}, 0.5);
    taho_scheme *roe = scheme_of(model, TAHO_METHOD_ROE, 0.1, 0);
    taho_scheme *custom = NULL;
    assert_ok(taho_scheme_create_custom(&custom, model, 0.1, 0, NULL, NULL, beta, NULL, NULL));
    double *expected = stepped(model, roe, CELLS, f);
    double *next = stepped(model, custom, CELLS, f);
    assert_all_near(COUNT(f), next, expected, 1e-15);
    free(expected);
    free(next);
    taho_scheme_destroy(roe);
    taho_scheme_destroy(custom);
    taho_model_destroy(model);
}

static void faulty_members_are_refused(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    member p;
    make_member(&p, ZOO_SIZE - 1);
    taho_scheme *scheme = NULL;
    const struct {
        double *entry;
        int by_callback;
        const char *words;
    } faults[] = {{p.beta + 5, 0, "of beta for velocity 0"},
                  {p.mu + 3 * p.a.k * p.a.k, 0, "of mu for velocity 1"},
                  {p.epsilon, 0, "of epsilon"},
                  {p.C + 1, 1, "entry (0, 1) of beta"},
                  {&p.flaw, 1, "of B for velocity 0"}};
    for (size_t n = 0; n < COUNT(faults); n++) {
        const double kept = *faults[n].entry;
        *faults[n].entry += faults[n].entry == &p.flaw ? 1e-7 : 1e-4; /* typed digits are mended */
        assert_fails(create_member(&scheme, &p, faults[n].by_callback, 0), bad, faults[n].words);
        *faults[n].entry = kept;
    }
    for (int by_callback = 0; by_callback < 2; by_callback++) {
        assert_fails(create_member(&scheme, &p, by_callback, 1), TAHO_ERROR_UNSTABLE, "largest");
        assert_survives_each_allocation(create_member(&scheme, &p, by_callback, 0));
    }
    p.q[2] = -1;
    assert_fails(create_member(&scheme, &p, 0, 0), bad, "q[2]");
    taho_model_destroy(p.a.model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(taho_is_the_explicit_two_by_two_scheme),
        cmocka_unit_test(aho2p_is_the_printed_scheme),
        cmocka_unit_test(linear_methods_do_not_depend_on_the_unit_of_length),
        cmocka_unit_test(wb_gt_is_upwinding_across_steady_states),
        cmocka_unit_test(linear_methods_refuse_other_models),
        cmocka_unit_test(custom_members_follow_the_family),
        cmocka_unit_test(the_defaults_of_a_custom_member_give_roe),
        cmocka_unit_test(faulty_members_are_refused),
    };
    return cmocka_run_group_tests_name("methods", tests, NULL, NULL);
}
