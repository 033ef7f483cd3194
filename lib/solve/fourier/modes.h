/* Choosing a run's modes: at the start from the data, and then after each step. */
#ifndef TH_FOURIER_MODES_H
#define TH_FOURIER_MODES_H

#include "solve/fourier/outlook.h"

/* Rows of the stepper, weighed. */
typedef struct {
    th_outlook outlook;
    th_sums sums;
    double error;  /* of the step that led to them */
    size_t needed; /* the octets that keep the last quarter within the tolerance */
    bool is_short; /* the last quarter is so far over it that the step must be taken again */
} th_weighing;

/* `width` is the pulse's, from the last weighing. */
th_weighing th_modes_weigh(const th_run *run, const th_stepper *stepper, const th_octet *y,
                           double width, double remaining);

double th_modes_width(const th_stepper *stepper, const th_sums *sums);

/* Gives the stepper the modes that its latest weighing asked for. */
taho_status th_modes_adapt(th_run *run, th_stepper *stepper, const th_weighing *weighing);

/* Loads the stepper with the data. */
taho_status th_modes_start(th_run *run, th_stepper *stepper, double t_end, th_meter *meter);

/* The length of the first box. */
double th_modes_first_length(const th_line *line, double t_end);

#endif
