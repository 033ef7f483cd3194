/* A handle gives back its model and each value that was set on it. */
#include "support/cases.h"
#include "support/saved.h"

#include <math.h>
#include <stdlib.h>

static const double REST[] = {1, 0.3};

static taho_model *water(void) {
    taho_model *model = NULL;
    assert_ok(case_model(&model, SHALLOW_WATER));
    assert_ok(taho_model_set_tau(model, 0.7));
    return model;
}

static taho_solver *new_solver(const taho_model *model) {
    taho_solver *solver = NULL;
    assert_ok(taho_solver_create(&solver, model, cases[SHALLOW_WATER].data, NULL, -1, 1, 0.05));
    return solver;
}

static void each_handle_gives_a_model_that_outlives_it(void **unused) {
    (void)unused;
    taho_model *model = water();
    taho_model *copies[3];
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    taho_solver *solver = new_solver(model);
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_ROE, 0.1, 0));
    assert_ok(taho_state_create(&state, model, 3, 0, 0.1));
    assert_ok(taho_model_set_tau(model, 9));
    assert_ok(taho_scheme_copy_model(&copies[0], scheme));
    assert_ok(taho_solver_copy_model(&copies[1], solver));
    assert_ok(taho_state_copy_model(&copies[2], state));
    taho_scheme_destroy(scheme);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
    for (size_t n = 0; n < 3; n++) {
        assert_ok(taho_scheme_create(&scheme, copies[n], TAHO_METHOD_STD, 0.1, 0));
        assert_ok(taho_model_set_tau(copies[n], 5)); /* no handle sees it */
        assert_ok(taho_advance_steps(scheme, state, 1));
        taho_scheme_destroy(scheme);
        taho_model_destroy(copies[n]);
    }
    fail_allocation(1);
    assert_fails(taho_state_copy_model(&model, state), TAHO_ERROR_MEMORY, "out of memory");
    fail_allocation(0);
    assert_null(model);
    taho_state_destroy(state);
}

static void a_scheme_and_a_solver_know_their_shape(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    size_t shape[4] = {0};
    assert_ok(case_model(&model, THREE_VELOCITY));
    taho_solver *solver = new_solver(model);
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_ROE, 0.1, 0));
    assert_ok(taho_scheme_get_shape(scheme, &shape[0], NULL));
    assert_ok(taho_scheme_get_shape(scheme, NULL, &shape[1]));
    assert_ok(taho_solver_get_shape(solver, &shape[2], &shape[3]));
    assert_true(shape[0] == 1 && shape[1] == 3 && shape[2] == 1 && shape[3] == 3);
    taho_scheme_destroy(scheme);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

static void a_state_gives_its_settings(void **unused) {
    (void)unused;
    taho_model *model = water();
    taho_state *state = NULL;
    size_t threads = 0;
    size_t cells = 1;
    size_t steps = 1;
    assert_ok(taho_state_create(&state, model, 3, 0, 0.1));
    assert_ok(taho_state_get_threads(state, &threads));
    assert_ok(taho_state_get_tiling(state, &cells, &steps));
    assert_true(threads == 1 && cells == 0 && steps == 0);
    assert_ok(taho_state_set_threads(state, 3));
    assert_ok(taho_state_set_tiling(state, 10, 7));
    assert_ok(taho_state_get_threads(state, &threads));
    assert_ok(taho_state_get_tiling(state, &cells, NULL));
    assert_ok(taho_state_get_tiling(state, NULL, &steps));
    assert_true(threads == 3 && cells == 10 && steps == 7);
    assert_fails(taho_state_get_threads(state, NULL), TAHO_ERROR_ARGUMENT, "threads is NULL");
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static taho_state *reloaded(const taho_state *state, const taho_model *model) {
    taho_state *loaded = NULL;
    const saved checkpoint = save(state);
    assert_ok(taho_checkpoint_load_buffer(&loaded, model, checkpoint.bytes, checkpoint.size));
    free(checkpoint.bytes);
    return loaded;
}

static void a_loaded_state_tells_what_lies_beyond_its_ends(void **unused) {
    (void)unused;
    const double fixed[] = {1.1, -0.2};
    const double parity[] = {1, -1};
    double got[2];
    taho_model *model = water();
    taho_state *state = NULL;
    assert_ok(taho_state_create(&state, model, 3, 0, 0.1));
    assert_ok(taho_state_get_boundary_fixed(state, TAHO_SIDE_RIGHT, got, 2));
    assert_all_near(2, got, REST, 0);
    assert_ok(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, fixed, 2));
    assert_ok(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, parity));
    taho_state *loaded = reloaded(state, model);
    assert_ok(taho_state_get_boundary_fixed(loaded, TAHO_SIDE_LEFT, got, 2));
    assert_all_near(2, got, fixed, 0);
    assert_ok(taho_state_get_boundary_wall(loaded, TAHO_SIDE_RIGHT, got, 2));
    assert_all_near(2, got, parity, 0);

    const taho_status bad = TAHO_ERROR_ARGUMENT;
    assert_fails(taho_state_get_boundary_fixed(state, TAHO_SIDE_RIGHT, got, 2), bad, "right end");
    assert_fails(taho_state_get_boundary_wall(state, TAHO_SIDE_LEFT, got, 2), bad, "not a wall");
    assert_fails(taho_state_get_boundary_fixed(state, TAHO_SIDE_LEFT, got, 1), bad, "count");
    assert_fails(taho_state_get_boundary_wall(state, TAHO_SIDE_RIGHT, got, 1), bad, "count");
    assert_fails(taho_state_get_boundary_fixed(state, (taho_side)2, got, 2), bad, "side");
    assert_fails(taho_state_get_boundary_wall(state, (taho_side)2, got, 2), bad, "side");
    taho_state_destroy(loaded);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

static void assert_settings(const taho_solver *solver, taho_method method, int monotone,
                            double budget, double detail, size_t threads) {
    taho_method its_method = TAHO_METHOD_CUSTOM;
    int its_monotone = -1;
    size_t its_threads = 0;
    double numbers[3];
    assert_ok(taho_solver_get_method(solver, &its_method));
    assert_ok(taho_solver_get_monotone(solver, &its_monotone));
    assert_ok(taho_solver_get_threads(solver, &its_threads));
    assert_ok(taho_solver_get_tolerance(solver, &numbers[0]));
    assert_ok(taho_solver_get_budget(solver, &numbers[1]));
    assert_ok(taho_solver_get_detail(solver, &numbers[2]));
    assert_true(its_method == method && its_monotone == monotone && its_threads == threads);
    assert_true(numbers[0] == 0.05 && numbers[1] == budget && numbers[2] == detail);
}

static void a_solver_gives_its_settings_and_its_time(void **unused) {
    (void)unused;
    taho_model *model = water();
    taho_solver *solver = new_solver(model);
    double t = NAN;
    assert_settings(solver, TAHO_METHOD_KINETIC2, 0, 1e11 / 4, 0, 1);
    assert_fails(taho_solver_get_time(solver, &t), TAHO_ERROR_ARGUMENT, "no result");
    assert_ok(taho_solver_advance(solver, 0.25));
    assert_ok(taho_solver_set_method(solver, TAHO_METHOD_ROE));
    assert_ok(taho_solver_set_monotone(solver, 7));
    assert_ok(taho_solver_set_budget(solver, 1e20));
    assert_ok(taho_solver_set_detail(solver, 1e-4));
    assert_ok(taho_solver_set_threads(solver, 2));
    assert_settings(solver, TAHO_METHOD_ROE, 1, 1e15, 1e-4, 2);
    assert_ok(taho_solver_get_time(solver, &t));
    assert_near(t, 0.25, 0);

    const taho_status bad = TAHO_ERROR_ARGUMENT;
    assert_fails(taho_solver_get_time(solver, NULL), bad, "t is NULL");
    assert_fails(taho_solver_get_tolerance(solver, NULL), bad, "tolerance is NULL");
    assert_fails(taho_solver_get_method(solver, NULL), bad, "method is NULL");
    assert_fails(taho_solver_get_monotone(solver, NULL), bad, "monotone is NULL");
    assert_fails(taho_solver_get_budget(solver, NULL), bad, "updates is NULL");
    assert_fails(taho_solver_get_detail(solver, NULL), bad, "width is NULL");
    assert_fails(taho_solver_get_threads(solver, NULL), bad, "threads is NULL");
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

static void a_missing_handle_is_named(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    taho_model *model = NULL;
    taho_method method = TAHO_METHOD_STD;
    int flag = 0;
    size_t n = 0;
    double x = 0;
    assert_fails(taho_scheme_copy_model(&model, NULL), bad, "scheme is NULL");
    assert_fails(taho_scheme_get_shape(NULL, &n, &n), bad, "scheme is NULL");
    assert_fails(taho_state_copy_model(&model, NULL), bad, "state is NULL");
    assert_fails(taho_state_get_threads(NULL, &n), bad, "state is NULL");
    assert_fails(taho_state_get_tiling(NULL, &n, &n), bad, "state is NULL");
    assert_fails(taho_state_get_boundary_fixed(NULL, TAHO_SIDE_LEFT, &x, 1), bad, "state is NULL");
    assert_fails(taho_state_get_boundary_wall(NULL, TAHO_SIDE_LEFT, &x, 1), bad, "state is NULL");
    assert_fails(taho_solver_copy_model(&model, NULL), bad, "solver is NULL");
    assert_fails(taho_solver_get_shape(NULL, &n, &n), bad, "solver is NULL");
    assert_fails(taho_solver_get_time(NULL, &x), bad, "solver is NULL");
    assert_fails(taho_solver_get_tolerance(NULL, &x), bad, "solver is NULL");
    assert_fails(taho_solver_get_method(NULL, &method), bad, "solver is NULL");
    assert_fails(taho_solver_get_monotone(NULL, &flag), bad, "solver is NULL");
    assert_fails(taho_solver_get_budget(NULL, &x), bad, "solver is NULL");
    assert_fails(taho_solver_get_detail(NULL, &x), bad, "solver is NULL");
    assert_fails(taho_solver_get_threads(NULL, &n), bad, "solver is NULL");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_handle_gives_a_model_that_outlives_it),
        cmocka_unit_test(a_scheme_and_a_solver_know_their_shape),
        cmocka_unit_test(a_state_gives_its_settings),
        cmocka_unit_test(a_loaded_state_tells_what_lies_beyond_its_ends),
        cmocka_unit_test(a_solver_gives_its_settings_and_its_time),
        cmocka_unit_test(a_missing_handle_is_named),
    };
    return cmocka_run_group_tests_name("getters", tests, NULL, NULL);
}
