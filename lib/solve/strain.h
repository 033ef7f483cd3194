/* Whether a ladder's Δx suits its solution, and what it can afford. */
#ifndef TH_STRAIN_H
#define TH_STRAIN_H

#include "solve/ladder.h"

/* The strain of a state over the ladder's aim. Strain is a guess at the relative error that steps
 * on this grid will leave at t_end. It only steers: the estimate comes from the levels. */
double th_strain(const th_ladder *ladder, const th_problem *problem, const taho_state *state,
                 const th_gauge *gauge, double t_end);

/* What doubling Δx does to the strain of a smooth solution. */
static inline double th_strain_growth(const th_problem *problem) {
    return th_problem_order(problem) == 2 ? 8 : 2;
}

/* The work and memory of going on with so many cells of width dx, over what the ladder may use. */
double th_expense(const th_ladder *ladder, const th_problem *problem, const th_meter *meter,
                  double cells, double dx);

/* Below this many cells, the coarsest level has too few to mean anything. */
enum { TH_FEWEST_CELLS = 24 };

#endif
