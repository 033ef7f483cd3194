/* Two threads against one. */
#include "bench/problems.h"
#include "bench/sections.h"

static void compare_threads(const char *name, size_t cells, size_t steps, double target) {
    library_run one;
    library_run two;
    library_open(&one, TWO, TAHO_METHOD_TAHO, cells, steps);
    library_open(&two, TWO, TAHO_METHOD_TAHO, cells, steps);
    must(taho_state_set_threads(two.state, 2));
    print_row(name, compare(library_subject(&two), library_subject(&one), 31), 1e-9, target, "");
    library_close(&one);
    library_close(&two);
}

enum { PROBLEMS = 1000, SWEEP_CELLS = 256, SWEEP_STEPS = 1000 };

typedef struct {
    library_run runs[PROBLEMS];
    const taho_scheme *schemes[PROBLEMS];
    taho_state *states[PROBLEMS];
    double t_end[PROBLEMS];
} sweep;

static void set_next_times(sweep *s) {
    for (size_t n = 0; n < PROBLEMS; n++) {
        double dt = 0;
        must(taho_scheme_get_steps(s->schemes[n], NULL, &dt));
        s->t_end[n] += SWEEP_STEPS * dt;
    }
}

static void call_loop(void *context) {
    sweep *s = context;
    set_next_times(s);
    for (size_t n = 0; n < PROBLEMS; n++)
        must(taho_advance(s->schemes[n], s->states[n], s->t_end[n]));
}

static void call_many(void *context) {
    sweep *s = context;
    set_next_times(s);
    must(taho_advance_many(PROBLEMS, s->schemes, s->states, s->t_end, 2, NULL, NULL, NULL));
}

static void compare_sweep(void) {
    static sweep problems;
    sweep *s = &problems;
    for (size_t n = 0; n < PROBLEMS; n++) {
        s->t_end[n] = 0;
        library_open(&s->runs[n], TWO, TAHO_METHOD_TAHO, SWEEP_CELLS, SWEEP_STEPS);
        s->schemes[n] = s->runs[n].scheme;
        s->states[n] = s->runs[n].state;
    }
    const double work = (double)PROBLEMS * SWEEP_CELLS * SWEEP_STEPS;
    print_row("a sweep of 1,000 problems of 256 cells",
              compare((subject){call_many, s, work}, (subject){call_loop, s, work}, 15), 1e-9, 1.7,
              "");
    for (size_t n = 0; n < PROBLEMS; n++)
        library_close(&s->runs[n]);
}

void section_threads(void) {
    print_heading("Two threads, 2x2, TAHO", "one", "ns/cell");
    compare_threads("1,000,000 cells", 1000000, 256, 1.7);
    compare_threads("30,000 cells", 30000, 1024, 1);
    /* At these sizes both may run the same code, so allow for the clock's noise. */
    compare_threads("9,000 cells", 9000, 2048, 0.98);
    compare_threads("9,000 cells, 64 steps a call", 9000, 64, 0.98);
    compare_threads("256 cells", 256, 32768, 0.98);
    compare_sweep();
}
