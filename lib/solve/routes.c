/* The choice of route. Each says which problems it takes, and the cheapest goes first. */
#include "solve/routes.h"

#include "base/error.h"
#include "solve/characteristics/characteristics.h"
#include "solve/fourier/fourier.h"
#include "solve/grids/grids.h"
#include "solve/laplace/laplace.h"

#include <math.h>

/* KINETIC2 converges slowly at a live kink. So where a caller has chosen it, another route stands
 * in if it is so many times cheaper. */
static const double STAND_IN = 1000;

static const th_route *const ROUTES[TH_ROUTES] = {
    &th_linear_route,          /* a linear pulse, in Fourier space with no steps */
    &th_fourier_route,         /* a nonlinear pulse that is smooth or late, by exponential steps */
    &th_characteristics_route, /* the line while kinks and jumps are alive */
    &th_laplace_route,         /* a linear problem between two ends */
    &th_grids_route,           /* anything that a state can run */
};

taho_status th_routes_plan(th_routes *routes, const th_problem *problem, const th_goal *goal) {
    for (size_t n = 0; n < TH_ROUTES; n++) {
        th_choice *choice = &routes->choice[n];
        choice->route = ROUTES[n]->takes(problem, goal) ? ROUTES[n] : NULL;
        if (!choice->route)
            continue;
        choice->handicap = problem->has_method && choice->route != &th_grids_route ? STAND_IN : 1;
        choice->adapts = choice->route == &th_characteristics_route;
        if (!choice->runs)
            TH_TRY(choice->route->open(&choice->runs, problem));
        TH_TRY(choice->route->plan(choice->runs, goal, choice->held, &choice->plan));
        if (!(choice->plan.cost < HUGE_VAL))
            choice->route = NULL;
    }
    return TAHO_OK;
}

void th_routes_close(th_routes *routes) {
    for (size_t n = 0; n < TH_ROUTES; n++)
        if (routes->choice[n].runs)
            ROUTES[n]->close(routes->choice[n].runs);
    *routes = (th_routes){0};
}
