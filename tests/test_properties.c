/* What holds for every method and every pair of boundaries, on seeded random models. */
#include "support/trial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* From one cell, at which the two ends meet, to several vectors. */
static size_t cells_for(size_t index) {
    static const size_t sizes[] = {1, 2, 5, 16, 33, 70, 101};
    return sizes[index % COUNT(sizes)];
}

static void mass_changes_by_what_crossed(void **unused) {
    (void)unused;
    for (size_t index = 0; index < TRIALS; index++) {
        const trial_plan plan = trial_pick(index, cells_for(index));
        trial t;
        trial_open(&t, plan);
        taho_state *start = clone_of(t.state);
        assert_ok(taho_advance(t.scheme, t.state, 2.5 * t.dt));
        assert_ok(taho_advance(t.scheme, t.state, 150.3 * t.dt));
        for (size_t c = 0; c < t.a.k; c++) {
            /* Half a unit in the last place at each step. One cell by a wall may fill up. */
            const double size = (double)(t.cells + 2) * TRIAL_DX + fabs(mass_of(t.state, c));
            const double rounding = 152 * (DBL_EPSILON / 2) * size;
            double expected = mass_of(start, c);
            for (taho_side side = TAHO_SIDE_LEFT; side <= TAHO_SIDE_RIGHT; side++) {
                const bool closed = plan.ends[side] == TAHO_BOUNDARY_WALL ||
                                    plan.ends[side] == TAHO_BOUNDARY_PERIODIC;
                assert_int_equal(crossed_at(t.state, side, c) == 0, closed);
                expected += crossed_at(t.state, side, c);
            }
            assert_near(mass_of(t.state, c), expected, rounding);
        }
        taho_state_destroy(start);
        trial_close(&t);
    }
}

/* A wall keeps only an equilibrium that is its own mirror image. */
static void equilibria_are_kept(void **unused) {
    (void)unused;
    for (size_t index = TRIALS; index < 2 * (size_t)TRIALS; index++) {
        trial_plan plan = trial_pick(index, cells_for(index));
        plan.calm = true;
        plan.even = plan.ends[0] == TAHO_BOUNDARY_WALL || plan.ends[1] == TAHO_BOUNDARY_WALL;
        trial t;
        trial_open(&t, plan);
        assert_ok(taho_advance(t.scheme, t.state, 40.5 * t.dt));
        double *f = read_f(t.state);
        for (size_t e = 0; e < t.rows * t.cells; e++)
            assert_near(f[e], t.M[e / t.cells], 1e-14);
        free(f);
        trial_close(&t);
    }
}

static void mirrored_problems_give_mirrored_answers(void **unused) {
    (void)unused;
    for (size_t index = 2 * (size_t)TRIALS; index < 3 * (size_t)TRIALS; index++) {
        trial_plan plan = trial_pick(index, cells_for(index));
        trial t[2];
        double *f[2];
        for (size_t n = 0; n < 2; n++) {
            plan.mirrored = n;
            trial_open(&t[n], plan);
            assert_ok(taho_advance(t[n].scheme, t[n].state, 30.5 * t[0].dt));
            f[n] = read_f(t[n].state);
        }
        mirror_rows(t[1].rows, plan.cells, f[1]);
        assert_all_near(t[0].rows * plan.cells, f[0], f[1], 1e-13);
        for (size_t c = 0; c < t[0].a.k; c++)
            assert_near(crossed_at(t[0].state, TAHO_SIDE_LEFT, c),
                        crossed_at(t[1].state, TAHO_SIDE_RIGHT, c), 1e-13);
        for (size_t n = 0; n < 2; n++) {
            free(f[n]);
            trial_close(&t[n]);
        }
    }
}

/* f_i between M_i(u* − 0.25) and M_i(u* + 0.25), and in most cells at one or the other. */
static void set_extremes(trial *t, uint64_t *seed, const double *bounds) {
    double *f = doubles(t->rows * t->cells);
    for (size_t e = 0; e < t->rows * t->cells; e++) {
        const double *bound = bounds + e / t->cells * 2;
        const double share =
            fmin(fmax(uniform(seed, -2, 2) + (e % t->cells / 9 % 2 ? 3 : -2), 0), 1);
        f[e] = bound[0] + share * (bound[1] - bound[0]);
    }
    assert_ok(taho_state_set_f(t->state, f, t->rows * t->cells));
    free(f);
}

/* A wall that meets a drift piles mass up, so those models are even. */
static void a_monotone_scheme_keeps_its_range(void **unused) {
    (void)unused;
    uint64_t seed = 3;
    size_t monotone[METHODS] = {0};
    for (size_t index = 4 * (size_t)TRIALS; index < 5 * (size_t)TRIALS; index++) {
        trial_plan plan = trial_pick(index, cells_for(index));
        plan.even = plan.ends[0] == TAHO_BOUNDARY_WALL || plan.ends[1] == TAHO_BOUNDARY_WALL;
        trial t;
        trial_open(&t, plan);
        t.swing = 0;
        const double range[2] = {t.a.rest[0] - 0.25, t.a.rest[0] + 0.25};
        taho_monotonicity verdict = TAHO_MONOTONICITY_SOURCE;
        double bounds[2 * ZOO_M];
        if (t.a.k == 1)
            assert_ok(
                taho_scheme_monotonicity(t.scheme, range, range + 1, &verdict, NULL, NULL, NULL));
        if (verdict == TAHO_MONOTONICITY_HOLDS) {
            monotone[index % METHODS]++;
            (void)zoo_maxwellian(&t.a, 2, range, bounds);
            set_extremes(&t, &seed, bounds);
        }
        for (size_t step = 0; step < 20 && verdict == TAHO_MONOTONICITY_HOLDS; step++) {
            assert_ok(taho_advance_steps(t.scheme, t.state, 1));
            double *f = read_f(t.state);
            for (size_t e = 0; e < t.rows * t.cells; e++)
                assert_between(f[e], bounds[e / t.cells * 2] - 1e-15,
                               bounds[e / t.cells * 2 + 1] + 1e-15);
            free(f);
        }
        trial_close(&t);
    }
    for (size_t n = 0; every_method[n] != TAHO_METHOD_KINETIC2; n++)
        assert_in_range(monotone[n], 10, TRIALS);
}

/* The same run in one call, and in calls of 1, 2, 3, ... steps with a clone taken between them. */
static void division_into_calls_changes_no_bit(void **unused) {
    (void)unused;
    for (size_t index = 3 * (size_t)TRIALS; index < 4 * (size_t)TRIALS; index++) {
        trial t;
        trial_open(&t, trial_pick(index, cells_for(index)));
        taho_state *divided = clone_of(t.state);
        assert_ok(taho_advance(t.scheme, t.state, 45.5 * t.dt));
        for (uint64_t steps = 1; steps <= 9; steps++) {
            taho_state *old = divided;
            if (steps % 2)
                assert_ok(taho_advance_steps(t.scheme, old, steps));
            else
                assert_ok(taho_advance(t.scheme, old, time_of(old) + (double)steps * t.dt));
            divided = clone_of(old);
            taho_state_destroy(old);
        }
        assert_ok(taho_advance(t.scheme, divided, 45.5 * t.dt));
        assert_same_bits(t.state, divided);
        taho_state_destroy(divided);
        trial_close(&t);
    }
}

static void mass_holds_for_a_million_periodic_steps(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_TAHO, TAHO_METHOD_KINETIC2};
    for (size_t n = 0; n < 2 * COUNT(methods); n++) {
        enum { CELLS = 32 };
        const double flux[] = {0, 1, -1};
        taho_model *model = NULL;
        taho_scheme *scheme = NULL;
        taho_state *state = NULL;
        assert_ok(n % 2 ? taho_model_create_three_velocity(&model, 2.1, 0.1, flux, 3, 0)
                        : taho_model_create_jin_xin(&model, 2.1, flux, 3));
        assert_ok(taho_model_set_tau(model, n < 2 ? 1 : 1e3));
        assert_ok(taho_scheme_create(&scheme, model, methods[n / 2], 0.1, n < 2 ? 2e-5 : 0.04));
        assert_ok(taho_state_create(&state, model, CELLS, 0, 0.1));
        assert_ok(taho_state_set_boundary_periodic(state));
        uint64_t seed = n;
        double u[CELLS];
        for (size_t j = 0; j < CELLS; j++)
            u[j] = uniform(&seed, 0, 0.4);
        assert_ok(taho_state_set_u(state, u, CELLS));
        const double before = mass_of(state, 0);
        assert_ok(taho_advance_steps(scheme, state, 1000000));
        assert_near(mass_of(state, 0) / before, 1, 1e-12);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mass_changes_by_what_crossed),
        cmocka_unit_test(equilibria_are_kept),
        cmocka_unit_test(mirrored_problems_give_mirrored_answers),
        cmocka_unit_test(a_monotone_scheme_keeps_its_range),
        cmocka_unit_test(division_into_calls_changes_no_bit),
        cmocka_unit_test(mass_holds_for_a_million_periodic_steps),
    };
    return cmocka_run_group_tests_name("properties", tests, NULL, NULL);
}
