/* Putting a benchmark on a state. */
#include "benchmark.h"

int benchmark_data(void *context, size_t points, const double *x, double *u) {
    const benchmark *problem = context;
    if (problem->data)
        return problem->data(NULL, points, x, u);
    for (size_t c = 0; c < problem->k; c++)
        for (size_t j = 0; j < points; j++) {
            const benchmark_end *end = &problem->ends[x[j] > 0];
            u[c * points + j] = end->kind == END_OPEN ? end->u[c] : 0;
        }
    return 0;
}

void benchmark_feed(const benchmark *problem, taho_side side, double *times, double *f) {
    const size_t k = problem->k;
    times[0] = 0;
    times[1] = problem->ends[side].feed_time;
    for (size_t n = 0; n < 4 * k; n++)
        f[n] = n >= 2 * k && n % 2 == 0 ? problem->ends[side].u[n / 2 - k] : 0;
}

static taho_status set_state_end(taho_state *state, const benchmark *problem, taho_side side) {
    const benchmark_end *end = &problem->ends[side];
    double times[2];
    double f[4 * BENCHMARK_COMPONENTS];
    switch (end->kind) {
    case END_FED:
        benchmark_feed(problem, side, times, f);
        return taho_state_set_boundary_inflow_table(state, side, 2, times, f,
                                                    TAHO_INTERPOLATION_STEPS);
    case END_VACUUM:
        return taho_state_set_boundary_inflow_constant(state, side, NULL, 0);
    case END_OPEN:
        return taho_state_set_boundary_fixed(state, side, end->u, problem->k);
    case END_WALL:
        return taho_state_set_boundary_wall(state, side, NULL);
    default:
        return taho_state_set_boundary_outflow(state, side);
    }
}

taho_status benchmark_state(taho_state **out, const benchmark *problem, size_t cells) {
    const double dx = (problem->x_max - problem->x_min) / (double)cells;
    taho_model *model = NULL;
    benchmark data = *problem;
    *out = NULL;
    taho_status status = problem->create_model(&model);
    if (status == TAHO_OK)
        status = taho_state_create(out, model, cells, problem->x_min + dx / 2, dx);
    taho_model_destroy(model);
    if (status == TAHO_OK)
        status = set_state_end(*out, problem, TAHO_SIDE_LEFT);
    if (status == TAHO_OK)
        status = set_state_end(*out, problem, TAHO_SIDE_RIGHT);
    if (status == TAHO_OK)
        status = taho_state_init_u(*out, benchmark_data, &data, TAHO_SAMPLING_AVERAGES);
    if (status != TAHO_OK) {
        taho_state_destroy(*out);
        *out = NULL;
    }
    return status;
}
