/* A state's grid and values, and initial data from a function. */
#include "support/trial.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS = 1300 }; /* more than one batch of anything */

static taho_state *new_state(size_t cells, double x0, double dx) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1}, 2));
    assert_ok(taho_state_create(&state, model, cells, x0, dx));
    taho_model_destroy(model);
    return state;
}

static void a_new_state_is_at_rest_on_its_grid(void **unused) {
    (void)unused;
    animal a;
    taho_state *state = NULL;
    size_t cells = 0;
    double grid[2];
    double x[3];
    double M[ZOO_M * ZOO_K];
    zoo_pick(&a, ZOO_SIZE - 1);
    assert_ok(taho_state_create(&state, a.model, 3, -1.5, 0.25));
    assert_ok(taho_state_get_grid(state, &cells, &grid[0], &grid[1]));
    assert_true(cells == 3 && grid[0] == -1.5 && grid[1] == 0.25 && time_of(state) == 0);
    assert_ok(taho_state_get_x(state, x, 3));
    assert_all_near(3, x, ((double[]){-1.5, -1.25, -1}), 0);
    (void)zoo_maxwellian(&a, 1, a.rest, M);
    double *f = read_f(state);
    for (size_t e = 0; e < 3 * a.m * a.k; e++)
        assert_near(f[e], M[e / 3], 1e-15);
    free(f);
    taho_state_destroy(state);
    taho_model_destroy(a.model);
}

/* u and the flux are the moments of f. */
static void assert_moments(const trial *t) {
    const size_t count = t->a.k * CELLS;
    double *f = read_f(t->state);
    double *u = read_u(t->state);
    double *v = doubles(count);
    assert_ok(taho_state_get_flux(t->state, v, count));
    for (size_t e = 0; e < count; e++) {
        for (size_t i = 0; i < t->a.m; i++) {
            u[e] -= f[i * count + e];
            v[e] -= t->a.lambda[i] * f[i * count + e];
        }
        assert_near(u[e], 0, 1e-15);
        assert_near(v[e], 0, 1e-15);
    }
    free(f);
    free(u);
    free(v);
}

static void what_is_set_comes_back(void **unused) {
    (void)unused;
    uint64_t seed = 1;
    for (size_t index = 0; index < ZOO_SIZE; index++) {
        trial t;
        trial_open(&t,
                   (trial_plan){.method = TAHO_METHOD_KINETIC2, .index = index, .cells = CELLS});
        const size_t count = t.a.k * CELLS;
        double *given = zoo_data(&t.a, &seed, CELLS);
        double *got = doubles(t.a.m * count);
        double *M = doubles(t.a.m * count);
        for (size_t setter = 0; setter < 3; setter++) {
            assert_ok(taho_advance_steps(t.scheme, t.state, 1)); /* which leaves shifted values */
            assert_moments(&t);
            const double when = time_of(t.state);
            double *u = read_u(t.state);
            if (setter == 0) {
                assert_ok(taho_state_set_f(t.state, given, t.a.m * count));
                assert_ok(taho_state_get_f(t.state, got, t.a.m * count));
                assert_all_near(t.a.m * count, got, given, 1e-15);
            } else if (setter == 1) {
                assert_ok(taho_state_set_u(t.state, u, count));
                assert_ok(taho_state_get_f(t.state, got, t.a.m * count));
                (void)zoo_maxwellian(&t.a, CELLS, u, M);
                assert_all_near(t.a.m * count, got, M, 1e-15);
            } else {
                assert_ok(taho_state_set_flux(t.state, given, count));
                assert_ok(taho_state_get_flux(t.state, got, count));
                assert_all_near(count, got, given, 1e-14);
                assert_ok(taho_state_get_u(t.state, got, count));
                assert_all_near(count, got, u, 0);
            }
            assert_true(time_of(t.state) == when);
            free(u);
        }
        free(given);
        free(got);
        free(M);
        trial_close(&t);
    }
}

/* A ripple, with a kink and a jump on it. */
typedef struct {
    double wavenumber, kink, jump;
    double low, high; /* it refuses an x outside these */
} shape;

static int shape_at(void *context, size_t points, const double *x, double *u) {
    const shape *s = context;
    for (size_t j = 0; j < points; j++) {
        if (x[j] < s->low || x[j] > s->high)
            return 1;
        u[j] = cos(s->wavenumber * x[j]) + 0.01 * fabs(x[j] - s->kink) + (x[j] > s->jump);
    }
    return 0;
}

static double shape_mean(const shape *s, double x) {
    const double d = fabs(x - s->kink);
    return cos(s->wavenumber * x) * sin(s->wavenumber / 2) / (s->wavenumber / 2) +
           0.01 * (d < 0.5 ? d * d + 0.25 : d) + fmin(fmax(x + 0.5 - s->jump, 0), 1);
}

static void averages_find_kinks_and_jumps_among_ripples(void **unused) {
    (void)unused;
    enum { SOME = 200 };
    uint64_t seed = 2;
    taho_state *state = new_state(SOME, 0, 1);
    for (int n = 0; n < 40; n++) {
        shape s = {0.01 + 0.075 * n, uniform(&seed, 0, SOME - 1), uniform(&seed, 0, SOME - 1), -0.5,
                   SOME - 0.5};
        if (n % 5 == 0)
            s.jump = floor(s.jump) + 0.5; /* on a face */
        assert_ok(taho_state_init_u(state, shape_at, &s, TAHO_SAMPLING_AVERAGES));
        double *u = read_u(state);
        for (size_t j = 0; j < SOME; j++)
            assert_near(u[j], shape_mean(&s, (double)j), 1e-11);
        free(u);
    }
    taho_state_destroy(state);
}

/* Noise never settles, so the work must be bounded some other way. */
static int noise(void *context, size_t points, const double *x, double *u) {
    (void)x;
    uint64_t *counts = context;
    counts[0] += points;
    for (size_t j = 0; j < points; j++)
        u[j] = uniform(&counts[1], 1, 2);
    return 0;
}

static void averages_of_noise_come_to_an_end(void **unused) {
    (void)unused;
    uint64_t counts[2] = {0, 1};
    taho_state *state = new_state(256, 0, 1);
    assert_ok(taho_state_init_u(state, noise, counts, TAHO_SAMPLING_AVERAGES));
    assert_in_range(counts[0], 256, 256 * 3000);
    assert_near(mass_of(state, 0) / 256, 1.5, 0.02);
    taho_state_destroy(state);
}

static int sine_and_cosine(void *context, size_t points, const double *x, double *f) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        f[j] = sin(x[j]);
        f[points + j] = cos(x[j]);
    }
    return 0;
}

/* A wave's cell averages are its point values times sinc(Δx/2), and δ² is −4 sin²(Δx/2). */
static void each_sampling_scales_a_wave_as_it_should(void **unused) {
    (void)unused;
    const double dx = 200 * acos(-1) / CELLS;
    const double sinc = sin(dx / 2) / (dx / 2);
    const double factors[] = {sinc, 1, sinc * (1 + pow(sin(dx / 2), 2) / 6)};
    taho_state *state = new_state(CELLS, 0.3, dx);
    assert_ok(taho_state_set_boundary_periodic(state));
    for (taho_sampling how = TAHO_SAMPLING_AVERAGES; how <= TAHO_SAMPLING_SHARPENED; how++) {
        assert_ok(taho_state_init_f(state, sine_and_cosine, NULL, how));
        double *f = read_f(state);
        for (size_t j = 0; j < CELLS; j++) {
            assert_near(f[j], factors[how] * sin(0.3 + (double)j * dx), 1e-12);
            assert_near(f[CELLS + j], factors[how] * cos(0.3 + (double)j * dx), 1e-12);
        }
        free(f);
    }
    taho_state_destroy(state);
}

static void sharpening_keeps_the_mass_between_open_ends(void **unused) {
    (void)unused;
    shape s = {0.7, 3.3, 6.1, -0.5, 9.5};
    taho_state *state = new_state(10, 0, 1);
    double mass = 0;
    for (int j = 0; j < 10; j++)
        mass += shape_mean(&s, j);
    assert_ok(taho_state_init_u(state, shape_at, &s, TAHO_SAMPLING_SHARPENED));
    assert_near(mass_of(state, 0), mass, 1e-11);
    taho_state_destroy(state);
}

static void a_profile_that_fails_changes_nothing(void **unused) {
    (void)unused;
    taho_state *state = new_state(CELLS, 0, 1);
    shape s = {1, 0, 0, -1, CELLS};
    assert_ok(taho_state_init_u(state, shape_at, &s, TAHO_SAMPLING_POINTS));
    taho_state *before = clone_of(state);
    for (taho_sampling how = TAHO_SAMPLING_AVERAGES; how <= TAHO_SAMPLING_SHARPENED; how++) {
        s = (shape){2, 0, 0, -1, CELLS - 5};
        assert_fails(taho_state_init_u(state, shape_at, &s, how), TAHO_ERROR_CALLBACK,
                     "the profile callback returned 1");
        s = (shape){2, INFINITY, 0, -1, CELLS};
        assert_fails(taho_state_init_u(state, shape_at, &s, how), TAHO_ERROR_CALLBACK,
                     "gave inf in row 0 at x = ");
        assert_same_bits(state, before);
    }
    taho_state_destroy(before);
    taho_state_destroy(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_state_is_at_rest_on_its_grid),
        cmocka_unit_test(what_is_set_comes_back),
        cmocka_unit_test(averages_find_kinks_and_jumps_among_ripples),
        cmocka_unit_test(averages_of_noise_come_to_an_end),
        cmocka_unit_test(each_sampling_scales_a_wave_as_it_should),
        cmocka_unit_test(sharpening_keeps_the_mass_between_open_ends),
        cmocka_unit_test(a_profile_that_fails_changes_nothing),
    };
    return cmocka_run_group_tests_name("state", tests, NULL, NULL);
}
