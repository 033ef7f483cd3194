/** @file
 * Solving to a tolerance.
 *
 * The data are given at t = 0 on an interval. Beyond each end of it the line goes on at rest, or at
 * a far state, or else stops at a boundary. The solver chooses the method, the grids and the steps,
 * and takes every term of medium.h.
 *
 * The **error** is the norm of u − exact u, as taho_state_sample_u() gives u, divided by the size
 * of the solution. Both are the largest over the components.
 *
 * - In the maximum norm the size is the peak of |u − u*|. The error holds on both sides of a jump.
 * - In L1 the size is ∫ |u − u*| dx, with a far state in place of u* beyond its end of the
 * interval.
 * - For a pulse on a uniform line the size is taken at the output time. With an end, a far state or
 *   a medium it is at least 1/100 of the greatest size until then, so it keeps its meaning when the
 *   domain starts empty or has drained.
 * - For a history the size is the peak of |flux| up to its last time, or in L1 its mean. Before
 *   anything has broken through it is 1e-9 of max |λ_i| times the greatest peak of |u − u*|.
 *
 * A call succeeds only if its estimate of the error is within the tolerance. Otherwise it returns
 * ::TAHO_ERROR_TOLERANCE as soon as it can tell, says what would be needed, and still gives its
 * best result.
 *
 * The data are searched at points at most 1/8000 of the interval apart. On a line with no end
 * that is down to a millionth of it, where most of it is at rest and k m ≤ 32. For narrower
 * features, call taho_solver_set_detail() or taho_solver_set_breaks().
 */
#ifndef TAHO_SOLVE_H
#define TAHO_SOLVE_H

#include <taho/analysis.h>
#include <taho/boundary.h>
#include <taho/run.h>
#include <taho/threads.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A problem, and its solution at the latest output time. */
typedef struct taho_solver taho_solver;

/** What a solver counts, over all its calls. */
typedef enum taho_statistic {
    TAHO_STATISTIC_UPDATES = 0,  /**< Cell updates, or other work that takes as long. */
    TAHO_STATISTIC_STEPS = 1,    /**< Time steps, on all grids. */
    TAHO_STATISTIC_ATTEMPTS = 2, /**< Runs that started from t = 0. */
    TAHO_STATISTIC_REGRIDS = 3,  /**< Times that a run changed its grid or its modes. */
    TAHO_STATISTIC_CELLS = 4     /**< The most cells or modes of any one run. */
} taho_statistic;

/** Solves from data at equilibrium to one time, with a solver's default settings.
 * @param out Receives an ordinary state at `t_end`, which the caller destroys. After
 *        ::TAHO_ERROR_TOLERANCE it receives the best result, and after any other failure NULL.
 * @param model Copied.
 * @param initial Fills u, shape `[k][points]`. It is asked only for points of the interval.
 * @param context Passed to `initial`; borrowed for the call.
 * @param x_min The left end of the data.
 * @param x_max The right end, above `x_min`.
 * @param t_end At least 0.
 * @param tolerance The error allowed, above 0 and below 1.
 * @return As taho_solver_create() and taho_solver_advance(). */
TAHO_API taho_status taho_solve(taho_state **out, const taho_model *model, taho_profile_fn initial,
                                void *context, double x_min, double x_max, double t_end,
                                double tolerance);

/** Creates a solver for data at equilibrium. It has no result until it is advanced.
 * @param out Receives the solver, which the caller destroys.
 * @param model Copied.
 * @param initial Fills u, shape `[k][points]`. It is asked only for points of the interval, by any
 *        taho_solver_advance(), and must always give the same values.
 * @param context Passed to `initial`; borrowed until the solver is destroyed.
 * @param x_min The left end of the data.
 * @param x_max The right end, above `x_min`.
 * @param tolerance The error allowed at each output time, above 0 and below 1.
 * @return ::TAHO_ERROR_LIMIT unless the interval's length is between 1e-100 and 1e100, and above
 *         1e-9 of |x_min| and of |x_max|. */
TAHO_API taho_status taho_solver_create(taho_solver **out, const taho_model *model,
                                        taho_profile_fn initial, void *context, double x_min,
                                        double x_max, double tolerance);

/** As taho_solver_create(), for data off equilibrium.
 * @param out Receives the solver, which the caller destroys.
 * @param model Copied.
 * @param initial Fills the f_i, shape `[m][k][points]`.
 * @param context Passed to `initial`; borrowed until the solver is destroyed.
 * @param x_min The left end of the data.
 * @param x_max The right end, above `x_min`.
 * @param tolerance The error allowed at each output time, above 0 and below 1.
 * @return ::TAHO_ERROR_LIMIT unless the interval's length is between 1e-100 and 1e100, and above
 *         1e-9 of |x_min| and of |x_max|. */
TAHO_API taho_status taho_solver_create_f(taho_solver **out, const taho_model *model,
                                          taho_profile_fn initial, void *context, double x_min,
                                          double x_max, double tolerance);

/** Frees a solver that no other thread is using.
 * @param solver May be NULL. */
TAHO_API void taho_solver_destroy(taho_solver *solver);

/** Copies the model that the solver was created with.
 * @param out Receives the copy, which the caller destroys. It borrows the same callback context.
 * @param solver Only read.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_solver_copy_model(taho_model **out, const taho_solver *solver);

/** Gives the numbers of components and of velocities.
 * @param solver Only read.
 * @param k Receives k; may be NULL.
 * @param m Receives m; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_shape(const taho_solver *solver, size_t *k, size_t *m);

/** Gives the tolerance that the solver was created with.
 * @param solver Only read.
 * @param tolerance Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_tolerance(const taho_solver *solver, double *tolerance);

/** Has the line go on beyond one end of the interval, at the equilibrium of u. This and each of the
 * boundaries below replace what that end had, and the next advance starts again from t = 0.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param u Shape `[k]`; NULL for the rest state, as in a new solver.
 * @param count k; ignored with NULL.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_solver_set_far_state(taho_solver *solver, taho_side side, const double *u,
                                               size_t count);

/** Stops the line at one end of the interval, as taho_state_set_boundary_fixed() does.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param u Shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_solver_set_boundary_fixed(taho_solver *solver, taho_side side,
                                                    const double *u, size_t count);

/** Joins the two ends of the interval. Setting one of them later puts the other at rest.
 * @param solver Not in use by another thread.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_boundary_periodic(taho_solver *solver);

/** Stops the line at one end of the interval, as taho_state_set_boundary_outflow() does.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_boundary_outflow(taho_solver *solver, taho_side side);

/** Stops the line at one end of the interval, as taho_state_set_boundary_wall() does.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param parity Shape `[k]`: 1 for an even component, −1 for an odd one; NULL for all even.
 * @return ::TAHO_ERROR_UNSUPPORTED unless −λ_i is a velocity for every i. */
TAHO_API taho_status taho_solver_set_boundary_wall(taho_solver *solver, taho_side side,
                                                   const double *parity);

/** Stops the line at one end of the interval, as taho_state_set_boundary_inflow() does. The inflow
 * is searched for its switches as the data are for theirs, and must always give the same values.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param inflow Gives f_i(t).
 * @param context Passed to `inflow`; borrowed, also by the results.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_solver_set_boundary_inflow(taho_solver *solver, taho_side side,
                                                     taho_inflow_fn inflow, void *context);

/** Stops the line at one end of the interval, as taho_state_set_boundary_inflow_constant() does.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param f Shape `[m][k]`; NULL for a vacuum.
 * @param count m k; ignored with NULL.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_solver_set_boundary_inflow_constant(taho_solver *solver, taho_side side,
                                                              const double *f, size_t count);

/** Stops the line at one end of the interval, as taho_state_set_boundary_inflow_table() does.
 * @param solver Not in use by another thread.
 * @param side The end.
 * @param points The number of times, at least 1.
 * @param times Shape `[points]`, never decreasing.
 * @param f Shape `[m][k][points]`.
 * @param interpolation What happens between the times.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_solver_set_boundary_inflow_table(taho_solver *solver, taho_side side,
                                                           size_t points, const double *times,
                                                           const double *f,
                                                           taho_interpolation interpolation);

/** Chooses the norm of the error. L1 suits shocks and layers that are too thin to resolve. After a
 * change the next advance starts again from t = 0.
 * @param solver Not in use by another thread.
 * @param norm ::TAHO_NORM_MAX, as in a new solver, or ::TAHO_NORM_L1.
 * @return ::TAHO_ERROR_UNSUPPORTED for ::TAHO_NORM_L2. */
TAHO_API taho_status taho_solver_set_norm(taho_solver *solver, taho_norm norm);

/** Gives the norm of the error.
 * @param solver Only read.
 * @param norm Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_norm(const taho_solver *solver, taho_norm *norm);

/** States where the data jump or kink. The solver still searches for other breaks, so this is
 * needed only for some that are too close together to find. The next advance starts again from
 * t = 0.
 * @param solver Not in use by another thread.
 * @param x Shape `[count]`, in any order; those outside the interval are ignored. May be NULL if
 *        `count` is 0.
 * @param count Their number.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_breaks(taho_solver *solver, const double *x, size_t count);

/** Has the solver step with one method, on nested grids. Left alone it chooses for itself, which is
 * far quicker. Where KINETIC2 would be very slow, as at a live kink, it still does. After a change
 * the next advance starts again from t = 0.
 * @param solver Not in use by another thread.
 * @param method Any but ::TAHO_METHOD_CUSTOM.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_method(taho_solver *solver, taho_method method);

/** Gives the method that was chosen, even where the monotone mode takes another in its place, or
 * KINETIC2 if none was.
 * @param solver Only read.
 * @param method Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_method(const taho_solver *solver, taho_method *method);

/** Turns the monotone mode on or off. It takes only monotone steps, with TAHO in place of KINETIC2,
 * and regrids by ::TAHO_REGRIDDING_POSITIVE. So each f_i stays between the Maxwellians that bound
 * the data, and densities stay non-negative. Where TAHO is resonant or never monotone, it takes
 * STD. After a change the next advance starts from t = 0.
 * @param solver Not in use by another thread.
 * @param monotone 0 for off, as in a new solver.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_monotone(taho_solver *solver, int monotone);

/** Tells whether the monotone mode is on.
 * @param solver Only read.
 * @param monotone Receives 1 or 0.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_monotone(const taho_solver *solver, int *monotone);

/** Limits the work of each later advance or history. Its first run may take 1e7 updates whatever
 * the budget, so that there is a result. A new solver has 1e11/(k m), some seconds, or a minute
 * with a callback. Work that is not stepping on a grid counts as the updates that take as long.
 * @param solver Not in use by another thread.
 * @param updates The number of cell updates, above 0; lowered to 1e15 if more.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_budget(taho_solver *solver, double updates);

/** Gives the cell updates that each advance may take.
 * @param solver Only read.
 * @param updates Receives them.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_budget(const taho_solver *solver, double *updates);

/** Tells how narrow a feature of the data may be, so that the search cannot step over it. The next
 * advance starts again from t = 0.
 * @param solver Not in use by another thread.
 * @param width Above 0.
 * @return ::TAHO_ERROR_LIMIT if it is below 1e-7 of the interval. */
TAHO_API taho_status taho_solver_set_detail(taho_solver *solver, double width);

/** Gives the width that taho_solver_set_detail() was given.
 * @param solver Only read.
 * @param width Receives it, or 0 in a new solver.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_detail(const taho_solver *solver, double *width);

/** Lets later advances use threads, as taho_state_set_threads() does. No result changes.
 * @param solver Not in use by another thread.
 * @param threads From 1 to ::TAHO_MAX_THREADS, the calling thread included.
 * @return ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_solver_set_threads(taho_solver *solver, size_t threads);

/** Gives the number of threads that advances may use, which is 1 in a new solver.
 * @param solver Only read.
 * @param threads Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_threads(const taho_solver *solver, size_t *threads);

/** Has the host supply the threads that taho_solver_set_threads() allows.
 * @param solver Not in use by another thread.
 * @param parallel_for NULL for the library's own threads.
 * @param context Passed to `parallel_for`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_parallel_for(taho_solver *solver,
                                                  taho_parallel_for_fn parallel_for, void *context);

/** Sets a callback that later advances report to, every few million cell updates and at their
 * end. The time that it hears goes back whenever the solver starts again on finer grids.
 * @param solver Not in use by another thread.
 * @param progress NULL for none.
 * @param context Passed to `progress`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_set_progress(taho_solver *solver, taho_progress_fn progress,
                                              void *context);

/** Solves to the next output time. It goes on from the last one, and starts again on finer grids
 * only if the estimate asks for that. After ::TAHO_ERROR_TOLERANCE the solver holds its best result
 * at `t_end`; after any other failure it keeps the result that it had. It can go on after either.
 * @param solver Not in use by another thread.
 * @param t_end At least 0, and not before the latest result's time.
 * @return ::TAHO_ERROR_TOLERANCE, with the estimate and the cause in the message;
 *         ::TAHO_ERROR_BLOW_UP if no grid within the budget stays finite; ::TAHO_ERROR_CANCELLED;
 *         ::TAHO_ERROR_CALLBACK; ::TAHO_ERROR_UNSUPPORTED if the monotone mode finds no monotone
 *         step; ::TAHO_ERROR_LIMIT if no run reaches `t_end` within the budget, or the fastest
 *         velocity would travel more than 1e100; otherwise as taho_scheme_create(). */
TAHO_API taho_status taho_solver_advance(taho_solver *solver, double t_end);

/** Gives the flux out through one end at a list of times, such as a column's breakthrough curve. It
 * is a run of its own from t = 0, and leaves the latest result and its time as they are.
 * @param solver Not in use by another thread.
 * @param side An end at which the line stops.
 * @param count The number of times.
 * @param times Shape `[count]`, at least 0 and never decreasing.
 * @param flux Receives shape `[k][count]`; after ::TAHO_ERROR_TOLERANCE, the best that was found.
 * @return As taho_solver_advance(). */
TAHO_API taho_status taho_solver_history(taho_solver *solver, taho_side side, size_t count,
                                         const double *times, double *flux);

/** Copies the latest result: an ordinary state, with the problem's ends. A far state is a fixed
 * end. Until its values change, it is sampled from the right side of each of its breaks.
 * @param out Receives the state, which the caller destroys.
 * @param solver Only read.
 * @return ::TAHO_ERROR_ARGUMENT if there is no result yet; ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_solver_copy_state(taho_state **out, const taho_solver *solver);

/** Gives the latest result's time.
 * @param solver Only read.
 * @param t Receives it.
 * @return ::TAHO_ERROR_ARGUMENT if there is no result yet. */
TAHO_API taho_status taho_solver_get_time(const taho_solver *solver, double *t);

/** Gives the estimate of the error of the latest result or history.
 * @param solver Only read.
 * @param estimate Receives it.
 * @return ::TAHO_ERROR_ARGUMENT if there is no result yet. */
TAHO_API taho_status taho_solver_get_estimate(const taho_solver *solver, double *estimate);

/** Gives the mass that was dropped with cells at rest: ∫ (u − u*) dx of the data, less that of the
 * latest result's cells. With ends, far states or sources, it includes what they took away.
 * @param solver Only read.
 * @param mass Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT if there is no result yet. */
TAHO_API taho_status taho_solver_get_dropped(const taho_solver *solver, double *mass, size_t count);

/** Gives one of the solver's counts.
 * @param solver Only read.
 * @param statistic Which.
 * @param value Receives it, a whole number.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_solver_get_statistic(const taho_solver *solver, taho_statistic statistic,
                                               double *value);

#ifdef __cplusplus
}
#endif

#endif
