/* Every level of a ladder wipes out the waves that are shorter than its smear, and then the levels
 * agree without being right. */
#ifndef TH_WIPED_H
#define TH_WIPED_H

#include "solve/ladder.h"

/* Counts the finest level's next steps, in which the summit has this damping. */
void th_wiped_note(th_ladder *ladder, const th_problem *problem, double steps, double damping);

/* The error in u from the loss of those that the data had. */
taho_status th_wiped_error(const th_ladder *ladder, const th_problem *problem, double *error);

#endif
