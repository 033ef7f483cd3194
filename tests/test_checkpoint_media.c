/* Version 2 of checkpoints: media, tables, histories, added mass and a solver's breaks. */
#include "support/medium.h"
#include "support/saved.h"
#include "support/seal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run on [0, 1], fed by a table on the left and recorded on the right. */
typedef struct {
    medium given;
    taho_model *model;
    taho_scheme *scheme;
    taho_state *state;
} run;

static void open_run(run *r, taho_method method, size_t cells) {
    const double dx = 1 / (double)cells;
    r->given = usual_medium();
    r->model = medium_model(&r->given,
                            EVERY_TERM & ~(method == TAHO_METHOD_MUSCL ? 0 : TAHO_TERM_DIFFUSION));
    assert_ok(taho_scheme_create(&r->scheme, r->model, method, dx, 0));
    assert_ok(taho_state_create(&r->state, r->model, cells, dx / 2, dx));
    assert_ok(taho_state_set_boundary_inflow_table(r->state, TAHO_SIDE_LEFT, 2, (double[]){0, 1},
                                                   (double[]){0, 0, 0.25, 0},
                                                   TAHO_INTERPOLATION_RAMPS));
    assert_ok(taho_state_start_history(r->state, TAHO_SIDE_RIGHT, 2 * dx));
}

static void close_run(const run *r) {
    taho_state_destroy(r->state);
    taho_scheme_destroy(r->scheme);
    taho_model_destroy(r->model);
}

static void a_restart_with_other_tiles_and_threads_writes_the_same_bytes(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 4; n++) {
        run r;
        taho_state *loaded = NULL;
        open_run(&r, n % 2 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_MUSCL, n / 2 ? 1100 : 9);
        assert_ok(taho_advance_steps(r.scheme, r.state, 13));
        const saved early = save(r.state);
        assert_ok(taho_checkpoint_load_buffer(&loaded, r.model, early.bytes, early.size));
        assert_same_bytes(early, save(loaded));
        assert_ok(taho_state_set_tiling(loaded, 100, 7));
        assert_ok(taho_state_set_threads(loaded, 2));
        assert_ok(taho_advance_steps(r.scheme, loaded, 40));
        for (int step = 0; step < 40; step++)
            assert_ok(taho_advance_steps(r.scheme, r.state, 1));
        const saved late = save(r.state);
        assert_same_bytes(late, save(loaded));
        free(early.bytes);
        free(late.bytes);
        taho_state_destroy(loaded);
        close_run(&r);
    }
}

static void assert_verdict(const taho_model *model, saved file, taho_status status,
                           const char *words) {
    taho_state *state = NULL;
    assert_fails(taho_checkpoint_load_buffer(&state, model, file.bytes, file.size), status, words);
    taho_state_destroy(state);
}

static void assert_verdict_on(medium *given, int terms, saved file, const char *difference) {
    taho_model *model = medium_model(given, terms);
    assert_verdict(model, file, difference ? TAHO_ERROR_MISMATCH : TAHO_OK, difference);
    taho_model_destroy(model);
}

static void another_medium_is_refused(void **unused) {
    (void)unused;
    static const char *const names[] = {"rate", "absorption", "fixed source", "source",
                                        "Maxwellians"};
    run r;
    open_run(&r, TAHO_METHOD_MUSCL, 1100);
    const saved file = save(r.state);
    for (size_t n = 0; n < 3 * COUNT(names); n++) {
        medium other = usual_medium();
        layers *const all[] = {&other.rate, &other.absorption, &other.fixed, &other.decay,
                               &other.v};
        layers *changed = all[n / 3];
        changed->edge += n % 3 == 0 ? 0.001 : 0;
        changed->above = n % 3 == 1 ? changed->above + 1e-6 : changed->above * (1 + 1e-14);
        assert_verdict_on(&other, EVERY_TERM, file, n % 3 < 2 ? names[n / 3] : NULL);
    }
    assert_verdict_on(&r.given, EVERY_TERM | TAHO_TERM_STIFF_SOURCE, file, NULL);
    assert_verdict_on(&r.given, EVERY_TERM & ~TAHO_TERM_RATE, file, "this model has no rate");
    r.given.diffusion[0] = 0;
    assert_verdict_on(&r.given, EVERY_TERM, file, "0.001 for the diffusion");
    free(file.bytes);

    taho_state *plain = NULL;
    taho_model *model = medium_model(&r.given, 0);
    assert_ok(taho_state_create(&plain, model, 3, 0, 1));
    const saved old = save(plain);
    assert_int_equal(get_word(old.bytes, AT_VERSION), 1);
    assert_verdict_on(&r.given, TAHO_TERM_ABSORPTION, old, "it has no absorption");
    free(old.bytes);
    taho_state_destroy(plain);
    taho_model_destroy(model);
    close_run(&r);
}

static void damage_and_impossible_contents_are_refused(void **unused) {
    (void)unused;
    run r;
    open_run(&r, TAHO_METHOD_MUSCL, 3);
    assert_ok(taho_advance_steps(r.scheme, r.state, 1));
    const saved file = save(r.state);
    for (size_t at = 0; at < file.size; at++) {
        assert_verdict(r.model, (saved){file.bytes, at}, TAHO_ERROR_FORMAT, "truncated");
        file.bytes[at] ^= 4;
        assert_verdict(r.model, file, TAHO_ERROR_FORMAT, "damaged");
        file.bytes[at] ^= 4;
    }
    const size_t contents = (size_t)contents_at(file.bytes);
    const size_t span = file.size / 8 - 8;
    const size_t table = span - 6;
    const uint64_t infinity = UINT64_C(0x7FF) << 52;
    const struct {
        size_t at;
        uint64_t word;
        const char *words;
    } edits[] = {{contents + IN_TERMS, 255, "terms are 255"},
                 {contents + IN_TIMES, UINT64_MAX, "a table of"},
                 {contents + IN_SPANS, 1, "1 spans"},
                 {contents + IN_NODES, 5, "5 nodes"},
                 {contents - 11, TAHO_BOUNDARY_OUTFLOW, "no inflow"},
                 {contents + CONTENTS_WORDS + 3, infinity, "probe"},
                 {table, infinity - 1, "decrease"},
                 {table + 3, infinity, "not finite"},
                 {span + 1, 0, "lasts 0"}};
    for (size_t n = 0; n < COUNT(edits); n++) {
        const saved edited = save(r.state);
        put_word(edited.bytes, edits[n].at, edits[n].word);
        reseal(edited.bytes, edited.size);
        assert_verdict(r.model, edited, TAHO_ERROR_FORMAT, edits[n].words);
        free(edited.bytes);
    }
    free(file.bytes);
    close_run(&r);
}

static void every_failed_allocation_is_reported(void **unused) {
    (void)unused;
    run r;
    open_run(&r, TAHO_METHOD_MUSCL, 5);
    assert_ok(taho_advance_steps(r.scheme, r.state, 3));
    const saved file = save(r.state);
    for (int way = 0; way < 3; way++) {
        taho_state *made = NULL;
        for (size_t nth = 1; !made; nth++) {
            fail_allocation(nth);
            const taho_status status =
                way == 0   ? taho_checkpoint_load_buffer(&made, r.model, file.bytes, file.size)
                : way == 1 ? taho_state_clone(&made, r.state)
                           : taho_state_regrid(&made, r.state, 9, 0, 0.1, TAHO_REGRIDDING_SMOOTH);
            assert_int_equal(status, allocation_count() >= nth ? TAHO_ERROR_MEMORY : TAHO_OK);
        }
        fail_allocation(0);
        taho_state_destroy(made);
    }
    free(file.bytes);
    close_run(&r);
}

static void a_solvers_result_keeps_its_breaks(void **unused) {
    (void)unused;
    layers box = {0, 0.25, 0.25, 1};
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_state *states[3] = {NULL};
    assert_ok(taho_solve(&states[0], model, layered, &box, -1, 1, 0.2, 1e-4));
    const saved file = save(states[0]);
    assert_ok(taho_checkpoint_load_buffer(&states[1], model, file.bytes, file.size));
    assert_ok(taho_state_clone(&states[2], states[1]));
    double u[3][4];
    for (size_t n = 0; n < 3; n++) {
        double breaks[4];
        size_t count = 0;
        assert_ok(taho_state_get_breaks(states[n], 4, breaks, &count));
        assert_int_equal(count, 4);
        assert_all_near(4, breaks, ((double[]){-1.4, -0.6, 0.6, 1.4}), 1e-9);
        assert_ok(
            taho_state_sample_u(states[n], 4, (double[]){-0.6001, -0.5999, 0.1, 1.3999}, u[n]));
        assert_all_near(4, u[n], u[0], 0);
    }

    /* New values have no breaks. The size for those still serves the result. */
    double *values = read_u(states[2]);
    size_t cells = 0;
    assert_ok(taho_state_get_grid(states[2], &cells, NULL, NULL));
    assert_ok(taho_state_set_u(states[2], values, cells));
    const saved plain = save(states[2]);
    assert_true(plain.size < file.size);
    assert_ok(taho_checkpoint_save_buffer(states[0], plain.bytes, plain.size));
    assert_verdict(model, plain, TAHO_OK, "");
    put_real(file.bytes, file.size / 8 - 2, NAN);
    reseal(file.bytes, file.size);
    assert_verdict(model, file, TAHO_ERROR_FORMAT, "its curve");
    for (size_t n = 0; n < 3; n++)
        taho_state_destroy(states[n]);
    free(values);
    free(plain.bytes);
    free(file.bytes);
    taho_model_destroy(model);
}

static void the_buffer_for_a_result_serves_the_run_that_follows(void **unused) {
    (void)unused;
    layers box = {0, 0.25, 0.25, 1};
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    double dx = 0;
    assert_ok(taho_solve(&state, model, layered, &box, -1, 1, 0.2, 1e-2));
    assert_ok(taho_state_get_grid(state, NULL, NULL, &dx));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
    const saved buffer = save(state);
    for (int restart = 0; restart < 2; restart++) {
        assert_ok(taho_advance_steps(scheme, state, 3));
        const saved plain = save(state);
        assert_true(plain.size < buffer.size);
        assert_fails(taho_checkpoint_save_buffer(state, buffer.bytes, buffer.size - 8),
                     TAHO_ERROR_ARGUMENT, "size is");
        assert_ok(taho_checkpoint_save_buffer(state, buffer.bytes, buffer.size));
        taho_state_destroy(state);
        assert_ok(taho_checkpoint_load_buffer(&state, model, buffer.bytes, buffer.size));
        assert_same_bytes(plain, save(state));
        free(plain.bytes);
    }
    free(buffer.bytes);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void a_table_where_nothing_enters_is_refused(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_linear(&model, 1, 2, (double[]){0, 1}, (double[]){0.5, 0.5}));
    assert_ok(taho_state_create(&state, model, 3, 0, 1));
    assert_ok(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, NULL, 0));
    const saved file = save(state);
    const size_t contents = (size_t)contents_at(file.bytes);
    put_word(file.bytes, contents + IN_TIMES, 0);
    put_word(file.bytes, contents + IN_TIMES + 5, 1); /* the right end's */
    put_word(file.bytes, contents - 6, TAHO_BOUNDARY_INFLOW);
    reseal(file.bytes, file.size);
    assert_verdict(model, file, TAHO_ERROR_FORMAT, "no velocity enters");
    free(file.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

/* See tests/data/checkpoints/README.md. */
static void the_fixture_of_a_result_opens_with_its_breaks(void **unused) {
    (void)unused;
    medium given = usual_medium();
    taho_model *model = medium_model(&given, 0);
    taho_state *state = NULL;
    double breaks[4];
    double u[3];
    size_t count = 0;
    assert_ok(taho_checkpoint_load(&state, model, "tests/data/checkpoints/version2_result.taho"));
    assert_ok(taho_state_get_breaks(state, 4, breaks, &count));
    assert_int_equal(count, 4);
    assert_all_near(4, breaks, ((double[]){-1.4, -0.6, 0.6, 1.4}), 1e-9);
    assert_ok(taho_state_sample_u(state, 3, (double[]){-0.5999, 0.5999, 1.4001}, u));
    assert_all_near(3, u, ((double[]){0.25, 0.25, 0}), 2.5e-3); /* no wave has reached these */
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void the_version_2_fixture_opens_whole(void **unused) {
    (void)unused;
    run r;
    open_run(&r, TAHO_METHOD_MUSCL, 8);
    taho_state_destroy(r.state);
    const saved file = read_file("tests/data/checkpoints/version2.taho");
    assert_ok(taho_checkpoint_load_buffer(&r.state, r.model, file.bytes, file.size));
    size_t size = 0;
    assert_ok(taho_checkpoint_size(r.state, &size));
    assert_int_equal(size, file.size);
    for (int pass = 0; pass < 2; pass++) {
        double mass[4];
        double lengths[16];
        double flux[16];
        size_t spans = 0;
        assert_ok(taho_state_moments(r.state, mass, NULL, NULL, 1));
        assert_ok(taho_state_get_added(r.state, mass + 1, 1));
        assert_ok(taho_state_get_crossed(r.state, TAHO_SIDE_LEFT, mass + 2, 1));
        assert_ok(taho_state_get_history_length(r.state, TAHO_SIDE_RIGHT, &spans));
        assert_in_range(spans, 2, 16);
        assert_ok(taho_state_get_history(r.state, TAHO_SIDE_RIGHT, spans, NULL, lengths, flux));
        assert_ok(taho_state_get_crossed(r.state, TAHO_SIDE_RIGHT, mass + 3, 1));
        assert_near(mass[0], mass[1] + mass[2] + mass[3], 1e-15);
        assert_true(fabs(mass[1]) > 1e-3);
        for (size_t n = 0; n < spans; n++)
            mass[3] += lengths[n] * flux[n];
        assert_near(mass[3], 0, 1e-15);
        assert_ok(taho_advance(r.scheme, r.state, 2));
    }
    free(file.bytes);
    close_run(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_restart_with_other_tiles_and_threads_writes_the_same_bytes),
        cmocka_unit_test(another_medium_is_refused),
        cmocka_unit_test(damage_and_impossible_contents_are_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
        cmocka_unit_test(a_solvers_result_keeps_its_breaks),
        cmocka_unit_test(the_buffer_for_a_result_serves_the_run_that_follows),
        cmocka_unit_test(a_table_where_nothing_enters_is_refused),
        cmocka_unit_test(the_fixture_of_a_result_opens_with_its_breaks),
        cmocka_unit_test(the_version_2_fixture_opens_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
