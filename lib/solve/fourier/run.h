/* One level of a nonlinear solution. Its steps, its modes and its box follow the pulse.
 *
 * An error that is made on the way counts for what it will be at the output time: its own modes for
 * as much of them as survives, and its product with u for the share that the nonlinearity keeps.
 * The level's two tolerances bound that count, for a step and for the last quarter of the modes. */
#ifndef TH_FOURIER_RUN_H
#define TH_FOURIER_RUN_H

#include "solve/fourier/stepper.h"
#include "solve/meter.h"

/* Start it zeroed, with its tolerances, and free() the block of y. */
typedef struct {
    double step_tolerance, tail_tolerance;
    size_t least_steps; /* to each output time */
    bool is_alive;      /* it can go on */
    th_travel travel;
    th_waves waves;
    double amplitude; /* of u, when those were probed */
    double h;         /* the step that it would take next */
    double length;
    size_t octets;
    th_octets y; /* [n][octets], as moments */
    /* Of the modes that were dropped: what would be left of them at the output time, and how far
     * their flux would have moved the rest. */
    double lost, shift;
    double nanoseconds; /* of all its work */
} th_run;

/* The window, from the frame's origin, outside which the run is at rest to its tolerance. */
void th_run_window(const th_run *run, const th_line *line, const th_travel *travel,
                   double window[2]);

/* Goes on to a time, or starts again if it must. */
taho_status th_run_advance(th_run *run, th_stepper *stepper, double t_end, th_meter *meter);

#endif
