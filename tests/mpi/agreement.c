/* Ranks that differ in earnest are refused, and those that differ by rounding are not. */
#include "mpi/ranks.h"

#include <math.h>

enum { CELLS = 1000 };

static const double traffic[] = {0, 1, -1};

static bool is_odd(void) {
    return rank_in(MPI_COMM_WORLD) == 2;
}

/* The value, but for the last bit on one rank. */
static double nearly(double value) {
    return is_odd() ? nextafter(value, 2 * value) : value;
}

static void custom_schemes_must_be_the_same(void **unused) {
    (void)unused;
    static const char *const names[] = {"scheme's q", "scheme's beta", "scheme's B", ""};
    taho_model *model = NULL;
    taho_mpi_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, traffic, 3));
    assert_ok(taho_mpi_create(&state, MPI_COMM_WORLD, model, 100, 0, 0.1));
    for (size_t n = 0; n < COUNT(names); n++) {
        const double q[] = {nearly(2.5), n == 0 && is_odd() ? 3 : 2.5};
        const double b = n == 1 && is_odd() ? 0.125 : 0;
        const double m = n == 2 && is_odd() ? 0.125 : b;
        const double beta[] = {b, 1 - b, 0, b, 1 - b, 0};
        const double mu[] = {m, 1 - m, 0, m, 1 - m, 0};
        taho_scheme *scheme = NULL;
        assert_ok(taho_scheme_create_custom(&scheme, model, 0.1, 0.01, q, NULL, beta, mu, NULL));
        const taho_status expected = *names[n] ? TAHO_ERROR_MISMATCH : TAHO_OK;
        assert_fails(taho_mpi_advance(scheme, state, 1), expected, names[n]);
        assert_fails(taho_mpi_advance_steps(scheme, state, 1), expected, names[n]);
        taho_scheme_destroy(scheme);
    }
    taho_mpi_destroy(state);
    taho_model_destroy(model);
}

static int hump(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.3 * exp(-(x[j] - 5) * (x[j] - 5));
    return 0;
}

static void rank_0_settles_the_rounding_of_times_grids_and_ends(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *serial = NULL;
    taho_mpi_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, traffic, 3));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.1, 0));
    assert_ok(taho_state_create(&serial, model, 100, 0, 0.1));
    assert_ok(taho_mpi_create(&state, MPI_COMM_WORLD, model, 100, is_odd() ? 0.1 * 3 - 0.3 : 0,
                              nearly(0.1)));
    assert_ok(taho_state_init_u(serial, hump, NULL, TAHO_SAMPLING_POINTS));
    assert_ok(taho_mpi_init_u(state, hump, NULL, TAHO_SAMPLING_POINTS));
    assert_ok(taho_state_set_time(serial, 0.1));
    assert_ok(taho_mpi_set_time(state, nearly(0.1)));
    assert_ok(taho_state_set_boundary_fixed(serial, TAHO_SIDE_RIGHT, &(double){0.2}, 1));
    assert_ok(taho_mpi_set_boundary_fixed(state, TAHO_SIDE_RIGHT, &(double){nearly(0.2)}, 1));
    assert_ok(taho_state_set_boundary_inflow_table(serial, TAHO_SIDE_LEFT, 1, &(double){0.3},
                                                   (double[]){0.1, 0.1}, TAHO_INTERPOLATION_STEPS));
    assert_ok(taho_mpi_set_boundary_inflow_table(state, TAHO_SIDE_LEFT, 1, &(double){nearly(0.3)},
                                                 (double[]){0.1, nearly(0.1)},
                                                 TAHO_INTERPOLATION_STEPS));
    assert_fails(
        taho_mpi_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, (double[]){0.1, is_odd()}, 2),
        TAHO_ERROR_MISMATCH, "an inflow has 1 here");
    assert_ok(taho_advance(scheme, serial, 0.9));
    assert_ok(taho_mpi_advance(scheme, state, nearly(0.9)));
    assert_same_state(state, serial, MPI_COMM_WORLD);
    assert_fails(taho_mpi_advance(scheme, state, is_odd() ? 1 + 1e-12 : 1), TAHO_ERROR_MISMATCH,
                 "t_end has");
    taho_mpi_destroy(state);
    taho_state_destroy(serial);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void models_and_steps_may_differ_by_rounding(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_mpi_state *state = NULL;
    double mass[2];
    double t[2];
    assert_ok(taho_model_create_jin_xin(&model, nearly(2.1), (double[]){0, nearly(0.3), -1}, 3));
    assert_ok(taho_model_set_tau(model, nearly(0.3)));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, nearly(0.1), nearly(0.03)));
    assert_ok(taho_mpi_create(&state, MPI_COMM_WORLD, model, 100, 0, nearly(0.1)));
    assert_ok(taho_mpi_set_boundary_periodic(state));
    assert_ok(taho_mpi_init_u(state, hump, NULL, TAHO_SAMPLING_POINTS));
    assert_ok(taho_mpi_moments(state, &mass[0], NULL, NULL, 1));
    assert_ok(taho_mpi_advance(scheme, state, 3));
    assert_ok(taho_mpi_advance_steps(scheme, state, 77));
    assert_ok(taho_mpi_moments(state, &mass[1], NULL, NULL, 1));
    assert_near(mass[1], mass[0], 1e-14);
    assert_ok(taho_mpi_get_time(state, &t[0]));
    t[1] = t[0];
    MPI_Bcast(&t[1], 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    assert_near(t[0], t[1], 0);
    taho_mpi_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

/* The odd rank's medium is higher by this much in this interval. */
static struct { double from, to, by; } flaw;

static double level(double x) {
    return 1 + (is_odd() && x > flaw.from && x < flaw.to ? flaw.by : 0);
}

static int coefficient(void *rows, size_t points, const double *x, double *values) {
    for (size_t e = 0; e < *(const size_t *)rows * points; e++)
        values[e] = level(x[e % points]);
    return 0;
}

static int decay(void *context, double t, size_t points, const double *x, const double *f,
                 double *r) {
    (void)context, (void)t;
    for (size_t e = 0; e < 2 * points; e++)
        r[e] = -level(x[e % points]) * f[e];
    return 0;
}

static int road(void *context, size_t points, const double *x, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = u[j] - level(x[j]) * u[j] * u[j];
    return 0;
}

static int even_road(void *context, size_t points, const double *u, double *F) {
    for (size_t j = 0; j < points; j++)
        (void)road(context, 1, &(double){1}, u + j, F + j);
    return 0;
}

static int slope(void *context, size_t points, const double *u, double *J) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        J[j] = 1 - 2 * level(1) * u[j];
    return 0;
}

enum { IN_X = 5, WAYS = 9 };

static taho_status create_with(size_t way) {
    static size_t rows[] = {1, 2};
    const double value = level(1);
    taho_model *model = NULL;
    taho_mpi_state *state = NULL;
    assert_ok(way == 4 ? taho_model_create_jin_xin_varying(&model, 1, 2, road, NULL, NULL, 0)
              : way == 5
                  ? taho_model_create_jin_xin_callback(&model, 1, 2, even_road, slope, NULL, NULL)
                  : taho_model_create_jin_xin(&model, 2, traffic, 3));
    assert_ok(way == 0                   ? taho_model_set_rate(model, coefficient, rows)
              : way == 1                 ? taho_model_set_absorption(model, coefficient, rows)
              : way == 2                 ? taho_model_set_fixed_source(model, coefficient, rows + 1)
              : way == 3                 ? taho_model_set_source(model, decay, NULL)
              : way == 6                 ? taho_model_set_diffusion(model, (double[]){1, value}, 2)
              : way == 7                 ? taho_model_set_absorption_constant(model, &value, 1)
              : way == 8 && value > 1.01 ? taho_model_set_rate_constant(model, &value, 1)
                                         : TAHO_OK);
    const taho_status status = taho_mpi_create(&state, MPI_COMM_WORLD, model, CELLS, 0, 1);
    taho_mpi_destroy(state);
    taho_model_destroy(model);
    return status;
}

/* It differs everywhere, only far from its own cells, or only in one of them. */
static void ranks_with_different_media_are_refused(void **unused) {
    (void)unused;
    static const double places[][2] = {{0.5, CELLS}, {10, 60}, {611.5, 612.5}};
    for (size_t way = 0; way < WAYS; way++)
        for (size_t n = 0; n < (way < IN_X ? COUNT(places) : 1); n++) {
            flaw.from = places[n][0];
            flaw.to = places[n][1];
            flaw.by = 0.5;
            assert_fails(create_with(way), TAHO_ERROR_MISMATCH, n == 2 ? "cell 612" : "disagree");
            flaw.by = 0x1p-52;
            assert_ok(create_with(way));
        }
}

int test_agreement(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(custom_schemes_must_be_the_same),
        cmocka_unit_test(rank_0_settles_the_rounding_of_times_grids_and_ends),
        cmocka_unit_test(models_and_steps_may_differ_by_rounding),
        cmocka_unit_test(ranks_with_different_media_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
