/* Restarts, and the format as docs/checkpoints.md gives it. */
#include "support/saved.h"
#include "support/seal.h"
#include "support/trial.h"

#include <stdlib.h>
#include <string.h>

static void feed_again(trial *t, const trial_plan *plan, taho_state *state) {
    for (taho_side side = TAHO_SIDE_LEFT; side <= TAHO_SIDE_RIGHT; side++) {
        taho_boundary kind = TAHO_BOUNDARY_REST;
        assert_ok(taho_state_get_boundary(state, side, &kind));
        assert_int_equal(kind, plan->ends[side]);
        if (kind < TAHO_BOUNDARY_INFLOW)
            continue;
        const char *words = side ? "the right end's" : "the left end's";
        const double later = time_of(state) + 1;
        assert_fails(taho_advance(t->scheme, state, later), TAHO_ERROR_ARGUMENT, words);
        assert_fails(taho_advance_steps(t->scheme, state, 1), TAHO_ERROR_ARGUMENT, words);
        assert_fails(taho_advance_many(1, (const taho_scheme *[]){t->scheme}, &state, &later, 1,
                                       NULL, NULL, NULL),
                     TAHO_ERROR_ARGUMENT, words);
        assert_ok(kind == TAHO_BOUNDARY_INFLOW
                      ? taho_state_set_boundary_inflow(state, side, trial_inflow, t)
                      : taho_state_set_boundary_ghost(state, side, trial_ghost, t));
    }
}

/* Saved when new, after whole steps, and after a shorter one. */
static void a_restart_continues_to_the_bit(void **unused) {
    (void)unused;
    static const double saved_after[3] = {0, 11, 7.3};
    for (size_t index = 0; index < TRIALS; index++) {
        trial t;
        const trial_plan plan = trial_pick(index, 1 + index % 37);
        trial_open(&t, plan);
        assert_ok(taho_state_set_time(t.state, -0.7));
        assert_ok(taho_advance(t.scheme, t.state, -0.7 + saved_after[index % 3] * t.dt));
        const saved early = save(t.state);
        taho_state *loaded = NULL;
        assert_ok(taho_checkpoint_load_buffer(&loaded, t.a.model, early.bytes, early.size));
        assert_same_bits(loaded, t.state);
        assert_same_bytes(early, save(loaded));

        feed_again(&t, &plan, loaded);
        assert_ok(taho_advance(t.scheme, loaded, -0.7 + 30.5 * t.dt));
        assert_ok(taho_advance(t.scheme, t.state, -0.7 + 30.5 * t.dt));
        assert_same_bits(loaded, t.state);
        free(early.bytes);
        taho_state_destroy(loaded);
        trial_close(&t);
    }
}

static void equal_runs_write_equal_bytes(void **unused) {
    (void)unused;
    for (size_t index = 0; index < TRIALS; index += 7) {
        trial t;
        trial_open(&t, trial_pick(index, 1100));
        taho_state *other = clone_of(t.state);
        assert_ok(taho_advance_steps(t.scheme, t.state, 40));

        assert_ok(taho_state_set_threads(other, 2));
        assert_ok(taho_state_set_tiling(other, 100, 7));
        assert_ok(taho_advance_steps(t.scheme, other, 0));
        assert_ok(taho_advance_steps(t.scheme, other, 1));
        assert_ok(taho_advance(t.scheme, other, (17 + 1e-11) * t.dt));
        assert_ok(taho_advance_steps(t.scheme, other, 23));
        const saved expected = save(t.state);
        assert_same_bytes(expected, save(other));
        free(expected.bytes);
        taho_state_destroy(other);
        trial_close(&t);
    }
}

/* A sliver moves the time and takes no step, so the clock's other fields must not show. */
static void a_time_reached_without_a_step_is_saved_as_if_set(void **unused) {
    (void)unused;
    trial t;
    trial_open(&t, trial_pick(0, 5));
    taho_state *other = clone_of(t.state);
    assert_ok(taho_advance(t.scheme, t.state, 1e-12));
    assert_ok(taho_state_set_time(other, 1e-12));
    const saved expected = save(other);
    assert_same_bytes(expected, save(t.state));
    free(expected.bytes);
    taho_state_destroy(other);
    trial_close(&t);
}

/* Shallow water with g = 1. */
static int water(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        F[j] = u[points + j];
        F[points + j] = u[points + j] * u[points + j] / u[j] + u[j] * u[j] / 2;
    }
    return 0;
}

enum { K = 2, ROWS = 4, CELLS = 12 };

/* f = (f̃ + σ M)/(1 + σ) for the first velocity, whose M is (u − F/2)/2, and u less that. */
static void assert_values_are_those_of(const taho_state *state, const unsigned char *bytes) {
    double *u = read_u(state);
    double *f = read_f(state);
    const double lag = get_real(bytes, AT_LAG);
    for (size_t j = 0; j < CELLS; j++) {
        const size_t at = AT_VALUES + j * ROWS;
        const double stored[K] = {get_real(bytes, at + K), get_real(bytes, at + K + 1)};
        double F[K];
        (void)water(NULL, 1, stored, F);
        for (size_t c = 0; c < K; c++) {
            const double M = (stored[c] - F[c] / 2) / 2;
            const double first = (get_real(bytes, at + c) + lag * M) / (1 + lag);
            assert_near(u[c * CELLS + j], stored[c], 0);
            assert_near(f[c * CELLS + j], first, 1e-15);
            assert_near(f[(K + c) * CELLS + j], stored[c] - first, 1e-15);
        }
    }
    free(u);
    free(f);
}

/* The run is described in tests/data/checkpoints/README.md. This test must pass in every release.
 */
static void the_version_1_fixture_opens_whole(void **unused) {
    (void)unused;
    static const char path[] = "tests/data/checkpoints/version1.taho";
    size_t shape[3] = {0};
    double grid[3] = {0};
    assert_ok(taho_checkpoint_inspect(path, shape, shape + 1, shape + 2, grid, grid + 1, grid + 2));
    assert_memory_equal(shape, ((size_t[]){K, 2, CELLS}), sizeof shape);
    assert_all_near(3, grid, ((double[]){-1, 0.25, 3.5}), 0);

    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(
        taho_model_create_jin_xin_callback(&model, K, 2, water, NULL, NULL, (double[]){1, 0}));
    assert_ok(taho_model_set_tau(model, 0.5));
    assert_ok(taho_checkpoint_load(&state, model, path));
    const saved file = read_file(path);
    assert_near(get_real(file.bytes, AT_LAG), 0.0625, 0);
    assert_values_are_those_of(state, file.bytes);

    /* The wall is shut and the other end is not, before the checkpoint and after it. */
    taho_scheme *scheme = NULL;
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.25, 0.0625));
    for (int pass = 0; pass < 2; pass++) {
        const double entered = crossed_at(state, TAHO_SIDE_RIGHT, 0);
        assert_near(time_of(state), pass ? 203.5 : 3.5, 0);
        assert_near(crossed_at(state, TAHO_SIDE_LEFT, 0), 0, 0);
        assert_between(entered, 0.1, 1);
        assert_near(mass_of(state, 0), 3.125 + entered, 1e-13);
        assert_ok(taho_advance_steps(scheme, state, 3200));
    }
    assert_near(mass_of(state, 0), 3 * 1.25, 1e-9); /* the level of the fixed end */
    taho_scheme_destroy(scheme);
    taho_state_destroy(state);

    /* The format has not drifted. */
    assert_ok(taho_checkpoint_load_buffer(&state, model, file.bytes, file.size));
    assert_same_bytes(file, save(state));
    free(file.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void the_bytes_are_as_documented(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1, -1}, 3));
    assert_ok(taho_model_set_tau(model, 3));
    assert_ok(taho_state_create(&state, model, 2, -1, 0.5));
    assert_ok(taho_state_set_f(state, (double[]){1, 2, 4, 8}, 4));
    assert_ok(taho_state_set_time(state, 7));
    assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, (double[]){0.5}, 1));
    assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, (double[]){-1}));
    const saved file = save(state);
    const size_t probes = (size_t)get_word(file.bytes, AT_PROBES);
    const size_t ends = 24 + 3 * probes;
    assert_int_equal(file.size, 8 * (ends + 11));
    assert_memory_equal(file.bytes, "\x89TAHO\r\n\x1a\1\0\0\0\0\0\0", 16);
    const size_t integers[][2] = {{3, 1}, {4, 2}, {5, 2}, {12, 0}, {ends, 1}, {ends + 5, 4}};
    for (size_t n = 0; n < COUNT(integers); n++)
        assert_int_equal(get_word(file.bytes, integers[n][0]), integers[n][1]);
    const struct {
        size_t at, count;
        double values[5];
    } reals[] = {{7, 5, {-1, 0.5, 7, 7, 0}},
                 {15, 4, {1, 5, 2, 10}},
                 {20, 4, {3, -2, 2, 0}},
                 {ends + 1, 4, {0.1875, 0.5, 0, 0}},
                 {ends + 6, 4, {-1}}};
    for (size_t n = 0; n < COUNT(reals); n++)
        for (size_t e = 0; e < reals[n].count; e++)
            assert_near(get_real(file.bytes, reals[n].at + e), reals[n].values[e], 0);
    for (size_t at = 24; at < ends; at += 3) {
        const double u = get_real(file.bytes, at);
        assert_near(get_real(file.bytes, at + 1), (u + u * u) / 4, 1e-15 * (1 + u * u));
        assert_near(get_real(file.bytes, at + 2), (3 * u - u * u) / 4, 1e-15 * (1 + u * u));
    }

    assert_int_equal(plain_crc32(0, (const unsigned char *)"123456789", 9), 0xCBF43926);
    const saved resealed = save(state);
    reseal(resealed.bytes, resealed.size);
    assert_same_bytes(file, resealed);
    free(file.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void a_buffer_may_have_any_alignment(void **unused) {
    (void)unused;
    trial t;
    trial_open(&t, trial_pick(2, 9));
    const saved aligned = save(t.state);
    unsigned char *odd = (unsigned char *)doubles(aligned.size / 8) + 3;
    taho_state *loaded = NULL;
    assert_ok(taho_checkpoint_save_buffer(t.state, odd, aligned.size));
    assert_ok(taho_checkpoint_load_buffer(&loaded, t.a.model, odd, aligned.size));
    assert_memory_equal(odd, aligned.bytes, aligned.size);
    assert_same_bits(loaded, t.state);
    free(odd - 3);
    free(aligned.bytes);
    taho_state_destroy(loaded);
    trial_close(&t);
}

static void the_last_good_state_before_a_blow_up_can_be_saved(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_state *state = NULL;
    taho_state *loaded = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1, -1}, 3));
    assert_ok(taho_state_create(&state, model, 2, 0, 1));
    assert_ok(taho_state_set_f(state, (double[]){1e300, -1e200, 0, 0}, 4)); /* M(u) overflows */
    const saved file = save(state);
    assert_ok(taho_checkpoint_load_buffer(&loaded, model, file.bytes, file.size));
    assert_same_bits(loaded, state);
    free(file.bytes);
    taho_state_destroy(loaded);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_restart_continues_to_the_bit),
        cmocka_unit_test(equal_runs_write_equal_bytes),
        cmocka_unit_test(a_time_reached_without_a_step_is_saved_as_if_set),
        cmocka_unit_test(the_version_1_fixture_opens_whole),
        cmocka_unit_test(the_bytes_are_as_documented),
        cmocka_unit_test(a_buffer_may_have_any_alignment),
        cmocka_unit_test(the_last_good_state_before_a_blow_up_can_be_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
