/* Sampling u, f and the flux between the cells. */
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS = 211 };

typedef struct {
    double corner, slopes[2];
} polygon;

static double polygon_at(const polygon *p, double x) {
    return 3 + p->slopes[x > p->corner] * (x - p->corner);
}

static taho_state *unit_grid(size_t cells) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (const double[]){0, 1}, 2));
    assert_ok(taho_state_create(&state, model, cells, 0.5 / (double)cells, 1 / (double)cells));
    taho_model_destroy(model);
    return state;
}

/* From end to end, both included. */
static void assert_exact(size_t cells, polygon p, int is_open) {
    taho_state *state = unit_grid(cells);
    double *u = doubles(cells);
    double x[POINTS];
    double sampled[POINTS];
    assert_ok(taho_state_get_x(state, u, cells));
    for (size_t j = 0; j < cells; j++)
        u[j] = polygon_at(&p, u[j]);
    assert_ok(taho_state_set_u(state, u, cells));
    if (is_open)
        assert_ok(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
    for (size_t j = 0; j < POINTS; j++)
        x[j] = (double)j / (POINTS - 1);
    assert_ok(taho_state_sample_u(state, POINTS, x, sampled));
    for (size_t j = 0; j < POINTS; j++)
        assert_near(sampled[j], polygon_at(&p, x[j]), 1e-12);
    free(u);
    taho_state_destroy(state);
}

static void a_ramp_is_exact_for_every_cell_count(void **unused) {
    (void)unused;
    for (size_t cells = 2; cells < 200; cells++)
        for (int n = 0; n < 4; n++)
            assert_exact(cells, (polygon){0, {1, n & 1 ? 1 : -0.3}}, n / 2);
}

/* On a centre, on a face and in between, wherever three values lie on each side. */
static void a_corner_is_exact_for_every_cell_count(void **unused) {
    (void)unused;
    static const double slopes[][2] = {{1, -1}, {0, 1}, {-2, 0}, {1, 1.01}};
    for (size_t cells = 5; cells < 90; cells += 1 + cells / 20)
        for (size_t quarters = 10; quarters + 10 <= 4 * cells; quarters++) {
            const double *s = slopes[(quarters / 4 + cells) % COUNT(slopes)];
            assert_exact(cells, (polygon){(double)quarters / 4 / (double)cells, {s[0], s[1]}},
                         (int)cells % 2);
        }
}

static int waves(void *context, size_t points, const double *x, double *f) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        f[j] = 2 + sin(3 * x[j]);
        f[points + j] = exp(x[j]);
    }
    return 0;
}

static void f_and_the_flux_are_sampled_to_high_order_up_to_the_ends(void **unused) {
    (void)unused;
    taho_state *state = unit_grid(100);
    double x[POINTS];
    double exact[2 * POINTS];
    double f[2 * POINTS];
    double v[POINTS];
    for (size_t j = 0; j < POINTS; j++)
        x[j] = (double)j / (POINTS - 1);
    assert_ok(taho_state_init_f(state, waves, NULL, TAHO_SAMPLING_POINTS));
    assert_ok(taho_state_sample_f(state, POINTS, x, f));
    assert_ok(taho_state_sample_flux(state, POINTS, x, v));
    waves(NULL, POINTS, x, exact);
    assert_all_near(COUNT(f), f, exact, 1e-9);
    for (size_t j = 0; j < POINTS; j++)
        assert_near(v[j], 2 * (exact[POINTS + j] - exact[j]), 1e-9);
    assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, (const double[]){4}, 1));
    assert_ok(taho_state_sample_f(state, 1, (const double[]){-1}, f));
    assert_all_near(2, f, ((const double[]){1, 3}), 1e-15);
    assert_fails(taho_state_sample_f(state, 1, x, NULL), TAHO_ERROR_ARGUMENT, "f is NULL");
    assert_fails(taho_state_sample_flux(state, 1, (const double[]){NAN}, v), TAHO_ERROR_ARGUMENT,
                 "x");
    taho_state_destroy(state);
}

/* KINETIC2 keeps a shifted f between steps. */
static void samples_at_the_centres_are_the_true_f(void **unused) {
    (void)unused;
    enum { CELLS = 40 };
    taho_state *state = unit_grid(CELLS);
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    double x[CELLS];
    double f[2 * CELLS];
    assert_ok(taho_state_copy_model(&model, state));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 1.0 / CELLS, 0));
    assert_ok(taho_state_init_f(state, waves, NULL, TAHO_SAMPLING_POINTS));
    assert_ok(taho_advance_steps(scheme, state, 3));
    assert_ok(taho_state_get_x(state, x, CELLS));
    assert_ok(taho_state_sample_f(state, CELLS, x, f));
    double *cells = read_f(state);
    assert_all_near(COUNT(f), f, cells, 1e-13);
    free(cells);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    taho_state_destroy(state);
}

static void a_result_is_sampled_from_its_curve(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    const double x[] = {-1e-9, 1e-9, 0.4, 1.25};
    double exact[2 * COUNT(x)];
    double f[2 * COUNT(x)];
    double v[COUNT(x)];
    assert_ok(taho_model_create_jin_xin(&model, 2, (const double[]){0, 1}, 2));
    assert_ok(taho_solver_create_f(&solver, model, waves, NULL, 0, 1, 1e-10));
    for (int is_ring = 0; is_ring < 2; is_ring++) {
        assert_ok(taho_solver_advance(solver, 0));
        assert_ok(taho_solver_copy_state(&state, solver));
        assert_ok(taho_state_sample_f(state, COUNT(x), x, f));
        assert_ok(taho_state_sample_flux(state, COUNT(x), x, v));
        waves(NULL, COUNT(x), (const double[]){1 - 1e-9, 1e-9, 0.4, 0.25}, exact);
        for (size_t e = 0; e < COUNT(f); e++) {
            const size_t j = e % COUNT(x);
            assert_near(f[e], is_ring || (x[j] > 0 && x[j] < 1) ? exact[e] : 0, 1e-12);
            assert_near(v[j], 2 * (f[COUNT(x) + j] - f[j]), 1e-14);
        }
        taho_state_destroy(state);
        assert_ok(taho_solver_set_boundary_periodic(solver));
    }
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ramp_is_exact_for_every_cell_count),
        cmocka_unit_test(a_corner_is_exact_for_every_cell_count),
        cmocka_unit_test(f_and_the_flux_are_sampled_to_high_order_up_to_the_ends),
        cmocka_unit_test(samples_at_the_centres_are_the_true_f),
        cmocka_unit_test(a_result_is_sampled_from_its_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
