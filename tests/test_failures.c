/* Blow-ups and failing callbacks: the state holds the last good time, and the run can go on. */
#include "support/trial.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 300 };

/* Step by step first: it is the reference for the others. */
static const struct {
    size_t threads, cells, steps;
} layouts[] = {{1, 0, 1}, {1, 0, 0}, {1, 50, 0}, {1, 50, 16}, {1, 64, 3}, {3, 40, 12}};

static taho_state *laid_out(const taho_state *state, size_t n) {
    taho_state *copy = clone_of(state);
    assert_ok(taho_state_set_threads(copy, layouts[n].threads));
    assert_ok(taho_state_set_tiling(copy, layouts[n].cells, layouts[n].steps));
    return copy;
}

/* The latest message names the state's time. Returns the steps that it is from t = 0. */
static uint64_t steps_taken(const taho_state *state, double dt) {
    char when[64];
    const double t = time_of(state);
    (void)snprintf(when, sizeof when, "in the step from t = %.15g", t);
    assert_non_null(strstr(taho_last_error(), when));
    return (uint64_t)llround(t / dt);
}

/* `state` is what so many sound steps make of `start`. */
static void assert_steps_from(const taho_scheme *scheme, const taho_state *start, uint64_t steps,
                              const taho_state *state) {
    taho_state *expected = clone_of(start);
    assert_ok(taho_advance_steps(scheme, expected, steps));
    assert_same_bits(expected, state);
    taho_state_destroy(expected);
}

static void assert_place_holds(const taho_state *state, double x, double slack) {
    double x_min = NAN;
    double x_max = NAN;
    assert_ok(taho_state_get_failure(state, &x_min, &x_max));
    assert_between(x, x_min - slack, x_max + slack);
}

static void raise_cell(trial *t, size_t cell, double by) {
    double *u = read_u(t->state);
    for (size_t c = 0; c < t->a.k; c++)
        u[c * t->cells + cell] += by;
    assert_ok(taho_state_set_u(t->state, u, t->a.k * t->cells));
    free(u);
}

static void blow_up(trial *t, size_t cell) {
    char message[512] = "";
    for (size_t n = 0; n < COUNT(layouts); n++) {
        taho_state *state = laid_out(t->state, n);
        assert_fails(taho_advance(t->scheme, state, 1000), TAHO_ERROR_BLOW_UP,
                     n ? message : "stopped being finite in cell");
        (void)snprintf(message, sizeof message, "%s", taho_last_error());
        const uint64_t steps = steps_taken(state, t->dt);
        assert_in_range(steps, 2, 20);
        assert_place_holds(state, (double)cell * TRIAL_DX,
                           (cell < 20 || cell + 20 > CELLS ? CELLS : 20) * TRIAL_DX);
        assert_fails(taho_advance_steps(t->scheme, state, 1), TAHO_ERROR_BLOW_UP, message);

        taho_state *expected = clone_of(t->state);
        assert_ok(taho_advance_steps(t->scheme, expected, steps));
        double *u[2] = {read_u(expected), read_u(state)};
        assert_all_near(t->a.k * CELLS, u[0], u[1], 0);
        assert_near(crossed_at(state, 0, 0), crossed_at(expected, 0, 0), 0);
        free(u[0]);
        free(u[1]);
        taho_state_destroy(expected);
        taho_state_destroy(state);
    }
}

/* Data far outside the range in which the model is dissipative. */
static void a_blow_up_is_found_at_its_step_in_any_layout(void **unused) {
    (void)unused;
    static const size_t places[] = {150, 0, 47, CELLS - 1, 200};
    size_t tried = 0;
    for (size_t index = 0; index < TRIALS; index++) {
        trial t;
        trial_open(&t, trial_pick(index, CELLS));
        if (t.a.form != LINEAR) {
            raise_cell(&t, places[tried % COUNT(places)], 1e5);
            blow_up(&t, places[tried++ % COUNT(places)]);
        }
        trial_close(&t);
    }
    assert_in_range(tried, TRIALS / 2, TRIALS);
}

/* A model's callback that fails by its count of calls, or by what it is given. */
typedef struct {
    trial *t;
    atomic_size_t calls;
    size_t first, last; /* the calls that fail, from 1 */
    double ceiling;     /* a batch with a larger u[0] fails */
    bool silently;      /* by giving NaN for those points */
    atomic_bool refused;
} saboteur;

static int unreliable(void *context, size_t points, const double *u, double *M) {
    saboteur *s = context;
    const size_t call = ++s->calls;
    (void)zoo_maxwellian(&s->t->a, points, u, M);
    for (size_t j = 0; j < points; j++)
        if (u[j] > s->ceiling) {
            s->refused = true;
            if (!s->silently)
                return -5;
            M[j] = NAN;
        }
    return call >= s->first && call <= s->last ? -5 : 0;
}

/* Puts the trial on the saboteur's model, at rest, with an inflow of its level on the left. */
static void open_sabotaged(trial *t, saboteur *s, taho_method method, size_t index) {
    trial_open(t, (trial_plan){.method = method, .index = index, .cells = CELLS});
    *s = (saboteur){.t = t, .ceiling = INFINITY};
    trial_close(t);
    assert_ok(taho_model_create_callback(&t->a.model, t->a.k, t->a.m, t->a.lambda, unreliable, NULL,
                                         s, t->a.rest));
    assert_ok(taho_scheme_create(&t->scheme, t->a.model, method, TRIAL_DX, 0));
    assert_ok(taho_scheme_get_steps(t->scheme, NULL, &t->dt));
    assert_ok(taho_state_create(&t->state, t->a.model, CELLS, 0, TRIAL_DX));
    assert_ok(taho_state_set_boundary_inflow(t->state, TAHO_SIDE_LEFT, trial_inflow, t));
}

static const taho_method kinds_of_step[] = {TAHO_METHOD_TAHO, TAHO_METHOD_KINETIC2};
static const size_t kinds_of_model[] = {4, 50, ZOO_SIZE - 8}; /* m = 2, m = 5, and k = 2 */

static void fail_at_call(trial *t, saboteur *s, size_t layout, size_t call, bool persists) {
    const double t_end = 30.5 * t->dt;
    taho_state *state = laid_out(t->state, layout);
    s->calls = 0;
    s->first = call;
    s->last = persists ? SIZE_MAX : call;
    assert_fails(taho_advance(t->scheme, state, t_end), TAHO_ERROR_CALLBACK, "returned -5");
    const uint64_t steps = steps_taken(state, t->dt);
    assert_place_holds(state, 0, CELLS * TRIAL_DX);
    s->last = 0;
    assert_steps_from(t->scheme, t->state, steps, state);

    taho_state *unbroken = clone_of(t->state);
    assert_ok(taho_advance(t->scheme, unbroken, t_end));
    assert_ok(taho_advance(t->scheme, state, t_end));
    assert_same_bits(unbroken, state);
    assert_fails(taho_state_get_failure(state, &(double){0}, &(double){0}), TAHO_ERROR_ARGUMENT,
                 "neither blew up");
    taho_state_destroy(unbroken);
    taho_state_destroy(state);
}

static void a_failure_at_any_call_is_heard_once_or_for_good(void **unused) {
    (void)unused;
    for (size_t n = 0; n < COUNT(kinds_of_step) * COUNT(kinds_of_model); n++) {
        trial t;
        saboteur s;
        open_sabotaged(&t, &s, kinds_of_step[n % 2], kinds_of_model[n / 2]);
        for (size_t layout = 0; layout < COUNT(layouts); layout++) {
            taho_state *state = laid_out(t.state, layout);
            s.calls = 0;
            assert_ok(taho_advance(t.scheme, state, 30.5 * t.dt));
            const size_t calls = s.calls;
            for (size_t part = 0; part <= 5; part++)
                for (int persists = 0; persists < 2; persists++)
                    fail_at_call(&t, &s, layout, 1 + (calls - 1) * part / 5, persists);
            taho_state_destroy(state);
        }
        trial_close(&t);
    }
}

static double largest_u(const taho_state *state) {
    double *u = read_u(state);
    double largest = -INFINITY;
    for (size_t j = 0; j < CELLS; j++)
        largest = fmax(largest, u[j]);
    free(u);
    return largest;
}

/* The inflow fills the grid, until u passes what the callback accepts. */
static void a_refused_value_stops_every_layout_at_its_step(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2 * COUNT(kinds_of_step) * COUNT(kinds_of_model); n++) {
        trial t;
        saboteur s;
        open_sabotaged(&t, &s, kinds_of_step[n % 2], kinds_of_model[n / 4]);
        t.level[0] = t.a.rest[0] + 0.25;
        t.swing = 0;
        (void)zoo_maxwellian(&t.a, 1, t.level, t.M);
        taho_state *expected = clone_of(t.state);
        assert_ok(taho_advance_steps(t.scheme, expected, 24));
        const double before = largest_u(expected);
        assert_ok(taho_advance_steps(t.scheme, expected, 1));
        const double ceiling = (before + largest_u(expected)) / 2;
        taho_state_destroy(expected);
        expected = clone_of(t.state);
        while (largest_u(expected) <= ceiling)
            assert_ok(taho_advance_steps(t.scheme, expected, 1));

        for (size_t layout = 0; layout < COUNT(layouts); layout++) {
            taho_state *state = laid_out(t.state, layout);
            s.silently = n / 2 % 2;
            s.ceiling = ceiling;
            const taho_status status = taho_advance(t.scheme, state, 100);
            s.ceiling = INFINITY;
            assert_true(status == TAHO_ERROR_CALLBACK ||
                        (s.silently && status == TAHO_ERROR_BLOW_UP));
            assert_place_holds(state, 0, 10 * TRIAL_DX);
            assert_same_bits(expected, state);
            taho_state_destroy(state);
        }
        taho_state_destroy(expected);
        trial_close(&t);
    }
}

/* Stale values on the rim of a tile's halo are no part of the solution, and must fail nothing. */
static void a_callback_may_refuse_all_that_the_solution_never_reaches(void **unused) {
    (void)unused;
    trial t;
    saboteur s;
    open_sabotaged(&t, &s, TAHO_METHOD_KINETIC2, kinds_of_model[0]);
    double f[2 * CELLS];
    assert_ok(taho_state_get_f(t.state, f, COUNT(f)));
    for (size_t j = 0; j < CELLS; j++) { /* a large flux, in the shortest wave that moves */
        f[j] += j % 4 < 2 ? 0.1 : -0.1;
        f[CELLS + j] -= j % 4 < 2 ? 0.1 : -0.1;
    }
    assert_ok(taho_state_set_boundary_periodic(t.state));
    assert_ok(taho_state_set_f(t.state, f, COUNT(f)));
    taho_state *expected = clone_of(t.state);
    double ceiling = -INFINITY;
    for (size_t step = 0; step < 40; step++) {
        assert_ok(taho_advance_steps(t.scheme, expected, 1));
        ceiling = fmax(ceiling, largest_u(expected));
    }
    s.ceiling = ceiling;
    for (size_t layout = 0; layout < COUNT(layouts); layout++) {
        taho_state *state = laid_out(t.state, layout);
        assert_ok(taho_advance_steps(t.scheme, state, 40));
        assert_same_bits(expected, state);
        taho_state_destroy(state);
    }
    assert_true(s.refused); /* or this case proves nothing */
    taho_state_destroy(expected);
    trial_close(&t);
}

/* Boundary data that end at a time. */
typedef struct {
    trial *t;
    double until;
    bool silently;
} record;

static int recorded_inflow(void *context, size_t points, const double *times, double *f) {
    const record *r = context;
    (void)trial_inflow(r->t, points, times, f);
    for (size_t e = 0; e < r->t->rows * points; e++)
        if (times[e % points] > r->until)
            f[e] = NAN;
    return times[points - 1] > r->until && !r->silently;
}

static int recorded_ghost(void *context, double time, const double *edge, double *ghost) {
    (void)edge;
    return recorded_inflow(context, 1, &time, ghost);
}

static void boundary_data_that_run_out_stop_the_run_there(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 8 * (size_t)METHODS; n++) {
        const taho_side side = n & 1 ? TAHO_SIDE_RIGHT : TAHO_SIDE_LEFT;
        const bool is_ghost = n & 2;
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n / 8], .index = n, .cells = CELLS});
        record r = {.t = &t, .until = 16.75 * t.dt, .silently = n & 4};
        assert_ok(is_ghost ? taho_state_set_boundary_ghost(t.state, side, recorded_ghost, &r)
                           : taho_state_set_boundary_inflow(t.state, side, recorded_inflow, &r));
        for (size_t layout = 0; layout < COUNT(layouts); layout++) {
            taho_state *state = laid_out(t.state, layout);
            assert_fails(taho_advance(t.scheme, state, 50 * t.dt), TAHO_ERROR_CALLBACK,
                         is_ghost ? "the ghost cell callback" : "the inflow callback");
            assert_int_equal(steps_taken(state, t.dt), 17);
            assert_place_holds(state, side ? (CELLS - 1) * TRIAL_DX : 0, 0);
            assert_steps_from(t.scheme, t.state, 17, state);
            taho_state_destroy(state);
        }
        trial_close(&t);
    }
}

static void a_failure_outside_a_step_changes_nothing(void **unused) {
    (void)unused;
    trial t;
    saboteur s;
    taho_scheme *upwind = NULL;
    open_sabotaged(&t, &s, TAHO_METHOD_KINETIC2, kinds_of_model[0]);
    assert_ok(taho_scheme_create(&upwind, t.a.model, TAHO_METHOD_STD, TRIAL_DX, 0));
    assert_ok(taho_advance_steps(t.scheme, t.state, 5));
    taho_state *state = clone_of(t.state);
    double values[2 * CELLS] = {0};
    s.last = SIZE_MAX;
    assert_fails(taho_state_set_u(state, values, CELLS), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_state_set_flux(state, values, CELLS), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_state_get_flux(state, values, CELLS), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_state_get_f(state, values, COUNT(values)), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_state_set_boundary_fixed(state, 0, values, 1), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_model_set_rest_state(t.a.model, values, 1), TAHO_ERROR_CALLBACK, "-5");
    assert_fails(taho_advance_steps(upwind, state, 1), TAHO_ERROR_CALLBACK, "-5");
    s.last = 0;
    assert_ok(taho_advance_steps(t.scheme, state, 5));
    assert_steps_from(t.scheme, t.state, 5, state);
    taho_state_destroy(state);
    taho_scheme_destroy(upwind);
    trial_close(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blow_up_is_found_at_its_step_in_any_layout),
        cmocka_unit_test(a_failure_at_any_call_is_heard_once_or_for_good),
        cmocka_unit_test(a_refused_value_stops_every_layout_at_its_step),
        cmocka_unit_test(a_callback_may_refuse_all_that_the_solution_never_reaches),
        cmocka_unit_test(boundary_data_that_run_out_stop_the_run_there),
        cmocka_unit_test(a_failure_outside_a_step_changes_nothing),
    };
    return cmocka_run_group_tests_name("failures", tests, NULL, NULL);
}
