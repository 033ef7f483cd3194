/* The benchmark of B. Su and G. L. Olson (1997): radiation ψ_i from a source on |x| < 1/2 heats a
 * cold material V = f_0, which radiates in turn. A wall at x = 0 stands for the other half. */
#include "benchmark.h"
#include "ordinates.h"

enum { ORDINATES = 32 };

static double w[ORDINATES]; /* set with the model */

static int heater(void *context, size_t points, const double *x, double *q) {
    (void)context;
    for (size_t i = 0; i <= ORDINATES; i++)
        for (size_t j = 0; j < points; j++)
            q[i * points + j] = i > 0 && x[j] < 0.5 ? w[i - 1] : 0;
    return 0;
}

/* R_i = w_i V − ψ_i, and the material gains what they lose. */
static int exchange(void *context, double t, size_t points, const double *x, const double *f,
                    double *r) {
    (void)context, (void)t, (void)x;
    for (size_t j = 0; j < points; j++)
        r[j] = -f[j];
    for (size_t i = 1; i <= ORDINATES; i++)
        for (size_t j = 0; j < points; j++) {
            r[i * points + j] = w[i - 1] * f[j] - f[i * points + j];
            r[j] += f[i * points + j];
        }
    return 0;
}

/* Nothing relaxes, so any positive Maxwellians will do. */
static taho_status create_model(taho_model **out) {
    double velocities[1 + ORDINATES] = {0};
    double weights[1 + ORDINATES];
    double_gauss_ordinates(ORDINATES, velocities + 1, w);
    for (size_t i = 0; i <= ORDINATES; i++)
        weights[i] = i > 0 ? w[i - 1] / 2 : 0.5;
    taho_status status = taho_model_create_linear(out, 1, 1 + ORDINATES, velocities, weights);
    if (status == TAHO_OK)
        status = taho_model_set_rate_constant(*out, (const double[]){0}, 1);
    if (status == TAHO_OK)
        status = taho_model_set_fixed_source(*out, heater, NULL);
    if (status == TAHO_OK)
        status = taho_model_set_source(*out, exchange, NULL);
    return status;
}

const benchmark su_olson = {.name = "su_olson",
                            .create_model = create_model,
                            .k = 1,
                            .x_max = 10,
                            .t_end = 10,
                            .ends = {{.kind = END_WALL}, {.kind = END_OPEN}},
                            .table = "su_olson.txt",
                            .leaves_out_first = 1,
                            .measure = MEASURE_LARGEST,
                            .cells = 800};
