/* The one rule by which levels of refinement give an estimate of the error. */
#ifndef TH_ESTIMATE_H
#define TH_ESTIMATE_H

#include "solve/route.h"

/* What a sequence of levels has shown. It starts as zeros. */
typedef struct {
    size_t levels;     /* in a row */
    double difference; /* between the last two */
    double error;      /* of the last */
    double ratio;      /* by which the next is expected to lower that */
    double ahead;      /* the error, if the differences are about to fall by that ratio */
    bool is_seen;      /* there were enough levels to see it converge */
} th_estimate;

void th_estimate_add(th_estimate *estimate, const th_trial *trial);

/* How many more levels should bring it within a tolerance. */
size_t th_estimate_levels_needed(const th_estimate *estimate, double tolerance);

#endif
