#include "mpi/ranks.h"

#include <stdio.h>
#include <stdlib.h>

MPI_Comm split[SPLITS];
int pretended_version;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
int __real_taho_version_number(void);
int __wrap_taho_version_number(void);

int __wrap_taho_version_number(void) {
    return pretended_version ? pretended_version : __real_taho_version_number();
}
/* NOLINTEND(bugprone-reserved-identifier) */

int rank_in(MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank;
}

int size_of(MPI_Comm comm) {
    int size = 0;
    MPI_Comm_size(comm, &size);
    return size;
}

taho_mpi_state *spread(trial *t, MPI_Comm comm) {
    const int root = size_of(comm) - 1;
    taho_mpi_state *state = NULL;
    assert_ok(
        taho_mpi_scatter(&state, comm, t->a.model, root, rank_in(comm) == root ? t->state : NULL));
    for (taho_side side = TAHO_SIDE_LEFT; side <= TAHO_SIDE_RIGHT; side++) {
        taho_boundary kind = TAHO_BOUNDARY_REST;
        assert_ok(taho_mpi_get_boundary(state, side, &kind));
        if (kind == TAHO_BOUNDARY_INFLOW)
            assert_ok(taho_mpi_set_boundary_inflow(state, side, trial_inflow, t));
        if (kind == TAHO_BOUNDARY_GHOST)
            assert_ok(taho_mpi_set_boundary_ghost(state, side, trial_ghost, t));
    }
    return state;
}

void assert_same_state(const taho_mpi_state *state, const taho_state *serial, MPI_Comm comm) {
    const int root = size_of(comm) / 2;
    taho_state *whole = NULL;
    double t = 0;
    assert_ok(taho_mpi_get_time(state, &t));
    assert_near(t, time_of(serial), 0);
    assert_ok(taho_mpi_gather(&whole, state, root));
    assert_int_equal(whole != NULL, rank_in(comm) == root);
    if (!whole)
        return;
    const saved expected = save(serial);
    assert_same_bytes(expected, save(whole));
    free(expected.bytes);
    taho_state_destroy(whole);
}

static void assert_refused_without_mpi(const taho_model *model) {
    taho_mpi_state *state = NULL;
    assert_fails(taho_mpi_create(&state, MPI_COMM_WORLD, model, 9, 0, 1), TAHO_ERROR_MPI,
                 "not running");
}

static void assert_only_local_calls_work(taho_mpi_state *late, const taho_model *model) {
    taho_scheme *scheme = NULL;
    taho_state *whole = NULL;
    double value = 0;
    size_t count = 0;
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_ROE, 1, 0));
    const taho_status statuses[] = {taho_mpi_advance(scheme, late, 1),
                                    taho_mpi_advance_steps(scheme, late, 1),
                                    taho_mpi_save(late, "late.taho"),
                                    taho_mpi_gather(&whole, late, 0),
                                    taho_mpi_set_time(late, 1),
                                    taho_mpi_set_halo(late, 1),
                                    taho_mpi_set_u(late, NULL, 0),
                                    taho_mpi_set_boundary_periodic(late),
                                    taho_mpi_get_crossed(late, TAHO_SIDE_LEFT, &value, 1),
                                    taho_mpi_get_added(late, &value, 1),
                                    taho_mpi_get_history_length(late, TAHO_SIDE_LEFT, &count),
                                    taho_mpi_moments(late, &value, NULL, NULL, 1),
                                    taho_mpi_norm(late, TAHO_QUANTITY_U, TAHO_NORM_MAX, &value, 1)};
    for (size_t n = 0; n < COUNT(statuses); n++)
        assert_fails(statuses[n], TAHO_ERROR_MPI, "not running");
    assert_ok(taho_mpi_get_time(late, &value));
    taho_scheme_destroy(scheme);
}

int main(int argc, char **argv) {
    /* A rank that went on to the next test would leave the others waiting. */
    assert_int_equal(setenv("CMOCKA_TEST_ABORT", "1", 1), 0);
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1}, 2));
    assert_refused_without_mpi(model);

    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const int rank = rank_in(MPI_COMM_WORLD);
    assert_int_equal(size_of(MPI_COMM_WORLD), 4);
    if (rank > 0)
        assert_true(freopen("/dev/null", "w", stdout));
    for (int n = 0; n < SPLITS; n++)
        MPI_Comm_split(MPI_COMM_WORLD, rank >= 4 - n, -rank, &split[n]);
    const int failures = test_results() + test_media() + test_errors() + test_agreement();
    for (int n = 0; n < SPLITS; n++)
        MPI_Comm_free(&split[n]);

    taho_mpi_state *late = NULL;
    assert_ok(taho_mpi_create(&late, MPI_COMM_WORLD, model, 9, 0, 1));
    MPI_Finalize();
    assert_only_local_calls_work(late, model);
    taho_mpi_destroy(late);
    assert_refused_without_mpi(model);
    taho_model_destroy(model);
    return failures;
}
