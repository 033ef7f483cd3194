/* Every variant of the kernel, against the paper's three-point formula written out plainly. */
#include "scheme/scheme.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

extern const th_kernel th_kernel_wide;

static const double dx = 0.1;

typedef struct {
    animal *a;
    const taho_scheme *scheme;
    size_t cells;
    bool periodic;
    double dt;
    double *f, *u, *next; /* rows of cells + 2, ghost cells included */
} plain;

static void fill_ghosts_and_sum(plain *p) {
    const size_t k = p->a->k;
    const size_t n = p->cells + 2;
    double rest[ZOO_M * ZOO_K];
    zoo_maxwellian(p->a, 1, p->a->rest, rest);
    memset(p->u, 0, k * n * sizeof *p->u);
    for (size_t r = 0; r < p->a->m * k; r++) {
        double *f = p->f + r * n;
        f[0] = p->periodic ? f[n - 2] : rest[r];
        f[n - 1] = p->periodic ? f[1] : rest[r];
        for (size_t j = 0; j < n; j++)
            p->u[r % k * n + j] += f[j];
    }
}

static void transport(plain *p, const double *q) {
    const size_t n = p->cells + 2;
    const double rho = p->dt / dx;
    for (size_t r = 0; r < p->a->m * p->a->k; r++) {
        const double *f = p->f + r * n;
        for (size_t j = 1; j + 1 < n; j++)
            p->next[r * n + j] = f[j] -
                                 rho * p->a->lambda[r / p->a->k] / 2 * (f[j + 1] - f[j - 1]) +
                                 rho * q[r] / 2 * (f[j + 1] - 2 * f[j] + f[j - 1]);
    }
}

/* (ρ/2)(W_i − M_i'(ū)) A Δu, half to each cell beside a face. */
static void add_face_terms(plain *p) {
    const size_t k = p->a->k;
    const size_t n = p->cells + 2;
    double A[ZOO_K * ZOO_K];
    double W[ZOO_M * ZOO_K * ZOO_K];
    assert_ok(taho_coefficient_a(p->a->model, A, k * k));
    assert_ok(taho_coefficient_w(p->a->model, W, p->a->m * k * k));
    for (size_t j = 0; j + 1 < n; j++) {
        double mean[ZOO_K];
        double drift[ZOO_K] = {0};
        double J[ZOO_M * ZOO_K * ZOO_K];
        for (size_t e = 0; e < k * k; e++) {
            const double *u = p->u + e % k * n + j;
            mean[e % k] = (u[0] + u[1]) / 2;
            drift[e / k] += A[e] * (u[1] - u[0]);
        }
        zoo_jacobian(p->a, 1, mean, J);
        for (size_t e = 0; e < p->a->m * k * k; e++) {
            const double term = p->dt / p->a->tau * p->dt / dx / 4 * (W[e] - J[e]) * drift[e % k];
            p->next[e / k * n + j] += term;
            p->next[e / k * n + j + 1] += term;
        }
    }
}

static void step_family(plain *p, bool faces) {
    const size_t k = p->a->k;
    const size_t rows = p->a->m * k;
    const size_t n = p->cells + 2;
    double q[ZOO_M * ZOO_K] = {0};
    double beta[3 * ZOO_M * ZOO_K * ZOO_K];
    double *B = doubles(3 * rows * n);
    fill_ghosts_and_sum(p);
    assert_ok(taho_scheme_get_q(p->scheme, q, rows));
    assert_ok(taho_scheme_get_beta(p->scheme, beta, 3 * rows * k));
    assert_ok(taho_scheme_b(p->scheme, n, p->u, B));
    transport(p, q);
    for (size_t part = 0; part < 3 * rows; part++) {
        const size_t i = part / (3 * k);
        for (size_t j = 1; j + 1 < n; j++) {
            const size_t at = j + part / k % 3 - 1;
            double source = B[part * n + at];
            for (size_t d = 0; d < k; d++)
                source -= beta[part * k + d] * p->f[(i * k + d) * n + at];
            p->next[(i * k + part % k) * n + j] += p->dt / p->a->tau * source;
        }
    }
    if (faces)
        add_face_terms(p);
    memcpy(p->f, p->next, rows * n * sizeof *p->f);
    free(B);
}

static void collide(plain *p, double omega) {
    const size_t count = p->a->m * p->a->k * (p->cells + 2);
    fill_ghosts_and_sum(p);
    zoo_maxwellian(p->a, p->cells + 2, p->u, p->next);
    for (size_t e = 0; e < count; e++)
        p->f[e] += omega * (p->next[e] - p->f[e]);
}

static void run_kinetic2(plain *p, size_t steps) {
    const size_t rows = p->a->m * p->a->k;
    const double h = p->dt / p->a->tau;
    const double omega = h / (1 + h / 2);
    double q[ZOO_M * ZOO_K] = {0};
    for (size_t r = 0; r < rows; r++)
        q[r] = p->dt / dx * pow(p->a->lambda[r / p->a->k], 2);
    for (size_t step = 0; step < steps; step++) {
        collide(p, step == 0 ? omega / 2 : omega);
        transport(p, q);
        memcpy(p->f, p->next, rows * (p->cells + 2) * sizeof *p->f);
    }
    collide(p, omega / 2);
}

/* The plain answer, for the caller to free. */
static double *run_plainly(plain p, taho_method method, const double *data, size_t steps) {
    const size_t rows = p.a->m * p.a->k;
    const size_t n = p.cells + 2;
    p.f = doubles(3 * rows * n);
    p.next = p.f + rows * n;
    p.u = p.next + rows * n;
    assert_ok(taho_scheme_get_steps(p.scheme, NULL, &p.dt));
    for (size_t r = 0; r < rows; r++)
        memcpy(p.f + r * n + 1, data + r * p.cells, p.cells * sizeof *data);
    if (method == TAHO_METHOD_KINETIC2)
        run_kinetic2(&p, steps);
    else
        for (size_t step = 0; step < steps; step++)
            step_family(&p, method == TAHO_METHOD_TAHO && p.a->k > 1 && p.a->form >= CALLBACK);
    for (size_t r = 0; r < rows; r++)
        memmove(p.f + r * p.cells, p.f + r * n + 1, p.cells * sizeof *data);
    return p.f;
}

/* In one tile, in small tiles, and step by step, which must agree to the bit. */
static void compare_layouts(const plain *p, const double *data, size_t steps,
                            const double *expected) {
    const size_t count = p->a->m * p->a->k * p->cells;
    taho_state *states[3];
    for (size_t n = 0; n < 3; n++) {
        assert_ok(taho_state_create(&states[n], p->a->model, p->cells, 0, dx));
        if (p->periodic)
            assert_ok(taho_state_set_boundary_periodic(states[n]));
        assert_ok(taho_state_set_f(states[n], data, count));
        assert_ok(taho_state_set_tiling(states[n], n == 1 ? 32 : 0, n == 2 ? 1 : n * 5));
        assert_ok(taho_advance_steps(p->scheme, states[n], steps));
    }
    assert_same_bits(states[0], states[1]);
    assert_same_bits(states[0], states[2]);
    double *f = read_f(states[0]);
    assert_all_near(count, f, expected, 2e-14);
    free(f);
    for (size_t n = 0; n < 3; n++)
        taho_state_destroy(states[n]);
}

/* Keeps each cell's values for a stretch of cells, so that a lane stays in one piece for a while.
 */
static void make_steps(double *data, size_t rows, size_t cells) {
    for (size_t r = 0; r < rows; r++)
        for (size_t j = 0; j < cells; j++)
            data[r * cells + j] = data[r * cells + j / 150 * 150];
}

static void compare(animal *a, taho_scheme *scheme, size_t cells, bool periodic, uint64_t *seed) {
    const size_t steps = 9;
    const plain p = {.a = a, .scheme = scheme, .cells = cells, .periodic = periodic};
    double *data = zoo_data(a, seed, cells);
    if (cells > 1000)
        make_steps(data, a->m * a->k, cells);
    double *expected = run_plainly(p, scheme->method, data, steps);
    for (taho_isa isa = TAHO_ISA_AUTO; isa <= TAHO_ISA_NEON; isa++) {
        if (!taho_isa_available(isa))
            continue;
        assert_ok(taho_scheme_set_isa(scheme, isa));
        if (isa == TAHO_ISA_AUTO)
            scheme->kernel = &th_kernel_wide;
        compare_layouts(&p, data, steps, expected);
    }
    free(expected);
    free(data);
}

/* The variants that have been compared. */
typedef struct {
    bool fused[2][TH_SHAPES][TH_KINDS];   /* by m */
    bool coupled[2][TH_SHAPES][TH_KINDS]; /* by k */
    bool ladder[2], program[2];
} census;

static void compare_methods(animal *a, census *seen, uint64_t *seed) {
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                          TAHO_METHOD_TAHO_D, TAHO_METHOD_KINETIC2};
    static const size_t sizes[] = {1, 2, 3, 7, 8, 9, 17, 63, 64, 65, 131, 244, 1501};
    for (size_t n = 0; n < COUNT(methods); n++) {
        taho_scheme *scheme = NULL;
        assert_ok(taho_scheme_create(&scheme, a->model, methods[n], dx, 0));
        const size_t first = methods[n] == TAHO_METHOD_TAHO || n == 4 ? 0 : 1 + n % 2;
        for (size_t s = first; s < COUNT(sizes); s += 3)
            compare(a, scheme, sizes[s], uniform(seed, 0, 1) < 0.5, seed);
        const th_stencil *stencil = scheme->step->stencil;
        if (stencil->engine == TH_FUSED && stencil->fused.is_coupled)
            seen->coupled[a->k - 2][stencil->fused.shape][stencil->fused.kind] = true;
        else if (stencil->engine == TH_FUSED)
            seen->fused[a->m - 2][stencil->fused.shape][stencil->fused.kind] = true;
        else
            (stencil->engine == TH_LADDER ? seen->ladder : seen->program)[stencil->is_factored] =
                true;
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(a->model);
}

static void every_variant(void **unused) {
    (void)unused;
    static const zoo_form system_forms[] = {LINEAR, CALLBACK, BARE_CALLBACK};
    uint64_t seed = 1;
    census seen = {0};
    animal a;
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        zoo_pick(&a, index);
        compare_methods(&a, &seen, &seed);
    }
    for (zoo_order order = ASCENDING; order < ORDERS; order++) {
        for (size_t n = 0; n < 2 * COUNT(system_forms); n++) {
            zoo_make(&a, &seed, 2 + n % 2, 2, system_forms[n / 2], order);
            compare_methods(&a, &seen, &seed);
        }
        zoo_make(&a, &seed, 1, ZOO_M, LINEAR, order);
        compare_methods(&a, &seen, &seed);
    }

    for (th_shape shape = 0; shape < TH_SHAPES; shape++)
        for (th_kind kind = 0; kind < TH_KINDS; kind++) {
            assert_int_equal(seen.fused[0][shape][kind], shape != TH_RESTING);
            assert_true(seen.fused[1][shape][kind]);
            assert_int_equal(seen.coupled[0][shape][kind],
                             (kind == TH_LINEAR && shape != TH_RESTING) ||
                                 (kind == TH_GIVEN && shape < TH_FACTORED));
            assert_int_equal(seen.coupled[1][shape][kind],
                             kind == TH_GIVEN && shape == TH_ASCENDING);
        }
    assert_true(seen.ladder[0] && seen.ladder[1] && seen.program[0] && seen.program[1]);
}

static void every_size_from_one_cell_up(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_TAHO, TAHO_METHOD_AHO2P,
                                          TAHO_METHOD_KINETIC2};
    uint64_t seed = 2;
    animal a;
    zoo_make(&a, &seed, 1, 2, LINEAR, ASCENDING);
    for (size_t n = 0; n < COUNT(methods); n++) {
        taho_scheme *scheme = NULL;
        assert_ok(taho_scheme_create(&scheme, a.model, methods[n], dx, 0));
        for (size_t cells = 1; cells <= 140; cells++) {
            compare(&a, scheme, cells, false, &seed);
            compare(&a, scheme, cells, true, &seed);
        }
        compare(&a, scheme, 30011, true, &seed);
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(a.model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_variant),
        cmocka_unit_test(every_size_from_one_cell_up),
    };
    return cmocka_run_group_tests_name("kernel", tests, NULL, NULL);
}
