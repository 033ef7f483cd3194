/** @file
 * Threads and tiles. Neither changes any bit of a result.
 *
 * Threads are off until asked for. The library's own are started and joined inside each call, so
 * none is alive at a fork between calls. If one cannot be started, the calling thread does its
 * share. They block the signals that come from outside, and leave those that a thread brings on
 * itself, such as SIGSEGV and SIGFPE, to the host's handlers.
 *
 * No function of the library is a cancellation point. While tasks run on threads, or a file is
 * open, pthread_cancel() waits, even if a callback reaches one.
 */
#ifndef TAHO_THREADS_H
#define TAHO_THREADS_H

#include <taho/scheme.h>
#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most threads that one call uses. */
#define TAHO_MAX_THREADS 1024

/** A piece of the library's work.
 * @param task_context As given to the ::taho_parallel_for_fn.
 * @param index Which piece. */
typedef void (*taho_task_fn)(void *task_context, size_t index);

/** The host's own way to run tasks. It calls `task(task_context, index)` once for each index below
 * `count`, in any order and on any threads, and returns when all have. No task waits for another.
 * A task takes on the floating-point mode of the library's caller, and restores its thread's.
 * @param context What was given with the callback.
 * @param count The number of tasks, at most the number of threads asked for.
 * @param task The work.
 * @param task_context Passed to `task`.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_parallel_for_fn)(void *context, size_t count, taho_task_fn task,
                                    void *task_context);

/** Lets later runs of a state use threads. A grid too small to gain from them uses fewer.
 * @param state Not in use by another thread.
 * @param threads From 1 to ::TAHO_MAX_THREADS, the calling thread included.
 * @return ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_state_set_threads(taho_state *state, size_t threads);

/** Gives the number of threads that runs may use, which is 1 in a new state.
 * @param state Only read.
 * @param threads Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_threads(const taho_state *state, size_t *threads);

/** Has the host supply the threads that taho_state_set_threads() allows.
 * @param state Not in use by another thread.
 * @param parallel_for NULL for the library's own threads.
 * @param context Passed to `parallel_for`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_parallel_for(taho_state *state,
                                                 taho_parallel_for_fn parallel_for, void *context);

/** Overrides the temporal blocking, in which a tile of cells takes many steps while it is in
 * cache. With a tile size given, threads are used however small the grid.
 * @param state Not in use by another thread.
 * @param cells About how many cells a tile has, raised to 32 if less; 0 to let the library choose.
 * @param steps The most steps that it takes at once; 0 to let the library choose.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_tiling(taho_state *state, size_t cells, size_t steps);

/** Gives what taho_state_set_tiling() was given: 0 where the library chooses.
 * @param state Only read.
 * @param cells Receives the cells of a tile; may be NULL.
 * @param steps Receives the steps that it takes at once; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_tiling(const taho_state *state, size_t *cells, size_t *steps);

/** Advances many independent problems, shared among threads. One that fails stops no other.
 * @param count The number of problems.
 * @param schemes Shape `[count]`; only read, and may repeat.
 * @param states Shape `[count]`; all different. Their callbacks run on any of the threads.
 * @param t_end Shape `[count]`.
 * @param threads From 1 to ::TAHO_MAX_THREADS.
 * @param parallel_for NULL for the library's own threads.
 * @param context Passed to `parallel_for`; borrowed for the call.
 * @param statuses Receives each problem's status, shape `[count]`; may be NULL. One that a failing
 *        `parallel_for` did not reach gets ::TAHO_ERROR_CALLBACK.
 * @return The status of the first problem that failed, with its index and cause in the message.
 *         If any argument is bad, no problem is advanced and `statuses` is not written. */
TAHO_API taho_status taho_advance_many(size_t count, const taho_scheme *const *schemes,
                                       taho_state *const *states, const double *t_end,
                                       size_t threads, taho_parallel_for_fn parallel_for,
                                       void *context, taho_status *statuses);

#ifdef __cplusplus
}
#endif

#endif
