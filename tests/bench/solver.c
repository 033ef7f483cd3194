/* The solver's cost, from the model to the result with its estimate, in updates of the plain loop.
 */
#include "bench/problems.h"
#include "bench/sections.h"
#include "benchmarks/benchmark.h"
#include "support/cases.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    const char *name;
    taho_profile_fn data; /* on the traffic model; NULL for the jam */
    double reach, t_end, tolerance;
    size_t outputs;
    double x, u; /* a known value, or zeros */
} line_problem;

static int gaussian(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.8 * exp(-x[j] * x[j]);
    return 0;
}

static void solve_line(void *context) {
    const line_problem *p = context;
    taho_model *model = NULL;
    taho_solver *solver = NULL;
    taho_state *state = NULL;
    double u = 0;
    must(case_model(&model, JIN_XIN_TRAFFIC));
    must(taho_solver_create(&solver, model, p->data ? p->data : cases[JIN_XIN_TRAFFIC].data, NULL,
                            -p->reach, p->reach, p->tolerance));
    for (size_t n = 1; n <= p->outputs; n++)
        must(taho_solver_advance(solver, p->t_end * (double)n / (double)p->outputs));
    must(taho_solver_copy_state(&state, solver));
    must(taho_state_sample_u(state, 1, &p->x, &u));
    /* Each known value is over half of its peak. */
    require(p->u == 0 || fabs(u / p->u - 1) < 2 * p->tolerance, "the solver missed a known value");
    taho_state_destroy(state);
    taho_solver_destroy(solver);
    taho_model_destroy(model);
}

typedef struct {
    const benchmark *field;
    double tolerance;
    benchmark_curve reference;
} field_problem;

static void solve_field(void *context) {
    const field_problem *p = context;
    taho_solver *solver = NULL;
    double flux[BENCHMARK_COMPONENTS * BENCHMARK_POINTS];
    must(benchmark_solver(&solver, p->field, p->tolerance));
    must(p->field->outlet_speed > 0
             ? taho_solver_history(solver, TAHO_SIDE_RIGHT, p->reference.points, p->reference.at,
                                   flux)
             : taho_solver_advance(solver, p->field->t_end));
    taho_solver_destroy(solver);
}

static void print_cost(const char *name, subject solve, subject updates) {
    const double once = median_time(solve, 1);
    const comparison c = compare(solve, updates, once < 0.01 ? 21 : once < 0.2 ? 5 : 1);
    printf("  %-52s %10.3g %14.1e\n", name, 1e3 * c.ours, 1 / c.ratio);
}

static void print_dearest_time(subject updates) {
    line_problem p = {.reach = 1, .tolerance = 1e-4, .outputs = 1};
    line_problem dearest = p;
    double longest = 0;
    for (int n = 0; n <= 24; n++) {
        p.t_end = 0.1 * pow(4500, n / 24.0);
        const double time = median_time((subject){solve_line, &p, 1}, 3);
        if (time > longest) {
            longest = time;
            dearest = p;
        }
    }
    char name[64];
    (void)snprintf(name, sizeof name, "jam, the dearest t from 0.1 to 450 (%.2g), 1e-4",
                   dearest.t_end);
    print_cost(name, (subject){solve_line, &dearest, 1}, updates);
}

static void print_field(const benchmark *field, double tolerance, subject updates) {
    static field_problem p;
    char name[64];
    p = (field_problem){.field = field, .tolerance = tolerance};
    must(benchmark_reference(&p.reference, field, "tests/data/reference"));
    (void)snprintf(name, sizeof name, "%s, %.0e%s", field->name, tolerance,
                   field->norm == TAHO_NORM_L1 ? " in L1" : "");
    print_cost(name, (subject){solve_field, &p, 1}, updates);
}

void section_solve(void) {
    line_problem lines[] = {
        {"jam, T = 450, 2e-4", NULL, 1, 450, 2e-4, 1, 0, 0},
        {"jam, T = 4.5e8, 2e-4", NULL, 1, 4.5e8, 2e-4, 1, 4.5e8, 9.481285e-6},
        {"Gaussian, T = 450, 1e-10", gaussian, 6, 450, 1e-10, 1, 450, 1.00943867586e-2},
        {"jam, 100 output times to t = 50, 1e-4", NULL, 1, 50, 1e-4, 100, 0, 0}};
    library_run data;
    plain_run loop;
    library_open(&data, TWO, TAHO_METHOD_TAHO, 9000, 1);
    plain_open(&loop, TWO, &data, 500);
    const subject updates = plain_subject(&loop);
    printf("\n%-54s %10s %14s\n", "The solver, with its estimate", "ms", "plain updates");
    for (size_t n = 0; n < sizeof lines / sizeof *lines; n++)
        print_cost(lines[n].name, (subject){solve_line, &lines[n], 1}, updates);
    print_dearest_time(updates);
    print_field(&column, 1e-5, updates);
    for (const benchmark *const *field = field_benchmarks; *field; field++)
        print_field(*field, 1e-3, updates);
    for (const benchmark *const *field = shock_benchmarks; *field; field++)
        print_field(*field, 1e-3, updates);
    plain_close(&loop);
    library_close(&data);
}
