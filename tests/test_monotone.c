/* Monotonicity: the general check, and the paper's two propositions. */
#include "support/paper.h"
#include "support/zoo.h"

#include <math.h>
#include <stdlib.h>

static const example traffic = {2.1, 1, -1, 0};
static const example three = {2.1, 1, -1, 0.1};
static const double unit[2] = {0, 1};

typedef struct {
    taho_monotonicity verdict;
    size_t velocity;
    int offset;
    double u;
} finding;

static finding examine(const taho_model *model, taho_method method, double dx, double dt,
                       const double *range) {
    taho_scheme *scheme = scheme_of(model, method, dx, dt);
    finding f = {0};
    assert_ok(taho_scheme_monotonicity(scheme, range, range + 1, &f.verdict, &f.velocity, &f.offset,
                                       &f.u));
    taho_scheme_destroy(scheme);
    return f;
}

static void find_steps(const taho_model *model, taho_method method, double dx, const double *range,
                       double *steps) {
    taho_scheme *scheme = scheme_of(model, method, dx, 0);
    assert_ok(taho_scheme_monotone_steps(scheme, range, range + 1, steps, steps + 1));
    taho_scheme_destroy(scheme);
}

/* STD needs 1 − ρλ − h (1 − M') ≥ 0; ROE needs ρλ ≥ h (1 − M')/2 too, whatever the step. */
static void upwind_methods_meet_their_closed_conditions(void **unused) {
    (void)unused;
    const double spare = (1 + 1 / 2.1) / 2; /* the largest 1 − M' */
    taho_model *model = example_model(traffic, 0.5);
    double steps[2];
    find_steps(model, TAHO_METHOD_STD, 0.1, unit, steps);
    assert_true(steps[0] == 0);
    assert_near(steps[1] * (2.1 / 0.1 + spare / 0.5), 1, 1e-9);
    finding f = examine(model, TAHO_METHOD_STD, 0.1, 1.001 * steps[1], (const double[]){0, 0.9});
    assert_true(f.verdict == TAHO_MONOTONICITY_CENTRE && f.velocity == 0 && !f.offset && f.u == 0);

    const double widest = 2.1 / spare;
    find_steps(model, TAHO_METHOD_ROE, 0.999 * widest, unit, steps);
    assert_true(steps[1] > 0);
    find_steps(model, TAHO_METHOD_ROE, 1.001 * widest, unit, steps);
    assert_true(steps[0] == 0 && steps[1] == 0);
    f = examine(model, TAHO_METHOD_ROE, 1.001 * widest, 0, (const double[]){0.1, 1});
    assert_true(f.verdict == TAHO_MONOTONICITY_NEIGHBOUR && f.velocity == 1 && f.offset == -1);

    assert_true(examine(model, TAHO_METHOD_KINETIC2, 0.1, 0, unit).verdict);
    find_steps(model, TAHO_METHOD_KINETIC2, 0.1, unit, steps); /* only an exact shift is */
    assert_near(steps[0] * 21, 1, 1e-9);
    assert_near(steps[1] * 21, 1, 1e-9);
    taho_model_destroy(model);
}

/* The least derivative of a real step by differences, over a range of uniform equilibria. */
static double least_derivative(animal *a, const taho_scheme *scheme, const double *range) {
    double least = HUGE_VAL;
    for (int point = 0; point <= 20; point++) {
        const double u = range[0] + (range[1] - range[0]) * point / 20;
        double M[ZOO_M];
        zoo_maxwellian(a, 1, &u, M);
        double *still = NULL;
        for (size_t i = a->m + 1; i-- > 0;) { /* the first time round, no f is nudged */
            double f[3 * (ZOO_M + 1)] = {0};
            for (size_t e = 0; e < 3 * a->m; e++)
                f[e] = M[e / 3];
            f[3 * i + 1] += 1e-7;
            double *next = stepped(a->model, scheme, 3, f);
            for (size_t e = 0; still && e < 3 * a->m; e++)
                least = fmin(least, (next[e] - still[e]) / 1e-7);
            if (still)
                free(next);
            else
                still = next;
        }
        free(still);
    }
    return least;
}

static void the_verdict_agrees_with_differences_of_real_steps(void **unused) {
    (void)unused;
    size_t seen[2] = {0};
    for (size_t n = 0; n < 3 * (size_t)FORMS * ORDERS; n++) {
        animal a;
        zoo_pick(&a, n);
        const double range[2] = {a.rest[0] - 0.25, a.rest[0] + 0.25};
        for (taho_method method = 0; method <= TAHO_METHOD_TAHO; method++) {
            taho_scheme *scheme = scheme_of(a.model, method, 0.3, 0);
            const int fails = examine(a.model, method, 0.3, 0, range).verdict != 0;
            assert_int_equal(fails, least_derivative(&a, scheme, range) < -1e-7);
            seen[fails]++;
            taho_scheme_destroy(scheme);
        }
        taho_model_destroy(a.model);
    }
    assert_true(seen[0] > 20 && seen[1] > 20);
}

/* Coupling between components makes some ∂B negative unless every W_i is positive. */
static void systems_are_checked_entry_by_entry(void **unused) {
    (void)unused;
    const double low[2] = {0, 0};
    const double high[2] = {1, 1};
    for (int coupled = 0; coupled < 2; coupled++) {
        const double c = 0.1 * coupled;
        taho_model *model = NULL;
        assert_ok(taho_model_create_linear(&model, 2, 2, (const double[]){-1, 1},
                                           (const double[]){0.4, c, c, 0.7, 0.6, -c, -c, 0.3}));
        taho_scheme *scheme = scheme_of(model, TAHO_METHOD_STD, 0.1, 0);
        finding f = {0};
        assert_ok(taho_scheme_monotonicity(scheme, low, high, &f.verdict, &f.velocity, NULL, NULL));
        assert_int_equal(f.verdict, coupled ? TAHO_MONOTONICITY_SOURCE : TAHO_MONOTONICITY_HOLDS);
        assert_int_equal(f.velocity, coupled);
        taho_scheme_destroy(scheme);
        taho_model_destroy(model);
    }
}

/* How far TAHO takes some f_i outside [M_i(0), M_i(1)], from data that jump between the two. */
static double overshoot(const taho_model *model, size_t m, double dx, double dt) {
    enum { CELLS = 64 };
    double M[6];
    double f[3 * CELLS];
    uint64_t seed = 3;
    assert_ok(taho_model_maxwellian(model, 2, unit, M));
    for (size_t e = 0; e < m * CELLS; e++)
        f[e] = M[e / CELLS * 2 + (uniform(&seed, 0, CELLS) < (double)(e % CELLS))];
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_TAHO, dx, dt);
    taho_state *state = periodic_state(model, CELLS, dx, f);
    double most = 0;
    for (int step = 0; step < 30; step++) {
        assert_ok(taho_advance_steps(scheme, state, 1));
        assert_ok(taho_state_get_f(state, f, m * CELLS));
        for (size_t e = 0; e < m * CELLS; e++)
            most = fmax(most, fmax(M[e / CELLS * 2] - f[e], f[e] - M[e / CELLS * 2 + 1]));
    }
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    return most;
}

/* Returns whether the proposition allows a step. */
static int check_proposition(example e, uint64_t *seed) {
    taho_model *model = example_model(e, uniform(seed, 0.2, 5));
    double dx = 0;
    double bounds[2];
    assert_ok(taho_model_monotone_bounds(model, 1e9, unit, unit + 1, &dx, bounds, bounds + 1));
    assert_true(dx > 0 && bounds[1] == 0);
    dx *= fmin(1, uniform(seed, 0.01, 1.5));
    assert_ok(taho_model_monotone_bounds(model, dx, unit, unit + 1, NULL, bounds, bounds + 1));
    if (bounds[1] > 0) {
        taho_scheme *scheme = scheme_of(model, TAHO_METHOD_TAHO, dx, bounds[1]);
        double steps[2];
        assert_ok(taho_scheme_monotone_steps(scheme, unit, unit + 1, steps, steps + 1));
        assert_between(steps[0], 0, bounds[0] * (1 + 1e-9));
        assert_between(bounds[1], 0, steps[1] * (1 + 1e-9));
        for (int n = 0; n < 3; n++) {
            const double dt = n ? bounds[1] - (bounds[1] - bounds[0]) / (n + 1e-3) : bounds[1];
            assert_int_equal(examine(model, TAHO_METHOD_TAHO, dx, dt, unit).verdict, 0);
            assert_between(overshoot(model, e.beta > 0 ? 3 : 2, dx, dt), 0, 1e-14);
        }
        taho_scheme_destroy(scheme);
    }
    taho_model_destroy(model);
    return bounds[1] > 0;
}

static void inside_the_bounds_taho_is_monotone(void **unused) {
    (void)unused;
    uint64_t seed = 11;
    int allowed[3] = {0};
    for (int n = 0; n < 900; n++) {
        const double lambda = exp(uniform(&seed, -2, 2));
        const double share = n % 3 == 0 ? uniform(&seed, 0.5, 0.7) : uniform(&seed, 0.02, 0.5);
        const double a = (n % 2 ? share : -share) * lambda;
        const double free = uniform(&seed, 0.01, 0.99);
        const example e = n % 3 == 2 ? (example){lambda, a, -a, free * (1 - share)}
                                     : (example){lambda, a, -a * free, 0};
        allowed[n % 3] += check_proposition(e, &seed);
    }
    assert_true(allowed[0] > 10 && allowed[1] == 300 && allowed[2] == 300);
}

static void the_traffic_bound_is_sharp(void **unused) {
    (void)unused;
    taho_model *model = example_model(traffic, 1);
    double dx_max = 0;
    double bounds[2];
    double steps[2];
    assert_ok(taho_model_monotone_bounds(model, 0.1, unit, unit + 1, &dx_max, bounds, bounds + 1));
    assert_near(dx_max, 1 / 3.1, 1e-15);
    assert_near(bounds[1] / 0.1, 2.31 / (1.1 + 3.1 * 3.1 * 1.1), 1e-15);
    find_steps(model, TAHO_METHOD_TAHO, 0.1, unit, steps);
    assert_all_near(2, steps, bounds, 1e-10);
    taho_model_destroy(model);
}

static void a_slow_model_has_a_least_monotone_step(void **unused) {
    (void)unused;
    taho_model *model = example_model((example){1.5, 1, 0, 0}, 1);
    double steps[2];
    find_steps(model, TAHO_METHOD_TAHO, 0.1, unit, steps);
    /* There B_0' = (1 − Δt/2) W + Γ' of the faster Maxwellian, W = 5/6, passes through 0. */
    assert_near(steps[0] / 0.1, (5.0 / 12) / (0.95 * 5 / 6 + 6.25 / 6), 1e-9);
    const finding f = examine(model, TAHO_METHOD_TAHO, 0.1, 0.99 * steps[0], unit);
    assert_true(f.verdict == TAHO_MONOTONICITY_SOURCE && f.velocity == 1 && f.offset == 0);
    taho_model_destroy(model);
}

/* The paper's own test meets every printed bound, but Γ_3' > 0 near u = 1. */
static void the_printed_three_by_three_bounds_are_not_sufficient(void **unused) {
    (void)unused;
    const double rho = 0.5 / 2.1;
    taho_model *model = example_model(three, 1);
    const finding f = examine(model, TAHO_METHOD_TAHO, 0.1, 0.1 * rho, unit);
    assert_true(f.verdict == TAHO_MONOTONICITY_SOURCE && f.velocity == 2 && f.offset == -1);
    assert_true(f.u == 1 && printed_coefficients(three, rho, 2.1, 1).Gamma_slope[2] > 0);
    assert_between(overshoot(model, 3, 0.1, 0.1 * rho), 1e-5, 1);

    double bounds[2];
    double steps[2];
    assert_ok(taho_model_monotone_bounds(model, 0.1, unit, unit + 1, NULL, bounds, bounds + 1));
    assert_near(printed_coefficients(three, bounds[1] / 0.1, 2.1, 1).Gamma_slope[2], 0, 1e-15);
    find_steps(model, TAHO_METHOD_TAHO, 0.1, unit, steps);
    assert_all_near(2, steps, bounds, 1e-10);
    taho_model_destroy(model);
}

static void check_uncovered(taho_model *model, double u_max, const char *words) {
    double dt = 0;
    assert_fails(taho_model_monotone_bounds(model, 0.1, unit, &u_max, NULL, &dt, &dt),
                 TAHO_ERROR_UNSUPPORTED, words);
    taho_model_destroy(model);
}

static void the_propositions_refuse_what_they_do_not_cover(void **unused) {
    (void)unused;
    check_uncovered(example_model(traffic, 1), 2, "reaches lambda");
    check_uncovered(example_model((example){2, 0, 1, 0}, 1), 1, "F' = 0");
    check_uncovered(example_model(three, 1), 1.1, "[0, 1]");
    check_uncovered(example_model((example){2.1, 1, -0.9, 0.1}, 1), 1, "F = a (u - u^2)");
    check_uncovered(example_model((example){1.9, 1, -1, 0.1}, 1), 1, "2 |a|");
    uint64_t seed = 1;
    animal a;
    zoo_make(&a, &seed, 1, 3, LINEAR, SHUFFLED);
    check_uncovered(a.model, 1, "not symmetric");
    zoo_make(&a, &seed, 2, 2, LINEAR, ASCENDING);
    check_uncovered(a.model, 1, "k > 1");
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = example_model(three, 1);
    taho_scheme *scheme = scheme_of(model, TAHO_METHOD_TAHO, 0.1, 0);
    taho_monotonicity verdict = TAHO_MONOTONICITY_HOLDS;
    double dt = 0;
    assert_fails(taho_scheme_monotone_steps(scheme, unit + 1, unit, &dt, &dt), bad, "u_min[0]");
    assert_fails(taho_scheme_monotonicity(scheme, unit, NULL, &verdict, NULL, NULL, NULL), bad,
                 "u_max");
    assert_fails(taho_model_monotone_bounds(model, 0, unit, unit, NULL, &dt, &dt), bad, "dx");
    assert_survives_each_allocation(
        taho_scheme_monotonicity(scheme, unit, unit + 1, &verdict, NULL, NULL, NULL));
    assert_survives_each_allocation(taho_scheme_monotone_steps(scheme, unit, unit + 1, &dt, &dt));
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(upwind_methods_meet_their_closed_conditions),
        cmocka_unit_test(the_verdict_agrees_with_differences_of_real_steps),
        cmocka_unit_test(systems_are_checked_entry_by_entry),
        cmocka_unit_test(inside_the_bounds_taho_is_monotone),
        cmocka_unit_test(the_traffic_bound_is_sharp),
        cmocka_unit_test(a_slow_model_has_a_least_monotone_step),
        cmocka_unit_test(the_printed_three_by_three_bounds_are_not_sufficient),
        cmocka_unit_test(the_propositions_refuse_what_they_do_not_cover),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests_name("monotone", tests, NULL, NULL);
}
