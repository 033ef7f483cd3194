/* The modes of a nonlinear solution in a periodic box, and one exponential step of them. */
#ifndef TH_FOURIER_STEPPER_H
#define TH_FOURIER_STEPPER_H

#include "solve/fourier/nonlinearity.h"

/* All levels share one. Start it zeroed. */
typedef struct {
    th_line line;
    th_nonlinearity nonlinearity;
    th_modes modes;
    double first_length; /* of the box of the first run; 0 until then */
    double length;       /* of the box */
    size_t size;         /* of its grid */
    double *u;           /* [k][size], and room for ψ and a copy */
    bool has_psi;        /* of y */
    double h;            /* of the propagators */
    size_t ready;        /* the octets that have them */
    th_octets storage, grids;
} th_stepper;

taho_status th_stepper_open(th_stepper *stepper, const th_problem *problem);
void th_stepper_close(th_stepper *stepper);

/* Takes y[n][octets], in a box of this length. */
taho_status th_stepper_load(th_stepper *stepper, double length, size_t octets, const th_octet *y);

/* Drops the highest modes, or adds ones that are zero. */
taho_status th_stepper_resize(th_stepper *stepper, size_t octets);

/* Makes the box a power of two times as long, for a solution that lies in a window. `strayed`
 * receives the largest mean of u outside it. */
taho_status th_stepper_widen(th_stepper *stepper, const double window[2], size_t factor,
                             double *strayed);

/* Finds ψ of y, and leaves its u on the grid. */
taho_status th_stepper_begin(th_stepper *stepper);

/* After that, finds `next` and its error. */
taho_status th_stepper_try(th_stepper *stepper, double h);

/* Makes `next` the new y. */
void th_stepper_accept(th_stepper *stepper);

/* The nanoseconds of a step with so many octets, and of new propagators for it. */
double th_stepper_time(const th_stepper *stepper, double octets);
double th_stepper_setup_time(const th_stepper *stepper, double octets, double h);

#endif
