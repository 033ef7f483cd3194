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
    const int failures = test_results() + test_errors();
    for (int n = 0; n < SPLITS; n++)
        MPI_Comm_free(&split[n]);

    taho_mpi_state *late = NULL;
    assert_ok(taho_mpi_create(&late, MPI_COMM_WORLD, model, 9, 0, 1));
    MPI_Finalize();
    taho_mpi_destroy(late);
    assert_refused_without_mpi(model);
    taho_model_destroy(model);
    return failures;
}
