/* Two solutes compete for the sites of a column, and leave behind shocks: the Langmuir benchmark of
 * the CADET project. With c in the fluid, the total is u_n = c_n + 15 b_n c_n/(1 + b·c). */
#include "benchmark.h"

#include <math.h>

static const double b[2] = {0.1, 0.05};
static const double capacity = 15;

/* With q = 1 + b·c, each c_n is u_n q/(q + 15 b_n). Newton's method finds q from above. */
static void find_fluid(const double *u, double *c) {
    double q = 1 + b[0] * u[0] + b[1] * u[1];
    double change = 1;
    for (int trial = 0; trial < 20 && fabs(change) > 1e-8; trial++) {
        double excess = q - 1;
        double slope = 1;
        for (size_t n = 0; n < 2; n++) {
            const double share = 1 / (q + capacity * b[n]);
            excess -= b[n] * u[n] * q * share;
            slope -= b[n] * u[n] * capacity * b[n] * share * share;
        }
        change = excess / slope;
        q -= change;
    }
    for (size_t n = 0; n < 2; n++)
        c[n] = u[n] * q / (q + capacity * b[n]);
}

static int maxwellian(void *context, size_t points, const double *u, double *M) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        double c[2];
        find_fluid((const double[]){u[j], u[points + j]}, c);
        for (size_t n = 0; n < 2; n++) {
            M[n * points + j] = u[n * points + j] - c[n];
            M[(2 + n) * points + j] = c[n];
        }
    }
    return 0;
}

static taho_status create_model(taho_model **out) {
    taho_status status = taho_model_create_callback(out, 2, 2, (const double[]){0, 0.1}, maxwellian,
                                                    NULL, NULL, NULL);
    if (status == TAHO_OK)
        status = taho_model_set_tau(*out, 1e-9);
    if (status == TAHO_OK)
        status = taho_model_set_diffusion(*out, (const double[]){0, 0, 1e-5, 1e-5}, 4);
    return status;
}

const benchmark langmuir = {.name = "langmuir",
                            .create_model = create_model,
                            .k = 2,
                            .x_max = 1,
                            .t_end = 40,
                            .ends = {{END_FED, {10, 10}, 12}, {.kind = END_OUTFLOW}},
                            .outlet_speed = 0.1,
                            .table = "langmuir.txt",
                            .measure = MEASURE_RELATIVE_L1,
                            .norm = TAHO_NORM_L1,
                            .cells = 400};
