/* The coefficients of the paper's Theorem 3.1, one velocity at a time. */
#ifndef TH_THEOREM_H
#define TH_THEOREM_H

#include "model/model.h"

/* Fails if a velocity is within `gap` times max |λ_i| of an eigenvalue of A. */
taho_status th_check_resonance(const taho_model *model, double gap);

/* g_i, shape [k][k], away from resonance. q is [m][k], or NULL for |λ_i|. */
void th_theorem_g(const taho_model *model, double rho, const double *q, size_t i, double *g);

/* Adds a Γ_i to k functions. For k > 1 it reads M_i A as W_i A u. */
void th_theorem_add_gamma(const taho_model *model, double rho, const double *g, size_t i, double a,
                          double *functions);

/* Adds a (ρ/2)(W_i − M_i') A, the part of Γ_i' that for k > 1 is the Jacobian of no function.
 * The slopes M_i' and the Jacobian are [k][k][points]. */
void th_theorem_add_face(const taho_model *model, double rho, size_t i, double a, size_t points,
                         const double *slopes, double *jacobian);

#endif
