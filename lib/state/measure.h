/* Norms and moments, in forms that can be combined over the parts of a grid. */
#ifndef TH_MEASURE_H
#define TH_MEASURE_H

#include "state/state.h"

#include <math.h>
#include <taho/analysis.h>

/* The norm over two parts of a grid, from the norm over each. */
static inline double th_norm_combine(taho_norm norm, double a, double b) {
    return norm == TAHO_NORM_MAX ? fmax(a, b) : norm == TAHO_NORM_L1 ? a + b : hypot(a, b);
}

/* Δx Σ (x_j − origin)^p w_j for p = 0, 1, 2, where w = u − u*. Those of two parts add up. */
typedef struct {
    double power[3];
} th_power_sums;

/* Of component c. They lose fewest digits with the origin near the centre. */
th_power_sums th_state_power_sums(const taho_state *state, size_t c, double origin);

/* NaN if the mass is 0. */
double th_power_sums_centre(th_power_sums sums, double origin);
double th_power_sums_variance(th_power_sums sums);

#endif
