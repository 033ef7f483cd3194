/* The six reference problems, against a spectral solution. It prints the table of their errors.
 *
 * They run with Δx = 0.1 and ρ max|λ| = ½, on rings too long for a pulse to meet its own tail. */
#include "support/cases.h"
#include "support/paper.h"

#include <math.h>
#include <stdlib.h>

#define DX 0.1

static const double lengths[CASES] = {160, 160, 600, 600, 400, 800};

static int wrapped(void *context, size_t points, const double *x, double *values) {
    const case_name name = *(const case_name *)context;
    double *near = doubles(points);
    for (size_t j = 0; j < points; j++)
        near[j] = remainder(x[j], lengths[name]);
    const int status = cases[name].data(NULL, points, near, values);
    free(near);
    return status;
}

typedef struct {
    taho_state *states[2]; /* at T/2 and T */
    double error;          /* the largest in u at T, at the spectral solution's points */
} outcome;

static outcome run(case_name name, const taho_model *model, const taho_scheme *scheme,
                   taho_sampling sampling) {
    const reference_case *c = &cases[name];
    outcome o = {0};
    assert_ok(taho_state_create(o.states, model, (size_t)lround(lengths[name] / DX), 0, DX));
    assert_ok(taho_state_set_boundary_periodic(o.states[0]));
    assert_ok((c->gives_f ? taho_state_init_f : taho_state_init_u)(o.states[0], wrapped, &name,
                                                                   sampling));
    assert_ok(taho_advance(scheme, o.states[0], c->times[1] / 2));
    assert_ok(taho_state_clone(o.states + 1, o.states[0]));
    assert_ok(taho_advance(scheme, o.states[1], c->times[1]));

    reference exact;
    double u[2 * REFERENCE_POINTS];
    read_reference(&exact, name, c->times[1]);
    assert_true(exact.points > 20);
    assert_ok(taho_state_sample_u(o.states[1], exact.points, exact.x, u));
    o.error = max_difference(c->k * exact.points, u, exact.u);
    return o;
}

static outcome run_method(case_name name, const taho_model *model, taho_method method) {
    taho_scheme *scheme = scheme_of(model, method, DX, 0.5 * DX / cases[name].speed);
    const outcome o =
        run(name, model, scheme,
            method == TAHO_METHOD_KINETIC2 ? TAHO_SAMPLING_SHARPENED : TAHO_SAMPLING_AVERAGES);
    taho_scheme_destroy(scheme);
    return o;
}

static void forget(outcome o) {
    taho_state_destroy(o.states[0]);
    taho_state_destroy(o.states[1]);
}

/* The largest difference in u between two runs in any cell, at T/2 or T. */
static double gap(case_name name, outcome a, outcome b, size_t time) {
    double gaps[2] = {0};
    assert_ok(taho_state_distance(a.states[time], b.states[time], TAHO_QUANTITY_U, TAHO_NORM_MAX,
                                  gaps, cases[name].k));
    return fmax(gaps[0], gaps[1]);
}

/* The errors and late rates of an independent NumPy implementation. */
static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO,
                                      TAHO_METHOD_TAHO_D};
static const double expected[CASES][COUNT(methods)][2] = {
    [LINEAR_ALPHA1] = {{4.4e-3, 0.50}, {1.7e-3, 0.53}, {4.0e-4, 0.71}, {3.4e-4, 1.03}},
    [LINEAR_ALPHA0] = {{4.2e-3, 0.50}, {9.1e-5, 1.01}, {9.1e-5, 1.01}, {9.1e-5, 1.01}},
    [JIN_XIN_TRAFFIC] = {{1.3e-4, 0.50}, {1.7e-5, 0.59}, {6.5e-6, 0.96}, {6.4e-6, 1.04}},
    [JIN_XIN_BURGERS] = {{9.8e-5, 0.49}, {3.7e-6, 1.04}, {3.7e-6, 1.04}, {3.7e-6, 1.04}},
    [THREE_VELOCITY] = {{2.0e-4, 0.50}, {5.0e-5, 0.52}, {8.6e-6, 0.96}, {8.3e-6, 0.96}},
    [SHALLOW_WATER] = {{2.0e-5, 0.50}, {4.6e-6, 0.86}, {2.3e-6, 1.07}, {3.3e-6, 1.07}},
};

/* The spectral solution is kept neither at T/2 nor in every cell. There KINETIC2 stands in. */
static void every_method_has_the_expected_error_and_rate(void **unused) {
    (void)unused;
    print_message("error at T (rate from T/2): STD, ROE, TAHO, TAHO_D, KINETIC2\n");
    for (case_name name = 0; name < CASES; name++) {
        taho_model *model = NULL;
        assert_ok(case_model(&model, name));
        const outcome best = run_method(name, model, TAHO_METHOD_KINETIC2);
        assert_between(best.error, 0, expected[name][3][0] / 15);
        print_message("%-16s", cases[name].name);
        for (size_t n = 0; n < COUNT(methods); n++) {
            const outcome o = run_method(name, model, methods[n]);
            const double rate = log2(gap(name, o, best, 0) / gap(name, o, best, 1));
            print_message("  %.1e (%.2f)", o.error, rate);
            const int has_other_b0 = name == THREE_VELOCITY && methods[n] == TAHO_METHOD_TAHO;
            assert_between(o.error / expected[name][n][0], has_other_b0 ? 0 : 0.85, 1.15);
            assert_between(gap(name, o, best, 1) / expected[name][n][0], 0, 1.15);
            assert_near(rate, expected[name][n][1], 0.05);
            forget(o);
        }
        print_message("  %.1e\n", best.error);
        forget(best);
        taho_model_destroy(model);
    }
}

static void wb_gt_falls_at_least_as_one_over_t(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    assert_ok(case_model(&model, LINEAR_ALPHA0));
    const outcome best = run_method(LINEAR_ALPHA0, model, TAHO_METHOD_KINETIC2);
    const outcome o = run_method(LINEAR_ALPHA0, model, TAHO_METHOD_WB_GT);
    assert_between(o.error, 0, expected[LINEAR_ALPHA0][1][0]);
    assert_between(log2(gap(LINEAR_ALPHA0, o, best, 0) / gap(LINEAR_ALPHA0, o, best, 1)), 0.9, 1.6);
    forget(o);
    forget(best);
    taho_model_destroy(model);
}

static const example three = {2.1, 1, -1, 0.1};
#define RHO (0.5 / 2.1)

/* TAHO for three velocities, but with all of the resting velocity's Γ on the side of its g. */
static int one_sided_b(void *context, size_t points, const double *u, double *B) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const printed p = printed_coefficients(three, RHO, 2.1, u[j]);
        for (size_t i = 0; i < 3; i++) {
            double *own = B + 3 * i * points + j;
            own[0] = i == 0 ? 0 : -p.Gamma[i];
            own[2 * points] = i == 0 ? p.Gamma[i] : 0;
            own[points] = (1 - RHO * DX / 2) * p.M[i] - own[0] - own[2 * points];
        }
    }
    return 0;
}

/* The NumPy implementation's B is one-sided. The piecewise B_0 adds Δx² (Γ_2' − g_2) to the
 * diffusion, which on this problem happens to offset part of the leading error. */
static void the_piecewise_b0_lowers_the_error(void **unused) {
    (void)unused;
    taho_model *model = example_model(three, 1);
    taho_scheme *schemes[2] = {scheme_of(model, TAHO_METHOD_TAHO, DX, RHO * DX)};
    double beta[9];
    assert_ok(taho_scheme_get_beta(schemes[0], beta, 9));
    assert_ok(taho_scheme_create_callback(schemes + 1, model, DX, RHO * DX, NULL,
                                          &(double){-RHO / 2}, beta, one_sided_b, NULL));
    double excess[2];
    double error[2];
    for (size_t n = 0; n < 2; n++) {
        assert_ok(taho_scheme_long_wave(schemes[n], NULL, NULL, NULL, excess + n, 1));
        const outcome o = run(THREE_VELOCITY, model, schemes[n], TAHO_SAMPLING_AVERAGES);
        error[n] = o.error;
        print_message("%s B_0: error %.2e, diffusion off by %.2e\n", n ? "one-sided" : "piecewise",
                      o.error, DX * excess[n]);
        forget(o);
        taho_scheme_destroy(schemes[n]);
    }
    const printed at_rest = printed_coefficients(three, RHO, 2.1, 0);
    assert_near(excess[0] - excess[1], DX * (at_rest.Gamma_slope[1] - at_rest.g[1]), 1e-7);
    assert_between(error[1] / expected[THREE_VELOCITY][2][0], 0.85, 1.15);
    assert_between(error[0] / error[1], 0.8, 0.9);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_has_the_expected_error_and_rate),
        cmocka_unit_test(wb_gt_falls_at_least_as_one_over_t),
        cmocka_unit_test(the_piecewise_b0_lowers_the_error),
    };
    return cmocka_run_group_tests_name("reference", tests, NULL, NULL);
}
