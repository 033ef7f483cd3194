/* Choosing a run's modes after each step. */
#ifndef TH_FOURIER_MODES_H
#define TH_FOURIER_MODES_H

#include "solve/fourier/outlook.h"
#include "solve/fourier/run.h"

/* Rows of the stepper, weighed. */
typedef struct {
    th_outlook outlook;
    th_sums sums;
    double peak;     /* to which errors are relative */
    double error;    /* of the steps, if all were like the one that led to them */
    double left_out; /* the count of the modes beyond the last */
    double spilt;    /* the part of that which is their own */
    size_t needed;   /* the octets that bring it within the tolerance */
} th_weighing;

/* Weighs `next` after a step of h, or y if h is 0. */
th_weighing th_modes_weigh(const th_run *run, const th_stepper *stepper, double h,
                           double remaining);

/* Given the latest weighing, of y: gives the stepper the modes that it asks for, and the run its
 * width. */
taho_status th_modes_adapt(th_run *run, th_stepper *stepper, const th_weighing *weighing);

/* The same, with a new weighing. */
taho_status th_modes_review(th_run *run, th_stepper *stepper, double remaining);

#endif
