/* Runs the benchmarks on their customary grids, and fails if an error is above its limit.
 *
 *     validate REFERENCES FOLDER
 *
 * It reads the reference tables from one folder. To the other it writes NAME.txt for each problem:
 * the result, and after two blank lines the reference, each as rows of x or t and the values. */
#include "../benchmarks/benchmark.h"
#include "../common.h"

enum { MOST_CELLS = 800, MOST_ROWS = 33 };

typedef struct {
    const benchmark *problem;
    taho_method method;
    double limit;
} trial;

static const trial trials[] = {
    {&sod, TAHO_METHOD_MUSCL, 2.5e-3},           {&dam_break, TAHO_METHOD_MUSCL, 3.3e-2},
    {&dry_dam_break, TAHO_METHOD_MUSCL, 2.3e-2}, {&green_light, TAHO_METHOD_MUSCL, 2.4e-3},
    {&red_light, TAHO_METHOD_MUSCL, 1.5e-3},     {&column, TAHO_METHOD_MUSCL, 3.1e-4},
    {&langmuir, TAHO_METHOD_MUSCL, 1.8e-3},      {&reed, TAHO_METHOD_MUSCL, 1.6e-4},
    {&su_olson, TAHO_METHOD_MUSCL, 3.6e-4},      {&tumbling, TAHO_METHOD_MUSCL, 2.8e-3},
    {&tumbling, TAHO_METHOD_KINETIC2, 2.2e-4},   {&lane_drop, TAHO_METHOD_MUSCL, 7.5e-3}};

static const char *const measures[] = {[MEASURE_L1] = "L1 error",
                                       [MEASURE_LARGEST] = "largest error",
                                       [MEASURE_OF_PEAK] = "largest error over the peak",
                                       [MEASURE_MEAN] = "mean error",
                                       [MEASURE_RELATIVE_L1] = "relative L1 error"};

static int misses;

/* Prints one line of the table, for a value that must be at most its limit, or at least. */
static void judge(const char *what, double value, const char *relation, double limit) {
    const int met = relation[0] == '<' ? value <= limit : value >= limit;
    printf("%-28s %9.3g %s %-8.3g %s\n", what, value, relation, limit, met ? "ok" : "MISS");
    misses += !met;
}

static void judge_more(const char *what, double value, const char *relation, double limit) {
    printf("%30s", "");
    judge(what, value, relation, limit);
}

static taho_state *run(const trial *t, size_t cells) {
    const benchmark *problem = t->problem;
    const double dx = (problem->x_max - problem->x_min) / (double)cells;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(benchmark_state(&state, problem, cells));
    check(taho_state_copy_model(&model, state));
    check(taho_scheme_create(&scheme, model, t->method, dx, 0));
    if (problem->outlet_speed > 0)
        check(taho_state_start_history(state, TAHO_SIDE_RIGHT, 0));
    check(taho_advance(scheme, state, problem->t_end));
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return state;
}

/* What the problem reports, at some places or times: shape [k][points]. */
static void observe(const benchmark *problem, const taho_state *state, size_t points,
                    const double *at, double *values) {
    static double f[MOST_ROWS * MOST_CELLS];
    if (problem->outlet_speed > 0) {
        check(taho_state_sample_history(state, TAHO_SIDE_RIGHT, points, at, values));
        for (size_t n = 0; n < problem->k * points; n++)
            values[n] /= problem->outlet_speed;
        return;
    }
    check(taho_state_sample_u(state, points, at, values));
    if (problem->leaves_out_first) {
        check(taho_state_sample_f(state, points, at, f));
        for (size_t n = 0; n < problem->k * points; n++)
            values[n] -= f[n];
    }
}

static double error_of(const benchmark *problem, const taho_state *state,
                       const benchmark_curve *reference) {
    double values[BENCHMARK_COMPONENTS * BENCHMARK_POINTS];
    if (problem->measure == MEASURE_L1) {
        check(benchmark_l1_error(problem, state, values));
        return values[0];
    }
    observe(problem, state, reference->points, reference->at, values);
    return benchmark_error(problem, reference, values);
}

static void write_rows(FILE *file, size_t k, size_t points, const double *at,
                       const double *values) {
    for (size_t j = 0; j < points; j++) {
        fprintf(file, "%.8g", at[j]);
        for (size_t c = 0; c < k; c++)
            fprintf(file, " %.8g", values[c * points + j]);
        fprintf(file, "\n");
    }
    fprintf(file, "\n\n");
}

static void write_curves(const char *folder, const benchmark *problem, const double *at,
                         const double *values, const benchmark_curve *reference) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.txt", folder, problem->name);
    FILE *file = fopen(path, "w");
    if (file) {
        write_rows(file, problem->k, problem->cells, at, values);
        write_rows(file, problem->k, reference->points, reference->at, reference->values);
    }
    if (!file || fclose(file) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

static double variation(size_t count, const double *values) {
    double sum = 0;
    for (size_t j = 1; j < count; j++)
        sum += fabs(values[j] - values[j - 1]);
    return sum;
}

static double least(size_t count, const double *values) {
    double low = values[0];
    for (size_t j = 1; j < count; j++)
        low = fmin(low, values[j]);
    return low;
}

/* What else the problem's field expects. `values` has one point for each cell. */
static void judge_shape(const trial *t, double error, const double *values,
                        const benchmark_curve *reference) {
    const benchmark *problem = t->problem;
    const size_t cells = problem->cells;
    if (problem->measure == MEASURE_L1 && problem != &lane_drop)
        judge_more("excess of total variation",
                   variation(cells, values) / variation(reference->points, reference->values) - 1,
                   "<=", 0.01);
    if (problem == &dry_dam_break || problem == &langmuir)
        judge_more("least value", least(problem == &langmuir ? 2 * cells : cells, values),
                   ">=", problem == &langmuir ? -1e-6 : 0);
    if (problem == &reed) /* from x = 3.25 to 4.75 */
        judge_more("variation in the void", variation(cells * 3 / 16, values + cells * 13 / 32),
                   "<=", 1e-9);
    if (problem == &column) {
        taho_state *coarse = run(t, cells / 2);
        judge_more("order", log2(error_of(problem, coarse, reference) / error), ">=", 1.9);
        taho_state_destroy(coarse);
    }
}

static void validate(const trial *t, const char *references, const char *folder) {
    const benchmark *problem = t->problem;
    const size_t cells = problem->cells;
    static benchmark_curve reference;
    static double at[MOST_CELLS];
    static double values[BENCHMARK_COMPONENTS * MOST_CELLS];
    check(benchmark_reference(&reference, problem, references));
    taho_state *state = run(t, cells);
    const double error = error_of(problem, state, &reference);
    printf("%-14s %-8s %5zu ", problem->name, taho_method_name(t->method), cells);
    judge(measures[problem->measure], error, "<=", t->limit);

    check(taho_state_get_x(state, at, cells));
    for (size_t j = 0; problem->outlet_speed > 0 && j < cells; j++)
        at[j] = problem->t_end * ((double)j + 0.5) / (double)cells;
    observe(problem, state, cells, at, values);
    judge_shape(t, error, values, &reference);
    write_curves(folder, problem, at, values, &reference);
    taho_state_destroy(state);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: validate REFERENCES FOLDER\n");
        return EXIT_FAILURE;
    }
    printf("%-14s %-8s %5s %-28s %9s    %s\n", "problem", "method", "cells", "measure", "value",
           "limit");
    for (size_t n = 0; n < sizeof trials / sizeof *trials; n++)
        validate(&trials[n], argv[1], argv[2]);
    if (misses)
        fprintf(stderr, "%d of these miss.\n", misses);
    return misses ? EXIT_FAILURE : EXIT_SUCCESS;
}
