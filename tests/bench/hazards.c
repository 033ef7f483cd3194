/* What slows other codes down: subnormal tails and boundaries. And the memory that a run takes. */
#include "bench/problems.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 9000, STEPS = 1024 };

static int pulse(void *level, size_t points, const double *x, double *u) {
    for (size_t j = 0; j < points; j++) /* with a level of 0, its tails pass through 1e-308 */
        u[j] = *(const double *)level + 0.5 * exp(-fabs(x[j] - 450) * 2);
    return 0;
}

typedef struct {
    library_run run;
    double level;
    double u[CELLS];
} restarted;

static void call_restarted(void *context) {
    restarted *r = context;
    must(taho_state_set_u(r->run.state, r->u, CELLS));
    must(taho_advance_steps(r->run.scheme, r->run.state, STEPS));
}

static void compare_tails(void) {
    static restarted runs[2];
    subject subjects[2];
    for (size_t n = 0; n < 2; n++) {
        restarted *r = &runs[n];
        r->level = 0.01 * (double)n;
        library_open(&r->run, TWO, TAHO_METHOD_TAHO, CELLS, STEPS);
        must(taho_state_init_u(r->run.state, pulse, &r->level, TAHO_SAMPLING_POINTS));
        must(taho_state_get_u(r->run.state, r->u, CELLS));
        subjects[n] = (subject){call_restarted, r, CELLS * STEPS};
    }
    print_row("a pulse whose tails underflow", compare(subjects[0], subjects[1], 31), 1e-9, 1 / 1.1,
              "");
    library_close(&runs[0].run);
    library_close(&runs[1].run);
}

static int steady_inflow(void *context, size_t points, const double *t, double *f) {
    (void)context;
    (void)t;
    for (size_t n = 0; n < 2 * points; n++)
        f[n] = 0.25;
    return 0;
}

static int copy_edge(void *context, double t, const double *edge, double *ghost) {
    (void)context;
    (void)t;
    ghost[0] = edge[0];
    ghost[1] = edge[1];
    return 0;
}

static taho_status set_boundary(taho_state *state, taho_side side, taho_boundary kind) {
    switch (kind) {
    case TAHO_BOUNDARY_OUTFLOW:
        return taho_state_set_boundary_outflow(state, side);
    case TAHO_BOUNDARY_WALL:
        return taho_state_set_boundary_wall(state, side, NULL);
    case TAHO_BOUNDARY_INFLOW:
        return taho_state_set_boundary_inflow(state, side, steady_inflow, NULL);
    case TAHO_BOUNDARY_GHOST:
        return taho_state_set_boundary_ghost(state, side, copy_edge, NULL);
    default:
        return taho_state_set_boundary_rest(state, side);
    }
}

static void compare_boundary(const char *name, taho_boundary kind) {
    library_run periodic;
    library_run bounded;
    library_open(&periodic, TWO, TAHO_METHOD_TAHO, CELLS, STEPS);
    library_open(&bounded, TWO, TAHO_METHOD_TAHO, CELLS, STEPS);
    must(set_boundary(bounded.state, TAHO_SIDE_LEFT, kind));
    must(set_boundary(bounded.state, TAHO_SIDE_RIGHT, kind));
    print_row(name, compare(library_subject(&bounded), library_subject(&periodic), 31), 1e-9,
              1 / 1.1, "");
    library_close(&periodic);
    library_close(&bounded);
}

void section_hazards(void) {
    print_heading("2×2, TAHO, 9,000 cells, with", "without", "ns/cell");
    compare_tails();
    compare_boundary("the rest state at both ends", TAHO_BOUNDARY_REST);
    compare_boundary("outflow", TAHO_BOUNDARY_OUTFLOW);
    compare_boundary("walls", TAHO_BOUNDARY_WALL);
    compare_boundary("inflow", TAHO_BOUNDARY_INFLOW);
    compare_boundary("ghost cells from the host", TAHO_BOUNDARY_GHOST);
}

/* The library allocates only by calloc, which the link wraps. */
static _Thread_local size_t allocations, bytes;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    allocations++;
    bytes += count * size;
    return __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* All that a run of so many cells asks for, and the allocations of its later steps. */
static double bytes_for(size_t cells, size_t *later) {
    library_run run;
    bytes = 0;
    library_open(&run, TWO, TAHO_METHOD_TAHO, cells, 1);
    must(taho_advance_steps(run.scheme, run.state, 1));
    allocations = 0;
    must(taho_advance_steps(run.scheme, run.state, 300));
    *later = allocations;
    library_close(&run);
    return (double)bytes;
}

void section_memory(void) {
    size_t later = 0;
    const double one = bytes_for(1000000, &later);
    const double per_cell = (bytes_for(2000000, &later) - one) / 1e6;
    printf("\nMemory, 2x2: %.2f x 8 k m bytes a cell (target 2.1: %s), plus %.0f kB; "
           "%zu allocations in 300 more steps\n",
           per_cell / 16, per_cell / 16 <= 2.1 ? "met" : "MISSED", (one - 1e6 * per_cell) / 1e3,
           later);
}
