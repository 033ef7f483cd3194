/* W. H. Reed's slab (1971): neutrons in a strong source, an absorber, a void and a scatterer. It is
 * steady by the end. */
#include "benchmark.h"
#include "ordinates.h"

enum { ORDINATES = 8, REGIONS = 5 };

static const double edges[REGIONS - 1] = {2, 3, 5, 6};
static double scattering[REGIONS] = {0, 0, 0, 0.9, 0.9};
static double absorption[REGIONS] = {50, 5, 0, 0.1, 0.1};
static double strength[REGIONS] = {50, 0, 0, 1, 0};

static int by_region(void *context, size_t points, const double *x, double *values) {
    const double *table = context;
    for (size_t j = 0; j < points; j++) {
        size_t region = 0;
        while (region + 1 < REGIONS && x[j] >= edges[region])
            region++;
        values[j] = table[region];
    }
    return 0;
}

static int isotropic_source(void *context, size_t points, const double *x, double *q) {
    double mu[ORDINATES];
    double weights[ORDINATES];
    gauss_ordinates(ORDINATES, mu, weights);
    by_region(context, points, x, q);
    for (size_t i = ORDINATES; i-- > 0;)
        for (size_t j = 0; j < points; j++)
            q[i * points + j] = weights[i] * q[j];
    return 0;
}

static taho_status create_model(taho_model **out) {
    double mu[ORDINATES];
    double weights[ORDINATES];
    gauss_ordinates(ORDINATES, mu, weights);
    taho_status status = taho_model_create_linear(out, 1, ORDINATES, mu, weights);
    if (status == TAHO_OK)
        status = taho_model_set_rate(*out, by_region, scattering);
    if (status == TAHO_OK)
        status = taho_model_set_absorption(*out, by_region, absorption);
    if (status == TAHO_OK)
        status = taho_model_set_fixed_source(*out, isotropic_source, strength);
    return status;
}

const benchmark reed = {.name = "reed",
                        .create_model = create_model,
                        .k = 1,
                        .x_max = 8,
                        .t_end = 100,
                        .ends = {{.kind = END_WALL}, {.kind = END_VACUUM}},
                        .table = "reed.txt",
                        .measure = MEASURE_MEAN,
                        .norm = TAHO_NORM_L1,
                        .cells = 640};
