/* An error on one rank is returned on all, and leaves the state whole. */
#include "mpi/ranks.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { CELLS = 120 };

/* Traffic by a callback that refuses u above `top`, and fails on its nth call from now. */
static struct {
    double top;
    size_t nth, refusals;
} rule;

static int flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        if (u[j] > rule.top) {
            rule.refusals++;
            return 1;
        }
        F[j] = u[j] * (1 - u[j]);
    }
    return rule.nth > 0 && --rule.nth == 0 ? 2 : 0;
}

/* A serial state and the same on four ranks. */
static trial t;
static taho_mpi_state *state;
static int rank;

static void start_with(size_t cell, double height) {
    double u[CELLS] = {0};
    u[cell] = height;
    taho_mpi_destroy(state);
    assert_ok(taho_state_set_u(t.state, u, CELLS));
    state = spread(&t, MPI_COMM_WORLD);
}

static int set_up(void **unused) {
    (void)unused;
    rank = rank_in(MPI_COMM_WORLD);
    rule.top = INFINITY;
    t = (trial){.rows = 2, .dt = 0.125, .swing = 0.01};
    state = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&t.a.model, 1, 2, flux, NULL, NULL, NULL));
    assert_ok(taho_scheme_create(&t.scheme, t.a.model, TAHO_METHOD_KINETIC2, 0.5, t.dt));
    assert_ok(taho_state_create(&t.state, t.a.model, CELLS, -7, 0.5));
    start_with(58, 0.4);
    return 0;
}

static int tear_down(void **unused) {
    (void)unused;
    assert_same_state(state, t.state, MPI_COMM_WORLD);
    taho_mpi_destroy(state);
    trial_close(&t);
    return 0;
}

/* Brings the serial state to where the other stopped. */
static double catch_up(void) {
    double reached = 0;
    assert_ok(taho_mpi_get_time(state, &reached));
    assert_ok(taho_advance(t.scheme, t.state, reached));
    assert_same_state(state, t.state, MPI_COMM_WORLD);
    return reached;
}

/* Within a rank, beside a cut, and at an end. */
static void a_blow_up_is_reported_as_in_serial(void **unused) {
    (void)unused;
    static const size_t places[] = {75, 60, 29, 119};
    double x[4];
    assert_fails(taho_mpi_get_failure(state, x, x + 1), TAHO_ERROR_ARGUMENT, "neither");
    for (size_t n = 0; n < COUNT(places); n++) {
        char message[512] = "";
        start_with(places[n], 40);
        const double start = time_of(t.state);
        assert_fails(taho_advance(t.scheme, t.state, 99), TAHO_ERROR_BLOW_UP, "in cell");
        assert_between(time_of(t.state) - start, 4 * t.dt, 60 * t.dt);
        memcpy(message, taho_last_error(), strlen(taho_last_error()) + 1);
        assert_fails(taho_mpi_advance(t.scheme, state, 99), TAHO_ERROR_BLOW_UP, message);
        assert_ok(taho_state_get_failure(t.state, x, x + 1));
        assert_ok(taho_mpi_get_failure(state, x + 2, x + 3));
        assert_all_near(2, x + 2, x, 0);
        assert_same_state(state, t.state, MPI_COMM_WORLD);
    }
}

static void a_callback_that_fails_once_on_one_rank_is_heard(void **unused) {
    (void)unused;
    for (size_t nth = 1; nth < 30; nth += 7) {
        double x[2];
        rule.nth = rank == 2 ? nth : 0;
        assert_fails(taho_mpi_advance_steps(t.scheme, state, 50), TAHO_ERROR_CALLBACK,
                     "returned 2");
        assert_ok(taho_mpi_get_failure(state, x, x + 1));
        assert_between(-7 + 0.5 * 75, x[0], x[1]);
        (void)catch_up();
    }
    assert_between(time_of(t.state), 20 * t.dt, 99);
    rule.nth = rank == 1;
    assert_fails(taho_mpi_advance(t.scheme, state, time_of(t.state) + t.dt / 2),
                 TAHO_ERROR_CALLBACK, "returned 2");
}

static void a_place_across_the_periodic_seam_is_the_whole_grid(void **unused) {
    (void)unused;
    double x[2];
    assert_ok(taho_state_set_boundary_periodic(t.state));
    assert_ok(taho_mpi_set_boundary_periodic(state));
    rule.nth = rank == 0;
    assert_fails(taho_mpi_advance_steps(t.scheme, state, 1), TAHO_ERROR_CALLBACK, "returned 2");
    assert_ok(taho_mpi_get_failure(state, x, x + 1));
    assert_all_near(2, x, ((double[]){-7, 52.5}), 0);
}

static void a_failure_of_mpi_is_a_status(void **unused) {
    (void)unused;
    taho_state *whole = NULL;
    links_are_down = true;
    assert_fails(taho_mpi_gather(&whole, state, 0), rank ? TAHO_ERROR_MPI : TAHO_OK, "MPI call");
    links_are_down = false;
    taho_state_destroy(whole);

    MPI_Comm bridge = MPI_COMM_NULL;
    taho_mpi_state *made = NULL;
    MPI_Intercomm_create(split[2], 0, MPI_COMM_WORLD, rank < 2 ? 3 : 1, 0, &bridge);
    assert_fails(taho_mpi_create(&made, bridge, t.a.model, 9, 0, 1), TAHO_ERROR_ARGUMENT, "inter");
    MPI_Comm_free(&bridge);
}

static void assert_errors_are_fatal(MPI_Comm comm) {
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    MPI_Comm_get_errhandler(comm, &handler);
    assert_true(handler == MPI_ERRORS_ARE_FATAL);
    MPI_Errhandler_free(&handler);
}

static void a_bad_fortran_handle_is_a_status(void **unused) {
    (void)unused;
    taho_mpi_state *made = NULL;
    MPI_Comm freed = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_SELF, &freed);
    const MPI_Fint handles[] = {12345, -1, MPI_Comm_c2f(MPI_COMM_NULL), MPI_Comm_c2f(freed)};
    MPI_Comm_free(&freed);
    for (size_t n = 0; n < COUNT(handles); n++)
        assert_fails(taho_mpi_create_fortran(&made, handles[n], t.a.model, 9, 0, 1),
                     TAHO_ERROR_ARGUMENT, "no communicator");
    assert_errors_are_fatal(MPI_COMM_WORLD);
    assert_errors_are_fatal(MPI_COMM_SELF);
}

#ifdef MPICH
/* MPICH has about 2000, and Open MPI more than a test has time for. */
static void running_out_of_communicators_is_a_status(void **unused) {
    (void)unused;
    static taho_mpi_state *made[1 << 16];
    size_t count = 0;
    taho_status status = TAHO_OK;
    while (status == TAHO_OK && count < COUNT(made))
        status = taho_mpi_create(&made[count++], MPI_COMM_SELF, t.a.model, 1, 0, 1);
    assert_fails(status, TAHO_ERROR_MPI, "Too many communicators");
    while (count > 0)
        taho_mpi_destroy(made[--count]);
    assert_errors_are_fatal(MPI_COMM_SELF);
}
#endif

static int dries_up(void *context, size_t points, const double *times, double *f) {
    return times[points - 1] > 3 ? 7 : trial_inflow(context, points, times, f);
}

static void a_failing_inflow_stops_all_at_the_serial_time(void **unused) {
    (void)unused;
    assert_ok(taho_state_set_boundary_inflow(t.state, TAHO_SIDE_RIGHT, dries_up, &t));
    assert_ok(taho_mpi_set_boundary_inflow(state, TAHO_SIDE_RIGHT, dries_up, &t));
    assert_fails(taho_advance(t.scheme, t.state, 9), TAHO_ERROR_CALLBACK, "returned 7");
    assert_fails(taho_mpi_advance(t.scheme, state, 9), TAHO_ERROR_CALLBACK, "7 in cell 119");
    assert_near(time_of(t.state), 3, 0);
}

/* The rim of rank 2's halo starts with a flux that its ghost cell keeps up for a whole block. That
 * piles u higher than the true solution ever has it. */
static void a_failure_on_a_stale_rim_is_no_failure(void **unused) {
    (void)unused;
    assert_ok(taho_state_set_f(t.state, (double[2 * CELLS]){[44] = -0.4, [CELLS + 44] = 0.4}, 240));
    taho_mpi_destroy(state);
    state = spread(&t, MPI_COMM_WORLD);
    rule.top = 0.36;
    assert_ok(taho_advance_steps(t.scheme, t.state, 32));
    assert_ok(taho_mpi_advance_steps(t.scheme, state, 32));
    assert_int_equal(rule.refusals > 0, rank == 2);
}

static int stop_after(void *context, double now, double t_end) {
    assert_near(t_end, 100 * t.dt, 0);
    return now > *(const double *)context;
}

static void one_rank_can_cancel(void **unused) {
    (void)unused;
    double when = rank == 3 ? 3 : 99;
    assert_ok(taho_mpi_set_progress(state, stop_after, &when));
    assert_fails(taho_mpi_advance_steps(t.scheme, state, 100), TAHO_ERROR_CANCELLED, "cancelled");
    assert_between(catch_up(), 3, 3 + 16 * t.dt);
    when = 99;
    assert_ok(taho_mpi_advance(t.scheme, state, 100 * t.dt));
    (void)catch_up();
}

static int profile(void *context, size_t points, const double *x, double *u) {
    (void)x;
    memset(u, 0, points * sizeof *u);
    return *(const int *)context == 1;
}

static void a_bad_argument_on_one_rank_changes_nothing(void **unused) {
    (void)unused;
    const taho_status bad = TAHO_ERROR_ARGUMENT;
    const bool odd = rank == 1;
    double u[CELLS] = {odd ? NAN : 0.1};
    taho_mpi_state *made = NULL;
    taho_state *whole = NULL;
    MPI_Comm all = MPI_COMM_WORLD;
    assert_fails(taho_mpi_set_u(state, u, CELLS / 4), bad, "rank 1: u[0] is nan");
    assert_fails(taho_mpi_set_time(state, u[0]), bad, "rank 1: t is nan");
    assert_fails(taho_mpi_init_u(state, profile, &rank, 0), TAHO_ERROR_CALLBACK, "rank 1: the pro");
    assert_fails(taho_mpi_set_boundary_fixed(state, 0, u, 1), bad, "rank 1: u[0]");
    assert_fails(taho_mpi_advance(odd ? NULL : t.scheme, state, 1), bad, "scheme is NULL");
    assert_fails(taho_mpi_advance(t.scheme, state, odd ? -1 : 1), bad, "before");
    assert_fails(taho_mpi_advance_steps(t.scheme, state, UINT64_MAX), TAHO_ERROR_LIMIT, "steps");
    assert_fails(taho_mpi_norm(state, 0, 0, odd ? NULL : u, 1), bad, "values is NULL");
    assert_fails(taho_mpi_moments(state, u, NULL, NULL, odd ? 2 : 1), bad, "count is 2");
    assert_fails(taho_mpi_get_crossed(state, 0, u, odd ? 99 : 1), bad, "count is 99");
    assert_fails(taho_mpi_gather(odd ? NULL : &whole, state, 1), bad, "out is NULL");
    assert_fails(taho_mpi_gather(&whole, state, 4), bad, "root is 4");
    assert_fails(taho_mpi_save(state, NULL), bad, "rank 0: path is NULL");
    assert_fails(taho_mpi_create(odd ? NULL : &made, all, t.a.model, 9, 0, 1), bad, "out is NULL");
    assert_fails(taho_mpi_create(&made, all, odd ? NULL : t.a.model, 9, 0, 1), bad, "model is");
    assert_fails(taho_mpi_create(&made, all, t.a.model, !odd, 0, 1), bad, "cells is 0");
    assert_fails(taho_mpi_create(&made, all, t.a.model, 9, 0, 1e308), bad, "length");
    assert_fails(taho_mpi_create(&made, all, t.a.model, SIZE_MAX, 0, 1), TAHO_ERROR_LIMIT, "cells");
    assert_fails(taho_mpi_create(&made, MPI_COMM_NULL, t.a.model, 9, 0, 1), bad, "MPI_COMM_NULL");
    assert_fails(taho_mpi_scatter(&made, all, t.a.model, 1, NULL), bad, "whole is NULL");
    assert_fails(taho_mpi_advance(t.scheme, NULL, 1), bad, "state is NULL");
    pretended_version = odd ? TAHO_VERSION_NUMBER + 1 : 0;
    assert_fails(taho_mpi_create(&made, all, t.a.model, 9, 0, 1), TAHO_ERROR_VERSION, "release");
    pretended_version = 0;
    assert_null(made);
    assert_null(whole);
}

static void ranks_that_disagree_are_told(void **unused) {
    (void)unused;
    const taho_status mismatch = TAHO_ERROR_MISMATCH;
    const bool odd = rank == 2;
    taho_mpi_state *made = NULL;
    taho_scheme *scheme = NULL;
    assert_ok(taho_scheme_create(&scheme, t.a.model, TAHO_METHOD_KINETIC2, 0.5, odd ? 0.1 : 0.2));
    assert_fails(taho_mpi_advance(scheme, state, 1), mismatch, "taho_mpi_advance");
    taho_scheme_destroy(scheme);
    assert_fails(taho_mpi_advance(t.scheme, state, odd ? 9 : 1), mismatch, "disagree");
    assert_fails(taho_mpi_advance_steps(t.scheme, state, odd), mismatch, "disagree");
    assert_fails(taho_mpi_set_halo(state, odd), mismatch, "disagree");
    assert_fails(taho_mpi_set_boundary_outflow(state, odd), mismatch, "disagree");
    assert_fails(odd ? taho_mpi_save(state, NULL) : taho_mpi_set_time(state, 1), mismatch, "disa");
    assert_fails(taho_mpi_create(&made, MPI_COMM_WORLD, t.a.model, 9, odd, 1), mismatch, "disag");
    assert_ok(taho_model_set_tau(t.a.model, 2));
    assert_fails(taho_mpi_scatter(&made, MPI_COMM_WORLD, t.a.model, 0, t.state), mismatch, "anoth");
    assert_ok(taho_model_set_tau(t.a.model, odd ? 3 : 2));
    assert_fails(taho_mpi_create(&made, MPI_COMM_WORLD, t.a.model, 9, 0, 1), mismatch, "model");
}

static taho_status allocating_call(int call, const char *path) {
    taho_mpi_state *made = NULL;
    taho_state *whole = NULL;
    MPI_Comm all = MPI_COMM_WORLD;
    const taho_status status = call == 0   ? taho_mpi_save(state, path)
                               : call == 1 ? taho_mpi_load(&made, all, t.a.model, path)
                               : call == 2 ? taho_mpi_create(&made, all, t.a.model, 9, 0, 1)
                               : call == 3 ? taho_mpi_scatter(&made, all, t.a.model, 0, t.state)
                               : call == 4 ? taho_mpi_gather(&whole, state, 0)
                               : call == 5 ? taho_mpi_advance(t.scheme, state, 3.3 * t.dt)
                                           : taho_mpi_set_boundary_periodic(state);
    assert_true(status == TAHO_OK || (!made && !whole));
    taho_mpi_destroy(made);
    taho_state_destroy(whole);
    return status;
}

static void each_allocation_may_fail_on_one_rank(void **unused) {
    (void)unused;
    const folder place = folder_create();
    for (int call = 0; call < 7; call++) {
        const int culprit = call == 2 || call >= 5 ? 3 : 0;
        taho_status status = TAHO_ERROR_MEMORY;
        for (size_t nth = 1; status != TAHO_OK; nth++) {
            fail_allocation(rank == culprit ? nth : 0);
            status = allocating_call(call, place.file);
            const bool failed = rank == culprit ? allocation_count() >= nth : status != TAHO_OK;
            fail_allocation(0);
            assert_fails(status, failed ? TAHO_ERROR_MEMORY : TAHO_OK, "out of memory");
            assert_true(failed || nth > 1);
        }
        if (call == 5)
            assert_near(catch_up(), 3.3 * t.dt, 0);
    }
    assert_ok(taho_state_set_boundary_periodic(t.state));
    folder_remove(&place);
}

static void a_file_that_fails_does_so_on_all(void **unused) {
    (void)unused;
    const folder place = folder_create();
    taho_mpi_state *made = NULL;
    MPI_Comm all = MPI_COMM_WORLD;
    assert_fails(taho_mpi_load(&made, all, t.a.model, place.file), TAHO_ERROR_IO, "No such file");
    assert_int_equal(taho_last_errno(), ENOENT);
    assert_ok(taho_state_set_boundary_ghost(t.state, TAHO_SIDE_RIGHT, trial_ghost, &t));
    start_with(3, 0.1);
    assert_ok(taho_checkpoint_save(t.state, place.file));

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){900, usual.rlim_max}), 0);
    const taho_status status = taho_mpi_save(state, place.file);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_fails(status, TAHO_ERROR_IO, "File too large");
    assert_int_equal(folder_count(&place), 1);

    assert_ok(taho_mpi_load(&made, all, t.a.model, place.file));
    assert_fails(taho_mpi_advance(t.scheme, made, 1), TAHO_ERROR_ARGUMENT, "right end's ghost");
    assert_same_state(made, t.state, all);
    taho_mpi_destroy(made);
    assert_int_equal(truncate(place.file, 900), 0);
    assert_fails(taho_mpi_load(&made, all, t.a.model, place.file), TAHO_ERROR_FORMAT, "truncated");
    folder_remove(&place);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int test_errors(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_blow_up_is_reported_as_in_serial),
        TEST(a_callback_that_fails_once_on_one_rank_is_heard),
        TEST(a_place_across_the_periodic_seam_is_the_whole_grid),
        TEST(a_failure_of_mpi_is_a_status),
        TEST(a_bad_fortran_handle_is_a_status),
#ifdef MPICH
        TEST(running_out_of_communicators_is_a_status),
#endif
        TEST(a_failing_inflow_stops_all_at_the_serial_time),
        TEST(a_failure_on_a_stale_rim_is_no_failure),
        TEST(one_rank_can_cancel),
        TEST(a_bad_argument_on_one_rank_changes_nothing),
        TEST(ranks_that_disagree_are_told),
        TEST(each_allocation_may_fail_on_one_rank),
        TEST(a_file_that_fails_does_so_on_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
