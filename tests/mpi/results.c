/* On 1, 2, 3 and 4 ranks, results are the serial ones. */
#include "mpi/ranks.h"

#include <math.h>
#include <stdlib.h>

/* Every method meets every kind of end at each side, on grids down to fewer cells than ranks. */
static void runs_equal_the_serial_ones(void **unused) {
    (void)unused;
    static const size_t sizes[] = {67, 1, 150, 2, 23, 3, 40, 5, 300, 9, 4};
    static const size_t pairs[] = {1, 8, 15, 22, 29, 30, 36};
    for (size_t n = 0; n < COUNT(pairs) * METHODS; n++) {
        MPI_Comm comm = split[n % SPLITS];
        const size_t cells = sizes[n % COUNT(sizes)];
        trial t;
        trial_open(&t, trial_pick(pairs[n / METHODS] * METHODS + n % METHODS, cells));
        taho_mpi_state *state = spread(&t, comm);
        const double first = (cells > 20 ? 35.4 : 2.4) * t.dt;
        assert_ok(taho_advance(t.scheme, t.state, first));
        assert_ok(taho_mpi_advance(t.scheme, state, first));
        assert_ok(taho_advance_steps(t.scheme, t.state, cells > 20 ? 20 : 3));
        assert_ok(taho_mpi_advance_steps(t.scheme, state, cells > 20 ? 20 : 3));
        assert_same_state(state, t.state, comm);
        taho_mpi_destroy(state);
        trial_close(&t);
    }
}

static trial_plan kinetic(size_t index, size_t cells) {
    return (trial_plan){.method = TAHO_METHOD_KINETIC2, .index = index, .cells = cells};
}

/* The index of a model with k > 1 and symmetric velocities. */
enum { SYSTEM = 3 * FORMS * ORDERS + ORDERS };

#define ON_BOTH(function, ...)                                                                     \
    do {                                                                                           \
        assert_ok(taho_state_##function(t.state, __VA_ARGS__));                                    \
        assert_ok(taho_mpi_##function(state, __VA_ARGS__));                                        \
    } while (0)

static void advance_both(trial *t, taho_mpi_state *state, uint64_t steps) {
    assert_ok(taho_advance_steps(t->scheme, t->state, steps));
    assert_ok(taho_mpi_advance_steps(t->scheme, state, steps));
}

static void ends_halos_and_methods_may_change_between_runs(void **unused) {
    (void)unused;
    for (size_t n = 0; n < SPLITS; n++) {
        trial t;
        trial_open(&t, kinetic(SYSTEM, 50));
        taho_mpi_state *state = spread(&t, split[n]);
        size_t depth = 0;
        ON_BOTH(set_time, -3);
        ON_BOTH(set_threads, 2);
        ON_BOTH(set_boundary_wall, TAHO_SIDE_LEFT, (double[]){1, -1, 1});
        ON_BOTH(set_boundary_fixed, TAHO_SIDE_RIGHT, t.level, t.a.k);
        assert_ok(taho_mpi_set_halo(state, 2));
        advance_both(&t, state, 5);
        assert_ok(taho_state_set_boundary_periodic(t.state));
        assert_ok(taho_mpi_set_boundary_periodic(state));
        assert_ok(taho_mpi_get_halo(state, &depth));
        assert_int_equal(depth, 2);
        assert_ok(taho_mpi_set_halo(state, SIZE_MAX));
        assert_ok(taho_mpi_get_halo(state, &depth));
        assert_int_equal(depth, 50 / size_of(split[n]));
        advance_both(&t, state, 2 * depth);
        ON_BOTH(set_boundary_outflow, TAHO_SIDE_RIGHT);
        taho_scheme_destroy(t.scheme); /* to one that leaves no lag */
        assert_ok(taho_scheme_create(&t.scheme, t.a.model, TAHO_METHOD_ROE, TRIAL_DX, 0));
        advance_both(&t, state, 2 * depth);
        ON_BOTH(set_boundary_rest, TAHO_SIDE_RIGHT);
        assert_same_state(state, t.state, split[n]);
        for (taho_side side = TAHO_SIDE_LEFT; side <= TAHO_SIDE_RIGHT; side++) {
            double mass[ZOO_K];
            assert_ok(taho_mpi_get_crossed(state, side, mass, t.a.k));
            assert_near(mass[1], crossed_at(t.state, side, 1), 0);
        }
        taho_mpi_destroy(state);
        trial_close(&t);
    }
}

/* A tall jump and kink, and low wiggles that are refined only if the tall part is forgotten. */
static int rough(void *context, size_t points, const double *x, double *u) {
    for (size_t r = 0; r < *(const size_t *)context; r++)
        for (size_t j = 0; j < points; j++)
            u[r * points + j] =
                (x[j] < 3.21 ? 0.1 * fabs(x[j] - 1.23) : 0) + 1e-9 * sin(40 * x[j] + (double)r);
    return 0;
}

static void initial_data_equal_the_serial_ones(void **unused) {
    (void)unused;
    for (size_t n = 0; n < SPLITS; n++) {
        trial t;
        trial_open(&t, kinetic(SYSTEM, n == 0 ? 3 : 1301));
        taho_mpi_state *state = NULL;
        taho_state_destroy(t.state);
        assert_ok(taho_state_create(&t.state, t.a.model, t.cells, 0.3, TRIAL_DX));
        assert_ok(taho_mpi_create(&state, split[n], t.a.model, t.cells, 0.3, TRIAL_DX));
        assert_same_state(state, t.state, split[n]);
        for (taho_sampling sampling = 0; sampling <= TAHO_SAMPLING_SHARPENED; sampling++) {
            ON_BOTH(init_u, rough, &t.a.k, sampling);
            assert_same_state(state, t.state, split[n]);
        }
        assert_ok(taho_state_set_boundary_periodic(t.state));
        assert_ok(taho_mpi_set_boundary_periodic(state));
        ON_BOTH(init_f, rough, &t.rows, TAHO_SAMPLING_SHARPENED);
        assert_same_state(state, t.state, split[n]);
        taho_mpi_destroy(state);
        trial_close(&t);
    }
}

static void own_cells_are_read_and_written_in_place(void **unused) {
    (void)unused;
    static const struct {
        taho_status (*get)(const taho_state *, double *, size_t);
        taho_status (*set)(taho_state *, const double *, size_t);
        taho_status (*get_own)(const taho_mpi_state *, double *, size_t);
        taho_status (*set_own)(taho_mpi_state *, const double *, size_t);
    } ways[] = {{taho_state_get_f, taho_state_set_f, taho_mpi_get_f, taho_mpi_set_f},
                {taho_state_get_flux, taho_state_set_flux, taho_mpi_get_flux, taho_mpi_set_flux},
                {taho_state_get_u, taho_state_set_u, taho_mpi_get_u, taho_mpi_set_u}};
    for (size_t n = 0; n < 2 * COUNT(ways); n++) {
        trial t;
        trial_open(&t, kinetic(SYSTEM, n % 2 ? 3 : 43));
        taho_mpi_state *state = spread(&t, split[0]);
        advance_both(&t, state, 2);
        const size_t rows = n / 2 ? t.a.k : t.rows;
        const size_t rank = (size_t)rank_in(split[0]);
        size_t first = 0;
        size_t owned = 0;
        assert_ok(taho_mpi_get_part(state, &first, &owned));
        assert_int_equal(first, rank * (t.cells / 4 + 1));
        assert_int_equal(owned, t.cells / 4 + (rank < 3));
        assert_fails(ways[n / 2].get_own(state, t.M, 1), TAHO_ERROR_ARGUMENT, "count is 1");
        double *all = doubles(rows * t.cells);
        double *own = owned ? doubles(rows * owned) : NULL;
        assert_ok(ways[n / 2].get(t.state, all, rows * t.cells));
        assert_ok(ways[n / 2].get_own(state, own, rows * owned));
        for (size_t r = 0; r < rows && owned; r++)
            assert_memory_equal(own + r * owned, all + r * t.cells + first, owned * sizeof *own);
        assert_ok(ways[n / 2].set(t.state, all, rows * t.cells));
        assert_ok(ways[n / 2].set_own(state, own, rows * owned));
        advance_both(&t, state, 2);
        assert_same_state(state, t.state, split[0]);
        free(own);
        free(all);
        taho_mpi_destroy(state);
        trial_close(&t);
    }
}

static void norms_and_moments_cover_the_whole_grid(void **unused) {
    (void)unused;
    for (size_t n = 0; n <= SPLITS; n++) {
        trial t;
        trial_open(&t, kinetic(SYSTEM, n == SPLITS ? 3 : 101));
        taho_mpi_state *state = spread(&t, split[n % SPLITS]);
        advance_both(&t, state, 2);
        double expected[3][ZOO_M * ZOO_K];
        double values[3][ZOO_M * ZOO_K];
        for (taho_norm norm = TAHO_NORM_MAX; norm <= TAHO_NORM_L2; norm++) {
            const size_t counts[] = {t.a.k, t.a.k, t.rows, t.rows - t.a.k};
            const taho_quantity quantity = (taho_quantity)((n + norm) % COUNT(counts));
            assert_ok(taho_state_norm(t.state, quantity, norm, expected[0], counts[quantity]));
            assert_ok(taho_mpi_norm(state, quantity, norm, values[0], counts[quantity]));
            assert_all_near(counts[quantity], values[0], expected[0], norm ? 1e-14 : 0);
        }
        assert_ok(taho_state_moments(t.state, expected[0], expected[1], expected[2], t.a.k));
        assert_ok(taho_mpi_moments(state, values[0], values[1], values[2], t.a.k));
        for (size_t e = 0; e < 3 * t.a.k; e++)
            assert_near(values[e % 3][e / 3] / expected[e % 3][e / 3], 1, 1e-12);
        taho_mpi_destroy(state);
        trial_close(&t);
    }
}

/* Each group of ranks opens the file that the last wrote. Only a group's rank 0 is told the path.
 */
static void checkpoints_are_serial_and_reopen_on_other_ranks(void **unused) {
    (void)unused;
    trial t;
    trial_open(&t, kinetic(1, 9001));
    const folder place = folder_create();
    assert_ok(taho_checkpoint_save(t.state, place.file));
    for (size_t n = 0; n <= SPLITS; n++) {
        MPI_Comm comm = split[n % SPLITS];
        const char *path = rank_in(comm) == 0 ? place.file : NULL;
        taho_mpi_state *state = NULL;
        size_t cells = 0;
        assert_ok(taho_mpi_load(&state, comm, t.a.model, path));
        assert_ok(taho_mpi_get_grid(state, &cells, NULL, NULL));
        assert_int_equal(cells, t.cells);
        size_t shape[4] = {0};
        assert_ok(taho_mpi_get_shape(state, &shape[0], &shape[1]));
        assert_ok(taho_state_get_shape(t.state, &shape[2], &shape[3]));
        assert_true(shape[0] == shape[2] && shape[1] == shape[3]);
        advance_both(&t, state, 70);
        assert_ok(taho_mpi_save(state, path));
        const saved expected = save(t.state);
        if (path)
            assert_same_bytes(expected, read_file(path));
        else /* it may be a rank 0 next */
            write_file(place.file, expected);
        free(expected.bytes);
        taho_mpi_destroy(state);
    }
    folder_remove(&place);
    trial_close(&t);
}

static void no_rank_holds_the_whole_grid(void **unused) {
    (void)unused;
    enum { CELLS = 200000 };
    taho_model *model = NULL;
    taho_mpi_state *state = NULL;
    const folder place = folder_create();
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1}, 2));
    assert_ok(taho_mpi_create(&state, split[0], model, CELLS, 0, 1));
    fail_allocation(0);
    assert_ok(taho_mpi_save(state, place.file));
    assert_in_range(allocated_bytes(), 0, 1024);
    taho_mpi_destroy(state);
    assert_ok(taho_mpi_load(&state, split[0], model, place.file));
    assert_between((double)allocated_bytes() / (CELLS / 4.0 * 2 * 8), 3, 3.2);
    taho_mpi_destroy(state);
    taho_model_destroy(model);
    folder_remove(&place);
}

int test_results(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_equal_the_serial_ones),
        cmocka_unit_test(ends_halos_and_methods_may_change_between_runs),
        cmocka_unit_test(initial_data_equal_the_serial_ones),
        cmocka_unit_test(own_cells_are_read_and_written_in_place),
        cmocka_unit_test(norms_and_moments_cover_the_whole_grid),
        cmocka_unit_test(checkpoints_are_serial_and_reopen_on_other_ranks),
        cmocka_unit_test(no_rank_holds_the_whole_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
