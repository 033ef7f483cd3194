/* The solver handle. */
#ifndef TH_SOLVER_H
#define TH_SOLVER_H

#include "solve/ladder.h"

struct taho_solver {
    th_problem problem;
    double budget;
    th_meter meter;
    th_ladder ladder; /* the run that the next advance goes on with */
    th_result result;
    bool is_met; /* the result meets the tolerance, and was made with the present settings */
    double dropped[TAHO_MAX_COMPONENTS];
};

#endif
