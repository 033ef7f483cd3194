/* The Chapman–Enskog limit, which long waves obey. */
#ifndef TH_LIMIT_H
#define TH_LIMIT_H

#include "model/model.h"

/* Checks a caller's equilibrium, and replaces NULL by the rest state. */
taho_status th_read_equilibrium(const taho_model *model, const double **u);

/* F' = Σ λ_i M_i' and τ (Σ λ_i² M_i' − F'²), from the slopes M_i' of shape [m][k][k]. */
void th_chapman_enskog(const taho_model *model, const double *slopes, double *drift,
                       double *diffusion);

#endif
