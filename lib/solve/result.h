/* Making the states that a solver gives. */
#ifndef TH_RESULT_H
#define TH_RESULT_H

#include "solve/problem.h"

/* A state on so many equal cells between two edges, with the problem's ends and at rest. */
taho_status th_result_create(taho_state **out, const th_problem *problem, size_t cells, double left,
                             double right);

/* A state that takes over a curve of y, or frees it on failure. Its cells span the curve and hold
 * its values at their centres. */
taho_status th_result_from_curve(taho_state **out, const th_problem *problem, th_curve *curve);

/* The data themselves. */
taho_status th_result_from_data(taho_state **out, const th_problem *problem);

/* Gives the mass that a result's cells lack of the data's, shape [k]. Where they are only samples
 * of a curve they first take that mass on, if no value then moves by more than `room` of the peak.
 */
void th_result_balance(taho_state *state, const th_data *data, double room, double *lacking);

#endif
