/** @file
 * Analysis of models, schemes and solutions.
 *
 * **The conservative–dissipative form** is Z = D f = (R u, Z̃), in which D Λ D⁻¹ is symmetric and
 * the source of Z̃ is −Z̃/τ plus terms quadratic in u − u*. It needs a `symmetriser` E = η''(u*), of
 * shape `[k][k]`: E and every E W_i must be symmetric and positive definite. NULL stands for I,
 * which always serves for k = 1. R is lower triangular with RᵀR = E, so R = I for NULL.
 *
 * D is unique only up to a rotation of Z̃. Here its rows are the moments Σ f_i, Σ λ_i f_i,
 * Σ λ_i² f_i, ..., made orthonormal in that order. So D Λ D⁻¹ is block tridiagonal, and for k = 1
 * the first entry of Z̃ is (v − A u)/√(P − A²), where v = Σ λ_i f_i. That is the paper's 2×2 form;
 * its 3×3 form is a rotation of this one. Z̃ is measured from the rest state, where it is 0.
 *
 * **A range of u** is a box between `u_min` and `u_max`, each of shape `[k]`. Where the functions
 * are polynomial, or so piecewise, all of it is searched. Callbacks are sampled at 1,024 points.
 *
 * **MUSCL and media.** The functions on a scheme analyse a three-point stencil, and return
 * ::TAHO_ERROR_UNSUPPORTED for MUSCL and for a model with a medium. For MUSCL's stability, ask
 * taho_method_largest_step(); ::TAHO_METHOD_MUSCL says when it keeps u in range.
 *
 * Every function here only reads its handles.
 */
#ifndef TAHO_ANALYSIS_H
#define TAHO_ANALYSIS_H

#include <taho/scheme.h>
#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Whether a step is monotone: every new f is a non-decreasing function of every old one. The
 * three ways to fail are the paper's three conditions, with h = Δt/τ. */
typedef enum taho_monotonicity {
    TAHO_MONOTONICITY_HOLDS = 0,  /**< No partial derivative is negative. */
    TAHO_MONOTONICITY_SOURCE = 1, /**< Some B_l' is negative. */
    TAHO_MONOTONICITY_CENTRE = 2, /**< 1 − ρ q + h (B_0' − β_0) is negative. */
    TAHO_MONOTONICITY_NEIGHBOUR = 3 /**< ρ (q − l λ)/2 + h (B_l' − β_l) is, for l = −1 or 1. */
} taho_monotonicity;

/** What is measured in each cell. */
typedef enum taho_quantity {
    TAHO_QUANTITY_U = 0,    /**< u, shape `[k]`. */
    TAHO_QUANTITY_FLUX = 1, /**< v = Σ λ_i f_i, shape `[k]`. */
    TAHO_QUANTITY_F = 2,    /**< f, shape `[m][k]`. */
    TAHO_QUANTITY_Z = 3     /**< Z̃ for the symmetriser I, shape `[m - 1][k]`. */
} taho_quantity;

/** Norms of a function e on a grid. */
typedef enum taho_norm {
    TAHO_NORM_MAX = 0, /**< max |e_j|. */
    TAHO_NORM_L1 = 1,  /**< Δx Σ |e_j|. */
    TAHO_NORM_L2 = 2   /**< √(Δx Σ e_j²). */
} taho_norm;

/** Gives the matrices of the conservative–dissipative form.
 * @param model Only read.
 * @param symmetriser Shape `[k][k]`, or NULL.
 * @param d Receives D, shape `[m k][m k]`; may be NULL.
 * @param d_inverse Receives D⁻¹, of that shape; may be NULL.
 * @param h Receives H = DᵀD, of that shape, whose diagonal blocks are E W_i⁻¹; may be NULL.
 * @param a Receives the symmetric D Λ D⁻¹, of that shape; may be NULL.
 * @param count (m k)².
 * @return ::TAHO_ERROR_ARGUMENT if `symmetriser` is not one for this model. */
TAHO_API taho_status taho_model_dissipative_form(const taho_model *model, const double *symmetriser,
                                                 double *d, double *d_inverse, double *h, double *a,
                                                 size_t count);

/** Changes variables from f to (u, Z̃).
 * @param model Only read.
 * @param symmetriser Shape `[k][k]`, or NULL.
 * @param points The size of the batch.
 * @param f Shape `[m][k][points]`.
 * @param u Receives shape `[k][points]`; may be NULL. It must not overlap `f`.
 * @param z Receives Z̃, shape `[m - 1][k][points]`. It must not overlap `f`.
 * @return ::TAHO_ERROR_ARGUMENT if `symmetriser` is not one for this model. */
TAHO_API taho_status taho_model_f_to_z(const taho_model *model, const double *symmetriser,
                                       size_t points, const double *f, double *u, double *z);

/** Changes variables from (u, Z̃) to f.
 * @param model Only read.
 * @param symmetriser Shape `[k][k]`, or NULL.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param z Z̃, shape `[m - 1][k][points]`.
 * @param f Receives shape `[m][k][points]`. It must not overlap `u` or `z`.
 * @return ::TAHO_ERROR_ARGUMENT if `symmetriser` is not one for this model. */
TAHO_API taho_status taho_model_z_to_f(const taho_model *model, const double *symmetriser,
                                       size_t points, const double *u, const double *z, double *f);

/** Checks the paper's condition ED over a range of u: every η''(u) M_i'(u) is symmetric and
 * positive definite. For k = 1 that is M_i' > 0.
 * @param model Only read.
 * @param hessian Fills the entropy's η''(u), shape `[k][k][points]`; NULL for I.
 * @param context Passed to `hessian`; borrowed for the call.
 * @param u_min Shape `[k]`.
 * @param u_max Shape `[k]`.
 * @param holds Receives 1 or 0.
 * @param velocity If it fails, receives the i that fails most; may be NULL.
 * @param u If it fails, receives where, shape `[k]`; may be NULL.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_condition_ed(const taho_model *model, taho_field_fn hessian,
                                             void *context, const double *u_min,
                                             const double *u_max, int *holds, size_t *velocity,
                                             double *u);

/** Gives the Chapman–Enskog limit u_t + F'(u) u_x = (K(u) u_x)_x, which long waves obey, with
 * K = τ (Σ λ_i² M_i' − F'²). At the rest state F' = A and K = τ (P − A²).
 * @param model Only read.
 * @param u Shape `[k]`; NULL for the rest state.
 * @param drift Receives F'(u), shape `[k][k]`; may be NULL.
 * @param diffusion Receives K(u), shape `[k][k]`; may be NULL.
 * @param count k².
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_chapman_enskog(const taho_model *model, const double *u,
                                               double *drift, double *diffusion, size_t count);

/** Gives the steps for which the paper's 2×2 or 3×3 proposition proves TAHO monotone, with the
 * corrections in docs/paper.md. They are sufficient, and taho_scheme_monotone_steps() is sharp.
 * @param model Jin–Xin with k = 1 and A ≠ 0; or the three-velocity model with F = a (u − u²),
 *        λ > 2 |a| > 0 and u* = 0.
 * @param dx Δx > 0.
 * @param u_min Shape `[1]`; at least 0 for three velocities.
 * @param u_max Shape `[1]`; at most 1 for three velocities.
 * @param dx_max Receives the largest Δx that the proposition allows; may be NULL.
 * @param dt_min Receives the least step, or 0 if there is no lower bound or no step.
 * @param dt_max Receives the largest step, or 0 if the proposition allows none at this Δx.
 * @return ::TAHO_ERROR_UNSUPPORTED for another model or range, or where ED fails in the range;
 *         ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_monotone_bounds(const taho_model *model, double dx,
                                                const double *u_min, const double *u_max,
                                                double *dx_max, double *dt_min, double *dt_max);

/** Checks the sign of every partial derivative of a step over a range of u. If none is negative,
 * data with M_i(u_min) ≤ f_i ≤ M_i(u_max) stay so. KINETIC2 is checked in its shifted variable,
 * and TAHO for a callback model with k > 1, which couples neighbours, on uniform states.
 * @param scheme Only read.
 * @param u_min Shape `[k]`.
 * @param u_max Shape `[k]`.
 * @param verdict Receives the condition with the most negative derivative, if any.
 * @param velocity If one fails, receives its i; may be NULL.
 * @param offset If one fails, receives its l; may be NULL.
 * @param u If one fails, receives where, shape `[k]`; may be NULL.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_monotonicity(const taho_scheme *scheme, const double *u_min,
                                              const double *u_max, taho_monotonicity *verdict,
                                              size_t *velocity, int *offset, double *u);

/** Finds the steps for which the scheme's method, at the scheme's Δx, is monotone over a range of
 * u, to nine digits. TAHO can have a least step: mind the shorter last step of taho_advance().
 * @param scheme Only read; its own Δt plays no part.
 * @param u_min Shape `[k]`.
 * @param u_max Shape `[k]`.
 * @param dt_min Receives the least step, or 0 if there is no lower bound or no step.
 * @param dt_max Receives the largest step, or 0 if none is monotone.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_monotone_steps(const taho_scheme *scheme, const double *u_min,
                                                const double *u_max, double *dt_min,
                                                double *dt_max);

/** Gives the amplification matrix: what one step does to the small wave f(j) = f̂ exp(iθj) on a
 * uniform equilibrium. KINETIC2's acts on its shifted variable.
 * @param scheme Only read.
 * @param u The equilibrium, shape `[k]`; NULL for the rest state.
 * @param theta The wave number times Δx.
 * @param real Receives the real part, shape `[m k][m k]`.
 * @param imaginary Receives the imaginary part, of the same shape.
 * @param count (m k)².
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_amplification(const taho_scheme *scheme, const double *u,
                                               double theta, double *real, double *imaginary,
                                               size_t count);

/** Gives the von Neumann verdict on a uniform equilibrium. A scheme passed it at the rest state
 * when it was created, but may fail it at the other values that a solution takes.
 * @param scheme Only read.
 * @param u The equilibrium, shape `[k]`; NULL for the rest state.
 * @param stable Receives 1 if no wave grows, or else 0.
 * @param radius Receives the largest |eigenvalue| of the amplification matrix over all θ, which is
 *        at least 1 because mass is kept; may be NULL.
 * @param theta Receives the θ in [0, π] that has it, or 0 if no wave grows; may be NULL.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_von_neumann(const taho_scheme *scheme, const double *u,
                                             int *stable, double *radius, double *theta);

/** Gives the modified equation w_t + drift w_x = diffusion w_xx, which the scheme's long small
 * waves w on a uniform equilibrium obey. It is exact in Δx and Δt.
 * @param scheme Only read.
 * @param u The equilibrium, shape `[k]`; NULL for the rest state.
 * @param drift Receives shape `[k][k]`; may be NULL.
 * @param diffusion Receives shape `[k][k]`; may be NULL.
 * @param excess Receives (diffusion − K)/Δx, shape `[k][k]`, for the Chapman–Enskog K; may be NULL.
 *        It is the paper's 𝒟, up to O(Δx).
 * @param count k².
 * @return ::TAHO_ERROR_UNSUPPORTED if the scheme does not relax f, as Σ_l β_l is singular;
 *         ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_scheme_long_wave(const taho_scheme *scheme, const double *u,
                                           double *drift, double *diffusion, double *excess,
                                           size_t count);

/** Gives the dissipative variables Z̃.
 * @param state Only read.
 * @param symmetriser Shape `[k][k]`, or NULL.
 * @param z Receives shape `[m - 1][k][cells]`.
 * @param count (m − 1) k cells.
 * @return ::TAHO_ERROR_ARGUMENT if `symmetriser` is not one for the model;
 *         ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_get_z(const taho_state *state, const double *symmetriser, double *z,
                                      size_t count);

/** Gives the moments in x of each component of w = u − u*. Where the mass is 0, the centre and the
 * variance are NaN.
 * @param state Only read.
 * @param mass Receives Δx Σ w_j, shape `[k]`; may be NULL.
 * @param centre Receives Σ x_j w_j / Σ w_j, shape `[k]`; may be NULL.
 * @param variance Receives Σ (x_j − centre)² w_j / Σ w_j, shape `[k]`; may be NULL.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_moments(const taho_state *state, double *mass, double *centre,
                                        double *variance, size_t count);

/** Gives the norm of each component of a quantity, less its value at the rest state.
 * @param state Only read.
 * @param quantity What is measured.
 * @param norm Which norm.
 * @param values Receives the norms, in the quantity's shape.
 * @param count The number of its components.
 * @return ::TAHO_ERROR_ARGUMENT, also for Z̃ if I is no symmetriser; ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_norm(const taho_state *state, taho_quantity quantity,
                                     taho_norm norm, double *values, size_t count);

/** Gives the norm of each component of a quantity's difference between two states, on the first
 * one's grid. Their times may differ. For u, they need only have the same k, and `other` is read
 * by taho_state_sample_u() if it is on another grid. For the rest they need the same velocities
 * too, and `other` must have a cell centred at each centre of `state`: the same grid or a finer.
 * @param state Only read.
 * @param other Only read.
 * @param quantity What is measured.
 * @param norm Which norm.
 * @param values Receives the distances, in the quantity's shape.
 * @param count The number of its components.
 * @return ::TAHO_ERROR_MISMATCH; otherwise as taho_state_norm(). */
TAHO_API taho_status taho_state_distance(const taho_state *state, const taho_state *other,
                                         taho_quantity quantity, taho_norm norm, double *values,
                                         size_t count);

/** Fits C t^(−γ) to some values, by least squares on their logarithms. Safe from any thread.
 * @param points The number of values, at least 2.
 * @param t Shape `[points]`, above 0 and not all equal.
 * @param values Shape `[points]`, above 0.
 * @param c Receives C; may be NULL.
 * @param gamma Receives γ; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_fit_decay(size_t points, const double *t, const double *values, double *c,
                                    double *gamma);

#ifdef __cplusplus
}
#endif

#endif
