/* Handing a solution from one route to another. The route that follows breaks takes it until they
 * have faded, and what it has then is data for a route that cannot follow them. */
#ifndef TH_RELAY_H
#define TH_RELAY_H

#include "solve/route.h"

/* Start it zeroed, with its problem. */
typedef struct {
    const th_problem *problem;
    void *runs;
} th_relay;

/* What it takes to meet the tolerance at the time t. Must come before the other calls. */
taho_status th_relay_plan(th_relay *relay, double t, th_plan *plan);

/* The updates of one level. */
double th_relay_cost(const th_relay *relay, double t, size_t level);

/* Fills the edges, coefficients and height of some panels with a level's solution. Release them
 * with free() on their edges. `bound` is that of the level's trial. */
taho_status th_relay_reach(th_relay *relay, double t, size_t level, th_meter *meter,
                           th_panels *panels, double *bound);

void th_relay_close(th_relay *relay);

#endif
