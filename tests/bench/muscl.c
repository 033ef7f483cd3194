/* MUSCL against its own plain loops, and the time to an accurate shock tube. */
#include "bench/plain_muscl.h"
#include "bench/problems.h"
#include "bench/sections.h"
#include "benchmarks/benchmark.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RING = 9000, LINE = 8, MOST_ROWS = 8, WORK_ROWS = 25, ROUNDS = 21 };

typedef struct {
    taho_scheme *scheme;
    taho_state *state;
    plain_muscl arrays;
    plain_muscl_fn *loop;
    size_t steps;
} race;

static void call_library(void *context) {
    const race *r = context;
    must(taho_advance_steps(r->scheme, r->state, r->steps));
}

static void call_plain(void *context) {
    const race *r = context;
    r->loop(&r->arrays, r->steps);
}

static void call_formula(void *context) {
    const race *r = context;
    for (size_t step = 0; step < r->steps; step++)
        r->loop(&r->arrays, 1);
}

/* The largest difference between the plain loop's f and the state's, after which they are equal. */
static double match(const race *r, size_t rows, double *f) {
    const size_t cells = (size_t)r->arrays.cells;
    double largest = 0;
    must(taho_state_get_f(r->state, f, rows * cells));
    for (size_t e = 0; e < rows * cells; e++) {
        double *plain_f = r->arrays.f + e / cells * (size_t)r->arrays.stride + e % cells;
        largest = most(largest, fabs(*plain_f - f[e]));
        *plain_f = f[e];
    }
    return largest;
}

/* Takes over the state. */
static void run_race(const char *name, taho_state *state, plain_muscl_fn *loop, size_t steps,
                     double target) {
    race r = {.state = state, .loop = loop, .steps = steps};
    plain_muscl *p = &r.arrays;
    taho_model *model = NULL;
    size_t k = 0;
    size_t m = 0;
    size_t cells = 0;
    must(taho_state_copy_model(&model, state));
    must(taho_state_get_shape(state, &k, &m));
    must(taho_state_get_grid(state, &cells, NULL, &p->dx));
    must(taho_scheme_create(&r.scheme, model, TAHO_METHOD_MUSCL, p->dx, 0));
    must(taho_scheme_get_steps(r.scheme, NULL, &p->dt));

    const size_t stride = (cells + 2 * (size_t)LINE) | LINE;
    double *memory = aligned_doubles((MOST_ROWS + WORK_ROWS) * stride);
    double *medium = aligned_doubles(4 * cells * MOST_ROWS);
    double *sigma = medium + MOST_ROWS * cells;
    double *q = sigma + MOST_ROWS * cells;
    double *f = q + MOST_ROWS * cells;
    double lambda[MOST_ROWS];
    double W[MOST_ROWS];
    double D[MOST_ROWS];
    must(taho_model_get_velocities(model, lambda, m));
    must(taho_model_maxwellian(model, 1, (const double[]){1, 0, 1}, W));
    must(taho_model_get_diffusion(model, D, m * k));
    must(taho_state_get_rate(state, medium, k * cells));
    must(taho_state_get_absorption(state, sigma, k * cells));
    must(taho_state_get_fixed_source(state, q, m * k * cells));
    *p = (plain_muscl){.cells = (ptrdiff_t)cells,
                       .stride = (ptrdiff_t)stride,
                       .f = memory + LINE,
                       .work = memory + MOST_ROWS * stride + LINE,
                       .dx = p->dx,
                       .dt = p->dt,
                       .lambda = lambda,
                       .rate = medium,
                       .sigma = sigma,
                       .q = q,
                       .W = W,
                       .D = D[1]};

    plain_muscl_prepare(p);
    call_library(&r); /* the first values are tiny, and slow for a loop that does not flush them */
    (void)match(&r, m * k, f);
    call_library(&r);
    call_plain(&r);
    require(match(&r, m * k, f) < 1e-9, "the plain loop of MUSCL gives another result");
    const double work = (double)(cells * steps);
    const subject ours = {call_library, &r, work};
    const comparison merged = compare(ours, (subject){call_plain, &r, work}, ROUNDS);
    char note[64];
    (void)snprintf(note, sizeof note, "%.2f if plain merges its relaxations", merged.ratio);
    print_row(name, compare(ours, (subject){call_formula, &r, work}, ROUNDS), 1e-9, target, note);
    free(memory);
    free(medium);
    taho_scheme_destroy(r.scheme);
    taho_state_destroy(state);
    taho_model_destroy(model);
}

/* A long wave in each component, about the `context`: k, then the mean state. */
static int wave(void *context, size_t points, const double *x, double *u) {
    const double *mean = context;
    for (size_t e = 0; e < (size_t)mean[0] * points; e++)
        u[e] = mean[1 + e / points] + 0.1 * sin(8 * atan(1) * x[e % points]);
    return 0;
}

/* Takes over the model. */
static taho_state *ring(taho_model *model, double *mean) {
    taho_state *state = NULL;
    must(taho_model_set_tau(model, 1e-4));
    must(taho_state_create(&state, model, RING, 0, 1.0 / RING));
    must(taho_state_set_boundary_periodic(state));
    must(taho_state_init_u(state, wave, mean, TAHO_SAMPLING_AVERAGES));
    taho_model_destroy(model);
    return state;
}

static taho_model *euler(void) {
    taho_model *model = NULL;
    must(taho_model_create_jin_xin_callback(&model, 3, 2.3, native_euler_flux, NULL, NULL,
                                            sod.ends[1].u));
    return model;
}

/* Everything from the model to u at the end. `error` may be NULL. */
static void solve_sod(size_t cells, double *error) {
    const double dx = (sod.x_max - sod.x_min) / (double)cells;
    taho_model *model = euler();
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    double *u = aligned_doubles(3 * cells);
    for (size_t e = 0; e < 3 * cells; e++)
        u[e] = sod.ends[2 * (e % cells) >= cells].u[e / cells];
    must(taho_model_set_tau(model, 1e-9));
    must(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, dx, 0));
    must(taho_state_create(&state, model, cells, sod.x_min + dx / 2, dx));
    must(taho_state_set_u(state, u, 3 * cells));
    must(taho_state_set_boundary_fixed(state, TAHO_SIDE_LEFT, sod.ends[0].u, 3));
    must(taho_advance(scheme, state, sod.t_end));
    must(taho_state_get_u(state, u, 3 * cells));
    if (error)
        must(benchmark_l1_error(&sod, state, error));
    free(u);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

static void call_sod(void *cells) {
    solve_sod(*(size_t *)cells, NULL);
}

static void time_sod(void) {
    size_t cells = 800;
    double error = 1;
    while (error > 1e-3)
        solve_sod(cells += 20, &error);
    library_run unit;
    plain_run theirs;
    library_open(&unit, TWO, TAHO_METHOD_TAHO, RING, 512);
    plain_open(&theirs, TWO, &unit, 512);
    subject budget = plain_subject(&theirs);
    budget.work /= 5e6;
    const comparison c = compare((subject){call_sod, &cells, 1}, budget, ROUNDS);
    char note[80];
    (void)snprintf(note, sizeof note, "%zu cells, error %.2e, %.1e plain updates", cells, error,
                   5e6 / c.ratio);
    print_heading("Sod's tube to an L1 error of 1e-3", "5e6 plain", "ms");
    print_row("MUSCL, with its set-up", c, 1e-3, 1, note);
    plain_close(&theirs);
    library_close(&unit);
}

void section_muscl(void) {
    taho_model *traffic = NULL;
    taho_state *state = NULL;
    print_heading("MUSCL", "plain", "ns/cell");
    must(taho_model_create_jin_xin(&traffic, 1.1, (const double[]){0, 1, -1}, 3));
    run_race("2x2, 9,000 cells", ring(traffic, (double[]){1, 0.3}), plain_muscl_traffic, 256, 1.5);
    run_race("Euler by callback, 9,000 cells", ring(euler(), (double[]){3, 1, 0, 2.5}),
             plain_muscl_euler, 128, 1);
    must(benchmark_state(&state, &reed, reed.cells));
    run_race("Reed's slab, 640 cells", state, plain_muscl_reed, 512, 1.2);
    must(benchmark_state(&state, &column, column.cells));
    must(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, (const double[]){0, 1}, 2));
    run_race("The column, 400 cells", state, plain_muscl_column, 4096, 1.2);
    time_sod();
}
