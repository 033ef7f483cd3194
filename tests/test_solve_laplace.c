/* Linear problems in layers. With no closed form, the Laplace transform and the grids check each
 * other: they share the searches, and nothing that solves. */
#include "support/check.h"

#include <math.h>

enum { POINTS = 41, MOST = 2 * POINTS };

static int uniform_data(void *context, size_t points, const double *x, double *u) {
    (void)x;
    const double *values = context; /* k, and then u */
    for (size_t n = 0; n < (size_t)values[0] * points; n++)
        u[n] = values[1 + n / points];
    return 0;
}

static double no_scalar[] = {1, 0};
static double no_pair[] = {2, 0, 0};

static void assert_took_no_steps(const taho_solver *solver) {
    double steps = NAN;
    assert_ok(taho_solver_get_statistic(solver, TAHO_STATISTIC_STEPS, &steps));
    assert_near(steps, 0, 0);
}

/* Only the second of two velocities is fed, by a ripple that rises from 0. */
static int ripple(void *context, size_t points, const double *t, double *f) {
    const double *omega = context;
    for (size_t j = 0; j < points; j++)
        f[points + j] = 1 - cos(*omega * t[j]);
    return 0;
}

/* A bed with weights (½, ½) and τ = 1 passes exp(iωt) times exp(−(s + s/(1 + 2s)) L), s = iω. */
static void a_ripple_in_the_feed_comes_out_damped(void **unused) {
    (void)unused;
    static double omegas[] = {0.5, 3};
    for (size_t n = 0; n < COUNT(omegas); n++) {
        const double w = omegas[n];
        taho_model *model = NULL;
        taho_solver *solver = NULL;
        double times[POINTS];
        double flux[POINTS];
        double exact[POINTS];
        for (size_t j = 0; j < POINTS; j++) {
            times[j] = 40 + 0.17 * (double)j;
            exact[j] = 1 - exp(-2 * w * w / (1 + 4 * w * w)) *
                               cos(w * (times[j] - 1) - w / (1 + 4 * w * w));
        }
        assert_ok(taho_model_create_linear(&model, 1, 2, (const double[]){0, 1},
                                           (const double[]){0.5, 0.5}));
        assert_ok(taho_solver_create(&solver, model, uniform_data, no_scalar, 0, 1, 1e-5));
        assert_ok(taho_solver_set_boundary_inflow(solver, TAHO_SIDE_LEFT, ripple, &omegas[n]));
        assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
        assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, POINTS, times, flux));
        assert_all_near(POINTS, flux, exact, 1.5e-5);
        taho_solver_destroy(solver);
        taho_model_destroy(model);
    }
}

/* The first component decays into the second, but only above a threshold. */
static int decay(void *context, double t, size_t points, const double *x, const double *f,
                 double *r) {
    (void)t, (void)x;
    const double *threshold = context;
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 2 * i * points; j < (2 * i + 1) * points; j++) {
            r[j] = -0.3 * (*threshold > 0 ? fmax(f[j] - *threshold, 0) : f[j]);
            r[j + points] = -r[j];
        }
    return 0;
}

typedef enum { CHAIN, THRESHOLD, WALLS, HALF_LINE, RING, PROBLEMS } problem;

static int two_layers(void *context, size_t points, const double *x, double *values) {
    const double *levels = context; /* the rows, and then the two values */
    for (size_t n = 0; n < (size_t)levels[0] * points; n++)
        values[n] = levels[x[n % points] < 0.25 ? 1 : 2] * (n < points ? 1 : 2);
    return 0;
}

static taho_model *model_of(problem which) {
    static double thresholds[] = {0, 0.2};
    static double rates[] = {1, 30, 60};
    static double sources[] = {2, 1, 0};
    taho_model *model = NULL;
    if (which <= THRESHOLD) {
        assert_ok(taho_model_create_linear(&model, 2, 2, (const double[]){0, 1},
                                           (const double[]){0.5, 0, 0, 0.3, 0.5, 0, 0, 0.7}));
        assert_ok(taho_model_set_tau(model, 0.1));
        assert_ok(taho_model_set_diffusion(model, (const double[]){0, 0.002, 0.01, 0.02}, 4));
        assert_ok(taho_model_set_source(model, decay, &thresholds[which]));
        return model;
    }
    assert_ok(taho_model_create_linear(&model, 1, 2, (const double[]){-1, 1},
                                       (const double[]){0.45, 0.55}));
    assert_ok(taho_model_set_rate(model, two_layers, rates));
    assert_ok(taho_model_set_fixed_source(model, two_layers, sources));
    assert_ok(taho_model_set_absorption_constant(model, (const double[]){0.5}, 1));
    assert_ok(
        taho_model_set_diffusion(model, which == WALLS ? (const double[]){0.01, 0.01} : NULL, 2));
    return model;
}

static taho_solver *pose(problem which, double tolerance) {
    taho_model *model = model_of(which);
    taho_solver *solver = NULL;
    assert_ok(taho_solver_create(&solver, model, uniform_data,
                                 which <= THRESHOLD ? no_pair : no_scalar, 0, 1, tolerance));
    taho_model_destroy(model);
    if (which == RING) {
        assert_ok(taho_solver_set_boundary_periodic(solver));
    } else if (which <= THRESHOLD) {
        assert_ok(taho_solver_set_boundary_inflow_table(
            solver, TAHO_SIDE_LEFT, 3, (const double[]){0, 0.5, 1.25},
            (const double[]){0, 0, 0, 0, 0, 0, 0, 1, 0.5, 0, 0, 0}, TAHO_INTERPOLATION_RAMPS));
        assert_ok(taho_solver_set_boundary_outflow(solver, TAHO_SIDE_RIGHT));
    } else {
        assert_ok(taho_solver_set_boundary_wall(solver, TAHO_SIDE_LEFT, NULL));
        if (which == WALLS)
            assert_ok(taho_solver_set_boundary_wall(solver, TAHO_SIDE_RIGHT, NULL));
    }
    return solver;
}

/* u at t = 2, and for a column its outlet until then. */
static void solve(taho_solver *solver, problem which, double *u, double *flux) {
    taho_state *state = NULL;
    double x[POINTS];
    double times[POINTS];
    for (size_t j = 0; j < POINTS; j++) {
        x[j] = (double)j / (POINTS - 1);
        times[j] = 2 * x[j] * x[j];
    }
    assert_ok(taho_solver_advance(solver, 2));
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_state_sample_u(state, POINTS, x, u));
    if (which <= THRESHOLD)
        assert_ok(taho_solver_history(solver, TAHO_SIDE_RIGHT, POINTS, times, flux));
    taho_state_destroy(state);
}

/* A source that is not linear must be left to the grids. */
static void the_transform_and_the_grids_agree(void **unused) {
    (void)unused;
    static const double zero[MOST];
    for (problem which = 0; which < PROBLEMS; which++) {
        double u[2][MOST] = {{0}};
        double flux[2][MOST] = {{0}};
        for (size_t on_grids = 0; on_grids < 2; on_grids++) {
            taho_solver *solver = pose(which, on_grids || which == THRESHOLD ? 2e-3 : 1e-8);
            if (on_grids)
                assert_ok(taho_solver_set_method(solver, TAHO_METHOD_MUSCL));
            solve(solver, which, u[on_grids], flux[on_grids]);
            if (!on_grids && which != THRESHOLD)
                assert_took_no_steps(solver);
            taho_solver_destroy(solver);
        }
        assert_all_near(MOST, u[0], u[1], 2e-3 * max_difference(MOST, u[0], zero));
        assert_all_near(MOST, flux[0], flux[1], 2e-3 * max_difference(MOST, flux[0], zero));
    }
}

/* As τ → 0 a bed with dispersion obeys c_t + v c_x = D c_xx, here with v = ½ and D = 0.005. On a
 * half line that is fed from t = 0, c is known in closed form. */
static void a_tiny_tau_loses_nothing(void **unused) {
    (void)unused;
    const double v = 0.5;
    const double D = 0.005;
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    assert_ok(
        taho_model_create_linear(&model, 1, 2, (const double[]){0, 1}, (const double[]){0.5, 0.5}));
    assert_ok(taho_model_set_tau(model, 1e-13));
    assert_ok(taho_model_set_diffusion(model, (const double[]){0, 2 * D}, 2));
    assert_ok(taho_solver_create(&solver, model, uniform_data, no_scalar, 0, 1, 1e-8));
    assert_ok(taho_solver_set_boundary_inflow_constant(solver, TAHO_SIDE_LEFT,
                                                       (const double[]){0, 0.5}, 2));
    assert_ok(taho_solver_advance(solver, 1));
    assert_ok(taho_solver_copy_state(&state, solver));
    for (size_t j = 0; j < POINTS; j++) {
        const double x = 0.03 * (double)j;
        const double z = (x - v) / (2 * sqrt(D));
        const double exact =
            erfc(z) / 2 + v / sqrt(acos(-1) * D) * exp(-z * z) -
            (1 + v * (x + v) / D) / 2 * exp(v * x / D) * erfc((x + v) / (2 * sqrt(D)));
        double u = NAN;
        assert_ok(taho_state_sample_u(state, 1, &x, &u));
        assert_near(u, exact, 1e-8);
    }
    taho_state_destroy(state);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ripple_in_the_feed_comes_out_damped),
        cmocka_unit_test(the_transform_and_the_grids_agree),
        cmocka_unit_test(a_tiny_tau_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
