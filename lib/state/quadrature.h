/* Cell averages and point values of a function of x. */
#ifndef TH_QUADRATURE_H
#define TH_QUADRATURE_H

#include <taho/state.h>

/* A function with `rows` outputs, on cells centred at x0 + j dx. */
typedef struct {
    taho_profile_fn function;
    void *context;
    size_t rows;
    size_t cells;
    double x0, dx;
} th_profile;

/* Both fill `rows` rows of `cells` values. */
taho_status th_profile_points(const th_profile *profile, double *values, size_t stride);
taho_status th_profile_averages(const th_profile *profile, double *values, size_t stride);

#endif
