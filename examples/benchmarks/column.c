/* A chromatography column with a linear isotherm: the lumped rate benchmark of the CADET project.
 * The solute is bound and at rest, or moves and disperses with the fluid. It is fed for a while. */
#include "benchmark.h"

static taho_status create_model(taho_model **out) {
    taho_status status = taho_model_create_linear(out, 1, 2, (const double[]){0, 1.0 / 30},
                                                  (const double[]){0.4, 0.6});
    if (status == TAHO_OK)
        status = taho_model_set_tau(*out, 0.6);
    if (status == TAHO_OK)
        status = taho_model_set_diffusion(*out, (const double[]){0, 1e-4}, 2);
    return status;
}

const benchmark column = {.name = "column",
                          .create_model = create_model,
                          .k = 1,
                          .x_max = 1,
                          .t_end = 130,
                          .ends = {{END_FED, {1}, 10}, {.kind = END_OUTFLOW}},
                          .outlet_speed = 1.0 / 30,
                          .table = "column.txt",
                          .measure = MEASURE_LARGEST,
                          .cells = 400};
