/* The caller's data as values of f on the whole line, and the search that finds their features. */
#ifndef TH_DATA_H
#define TH_DATA_H

#include "solve/problem.h"

/* Fills f, shape [m][k][points]. */
taho_status th_data_at(const th_problem *problem, size_t points, const double *x, double *f);

/* Creates a state of the data, on cells whose first face is at `left`. */
taho_status th_data_state(taho_state **out, const th_problem *problem, size_t cells, double left,
                          double dx, taho_sampling sampling);

/* Fills problem->survey, unless that is done. */
taho_status th_data_survey(th_problem *problem);

#endif
