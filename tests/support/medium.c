#include "support/medium.h"

static double value_at(const layers *given, double x) {
    return x < given->edge ? given->below : given->above;
}

int layered(void *context, size_t points, const double *x, double *values) {
    const layers *given = context;
    for (size_t n = 0; n < given->rows * points; n++)
        values[n] = value_at(given, x[n % points]);
    return 0;
}

static int decay(void *context, double t, size_t points, const double *x, const double *f,
                 double *r) {
    (void)t;
    for (size_t n = 0; n < 2 * points; n++)
        r[n] = -value_at(context, x[n % points]) * f[n] * f[n];
    return 0;
}

static int flux(void *context, size_t points, const double *x, const double *u, double *F) {
    for (size_t j = 0; j < points; j++)
        F[j] = value_at(context, x[j]) * u[j] * (1 - u[j]);
    return 0;
}

medium usual_medium(void) {
    return (medium){.rate = {0.25, 0, 40, 1},
                    .absorption = {0.3, 0.5, 0.125, 1},
                    .fixed = {0.6, 0.125, 0, 2},
                    .decay = {0.7, 0.25, 1, 0},
                    .v = {0.5, 1, 0.5, 0},
                    .diffusion = {0.001, 0.002}};
}

taho_model *medium_model(medium *given, int terms) {
    taho_model *model = NULL;
    assert_ok(terms & TAHO_TERM_VARYING_MAXWELLIANS
                  ? taho_model_create_jin_xin_varying(&model, 1, 2, flux, &given->v, NULL, 0)
                  : taho_model_create_jin_xin(&model, 2, (double[]){0, 1, -1}, 3));
    assert_ok(taho_model_set_tau(model, 0.5));
    assert_ok(taho_model_set_rate(model, terms & TAHO_TERM_RATE ? layered : NULL, &given->rate));
    assert_ok(taho_model_set_absorption(model, terms & TAHO_TERM_ABSORPTION ? layered : NULL,
                                        &given->absorption));
    assert_ok(taho_model_set_fixed_source(model, terms & TAHO_TERM_FIXED_SOURCE ? layered : NULL,
                                          &given->fixed));
    assert_ok(taho_model_set_source_stiff(model, terms & TAHO_TERM_STIFF_SOURCE));
    assert_ok(taho_model_set_source(model, terms & TAHO_TERM_SOURCE ? decay : NULL, &given->decay));
    assert_ok(
        taho_model_set_diffusion(model, terms & TAHO_TERM_DIFFUSION ? given->diffusion : NULL, 2));
    return model;
}
