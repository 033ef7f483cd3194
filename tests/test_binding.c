/* Langmuir's binding in a column: kinetic, as a stiff source, against its equilibrium. The bound
 * q_n = f_0 and the moving c_n = f_1 obey dq_n/dt = rate (a_n c_n (1 − Σ q/Q) − q_n), Q = 15. */
#include "benchmarks/benchmark.h"
#include "support/check.h"

#include <math.h>

enum { CELLS = 100, TIMES = 80 };
static const double affinity[2] = {1.5, 0.75};

static int binding(void *context, double t, size_t points, const double *x, const double *f,
                   double *r) {
    (void)t, (void)x;
    const double *c = f + 2 * points;
    for (size_t n = 0; n < 2 * points; n++) {
        const double free_sites = 1 - (f[n % points] + f[points + n % points]) / 15;
        r[n] = *(const double *)context * (affinity[n / points] * c[n] * free_sites - f[n]);
        r[2 * points + n] = -r[n];
    }
    return 0;
}

static taho_status create_kinetic(taho_model **out) {
    static double rate = 1e6;
    assert_ok(langmuir.create_model(out));
    assert_ok(taho_model_set_rate_constant(*out, (double[]){0, 0}, 2));
    assert_ok(taho_model_set_source(*out, binding, &rate));
    return taho_model_set_source_stiff(*out, 1);
}

/* Fills the outlet's concentrations [2][TIMES], and gives the default step. */
static double elute(const benchmark *problem, double *outlet) {
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    double times[TIMES];
    double dt = 0;
    double added[2];
    for (size_t n = 0; n < TIMES; n++)
        times[n] = problem->t_end * (double)n / TIMES;
    assert_ok(benchmark_state(&state, problem, CELLS));
    assert_ok(taho_state_copy_model(&model, state));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, 1.0 / CELLS, 0));
    assert_ok(taho_scheme_get_steps(scheme, NULL, &dt));
    assert_ok(taho_state_start_history(state, TAHO_SIDE_RIGHT, 0));
    assert_ok(taho_advance(scheme, state, problem->t_end));
    assert_ok(taho_state_sample_history(state, TAHO_SIDE_RIGHT, TIMES, times, outlet));
    assert_ok(taho_state_get_added(state, added, 2));
    assert_between(fabs(added[0]) + fabs(added[1]), 0, 1e-9); /* binding keeps each solute */
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return dt;
}

static void fast_binding_gives_the_equilibrium_at_the_transports_step(void **unused) {
    (void)unused;
    benchmark kinetic = langmuir;
    kinetic.create_model = create_kinetic;
    double outlet[2][2 * TIMES];
    assert_true(elute(&kinetic, outlet[0]) >= elute(&langmuir, outlet[1]));
    double apart = 0;
    double total = 0;
    for (size_t n = 0; n < COUNT(outlet[0]); n++) {
        apart += fabs(outlet[0][n] - outlet[1][n]);
        total += outlet[1][n];
    }
    assert_between(apart / total, 0, 1e-3); /* a tenth of this grid's own error */
}

static void unmarked_it_blows_up_and_the_message_says_why(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(create_kinetic(&model));
    assert_ok(taho_model_set_source_stiff(model, 0));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, 0.1, 0));
    assert_ok(taho_state_create(&state, model, 10, 0.05, 0.1));
    assert_ok(
        taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, (double[]){0, 0, 9, 9}, 4));
    assert_fails(taho_advance(scheme, state, 40), TAHO_ERROR_BLOW_UP, "stiff");
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_binding_gives_the_equilibrium_at_the_transports_step),
        cmocka_unit_test(unmarked_it_blows_up_and_the_message_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
