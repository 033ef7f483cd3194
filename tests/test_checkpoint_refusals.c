/* Checkpoints that must not open, each with its cause and at no cost in memory. */
#include "support/saved.h"
#include "support/seal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* F = u − u² + cubic u³, with a relative error, for u up to `top`. */
typedef struct {
    double cubic, error, top;
} law;

static int flux(void *context, size_t points, const double *u, double *F) {
    const law *given = context;
    for (size_t j = 0; j < points; j++) {
        if (u[j] > given->top)
            return 1;
        F[j] = (1 + given->error) * u[j] * (1 + u[j] * (given->cubic * u[j] - 1));
    }
    return 0;
}

static taho_model *from_law(law *given) {
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, flux, NULL, given, NULL));
    return model;
}

/* The same F, with one more term. */
static taho_model *traffic(double lambda, size_t power, double coefficient) {
    double F[TAHO_MAX_TERMS] = {0, 1, -1};
    F[power] += coefficient;
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, lambda, F, TAHO_MAX_TERMS));
    return model;
}

/* A few steps from u = 0.4 in one cell, with a wall on the right. */
static saved example(const taho_model *model, size_t cells) {
    taho_state *state = NULL;
    taho_scheme *scheme = NULL;
    double *u = doubles(cells);
    u[cells / 2] = 0.4;
    assert_ok(taho_state_create(&state, model, cells, 0, 0.5));
    assert_ok(taho_state_set_u(state, u, cells));
    assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, NULL));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.5, 0.125));
    assert_ok(taho_advance_steps(scheme, state, 2));
    const saved file = save(state);
    free(u);
    taho_scheme_destroy(scheme);
    taho_state_destroy(state);
    return file;
}

/* The bytes are copied to a block of their own size, where a sanitizer sees any overrun. */
static void assert_verdict(const taho_model *model, saved file, taho_status status,
                           const char *words) {
    unsigned char *exact = malloc(file.size + !file.size);
    assert_non_null(exact);
    memcpy(exact, file.bytes, file.size);
    taho_state *state = (taho_state *)exact;
    fail_allocation(0);
    assert_fails(taho_checkpoint_load_buffer(&state, model, exact, file.size), status, words);
    assert_true(status == TAHO_OK || (!state && allocated_bytes() < 16384));
    taho_state_destroy(state);
    free(exact);
}

static void every_truncation_is_refused(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    const saved file = example(model, 5);
    for (size_t size = 0; size < file.size; size++) {
        double t = -1;
        assert_verdict(model, (saved){file.bytes, size}, TAHO_ERROR_FORMAT, "truncated");
        assert_fails(
            taho_checkpoint_inspect_buffer(file.bytes, size, NULL, NULL, NULL, NULL, NULL, &t),
            TAHO_ERROR_FORMAT, "truncated");
        assert_near(t, -1, 0);
    }
    assert_verdict(model, (saved){file.bytes, file.size + 1}, TAHO_ERROR_FORMAT, "should end");
    assert_verdict(model, file, TAHO_OK, "");
    free(file.bytes);
    taho_model_destroy(model);
}

/* Never as a newer version or as another model. */
static void every_flipped_bit_is_refused_as_damage(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    const saved file = example(model, 5);
    for (size_t bit = 0; bit < 8 * file.size; bit++) {
        file.bytes[bit / 8] ^= (unsigned char)(1 << bit % 8);
        assert_verdict(model, file, TAHO_ERROR_FORMAT, "damaged");
        file.bytes[bit / 8] ^= (unsigned char)(1 << bit % 8);
    }
    free(file.bytes);
    taho_model_destroy(model);
}

static void a_large_checkpoint_is_refused_before_it_is_allocated(void **unused) {
    (void)unused;
    enum { CELLS = 100000 };
    taho_model *model = traffic(2, 0, 0);
    taho_model *other = traffic(2, 3, 1);
    const saved file = example(model, CELLS);
    assert_verdict(other, file, TAHO_ERROR_MISMATCH, "Maxwellians");
    put_real(file.bytes, AT_VALUES + 2 * CELLS - 1, NAN);
    assert_verdict(model, file, TAHO_ERROR_FORMAT, "checksum of its values");
    reseal(file.bytes, file.size);
    assert_verdict(model, file, TAHO_ERROR_FORMAT, "not finite");
    free(file.bytes);
    taho_model_destroy(other);
    taho_model_destroy(model);
}

static void sections_of_two_checkpoints_do_not_join(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    const saved file = example(model, 5);
    const saved moved = example(model, 5);
    put_real(moved.bytes, AT_X0, 1);
    reseal(moved.bytes, moved.size);
    memcpy(file.bytes, moved.bytes, 8 * (size_t)AT_VALUES);
    assert_verdict(model, file, TAHO_ERROR_FORMAT, "checksum of its values");
    free(moved.bytes);
    free(file.bytes);
    taho_model_destroy(model);
}

static uint64_t bits(double real) {
    uint64_t word = 0;
    memcpy(&word, &real, sizeof word);
    return word;
}

static void impossible_contents_are_refused_despite_right_checksums(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    const saved file = example(model, 5);
    const size_t left = file.size / 8 - 11;
    const size_t right = left + 5;
    const struct {
        size_t at;
        uint64_t word;
        const char *words;
    } edits[] = {{0, 0x0A0D, "not a checkpoint"},
                 {AT_VERSION, 0, "version is 0"},
                 {AT_K, 0, "k is 0"},
                 {AT_K, 17, "k is 17"},
                 {AT_M, 257, "m is 257"},
                 {AT_CELLS, 0, "0 cells"},
                 {AT_CELLS, 1000000000000, "truncated"},
                 {AT_CELLS, (UINT64_C(1) << 60) + 5, "cells"}, /* its length wraps round */
                 {AT_PROBES, 0, "0 probes"},
                 {AT_PROBES, 1025, "1025 probes"},
                 {AT_X0, bits(NAN), "x0 is"},
                 {AT_DX, bits(0), "dx is 0"},
                 {AT_DX, bits(1e308), "dx is 1e+308"},
                 {AT_T, bits(INFINITY), "time is inf"},
                 {AT_T, bits(3e13), "time is 3e+13"},
                 {AT_ORIGIN, bits(-3e13), "from -3e+13"},
                 {AT_DT, bits(-0.125), "steps of -0.125"},
                 {AT_DT, bits(0), "steps of 0"},
                 {AT_STEPS, UINT64_MAX, "after 18446744073709551615"},
                 {AT_LAG, bits(-1), "lag is -1"},
                 {left - 1, bits(INFINITY), "probe"},
                 {left, 7, "unknown kind 7"},
                 {left, TAHO_BOUNDARY_PERIODIC, "only one end"},
                 {left + 1, bits(1), "does not use"},
                 {left + 1, bits(NAN), "finite"},
                 {right + 1, bits(0.5), "parity"}};
    for (size_t n = 0; n < COUNT(edits); n++) {
        const saved edited = example(model, 5);
        put_word(edited.bytes, edits[n].at, edits[n].word);
        reseal(edited.bytes, edited.size);
        assert_verdict(model, edited, TAHO_ERROR_FORMAT, edits[n].words);
        free(edited.bytes);
    }
    put_word(file.bytes, AT_VERSION, TAHO_CHECKPOINT_VERSION + 1);
    reseal(file.bytes, file.size);
    assert_verdict(model, file, TAHO_ERROR_VERSION, "newer release");
    assert_verdict(model, (saved){file.bytes, 24}, TAHO_ERROR_VERSION, "version 3");
    free(file.bytes);
    taho_model_destroy(model);
}

static void assert_verdict_on(taho_model *model, saved file, const char *difference) {
    assert_verdict(model, file, difference ? TAHO_ERROR_MISMATCH : TAHO_OK, difference);
    taho_model_destroy(model);
}

static void another_model_is_refused(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    const saved file = example(model, 5);
    assert_ok(taho_model_set_rest_state(model, (double[]){0.1}, 1));
    assert_verdict(model, file, TAHO_ERROR_MISMATCH, "rest state is 0, but this model has 0.1");
    assert_ok(taho_model_set_tau(model, 1.0000001));
    assert_verdict_on(model, file, "tau is 1, but this model has 1.0000001");
    assert_ok(taho_model_create_three_velocity(&model, 2, 0.2, (double[]){0, 1, -1}, 3, 0));
    assert_verdict_on(model, file, "m = 2");
    assert_verdict_on(traffic(2.0000001, 0, 0), file, "velocities");
    for (size_t power = 0; power < TAHO_MAX_TERMS; power++)
        assert_verdict_on(traffic(2, power, 1e-7), file, "Maxwellians");
    assert_verdict_on(from_law(&(law){.top = 1}), file, "no Maxwellians at");
    assert_verdict_on(from_law(&(law){.top = INFINITY}), file, NULL);
    assert_verdict_on(traffic(nextafter(2, 3), 2, 1e-15), file, NULL);
    free(file.bytes);
}

/* The cubic term is too small to show near the rest state, but it does where the solution is. */
static void a_callback_is_known_by_its_values(void **unused) {
    (void)unused;
    law given = {.top = 0.5};
    taho_model *model = from_law(&given);
    const saved file = example(model, 5);
    assert_verdict_on(from_law(&(law){.top = 0.5, .cubic = 1e-6}), file, "Maxwellians");
    assert_verdict_on(from_law(&(law){.top = 0.5, .error = 1e-7}), file, "Maxwellians");
    assert_verdict_on(from_law(&(law){.top = 0.5, .error = 1e-12}), file, NULL);
    assert_verdict_on(traffic(2, 0, 0), file, NULL);

    /* While saving, it may refuse every probe but the rest state. */
    taho_state *state = NULL;
    assert_ok(taho_checkpoint_load_buffer(&state, model, file.bytes, file.size));
    given.top = 0;
    assert_ok(taho_checkpoint_save_buffer(state, file.bytes, file.size));
    assert_verdict(model, file, TAHO_OK, "");
    given.top = -1;
    assert_fails(taho_checkpoint_save_buffer(state, file.bytes, file.size), TAHO_ERROR_CALLBACK,
                 "returned 1");
    free(file.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void bad_arguments_are_named(void **unused) {
    (void)unused;
    taho_model *model = traffic(2, 0, 0);
    taho_state *state = NULL;
    taho_state *out = NULL;
    size_t size = 0;
    const saved file = example(model, 5);
    assert_ok(taho_checkpoint_load_buffer(&state, model, file.bytes, file.size));
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    assert_fails(taho_checkpoint_save(NULL, "x"), bad, "state is NULL");
    assert_fails(taho_checkpoint_save(state, NULL), bad, "path is NULL");
    assert_fails(taho_checkpoint_load(NULL, model, "x"), bad, "out is NULL");
    assert_fails(taho_checkpoint_load(&out, NULL, "x"), bad, "model is NULL");
    assert_fails(taho_checkpoint_load(&out, model, NULL), bad, "path is NULL");
    assert_fails(taho_checkpoint_inspect(NULL, &size, 0, 0, 0, 0, 0), bad, "path is NULL");
    assert_fails(taho_checkpoint_inspect_buffer(NULL, 9, 0, 0, 0, 0, 0, 0), bad, "buffer is NULL");
    assert_fails(taho_checkpoint_size(NULL, &size), bad, "state is NULL");
    assert_fails(taho_checkpoint_size(state, NULL), bad, "size is NULL");
    assert_fails(taho_checkpoint_save_buffer(state, NULL, file.size), bad, "buffer is NULL");
    assert_fails(taho_checkpoint_save_buffer(state, file.bytes, 8), bad, "size is 8");
    assert_fails(taho_checkpoint_load_buffer(NULL, model, file.bytes, 8), bad, "out is NULL");
    assert_fails(taho_checkpoint_load_buffer(&out, NULL, file.bytes, 8), bad, "model is NULL");
    assert_fails(taho_checkpoint_load_buffer(&out, model, NULL, 8), bad, "buffer is NULL");
    free(file.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(every_flipped_bit_is_refused_as_damage),
        cmocka_unit_test(a_large_checkpoint_is_refused_before_it_is_allocated),
        cmocka_unit_test(sections_of_two_checkpoints_do_not_join),
        cmocka_unit_test(impossible_contents_are_refused_despite_right_checksums),
        cmocka_unit_test(another_model_is_refused),
        cmocka_unit_test(a_callback_is_known_by_its_values),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
