/* MUSCL, media, tables and histories: on any number of ranks, all is the serial result. */
#include "mpi/ranks.h"

#include <math.h>
#include <stdlib.h>

enum { K = 2, ROWS = 2 * K, TERMS = 7, ENDS = 8 };
#define DX 0.1

/* A jump inside a cell, on a slope. It serves as r, σ, q and the data. */
static int layered(void *rows, size_t points, const double *x, double *values) {
    for (size_t r = 0; r < *(const size_t *)rows; r++)
        for (size_t j = 0; j < points; j++)
            values[r * points + j] = (x[j] < 0.43 ? 0.3 : 0.1) + 0.05 * sin(3 * x[j] + (double)r);
    return 0;
}

/* The source fails from this time on, at the right of x = 2. */
static double breakdown;

static int reaction(void *context, double t, size_t points, const double *x, const double *f,
                    double *r) {
    (void)context;
    for (size_t e = 0; e < ROWS * points; e++)
        r[e] = 0.1 * cos(t + x[e % points]) - f[e] * f[(e + points) % (ROWS * points)];
    return t > breakdown && x[points - 1] > 2;
}

static int road(void *context, size_t points, const double *x, const double *u, double *F) {
    (void)context;
    for (size_t e = 0; e < K * points; e++)
        F[e] = (0.5 + (x ? 0.2 * sin(x[e % points]) : 0)) * u[e] * (1 - u[e]);
    return 0;
}

static int even_road(void *context, size_t points, const double *u, double *F) {
    return road(context, points, NULL, u, F);
}

static int pump(void *context, size_t points, const double *t, double *f) {
    return layered(context, points, t, f);
}

static size_t of_u = K;
static size_t of_f = ROWS;

static taho_model *model_with(int terms) {
    taho_model *model = NULL;
    assert_ok(terms & TAHO_TERM_VARYING_MAXWELLIANS
                  ? taho_model_create_jin_xin_varying(&model, K, 2, road, NULL, NULL, 0)
                  : taho_model_create_jin_xin_callback(&model, K, 2, even_road, NULL, NULL, NULL));
    if (terms & TAHO_TERM_RATE)
        assert_ok(taho_model_set_rate(model, layered, &of_u));
    if (terms & TAHO_TERM_ABSORPTION)
        assert_ok(taho_model_set_absorption(model, layered, &of_u));
    if (terms & TAHO_TERM_FIXED_SOURCE)
        assert_ok(taho_model_set_fixed_source(model, layered, &of_f));
    if (terms & (TAHO_TERM_SOURCE | TAHO_TERM_STIFF_SOURCE))
        assert_ok(taho_model_set_source(model, reaction, NULL));
    if (terms & TAHO_TERM_STIFF_SOURCE)
        assert_ok(taho_model_set_source_stiff(model, 1));
    if (terms & TAHO_TERM_DIFFUSION)
        assert_ok(taho_model_set_diffusion(model, (double[]){0.01, 0, 0.02, 0.03}, ROWS));
    return model;
}

/* One problem, serial and on ranks. */
static taho_model *model;
static taho_scheme *scheme;
static taho_state *serial;
static taho_mpi_state *state;
static MPI_Comm comm;

#define ON_BOTH(function, ...)                                                                     \
    do {                                                                                           \
        assert_ok(taho_state_##function(serial, __VA_ARGS__));                                     \
        assert_ok(taho_mpi_##function(state, __VA_ARGS__));                                        \
    } while (0)

static void use_method(taho_method method) {
    taho_scheme_destroy(scheme);
    assert_ok(taho_scheme_create(&scheme, model, method, DX, 0.0125));
}

static void open_both(MPI_Comm ranks, int terms, taho_method method, size_t cells) {
    comm = ranks;
    breakdown = INFINITY;
    model = model_with(terms);
    scheme = NULL;
    use_method(method);
    assert_ok(taho_state_create(&serial, model, cells, 0.05, DX));
    assert_ok(taho_mpi_create(&state, comm, model, cells, 0.05, DX));
    assert_same_state(state, serial, comm);
    ON_BOTH(init_f, layered, &of_f, TAHO_SAMPLING_SHARPENED);
    ON_BOTH(start_history, TAHO_SIDE_LEFT, 0);
    ON_BOTH(start_history, TAHO_SIDE_RIGHT, 0.07);
}

static void close_both(void) {
    assert_same_state(state, serial, comm);
    taho_mpi_destroy(state);
    taho_state_destroy(serial);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void advance_both(double t) {
    assert_ok(taho_advance(scheme, serial, t));
    assert_ok(taho_mpi_advance(scheme, state, t));
}

static void set_end(taho_side side, size_t kind) {
    static const double times[] = {0.02, 0.1, 0.33};
    static const double f[3 * ROWS] = {0.1, 0.3, 0, 0.2, 0.1, 0.1, 0, 0.3, 0.2, 0.1, 0, 0.2};
    if (kind == 1)
        ON_BOTH(set_boundary_fixed, side, f, K);
    if (kind == 2)
        ON_BOTH(set_boundary_outflow, side);
    if (kind == 3)
        ON_BOTH(set_boundary_wall, side, NULL);
    if (kind == 4)
        ON_BOTH(set_boundary_inflow, side, pump, &of_f);
    if (kind == 5)
        ON_BOTH(set_boundary_inflow_constant, side, side ? NULL : f, ROWS);
    if (kind == 6)
        ON_BOTH(set_boundary_inflow_table, side, 3, times, f, (taho_interpolation)side);
    if (kind == 7) {
        assert_ok(taho_state_set_boundary_periodic(serial));
        assert_ok(taho_mpi_set_boundary_periodic(state));
    }
}

/* No term, each alone, and all at once; on grids down to fewer cells than ranks. */
static void every_term_meets_every_end(void **unused) {
    (void)unused;
    static const size_t sizes[] = {70, 5, 23, 1, 9, 150, 3, 8, 7, 41, 2};
    for (size_t n = 0; n < 2 * (size_t)(TERMS + 2) * ENDS; n++) {
        const size_t which = n / 2 % (TERMS + 2);
        const size_t left = n / 2 / (TERMS + 2);
        const int terms = which <= TERMS ? 1 << which >> 1 : (1 << TERMS) - 1;
        if (n % 2)
            open_both(split[n % 5 % SPLITS], terms & ~TAHO_TERM_DIFFUSION, TAHO_METHOD_KINETIC2,
                      sizes[n % COUNT(sizes)]);
        else
            open_both(split[n % 5 % SPLITS], terms, TAHO_METHOD_MUSCL, sizes[n % COUNT(sizes)]);
        set_end(TAHO_SIDE_RIGHT, (n + left) % (ENDS - 1));
        set_end(TAHO_SIDE_LEFT, left);
        assert_ok(taho_mpi_set_halo(state, n % 7 < 4 ? n % 7 : 0));
        advance_both(0.13);
        advance_both(0.4);
        close_both();
    }
}

enum { ALL_BUT_DIFFUSION = ((1 << TERMS) - 1) & ~TAHO_TERM_DIFFUSION, MOST_CELLS = 1300 };

static void methods_and_ends_may_change_between_runs(void **unused) {
    (void)unused;
    for (size_t cells = 3; cells < 60; cells = 2 * cells + 1) {
        open_both(split[0], ALL_BUT_DIFFUSION, TAHO_METHOD_KINETIC2, cells);
        for (size_t n = 1; n <= 6; n++) {
            set_end((taho_side)(n % 2), 4 + n % 4);
            advance_both(0.1 * (double)n);
            use_method(n % 2 ? TAHO_METHOD_MUSCL : TAHO_METHOD_KINETIC2);
        }
        ON_BOTH(set_time, 0.25);
        ON_BOTH(clear_history, TAHO_SIDE_LEFT);
        advance_both(0.5);
        close_both();
    }
}

static void the_added_mass_and_the_histories_reach_every_rank(void **unused) {
    (void)unused;
    for (size_t cells = 3; cells < 60; cells *= 17) {
        enum { SPANS = 5 };
        double values[2][(2 + K) * SPANS] = {{0}};
        const double t = 0.05 * (1 + rank_in(split[0]));
        size_t spans = 0;
        open_both(split[0], ALL_BUT_DIFFUSION, TAHO_METHOD_MUSCL, cells);
        advance_both(0.35);
        assert_ok(taho_mpi_get_history_length(state, TAHO_SIDE_RIGHT, &spans));
        assert_int_equal(spans, SPANS);
        double *a = values[0];
        double *b = values[1];
        assert_ok(
            taho_state_get_history(serial, TAHO_SIDE_RIGHT, spans, a, a + spans, a + 2 * spans));
        assert_ok(taho_mpi_get_history(state, TAHO_SIDE_RIGHT, spans, b, b + spans, b + 2 * spans));
        assert_memory_equal(a, b, sizeof *values);
        assert_ok(taho_state_sample_history(serial, TAHO_SIDE_LEFT, 1, &t, a));
        assert_ok(taho_mpi_sample_history(state, TAHO_SIDE_LEFT, 1, &t, b));
        assert_ok(taho_state_get_added(serial, a + K, K));
        assert_ok(taho_mpi_get_added(state, b + K, K));
        assert_memory_equal(a, b, sizeof *values);
        assert_true(b[K] != 0);

        assert_fails(taho_mpi_sample_history(state, TAHO_SIDE_LEFT, 1, &(double){2 * t}, b),
                     TAHO_ERROR_ARGUMENT, "rank 3: t[0] is 0.4");
        assert_fails(taho_mpi_start_history(state, TAHO_SIDE_LEFT, t), TAHO_ERROR_MISMATCH,
                     "interval");
        assert_fails(taho_mpi_get_history_length(state, (taho_side)2, &spans), TAHO_ERROR_ARGUMENT,
                     "side");
        ON_BOTH(clear_history, TAHO_SIDE_RIGHT);
        assert_fails(taho_mpi_get_history(state, TAHO_SIDE_RIGHT, 0, NULL, NULL, NULL),
                     TAHO_ERROR_ARGUMENT, "no history");
        close_both();
    }
}

static void a_rank_reads_its_medium_and_updates_its_cells(void **unused) {
    (void)unused;
    static const struct {
        size_t rows;
        taho_status (*get)(const taho_state *, double *, size_t);
        taho_status (*get_own)(const taho_mpi_state *, double *, size_t);
    } ways[] = {{K, taho_state_get_rate, taho_mpi_get_rate},
                {K, taho_state_get_absorption, taho_mpi_get_absorption},
                {ROWS, taho_state_get_fixed_source, taho_mpi_get_fixed_source},
                {K, taho_state_get_flux, taho_mpi_get_flux},
                {ROWS, taho_state_get_f, taho_mpi_get_f}};
    for (size_t cells = 3; cells <= 51; cells *= 17) {
        double all[ROWS * 51];
        double own[ROWS * 51];
        size_t first = 0;
        size_t owned = 0;
        open_both(split[0], ALL_BUT_DIFFUSION, TAHO_METHOD_KINETIC2, cells);
        advance_both(0.1);
        assert_ok(taho_mpi_get_part(state, &first, &owned));
        for (size_t n = 0; n < COUNT(ways); n++) {
            assert_ok(ways[n].get(serial, all, ways[n].rows * cells));
            assert_ok(ways[n].get_own(state, own, ways[n].rows * owned));
            for (size_t r = 0; r < ways[n].rows; r++)
                assert_all_near(owned, own + r * owned, all + r * cells + first, 0);
        }
        for (size_t j = 0; j < cells; j++)
            all[j] *= 1.1;
        for (size_t j = 0; j < owned; j++)
            own[j] *= 1.1;
        assert_ok(taho_state_update_f(serial, all, ROWS * cells));
        assert_ok(taho_mpi_update_f(state, own, ROWS * owned));
        assert_same_state(state, serial, comm);
        advance_both(0.2);
        close_both();
    }
}

/* The ranks that went further give back their added mass and their spans. */
static void a_failing_source_stops_all_at_the_serial_time(void **unused) {
    (void)unused;
    for (size_t n = 0; n < 2; n++) {
        open_both(split[0], ALL_BUT_DIFFUSION, n ? TAHO_METHOD_MUSCL : TAHO_METHOD_KINETIC2, 80);
        advance_both(0.025);
        breakdown = 0.16;
        assert_fails(taho_advance(scheme, serial, 1), TAHO_ERROR_CALLBACK, "source");
        assert_fails(taho_mpi_advance(scheme, state, 1), TAHO_ERROR_CALLBACK, "source");
        assert_between(time_of(serial), 0.14, 0.18);
        breakdown = INFINITY;
        assert_same_state(state, serial, comm);
        advance_both(0.3);
        close_both();
    }
}

static void a_checkpoint_of_a_medium_is_serial_and_reopens(void **unused) {
    (void)unused;
    const folder place = folder_create();
    open_both(split[0], (1 << TERMS) - 1, TAHO_METHOD_MUSCL, MOST_CELLS);
    set_end(TAHO_SIDE_LEFT, 6);
    set_end(TAHO_SIDE_RIGHT, 5);
    for (size_t n = 1; n <= SPLITS; n++) {
        advance_both(0.04 * (double)n);
        assert_ok(taho_mpi_save(state, place.file));
        const saved expected = save(serial);
        if (rank_in(comm) == 0)
            assert_same_bytes(expected, read_file(place.file));
        write_file(place.file, expected);
        free(expected.bytes);
        taho_mpi_destroy(state);
        comm = split[n % SPLITS];
        assert_ok(n == 2 ? taho_mpi_scatter(&state, comm, model, 1, serial)
                         : taho_mpi_load(&state, comm, model, place.file));
    }
    taho_mpi_state *other = NULL;
    assert_ok(taho_model_set_absorption_constant(model, (double[]){1, 1}, K));
    assert_fails(taho_mpi_load(&other, comm, model, place.file), TAHO_ERROR_MISMATCH, "medium");
    assert_fails(taho_mpi_scatter(&other, comm, model, 0, serial), TAHO_ERROR_MISMATCH, "another");
    close_both();
    folder_remove(&place);
}

static taho_status allocating_call(int call, const char *path) {
    taho_mpi_state *made = NULL;
    taho_state *whole = NULL;
    const taho_status status =
        call == 0   ? taho_mpi_save(state, path)
        : call == 1 ? taho_mpi_load(&made, comm, model, path)
        : call == 2 ? taho_mpi_scatter(&made, comm, model, 0, serial)
        : call == 3 ? taho_mpi_gather(&whole, state, 0)
        : call == 4 ? taho_mpi_set_halo(state, 3)
        : call == 5
            ? taho_mpi_sample_history(state, TAHO_SIDE_LEFT, 1, &(double){0}, (double[K]){0})
            : taho_mpi_set_boundary_inflow_constant(state, TAHO_SIDE_RIGHT, NULL, 0);
    taho_mpi_destroy(made);
    taho_state_destroy(whole);
    return status;
}

static void each_allocation_may_fail_in_a_medium(void **unused) {
    (void)unused;
    const folder place = folder_create();
    open_both(split[0], ALL_BUT_DIFFUSION, TAHO_METHOD_MUSCL, 30);
    set_end(TAHO_SIDE_LEFT, 6);
    set_end(TAHO_SIDE_RIGHT, 5);
    advance_both(0.1);
    for (int n = 0; n < 14; n++) {
        const bool culprit = rank_in(comm) == n % 2 * 3;
        for (size_t nth = 1, more = 1; more; nth++) {
            fail_allocation(culprit ? nth : 0);
            const taho_status status = allocating_call(n / 2, place.file);
            more = culprit && allocation_count() >= nth;
            fail_allocation(0);
            MPI_Bcast(&more, sizeof more, MPI_BYTE, n % 2 * 3, comm);
            assert_fails(status, more ? TAHO_ERROR_MEMORY : TAHO_OK, "out of memory");
        }
    }
    advance_both(0.2);
    close_both();
    folder_remove(&place);
}

int test_media(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_term_meets_every_end),
        cmocka_unit_test(methods_and_ends_may_change_between_runs),
        cmocka_unit_test(the_added_mass_and_the_histories_reach_every_rank),
        cmocka_unit_test(a_rank_reads_its_medium_and_updates_its_cells),
        cmocka_unit_test(a_failing_source_stops_all_at_the_serial_time),
        cmocka_unit_test(a_checkpoint_of_a_medium_is_serial_and_reopens),
        cmocka_unit_test(each_allocation_may_fail_in_a_medium),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
