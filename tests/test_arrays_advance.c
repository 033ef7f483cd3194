/* Many steps on the host's arrays, against a state and against single steps. */
#include "support/host.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Those that the steps reach; any others stay NaN. */
static void wrap_ghosts(host *h, size_t reach) {
    for (size_t r = 0; r < h->rows; r++)
        for (size_t g = 0; g < reach; g++) {
            *host_entry(h, h->f, r, h->ghosts - 1 - g) =
                *host_entry(h, h->f, r, h->ghosts + h->cells - 1 - g % h->cells);
            *host_entry(h, h->f, r, h->ghosts + h->cells + g) =
                *host_entry(h, h->f, r, h->ghosts + g % h->cells);
        }
}

static taho_status advance(const taho_scheme *scheme, const host *h, size_t steps, double x0,
                           double t, double *crossed) {
    return taho_advance_arrays(scheme, steps, h->cells, h->ghosts, h->f, h->f_new, h->row_stride,
                               h->cell_stride, x0, t, crossed);
}

/* The new cells are those of the state from `first` on, and nothing else is written. */
static void assert_holds(const host *h, const taho_state *state, size_t first, size_t state_cells,
                         double tolerance) {
    double *f = read_f(state);
    for (size_t r = 0; r < h->rows; r++)
        for (size_t j = 0; j < h->cells; j++)
            assert_near(*host_entry(h, h->f_new, r, h->ghosts + j), f[r * state_cells + first + j],
                        tolerance);
    size_t written = 0;
    for (size_t e = 0; e < h->size; e++)
        written += isnan(h->f_new[e]) ? 0 : 1;
    assert_int_equal(written, h->rows * h->cells);
    free(f);
}

static size_t ghosts_for(const taho_scheme *scheme, size_t steps) {
    size_t ghosts = 0;
    assert_ok(taho_scheme_count_ghost_cells(scheme, steps, &ghosts));
    return ghosts;
}

static double mass_in(const host *h, double *array, size_t k, size_t c, size_t first, size_t end) {
    double sum = 0;
    for (size_t r = c; r < h->rows; r += k)
        for (size_t j = first; j < end; j++)
            sum += TRIAL_DX * *host_entry(h, array, r, h->ghosts + j);
    return sum;
}

/* A part of the cells has the bits of the whole, and its mass changes by what crossed. */
static void check_part(const trial *t, const host *whole, size_t steps) {
    const size_t first = whole->cells / 3;
    const size_t k = t->a.k;
    host part = *whole;
    double *f_new = doubles(whole->size);
    double crossed[2 * ZOO_K];
    part.cells = whole->cells / 2 + 1;
    part.f += first * part.cell_stride;
    part.f_new = f_new + first * part.cell_stride;
    assert_ok(advance(t->scheme, &part, steps, 0, 0, crossed));
    for (size_t r = 0; r < part.rows; r++)
        for (size_t j = part.ghosts; j < part.ghosts + part.cells; j++)
            assert_near(*host_entry(&part, part.f_new, r, j),
                        *host_entry(whole, whole->f_new, r, first + j), 0);
    for (size_t c = 0; c < k; c++)
        assert_near(mass_in(&part, part.f_new, k, c, 0, part.cells) -
                        mass_in(&part, part.f, k, c, 0, part.cells),
                    crossed[c] + crossed[k + c], 1e-11);
    free(f_new);
}

/* From equilibrium, since a state damps KINETIC2's initial layer. */
static void every_method_and_layout_goes_as_a_ring_does(void **unused) {
    (void)unused;
    static const size_t sizes[] = {1, 9, 70, 2700};
    static const size_t counts[] = {0, 1, 2, 5, 6, 33, 70};
    for (size_t n = 0; n < (size_t)METHODS * HOST_LAYOUTS * 6; n++) {
        const size_t cells = sizes[n / METHODS % COUNT(sizes)];
        const size_t steps = counts[n % COUNT(counts)];
        trial t;
        trial_open(&t, (trial_plan){.method = every_method[n % METHODS],
                                    .index = n + n / METHODS,
                                    .cells = cells,
                                    .ends = {TAHO_BOUNDARY_PERIODIC, TAHO_BOUNDARY_PERIODIC}});
        double *u = read_u(t.state);
        assert_ok(taho_state_set_u(t.state, u, t.a.k * cells));
        free(u);
        const size_t reach = ghosts_for(t.scheme, steps);
        host h = open_host(t.state, t.rows, cells, n / METHODS % HOST_LAYOUTS, reach + n % 2);
        wrap_ghosts(&h, reach);
        assert_ok(advance(t.scheme, &h, steps, 0, 0, NULL));
        assert_ok(taho_advance_steps(t.scheme, t.state, steps));
        assert_holds(&h, t.state, 0, cells, 1e-13);
        check_part(&t, &h, steps);
        close_host(&h);
        trial_close(&t);
    }
}

static int wavy(void *context, size_t points, const double *x, double *values) {
    const size_t rows = context ? 2 : 1;
    for (size_t e = 0; e < rows * points; e++)
        values[e] = 0.3 + 0.2 * sin(x[e % points] + (double)(e >= points));
    return 0;
}

static int pulsing(void *context, double t, size_t points, const double *x, const double *f,
                   double *r) {
    (void)context;
    for (size_t e = 0; e < 2 * points; e++)
        r[e] = sin(3 * t + x[e % points]) / 10 - f[e] * f[e];
    return 0;
}

static int narrowing(void *context, size_t points, const double *x, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = (1 + cos(x[j]) / 4) * u[j] * (1 - u[j]);
    return 0;
}

enum { TERMS = 7 };

/* With one term, or for the last n with all that KINETIC2 takes. */
static taho_model *model_with(size_t n) {
    static int both;
    const bool all = n == TERMS - 1;
    taho_model *model = NULL;
    if (n == 0 || all)
        assert_ok(taho_model_create_jin_xin_varying(&model, 1, 2, narrowing, NULL, NULL, 0));
    else
        assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1, -1}, 3));
    if (n == 1 || all)
        assert_ok(taho_model_set_rate(model, wavy, NULL));
    if (n == 2 || all)
        assert_ok(taho_model_set_absorption(model, wavy, NULL));
    if (n == 3 || all)
        assert_ok(taho_model_set_fixed_source(model, wavy, &both));
    if (n == 4 || all)
        assert_ok(taho_model_set_source(model, pulsing, NULL));
    if (n == 5)
        assert_ok(taho_model_set_diffusion(model, (double[]){0.01, 0.02}, 2));
    return model;
}

/* The state's outer cells are the host's ghost cells. Two calls, so the second starts off
 * equilibrium and later. */
static void every_term_acts_at_its_place_and_time(void **unused) {
    (void)unused;
    enum { CELLS = 900, STEPS = 7 };
    const double x0 = -3;
    for (size_t n = 0; n < 2 * (size_t)TERMS; n++) {
        taho_model *model = model_with(n / 2);
        taho_scheme *scheme = NULL;
        taho_state *state = NULL;
        const bool is_muscl = n % 2 || n / 2 == 5;
        assert_ok(taho_scheme_create(&scheme, model,
                                     is_muscl ? TAHO_METHOD_MUSCL : TAHO_METHOD_KINETIC2, 0.1, 0));
        assert_ok(taho_state_create(&state, model, CELLS, x0, 0.1));
        assert_ok(taho_state_init_u(state, wavy, NULL, TAHO_SAMPLING_POINTS));
        assert_ok(taho_state_set_time(state, 2));
        for (size_t call = 0; call < 2; call++) {
            host h = open_host(state, 2, CELLS, n % HOST_LAYOUTS, 0);
            h.ghosts = ghosts_for(scheme, STEPS);
            h.cells -= 2 * h.ghosts;
            assert_int_equal(h.ghosts, is_muscl ? 2 * STEPS : STEPS);
            assert_fails(
                taho_step_arrays(scheme, h.cells, h.f, h.f_new, h.row_stride, h.cell_stride, NULL),
                TAHO_ERROR_UNSUPPORTED, "use taho_advance_arrays");
            assert_ok(
                advance(scheme, &h, STEPS, x0 + 0.1 * (double)h.ghosts, time_of(state), NULL));
            assert_ok(taho_advance_steps(scheme, state, STEPS));
            assert_holds(&h, state, h.ghosts, CELLS, 1e-12);
            close_host(&h);
        }
        taho_state_destroy(state);
        taho_scheme_destroy(scheme);
        taho_model_destroy(model);
    }
}

static void bad_calls_are_named(void **unused) {
    (void)unused;
    static const taho_method methods[] = {TAHO_METHOD_STD, TAHO_METHOD_KINETIC2, TAHO_METHOD_MUSCL};
    taho_model *model = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 1, host_flux, NULL, NULL, NULL));
    for (size_t n = 0; n < COUNT(methods); n++) {
        taho_scheme *s = NULL;
        double f[100] = {0};
        double g[100];
        size_t ghosts = 0;
        const host h = {2, 10, 20, 50, 1, 100, f, g};
        assert_ok(taho_scheme_create(&s, model, methods[n], 0.1, 0));
        assert_fails(taho_scheme_count_ghost_cells(s, SIZE_MAX, &ghosts), TAHO_ERROR_LIMIT,
                     "steps");
        assert_fails(taho_scheme_count_ghost_cells(s, 1, NULL), TAHO_ERROR_ARGUMENT, "ghosts is");
        assert_fails(advance(NULL, &h, 8, 0, 0, NULL), TAHO_ERROR_ARGUMENT, "scheme is");
        assert_fails(advance(s, &h, 21, 0, 0, NULL), TAHO_ERROR_ARGUMENT, "ghosts is 20, but 21");
        assert_fails(advance(s, &h, 8, NAN, 0, NULL), TAHO_ERROR_ARGUMENT, "x0");
        assert_fails(advance(s, &h, 8, 0, HUGE_VAL, NULL), TAHO_ERROR_ARGUMENT, "t is");
        assert_fails(taho_advance_arrays(s, 8, 10, 20, f, g, 49, 1, 0, 0, NULL),
                     TAHO_ERROR_ARGUMENT, "overlap");
        assert_fails(taho_advance_arrays(s, 8, 10, SIZE_MAX, f, g, 50, 1, 0, 0, NULL),
                     TAHO_ERROR_LIMIT, "ghosts is");
        fail_allocation(1);
        assert_fails(advance(s, &h, 8, 0, 0, NULL), TAHO_ERROR_MEMORY, "out of memory");
        f[50 + 17] = NAN;
        assert_fails(advance(s, &h, 8, 0, 0, NULL), TAHO_ERROR_BLOW_UP, "entry 17 of row 1");
        f[50 + 17] = -2;
        assert_fails(advance(s, &h, 8, 0, 0, NULL), TAHO_ERROR_CALLBACK, "returned 4");
        if (methods[n] == TAHO_METHOD_MUSCL)
            assert_fails(taho_step_arrays(s, 10, f, g, 50, 1, NULL), TAHO_ERROR_UNSUPPORTED,
                         "MUSCL; use taho_advance_arrays");
        taho_scheme_destroy(s);
    }
    taho_model_destroy(model);
}

static int fast_decay(void *context, double t, size_t points, const double *x, const double *f,
                      double *r) {
    (void)context;
    (void)t;
    (void)x;
    for (size_t e = 0; e < 2 * points; e++)
        r[e] = -1e60 * f[e];
    return 0;
}

static void a_fast_source_that_blows_up_is_told_to_be_stiff(void **unused) {
    (void)unused;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    double f[100];
    double g[100];
    for (size_t e = 0; e < COUNT(f); e++)
        f[e] = 1;
    assert_ok(taho_model_create_jin_xin(&model, 1, (const double[]){0, 0.5}, 2));
    assert_ok(taho_model_set_source(model, fast_decay, NULL));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, 0.1, 0));
    assert_fails(taho_advance_arrays(scheme, 8, 10, 20, f, g, 50, 1, 0, 0, NULL),
                 TAHO_ERROR_BLOW_UP, "mark it stiff");
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_source_that_blows_up_is_told_to_be_stiff),
        cmocka_unit_test(every_method_and_layout_goes_as_a_ring_does),
        cmocka_unit_test(every_term_acts_at_its_place_and_time),
        cmocka_unit_test(bad_calls_are_named),
    };
    return cmocka_run_group_tests_name("arrays_advance", tests, NULL, NULL);
}
