/* The two ways to a linear solution. Each aims for a relative error, and bounds the one it has. */
#ifndef TH_FOURIER_LINEAR_H
#define TH_FOURIER_LINEAR_H

#include "solve/fourier/segments.h"
#include "solve/meter.h"

typedef struct {
    th_drawing drawing;   /* its `missed` includes the error of the modes */
    double noise;         /* the relative error that no refinement removes */
    const char *obstacle; /* NULL, or why it stopped short */
} th_linear_result;

/* multiplier.c: each mode of the data is multiplied by exp(tL). */
double th_multiplier_time(const th_line *line, double t, double error);
taho_status th_multiplier_solve(th_line *line, double t, double error, th_meter *meter,
                                th_linear_result *result);

/* green.c: the data are convolved with Green's function. That is for a Green's function so much
 * narrower than the data that their fronts would need too many modes. HUGE_VAL while it has
 * breaks. */
double th_green_time(const th_line *line, double t, double error);
taho_status th_green_solve(th_line *line, double t, double error, th_meter *meter,
                           th_linear_result *result);

#endif
