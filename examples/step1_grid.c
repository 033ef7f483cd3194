/* Step 1: a model, a scheme and a state. A pulse drifts and spreads. */
#include "common.h"

static int pulse(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fmax(0, 1 - x[j] * x[j]);
    return 0;
}

int main(void) {
    const double lambda = 2;
    const double a = 0.5;
    const double dx = 0.1;
    const double t_end = 100;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    const double flux[] = {0, a}; /* F(u) = a u */
    check(taho_model_create_jin_xin(&model, lambda, flux, 2));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO, dx, 0)); /* 0 picks the step */
    check(taho_state_create(&state, model, 4000, -150, dx));
    check(taho_state_init_u(state, pulse, NULL, TAHO_SAMPLING_AVERAGES));
    check(taho_advance(scheme, state, t_end));

    double mass = 0;
    double centre = 0;
    double variance = 0;
    check(taho_state_moments(state, &mass, &centre, &variance, 1));
    expect("mass", mass, 4.0 / 3, 1e-9);
    expect("centre", centre, a * t_end, 0.01);
    expect("variance", variance, 0.2 + 2 * (lambda * lambda - a * a) * (t_end - 1), 1);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
