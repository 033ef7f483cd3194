/** @file
 * Moving a state through time.
 *
 * The scheme and the state must come from equal models and have the same Δx to rounding, or the
 * call returns ::TAHO_ERROR_MISMATCH. Equal models are the same polynomials, or the same callbacks
 * and context, with the same τ, u* and medium.
 *
 * A run may stop early, with ::TAHO_ERROR_BLOW_UP, ::TAHO_ERROR_CALLBACK, ::TAHO_ERROR_CANCELLED or
 * the lack of memory, ::TAHO_ERROR_MEMORY. The state is then whole, at the end of the last step
 * that succeeded, and can be read or advanced again. After a blow-up its u is finite but huge, and
 * what is worked out from it, such as KINETIC2's f_i and flux, may overflow.
 *
 * Results do not depend on how whole steps are divided between calls. While stepping, values
 * below 2.2e-308 are flushed to zero; callbacks and the caller never see that mode.
 */
#ifndef TAHO_RUN_H
#define TAHO_RUN_H

#include <stdint.h>
#include <taho/scheme.h>
#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most steps that one call takes: 10^15. */
#define TAHO_MAX_STEPS 1000000000000000

/** Looks at a state that has reached a time, on the calling thread.
 * @param context What was given with the callback.
 * @param index Which of the times it is.
 * @param state Borrowed for the call.
 * @return 0, or any other value to stop with ::TAHO_ERROR_CANCELLED. */
typedef int (*taho_observer_fn)(void *context, size_t index, const taho_state *state);

/** Hears how far a run has come, on the thread that advances the state. The state is whole at that
 * moment, so the callback may read or save it.
 * @param context What was given with the callback.
 * @param t The time reached.
 * @param t_end The time at which the call will end.
 * @return 0, or any other value to stop with ::TAHO_ERROR_CANCELLED. */
typedef int (*taho_progress_fn)(void *context, double t, double t_end);

/** Advances to exactly t_end, by whole steps and at most one shorter one with its own
 * coefficients, for which it allocates. A remainder below 1e-9 Δt takes no step, nor does one that
 * is only rounding: 0.1 · 3 and 0.3 are the same time, in either order. The rounding that builds
 * up in a caller's `t += dt` is forgiven up to 1e-4 Δt, which it can pass after a million steps,
 * or sooner where t starts large. One step is then cut short or added; `t0 + n * dt` avoids that.
 * @param scheme Only read.
 * @param state Not in use by another thread.
 * @param t_end Not before the state's time.
 * @return ::TAHO_ERROR_LIMIT past ::TAHO_MAX_STEPS; the others in run.h. */
TAHO_API taho_status taho_advance(const taho_scheme *scheme, taho_state *state, double t_end);

/** Takes whole steps. The first call allocates the state's workspace; later ones with the same
 * scheme and settings allocate nothing.
 * @param scheme Only read.
 * @param state Not in use by another thread.
 * @param steps At most ::TAHO_MAX_STEPS.
 * @return ::TAHO_ERROR_LIMIT; the others in run.h. */
TAHO_API taho_status taho_advance_steps(const taho_scheme *scheme, taho_state *state,
                                        uint64_t steps);

/** Advances to each of some times in turn, as taho_advance() does, and calls an observer there.
 * @param scheme Only read.
 * @param state Not in use by another thread.
 * @param count The number of times.
 * @param times Shape `[count]`, never decreasing nor before the state's time, but by rounding.
 * @param observer Called once for each.
 * @param context Passed to `observer`; borrowed for the call.
 * @return As taho_advance(). */
TAHO_API taho_status taho_advance_observed(const taho_scheme *scheme, taho_state *state,
                                           size_t count, const double *times,
                                           taho_observer_fn observer, void *context);

/** Counts the whole steps that taho_advance() would take.
 * @param scheme Only read.
 * @param state Only read.
 * @param t_end Not before the state's time.
 * @param steps Receives the number of whole steps; may be NULL.
 * @param last Receives the length of the shorter last step, or 0; may be NULL.
 * @return ::TAHO_ERROR_LIMIT; ::TAHO_ERROR_MISMATCH. */
TAHO_API taho_status taho_count_steps(const taho_scheme *scheme, const taho_state *state,
                                      double t_end, uint64_t *steps, double *last);

/** Sets a callback that every later run reports to, between steps and at its end. A request to
 * stop at the end has nothing left to cancel. Reporting does not change the results.
 * @param state Not in use by another thread.
 * @param progress NULL for none.
 * @param context Passed to `progress`; borrowed.
 * @param interval The steps between reports; 0 for every few million cell updates.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_progress(taho_state *state, taho_progress_fn progress,
                                             void *context, uint64_t interval);

/** Tells where the latest run blew up, or where a model's, a scheme's or a boundary's callback
 * failed in a step. That step is the one from the state's present time.
 * @param state Only read.
 * @param x_min Receives the first cell centre of the place.
 * @param x_max Receives the last. They differ only where a callback refused a batch of cells.
 * @return ::TAHO_ERROR_ARGUMENT if the latest run did not fail in one of those ways. */
TAHO_API taho_status taho_state_get_failure(const taho_state *state, double *x_min, double *x_max);

#ifdef __cplusplus
}
#endif

#endif
