/* What enters through an end, as a function of time. */
#ifndef TH_INFLOW_H
#define TH_INFLOW_H

#include "solve/data/panels.h"
#include "state/state.h"

static inline bool th_enters(const taho_model *model, size_t side, size_t row) {
    return (side ? -1 : 1) * model->lambda[row / model->k] > 0;
}

/* Resolves the f of an inflow or a fixed end from 0 to t, with 0 in the rows that do not enter. The
 * breaks are the switches. Other ends get no panels. */
taho_status th_inflow_find(th_panels *inflow, const taho_state *ends, size_t side, double t,
                           double tolerance);

/* The time from which it is constant, which is 0 if it always is or has no panels. */
double th_inflow_last_change(const th_panels *inflow);

/* Replaces the entering rows of an end's f by what the boundary makes them, in the inflow's first
 * moment or its last. */
void th_inflow_impose(const th_panels *inflow, const taho_state *ends, size_t side, bool is_last,
                      double *f);

#endif
