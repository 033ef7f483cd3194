/* The search for a result that meets the tolerance. */
#ifndef TH_SEARCH_H
#define TH_SEARCH_H

#include "solve/ladder.h"

/* Solves a surveyed problem to the meter's t_end, going on with the ladder if it has started. The
 * caller owns the result, which has a state after TAHO_OK and TAHO_ERROR_TOLERANCE only. */
taho_status th_search(th_result *best, th_ladder *ladder, const th_problem *problem,
                      th_meter *meter, double budget);

#endif
