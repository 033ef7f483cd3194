/* One thread against the plain loops, by size, model and instruction set. */
#include "bench/problems.h"
#include "bench/sections.h"

#include <stdio.h>

enum { CELLS = 9000, ROUNDS = 31, HEADLINES = 4 };

static const double ns = 1e-9;
static const taho_method methods[2] = {TAHO_METHOD_TAHO, TAHO_METHOD_KINETIC2};

/* The multiplies and multiply-adds of one cell update, counted in lib/kernel/vector_{fused,cell}.h.
 */
static const struct {
    problem p;
    taho_method method;
    double multiplies;
} headline[HEADLINES] = {{TWO, TAHO_METHOD_TAHO, 9},
                         {TWO, TAHO_METHOD_KINETIC2, 7},
                         {THREE, TAHO_METHOD_TAHO, 18},
                         {THREE, TAHO_METHOD_KINETIC2, 10}};

static size_t widest_lanes(void) {
    if (native_isa() == TAHO_ISA_AUTO && taho_isa_available(TAHO_ISA_AVX512))
        return 8;
    return taho_isa_available(TAHO_ISA_AVX2) ? 4 : 2;
}

static void call_peak(void *work) {
    *(double *)work = native_multiply_adds(widest_lanes(), 1000000);
}

void section_cache(void) {
    double work = 0;
    call_peak(&work);
    const subject peak = {call_peak, &work, work};
    printf("\nFMA peak of one core: %.1f Gflop/s\n", 2e-9 / median_time(peak, ROUNDS));
    print_heading("9,000 cells, one thread", "plain", "ns/cell");
    for (size_t n = 0; n < HEADLINES; n++) {
        library_run run;
        library_open(&run, headline[n].p, headline[n].method, CELLS, 1024);
        const double share =
            headline[n].multiplies * compare(library_subject(&run), peak, ROUNDS).ratio;
        library_close(&run);
        char note[64];
        (void)snprintf(note, sizeof note, "%.0f%% of the FMA peak", 100 * share);
        print_row(problem_name(headline[n].p, headline[n].method),
                  against_plain(headline[n].p, headline[n].method, CELLS, 1024, ROUNDS), ns, 3,
                  note);
    }
}

void section_large(void) {
    const size_t cells = 10000000;
    print_heading("10,000,000 cells, 128 steps", "plain", "ns/cell");
    for (size_t n = 0; n < HEADLINES; n++)
        print_row(problem_name(headline[n].p, headline[n].method),
                  against_plain(headline[n].p, headline[n].method, cells, 128, 5), ns, 3.5, "");
    print_heading("The same, against 9,000 cells", "in cache", "ns/cell");
    for (size_t n = 0; n < HEADLINES; n++) {
        library_run large;
        library_run small;
        library_open(&large, headline[n].p, headline[n].method, cells, 128);
        library_open(&small, headline[n].p, headline[n].method, CELLS, 16384);
        print_row(problem_name(headline[n].p, headline[n].method),
                  compare(library_subject(&large), library_subject(&small), 5), ns, 0.85, "");
        library_close(&large);
        library_close(&small);
    }
}

void section_small(void) {
    print_heading("256 cells", "plain", "ns/cell");
    for (size_t n = 0; n < HEADLINES; n++)
        print_row(problem_name(headline[n].p, headline[n].method),
                  against_plain(headline[n].p, headline[n].method, 256, 8192, ROUNDS), ns,
                  n < 3 ? 1.5 : 1.1, "");
}

typedef struct {
    taho_model *model;
    taho_method method;
} recipe;

static void call_create(void *context) {
    const recipe *run = context;
    taho_scheme *scheme = NULL;
    must(taho_scheme_create(&scheme, run->model, run->method, 0.3, 0));
    taho_scheme_destroy(scheme);
}

/* Only a scheme that is not monotone needs its eigenvalues, so the grid is coarse. */
static void time_creation(void) {
    static const taho_method kinds[] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO_D,
                                        TAHO_METHOD_KINETIC2, TAHO_METHOD_MUSCL};
    enum { M = TAHO_MAX_UNKNOWNS };
    double lambda[M];
    double W[M];
    for (size_t i = 0; i < M; i++) {
        lambda[i] = 4.2 * (double)i / (M - 1) - 2.1;
        W[i] = (1 + lambda[i] / 5) / M;
    }
    recipe run = {0};
    must(taho_model_create_linear(&run.model, 1, M, lambda, W));
    printf("\nCreating a scheme with 256 velocities:");
    for (size_t n = 0; n < sizeof kinds / sizeof *kinds; n++) {
        run.method = kinds[n];
        printf(" %s %.1f ms", taho_method_name(kinds[n]),
               1e3 * median_time((subject){call_create, &run, 1}, 3));
    }
    printf("\n");
    taho_model_destroy(run.model);
}

void section_models(void) {
    print_heading("Other models, 9,000 cells", "plain", "ns/cell");
    for (size_t n = 0; n < 2; n++) {
        double eight = 0;
        for (problem p = CALLBACK; p <= LINEAR_32; p++) {
            const comparison c = against_plain(p, methods[n], CELLS, 256, 15);
            char note[64] = "";
            if (p == LINEAR_32)
                (void)snprintf(note, sizeof note, "%.1f times the cost of m = 8", c.ours / eight);
            eight = c.ours;
            print_row(problem_name(p, methods[n]), c, ns,
                      p < EULER    ? 1.1
                      : p == EULER ? 1.3
                                   : 2,
                      note);
        }
    }
    time_creation();
}

void section_isa(void) {
    print_heading("2×2, TAHO, 9,000 cells, forced to", "plain", "ns/cell");
    for (taho_isa isa = TAHO_ISA_BASELINE; isa <= TAHO_ISA_NEON; isa++) {
        if (!taho_isa_available(isa))
            continue;
        library_run ours;
        plain_run theirs;
        library_open(&ours, TWO, TAHO_METHOD_TAHO, CELLS, 512);
        must(taho_scheme_set_isa(ours.scheme, isa));
        plain_open(&theirs, TWO, &ours, 512);
        print_row(taho_isa_name(isa), compare(library_subject(&ours), plain_subject(&theirs), 15),
                  ns, 0, "");
        plain_close(&theirs);
        library_close(&ours);
    }
}
