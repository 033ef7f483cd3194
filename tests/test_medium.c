/* Posing a medium, laying it on a grid, and refusing what cannot take it. */
#include "support/medium.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const taho_status bad = TAHO_ERROR_ARGUMENT;

static int terms_of(const taho_model *model) {
    int terms = -1;
    assert_ok(taho_model_get_terms(model, &terms));
    return terms;
}

static void terms_are_set_copied_and_removed(void **unused) {
    (void)unused;
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 127);
    taho_model *copy = NULL;
    double d[2];
    assert_ok(taho_model_clone(&copy, model));
    taho_model_destroy(model);
    assert_ok(taho_model_set_rest_state(copy, (double[]){0.25}, 1));
    assert_int_equal(terms_of(copy), 127);
    assert_ok(taho_model_get_diffusion(copy, d, 2));
    assert_all_near(2, d, given.diffusion, 0);
    assert_ok(taho_model_set_source(copy, NULL, NULL));
    assert_ok(taho_model_set_diffusion(copy, (double[]){0, 0}, 2));
    assert_ok(taho_model_set_absorption_constant(copy, (double[]){0}, 1));
    assert_ok(taho_model_set_fixed_source_constant(copy, NULL, 0));
    assert_ok(taho_model_set_rate_constant(copy, (double[]){0}, 1));
    assert_int_equal(terms_of(copy), TAHO_TERM_RATE | TAHO_TERM_VARYING_MAXWELLIANS);
    taho_model_destroy(copy);
}

static void bad_constants_are_named_and_change_nothing(void **unused) {
    (void)unused;
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_model *out = NULL;
    assert_fails(taho_model_set_rate_constant(model, (double[]){-1}, 1), bad, "rate[0] is -1");
    assert_fails(taho_model_set_absorption_constant(model, (double[]){NAN}, 1), bad, "sigma[0]");
    assert_fails(taho_model_set_fixed_source_constant(model, (double[]){1}, 1), bad, "count is 1");
    assert_fails(taho_model_set_diffusion(model, (double[]){1, -2}, 2), bad, "d[1] is -2");
    assert_fails(taho_model_set_rate(NULL, layered, NULL), bad, "model is NULL");
    assert_fails(taho_model_create_jin_xin_varying(&out, 1, 1, NULL, NULL, NULL, 0), bad, "flux");
    assert_fails(taho_model_set_batch(NULL, 9), bad, "model is NULL");
    assert_ok(taho_model_set_batch(model, 4096));
    assert_int_equal(terms_of(model), 0);
    taho_model_destroy(model);
}

/* On [a, a + 1], with faces that are not exact in binary. */
static void a_jump_on_a_face_leaves_no_trace_and_one_inside_takes_its_share(void **unused) {
    (void)unused;
    enum { CELLS = 10 };
    static const double starts[] = {0, -0.3, 1000.1};
    for (size_t n = 0; n < COUNT(starts); n++) {
        medium given = usual_medium();
        given.rate = (layers){starts[n] + 0.3, 0, 1e12, 1};
        given.absorption = (layers){starts[n] + 0.625, 8, 0, 1};
        taho_model *model = medium_model(&given, TAHO_TERM_RATE | TAHO_TERM_ABSORPTION);
        taho_state *state = NULL;
        double r[CELLS];
        double sigma[CELLS];
        assert_ok(taho_state_create(&state, model, CELLS, starts[n] + 0.05, 0.1));
        assert_ok(taho_state_get_rate(state, r, CELLS));
        assert_ok(taho_state_get_absorption(state, sigma, CELLS));
        for (size_t j = 0; j < CELLS; j++) {
            assert_near(r[j], j < 3 ? 0 : 1e12, 0);
            assert_near(sigma[j], j < 6 ? 8 : j == 6 ? 2 : 0, j == 6 ? 1e-10 : 0);
        }
        taho_state_destroy(state);
        taho_model_destroy(model);
    }
}

static int two_thin_layers_and_a_thick_one(void *context, size_t points, const double *x,
                                           double *r) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        r[j] = x[j] < 0.23 ? 1 : x[j] < 0.6 ? 2 : 1e12;
    return 0;
}

static void a_small_jump_takes_its_share_beside_a_stiff_layer(void **unused) {
    (void)unused;
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_state *state = NULL;
    double r[10];
    assert_ok(taho_model_set_rate(model, two_thin_layers_and_a_thick_one, NULL));
    assert_ok(taho_state_create(&state, model, 10, 0.05, 0.1));
    assert_ok(taho_state_get_rate(state, r, 10));
    assert_near(r[2], 1.7, 1e-11);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void a_bad_rate_is_refused_with_its_place(void **unused) {
    (void)unused;
    static const double values[] = {-1e-3, NAN, INFINITY};
    for (size_t n = 0; n < 2 * COUNT(values); n++) {
        medium given = usual_medium();
        *(n % 2 ? &given.rate : &given.absorption) = (layers){0.75, 1, values[n / 2], 1};
        taho_model *model = medium_model(&given, EVERY_TERM);
        taho_state *state = NULL;
        taho_state *wider = NULL;
        assert_ok(taho_state_create(&state, model, 3, 0.125, 0.25));
        assert_fails(taho_state_regrid(&wider, state, 4, 0.125, 0.25, TAHO_REGRIDDING_SMOOTH),
                     TAHO_ERROR_CALLBACK, n % 2 ? "the rate callback" : "the absorption callback");
        assert_non_null(strstr(taho_last_error(), "x = 0.875"));
        assert_null(wider);
        taho_state_destroy(state);
        taho_model_destroy(model);
    }
}

static void constants_and_absent_terms_are_read_from_a_clone(void **unused) {
    (void)unused;
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_state *state = NULL;
    taho_state *copy = NULL;
    double values[8];
    assert_ok(taho_model_set_fixed_source_constant(model, (double[]){-1, 3}, 2));
    assert_ok(taho_state_create(&state, model, 2, 0, 1));
    assert_ok(taho_state_clone(&copy, state));
    taho_state_destroy(state);
    assert_ok(taho_state_get_fixed_source(copy, values, 4));
    assert_ok(taho_state_get_rate(copy, values + 4, 2));
    assert_ok(taho_state_get_absorption(copy, values + 6, 2));
    assert_all_near(8, values, ((double[]){-1, -1, 3, 3, 2, 2, 0, 0}), 0);
    taho_state_destroy(copy);
    taho_model_destroy(model);
}

/* M_± = (1 ± x/4000) u/2 */
static int gradient(void *context, size_t points, const double *x, const double *u, double *M) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        M[j] = (1 - x[j] / 4000) * u[j] / 2;
        M[points + j] = u[j] - M[j];
    }
    return 0;
}

static void each_cell_has_the_equilibrium_of_its_own_place(void **unused) {
    (void)unused;
    enum { CELLS = 3000 };
    taho_model *model = NULL;
    taho_state *state = NULL;
    double *v = doubles(CELLS);
    assert_ok(taho_model_create_varying(&model, 1, 2, (double[]){-1, 1}, gradient, NULL,
                                        &(double){2}, 0));
    assert_ok(taho_state_create(&state, model, CELLS, 0, 1));
    for (int pass = 0; pass < 2; pass++) {
        assert_ok(taho_state_get_flux(state, v, CELLS));
        for (size_t j = 0; j < CELLS; j++) {
            assert_near(v[j], (pass ? 5 : 2) * (double)j / 4000, 1e-14);
            v[j] = 5;
        }
        assert_ok(taho_state_set_u(state, v, CELLS));
    }
    assert_ok(taho_model_flux_at(model, 2, (double[]){1000, -2000}, (double[]){4, 4}, v));
    assert_all_near(2, v, ((double[]){1, -2}), 1e-15);
    assert_fails(taho_model_flux(model, 1, v, v + 1), TAHO_ERROR_UNSUPPORTED, "taho_model_flux_at");
    assert_fails(taho_model_maxwellian(model, 1, v, v + 1), TAHO_ERROR_UNSUPPORTED, "depend on x");
    assert_fails(taho_model_jacobian(model, 1, v, v + 1), TAHO_ERROR_UNSUPPORTED, "depend on x");
    assert_fails(taho_coefficient_a(model, v, 1), TAHO_ERROR_UNSUPPORTED, "depend on x");
    assert_fails(taho_state_norm(state, TAHO_QUANTITY_FLUX, TAHO_NORM_MAX, v, 1),
                 TAHO_ERROR_UNSUPPORTED, "depend on x");
    free(v);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static const struct {
    int term;
    const char *name;
} named[] = {{TAHO_TERM_RATE, "rate"},
             {TAHO_TERM_ABSORPTION, "absorption"},
             {TAHO_TERM_FIXED_SOURCE, "fixed source"},
             {TAHO_TERM_SOURCE, "source"},
             {TAHO_TERM_DIFFUSION, "diffusion"},
             {TAHO_TERM_VARYING_MAXWELLIANS, "Maxwellians"}};

static void assert_refusal(taho_status status, const char *term) {
    assert_fails(status, TAHO_ERROR_UNSUPPORTED, term);
    assert_non_null(strstr(taho_last_error(), "MUSCL"));
}

static void no_analysis_ignores_a_term(void **unused) {
    (void)unused;
    medium given = usual_medium();
    for (size_t n = 0; n < COUNT(named); n++) {
        taho_model *model = medium_model(&given, named[n].term);
        taho_state *state = NULL;
        double out[4];
        assert_ok(taho_state_create(&state, model, 1, 0, 1));
        assert_refusal(taho_model_chapman_enskog(model, NULL, out, NULL, 1), named[n].name);
        assert_refusal(taho_model_dissipative_form(model, NULL, out, NULL, NULL, NULL, 4),
                       named[n].name);
        assert_refusal(taho_state_get_z(state, NULL, out, 1), named[n].name);
        taho_state_destroy(state);
        taho_model_destroy(model);
    }
}

static void a_scheme_for_another_medium_is_refused(void **unused) {
    (void)unused;
    medium given = usual_medium();
    medium other = usual_medium();
    other.diffusion[1] *= 2;
    for (size_t n = 0; n < 2 * COUNT(named); n++) {
        taho_model *model = medium_model(&given, named[n / 2].term);
        taho_model *unlike = medium_model(&other, n % 2 ? named[n / 2].term : 0);
        taho_scheme *scheme = NULL;
        taho_state *state = NULL;
        assert_ok(taho_scheme_create(&scheme, unlike, TAHO_METHOD_MUSCL, 0.25, 0));
        assert_ok(taho_state_create(&state, model, 4, 0.125, 0.25));
        assert_fails(taho_advance(scheme, state, 1), TAHO_ERROR_MISMATCH, named[n / 2].name);
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(unlike);
        taho_model_destroy(model);
    }
}

static double balance_of(const taho_state *state) {
    double mass = 0;
    double added = 0;
    double crossed[2];
    assert_ok(taho_state_moments(state, &mass, NULL, NULL, 1));
    assert_ok(taho_state_get_added(state, &added, 1));
    assert_ok(taho_state_get_crossed(state, TAHO_SIDE_LEFT, crossed, 1));
    assert_ok(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, crossed + 1, 1));
    assert_true(fabs(added) > 0.01);
    return mass - added - crossed[0] - crossed[1];
}

static void the_balance_closes_through_a_change_of_grid(void **unused) {
    (void)unused;
    medium given = usual_medium();
    for (size_t n = 0; n < 4; n++) {
        const taho_method method = n % 2 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_MUSCL;
        taho_model *model = medium_model(&given, EVERY_TERM & ~(n % 2 ? TAHO_TERM_DIFFUSION : 0));
        taho_state *state = NULL;
        assert_ok(taho_state_create(&state, model, 20, 0.025, 0.05));
        assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, (double[]){0.1}, 1));
        for (size_t cells = 30; cells >= 10; cells -= 10) {
            const double dx = 1 / (double)cells;
            taho_state *moved = NULL;
            taho_scheme *scheme = NULL;
            assert_ok(
                taho_state_regrid(&moved, state, cells, dx / 2, dx, (taho_regridding)(n / 2)));
            taho_state_destroy(state);
            state = moved;
            assert_ok(taho_scheme_create(&scheme, model, method, dx, 0));
            assert_ok(taho_advance_steps(scheme, state, 60));
            assert_near(balance_of(state), 0, 1e-14);
            taho_scheme_destroy(scheme);
        }
        taho_state_destroy(state);
        taho_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(terms_are_set_copied_and_removed),
        cmocka_unit_test(bad_constants_are_named_and_change_nothing),
        cmocka_unit_test(a_jump_on_a_face_leaves_no_trace_and_one_inside_takes_its_share),
        cmocka_unit_test(a_small_jump_takes_its_share_beside_a_stiff_layer),
        cmocka_unit_test(a_bad_rate_is_refused_with_its_place),
        cmocka_unit_test(constants_and_absent_terms_are_read_from_a_clone),
        cmocka_unit_test(each_cell_has_the_equilibrium_of_its_own_place),
        cmocka_unit_test(no_analysis_ignores_a_term),
        cmocka_unit_test(a_scheme_for_another_medium_is_refused),
        cmocka_unit_test(the_balance_closes_through_a_change_of_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
