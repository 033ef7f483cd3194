/* A packed bed, or a sorption column. Fluid moves at speed 1 and exchanges with a solid at rest.
 * The bed is clean at first and fed with concentration 1. What leaves at x = L follows the
 * J function of Anzelius and Schumann. */
#include "common.h"

static const double length = 40;
static const double velocities[] = {0, 1};
static const double weights[] = {0.75, 0.25}; /* the solid holds three times as much */

/* J(x, y) is the chance that a Poisson count of mean x does not pass one of mean y. */
static double J(double x, double y) {
    double p = exp(-x);
    double q = exp(-y);
    double below = p;
    double sum = q * below;
    for (int n = 1; n < 1000; n++) {
        p *= x / n;
        q *= y / n;
        below += p;
        sum += q * below;
    }
    return sum;
}

/* The largest error along the breakthrough curve. */
static double breakthrough(const taho_model *model, size_t cells, int print) {
    const double dx = length / (double)cells;
    const double feed[] = {0, 1};
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
    check(taho_state_create(&state, model, cells, dx / 2, dx));
    check(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, feed, 2));
    check(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
    check(taho_state_start_history(state, TAHO_SIDE_RIGHT, 0));
    check(taho_advance(scheme, state, 260));
    double error = 0;
    for (int n = 4; n <= 13; n++) {
        const double t = 20 * n;
        const double exact = J(weights[0] * length, weights[1] * (t - length));
        double outlet = 0; /* at speed 1, the flux is the fluid's concentration */
        check(taho_state_sample_history(state, TAHO_SIDE_RIGHT, 1, &t, &outlet));
        error = fmax(error, fabs(outlet - exact));
        if (print)
            printf("%5g %10.6f %10.6f\n", t, outlet, exact);
    }
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    return error;
}

int main(void) {
    taho_model *model = NULL;
    check(taho_model_create_linear(&model, 1, 2, velocities, weights));
    printf("    t     outlet          J\n");
    const double fine = breakthrough(model, 400, 1);
    const double coarse = breakthrough(model, 200, 0);
    taho_model_destroy(model);
    expect("largest error", fine, 0, 1e-4);
    expect("order of convergence", log2(coarse / fine), 2, 0.05);
    return 0;
}
