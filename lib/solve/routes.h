/* The routes that a solver has open. */
#ifndef TH_ROUTES_H
#define TH_ROUTES_H

#include "solve/route.h"

enum { TH_ROUTES = 5 };

typedef struct {
    const th_route *route; /* NULL unless it takes the goal at hand */
    void *runs;            /* NULL until it first takes one */
    size_t held;
    th_plan plan;
    double handicap; /* its cost counts so many times over, against other routes' */
    bool adapts;     /* its cells and steps follow the solution */
} th_choice;

typedef struct {
    th_choice choice[TH_ROUTES];
} th_routes;

/* Asks each route that takes a goal what it would cost. */
taho_status th_routes_plan(th_routes *routes, const th_problem *problem, const th_goal *goal);

void th_routes_close(th_routes *routes);

#endif
