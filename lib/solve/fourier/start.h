/* A run's first modes. */
#ifndef TH_FOURIER_START_H
#define TH_FOURIER_START_H

#include "solve/fourier/run.h"

/* Starts a run, and loads the stepper, from the solution at the time t: the line's own pulse at 0,
 * or else one that was handed over. */
taho_status th_run_start(th_run *run, th_stepper *stepper, const th_pulse *pulse, double t,
                         double t_end, th_meter *meter);

#endif
