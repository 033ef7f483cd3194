/* Stiff sources that are hard to solve for, and how a step in stages fails. */
#include "support/paper.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS = 100 };

static const taho_method methods[] = {TAHO_METHOD_MUSCL, TAHO_METHOD_KINETIC2};

/* Each f_i gains half of rate × reaction(u). After the time `fails` it refuses. */
typedef struct {
    double (*reaction)(double u);
    double rate, fails;
} chemistry;

static int source(void *context, double t, size_t points, const double *x, const double *f,
                  double *R) {
    const chemistry *c = context;
    (void)x;
    for (size_t j = 0; j < points; j++)
        R[j] = R[points + j] = c->rate / 2 * c->reaction(f[j] + f[points + j]);
    return t > c->fails;
}

typedef struct {
    taho_scheme *scheme;
    taho_state *state;
} reactor;

/* u is `left` in the first half of a ring and `right` in the second, and Δt is 0.01. */
static reactor open_reactor(chemistry *c, taho_method method, int stiff, double left,
                            double right) {
    taho_model *model = example_model((example){1, 0, 0, 0}, 1e-3);
    double f[2 * CELLS];
    for (size_t e = 0; e < COUNT(f); e++)
        f[e] = (e % CELLS < CELLS / 2 ? left : right) / 2;
    assert_ok(taho_model_set_source(model, source, c));
    assert_ok(taho_model_set_source_stiff(model, stiff));
    const reactor r = {scheme_of(model, method, 0.02, 0.01), periodic_state(model, CELLS, 0.02, f)};
    taho_model_destroy(model);
    return r;
}

static void close_reactor(reactor r) {
    taho_scheme_destroy(r.scheme);
    taho_state_destroy(r.state);
}

static double bistable(double u) {
    return u * (1 - u) * (u - 0.5);
}

static double logistic(double u) {
    return u * (1 - u);
}

/* Newton's first step from 1 lands below 0, where it has no value. */
static double logarithmic(double u) {
    return -log(u / 1e-3);
}

/* Near 0 it is all rounding. */
static double cancelling(double u) {
    return exp(-u) - 1;
}

static double forced(double u) {
    return 3 - u;
}

/* Michaelis and Menten's rate, whose implicit equation has a false root beyond the pole. */
static double saturating(double u) {
    return -u / (0.1 + u);
}

/* Whole Newton steps leap from one flat side to the other for ever. */
static double switching(double u) {
    return -tanh(1e3 * u);
}

/* Nothing brings it back from the millionth by which a step may overshoot 0. */
static double clamped(double u) {
    return saturating(fmax(u, 0));
}

static double growing(double u) {
    return u;
}

static void a_fast_reaction_ends_where_it_is_heading(void **unused) {
    (void)unused;
    const struct {
        double (*reaction)(double u);
        double start[2], end[2];
    } trials[] = {{bistable, {0.4, 0.6}, {0, 1}},
                  {logistic, {1e-6, 3}, {1, 1}},
                  {logarithmic, {1, 1e-4}, {1e-3, 1e-3}},
                  {cancelling, {1, 1e-11}, {0, 0}},
                  {saturating, {1, 0.3}, {0, 0}},
                  {switching, {1, -0.3}, {0, 0}},
                  {clamped, {1, 0.3}, {0, 0}},
                  {forced, {0, 1e-200}, {3, 3}}};
    for (size_t n = 0; n < 6 * COUNT(trials); n++) {
        chemistry c = {trials[n / 6].reaction, pow(1e3, 2 + (double)(n % 3)), HUGE_VAL};
        const reactor r =
            open_reactor(&c, methods[n % 2], 1, trials[n / 6].start[0], trials[n / 6].start[1]);
        assert_ok(taho_advance_steps(r.scheme, r.state, 4));
        double *u = read_u(r.state);
        const double tolerance = c.reaction == clamped ? 1e-6 : 1e-9;
        assert_near(u[CELLS / 4], trials[n / 6].end[0], tolerance);
        assert_near(u[3 * CELLS / 4], trials[n / 6].end[1], tolerance);
        free(u);
        close_reactor(r);
    }
}

static void assert_stops_at(const reactor *r, double low, double high) {
    double t = 0;
    double place[2];
    assert_ok(taho_state_get_time(r->state, &t));
    assert_between(t, low, high);
    assert_ok(taho_state_get_failure(r->state, place, place + 1));
    double *u = read_u(r->state);
    assert_true(isfinite(u[0]));
    free(u);
}

static void a_failure_names_its_cause_and_keeps_the_last_good_step(void **unused) {
    (void)unused;
    for (size_t n = 0; n < COUNT(methods); n++) {
        chemistry c = {forced, 1e6, HUGE_VAL};
        reactor r = open_reactor(&c, methods[n], 0, 1, 2);
        assert_fails(taho_advance(r.scheme, r.state, 9), TAHO_ERROR_BLOW_UP, "mark it stiff");
        assert_stops_at(&r, 0.1, 1);
        close_reactor(r);

        c.reaction = growing;
        r = open_reactor(&c, methods[n], 1, 1, 2);
        assert_fails(taho_advance(r.scheme, r.state, 9), TAHO_ERROR_BLOW_UP, "grows too fast");
        assert_stops_at(&r, 0, 0);
        close_reactor(r);

        for (int stiff = 0; stiff < 2; stiff++) {
            c = (chemistry){forced, 1, 0.0701};
            r = open_reactor(&c, methods[n], stiff, 1, 2);
            assert_ok(taho_state_set_tiling(r.state, 32, 0));
            assert_fails(taho_advance(r.scheme, r.state, 9), TAHO_ERROR_CALLBACK, "source");
            assert_stops_at(&r, 0.0699, 0.0701);
            close_reactor(r);
        }
    }
}

static int refuse_late(void *context, double t, const double *edge, double *ghost) {
    (void)context;
    ghost[0] = edge[0];
    ghost[1] = t > 0.025 ? NAN : edge[1];
    return 0;
}

static void a_ghost_cell_that_is_not_finite_is_placed(void **unused) {
    (void)unused;
    chemistry c = {forced, 1, HUGE_VAL};
    const reactor r = open_reactor(&c, TAHO_METHOD_MUSCL, 0, 1, 2);
    assert_ok(taho_state_set_boundary_ghost(r.state, TAHO_SIDE_RIGHT, refuse_late, NULL));
    assert_fails(taho_advance(r.scheme, r.state, 1), TAHO_ERROR_CALLBACK, "in cell 99");
    assert_stops_at(&r, 0.0299, 0.0301);
    close_reactor(r);
}

static void any_allocation_may_fail(void **unused) {
    (void)unused;
    chemistry c = {forced, 1, HUGE_VAL};
    for (size_t n = 0; n < COUNT(methods); n++) {
        const reactor r = open_reactor(&c, methods[n], 1, 1, 2);
        double t = 0;
        assert_survives_each_allocation(taho_advance(r.scheme, r.state, t += 0.025));
        close_reactor(r);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_reaction_ends_where_it_is_heading),
        cmocka_unit_test(a_failure_names_its_cause_and_keeps_the_last_good_step),
        cmocka_unit_test(a_ghost_cell_that_is_not_finite_is_placed),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
