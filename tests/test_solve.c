/* The solver's true error, against the reference files, closed forms and an independent method. */
#include "support/cases.h"
#include "support/check.h"
#include "support/puzzle.h"

#include "base/eigen.h"

#include <math.h>
#include <stdlib.h>

static const double tolerances[] = {1e-2, 1e-3, 1e-4, 1e-5};

/* Advances, and checks that the true error is below the estimate, and that below the tolerance. */
static void assert_meets(taho_solver *solver, double t, double tolerance, size_t k,
                         const solution *exact) {
    taho_state *state = NULL;
    double estimate = NAN;
    assert_ok(taho_solver_advance(solver, t));
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_solver_get_estimate(solver, &estimate));
    assert_between(estimate, 0, tolerance);
    assert_between(sampled_error(state, k, exact->points, exact->x, exact->u) / exact->peak, 0,
                   fmin(estimate + exact->doubt, tolerance));
    taho_state_destroy(state);
}

static taho_solver *case_solver(case_name name, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    assert_ok(case_model(&model, name));
    assert_ok((cases[name].gives_f ? taho_solver_create_f : taho_solver_create)(
        &solver, model, cases[name].data, NULL, -1, 1, tolerance));
    taho_model_destroy(model);
    return solver;
}

static void assert_meets_reference(taho_solver *solver, case_name name, size_t which,
                                   double tolerance) {
    static reference r;
    read_reference(&r, name, cases[name].times[which]);
    assert_true(r.points > 0);
    solution exact = {r.points, r.x, r.u, 0, 0};
    for (size_t j = 0; j < r.points; j++)
        exact.peak = fmax(exact.peak, fabs(r.u[j] - (name == SHALLOW_WATER)));
    exact.doubt = 1e-8 / exact.peak;
    assert_meets(solver, cases[name].times[which], tolerance, cases[name].k, &exact);
}

/* Straight to the later time, and by way of the earlier one. */
static void reference_cases_meet_each_tolerance(void **unused) {
    (void)unused;
    for (case_name name = 0; name < CASES; name++)
        for (size_t n = 0; n < COUNT(tolerances); n++)
            for (size_t first = name == SHALLOW_WATER && n == 3; first < 2; first++) {
                taho_solver *solver = case_solver(name, tolerances[n]);
                for (size_t which = first; which < 2; which++)
                    assert_meets_reference(solver, name, which, tolerances[n]);
                taho_solver_destroy(solver);
            }
}

static void first_order_methods_meet_theirs(void **unused) {
    (void)unused;
    for (taho_method method = 0; method < TAHO_METHOD_KINETIC2; method++) {
        const int is_linear = method == TAHO_METHOD_AHO2P || method == TAHO_METHOD_WB_GT;
        const case_name name = is_linear ? LINEAR_ALPHA0 : JIN_XIN_TRAFFIC;
        taho_solver *solver = case_solver(name, 1e-2);
        assert_ok(taho_solver_set_method(solver, method));
        assert_meets_reference(solver, name, 0, 1e-2);
        taho_solver_destroy(solver);
    }
    for (case_name name = 0; name < SHALLOW_WATER; name++) {
        taho_solver *solver = case_solver(name, 2e-2);
        assert_ok(taho_solver_set_monotone(solver, 1));
        for (size_t which = 0; which < 2; which++)
            assert_meets_reference(solver, name, which, 2e-2);
        taho_solver_destroy(solver);
    }
}

/* At some loose tolerances, against the second-order method at a tight one. */
static void assert_meets_loosely(const taho_model *model, taho_method method, double t) {
    const taho_profile_fn data = cases[JIN_XIN_TRAFFIC].data;
    taho_state *fine = NULL;
    solution exact = {.doubt = 1e-4};
    assert_ok(taho_solve(&fine, model, data, NULL, -1, 1, t, exact.doubt));
    assert_ok(taho_state_get_grid(fine, &exact.points, NULL, NULL));
    assert_ok(taho_state_norm(fine, TAHO_QUANTITY_U, TAHO_NORM_MAX, &exact.peak, 1));
    exact.x = doubles(exact.points);
    exact.u = read_u(fine);
    assert_ok(taho_state_get_x(fine, exact.x, exact.points));
    for (int n = 0; n < 7; n++) {
        const double tolerance = ldexp(0.8, -n);
        taho_solver *solver = NULL;
        assert_ok(taho_solver_create(&solver, model, data, NULL, -1, 1, tolerance));
        assert_ok(taho_solver_set_method(solver, method));
        assert_meets(solver, t, tolerance, 1, &exact);
        taho_solver_destroy(solver);
    }
    free(exact.x);
    free(exact.u);
    taho_state_destroy(fine);
}

static void errors_of_two_orders_that_cancel_between_levels_are_counted(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 4, (const double[]){2.65, -1.61, 0.66, -0.14},
                                       (const double[]){0.263, 0.082, 0.307, 0.348}));
    assert_ok(taho_model_set_tau(model, 1.535));
    assert_meets_loosely(model, TAHO_METHOD_TAHO, 407);
    taho_model_destroy(model);
}

/* On cells much wider than λτ, TAHO_D has a least stable step. */
static void a_short_step_to_the_output_time_fails_nothing(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(case_model(&model, LINEAR_ALPHA1));
    assert_meets_loosely(model, TAHO_METHOD_TAHO_D, 9);
    assert_meets_loosely(model, TAHO_METHOD_TAHO_D, 16);
    taho_model_destroy(model);
}

/* Systems, rest states and far-apart pulses, which the survey does not draw. */
static void random_problems_meet_each_tolerance(void **unused) {
    (void)unused;
    static const double kinds[][2] = {{0.3, 50}, {0.04, 70}, {1, 1.5}, {20, 0.1}}; /* τ, t/τ */
    for (uint64_t seed = 5000; seed < 5016; seed++) {
        puzzle p;
        puzzle_make(&p, seed, kinds[seed % 4][0], kinds[seed % 4][1]);
        const solution exact = puzzle_solve(&p, seed % 4 > 1 ? 12 : seed % 4 ? 4 : 1);
        const int may_jump =
            seed % 4 >= 2 && (p.pulses[0].shape == BOX || p.pulses[1].shape == BOX);
        for (size_t n = 0; n < COUNT(tolerances) && !may_jump; n++) { /* its points are on them */
            taho_solver *solver = NULL;
            assert_ok(puzzle_solver(&solver, &p, tolerances[n]));
            assert_meets(solver, p.t_end, tolerances[n], p.k, &exact);
            taho_solver_destroy(solver);
        }
        free(exact.x);
    }
}

/* Two velocities with M_i = a_i u and τ = 1, and one or two copies of a pulse on [−1, 1]. */
typedef struct {
    pulse_shape shape;
    double second; /* the centre of the other copy; 0 for none */
    double x_min, x_max, t;
} telegraph;

static const double speeds[2] = {1.7, -0.6};
static const double shares[2] = {0.35, 0.65};

static double pulse_at(pulse_shape shape, double x) {
    return fabs(x) >= 1 ? 0 : shape == BOX ? 1 : (1 - x * x) * (shape == ODD ? x : 1);
}

static int telegraph_data(void *context, size_t points, const double *x, double *u) {
    const telegraph *g = context;
    for (size_t j = 0; j < points; j++) {
        assert_between(x[j], g->x_min, g->x_max);
        u[j] =
            pulse_at(g->shape, x[j]) + (g->second != 0 ? pulse_at(g->shape, x[j] - g->second) : 0);
    }
    return 0;
}

/* The part of the Goldstein–Kac kernel that has collided, with I_0 and I_1/z by their series. */
static double kernel(double x, double t) {
    const double d = speeds[0] - speeds[1];
    const double s = (x - speeds[1] * t) / d;
    const double r = t - s;
    double term = exp(-shares[1] * s - shares[0] * r);
    double sum = 0;
    for (int n = 1; n < t + 30; n++) {
        sum += term * (1 + (shares[0] * s + shares[1] * r) / (2 * n));
        term *= shares[0] * shares[1] * s * r / (n * n);
    }
    return 2 * shares[0] * shares[1] / d * sum;
}

/* From one pulse, by Gauss's three-point rule on eight panels. */
static double telegraph_at(const telegraph *g, double x) {
    const double low = fmax(-1, x - speeds[0] * g->t);
    const double panel = (fmin(1, x - speeds[1] * g->t) - low) / 8;
    double u = 0;
    for (size_t i = 0; i < 2; i++)
        u += shares[i] * exp(-shares[1 - i] * g->t) * pulse_at(g->shape, x - speeds[i] * g->t);
    for (int n = 0; n < 8 && panel > 0; n++)
        for (int node = -1; node <= 1; node++) {
            const double y = low + (n + 0.5 + node * sqrt(0.15)) * panel;
            u += panel * (node ? 5 : 8) / 18 * kernel(x - y, g->t) * pulse_at(g->shape, y);
        }
    return u;
}

/* Across each light cone, and crowded ever closer to the four kinks. */
static solution telegraph_solution(const telegraph *g) {
    enum { EVEN = 200, NEAR = 160, POINTS = 2 * EVEN + NEAR };
    solution s = {POINTS, doubles(2 * (size_t)POINTS), NULL, 0, 1e-9};
    s.u = s.x + POINTS;
    for (size_t j = 0; j < POINTS; j++) {
        const double along = (double)(j % EVEN) / EVEN;
        s.x[j] = j < NEAR + EVEN && j >= NEAR ? g->second : 0;
        s.x[j] += speeds[1] * g->t - 1.2 + along * ((speeds[0] - speeds[1]) * g->t + 2.4);
        if (j < NEAR)
            s.x[j] = speeds[j % 2] * g->t + (j & 2 ? 1 : -1) +
                     (j & 4 ? 0.1 : -0.1) * pow(0.65, (double)(j >> 3));
        s.u[j] =
            telegraph_at(g, s.x[j]) + (g->second != 0 ? telegraph_at(g, s.x[j] - g->second) : 0);
        s.peak = fmax(s.peak, fabs(s.u[j]));
    }
    return s;
}

static taho_solver *telegraph_solver(telegraph *g, double tolerance) {
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, speeds, shares));
    assert_ok(taho_solver_create(&solver, model, telegraph_data, g, g->x_min, g->x_max, tolerance));
    taho_model_destroy(model);
    return solver;
}

static void hard_data_match_the_closed_form(void **unused) {
    (void)unused;
    telegraph problems[] = {{PARABOLA, 0, -1, 1, 0},        {PARABOLA, 0, -1, 1, 1e-3},
                            {PARABOLA, 0, -1.4, 1, 4e-3},   {PARABOLA, 0, -1.3, 2, 0.87},
                            {PARABOLA, 0, -1, 1, 5},        {PARABOLA, 0, -1, 1, 35},
                            {ODD, 0, -1, 1, 200},           {BOX, 0, -1, 1, 300},
                            {BOX, 0, -2.7, 1.1, 60},        {PARABOLA, 700.3, -1, 702, 150},
                            {PARABOLA, 0, -3000, 5000, 100}};
    for (telegraph *g = problems; g < problems + COUNT(problems); g++) {
        const solution exact = telegraph_solution(g);
        for (size_t n = 0; n < COUNT(tolerances); n++) {
            taho_solver *solver = telegraph_solver(g, tolerances[n]);
            assert_meets(solver, g->t, tolerances[n], 1, &exact);
            taho_solver_destroy(solver);
        }
        free(exact.x);
    }
}

static void a_jump_is_followed_until_it_is_gone(void **unused) {
    (void)unused;
    telegraph g = {BOX, 0, -2, 2, 0};
    taho_solver *solver = telegraph_solver(&g, 1e-6);
    static const double times[] = {0, 1e-9, 0.5, 2, 20, 50};
    for (size_t n = 0; n < COUNT(times); n++) {
        g.t = times[n];
        const solution exact = telegraph_solution(&g);
        assert_meets(solver, g.t, 1e-6, 1, &exact);
        free(exact.x);
    }
    taho_solver_destroy(solver);
}

static void a_result_lists_its_breaks(void **unused) {
    (void)unused;
    telegraph g = {BOX, 0, -2, 2, 2};
    taho_solver *solver = telegraph_solver(&g, 1e-4);
    taho_state *state = NULL;
    double x[4] = {0};
    size_t count = 0;
    assert_ok(taho_solver_advance(solver, g.t));
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_state_get_breaks(state, 0, NULL, &count));
    assert_int_equal(count, 4);
    assert_ok(taho_state_get_breaks(state, COUNT(x), x, &count));
    for (size_t n = 0; n < COUNT(x); n++)
        assert_near(x[n], (n % 2 ? 1 : -1) + speeds[n < 2] * g.t, 1e-12);
    double *u = read_u(state);
    assert_ok(taho_state_get_grid(state, &count, NULL, NULL));
    assert_ok(taho_state_set_u(state, u, count));
    assert_ok(taho_state_get_breaks(state, 0, NULL, &count));
    assert_int_equal(count, 0);
    free(u);
    taho_state_destroy(state);
    taho_solver_destroy(solver);
}

/* (1 − x²)⁶ (1 + height cos κx), on [−1, 1]. */
typedef struct {
    double height, kappa;
} packet;

static int packet_data(void *context, size_t points, const double *x, double *u) {
    const packet *p = context;
    for (size_t j = 0; j < points; j++)
        u[j] = pow(fmax(0, 1 - x[j] * x[j]), 6) * (1 + p->height * cos(p->kappa * x[j]));
    return 0;
}

/* For Jin–Xin with λ = 1, F = 0 and κτ ≫ 1, half of the ripple goes each way and fades as
 * exp(−t/2τ). Whatever the status, the estimate must cover what the result lacks of it at x = t. */
static taho_status assert_keeps_ripple(packet p, taho_method method, double tau, double t,
                                       double tolerance) {
    enum { POINTS = 32 };
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    double x[POINTS];
    double u[POINTS];
    double estimate = NAN;
    double peak = NAN;
    assert_ok(taho_model_create_jin_xin(&model, 1, (const double[]){0, 0}, 2));
    assert_ok(taho_model_set_tau(model, tau));
    assert_ok(taho_solver_create(&solver, model, packet_data, &p, -1, 1, tolerance));
    if (method != TAHO_METHOD_CUSTOM) /* which leaves the choice to the solver */
        assert_ok(taho_solver_set_method(solver, method));
    assert_ok(taho_solver_set_budget(solver, t < 1 ? 1e10 : 1e8));
    const taho_status status = taho_solver_advance(solver, t);
    assert_ok(taho_solver_copy_state(&state, solver));
    assert_ok(taho_solver_get_estimate(solver, &estimate));
    assert_ok(taho_state_norm(state, TAHO_QUANTITY_U, TAHO_NORM_MAX, &peak, 1));
    for (size_t j = 0; j < POINTS; j++)
        x[j] = t + 2 * TH_PI / p.kappa * (((double)j + 0.5) / POINTS - 0.5);
    assert_ok(taho_state_sample_u(state, POINTS, x, u));
    double height = 0;
    for (size_t j = 0; j < POINTS; j++)
        height += 2 * u[j] * cos(p.kappa * (x[j] - t)) / POINTS;
    const double omega = sqrt(p.kappa * p.kappa - 1 / (4 * tau * tau));
    const double phase = omega * t - atan(1 / (2 * tau * omega));
    const double both =
        cos(p.kappa * t - phase) + pow(fmax(0, 1 - 4 * t * t), 6) * cos(p.kappa * t + phase);
    assert_near(height, p.height * exp(-t / (2 * tau)) * both / 2,
                (estimate + 1 / (p.kappa * p.kappa)) * peak); /* the pulse under it is curved */
    taho_state_destroy(state);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
    return status;
}

/* The search tries 8,192 points. */
static void a_ripple_that_equal_spacing_hides_is_found(void **unused) {
    (void)unused;
    static const double waves[] = {2047, 4096, 8192};
    for (size_t n = 0; n < COUNT(waves); n++)
        assert_ok(assert_keeps_ripple((packet){0.5, TH_PI * waves[n]}, TAHO_METHOD_CUSTOM, 4e-3,
                                      0.05, 2e-4));
}

static void a_ripple_that_every_level_wipes_out_is_counted(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO_D};
    for (size_t n = 1; n <= 4; n++)
        (void)assert_keeps_ripple((packet){0.5, 100 * (double)n}, TAHO_METHOD_KINETIC2, 0.25, 3,
                                  2e-3 * (double)n);
    for (size_t n = 0; n < 3 * COUNT(methods); n++)
        (void)assert_keeps_ripple((packet){0.5, 50 * (double)(1 + n % 3)}, methods[n / 3], 1, 3,
                                  5e-2);
}

/* In Burgers' flux the ripple's square pushes the pulse, long after the ripple itself is gone. A
 * small budget makes the first grids far too coarse for it. */
static void a_ripple_that_has_died_still_counts(void **unused) {
    (void)unused;
    packet p = {1.8, 150};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *fine = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 3, (const double[]){0, 0, 0.5}, 3));
    assert_ok(taho_model_set_tau(model, 0.04));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 1e-3, 0));
    assert_ok(taho_state_create(&fine, model, 12000, -5, 1e-3));
    assert_ok(taho_state_init_u(fine, packet_data, &p, TAHO_SAMPLING_SHARPENED));
    assert_ok(taho_advance(scheme, fine, 2));
    for (size_t n = 0; n < 8; n++) {
        taho_solver *solver = NULL;
        taho_state *state = NULL;
        double estimate = NAN;
        double error = NAN;
        double peak = NAN;
        assert_ok(taho_solver_create(&solver, model, packet_data, &p, -1, 1, 1e-2));
        assert_ok(taho_solver_set_budget(solver, ldexp(3e5, (int)n)));
        (void)taho_solver_advance(solver, 2); /* it may refuse */
        assert_ok(taho_solver_copy_state(&state, solver));
        assert_ok(taho_solver_get_estimate(solver, &estimate));
        assert_ok(taho_state_norm(fine, TAHO_QUANTITY_U, TAHO_NORM_MAX, &peak, 1));
        assert_ok(taho_state_distance(fine, state, TAHO_QUANTITY_U, TAHO_NORM_MAX, &error, 1));
        assert_between(error / peak, 0, estimate);
        taho_state_destroy(state);
        taho_solver_destroy(solver);
    }
    taho_state_destroy(fine);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static double hump(double x) {
    return 0.2 + 0.5 * exp(-4 * x * x);
}

/* Burgers' Maxwellians for λ = 2, with a flux that is 0.3 (u − u*) too large. */
static int pushed_hump(void *context, size_t points, const double *x, double *f) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double u = hump(x[j]);
        f[j] = u / 2 - (u * u / 2 + 0.3 * (u - 0.2)) / 4;
        f[points + j] = u - f[j];
    }
    return 0;
}

/* As τ → 0 the initial layer leaves no trace, and u is constant along x = ξ + u t. */
static void a_tiny_tau_follows_the_characteristics(void **unused) {
    (void)unused;
    double x[200];
    double u[200];
    for (size_t j = 0; j < COUNT(x); j++) {
        u[j] = hump(0.02 * (double)j - 2);
        x[j] = 0.02 * (double)j - 2 + 0.8 * u[j];
    }
    const solution exact = {COUNT(x), x, u, 0.5, 1e-7};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_at(&model, 2, (const double[]){0, 0, 0.5}, 3, 0.2));
    for (size_t n = 0; n < 2 * COUNT(tolerances); n++) {
        taho_solver *solver = NULL;
        assert_ok(taho_model_set_tau(model, n % 2 ? 1e-9 : 1e-14));
        assert_ok(
            taho_solver_create_f(&solver, model, pushed_hump, NULL, -4, 4, tolerances[n / 2]));
        assert_meets(solver, 0.8, tolerances[n / 2], 1, &exact);
        taho_solver_destroy(solver);
    }
    taho_model_destroy(model);
}

/* The estimate after ten outputs of a stiff run, all but the last with another `gap` later. */
static double estimate_after_outputs(double gap) {
    packet smooth = {0};
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    double estimate = NAN;
    assert_ok(taho_model_create_jin_xin(&model, 2.1, (const double[]){0, 1}, 2));
    assert_ok(taho_model_set_tau(model, 1e-4));
    assert_ok(taho_solver_create(&solver, model, packet_data, &smooth, -1, 1, 1e-4));
    for (int n = 1; n < 10; n++) {
        assert_ok(taho_solver_advance(solver, 0.1 * n));
        assert_ok(taho_solver_advance(solver, 0.1 * n + gap));
    }
    assert_ok(taho_solver_advance(solver, 1));
    assert_ok(taho_solver_get_estimate(solver, &estimate));
    taho_solver_destroy(solver);
    taho_model_destroy(model);
    return estimate;
}

/* A state would restart KINETIC2 at the long step after a short one, on some levels only. */
static void close_outputs_keep_the_levels_alike(void **unused) {
    (void)unused;
    assert_between(estimate_after_outputs(1e-5) / estimate_after_outputs(0), 0, 2);
}

static int plateau(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = x[j] < 0;
    return 0;
}

/* For Burgers' flux, the Jin–Xin shock from 1 to 0 moves at 1/2 and has the profile
 * 1/(1 + exp(ξ/2ν)), with ν = τ (λ² − 1/4). The fan from the other end is still far behind. */
static void a_steep_shock_has_its_exact_profile(void **unused) {
    (void)unused;
    const double nu = 1e-3 * (4 - 0.25);
    double x[200];
    double u[200];
    for (size_t j = 0; j < COUNT(x); j++) {
        x[j] = 0.5 + nu * 0.21 * ((double)j - 100);
        u[j] = 1 / (1 + exp((x[j] - 0.5) / (2 * nu)));
    }
    const solution exact = {COUNT(x), x, u, 1, 1e-7};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (const double[]){0, 0, 0.5}, 3));
    assert_ok(taho_model_set_tau(model, 1e-3));
    for (size_t n = 0; n < 3; n++) {
        taho_solver *solver = NULL;
        assert_ok(taho_solver_create(&solver, model, plateau, NULL, -1.5, 0.3, tolerances[n]));
        assert_meets(solver, 1, tolerances[n], 1, &exact);
        taho_solver_destroy(solver);
    }
    taho_model_destroy(model);
}

static void cost_grows_as_the_logarithm_of_the_time(void **unused) {
    (void)unused;
    double updates[3];
    double cells[3];
    for (size_t n = 0; n < 3; n++) {
        taho_solver *solver = case_solver(JIN_XIN_TRAFFIC, 2e-4);
        assert_ok(taho_solver_advance(solver, 450 * pow(1e3, (double)n)));
        assert_ok(taho_solver_get_statistic(solver, TAHO_STATISTIC_UPDATES, &updates[n]));
        assert_ok(taho_solver_get_statistic(solver, TAHO_STATISTIC_CELLS, &cells[n]));
        taho_solver_destroy(solver);
    }
    assert_between(updates[0], 1, 2e6);
    assert_between(updates[2] / updates[0], 1, 6);
    assert_between(cells[2] / cells[0], 0.5, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_cases_meet_each_tolerance),
        cmocka_unit_test(first_order_methods_meet_theirs),
        cmocka_unit_test(errors_of_two_orders_that_cancel_between_levels_are_counted),
        cmocka_unit_test(a_short_step_to_the_output_time_fails_nothing),
        cmocka_unit_test(random_problems_meet_each_tolerance),
        cmocka_unit_test(hard_data_match_the_closed_form),
        cmocka_unit_test(a_jump_is_followed_until_it_is_gone),
        cmocka_unit_test(a_result_lists_its_breaks),
        cmocka_unit_test(a_ripple_that_equal_spacing_hides_is_found),
        cmocka_unit_test(a_ripple_that_every_level_wipes_out_is_counted),
        cmocka_unit_test(a_ripple_that_has_died_still_counts),
        cmocka_unit_test(a_tiny_tau_follows_the_characteristics),
        cmocka_unit_test(close_outputs_keep_the_levels_alike),
        cmocka_unit_test(a_steep_shock_has_its_exact_profile),
        cmocka_unit_test(cost_grows_as_the_logarithm_of_the_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
