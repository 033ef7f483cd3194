/* How fast a model forgets, spreads and carries disturbances. */
#ifndef TH_RATES_H
#define TH_RATES_H

#include "solve/problem.h"

th_rates th_rates_at_rest(const taho_model *model);

/* Component c of F(u*). */
double th_rest_flux(const taho_model *model, size_t c);

/* The damping r about another state u, and at most that at rest. It is never negative. */
taho_status th_damping_at(const th_problem *problem, const double *u, double *damping);

/* The time in which a feature no wider than dx falls by e, and its share left after a time. */
double th_lifetime(const th_rates *rates, double damping, double dx);
double th_survival(const th_rates *rates, double damping, double dx, double time);

/* The share of its height that a pulse of some width keeps as it spreads for a time. */
double th_dilution(const th_problem *problem, double width, double time);

#endif
