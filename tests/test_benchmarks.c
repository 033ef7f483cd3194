/* The benchmarks' exact solutions, against the conservation law and a published figure. */
#include "../examples/benchmarks/benchmark.h"
#include "support/check.h"

/* No wave reaches an end, so the mass changes by t times the difference of the far fluxes. */
static void exact_solutions_keep_their_mass(void **unused) {
    (void)unused;
    enum { POINTS = 4000 };
    for (const benchmark *const *each = shock_benchmarks; *each; each++) {
        const benchmark *b = *each;
        const double length = b->x_max - b->x_min;
        taho_model *model = NULL;
        double F[2][BENCHMARK_COMPONENTS];
        double mean[BENCHMARK_COMPONENTS] = {0};
        assert_ok(b->create_model(&model));
        for (size_t side = 0; side < 2; side++)
            assert_ok(taho_model_flux(model, 1, b->ends[side].u, F[side]));
        for (size_t j = 0; j < POINTS; j++) {
            double u[BENCHMARK_COMPONENTS];
            b->exact(b, b->x_min + ((double)j + 0.5) * length / POINTS, b->t_end, u);
            for (size_t c = 0; c < b->k; c++)
                mean[c] += u[c] / POINTS;
        }
        for (size_t c = 0; c < b->k; c++)
            assert_near(mean[c] - (b->ends[0].u[c] + b->ends[1].u[c]) / 2,
                        (F[0][c] - F[1][c]) * b->t_end / length, 0.5 / POINTS);
        taho_model_destroy(model);
    }
}

static void sod_has_the_known_densities_beside_its_contact(void **unused) {
    (void)unused;
    double u[3];
    sod.exact(&sod, 0.1, 0.2, u);
    assert_near(u[0], 0.42632, 1e-5);
    assert_near(u[1] / u[0], 0.92745, 1e-5);
    sod.exact(&sod, 0.3, 0.2, u);
    assert_near(u[0], 0.26557, 1e-5);
}

/* Left where it was, the red light's shock misses by its height times its path. */
static void the_l1_error_is_the_area_between_the_curves(void **unused) {
    (void)unused;
    taho_state *state = NULL;
    double error = 0;
    assert_ok(benchmark_state(&state, &red_light, 64));
    assert_ok(taho_state_set_time(state, 1));
    assert_ok(benchmark_l1_error(&red_light, state, &error));
    assert_near(error, 0.6 * 0.4, 1e-9);
    taho_state_destroy(state);
}

static void each_field_problem_is_posed_and_has_its_reference(void **unused) {
    (void)unused;
    static const size_t points[] = {130, 161, 160, 4, 79, BENCHMARK_POINTS};
    for (size_t n = 0; field_benchmarks[n]; n++) {
        taho_state *state = NULL;
        benchmark_curve reference;
        assert_ok(benchmark_state(&state, field_benchmarks[n], 40));
        assert_ok(benchmark_reference(&reference, field_benchmarks[n], "tests/data/reference"));
        assert_int_equal(reference.points, points[n]);
        taho_state_destroy(state);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_solutions_keep_their_mass),
        cmocka_unit_test(sod_has_the_known_densities_beside_its_contact),
        cmocka_unit_test(the_l1_error_is_the_area_between_the_curves),
        cmocka_unit_test(each_field_problem_is_posed_and_has_its_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
