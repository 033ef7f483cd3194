/** @file
 * Media: the terms that widen a model to
 *
 *     ∂t f_i + λ_i ∂x f_i = r(x) (M_i(u, x) − f_i) − σ(x) f_i
 *                           + q_i(x) + R_i(f, x, t) + D_i ∂xx f_i.
 *
 * Each setter replaces its term, and NULL removes it. Schemes and states copy the model, so set the
 * terms before you create them. A context is borrowed while the model, or anything made from it,
 * lives. ::TAHO_METHOD_MUSCL takes every term, and ::TAHO_METHOD_KINETIC2 all but D. Whatever
 * cannot take a term returns ::TAHO_ERROR_UNSUPPORTED, and names it.
 *
 * The functions r, σ and q may jump. Each is averaged over the cells when a state is created, and
 * asked only for points inside its interval. A value that is not finite, or a negative r or σ,
 * fails that call with ::TAHO_ERROR_CALLBACK, and the message gives its x.
 */
#ifndef TAHO_MEDIUM_H
#define TAHO_MEDIUM_H

#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The terms that a model may have, as bits. */
typedef enum taho_term {
    TAHO_TERM_RATE = 1,                /**< r, in place of 1/τ. */
    TAHO_TERM_ABSORPTION = 2,          /**< σ. */
    TAHO_TERM_FIXED_SOURCE = 4,        /**< q. */
    TAHO_TERM_SOURCE = 8,              /**< R. */
    TAHO_TERM_STIFF_SOURCE = 16,       /**< R is there, and is marked stiff. */
    TAHO_TERM_DIFFUSION = 32,          /**< D. */
    TAHO_TERM_VARYING_MAXWELLIANS = 64 /**< M depends on x. */
} taho_term;

/** The source R, evaluated on a batch. What ::taho_field_fn says of threads and of stray values
 * holds here too.
 * @param context What was given with the callback.
 * @param t The time.
 * @param points The size of the batch.
 * @param x The cells' centres, shape `[points]`.
 * @param f Shape `[m][k][points]`.
 * @param r To fill with R, shape `[m][k][points]`.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_source_fn)(void *context, double t, size_t points, const double *x,
                              const double *f, double *r);

/** A function of x and u, evaluated on a batch, and otherwise as ::taho_field_fn.
 * @param context What was given with the callback.
 * @param points The size of the batch.
 * @param x Shape `[points]`: the centres of cells.
 * @param u Shape `[k][points]`.
 * @param values To fill; the function that takes the callback gives the shape.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_varying_fn)(void *context, size_t points, const double *x, const double *u,
                               double *values);

/** Creates a model whose Maxwellians depend on x; otherwise as taho_model_create_callback().
 * @param out Receives the model, which the caller destroys.
 * @param k The number of components.
 * @param m The number of velocities, at least 2.
 * @param velocities Shape `[m]`.
 * @param maxwellian Fills M(u, x), shape `[m][k][points]`.
 * @param context Passed to `maxwellian`; borrowed.
 * @param rest u*, shape `[k]`; NULL for 0.
 * @param x The place at which the sum and dissipativity are checked.
 * @return ::TAHO_ERROR_MODEL; ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_model_create_varying(taho_model **out, size_t k, size_t m,
                                               const double *velocities, taho_varying_fn maxwellian,
                                               void *context, const double *rest, double x);

/** Creates the Jin–Xin model of u_t + F(u, x)_x = 0.
 * @param out Receives the model, which the caller destroys.
 * @param k The number of components.
 * @param lambda λ, above every |eigenvalue| of ∂F/∂u. The velocities are (−λ, λ).
 * @param flux Fills F(u, x), shape `[k][points]`.
 * @param context Passed to `flux`; borrowed.
 * @param rest u*, shape `[k]`; NULL for 0.
 * @param x The place at which dissipativity is checked.
 * @return ::TAHO_ERROR_MODEL; ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_model_create_jin_xin_varying(taho_model **out, size_t k, double lambda,
                                                       taho_varying_fn flux, void *context,
                                                       const double *rest, double x);

/** Sets the rate of relaxation r(x) ≥ 0, which takes the place of 1/τ. Where it is 0 nothing
 * relaxes, as in a void.
 * @param model Not in use by another thread.
 * @param rate Fills shape `[k][points]`; NULL for 1/τ again.
 * @param context Passed to `rate`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_rate(taho_model *model, taho_profile_fn rate, void *context);

/** Sets a rate that is the same everywhere: 0, or one for each component.
 * @param model Not in use by another thread.
 * @param rate r ≥ 0, shape `[k]`; NULL for 1/τ again.
 * @param count k; ignored with NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_rate_constant(taho_model *model, const double *rate,
                                                  size_t count);

/** Sets the absorption σ(x) ≥ 0. Growth is a source.
 * @param model Not in use by another thread.
 * @param sigma Fills shape `[k][points]`; may be NULL.
 * @param context Passed to `sigma`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_absorption(taho_model *model, taho_profile_fn sigma,
                                               void *context);

/** Sets an absorption that is the same everywhere. Zeros remove the term.
 * @param model Not in use by another thread.
 * @param sigma σ ≥ 0, shape `[k]`; may be NULL.
 * @param count k; ignored with NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_absorption_constant(taho_model *model, const double *sigma,
                                                        size_t count);

/** Sets the source q_i(x), which depends on neither f nor t, and costs no callback in a step.
 * @param model Not in use by another thread.
 * @param source Fills shape `[m][k][points]`; may be NULL.
 * @param context Passed to `source`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_fixed_source(taho_model *model, taho_profile_fn source,
                                                 void *context);

/** Sets a fixed source that is the same everywhere. Zeros remove the term.
 * @param model Not in use by another thread.
 * @param source The q_i, shape `[m][k]`; may be NULL.
 * @param count m k; ignored with NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_fixed_source_constant(taho_model *model, const double *source,
                                                          size_t count);

/** Sets the source R_i(f, x, t), which acts beside any fixed one. It is explicit unless it is
 * marked stiff, so Δt |∂R/∂f| should stay below 1.
 * @param model Not in use by another thread.
 * @param source Fills R; may be NULL.
 * @param context Passed to `source`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_source(taho_model *model, taho_source_fn source, void *context);

/** Marks the source R, present or future, as stiff. It is then taken implicitly, cell by cell, and
 * does not limit the step.
 * @param model Not in use by another thread.
 * @param stiff Not 0 to mark it; 0 to take the mark away.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_source_stiff(taho_model *model, int stiff);

/** Sets the diffusion of each f_i. It is explicit, so it shortens the step. Zeros remove the term.
 * @param model Not in use by another thread.
 * @param d D ≥ 0, shape `[m][k]`; may be NULL.
 * @param count m k; ignored with NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_set_diffusion(taho_model *model, const double *d, size_t count);

/** Tells which terms a model has.
 * @param model Only read.
 * @param terms Receives a sum of ::taho_term; 0 for a plain model.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_terms(const taho_model *model, int *terms);

/** Gives the diffusion, which is 0 if the model has none.
 * @param model Only read.
 * @param d Receives shape `[m][k]`.
 * @param count m k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_model_get_diffusion(const taho_model *model, double *d, size_t count);

/** Evaluates the Maxwellians of any model at given places.
 * @param model Only read.
 * @param points The size of the batch.
 * @param x Shape `[points]`.
 * @param u Shape `[k][points]`.
 * @param maxwellian Receives M_i(u, x), shape `[m][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_maxwellian_at(const taho_model *model, size_t points,
                                              const double *x, const double *u, double *maxwellian);

/** Evaluates the equilibrium flux of any model at given places.
 * @param model Only read.
 * @param points The size of the batch.
 * @param x Shape `[points]`.
 * @param u Shape `[k][points]`.
 * @param flux Receives F(u, x), shape `[k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_model_flux_at(const taho_model *model, size_t points, const double *x,
                                        const double *u, double *flux);

/** Gives each cell's rate, which is 1/τ if the model sets none.
 * @param state Only read.
 * @param rate Receives shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_rate(const taho_state *state, double *rate, size_t count);

/** Gives each cell's absorption, which is 0 if the model has none.
 * @param state Only read.
 * @param sigma Receives shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_absorption(const taho_state *state, double *sigma,
                                               size_t count);

/** Gives each cell's fixed source, which is 0 if the model has none.
 * @param state Only read.
 * @param source Receives shape `[m][k][cells]`.
 * @param count m k cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_fixed_source(const taho_state *state, double *source,
                                                 size_t count);

/** Gives the mass that sources have added, less what was absorbed, since the state was created.
 * Stepping changes Δx Σ u by this and what taho_state_get_crossed() gives for the two ends.
 * @param state Only read.
 * @param mass Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_added(const taho_state *state, double *mass, size_t count);

#ifdef __cplusplus
}
#endif

#endif
