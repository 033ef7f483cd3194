/** @file
 * The coefficients of the paper's Theorem 3.1, for a solver that does its own stepping.
 *
 * They depend on ρ = Δt/Δx and not on τ: in the paper's formulas, read Δx/τ and Δt/τ for Δx and
 * Δt. The viscosities `q` are the diagonals of the q_i, shape `[m][k]`, none negative; NULL means
 * q_i = |λ_i|. Every function here only reads the model.
 */
#ifndef TAHO_COEFFICIENTS_H
#define TAHO_COEFFICIENTS_H

#include <taho/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Gives W_i = M_i'(u*), the paper's h_i⁻¹.
 * @param model Only read.
 * @param w Receives shape `[m][k][k]`.
 * @param count m k².
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_coefficient_w(const taho_model *model, double *w, size_t count);

/** Gives A = Σ λ_i W_i, the paper's A_11.
 * @param model Only read.
 * @param a Receives shape `[k][k]`.
 * @param count k².
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_coefficient_a(const taho_model *model, double *a, size_t count);

/** Gives P = Σ λ_i² W_i.
 * @param model Only read.
 * @param p Receives shape `[k][k]`.
 * @param count k².
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_coefficient_p(const taho_model *model, double *p, size_t count);

/** Gives g_i = −½ (q_i W_i − ρ W_i (P − (λ_i − A)²)) (λ_i − A)⁻¹ W_i⁻¹, a full matrix for k > 1.
 * @param model Only read.
 * @param rho ρ > 0.
 * @param q Shape `[m][k]`, or NULL.
 * @param g Receives shape `[m][k][k]`.
 * @param count m k².
 * @return ::TAHO_ERROR_RESONANCE if a velocity is an eigenvalue of A. */
TAHO_API taho_status taho_coefficient_g(const taho_model *model, double rho, const double *q,
                                        double *g, size_t count);

/** Evaluates Γ_i = g_i M_i + (ρ/2)(W_i A u − M_i A + λ_i M_i − W_i F). For k > 1, M_i A stands
 * for W_i A u.
 * @param model Only read.
 * @param rho ρ > 0.
 * @param q Shape `[m][k]`, or NULL.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param gamma Receives shape `[m][k][points]`.
 * @return ::TAHO_ERROR_RESONANCE; ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_UNSUPPORTED for a callback
 *         model with k > 1, where Γ_i' is in general not the Jacobian of any function. */
TAHO_API taho_status taho_coefficient_gamma(const taho_model *model, double rho, const double *q,
                                            size_t points, const double *u, double *gamma);

/** Evaluates Γ_i' = g_i M_i' + (ρ/2)((W_i − M_i') A + λ_i M_i' − W_i F'), for any model.
 * @param model Only read.
 * @param rho ρ > 0.
 * @param q Shape `[m][k]`, or NULL.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param jacobian Receives shape `[m][k][k][points]`.
 * @return ::TAHO_ERROR_RESONANCE; ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_coefficient_gamma_jacobian(const taho_model *model, double rho,
                                                     const double *q, size_t points,
                                                     const double *u, double *jacobian);

/** Gives C = −(ρ/2) I, the same for every velocity.
 * @param model Only read.
 * @param rho ρ > 0.
 * @param c Receives shape `[k][k]`.
 * @param count k².
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_coefficient_c(const taho_model *model, double rho, double *c,
                                        size_t count);

/** Evaluates 𝒞_i(u) = −(ρ/2) M_i(u).
 * @param model Only read.
 * @param rho ρ > 0.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param values Receives shape `[m][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_coefficient_c_function(const taho_model *model, double rho, size_t points,
                                                 const double *u, double *values);

#ifdef __cplusplus
}
#endif

#endif
