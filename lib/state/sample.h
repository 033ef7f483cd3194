/* A state's rows as functions on the whole line. */
#ifndef TH_SAMPLE_H
#define TH_SAMPLE_H

#include "state/interpolate.h"
#include "state/state.h"

/* One row of y, with what the boundaries put beyond it. */
th_line th_state_line(const taho_state *state, size_t row);

/* One row of y at any x. */
double th_state_sample(const taho_state *state, size_t row, double x);

#endif
