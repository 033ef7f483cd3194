/* The route that follows breaks, taken alone, against closed forms and a plain lattice. */
#include "solve/characteristics/characteristics.h"
#include "solve/characteristics/march.h"
#include "solve/estimate.h"
#include "solve/solver.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const th_route *const route = &th_characteristics_route;

/* The route's runs for a solver's problem, and the latest that they gave. */
typedef struct {
    taho_solver *solver;
    void *runs;
    th_meter meter;
    taho_state *state;
    double estimate;
} alone;

static alone take(taho_solver *solver) {
    assert_ok(taho_solver_advance(solver, 0)); /* which searches the data */
    return (alone){.solver = solver, .meter.limit = 1e10};
}

static void release(alone *a) {
    if (a->runs)
        route->close(a->runs);
    taho_state_destroy(a->state);
    taho_solver_destroy(a->solver);
}

static taho_status refine(alone *a, const th_goal *goal, double *flux) {
    const th_problem *problem = &a->solver->problem;
    th_estimate estimate = {0};
    th_plan plan = {0};
    taho_status status = a->runs ? TAHO_OK : route->open(&a->runs, problem);
    if (status == TAHO_OK)
        status = route->plan(a->runs, goal, 0, &plan);
    for (size_t level = plan.first; status == TAHO_OK; level++) {
        th_trial trial = {0};
        status = route->reach(a->runs, goal, level, &a->meter, &trial);
        th_estimate_add(&estimate, &trial);
        a->estimate = estimate.error;
        if (status == TAHO_OK && estimate.is_seen && estimate.error <= problem->tolerance)
            return flux ? route->history(a->runs, goal, level, flux)
                        : route->result(a->runs, goal, level, &a->state);
        status = trial.obstacle ? TAHO_ERROR_TOLERANCE : status;
    }
    return status;
}

static taho_status pursue(alone *a, th_goal goal, double *flux) {
    taho_state_destroy(a->state);
    a->state = NULL;
    th_callbacks_enter(&a->solver->callbacks);
    const taho_status status = refine(a, &goal, flux);
    if (a->state)
        th_unwrap_state(&a->solver->callbacks, a->state);
    th_callbacks_leave(&a->solver->callbacks);
    return status;
}

static taho_status reach(alone *a, double t) {
    return pursue(a, (th_goal){.t = t}, NULL);
}

static double updates(const alone *a) {
    return a->meter.counts[TAHO_STATISTIC_UPDATES];
}

static double u_at(const alone *a, double x) {
    double u[TAHO_MAX_COMPONENTS];
    assert_ok(taho_state_sample_u(a->state, 1, &x, u));
    return u[0];
}

/* Data for one component, constant or linear between places. */
enum { MOST_PLACES = 201 };
typedef struct {
    size_t count;
    bool ramps;
    double x[MOST_PLACES], u[MOST_PLACES];
} table;

static double table_at(const table *data, double x) {
    if (x < data->x[0] || x > data->x[data->count - 1])
        return 0;
    size_t n = 0;
    while (n + 2 < data->count && x >= data->x[n + 1])
        n++;
    const double share = data->ramps ? (x - data->x[n]) / (data->x[n + 1] - data->x[n]) : 0;
    return data->u[n] + share * (data->u[n + 1] - data->u[n]);
}

static int from_table(void *context, size_t points, const double *x, double *u) {
    for (size_t j = 0; j < points; j++)
        u[j] = table_at(context, x[j]);
    return 0;
}

/* Takes over the model. */
static alone pose(taho_model *model, double tau, table *data, double tolerance) {
    taho_solver *solver = NULL;
    assert_ok(taho_model_set_tau(model, tau));
    assert_ok(taho_solver_create(&solver, model, from_table, data, data->x[0],
                                 data->x[data->count - 1], tolerance));
    taho_model_destroy(model);
    return take(solver);
}

static taho_model *traffic(double lambda) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, lambda, (double[]){0, 1, -1}, 3));
    return model;
}

/* ---- Two velocities and a linear model */

static const double SLOW = -0.7, FAST = 1.9, FAST_SHARE = 0.3;

/* What has collided on its way from y to x, over the data at y. It spent the times a and b at the
 * two velocities, and this is the usual series for I0 and I1. */
static double green(double distance, double t, double tau) {
    const double a = (FAST * t - distance) / (FAST - SLOW) / tau;
    const double b = t / tau - a;
    const double p = FAST_SHARE;
    const double z = p * (1 - p) * a * b;
    double sum = 0;
    double term = exp(-p * a - (1 - p) * b);
    for (int n = 1; n < 8 + 4 * sqrt(z) + 2 * t / tau; n++) {
        sum += term * (2 + ((1 - p) * a + p * b) / n);
        term *= z / n / n;
    }
    return p * (1 - p) * sum / tau / (FAST - SLOW);
}

static double telegraph(const table *data, double x, double t, double tau) {
    double u = (1 - FAST_SHARE) * exp(-FAST_SHARE * t / tau) * table_at(data, x - SLOW * t) +
               FAST_SHARE * exp(-(1 - FAST_SHARE) * t / tau) * table_at(data, x - FAST * t);
    for (size_t n = 0; n + 1 < data->count; n++) {
        const double from = fmax(data->x[n], x - FAST * t);
        const double length = fmin(data->x[n + 1], x - SLOW * t) - from;
        const int parts = length > 0 ? (int)ceil(length / tau / 16) : 0;
        for (int e = 0; e < parts * TH_PANEL_NODES; e++) {
            const int part = e / TH_PANEL_NODES;
            const double y =
                from + length / parts * (part + (1 + th_gauss_nodes[e % TH_PANEL_NODES]) / 2);
            u += length / parts * th_gauss_weights[e % TH_PANEL_NODES] / 2 * green(x - y, t, tau) *
                 table_at(data, y);
        }
    }
    return u;
}

static taho_model *two_speeds(void) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (double[]){FAST, SLOW},
                                       (double[]){FAST_SHARE, 1 - FAST_SHARE}));
    return model;
}

/* On both sides of some fronts, and at places between the outermost. */
static void assert_telegraph(const alone *a, const table *data, double t, double tau) {
    enum { BETWEEN = 24, BESIDE = 16 };
    const double left = data->x[0] + SLOW * t;
    const double right = data->x[data->count - 1] + FAST * t;
    double error = 0;
    double peak = 0;
    for (size_t n = 0; n < BETWEEN + BESIDE; n++) {
        const double front = data->x[n / 4 * 3 % data->count] + (n & 2 ? FAST : SLOW) * t;
        const double x = n < BESIDE
                             ? front + (n & 1 ? 1e-11 : -1e-11) * (1 + t)
                             : left + (right - left) * ((double)(n - BESIDE) + 0.37) / BETWEEN;
        const double exact = telegraph(data, x, t, tau);
        error = fmax(error, fabs(u_at(a, x) - exact));
        peak = fmax(peak, fabs(exact));
    }
    assert_between(error / peak, 0, a->estimate);
}

static table STAIRS = {4, false, {-1.1, -0.31, 0.5432, 0.97}, {0.4, 0.9, 0.15}};

static void jumps_are_right_on_both_sides(void **unused) {
    (void)unused;
    const double taus[] = {1e-4, 0.02, 1, 100};
    const double collisions[] = {1e-3, 0.7, 6, 60};
    for (size_t n = 0; n < COUNT(taus); n++)
        for (int digits = 2; digits <= 8; digits += 3) {
            alone a = pose(two_speeds(), taus[n], &STAIRS, pow(10, -digits));
            for (size_t l = 0; l < COUNT(collisions); l++) {
                assert_ok(reach(&a, collisions[l] * taus[n]));
                assert_telegraph(&a, &STAIRS, collisions[l] * taus[n], taus[n]);
            }
            release(&a);
        }
}

static void make_noisy(table *data, size_t count, double jitter) {
    uint64_t seed = count;
    *data = (table){.count = count, .ramps = true};
    for (size_t n = 0; n < count; n++) {
        data->x[n] = ((double)n + uniform(&seed, -jitter, jitter)) / (double)count;
        data->u[n] = uniform(&seed, 0.2, 0.8);
    }
}

/* On a lattice, all the kinks cross in as many steps as there are kinks. */
static void tables_of_kinks(void **unused) {
    (void)unused;
    table data;
    for (int is_even = 0; is_even < 2; is_even++) {
        make_noisy(&data, is_even ? 101 : 17, is_even ? 0 : 0.4);
        alone a = pose(two_speeds(), 0.5, &data, 1e-6);
        assert_ok(reach(&a, 0.9));
        assert_telegraph(&a, &data, 0.9, 0.5);
        assert_between(a.meter.counts[TAHO_STATISTIC_STEPS] /
                           a.meter.counts[TAHO_STATISTIC_ATTEMPTS],
                       100, is_even ? 125 : 200);
        release(&a);
    }
}

static void times_and_places_near_rounding(void **unused) {
    (void)unused;
    table far = {2, false, {1e6, 1e6 + 1}, {0.5}};
    alone a = pose(two_speeds(), 1, &far, 1e-5);
    const double times[] = {1e-300, 1e-17, 1e-10, 1 / (FAST - SLOW), 2, nextafter(2, 3)};
    for (size_t n = 0; n < COUNT(times); n++) {
        assert_ok(reach(&a, times[n]));
        for (int place = -5; place < 10; place++) {
            const double x = 1e6 + 0.37 * place + 0.01;
            assert_near(u_at(&a, x), telegraph(&far, x, times[n], 1), 1e-6);
        }
    }
    release(&a);
}

/* ---- Nonlinear models, ends and media, against Euler's method on a lattice */

enum { DENSITY = 8, LEVELS = 8, SPAN = 4 * DENSITY };

/* On [−2, 2], with breaks at multiples of 1/4 and velocities among −1, 0 and 1. */
typedef struct {
    taho_model *model;
    taho_boundary ends[2]; /* a rest end is one that nothing reaches */
    bool has_medium;
    double t;
} scene;

static const double TAU = 0.8;

static double hump_and_box(double x) {
    return (x > -0.5 && x < 0.5 ? 0.5 + 0.3 * x : 0) + (x > 0 && x < 1 ? 0.6 * x * (1 - x) : 0);
}

/* Off equilibrium: the first f_i has a box more. */
static int scene_data(void *context, size_t points, const double *x, double *f) {
    const scene *s = context;
    const taho_model *model = s->model;
    for (size_t j = 0; j < points; j++) {
        double u[TAHO_MAX_COMPONENTS];
        double M[TAHO_MAX_UNKNOWNS];
        memcpy(u, model->rest, model->k * sizeof *u);
        u[0] += hump_and_box(x[j]);
        assert_ok(th_model_evaluate(model, model->m * model->k, model->M, 1, x + j, u, 1, M, 1));
        for (size_t r = 0; r < model->m * model->k; r++)
            f[r * points + j] = M[r] + (r == 0 && x[j] > -1 && x[j] < 0 ? 0.1 : 0);
    }
    return 0;
}

/* A ramp that is cut off at t = 3/4. */
static int feed(void *context, size_t points, const double *t, double *f) {
    const taho_model *model = ((const scene *)context)->model;
    for (size_t e = 0; e < model->m * model->k * points; e++)
        f[e] = model->M_rest[e / points] + (t[e % points] < 0.75 ? 0.2 + 0.1 * t[e % points] : 0);
    return 0;
}

static int rate(void *context, size_t points, const double *x, double *r) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        r[j] = x[j] < -1.5 ? 0 : x[j] < 0.5 ? 2 : 0.7;
    return 0;
}

static int source(void *context, size_t points, const double *x, double *q) {
    for (size_t e = 0; e < ((const scene *)context)->model->m * points; e++)
        q[e] = x[e % points] > 1 ? 0.05 : 0;
    return 0;
}

static const double SIGMA = 0.3;

/* The f_i that enters the lattice at an end. */
static double ghost(scene *s, size_t side, size_t r, const double *f, size_t cells, double t) {
    const taho_model *model = s->model;
    const size_t own = side ? cells - 1 : 0;
    const size_t c = r % model->k;
    double fed[TAHO_MAX_UNKNOWNS];
    feed(s, 1, &t, fed);
    switch (s->ends[side]) {
    case TAHO_BOUNDARY_INFLOW:
        return fed[r];
    case TAHO_BOUNDARY_WALL:
        return (c ? -1 : 1) * f[((model->m - 1 - r / model->k) * model->k + c) * cells + own];
    case TAHO_BOUNDARY_PERIODIC:
        return f[r * cells + cells - 1 - own];
    case TAHO_BOUNDARY_OUTFLOW:
        return f[r * cells + own];
    default:
        return model->M_rest[r];
    }
}

static void sum_rows(const taho_model *model, size_t cells, const double *f, double *u) {
    memset(u, 0, model->k * cells * sizeof *u);
    for (size_t e = 0; e < model->m * model->k * cells; e++)
        u[e % (model->k * cells)] += f[e];
}

/* u at the centres of the coarsest cells, on cells that are an odd number of times finer. */
static void run_lattice(scene *s, size_t finer, double *result) {
    const taho_model *model = s->model;
    const size_t cells = SPAN * finer;
    const size_t rows = model->m * model->k;
    const double h = 1.0 / DENSITY / (double)finer;
    double *x = doubles((2 + model->k + 3 * rows) * cells);
    double *r = x + cells;
    double *u = r + cells;
    double *f = u + model->k * cells;
    double *M = f + rows * cells;
    double *q = M + rows * cells;
    for (size_t j = 0; j < cells; j++) {
        x[j] = -2 + ((double)j + 0.5) * h;
        r[j] = 1 / TAU;
    }
    scene_data(s, cells, x, f);
    if (s->has_medium)
        assert_int_equal(rate(s, cells, x, r) + source(s, cells, x, q), 0);
    for (long step = 0; step < lround(s->t / h); step++) {
        sum_rows(model, cells, f, u);
        assert_ok(th_model_evaluate(model, rows, model->M, cells, x, u, cells, M, cells));
        for (size_t e = 0; e < rows * cells; e++)
            M[e] = f[e] +
                   h * (r[e % cells] * (M[e] - f[e]) + q[e] - (s->has_medium ? SIGMA * f[e] : 0));
        for (size_t e = 0; e < rows * cells; e++) {
            const long shift = lround(model->lambda[e / cells / model->k]);
            const long from = (long)(e % cells) - shift;
            f[e] = from >= 0 && from < (long)cells
                       ? M[(long)e - shift]
                       : ghost(s, shift < 0, e / cells, M, cells, ((double)step + 0.5) * h);
        }
    }
    sum_rows(model, cells, f, u);
    for (size_t e = 0; e < model->k * SPAN; e++)
        result[e] = u[e * finer + finer / 2];
    free(x);
}

/* The lattice's error is a power series in its spacing, which Neville's scheme removes. */
static void extrapolate_lattice(scene *s, double *u) {
    double values[LEVELS][2 * SPAN] = {{0}};
    for (size_t level = 0; level < LEVELS; level++) {
        run_lattice(s, 4 * level + 1, values[level]);
        for (size_t l = level; l-- > 0;)
            for (size_t e = 0; e < COUNT(values[0]); e++)
                values[l][e] = values[l + 1][e] + (values[l + 1][e] - values[l][e]) *
                                                      (double)(4 * l + 1) /
                                                      (double)(4 * (level - l));
    }
    memcpy(u, values[0], sizeof values[0]);
}

static alone pose_scene(scene *s, double tolerance) {
    taho_solver *solver = NULL;
    assert_ok(taho_model_set_tau(s->model, TAU));
    if (s->has_medium) {
        assert_ok(taho_model_set_rate(s->model, rate, s));
        assert_ok(taho_model_set_absorption_constant(s->model, &SIGMA, 1));
        assert_ok(taho_model_set_fixed_source(s->model, source, s));
    }
    assert_ok(taho_solver_create_f(&solver, s->model, scene_data, s, -2, 2, tolerance));
    for (int n = 0; n < 2; n++) {
        const taho_side side = (taho_side)n;
        if (s->ends[side] == TAHO_BOUNDARY_INFLOW)
            assert_ok(taho_solver_set_boundary_inflow(solver, side, feed, s));
        else if (s->ends[side] == TAHO_BOUNDARY_WALL)
            assert_ok(taho_solver_set_boundary_wall(solver, side, (double[]){1, -1}));
        else if (s->ends[side] == TAHO_BOUNDARY_OUTFLOW)
            assert_ok(taho_solver_set_boundary_outflow(solver, side));
        else if (s->ends[side] == TAHO_BOUNDARY_PERIODIC)
            assert_ok(taho_solver_set_boundary_periodic(solver));
    }
    return take(solver);
}

/* It stops on the way where a front crosses, and where the feed is cut off. */
static void assert_as_lattice(scene s) {
    double x[SPAN];
    double exact[2 * SPAN];
    double u[2 * SPAN];
    for (size_t j = 0; j < SPAN; j++)
        x[j] = -2 + ((double)j + 0.5) / DENSITY;
    extrapolate_lattice(&s, exact);
    for (int digits = 4; digits <= 7; digits += 3) {
        alone a = pose_scene(&s, pow(10, -digits));
        assert_true(route->takes(&a.solver->problem, &(th_goal){.t = s.t}));
        assert_ok(reach(&a, 0.5));
        assert_ok(reach(&a, 0.75));
        assert_ok(reach(&a, s.t));
        assert_ok(taho_state_sample_u(a.state, SPAN, x, u));
        double peak = 0;
        for (size_t e = 0; e < s.model->k * SPAN; e++)
            peak = fmax(peak, fabs(exact[e] - s.model->rest[e / SPAN]));
        assert_all_near(s.model->k * SPAN, u, exact, a.estimate * peak);
        release(&a);
    }
    taho_model_destroy(s.model);
}

static int buckley_leverett(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = 0.4 * u[j] * u[j] / (u[j] * u[j] + 0.5 * (1 - u[j]) * (1 - u[j]));
    return 0;
}

static int shallow_water(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        F[j] = u[points + j];
        F[points + j] = u[points + j] * u[points + j] / u[j] + 0.1 * u[j] * u[j];
    }
    return 0;
}

static int narrowing_road(void *context, size_t points, const double *x, const double *u,
                          double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = (x[j] < 0.75 ? 0.8 : 0.4) * u[j] * (1 - u[j]);
    return 0;
}

static taho_model *jin_xin(size_t k, double lambda, taho_field_fn flux, void *context) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, k, lambda, flux, NULL, context,
                                                 k > 1 ? (double[]){1, 0} : NULL));
    return model;
}

static taho_model *quadratic(size_t m, const double *velocities) {
    static const double two[] = {0, 0.3, 0.2, 0, 0.7, -0.2};
    static const double three[] = {0, 0.2, 0.15, 0, 0.4, 0.05, 0, 0.4, -0.2};
    taho_model *model = NULL;
    assert_ok(taho_model_create_polynomial(&model, m, velocities, m == 2 ? two : three, 3));
    return model;
}

static const double THREE[] = {-1, 0, 1};

static void nonlinear_models_on_the_line(void **unused) {
    (void)unused;
    assert_as_lattice((scene){.model = jin_xin(1, 1, buckley_leverett, NULL), .t = 1});
    assert_as_lattice((scene){.model = jin_xin(2, 1, shallow_water, NULL), .t = 1});
    assert_as_lattice((scene){.model = quadratic(3, THREE), .t = 1});
}

static void every_kind_of_end(void **unused) {
    (void)unused;
    const taho_boundary fed = TAHO_BOUNDARY_INFLOW;
    const taho_boundary wall = TAHO_BOUNDARY_WALL;
    const taho_boundary open = TAHO_BOUNDARY_OUTFLOW;
    const taho_boundary ring = TAHO_BOUNDARY_PERIODIC;
    assert_as_lattice((scene){quadratic(2, THREE + 1), {fed, open}, false, 2});
    assert_as_lattice((scene){quadratic(2, THREE), {open, fed}, false, 2});
    assert_as_lattice((scene){jin_xin(2, 1, shallow_water, NULL), {wall, wall}, false, 2});
    assert_as_lattice((scene){jin_xin(1, 1, buckley_leverett, NULL), {open, fed}, false, 2});
    assert_as_lattice((scene){quadratic(3, THREE), {ring, ring}, false, 2});
    assert_as_lattice((scene){quadratic(3, THREE), {fed, TAHO_BOUNDARY_REST}, false, 1});
}

static void layered_media(void **unused) {
    (void)unused;
    const taho_boundary fed = TAHO_BOUNDARY_INFLOW;
    const taho_boundary ring = TAHO_BOUNDARY_PERIODIC;
    taho_model *road = NULL;
    assert_ok(taho_model_create_jin_xin_varying(&road, 1, 1, narrowing_road, NULL, NULL, 0));
    assert_as_lattice((scene){quadratic(3, THREE), {fed, TAHO_BOUNDARY_WALL}, true, 2});
    assert_as_lattice((scene){jin_xin(1, 1, buckley_leverett, NULL), {ring, ring}, true, 2});
    assert_as_lattice((scene){road, {fed, TAHO_BOUNDARY_OUTFLOW}, false, 2});
}

/* A step into an empty linear column. What comes out after the first arrival is a Poisson mixture
 * of gamma distributions: it was held n times, each for an exponential time. */
static void a_breakthrough_curve_with_its_jump(void **unused) {
    (void)unused;
    enum { TIMES = 40 };
    const double held = 0.7;
    const double tau = 0.4;
    table empty = {2, false, {0, 1}, {0}};
    taho_model *model = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, THREE + 1, (double[]){held, 1 - held}));
    alone a = pose(model, tau, &empty, 1e-7);
    assert_ok(
        taho_solver_set_boundary_inflow_constant(a.solver, TAHO_SIDE_LEFT, (double[]){0, 1}, 2));
    assert_ok(taho_solver_set_boundary_outflow(a.solver, TAHO_SIDE_RIGHT));
    a = take(a.solver);
    double times[TIMES] = {0, 0.5, 1 - 1e-9, 1 + 1e-9};
    double flux[TIMES];
    for (size_t n = 4; n < TIMES; n++)
        times[n] = 0.31 * (double)n;
    assert_ok(pursue(&a, (th_goal){times[TIMES - 1], TIMES, times, TAHO_SIDE_RIGHT}, flux));
    for (size_t n = 0; n < TIMES; n++) {
        const double releases = (1 - held) * (times[n] - 1) / tau;
        double exact = 0;
        double fewer = 0; /* the chance of fewer releases than `count` */
        for (int count = 0; count < 40 && times[n] > 1; count++) {
            exact += exp(count * log(held / tau) - held / tau - lgamma(count + 1)) * (1 - fewer);
            fewer += exp(count * log(releases) - releases - lgamma(count + 1));
        }
        assert_near(flux[n], exact, a.estimate);
    }
    release(&a);
}

/* ---- Other velocities and Maxwellians */

/* With τ large, u is the free flight of the f_i and the first term of a series in t/τ. */
static double after_one_collision(const taho_model *model, double x, double t) {
    enum { POINTS = 2000 };
    double u = 0;
    for (size_t i = 0; i < model->m; i++)
        for (int n = 0; n < POINTS; n++) {
            const double s = t * (n + 0.5) / POINTS;
            double M[TAHO_MAX_UNKNOWNS];
            double own = 0;
            double sum = 0;
            for (size_t l = 0; l < model->m; l++) {
                const double start =
                    table_at(&STAIRS, x - model->lambda[i] * (t - s) - model->lambda[l] * s);
                assert_ok(taho_model_maxwellian(model, 1, &start, M));
                own = l == i ? M[l] : own;
                sum += M[l];
            }
            assert_ok(taho_model_maxwellian(model, 1, &sum, M));
            u += (own + t / model->tau * (M[i] - own)) / POINTS;
        }
    return u;
}

static void velocities_that_fit_no_lattice(void **unused) {
    (void)unused;
    taho_model *models[2] = {quadratic(3, (double[]){sqrt(2), -1, 1 / sqrt(7)}), NULL};
    assert_ok(taho_model_create_three_velocity(&models[1], 2.1, 0.2, (double[]){0, 1, -1}, 3, 0));
    for (size_t n = 0; n < 2; n++) {
        alone a = pose(models[n], 5e3, &STAIRS, 1e-8);
        assert_ok(reach(&a, 0.9));
        for (int place = -6; place <= 6; place++) /* the first term is about 1e-5 */
            assert_near(u_at(&a, 0.29 * place),
                        after_one_collision(a.solver->problem.model, 0.29 * place, 0.9), 5e-8);
        release(&a);
    }
}

/* Jin–Xin for Burgers has the profile u = 1/(1 + exp(ξ/2τ(λ² − s²))) at the speed s = 1/2. A step
 * between its far states tends to it, in the place that keeps the mass. */
static void a_step_becomes_the_travelling_wave(void **unused) {
    (void)unused;
    table step = {3, false, {-1, 0, 1}, {1, 0}};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 1.2, (double[]){0, 0, 0.5}, 3));
    alone a = pose(model, 0.01, &step, 1e-6);
    assert_ok(taho_solver_set_far_state(a.solver, TAHO_SIDE_LEFT, (double[]){1}, 1));
    a = take(a.solver);
    assert_ok(reach(&a, 5));
    for (int place = -20; place <= 20; place++)
        assert_near(u_at(&a, 2.5 + 0.01 * place), 1 / (1 + exp(place / 2.0 / (1.44 - 0.25))), 1e-6);
    release(&a);
}

/* All that happens comes from beyond the interval. */
static void a_far_state_flows_into_data_at_rest(void **unused) {
    (void)unused;
    table rest = {2, false, {0, 1}, {0}};
    const table wide = {2, false, {-10, 0}, {0.6}};
    alone a = pose(two_speeds(), 1, &rest, 1e-6);
    assert_ok(taho_solver_set_far_state(a.solver, TAHO_SIDE_LEFT, wide.u, 1));
    a = take(a.solver);
    assert_ok(reach(&a, 2));
    for (int place = -6; place < 14; place++)
        assert_near(u_at(&a, 0.3 * place), telegraph(&wide, 0.3 * place, 2, 1), 0.6 * a.estimate);
    release(&a);
}

/* ---- Callbacks and failures */

typedef struct {
    double least, most; /* beyond which it refuses, or is not finite if `is_nan` */
    bool is_nan;
    size_t refusals;
} limits;

static int fractional(void *context, size_t points, const double *u, double *F) {
    limits *domain = context;
    for (size_t j = 0; j < points; j++) {
        const bool is_outside = u[j] < domain->least || u[j] > domain->most;
        F[j] = is_outside ? NAN : u[j] * (1 - fabs(u[j]) * sqrt(fabs(u[j])));
        domain->refusals += is_outside && points > 16; /* smaller batches are probes for slopes */
        if (is_outside && !domain->is_nan)
            return 1;
    }
    return 0;
}

static void a_flux_is_asked_only_within_its_domain(void **unused) {
    (void)unused;
    table hat = {3, true, {-0.7, 0.13, 0.6}, {0, 0.9, 0}};
    const double taus[] = {0.05, 30};
    for (size_t n = 0; n < COUNT(taus); n++) {
        limits domains[2] = {{-INFINITY, INFINITY, false, 0}, {0, INFINITY, false, 0}};
        alone a[2];
        for (size_t l = 0; l < 2; l++) {
            a[l] = pose(jin_xin(1, 2.5, fractional, domains + l), taus[n], &hat, l ? 1e-4 : 1e-6);
            assert_ok(reach(a + l, 8 * taus[n]));
        }
        const double peak = u_at(a, 0.13 + 20 * taus[n]) + u_at(a, 0.13 + 6 * taus[n]);
        for (int place = -20; place <= 20; place++)
            assert_near(u_at(a + 1, 0.13 + place * taus[n]), u_at(a, 0.13 + place * taus[n]),
                        1e-4 * peak);
        assert_int_equal(domains[1].refusals, 0);
        release(a);
        release(a + 1);
    }
}

/* Two beams that meet take u to twice the height of the data. */
static int beams(void *context, size_t points, const double *x, double *f) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        f[j] = x[j] > 0 ? 0.4 : 0;
        f[points + j] = 0.4 - f[j];
    }
    return 0;
}

static void a_solution_that_leaves_the_domain_fails(void **unused) {
    (void)unused;
    for (int is_nan = 0; is_nan < 2; is_nan++) {
        limits domain = {0, 0.5, is_nan, 0};
        taho_model *model = jin_xin(1, 2.5, fractional, &domain);
        taho_solver *solver = NULL;
        assert_ok(taho_solver_create_f(&solver, model, beams, NULL, -1, 1, 1e-8));
        alone a = take(solver);
        assert_fails(reach(&a, 0.1), is_nan ? TAHO_ERROR_BLOW_UP : TAHO_ERROR_CALLBACK, "callback");
        release(&a);
        taho_model_destroy(model);
    }
}

static void a_run_goes_on_after_a_failure(void **unused) {
    (void)unused;
    alone a = pose(two_speeds(), 1, &STAIRS, 1e-3);
    a.meter.limit = 1e6;
    assert_fails(reach(&a, 500), TAHO_ERROR_LIMIT, "budget");
    a.meter.limit = 1e12;
    size_t nth = 0;
    for (taho_status status = TAHO_ERROR_MEMORY; status != TAHO_OK;) {
        assert_int_equal(status, TAHO_ERROR_MEMORY);
        route->close(a.runs);
        a.runs = NULL;
        fail_allocation(++nth);
        status = reach(&a, 2);
        fail_allocation(0);
        assert_ok(reach(&a, 1.5));
        assert_near(u_at(&a, 0.3), telegraph(&STAIRS, 0.3, 1.5, 1), 1e-4);
    }
    assert_true(nth > 10);
    release(&a);
}

/* ---- Work */

static void output_times_continue(void **unused) {
    (void)unused;
    alone once = pose(traffic(2.1), 1, &STAIRS, 1e-5);
    alone often = pose(traffic(2.1), 1, &STAIRS, 1e-5);
    assert_ok(reach(&once, 50));
    for (int n = 1; n <= 100; n++)
        assert_ok(reach(&often, 0.5 * n));
    assert_between(often.meter.counts[TAHO_STATISTIC_ATTEMPTS], 3, 4);
    assert_between(updates(&often), 0, 3 * updates(&once));
    for (int place = -10; place <= 10; place++)
        assert_near(u_at(&often, 10 * place), u_at(&once, 10 * place), 1e-5 * u_at(&once, 50));
    release(&once);
    release(&often);
}

static void the_forecast_is_near_the_work(void **unused) {
    (void)unused;
    table noisy;
    make_noisy(&noisy, 41, 0);
    const double taus[] = {1e-3, 1, 30};
    for (size_t n = 0; n < 2 * COUNT(taus); n++) {
        const th_goal goal = {.t = 20 * taus[n / 2]};
        alone a = pose(traffic(2.1), taus[n / 2], n % 2 ? &noisy : &STAIRS, 1e-4);
        th_plan plan;
        assert_ok(route->open(&a.runs, &a.solver->problem));
        assert_ok(route->plan(a.runs, &goal, 0, &plan));
        assert_ok(reach(&a, goal.t));
        assert_between(updates(&a) / plan.cost, 0.2, 5);
        release(&a);
    }
}

extern const th_slab_loops th_slab_loops_baseline, th_slab_loops_wide;

/* The processor's own loops, those of two lanes, and those of eight. */
static void instruction_sets_agree(void **unused) {
    (void)unused;
    enum { SETS = 3 };
    const th_slab_loops *const loops[SETS] = {NULL, &th_slab_loops_baseline, &th_slab_loops_wide};
    taho_model *model = NULL;
    assert_ok(taho_model_create_three_velocity(&model, 2.1, 0.2, (double[]){0, 1, -1}, 3, 0));
    alone a = pose(model, 1, &STAIRS, 1e-5);
    th_workspace *work = calloc(1, sizeof *work);
    th_march *runs = calloc(SETS, sizeof *runs);
    th_callbacks_enter(&a.solver->callbacks);
    th_common_make(&work->common, &a.solver->problem, &work->setting);
    for (size_t n = 0; n < SETS; n++) {
        work->slab.loops = loops[n];
        assert_ok(th_march_begin(runs + n, work, &(th_goal){.t = 0.3}, 1e-5));
        assert_ok(th_march_to(runs + n, work, 0.3, &a.meter));
        assert_between(th_mesh_distance(&work->common, &runs[0].mesh, &runs[n].mesh, 1e-12), 0,
                       1e-5);
    }
    th_callbacks_leave(&a.solver->callbacks);
    for (size_t n = 0; n < SETS; n++)
        th_march_free(runs + n);
    th_slab_free(&work->slab);
    th_mesh_free(&work->spare);
    free(work);
    free(runs);
    release(&a);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jumps_are_right_on_both_sides),
        cmocka_unit_test(tables_of_kinks),
        cmocka_unit_test(times_and_places_near_rounding),
        cmocka_unit_test(nonlinear_models_on_the_line),
        cmocka_unit_test(every_kind_of_end),
        cmocka_unit_test(layered_media),
        cmocka_unit_test(a_breakthrough_curve_with_its_jump),
        cmocka_unit_test(velocities_that_fit_no_lattice),
        cmocka_unit_test(a_step_becomes_the_travelling_wave),
        cmocka_unit_test(a_far_state_flows_into_data_at_rest),
        cmocka_unit_test(a_flux_is_asked_only_within_its_domain),
        cmocka_unit_test(a_solution_that_leaves_the_domain_fails),
        cmocka_unit_test(a_run_goes_on_after_a_failure),
        cmocka_unit_test(output_times_continue),
        cmocka_unit_test(the_forecast_is_near_the_work),
        cmocka_unit_test(instruction_sets_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
