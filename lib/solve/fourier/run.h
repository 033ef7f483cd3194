/* One level of a nonlinear solution. Its steps, its modes and its box follow the pulse.
 *
 * An error that is made on the way counts for what it will be at the output time: its own modes for
 * as much of them as survives, and its product with u for the share that the nonlinearity keeps.
 * The level's tolerance bounds that count, for the steps and for the modes that are left out. */
#ifndef TH_FOURIER_RUN_H
#define TH_FOURIER_RUN_H

#include "solve/fourier/schedule.h"
#include "solve/fourier/stepper.h"
#include "solve/meter.h"

/* Start it zeroed but for the first two members. */
typedef struct {
    double tolerance;
    double thirds; /* of a cell, by which its grid is offset so that no two levels alias alike */
    th_schedule schedule;
    bool is_alive;    /* it can go on */
    bool has_arrived; /* at an output time */
    th_travel travel;
    th_waves waves;
    double amplitude;   /* of u, when those were probed */
    double peak, width; /* of the pulse */
    double first_h, h;  /* the steps that it would take first, and next */
    double length;      /* of the box */
    double offset;      /* of the box's origin from the frame's */
    size_t octets;
    th_octets y; /* [n][octets], as moments */
    /* Relative errors that it knows of. */
    double lost;        /* what would be left by now of modes that were dropped or stepped over */
    double spilt;       /* what ψ would have made beyond the last mode */
    double strayed;     /* what lay outside the window when the box was widened */
    double inherited;   /* from a relay */
    double shift;       /* how far the flux of the dropped modes would have moved the rest */
    double nanoseconds; /* of its latest steps */
} th_run;

void th_run_release(th_run *run);

/* The window, from the frame's origin, outside which the run is at rest to its tolerance. */
void th_run_window(const th_run *run, const th_line *line, const th_travel *travel,
                   double window[2]);

/* Takes its modes from the stepper, and is then alive. */
taho_status th_run_keep(th_run *run, const th_stepper *stepper);

/* Goes on to a later time, by at most half the steps of another schedule. After a failure it is not
 * alive. */
taho_status th_run_advance(th_run *run, th_stepper *stepper, const th_schedule *coarser,
                           double t_end, th_meter *meter);

#endif
