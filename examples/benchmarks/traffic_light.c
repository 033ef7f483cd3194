/* Traffic with the flux F = u − u². A queue dissolves in a fan at a green light, and grows behind a
 * shock at a red one. */
#include "benchmark.h"

#include <math.h>

static taho_status create_model(taho_model **out) {
    const taho_status status = taho_model_create_jin_xin(out, 1.1, (const double[]){0, 1, -1}, 3);
    return status == TAHO_OK ? taho_model_set_tau(*out, 1e-9) : status;
}

static void exact(const benchmark *problem, double x, double t, double *u) {
    const double left = problem->ends[0].u[0];
    const double right = problem->ends[1].u[0];
    if (left < right)
        *u = x < (1 - left - right) * t ? left : right;
    else
        *u = fmin(left, fmax(right, (1 - x / t) / 2));
}

const benchmark green_light = {.name = "green_light",
                               .create_model = create_model,
                               .k = 1,
                               .x_min = -1,
                               .x_max = 1,
                               .t_end = 0.5,
                               .ends = {{.u = {1}}, {.u = {0}}},
                               .exact = exact,
                               .norm = TAHO_NORM_L1,
                               .cells = 400};

const benchmark red_light = {.name = "red_light",
                             .create_model = create_model,
                             .k = 1,
                             .x_min = -1,
                             .x_max = 1,
                             .t_end = 1,
                             .ends = {{.u = {0.4}}, {.u = {1}}},
                             .exact = exact,
                             .norm = TAHO_NORM_L1,
                             .cells = 400};
