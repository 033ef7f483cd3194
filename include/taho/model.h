/** @file
 * Models: the velocities λ_i, the Maxwellians M_i, the relaxation time τ and the rest state u*.
 *
 * A new model has τ = 1. Every constructor checks that the velocities are distinct, that
 * Σ M_i(u) = u, and that the rest state is dissipative: each W_i = M_i'(u*) has eigenvalues
 * with positive real part and no small wave grows. It returns ::TAHO_ERROR_MODEL if not, and
 * ::TAHO_ERROR_LIMIT past the limits below. Dissipativity is checked at u* alone: for the range of
 * your data, see taho_model_condition_ed().
 *
 * Sums, and continuity at breaks, need hold only to five digits, as for numbers typed from a table.
 * They are then made exact, and a velocity within rounding of 0 becomes 0. What takes a u but no x
 * refuses Maxwellians that depend on x (medium.h), with ::TAHO_ERROR_UNSUPPORTED.
 *
 * Schemes and states copy the model, so set τ and u* before you create them.
 */
#ifndef TAHO_MODEL_H
#define TAHO_MODEL_H

#include <taho/status.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TAHO_MAX_COMPONENTS 16 /**< The largest k. */
#define TAHO_MAX_UNKNOWNS 256  /**< The largest product k m. */
#define TAHO_MAX_TERMS 16      /**< The most coefficients of one polynomial. */
#define TAHO_MAX_PIECES 32     /**< The most pieces of a piecewise polynomial. */

/** The physics. */
typedef struct taho_model taho_model;

/** A function of u, evaluated on a batch. It must give each point a value that depends on that
 * point alone, and be safe to call from several threads at once if threads are in use.
 *
 * It may be given a u that the solution never has: finite differences probe around a point, and a
 * tile's rim runs on stale values. Refusing such a u fails nothing. Shortly before a blow-up is
 * reported, u may not be finite. A result that is not finite is ::TAHO_ERROR_BLOW_UP in a step, and
 * ::TAHO_ERROR_CALLBACK elsewhere.
 * @param context What was given with the callback.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param values To fill; the function that takes the callback gives the shape.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_field_fn)(void *context, size_t points, const double *u, double *values);

/** Creates the Jin–Xin model u_t + v_x = 0, v_t + λ² u_x = (F(u) − v)/τ, at rest at u* = 0.
 * Its velocities are (−λ, λ) and M = (u ∓ F/λ)/2. It needs λ > |F'(u*)|.
 * @param out Receives the model, which the caller destroys.
 * @param lambda λ > 0.
 * @param flux Shape `[terms]`: F(u) = flux[0] + flux[1] u + ...
 * @param terms At least 1.
 * @return ::TAHO_ERROR_MODEL, ::TAHO_ERROR_LIMIT: see model.h. */
TAHO_API taho_status taho_model_create_jin_xin(taho_model **out, double lambda, const double *flux,
                                               size_t terms);

/** As taho_model_create_jin_xin(), for a model that may be dissipative at `rest` but not at 0.
 * @param out Receives the model, which the caller destroys.
 * @param lambda λ > |F'(rest)|.
 * @param flux Shape `[terms]`.
 * @param terms At least 1.
 * @param rest u*.
 * @return ::TAHO_ERROR_MODEL, ::TAHO_ERROR_LIMIT: see model.h. */
TAHO_API taho_status taho_model_create_jin_xin_at(taho_model **out, double lambda,
                                                  const double *flux, size_t terms, double rest);

/** Creates the Jin–Xin model of a system of k conservation laws.
 * @param out Receives the model, which the caller destroys.
 * @param k The number of components.
 * @param lambda λ, above every |eigenvalue| of F'(u*). The velocities are (−λ, λ).
 * @param flux Fills F, shape `[k][points]`.
 * @param jacobian Fills ∂F_c/∂u_d, shape `[k][k][points]`; NULL for finite differences, which
 *                 take the side above a kink, or the side on which `flux` is defined.
 * @param context Passed to both; borrowed while the model, or anything made from it, lives.
 * @param rest u*, shape `[k]`; NULL for 0.
 * @return ::TAHO_ERROR_MODEL, also if `jacobian` disagrees with `flux`; ::TAHO_ERROR_CALLBACK;
 *         ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_model_create_jin_xin_callback(taho_model **out, size_t k, double lambda,
                                                        taho_field_fn flux, taho_field_fn jacobian,
                                                        void *context, const double *rest);

/** Creates the paper's three-velocity model: velocities (−λ, 0, λ) and outer Maxwellians
 * ((γ(u) ∓ F(u))/λ + βu)/2, where γ' = |F'| and γ(0) = 0. It needs λ(1 − β) > |F'(u*)|.
 * @param out Receives the model, which the caller destroys.
 * @param lambda λ > 0.
 * @param beta 0 < β < 1.
 * @param flux Shape `[terms]`: the coefficients of F, constant first.
 * @param terms At least 1.
 * @param rest u*.
 * @return ::TAHO_ERROR_MODEL, ::TAHO_ERROR_LIMIT: see model.h. */
TAHO_API taho_status taho_model_create_three_velocity(taho_model **out, double lambda, double beta,
                                                      const double *flux, size_t terms,
                                                      double rest);

/** Creates a model with k = 1 and polynomial Maxwellians, at rest at u* = 0. For one that is not
 * dissipative there, call taho_model_create_piecewise() with one piece.
 * @param out Receives the model, which the caller destroys.
 * @param m The number of velocities, at least 2.
 * @param velocities Shape `[m]`, in any order.
 * @param coefficients Shape `[m][terms]`: M_i(u) = Σ_p coefficients[i * terms + p] u^p.
 * @param terms At least 2.
 * @return ::TAHO_ERROR_MODEL, ::TAHO_ERROR_LIMIT: see model.h. */
TAHO_API taho_status taho_model_create_polynomial(taho_model **out, size_t m,
                                                  const double *velocities,
                                                  const double *coefficients, size_t terms);

/** Creates a model with k = 1 whose Maxwellians are continuous and polynomial between breaks.
 * @param out Receives the model, which the caller destroys.
 * @param m The number of velocities, at least 2.
 * @param velocities Shape `[m]`.
 * @param pieces At least 1.
 * @param breaks Shape `[pieces - 1]`, increasing; may be NULL for one piece. At a break,
 *        derivatives are those of the piece above it.
 * @param coefficients Shape `[m][pieces][terms]`, in powers of u.
 * @param terms At least 2.
 * @param rest u*.
 * @return ::TAHO_ERROR_MODEL, also for a jump at a break; ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_model_create_piecewise(taho_model **out, size_t m,
                                                 const double *velocities, size_t pieces,
                                                 const double *breaks, const double *coefficients,
                                                 size_t terms, double rest);

/** Creates a model with M_i(u) = W_i u, at rest at u* = 0.
 * @param out Receives the model, which the caller destroys.
 * @param k The number of components.
 * @param m The number of velocities, at least 2.
 * @param velocities Shape `[m]`.
 * @param weights The W_i, shape `[m][k][k]`, which sum to the identity.
 * @return ::TAHO_ERROR_MODEL, ::TAHO_ERROR_LIMIT: see model.h. */
TAHO_API taho_status taho_model_create_linear(taho_model **out, size_t k, size_t m,
                                              const double *velocities, const double *weights);

/** Creates a model from any Maxwellians. Their sum is checked near u*; from then on the last is
 * taken as u less the others, so that mass is kept exactly.
 * @param out Receives the model, which the caller destroys.
 * @param k The number of components.
 * @param m The number of velocities, at least 2.
 * @param velocities Shape `[m]`.
 * @param maxwellian Fills M, shape `[m][k][points]`.
 * @param jacobian Fills ∂M_{i,c}/∂u_d, shape `[m][k][k][points]`; NULL for finite differences,
 *        which are good to about 1e-9 unless a large constant in M swamps its change.
 * @param context Passed to both; borrowed while the model, or anything made from it, lives.
 * @param rest u*, shape `[k]`; NULL for 0.
 * @return ::TAHO_ERROR_MODEL, also if `jacobian` disagrees with `maxwellian`;
 *         ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_model_create_callback(taho_model **out, size_t k, size_t m,
                                                const double *velocities, taho_field_fn maxwellian,
                                                taho_field_fn jacobian, void *context,
                                                const double *rest);

/** Copies a model. The copy borrows the same callback context.
 * @param out Receives the copy, which the caller destroys.
 * @param model Only read.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_model_clone(taho_model **out, const taho_model *model);

/** Frees a model that no other thread is using.
 * @param model May be NULL. */
TAHO_API void taho_model_destroy(taho_model *model);

/** Sets the relaxation time. A rate (taho_model_set_rate()) takes its place while there is one.
 * @param model Not in use by another thread.
 * @param tau τ > 0.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_tau(taho_model *model, double tau);

/** Sets the rest state, about which schemes are built and at which new states start.
 * @param model Not in use by another thread.
 * @param u Shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_MODEL if the model is not dissipative there; ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_set_rest_state(taho_model *model, const double *u, size_t count);

/** Asks runs to give the model's callbacks larger batches. A run calls back on a few hundred cells
 * at a time, so that the outputs stay in the nearest cache. A callback that is dear to enter, as in
 * an interpreter, is faster on more. It changes no result, and serves schemes created afterwards.
 * @param model Not in use by another thread.
 * @param points The cells wanted in a call, which the grid and its tiles may cut short; 0 for the
 *        default.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_batch(taho_model *model, size_t points);

/** Gives the numbers of components and of velocities.
 * @param model Only read.
 * @param k Receives k; may be NULL.
 * @param m Receives m; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_shape(const taho_model *model, size_t *k, size_t *m);

/** Gives the relaxation time.
 * @param model Only read.
 * @param tau Receives τ.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_tau(const taho_model *model, double *tau);

/** Gives the rest state.
 * @param model Only read.
 * @param u Receives u*, shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_rest_state(const taho_model *model, double *u, size_t count);

/** Gives the velocities.
 * @param model Only read.
 * @param velocities Receives the λ_i, shape `[m]`.
 * @param count m.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_velocities(const taho_model *model, double *velocities,
                                               size_t count);

/** Evaluates the Maxwellians.
 * @param model Only read.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param maxwellian Receives M_i(u), shape `[m][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_maxwellian(const taho_model *model, size_t points, const double *u,
                                           double *maxwellian);

/** Evaluates the Jacobians of the Maxwellians.
 * @param model Only read.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param jacobian Receives ∂M_{i,c}/∂u_d, shape `[m][k][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_jacobian(const taho_model *model, size_t points, const double *u,
                                         double *jacobian);

/** Evaluates the equilibrium flux F = Σ λ_i M_i.
 * @param model Only read.
 * @param points The size of the batch.
 * @param u Shape `[k][points]`.
 * @param flux Receives F(u), shape `[k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_flux(const taho_model *model, size_t points, const double *u,
                                     double *flux);

#ifdef __cplusplus
}
#endif

#endif
