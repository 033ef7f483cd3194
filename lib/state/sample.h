/* A state's rows as functions on the whole line. */
#ifndef TH_SAMPLE_H
#define TH_SAMPLE_H

#include "state/interpolate.h"
#include "state/state.h"

/* One row of y, with what the boundaries put beyond it. */
th_line th_state_line(const taho_state *state, size_t row);

/* The body of taho_state_sample_u(). */
void th_state_sample_u(const taho_state *state, size_t points, const double *x, double *u);

#endif
