/* Bacteria run and tumble between two walls, at a high rate that depends on the place. */
#include "benchmark.h"

#include <math.h>

static int rate(void *context, size_t points, const double *x, double *r) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        r[j] = 1000 * (1 + 0.8 * sin(2 * x[j]));
    return 0;
}

static int colony(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = exp(-4 * x[j] * x[j]);
    return 0;
}

static taho_status create_model(taho_model **out) {
    const taho_status status =
        taho_model_create_linear(out, 1, 2, (const double[]){-1, 1}, (const double[]){0.5, 0.5});
    return status == TAHO_OK ? taho_model_set_rate(*out, rate, NULL) : status;
}

const benchmark tumbling = {.name = "tumbling",
                            .create_model = create_model,
                            .k = 1,
                            .x_min = -2,
                            .x_max = 2,
                            .t_end = 100,
                            .ends = {{.kind = END_WALL}, {.kind = END_WALL}},
                            .data = colony,
                            .table = "tumbling.txt",
                            .measure = MEASURE_OF_PEAK,
                            .cells = 400};
