/* What a run will cost, from the data's breaks and scales and the laws of Burgers' equation. It is
 * good to a small factor, which is enough to choose a route. */
#ifndef TH_FOURIER_FORECAST_H
#define TH_FOURIER_FORECAST_H

#include "solve/fourier/run.h"

/* Of the data's breaks. */
typedef struct {
    double jump, kink;                 /* the largest, over the pulse's height */
    double jump_squares, kink_squares; /* their sums, over its energy */
} th_roughness;

th_roughness th_roughness_of(const th_line *line);

/* The nanoseconds from one time to another, at a run's tolerances. HUGE_VAL if a jump is still
 * alive then, or the modes are too many. */
double th_forecast(const th_stepper *stepper, const th_roughness *breaks, const th_run *run,
                   double from, double to);

#endif
