/* Stepping the host's arrays, against a state. */
#include "support/host.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static taho_status step(const taho_scheme *scheme, const host *h, double *crossed) {
    return taho_step_arrays(scheme, h->cells, h->f, h->f_new, h->row_stride, h->cell_stride,
                            crossed);
}

/* M on the left, and outflow on the right; or periodic, if M is NULL. */
static void fill_ghosts(host *h, const double *M) {
    for (size_t r = 0; r < h->rows; r++) {
        *host_entry(h, h->f, r, 0) = M ? M[r] : *host_entry(h, h->f, r, h->cells);
        *host_entry(h, h->f, r, h->cells + 1) = *host_entry(h, h->f, r, M ? h->cells : 1);
    }
}

static void turn_over(host *h) {
    size_t written = 0;
    for (size_t e = 0; e < h->size; e++) {
        written += isnan(h->f_new[e]) ? 0 : 1;
        h->f[e] = h->f_new[e];
        h->f_new[e] = NAN;
    }
    assert_int_equal(written, h->rows * h->cells);
}

static void assert_host_holds(const host *h, const taho_state *state) {
    double *f = read_f(state);
    for (size_t e = 0; e < h->rows * h->cells; e++)
        assert_near(*host_entry(h, h->f, e / h->cells, 1 + e % h->cells), f[e], 1e-14);
    free(f);
}

/* From equilibrium, since a state damps KINETIC2's initial layer. */
static void every_layout_steps_as_a_state_does(void **unused) {
    (void)unused;
    static const size_t sizes[] = {1, 2, 7, 8, 9, 65, 128, 141, 1100};
    for (size_t n = 0; n < COUNT(sizes) * HOST_LAYOUTS * METHODS; n++) {
        const size_t cells = sizes[n % COUNT(sizes)];
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n % METHODS],
                                    .index = n + n / METHODS,
                                    .cells = cells,
                                    .ends = {TAHO_BOUNDARY_FIXED, TAHO_BOUNDARY_OUTFLOW}});
        double *u = read_u(t.state);
        assert_ok(taho_state_set_u(t.state, u, t.a.k * cells));
        free(u);
        if (n % 3 == 0)
            assert_ok(taho_scheme_set_isa(t.scheme, TAHO_ISA_BASELINE));
        host h = open_host(t.state, t.rows, cells, n % HOST_LAYOUTS, 1);
        double total[2 * ZOO_K] = {0};
        for (size_t steps = 0; steps < 4; steps++) {
            double crossed[2 * ZOO_K];
            fill_ghosts(&h, t.M);
            assert_ok(step(t.scheme, &h, crossed));
            turn_over(&h);
            for (size_t e = 0; e < 2 * t.a.k; e++)
                total[e] += crossed[e];
        }
        assert_ok(taho_advance_steps(t.scheme, t.state, 4));
        assert_host_holds(&h, t.state);
        for (size_t e = 0; e < 2 * t.a.k; e++)
            assert_near(total[e], crossed_at(t.state, e >= t.a.k, e % t.a.k), 1e-15);
        close_host(&h);
        trial_close(&t);
    }
}

static void adjoining_parts_give_the_whole_to_the_bit(void **unused) {
    (void)unused;
    enum { CELLS = 300, FIRST = 43 };
    for (size_t n = 0; n < (size_t)HOST_LAYOUTS * METHODS; n++) {
        trial t;
        trial_open(&t, trial_pick(n, CELLS));
        host whole = open_host(t.state, t.rows, CELLS, n % HOST_LAYOUTS, 1);
        host parts = open_host(t.state, t.rows, CELLS, n % HOST_LAYOUTS, 1);
        fill_ghosts(&whole, NULL);
        double crossed[2][2 * ZOO_K];
        const size_t offset = FIRST * whole.cell_stride;
        fail_allocation(t.rows <= 8 && n % METHODS < METHODS - 1);
        assert_ok(step(t.scheme, &whole, NULL));
        fail_allocation(0);
        assert_ok(taho_step_arrays(t.scheme, FIRST, whole.f, parts.f_new, whole.row_stride,
                                   whole.cell_stride, crossed[0]));
        assert_ok(taho_step_arrays(t.scheme, CELLS - FIRST, whole.f + offset, parts.f_new + offset,
                                   whole.row_stride, whole.cell_stride, crossed[1]));
        assert_memory_equal(whole.f_new, parts.f_new, whole.size * sizeof(double));
        for (size_t c = 0; c < t.a.k; c++)
            assert_near(crossed[0][t.a.k + c], -crossed[1][c], 0);
        close_host(&whole);
        close_host(&parts);
        trial_close(&t);
    }
}

/* u_t + v_x = −u and v_t + u_x = −v/τ from u = cos x, with the −u split around the step. Then
 * u = a(t) cos x, where a'' + (1 + 1/τ) a' + (1 + 1/τ) a = 0 and a'(0) = −1. */
static double split_error(double tau, size_t cells) {
    const double dx = 2 * acos(-1) / (double)cells;
    const double dt = 4 / (double)cells;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 1, &(double){0}, 1));
    assert_ok(taho_model_set_tau(model, tau));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, dt));
    assert_ok(taho_state_create(&state, model, cells, 0, dx));
    host h = open_host(state, 2, cells, 2, 1);
    for (size_t j = 0; j < cells; j++)
        h.f[2 * j + 2] = h.f[2 * j + 3] = cos((double)j * dx) / 2;
    for (size_t half = 0; half < cells / 2; half++) { /* to t = 1 */
        for (double *f = h.f + 2; f <= h.f + 2 * cells; f += 2) {
            const double change = (f[0] + f[1]) * expm1(-dt / 2);
            f[0] += change / 2;
            f[1] += change / 2;
        }
        if (half % 2 == 0) {
            fill_ghosts(&h, NULL);
            assert_ok(step(scheme, &h, NULL));
            turn_over(&h);
        }
    }
    const double b = 1 + 1 / tau;
    const double fast = -(b + sqrt(b * b - 4 * b)) / 2;
    const double slow = b / fast;
    const double a = ((fast + 1) * exp(slow) - (slow + 1) * exp(fast)) / (fast - slow);
    const double error = fabs(h.f[2] + h.f[3] - a);
    close_host(&h);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return error;
}

static void kinetic2_stays_second_order_around_a_split_source(void **unused) {
    (void)unused;
    static const double taus[] = {0.2, 1e-2, 1e-7};
    for (size_t n = 0; n < COUNT(taus); n++)
        for (size_t cells = 100; cells <= 1600; cells *= 4) /* one constant for every τ */
            assert_between(split_error(taus[n], cells) * (double)(cells * cells), 0, 5);
}

static void the_most_velocities_step_through_the_heap(void **unused) {
    (void)unused;
    enum { M = TAHO_MAX_UNKNOWNS, CELLS = 300 };
    uint64_t seed = 1;
    double lambda[M];
    double W[M];
    double u[CELLS];
    for (size_t i = 0; i < M; i++) {
        lambda[i] = (2 * (double)i + 1) / M - 1;
        W[i] = 1.0 / M;
    }
    for (size_t j = 0; j < CELLS; j++)
        u[j] = uniform(&seed, 0, 1);
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_linear(&model, 1, M, lambda, W));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.1, 0));
    assert_ok(taho_state_create(&state, model, CELLS, 0, 0.1));
    assert_ok(taho_state_set_boundary_periodic(state));
    assert_ok(taho_state_set_u(state, u, CELLS));
    host h = open_host(state, M, CELLS, 2, 1);
    fill_ghosts(&h, NULL);
    fail_allocation(1);
    assert_fails(step(scheme, &h, NULL), TAHO_ERROR_MEMORY, "out of memory");
    assert_ok(step(scheme, &h, NULL));
    turn_over(&h);
    assert_ok(taho_advance_steps(scheme, state, 1));
    assert_host_holds(&h, state);
    close_host(&h);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void bad_arrays_are_named(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *s = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 1, host_flux, NULL, NULL, NULL));
    assert_ok(taho_scheme_create(&s, model, TAHO_METHOD_STD, 0.1, 0));
    double f[48] = {0};
    double g[24];
    assert_fails(taho_step_arrays(NULL, 10, f, g, 12, 1, NULL), TAHO_ERROR_ARGUMENT, "scheme is");
    assert_fails(taho_step_arrays(s, 10, NULL, g, 12, 1, NULL), TAHO_ERROR_ARGUMENT, "f is NULL");
    assert_fails(taho_step_arrays(s, 10, f, NULL, 12, 1, NULL), TAHO_ERROR_ARGUMENT, "f_new is");
    assert_fails(taho_step_arrays(s, 0, f, g, 12, 1, NULL), TAHO_ERROR_ARGUMENT, "cells is 0");
    assert_fails(taho_step_arrays(s, 10, f, f, 12, 1, NULL), TAHO_ERROR_ARGUMENT, "in place");
    assert_fails(taho_step_arrays(s, 10, f, g, 11, 1, NULL), TAHO_ERROR_ARGUMENT, "overlap");
    assert_fails(taho_step_arrays(s, 10, f, g, 1, 1, NULL), TAHO_ERROR_ARGUMENT, "overlap");
    assert_fails(taho_step_arrays(s, 10, f, g, 0, 2, NULL), TAHO_ERROR_ARGUMENT, "overlap");
    assert_fails(taho_step_arrays(s, 10, f, g, 12, 0, NULL), TAHO_ERROR_ARGUMENT, "overlap");
    assert_fails(taho_step_arrays(s, SIZE_MAX, f, g, 1, 2, NULL), TAHO_ERROR_LIMIT, "overflow");
    assert_fails(taho_step_arrays(s, 10, f, g, SIZE_MAX, 1, NULL), TAHO_ERROR_LIMIT, "overflow");
    assert_fails(taho_step_arrays(s, 10, f, g, 1, SIZE_MAX / 4, NULL), TAHO_ERROR_LIMIT, "overf");
    assert_ok(taho_step_arrays(s, 10, f, f + 2, 1, 4, NULL)); /* old and new in one record */

    static double wide[2][2][302]; /* whose middle is stepped where it lies */
    taho_model *linear = NULL;
    taho_scheme *quick = NULL;
    assert_ok(taho_model_create_jin_xin(&linear, 1, &(double){0}, 1));
    for (size_t n = 0; n < 6; n++) {
        static const char *const places[] = {"entry 0 of row 1", "entry 150 of row 1",
                                             "entry 300 of row 1"};
        assert_ok(taho_scheme_create(&quick, linear, n % 2 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_STD,
                                     0.1, 0));
        wide[0][1][n / 2 * 150] = HUGE_VAL;
        assert_fails(taho_step_arrays(quick, 300, *wide[0], *wide[1], 302, 1, NULL),
                     TAHO_ERROR_BLOW_UP, places[n / 2]);
        wide[0][1][n / 2 * 150] = 1e300; /* which is large, but finite */
        assert_ok(taho_step_arrays(quick, 300, *wide[0], *wide[1], 302, 1, NULL));
        wide[0][1][n / 2 * 150] = 0;
        taho_scheme_destroy(quick);
    }
    taho_model_destroy(linear);

    f[12 + 5] = NAN;
    assert_fails(taho_step_arrays(s, 10, f, g, 12, 1, NULL), TAHO_ERROR_BLOW_UP,
                 "not finite in entry 5 of row 1");
    f[12 + 5] = 1e200;
    assert_fails(taho_step_arrays(s, 10, f, g, 12, 1, NULL), TAHO_ERROR_BLOW_UP,
                 "stopped being finite in entry");
    f[12 + 5] = -2;
    assert_fails(taho_step_arrays(s, 10, f, g, 12, 1, NULL), TAHO_ERROR_CALLBACK, "returned 4");
    taho_scheme_destroy(s);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_steps_as_a_state_does),
        cmocka_unit_test(adjoining_parts_give_the_whole_to_the_bit),
        cmocka_unit_test(kinetic2_stays_second_order_around_a_split_source),
        cmocka_unit_test(the_most_velocities_step_through_the_heap),
        cmocka_unit_test(bad_arrays_are_named),
    };
    return cmocka_run_group_tests_name("arrays", tests, NULL, NULL);
}
