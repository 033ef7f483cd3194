/* What a run will cost, from the data's envelope and the laws of Burgers' equation. It is
 * good to a small factor, which is enough to choose a route. */
#ifndef TH_FOURIER_FORECAST_H
#define TH_FOURIER_FORECAST_H

#include "solve/fourier/run.h"

/* The nanoseconds from one time to another, at a run's tolerance and with at least so many
 * steps as t doubles. HUGE_VAL if a jump is still
 * alive then, or the modes are too many. */
double th_forecast(const th_stepper *stepper, const th_run *run, double least_steps, double from,
                   double to);

#endif
