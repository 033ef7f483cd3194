/** @file
 * Histories: the flux out through an end of a state in time, such as a breakthrough curve.
 *
 * A history is a list of spans of time, each with the mean of the whole flux through the face, so
 * its integral is exactly the mass that left. Clones, regridded states and checkpoints carry it on.
 * Setting the time back forgets the spans that end after it.
 */
#ifndef TAHO_HISTORY_H
#define TAHO_HISTORY_H

#include <taho/boundary.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Starts a history at one end, and forgets any earlier one there. It grows by k + 2 doubles for
 * each span, and not while the ends are joined.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param interval A span closes with the step that makes it this long; 0 for a span each step.
 * @return ::TAHO_ERROR_ARGUMENT, also for a periodic state. */
TAHO_API taho_status taho_state_start_history(taho_state *state, taho_side side, double interval);

/** Stops recording at one end, and forgets its history.
 * @param state Not in use by another thread.
 * @param side The end.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_clear_history(taho_state *state, taho_side side);

/** Counts the spans of a history. The last may still be open.
 * @param state Only read.
 * @param side The end.
 * @param spans Receives the number.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there. */
TAHO_API taho_status taho_state_get_history_length(const taho_state *state, taho_side side,
                                                   size_t *spans);

/** Gives a history. Each array may be NULL.
 * @param state Only read.
 * @param side The end.
 * @param spans What taho_state_get_history_length() gives.
 * @param times Receives the middle of each span, shape `[spans]`.
 * @param lengths Receives the length of each, shape `[spans]`.
 * @param flux Receives the mean flux outwards in each, shape `[k][spans]`.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there. */
TAHO_API taho_status taho_state_get_history(const taho_state *state, taho_side side, size_t spans,
                                            double *times, double *lengths, double *flux);

/** Interpolates a history linearly between the middles of its spans.
 * @param state Only read.
 * @param side The end.
 * @param points The number of times.
 * @param t Shape `[points]`, in any order, within the time that was recorded.
 * @param flux Receives the flux outwards, shape `[k][points]`.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there. */
TAHO_API taho_status taho_state_sample_history(const taho_state *state, taho_side side,
                                               size_t points, const double *t, double *flux);

#ifdef __cplusplus
}
#endif

#endif
