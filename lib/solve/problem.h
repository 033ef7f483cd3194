/* What a solver is asked. */
#ifndef TH_PROBLEM_H
#define TH_PROBLEM_H

#include "solve/data/data.h"

#include <taho/analysis.h>
#include <taho/solve.h>

/* The solver works in the stepping mode of float_mode.h, so it may divide by 0. The callbacks in
 * here restore the caller's mode themselves: see callbacks.h. */
typedef struct {
    taho_model *model;
    th_data data; /* searched before any route sees it */
    /* One cell on the data's interval, whose ends are the problem's. Where the line goes on, the
     * end is at rest or fixed, at the far state. */
    taho_state *ends;
    bool stops[2];    /* the line does, at that end of the interval */
    double tolerance; /* the caller's, unless that is below rounding */
    taho_norm norm;
    taho_method method;
    bool has_method; /* the caller chose it */
    bool is_monotone;
    th_team team;
} th_problem;

/* Whether the model has none of the wider model's terms, the line has no end, the norm is the
 * maximum, and the caller chose neither the monotone mode nor any method but KINETIC2. */
bool th_problem_is_plain(const th_problem *problem);

/* Whether both far states are the rest state. */
bool th_problem_is_pulse(const th_problem *problem);

/* The least rate at which a break decays, (1 − M_i')/τ, over the range of the data. */
taho_status th_problem_damping(const th_problem *problem, double *rate);

/* The most cells of one grid, which bounds the memory. */
static inline double th_problem_most_cells(const th_problem *problem) {
    return 0x1p23 / (double)(problem->model->k * problem->model->m);
}

/* Work is counted in cell updates of the kernel. This gives the count for other work, from the
 * nanoseconds that it takes on a Zen 5 core. */
static inline double th_problem_updates(const th_problem *problem, double nanoseconds) {
    const taho_model *model = problem->model;
    const double each_unknown = model->space.callback ? 0.5 : 0.15;
    return nanoseconds / (each_unknown * (double)(model->k * model->m));
}

#endif
