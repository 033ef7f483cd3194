/* A dam breaks, onto deep water or onto a nearly dry bed: shallow water for u = (h, hv), g = 1. */
#include "benchmark.h"
#include "riemann.h"

#include <math.h>

static int water_flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double h = u[j];
        const double q = u[points + j];
        F[j] = q;
        F[points + j] = q * q / h + h * h / 2;
    }
    return 0;
}

static taho_status create_water(taho_model **out, double lambda, const double *rest) {
    const taho_status status =
        taho_model_create_jin_xin_callback(out, 2, lambda, water_flux, NULL, NULL, rest);
    return status == TAHO_OK ? taho_model_set_tau(*out, 1e-9) : status;
}

static taho_status create_wet(taho_model **out) {
    return create_water(out, 2.2, dam_break.ends[1].u);
}

static taho_status create_dry(taho_model **out) {
    return create_water(out, 1.8, dry_dam_break.ends[1].u);
}

static double depth_at(gas ahead, double p) {
    (void)ahead;
    return sqrt(2 * p);
}

static gas as_gas(const double *u) {
    return (gas){u[0], u[1] / u[0], u[0] * u[0] / 2};
}

static void exact(const benchmark *problem, double x, double t, double *u) {
    const gas g = riemann_solution((gas_law){2, depth_at}, as_gas(problem->ends[0].u),
                                   as_gas(problem->ends[1].u), x / t);
    u[0] = g.density;
    u[1] = g.density * g.velocity;
}

const benchmark dam_break = {.name = "dam_break",
                             .create_model = create_wet,
                             .k = 2,
                             .x_min = -5,
                             .x_max = 5,
                             .t_end = 2,
                             .ends = {{.u = {3, 0}}, {.u = {1, 0}}},
                             .exact = exact,
                             .norm = TAHO_NORM_L1,
                             .cells = 400};

const benchmark dry_dam_break = {.name = "dry_dam_break",
                                 .create_model = create_dry,
                                 .k = 2,
                                 .x_min = -5,
                                 .x_max = 5,
                                 .t_end = 2,
                                 .ends = {{.u = {1, 0}}, {.u = {0.01, 0}}},
                                 .exact = exact,
                                 .norm = TAHO_NORM_L1,
                                 .cells = 400};
