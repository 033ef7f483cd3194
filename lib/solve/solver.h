/* The solver handle. */
#ifndef TH_SOLVER_H
#define TH_SOLVER_H

#include "solve/callbacks.h"
#include "solve/routes.h"

struct taho_solver {
    th_problem problem;
    th_callbacks callbacks;
    double far[2][TAHO_MAX_UNKNOWNS]; /* the data's, as y */
    double tolerance, budget;
    th_meter meter;
    th_routes routes;   /* the runs that the next advance goes on with */
    taho_state *result; /* NULL for none */
    bool is_met;        /* it meets the tolerance, and was made with the present settings */
    double estimate;    /* of the latest result or history; NaN for none */
    double dropped[TAHO_MAX_COMPONENTS];
};

/* After a change of the problem: the next advance starts again from t = 0. */
taho_status th_solver_restart(taho_solver *solver);

#endif
