/* Steps in stages: against their formula, and for every end, term and division of the work. */
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DX 0.05

enum {
    RATE = 1,
    ABSORPTION = 2,
    FIXED = 4,
    SOURCE = 8,
    STIFF = 16,
    DIFFUSION = 32,
    UNIFORM = 64, /* the first three are constants */
    MOST = ZOO_M * ZOO_K
};

typedef struct {
    animal a;
    int terms;
    double D[MOST];
} beast;

static double row(size_t e, size_t points) {
    const size_t whole = e / points;
    return (double)whole;
}

static int rate(void *context, size_t points, const double *x, double *r) {
    const beast *b = context;
    for (size_t e = 0; e < b->a.k * points; e++)
        r[e] = sin(3 * x[e % points]) > 0.5 ? 0 : (1 + row(e, points)) * 40;
    return 0;
}

static int absorption(void *context, size_t points, const double *x, double *sigma) {
    const beast *b = context;
    for (size_t e = 0; e < b->a.k * points; e++)
        sigma[e] = 0.02 * (1 + cos(x[e % points] + row(e, points)));
    return 0;
}

static int fixed_source(void *context, size_t points, const double *x, double *q) {
    const beast *b = context;
    for (size_t e = 0; e < b->a.m * b->a.k * points; e++)
        q[e] = 0.01 * sin(x[e % points] + row(e, points));
    return 0;
}

static int source(void *context, double t, size_t points, const double *x, const double *f,
                  double *R) {
    const beast *b = context;
    const size_t size = b->a.m * b->a.k * points;
    for (size_t e = 0; e < size; e++)
        R[e] = 0.01 * (t + x[e % points] / 9 - f[e] * f[(e + points) % size] - f[e]);
    return 0;
}

static void make_beast(beast *b, size_t index, int terms) {
    zoo_pick(&b->a, index);
    taho_model *model = b->a.model;
    const size_t k = b->a.k;
    const size_t n = b->a.m * k;
    double values[MOST];
    b->terms = terms;
    for (size_t r = 0; r < n; r++) {
        values[r] = 0.01 * (double)(r + 1);
        b->D[r] = terms & DIFFUSION ? 0.01 * (double)((r + 1) % 3) : 0;
    }
    if (terms & RATE)
        assert_ok(terms & UNIFORM ? taho_model_set_rate_constant(model, values, k)
                                  : taho_model_set_rate(model, rate, b));
    if (terms & ABSORPTION)
        assert_ok(terms & UNIFORM ? taho_model_set_absorption_constant(model, values, k)
                                  : taho_model_set_absorption(model, absorption, b));
    if (terms & FIXED)
        assert_ok(terms & UNIFORM ? taho_model_set_fixed_source_constant(model, values, n)
                                  : taho_model_set_fixed_source(model, fixed_source, b));
    assert_ok(taho_model_set_source(model, terms & SOURCE ? source : NULL, b));
    assert_ok(taho_model_set_source_stiff(model, terms & STIFF));
    assert_ok(taho_model_set_diffusion(model, b->D, n));
}

static taho_state *rough_state(beast *b, uint64_t *seed, size_t cells) {
    double *f = zoo_data(&b->a, seed, cells);
    taho_state *state = periodic_state(b->a.model, cells, DX, f);
    free(f);
    return state;
}

/* ---- MUSCL written out, in the form of an exponential corrector. Arrays are [m][k][CELLS]. */

enum { CELLS = 21, SIZE = MOST * CELLS };

static double phi(double z) {
    return z > 0 ? -expm1(-z) / z : 1;
}

static double minmod(double a, double b) {
    return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
}

static size_t beside(size_t e, int offset) {
    return e - e % CELLS + (size_t)((int)(e % CELLS) + CELLS + offset) % CELLS;
}

static void add_up(const beast *b, const double *f, double *u, double *M) {
    const size_t size = b->a.k * CELLS;
    memset(u, 0, size * sizeof *u);
    for (size_t e = 0; e < b->a.m * size; e++)
        u[e % size] += f[e];
    assert_ok(taho_model_maxwellian(b->a.model, CELLS, u, M));
}

static void all_sources(beast *b, const taho_state *state, double t, const double *f, double *R) {
    const size_t size = b->a.m * b->a.k * CELLS;
    double x[CELLS];
    double given[SIZE];
    assert_ok(taho_state_get_x(state, x, CELLS));
    assert_ok(taho_state_get_fixed_source(state, R, size));
    source(b, t, CELLS, x, f, given);
    for (size_t e = 0; e < size && b->terms & SOURCE; e++)
        R[e] += given[e];
}

static void step_plainly(beast *it, const taho_state *state, double t, double dt, double *f) {
    const size_t kc = it->a.k * CELLS;
    const size_t size = it->a.m * kc;
    const int clips = it->a.k == 1 && !(it->terms & (ABSORPTION | FIXED | SOURCE));
    /* NOLINTNEXTLINE(readability-isolate-declaration) */
    static double r[SIZE], sigma[SIZE], u[SIZE], M[SIZE], M2[SIZE], R[SIZE], b[SIZE], s[SIZE],
        g[SIZE], p[SIZE], V[SIZE], T[SIZE];
    assert_ok(taho_state_get_rate(state, r, kc));
    assert_ok(taho_state_get_absorption(state, sigma, kc));
    add_up(it, f, u, M);
    all_sources(it, state, t, f, R);
    for (size_t e = 0; e < size; e++) {
        const double a = sigma[e % kc] * dt;
        const double z = a + r[e % kc] * dt;
        b[e] = M[e] + exp(a - z) * phi(a) / phi(z) * (f[e] - M[e]);
    }
    for (size_t e = 0; e < size; e++) {
        const double a = sigma[e % kc] * dt;
        const double left = b[e] - b[beside(e, -1)];
        const double right = b[beside(e, 1)] - b[e];
        const double lean = it->a.lambda[e / kc] < 0 ? left : right;
        s[e] = left * right > 0 ? 2 * left * right / (left + right) : 0;
        const double z = a + r[e % kc] * dt;
        const double thin = (exp(-a) / phi(a) + a / 2) / (exp(-z) / phi(z) + z / 2);
        if (it->a.k == 1)
            s[e] = minmod((left + right + lean) / 3, (1.3 + 0.7 * thin) * minmod(left, right));
        g[e] = exp(-a) / phi(a) * b[e] + dt / 2 *
                                             (R[e] - it->a.lambda[e / kc] * s[e] / DX +
                                              it->D[e / CELLS] * (right - left) / DX / DX);
        p[e] = g[e] / (exp(-a) / phi(a) + a / 2);
    }
    add_up(it, p, u, M2);
    for (size_t e = 0; e < size; e++) {
        const double a = sigma[e % kc] * dt;
        const double z = a + r[e % kc] * dt;
        const double sign = it->a.lambda[e / kc] < 0 ? -1 : 1;
        const double left = b[e] - b[beside(e, -1)];
        const double right = b[beside(e, 1)] - b[e];
        p[e] = M2[e] + (g[e] - (exp(-a) / phi(a) + a / 2) * M2[e]) / (exp(-z) / phi(z) + z / 2);
        V[e] = p[e] + sign * s[e] / 2;
        if (clips) {
            const double most = fabs(minmod(left, right)) / 4;
            V[e] = b[e] + minmod(V[e] - b[e], sign * minmod(left, right));
            p[e] = b[e] + fmax(-most, fmin(most, p[e] - b[e]));
        }
    }
    all_sources(it, state, t + dt / 2, p, R);
    for (size_t e = 0; e < size; e++) {
        const double lambda = it->a.lambda[e / kc];
        const double a = sigma[e % kc] * dt;
        T[e] = dt * (fabs(lambda) * (V[e] - V[beside(e, lambda < 0 ? 1 : -1)]) / DX - R[e] -
                     it->D[e / CELLS] * (p[beside(e, 1)] - 2 * p[e] + p[beside(e, -1)]) / DX / DX);
        g[e] = exp(-a) * f[e] - phi(a) * T[e];
    }
    add_up(it, g, u, M2);
    for (size_t e = 0; e < size; e++) {
        const double a = sigma[e % kc] * dt;
        const double z = a + r[e % kc] * dt;
        f[e] =
            M2[e] + exp(-z) * (f[e] - M[e]) - phi(z) * (T[e] + (M2[e] - exp(-a) * M[e]) / phi(a));
    }
}

static void muscl_follows_its_formula_on_every_instruction_set(void **unused) {
    (void)unused;
    uint64_t seed = 1;
    for (size_t n = 0; n < 3 * (size_t)ZOO_SIZE; n++) {
        beast b;
        make_beast(&b, n % ZOO_SIZE, n < ZOO_SIZE ? 0 : (int)uniform(&seed, 0, 128) & ~STIFF);
        taho_scheme *scheme = scheme_of(b.a.model, TAHO_METHOD_MUSCL, DX, 0);
        taho_state *start = rough_state(&b, &seed, CELLS);
        double *expected = read_f(start);
        double dt = 0;
        assert_ok(taho_scheme_get_steps(scheme, NULL, &dt));
        for (int step = 0; step < 3; step++)
            step_plainly(&b, start, step * dt, step < 2 ? dt : 0.3 * dt, expected);
        for (taho_isa isa = TAHO_ISA_BASELINE; isa <= TAHO_ISA_NEON; isa++) {
            taho_state *state = NULL;
            if (taho_scheme_set_isa(scheme, isa) != TAHO_OK)
                continue;
            assert_ok(taho_state_clone(&state, start));
            assert_ok(taho_advance(scheme, state, 2.3 * dt));
            double *f = read_f(state);
            assert_all_near(b.a.m * b.a.k * CELLS, f, expected, 1e-13);
            free(f);
            taho_state_destroy(state);
        }
        free(expected);
        taho_state_destroy(start);
        taho_scheme_destroy(scheme);
        taho_model_destroy(b.a.model);
    }
}

/* ---- Ends */

static int inflow(void *context, size_t points, const double *t, double *f) {
    beast *b = context;
    double M[MOST];
    zoo_maxwellian(&b->a, 1, b->a.rest, M);
    for (size_t e = 0; e < b->a.m * b->a.k * points; e++)
        f[e] = M[e / points] + 0.01 * sin(9 * t[e % points]);
    return 0;
}

static int ghost(void *context, double t, const double *edge, double *cell) {
    const beast *b = context;
    for (size_t r = 0; r < b->a.m * b->a.k; r++)
        cell[r] = edge[r] + 0.001 * cos(9 * t + (double)r);
    return 0;
}

/* An end that the model cannot have is left at rest. */
static void set_end(taho_state *state, beast *b, taho_side side, taho_boundary kind) {
    const double parity[ZOO_K] = {1, -1, 1};
    double u[ZOO_K];
    for (size_t c = 0; c < b->a.k; c++)
        u[c] = b->a.rest[c] + 0.05;
    assert_ok(taho_state_set_boundary_rest(state, side));
    if (kind == TAHO_BOUNDARY_FIXED)
        assert_ok(taho_state_set_boundary_fixed(state, side, u, b->a.k));
    if (kind == TAHO_BOUNDARY_PERIODIC)
        assert_ok(taho_state_set_boundary_periodic(state));
    if (kind == TAHO_BOUNDARY_OUTFLOW)
        assert_ok(taho_state_set_boundary_outflow(state, side));
    if (kind == TAHO_BOUNDARY_WALL)
        (void)taho_state_set_boundary_wall(state, side, parity);
    if (kind == TAHO_BOUNDARY_INFLOW)
        (void)taho_state_set_boundary_inflow(state, side, inflow, b);
    if (kind == TAHO_BOUNDARY_GHOST)
        assert_ok(taho_state_set_boundary_ghost(state, side, ghost, b));
}

/* Δx Σ u, less all that the state says has come in. */
static void find_balance(const taho_state *state, size_t k, size_t cells, double *balance) {
    double parts[3][ZOO_K];
    double *u = read_u(state);
    assert_ok(taho_state_get_crossed(state, TAHO_SIDE_LEFT, parts[0], k));
    assert_ok(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, parts[1], k));
    assert_ok(taho_state_get_added(state, parts[2], k));
    for (size_t c = 0; c < k; c++) {
        balance[c] = -parts[0][c] - parts[1][c] - parts[2][c];
        for (size_t j = 0; j < cells; j++)
            balance[c] += DX * u[c * cells + j];
    }
    free(u);
}

static void try_divisions(beast *b, taho_method method, size_t cells, size_t tile, uint64_t *seed) {
    enum { STEPS = 13 };
    const size_t k = b->a.k;
    taho_scheme *scheme = scheme_of(b->a.model, method, DX, 0);
    taho_state *states[3] = {rough_state(b, seed, cells)};
    double before[ZOO_K];
    double after[3][ZOO_K];
    double added[3][ZOO_K];
    for (taho_side side = 0; side < 2; side++)
        set_end(states[0], b, side, (taho_boundary)uniform(seed, 0, 7));
    find_balance(states[0], k, cells, before);
    assert_ok(taho_state_clone(states + 1, states[0]));
    assert_ok(taho_state_clone(states + 2, states[0]));
    assert_ok(taho_advance_steps(scheme, states[0], STEPS));
    for (int step = 0; step < STEPS; step++)
        assert_ok(taho_advance_steps(scheme, states[1], 1));
    assert_ok(taho_state_set_threads(states[2], (size_t)uniform(seed, 1, 3)));
    assert_ok(taho_state_set_tiling(states[2], tile, (size_t)uniform(seed, 1, 14)));
    assert_ok(taho_advance_steps(scheme, states[2], STEPS));
    for (size_t n = 3; n-- > 0;) {
        assert_same_bits(states[0], states[n]);
        find_balance(states[n], k, cells, after[n]);
        assert_all_near(k, after[n], before, 4e-16 * (double)(cells + 30));
        assert_ok(taho_state_get_added(states[n], added[n], k));
        assert_memory_equal(added[n], added[2], k * sizeof(double));
        taho_state_destroy(states[n]);
    }
    taho_scheme_destroy(scheme);
}

static void tiles_threads_and_calls_change_no_bit_and_mass_balances(void **unused) {
    (void)unused;
    uint64_t seed = 2;
    for (size_t n = 0; n < 4 * (size_t)ZOO_SIZE; n++) {
        const taho_method method =
            n < 3 * (size_t)ZOO_SIZE ? TAHO_METHOD_MUSCL : TAHO_METHOD_KINETIC2;
        int terms = n < ZOO_SIZE ? 0 : (int)uniform(&seed, 0, 128);
        if (n % 3)
            terms &= ~STIFF;
        beast b;
        make_beast(&b, n % ZOO_SIZE, method == TAHO_METHOD_MUSCL ? terms : terms & ~DIFFUSION);
        try_divisions(&b, method, (size_t)(n % 5 ? uniform(&seed, 64, 140) : uniform(&seed, 1, 6)),
                      32, &seed);
        for (int wide = 0; wide < 12 && !terms && b.a.m == 2; wide++) /* with inner cells */
            try_divisions(&b, method, (size_t)uniform(&seed, 280, 450), 200, &seed);
        taho_model_destroy(b.a.model);
    }
}

/* These pairs have loops of their own, which treat a wide strip's inner cells apart. */
static void scalar_laws_and_columns_change_no_bit_on_wide_strips(void **unused) {
    (void)unused;
    static const struct {
        double lambda[2], bend, D;
    } pairs[] = {{{-1, 1}, 0.1, 0}, {{1, -1}, 0, 0}, {{0, 1}, 0, 0.01}, {{0, -1}, 0.1, 0.01}};
    uint64_t seed = 5;
    for (size_t n = 0; n < sizeof pairs / sizeof *pairs; n++) {
        const double M[] = {0, 0.4, pairs[n].bend, 0, 0.6, -pairs[n].bend};
        beast b = {.a = {.k = 1, .m = 2, .W = {0.4, 0.6}}, .D = {0, pairs[n].D}};
        assert_ok(taho_model_create_piecewise(&b.a.model, 2, pairs[n].lambda, 1, NULL, M, 3, 0));
        assert_ok(taho_model_set_diffusion(b.a.model, b.D, 2));
        for (int round = 0; round < 20; round++)
            try_divisions(&b, TAHO_METHOD_MUSCL, (size_t)uniform(&seed, 130, 600), 200, &seed);
        taho_model_destroy(b.a.model);
    }
}

/* A bump spreads into cells that stood still, and then meets the ends. */
static void skipping_still_cells_changes_no_bit(void **unused) {
    (void)unused;
    enum { WIDE = 700, STEPS = 240 };
    const taho_boundary kinds[] = {TAHO_BOUNDARY_REST, TAHO_BOUNDARY_OUTFLOW, TAHO_BOUNDARY_WALL,
                                   TAHO_BOUNDARY_FIXED};
    uint64_t seed = 6;
    for (size_t n = 0; n < ZOO_SIZE; n++) {
        beast b;
        make_beast(&b, n, n % 3 == 0 ? 0 : n % 3 == 1 ? DIFFUSION : RATE);
        taho_scheme *scheme =
            scheme_of(b.a.model, n % 6 == 5 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_MUSCL, DX, 0);
        taho_state *states[2] = {NULL};
        assert_ok(taho_state_create(states, b.a.model, WIDE, 0, DX));
        double *u = read_u(states[0]);
        u[(size_t)uniform(&seed, 0, WIDE)] += n % 7 ? 0.1 : 0;
        assert_ok(taho_state_set_u(states[0], u, b.a.k * WIDE));
        for (taho_side side = 0; side < 2; side++)
            set_end(states[0], &b, side, kinds[(size_t)uniform(&seed, 0, 3.5)]);
        assert_ok(taho_state_clone(states + 1, states[0]));
        assert_ok(taho_state_set_tiling(states[0], n % 4 ? 0 : 64, n % 2 ? 0 : 8));
        assert_ok(taho_state_set_tiling(states[1], 0, STEPS));
        for (size_t s = 0; s < 2; s++)
            assert_ok(taho_advance_steps(scheme, states[s], STEPS));
        assert_same_bits(states[0], states[1]);
        free(u);
        taho_state_destroy(states[0]);
        taho_state_destroy(states[1]);
        taho_scheme_destroy(scheme);
        taho_model_destroy(b.a.model);
    }
}

/* So its stages, their lag and their ends are those of the stencil. */
static void kinetic2_with_the_rate_one_over_tau_is_the_plain_one(void **unused) {
    (void)unused;
    uint64_t seed = 3;
    for (size_t n = 0; n < ZOO_SIZE; n++) {
        const taho_boundary kinds[] = {TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_PERIODIC,
                                       TAHO_BOUNDARY_OUTFLOW, TAHO_BOUNDARY_INFLOW,
                                       TAHO_BOUNDARY_GHOST};
        beast b;
        double *f[2];
        make_beast(&b, n, 0);
        const double r[ZOO_K] = {1 / b.a.tau, 1 / b.a.tau, 1 / b.a.tau};
        for (size_t staged = 0; staged < 2; staged++) {
            uint64_t same = seed + n;
            assert_ok(taho_model_set_rate_constant(b.a.model, staged ? r : NULL, b.a.k));
            assert_ok(taho_model_set_tau(b.a.model, staged ? 77 : b.a.tau));
            taho_scheme *scheme =
                scheme_of(b.a.model, TAHO_METHOD_KINETIC2, DX, 0.5 * DX / b.a.speed);
            taho_state *state = rough_state(&b, &same, CELLS);
            set_end(state, &b, n % 2, kinds[n % COUNT(kinds)]);
            assert_ok(taho_advance(scheme, state, 2.2 * DX / b.a.speed));
            assert_ok(taho_advance(scheme, state, 4 * DX / b.a.speed));
            f[staged] = read_f(state);
            taho_state_destroy(state);
            taho_scheme_destroy(scheme);
        }
        assert_all_near(b.a.m * b.a.k * CELLS, f[0], f[1], 1e-13);
        free(f[0]);
        free(f[1]);
        taho_model_destroy(b.a.model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(muscl_follows_its_formula_on_every_instruction_set),
        cmocka_unit_test(tiles_threads_and_calls_change_no_bit_and_mass_balances),
        cmocka_unit_test(scalar_laws_and_columns_change_no_bit_on_wide_strips),
        cmocka_unit_test(skipping_still_cells_changes_no_bit),
        cmocka_unit_test(kinetic2_with_the_rate_one_over_tau_is_the_plain_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
