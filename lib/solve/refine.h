/* Refining until the estimate meets the tolerance, or is not going to. */
#ifndef TH_REFINE_H
#define TH_REFINE_H

#include "solve/routes.h"

/* The best level that was reached. */
typedef struct {
    const th_choice *choice; /* NULL for none */
    size_t level;
    double estimate;
} th_outcome;

/* There is an outcome after TAHO_OK and TAHO_ERROR_TOLERANCE. */
taho_status th_refine(th_outcome *outcome, th_routes *routes, const th_problem *problem,
                      const th_goal *goal, th_meter *meter, double budget);

#endif
