/* A road loses half its capacity at x = 0: F = v(x) u (1 − u). A queue grows upstream. */
#include "benchmark.h"

#include <math.h>

static int flux(void *context, size_t points, const double *x, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        F[j] = (x[j] < 0 ? 1 : 0.5) * u[j] * (1 - u[j]);
    return 0;
}

static taho_status create_model(taho_model **out) {
    const taho_status status =
        taho_model_create_jin_xin_varying(out, 1, 1.05, flux, NULL, NULL, -1);
    return status == TAHO_OK ? taho_model_set_tau(*out, 1e-9) : status;
}

/* The narrow road carries its most, 1/8, and so does the queue. */
static void exact(const benchmark *problem, double x, double t, double *u) {
    const double arriving = problem->ends[0].u[0];
    const double queue = (1 + sqrt(0.5)) / 2;
    if (x > 0)
        *u = fmax(arriving, 0.5 - x / t);
    else
        *u = x < (1 - arriving - queue) * t ? arriving : queue;
}

const benchmark lane_drop = {.name = "lane_drop",
                             .create_model = create_model,
                             .k = 1,
                             .x_min = -1,
                             .x_max = 1,
                             .t_end = 1,
                             .ends = {{.u = {0.4}}, {.u = {0.4}}},
                             .exact = exact,
                             .norm = TAHO_NORM_L1,
                             .cells = 400};
