/* A benchmark's reference solution, and errors against it. */
#include "benchmark.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef double row[BENCHMARK_COMPONENTS];

static taho_status read_table(benchmark_curve *curve, row *rows, size_t k, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) {
        char message[512];
        snprintf(message, sizeof message, "cannot read %.480s", path);
        taho_set_last_error(message);
        return TAHO_ERROR_IO;
    }
    char line[256];
    curve->points = 0;
    while (curve->points < BENCHMARK_POINTS && fgets(line, sizeof line, file)) {
        char *rest = line;
        curve->at[curve->points] = strtod(line, &rest);
        if (rest == line)
            continue; /* a comment */
        for (size_t c = 0; c < k; c++)
            rows[curve->points][c] = strtod(rest, &rest);
        curve->points++;
    }
    fclose(file);
    return TAHO_OK;
}

static void sample_exact(benchmark_curve *curve, row *rows, const benchmark *problem) {
    const double dx = (problem->x_max - problem->x_min) / BENCHMARK_POINTS;
    curve->points = BENCHMARK_POINTS;
    for (size_t j = 0; j < curve->points; j++) {
        curve->at[j] = problem->x_min + ((double)j + 0.5) * dx;
        problem->exact(problem, curve->at[j], problem->t_end, rows[j]);
    }
}

taho_status benchmark_reference(benchmark_curve *out, const benchmark *problem,
                                const char *folder) {
    row rows[BENCHMARK_POINTS] = {{0}};
    if (problem->table) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s", folder, problem->table);
        const taho_status status = read_table(out, rows, problem->k, path);
        if (status != TAHO_OK)
            return status;
    } else {
        sample_exact(out, rows, problem);
    }
    for (size_t c = 0; c < problem->k; c++)
        for (size_t j = 0; j < out->points; j++)
            out->values[c * out->points + j] = rows[j][c];
    return TAHO_OK;
}

double benchmark_error(const benchmark *problem, const benchmark_curve *reference,
                       const double *values) {
    const size_t count = problem->k * reference->points;
    double largest = 0;
    double sum = 0;
    double peak = 0;
    double total = 0;
    for (size_t n = 0; n < count; n++) {
        const double error = fabs(values[n] - reference->values[n]);
        if (isnan(error))
            return error;
        largest = fmax(largest, error);
        sum += error;
        peak = fmax(peak, fabs(reference->values[n]));
        total += fabs(reference->values[n]);
    }
    switch (problem->measure) {
    case MEASURE_OF_PEAK:
        return largest / peak;
    case MEASURE_MEAN:
        return sum / (double)count;
    case MEASURE_RELATIVE_L1:
        return sum / total;
    default:
        return largest;
    }
}

typedef struct {
    const benchmark *problem;
    double t;
} moment;

static int exact_profile(void *context, size_t points, const double *x, double *u) {
    const moment *now = context;
    for (size_t j = 0; j < points; j++) {
        row values;
        now->problem->exact(now->problem, x[j], now->t, values);
        for (size_t c = 0; c < now->problem->k; c++)
            u[c * points + j] = values[c];
    }
    return 0;
}

taho_status benchmark_l1_error(const benchmark *problem, const taho_state *state, double *error) {
    moment now = {problem, 0};
    row errors = {0};
    taho_state *exact = NULL;
    taho_status status = taho_state_get_time(state, &now.t);
    if (status == TAHO_OK)
        status = taho_state_clone(&exact, state);
    if (status == TAHO_OK)
        status = taho_state_init_u(exact, exact_profile, &now, TAHO_SAMPLING_AVERAGES);
    if (status == TAHO_OK)
        status =
            taho_state_distance(state, exact, TAHO_QUANTITY_U, TAHO_NORM_L1, errors, problem->k);
    taho_state_destroy(exact);
    *error = errors[0];
    return status;
}
