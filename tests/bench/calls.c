/* Short calls: one step of a state, and steps on the host's arrays. */
#include "bench/problems.h"
#include "bench/sections.h"

#include <string.h>

enum { CELLS = 9000, STEPS = 256, ROUNDS = 31, CASES = 4 };

typedef enum { ON_A_STATE, ON_ROWS, ON_RECORDS, MANY_ON_ROWS, KINDS } kind;

typedef struct {
    library_run library;
    plain_run host;
} contest;

static void call_step_by_step(void *context) {
    const library_run *run = &((contest *)context)->library;
    for (size_t step = 0; step < STEPS; step++)
        must(taho_advance_steps(run->scheme, run->state, 1));
}

static void call_on_arrays(void *context) {
    contest *c = context;
    plain *p = &c->host.arrays;
    const size_t d = plain_cell_stride(p);
    for (size_t step = 0; step < STEPS; step++, plain_swap(p)) {
        plain_wrap(p, p->f, p->rows);
        must(taho_step_arrays(c->library.scheme, CELLS, p->f - d, p->next - d, p->stride, d, NULL));
    }
}

static void call_many_on_arrays(void *context) {
    contest *c = context;
    plain *p = &c->host.arrays;
    for (size_t step = 0; step < STEPS; step += GHOST_ROOM, plain_swap(p)) {
        for (double *row = p->f; row < p->f + p->rows * p->stride; row += p->stride) {
            memcpy(row - GHOST_ROOM, row + CELLS - GHOST_ROOM, GHOST_ROOM * sizeof *row);
            memcpy(row + CELLS, row, GHOST_ROOM * sizeof *row);
        }
        must(taho_advance_arrays(c->library.scheme, GHOST_ROOM, CELLS, GHOST_ROOM,
                                 p->f - GHOST_ROOM, p->next - GHOST_ROOM, p->stride, 1, 0, 0,
                                 NULL));
    }
}

static void call_many_on_state(void *context) {
    const library_run *run = &((contest *)context)->library;
    for (size_t step = 0; step < STEPS; step += GHOST_ROOM)
        must(taho_advance_steps(run->scheme, run->state, GHOST_ROOM));
}

static const struct {
    const char *title, *baseline;
    void (*call)(void *context);
    double targets[2]; /* for TAHO and KINETIC2 */
} kinds[KINDS] = {
    [ON_A_STATE] = {"A state, one step a call", "plain", call_step_by_step, {1.2, 1.2}},
    [ON_ROWS] = {"taho_step_arrays, a row for each f_i", "plain", call_on_arrays, {1.5, 1.3}},
    [ON_RECORDS] = {"taho_step_arrays, the f_i side by side", "plain", call_on_arrays, {1, 1}},
    [MANY_ON_ROWS] = {
        "taho_advance_arrays, 32 steps a call", "a state", call_many_on_arrays, {0.8, 0.8}}};

static void compare_call(kind which, problem p, taho_method method) {
    contest c;
    library_open(&c.library, p, method, CELLS, STEPS);
    if (which == ON_A_STATE)
        plain_open(&c.host, p, &c.library, STEPS);
    else
        host_open(&c.host, p, &c.library, STEPS, which == ON_RECORDS);
    const subject ours = {kinds[which].call, &c, CELLS * STEPS};
    const subject state = {call_many_on_state, &c, CELLS * STEPS};
    print_row(problem_name(p, method),
              compare(ours, which == MANY_ON_ROWS ? state : plain_subject(&c.host), ROUNDS), 1e-9,
              kinds[which].targets[method == TAHO_METHOD_KINETIC2], "");
    plain_close(&c.host);
    library_close(&c.library);
}

void section_calls(void) {
    for (kind which = ON_A_STATE; which < KINDS; which++) {
        print_heading(kinds[which].title, kinds[which].baseline, "ns/cell");
        for (size_t n = 0; n < CASES; n++)
            compare_call(which, n < 2 ? TWO : THREE,
                         n % 2 ? TAHO_METHOD_KINETIC2 : TAHO_METHOD_TAHO);
    }
}
