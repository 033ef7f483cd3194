/* Step 2: a model of your own, by callback. A dam breaks, in shallow water. */
#include "common.h"

/* u = (h, q) and F = (q, q²/h + g h²/2). Each array is [component][point]. */
static int water(void *context, size_t points, const double *u, double *F) {
    const double g = *(const double *)context;
    const double *h = u;
    const double *q = u + points;
    for (size_t j = 0; j < points; j++) {
        if (!(h[j] > 0))
            return 1;
        F[j] = q[j];
        F[points + j] = q[j] * q[j] / h[j] + g * h[j] * h[j] / 2;
    }
    return 0;
}

static int dam(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        u[j] = x[j] < 0 ? 2 : 1;
        u[points + j] = 0;
    }
    return 0;
}

int main(void) {
    double g = 9.81;
    const double rest[] = {1, 0};
    const double lambda = 8; /* above |q/h| + √(g h) everywhere */
    const double dx = 0.05;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    check(taho_model_create_jin_xin_callback(&model, 2, lambda, water, NULL, &g, rest));
    check(taho_model_set_tau(model, 1e-9));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, dx, 0));
    check(taho_state_create(&state, model, 2000, -50, dx));
    check(taho_state_set_boundary_outflow(state, TAHO_SIDE_LEFT));
    check(taho_state_init_u(state, dam, NULL, TAHO_SAMPLING_AVERAGES));
    check(taho_advance(scheme, state, 10));

    /* Between the rarefaction and the bore, the speed must suit both. */
    const double x = 5;
    double u[2];
    check(taho_state_sample_u(state, 1, &x, u));
    const double h = u[0];
    expect("speed, by the rarefaction", u[1] / h, 2 * (sqrt(2 * g) - sqrt(g * h)), 1e-4);
    expect("speed, by the bore", u[1] / h, (h - 1) * sqrt(g * (h + 1) / (2 * h)), 1e-4);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
