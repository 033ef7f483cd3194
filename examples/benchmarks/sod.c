/* Sod's shock tube: Euler's equations for u = (ρ, ρv, E). A fan runs to the left, and a contact
 * and a shock to the right. */
#include "benchmark.h"
#include "riemann.h"

static const double GAMMA = 1.4;

static gas primitive(double density, double momentum, double energy) {
    const double v = momentum / density;
    return (gas){density, v, (GAMMA - 1) * (energy - momentum * v / 2)};
}

static int euler_flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double momentum = u[points + j];
        const double energy = u[2 * points + j];
        const gas g = primitive(u[j], momentum, energy);
        F[j] = momentum;
        F[points + j] = momentum * g.velocity + g.pressure;
        F[2 * points + j] = (energy + g.pressure) * g.velocity;
    }
    return 0;
}

static taho_status create_model(taho_model **out) {
    const taho_status status =
        taho_model_create_jin_xin_callback(out, 3, 2.3, euler_flux, NULL, NULL, sod.ends[1].u);
    return status == TAHO_OK ? taho_model_set_tau(*out, 1e-9) : status;
}

static double hugoniot(gas ahead, double p) {
    const double mu = (GAMMA - 1) / (GAMMA + 1);
    return ahead.density * (p + mu * ahead.pressure) / (mu * p + ahead.pressure);
}

static void exact(const benchmark *problem, double x, double t, double *u) {
    const double *l = problem->ends[0].u;
    const double *r = problem->ends[1].u;
    const gas g = riemann_solution((gas_law){GAMMA, hugoniot}, primitive(l[0], l[1], l[2]),
                                   primitive(r[0], r[1], r[2]), x / t);
    u[0] = g.density;
    u[1] = g.density * g.velocity;
    u[2] = g.pressure / (GAMMA - 1) + u[1] * g.velocity / 2;
}

const benchmark sod = {.name = "sod",
                       .create_model = create_model,
                       .k = 3,
                       .x_min = -0.5,
                       .x_max = 0.5,
                       .t_end = 0.2,
                       .ends = {{.u = {1, 0, 2.5}}, {.u = {0.125, 0, 0.25}}},
                       .exact = exact,
                       .norm = TAHO_NORM_L1,
                       .cells = 400};
