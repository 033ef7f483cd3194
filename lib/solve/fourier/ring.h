/* Periodic ends. The box is then the interval, and the solution is measured from its mean, to which
 * it tends as a pulse tends to rest. */
#ifndef TH_FOURIER_RING_H
#define TH_FOURIER_RING_H

#include "solve/fourier/profile.h"

/* Whether a problem is plain but for its periodic ends. */
bool th_problem_is_ring(const th_problem *problem);

/* The problem's model, at rest at the data's mean if it is dissipative there. */
taho_status th_ring_model(taho_model **out, const th_problem *problem);

/* A curve over the interval, which aims to be within this error of the profile. */
taho_status th_ring_curve(th_line *line, const th_profile *profile, double error, th_curve **out);

#endif
