/* The flux out through one end at a list of times, as a run's steps pass them. */
#ifndef TH_CHARACTERISTICS_HISTORY_H
#define TH_CHARACTERISTICS_HISTORY_H

#include "solve/characteristics/slab.h"

/* Zero is a run with no history. Release `flux` with free(). */
typedef struct {
    const th_goal *goal;
    size_t filled;
    double *flux; /* [k][count] */
    double peak;  /* of |flux| so far, between the times too */
} th_outflow;

taho_status th_outflow_begin(th_outflow *outflow, const th_common *common, const th_goal *goal);

/* Takes in a slab that ends at t. */
void th_outflow_record(th_outflow *outflow, const th_slab *slab, double t);

#endif
