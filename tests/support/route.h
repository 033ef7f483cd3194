/* Solving by one route of the solver, whichever it would have chosen. */
#ifndef TESTS_ROUTE_H
#define TESTS_ROUTE_H

#include "solve/route.h"

typedef struct {
    taho_solver *solver;
    const th_route *route;
    void *runs;
    size_t held;
    taho_state *state; /* the latest result; only its values may be used */
    double estimate;
} forced;

/* Takes over a solver, and searches its data. */
forced force_route(taho_solver *solver, const th_route *route);

/* Takes levels until the estimate meets the tolerance, or the route gives up. */
taho_status forced_advance(forced *f, double t);

double forced_count(const forced *f, taho_statistic statistic);

void forced_close(forced *f);

#endif
