/* Condition ED: a symmetriser E = η'' makes every E M_i' symmetric and positive definite. */
#ifndef TH_ENTROPY_H
#define TH_ENTROPY_H

#include "model/model.h"

/* Checks a caller's symmetriser at the rest state, and copies it, or I for NULL, into E. */
taho_status th_read_symmetriser(const taho_model *model, const double *symmetriser, double *E);

#endif
