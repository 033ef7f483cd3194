#include "bench/problems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double dx = 0.1;
static const double traffic[3] = {0, 1, -1};
static const double rest[3] = {1, 0.3, 2}; /* of shallow water and of the gas */

static const struct {
    const char *name;
    plain_fn *taho, *kinetic2, *true_f;
} table[] = {
    [TWO] = {"2×2", plain_taho_2x2, plain_kinetic2_2x2, plain_true_f_2x2},
    [THREE] = {"3×3", plain_taho_3x3, plain_kinetic2_3x3, plain_true_f_3x3},
    [CALLBACK] = {"callback, k = 1", plain_taho_2x2, plain_kinetic2_2x2, NULL},
    [WATER] = {"shallow water, k = 2", plain_taho_water, plain_kinetic2_water, NULL},
    [EULER] = {"Euler, k = 3", plain_taho_euler, plain_kinetic2_euler, NULL},
    [LINEAR_8] = {"linear, m = 8", plain_taho_linear, plain_kinetic2_linear, NULL},
    [LINEAR_32] = {"linear, m = 32", plain_taho_linear, plain_kinetic2_linear, NULL},
};

const char *problem_name(problem p, taho_method method) {
    static char name[64];
    (void)snprintf(name, sizeof name, "%s, %s", table[p].name, taho_method_name(method));
    return name;
}

/* Evenly spaced velocities, with weights that put A halfway between two of them. */
static taho_status create_linear(taho_model **model, size_t m) {
    double lambda[32];
    double W[32];
    const double spacing = 4.2 / (double)(m - 1);
    const double mean_square = spacing * spacing * (double)(m * m - 1) / 12;
    for (size_t i = 0; i < m; i++) {
        lambda[i] = -2.1 + spacing * (double)i;
        W[i] = (1 + spacing * lambda[i] / mean_square) / (double)m;
    }
    return taho_model_create_linear(model, 1, m, lambda, W);
}

static taho_status create_model(taho_model **model, problem p) {
    switch (p) {
    case TWO:
        return taho_model_create_jin_xin(model, 2.1, traffic, 3);
    case THREE:
        return taho_model_create_three_velocity(model, 2.1, 0.1, traffic, 3, 0);
    case CALLBACK:
        return taho_model_create_jin_xin_callback(model, 1, 2.1, native_traffic_flux, NULL, NULL,
                                                  NULL);
    case WATER:
        return taho_model_create_jin_xin_callback(model, 2, 2.5, native_water_flux,
                                                  native_water_jacobian, NULL, rest);
    case EULER:
        return taho_model_create_jin_xin_callback(model, 3, 2.5, native_euler_flux,
                                                  native_euler_jacobian, NULL, rest);
    default:
        return create_linear(model, p == LINEAR_8 ? 8 : 32);
    }
}

void library_open(library_run *run, problem p, taho_method method, size_t cells, size_t steps) {
    *run = (library_run){.cells = cells, .steps = steps};
    must(create_model(&run->model, p));
    must(taho_scheme_create(&run->scheme, run->model, method, dx, 0));
    must(taho_scheme_set_isa(run->scheme, native_isa()));
    must(taho_state_create(&run->state, run->model, cells, 0, dx));
    must(taho_state_set_boundary_periodic(run->state));
    size_t k = 0;
    must(taho_model_get_shape(run->model, &k, NULL));
    double *u = aligned_doubles(k * cells);
    for (size_t j = 0; j < k * cells; j++) {
        const double wave = sin(6.283185307179586 * (double)j / (double)cells);
        u[j] = k == 1 ? 0.5 + 0.45 * wave : j < cells ? 1 + 0.1 * wave : rest[j / cells];
    }
    must(taho_state_set_u(run->state, u, k * cells));
    free(u);
}

void library_close(library_run *run) {
    taho_state_destroy(run->state);
    taho_scheme_destroy(run->scheme);
    taho_model_destroy(run->model);
}

static void call_library(void *context) {
    const library_run *run = context;
    must(taho_advance_steps(run->scheme, run->state, run->steps));
}

subject library_subject(library_run *run) {
    return (subject){call_library, run, (double)(run->cells * run->steps)};
}

static void check_agreement(plain_run *run, const library_run *from, size_t k) {
    const size_t steps = 10;
    const plain *p = &run->arrays;
    taho_state *state = NULL;
    double *u = aligned_doubles(k * p->cells);
    must(taho_state_clone(&state, from->state));
    must(taho_advance_steps(from->scheme, state, steps));
    must(taho_state_get_u(state, u, k * p->cells));
    run->step(&run->arrays, steps);
    for (size_t r = 0; r < p->rows; r++)
        for (size_t j = 0; j < p->cells; j++)
            u[r % k * p->cells + j] -= p->f[r * p->stride + j * plain_cell_stride(p)];
    for (size_t j = 0; j < k * p->cells; j++)
        require(fabs(u[j]) < 1e-12, "a plain loop and libtaho disagree");
    taho_state_destroy(state);
    free(u);
}

static void open_loop(plain_run *run, problem p, const library_run *from, plain_fn *kinetic2,
                      bool has_records) {
    size_t k = 0;
    size_t m = 0;
    taho_method method = TAHO_METHOD_TAHO;
    plain *a = &run->arrays;
    *a =
        (plain){.cells = from->cells, .lambda = run->lambda, .W = run->W, .g = run->g, .A = run->A};
    must(taho_model_get_shape(from->model, &k, &m));
    must(taho_scheme_get_method(from->scheme, &method));
    must(taho_scheme_get_steps(from->scheme, &a->dx, &a->dt));
    must(taho_model_get_velocities(from->model, run->lambda, m));
    must(taho_coefficient_w(from->model, run->W, m * k * k));
    must(taho_coefficient_a(from->model, run->A, k * k));
    must(taho_coefficient_g(from->model, a->dt / a->dx, NULL, run->g, m * k * k));
    run->step = method == TAHO_METHOD_TAHO ? table[p].taho : kinetic2;

    a->rows = m * k;
    a->has_records = has_records;
    const size_t row = (a->cells / 8 * 8 + 8 + 2 * (size_t)GHOST_ROOM) | 8;
    a->stride = has_records ? 1 : row;
    run->storage = aligned_doubles((2 * a->rows + 2) * row);
    a->f = run->storage + GHOST_ROOM * plain_cell_stride(a);
    a->next = a->f + a->rows * row;
    a->u = a->next + a->rows * row;
    must(taho_state_get_f(from->state, a->next, a->rows * a->cells));
    for (size_t r = 0; r < a->rows; r++)
        for (size_t j = 0; j < a->cells; j++)
            a->f[r * a->stride + j * plain_cell_stride(a)] = a->next[r * a->cells + j];
    check_agreement(run, from, k);
}

void plain_open(plain_run *run, problem p, const library_run *from, size_t steps) {
    run->steps = steps;
    open_loop(run, p, from, table[p].kinetic2, false);
}

void host_open(plain_run *run, problem p, const library_run *from, size_t steps, bool has_records) {
    run->steps = steps;
    open_loop(run, p, from, table[p].true_f, has_records);
}

void plain_close(plain_run *run) {
    free(run->storage);
}

static void call_plain(void *context) {
    plain_run *run = context;
    run->step(&run->arrays, run->steps);
}

subject plain_subject(plain_run *run) {
    return (subject){call_plain, run, (double)(run->arrays.cells * run->steps)};
}

comparison against_plain(problem p, taho_method method, size_t cells, size_t steps, size_t rounds) {
    library_run ours;
    plain_run theirs;
    library_open(&ours, p, method, cells, steps);
    /* A plain step takes the same time however many follow it. */
    plain_open(&theirs, p, &ours, cells > 1000000 ? 8 : steps / 2);
    const comparison c = compare(library_subject(&ours), plain_subject(&theirs), rounds);
    plain_close(&theirs);
    library_close(&ours);
    return c;
}
