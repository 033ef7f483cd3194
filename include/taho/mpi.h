/** @file
 * A state spread over MPI ranks, from the optional library libtaho_mpi (`pkg-config taho-mpi`).
 * taho.h does not include this header.
 *
 * Each rank owns a stretch of the cells, in rank order; the stretches differ by at most one cell,
 * and ranks beyond the number of cells own none. On one instruction set, values, times, crossed
 * and added mass, histories and checkpoints equal those of a serial state to the bit.
 *
 * These rules add to those of taho.h.
 *
 * - **Collective:** every rank calls each function, in the same order and with equal arguments,
 *   unless it says *local*. Pointers and the rank's own arrays may differ. Ranks that disagree get
 *   ::TAHO_ERROR_MISMATCH. Numbers may differ by rounding; of times, grids and ends, rank 0's
 * count.
 * - **Callbacks** of the model must be the same functions on every rank, and defined on the whole
 *   grid. A constructor compares their values, and refuses ranks with different media.
 * - **Errors** on any rank return the same status and message on all, and the state is then the
 *   same on all: unchanged, or after a run at the last good time. Only a NULL state, a bad
 *   communicator and ::TAHO_ERROR_MPI cannot be passed on to the other ranks.
 * - **Threads:** one thread at a time may use a state, even as `const`. Only the calling thread
 *   calls MPI. The library never starts, ends or aborts MPI. After MPI_Finalize(), the local
 *   functions still work, and the others return ::TAHO_ERROR_MPI.
 * - **Releases:** libtaho_mpi works with libtaho of the same release only. With any other, the
 *   functions that create a state return ::TAHO_ERROR_VERSION.
 */
#ifndef TAHO_MPI_H
#define TAHO_MPI_H

#include <mpi.h>
#include <taho/analysis.h>
#include <taho/boundary.h>
#include <taho/checkpoint.h>
#include <taho/history.h>
#include <taho/medium.h>
#include <taho/run.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One rank's handle on a solution that the ranks of a communicator share. */
typedef struct taho_mpi_state taho_mpi_state;

/** Creates a state at rest at t = 0, with the rest state beyond both ends.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator. It is duplicated, so no message meets the caller's.
 * @param model Copied.
 * @param cells The cells of the whole grid, at least 1.
 * @param x0 The centre of cell 0 of the whole grid.
 * @param dx Δx > 0.
 * @return As taho_state_create(); ::TAHO_ERROR_MPI also if MPI is not running. */
TAHO_API taho_status taho_mpi_create(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                                     size_t cells, double x0, double dx);

/** Creates a state from one rank's serial state, as a checkpoint would: with its time, boundaries,
 * histories and crossed and added mass, but with no callbacks or settings.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator; duplicated.
 * @param model Copied. On the root, the model of `whole`.
 * @param root The rank that has the serial state.
 * @param whole Only read, and only on the root.
 * @return ::TAHO_ERROR_MISMATCH if `whole` is of another model. */
TAHO_API taho_status taho_mpi_scatter(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                                      int root, const taho_state *whole);

/** Creates a serial state on one rank, which continues equal to the bit.
 * @param out Receives it on the root, which destroys it. Elsewhere it receives NULL, or is NULL.
 * @param state Only read. The serial state borrows the contexts that the root gave.
 * @param root The rank that gets it.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_mpi_gather(taho_state **out, const taho_mpi_state *state, int root);

/** As taho_checkpoint_save(), and the same bytes. The cells stream through rank 0 in small batches.
 * @param state Only read.
 * @param path Used only on rank 0.
 * @return As taho_checkpoint_save(). */
TAHO_API taho_status taho_mpi_save(const taho_mpi_state *state, const char *path);

/** As taho_checkpoint_load(), for a file written by a serial state or by any number of ranks.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator; duplicated.
 * @param model Copied.
 * @param path Used only on rank 0, through which the cells stream in small batches.
 * @return As taho_checkpoint_load(). */
TAHO_API taho_status taho_mpi_load(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                                   const char *path);

/** As taho_mpi_create(), for Fortran's handle of a communicator.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator's integer handle; duplicated.
 * @param model Copied.
 * @param cells The cells of the whole grid, at least 1.
 * @param x0 The centre of cell 0 of the whole grid.
 * @param dx Δx > 0.
 * @return As taho_mpi_create(). */
TAHO_API taho_status taho_mpi_create_fortran(taho_mpi_state **out, MPI_Fint comm,
                                             const taho_model *model, size_t cells, double x0,
                                             double dx);

/** As taho_mpi_scatter(), for Fortran's handle of a communicator.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator's integer handle; duplicated.
 * @param model Copied.
 * @param root The rank that has the serial state.
 * @param whole Only read, and only on the root.
 * @return As taho_mpi_scatter(). */
TAHO_API taho_status taho_mpi_scatter_fortran(taho_mpi_state **out, MPI_Fint comm,
                                              const taho_model *model, int root,
                                              const taho_state *whole);

/** As taho_mpi_load(), for Fortran's handle of a communicator.
 * @param out Receives the state, which the caller destroys.
 * @param comm An intracommunicator's integer handle; duplicated.
 * @param model Copied.
 * @param path Used only on rank 0.
 * @return As taho_mpi_load(). */
TAHO_API taho_status taho_mpi_load_fortran(taho_mpi_state **out, MPI_Fint comm,
                                           const taho_model *model, const char *path);

/** Frees a state and its communicator. After MPI_Finalize() it frees only the memory.
 * @param state May be NULL, on all ranks. */
TAHO_API void taho_mpi_destroy(taho_mpi_state *state);

/** Gives the numbers of components and of velocities. Local.
 * @param state Only read.
 * @param k Receives k; may be NULL.
 * @param m Receives m; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_shape(const taho_mpi_state *state, size_t *k, size_t *m);

/** Gives the whole grid. Local.
 * @param state Only read.
 * @param cells Receives the number of cells; may be NULL.
 * @param x0 Receives the centre of cell 0; may be NULL.
 * @param dx Receives Δx; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_grid(const taho_mpi_state *state, size_t *cells, double *x0,
                                       double *dx);

/** Gives the cells that this rank owns, which never change. Local.
 * @param state Only read.
 * @param first Receives the index of the first in the whole grid; may be NULL.
 * @param owned Receives their number, which can be 0; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_part(const taho_mpi_state *state, size_t *first, size_t *owned);

/** Gives the time. Local.
 * @param state Only read.
 * @param t Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_time(const taho_mpi_state *state, double *t);

/** Sets the time, and changes no value.
 * @param state The state.
 * @param t Any finite time.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_time(taho_mpi_state *state, double t);

/** As taho_state_init_u().
 * @param state The state.
 * @param profile Fills shape `[k][points]`. On any rank it may be asked for any point of the grid's
 *        interval, though nearly all lie in or near the rank's own cells.
 * @param context Passed to `profile`; borrowed for the call.
 * @param sampling How cell values are made.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_init_u(taho_mpi_state *state, taho_profile_fn profile, void *context,
                                     taho_sampling sampling);

/** As taho_state_init_f().
 * @param state The state.
 * @param profile Fills shape `[m][k][points]`, as for taho_mpi_init_u().
 * @param context Passed to `profile`; borrowed for the call.
 * @param sampling How cell values are made.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_init_f(taho_mpi_state *state, taho_profile_fn profile, void *context,
                                     taho_sampling sampling);

/** As taho_state_set_u(), each rank for its own cells.
 * @param state The state.
 * @param u Shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_set_u(taho_mpi_state *state, const double *u, size_t count);

/** Gives u in this rank's cells. Local.
 * @param state Only read.
 * @param u Receives shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_u(const taho_mpi_state *state, double *u, size_t count);

/** As taho_state_set_f(), each rank for its own cells.
 * @param state The state.
 * @param f Shape `[m][k][owned]`; may be NULL if that is empty.
 * @param count m k owned.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_f(taho_mpi_state *state, const double *f, size_t count);

/** As taho_state_update_f(), each rank for its own cells.
 * @param state The state.
 * @param f Shape `[m][k][owned]`; may be NULL if that is empty.
 * @param count m k owned.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_update_f(taho_mpi_state *state, const double *f, size_t count);

/** Gives the f_i in this rank's cells. Local.
 * @param state Only read.
 * @param f Receives shape `[m][k][owned]`; may be NULL if that is empty.
 * @param count m k owned.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_get_f(const taho_mpi_state *state, double *f, size_t count);

/** As taho_state_set_flux(), each rank for its own cells.
 * @param state The state.
 * @param v Shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_set_flux(taho_mpi_state *state, const double *v, size_t count);

/** Gives the flux in this rank's cells. Local.
 * @param state Only read.
 * @param v Receives shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_get_flux(const taho_mpi_state *state, double *v, size_t count);

/** As taho_state_get_rate(), in this rank's cells. Local.
 * @param state Only read.
 * @param rate Receives shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_rate(const taho_mpi_state *state, double *rate, size_t count);

/** As taho_state_get_absorption(), in this rank's cells. Local.
 * @param state Only read.
 * @param sigma Receives shape `[k][owned]`; may be NULL if that is empty.
 * @param count k owned.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_absorption(const taho_mpi_state *state, double *sigma,
                                             size_t count);

/** As taho_state_get_fixed_source(), in this rank's cells. Local.
 * @param state Only read.
 * @param source Receives shape `[m][k][owned]`; may be NULL if that is empty.
 * @param count m k owned.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_fixed_source(const taho_mpi_state *state, double *source,
                                               size_t count);

/** As taho_state_set_boundary_rest().
 * @param state The state.
 * @param side An end of the whole grid.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_boundary_rest(taho_mpi_state *state, taho_side side);

/** As taho_state_set_boundary_fixed().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param u Shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_mpi_set_boundary_fixed(taho_mpi_state *state, taho_side side,
                                                 const double *u, size_t count);

/** Joins the two ends of the whole grid.
 * @param state The state.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_mpi_set_boundary_periodic(taho_mpi_state *state);

/** As taho_state_set_boundary_outflow().
 * @param state The state.
 * @param side An end of the whole grid.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_boundary_outflow(taho_mpi_state *state, taho_side side);

/** As taho_state_set_boundary_wall().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param parity Shape `[k]`, or NULL for all even.
 * @return ::TAHO_ERROR_UNSUPPORTED. */
TAHO_API taho_status taho_mpi_set_boundary_wall(taho_mpi_state *state, taho_side side,
                                                const double *parity);

/** As taho_state_set_boundary_inflow().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param inflow Given on every rank, and called only on the one that owns the end cell.
 *        But MUSCL calls it on all, if the grid has fewer than two cells for each rank.
 * @param context Passed to `inflow`; borrowed.
 * @return ::TAHO_ERROR_UNSUPPORTED. */
TAHO_API taho_status taho_mpi_set_boundary_inflow(taho_mpi_state *state, taho_side side,
                                                  taho_inflow_fn inflow, void *context);

/** As taho_state_set_boundary_inflow_constant().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param f Shape `[m][k]`; NULL for a vacuum.
 * @param count m k; ignored with NULL.
 * @return ::TAHO_ERROR_UNSUPPORTED. */
TAHO_API taho_status taho_mpi_set_boundary_inflow_constant(taho_mpi_state *state, taho_side side,
                                                           const double *f, size_t count);

/** As taho_state_set_boundary_inflow_table().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param points The number of times, at least 1.
 * @param times Shape `[points]`, never decreasing.
 * @param f Shape `[m][k][points]`.
 * @param interpolation What happens between the times.
 * @return ::TAHO_ERROR_UNSUPPORTED. */
TAHO_API taho_status taho_mpi_set_boundary_inflow_table(taho_mpi_state *state, taho_side side,
                                                        size_t points, const double *times,
                                                        const double *f,
                                                        taho_interpolation interpolation);

/** As taho_state_set_boundary_ghost().
 * @param state The state.
 * @param side An end of the whole grid.
 * @param ghost Given on every rank, and called where an inflow's callback would be.
 * @param context Passed to `ghost`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_boundary_ghost(taho_mpi_state *state, taho_side side,
                                                 taho_ghost_fn ghost, void *context);

/** Gives the kind of boundary at one end. Local.
 * @param state Only read.
 * @param side An end of the whole grid.
 * @param kind Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_boundary(const taho_mpi_state *state, taho_side side,
                                           taho_boundary *kind);

/** As taho_state_get_crossed(), on every rank.
 * @param state Only read.
 * @param side An end of the whole grid.
 * @param mass Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_crossed(const taho_mpi_state *state, taho_side side, double *mass,
                                          size_t count);

/** As taho_state_get_added(), over the whole grid and on every rank. The ranks sum in turn.
 * @param state Only read.
 * @param mass Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_added(const taho_mpi_state *state, double *mass, size_t count);

/** As taho_state_start_history(). The rank at that end keeps it.
 * @param state The state.
 * @param side An end of the whole grid.
 * @param interval A span closes with the step that makes it this long; 0 for a span each step.
 * @return ::TAHO_ERROR_ARGUMENT, also for a periodic state. */
TAHO_API taho_status taho_mpi_start_history(taho_mpi_state *state, taho_side side, double interval);

/** As taho_state_clear_history().
 * @param state The state.
 * @param side An end of the whole grid.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_clear_history(taho_mpi_state *state, taho_side side);

/** As taho_state_get_history_length(), on every rank.
 * @param state Only read.
 * @param side An end of the whole grid.
 * @param spans Receives the number.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there. */
TAHO_API taho_status taho_mpi_get_history_length(const taho_mpi_state *state, taho_side side,
                                                 size_t *spans);

/** As taho_state_get_history(), on every rank. Each array may be NULL on any.
 * @param state Only read.
 * @param side An end of the whole grid.
 * @param spans What taho_mpi_get_history_length() gives.
 * @param times Receives the middle of each span, shape `[spans]`.
 * @param lengths Receives the length of each, shape `[spans]`.
 * @param flux Receives the mean flux outwards in each, shape `[k][spans]`.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there; ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_mpi_get_history(const taho_mpi_state *state, taho_side side, size_t spans,
                                          double *times, double *lengths, double *flux);

/** As taho_state_sample_history(), each rank at times of its own.
 * @param state Only read.
 * @param side An end of the whole grid.
 * @param points The number of times.
 * @param t Shape `[points]`, in any order, within the time that was recorded.
 * @param flux Receives the flux outwards, shape `[k][points]`.
 * @return ::TAHO_ERROR_ARGUMENT, also if no history was started there; ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_mpi_sample_history(const taho_mpi_state *state, taho_side side,
                                             size_t points, const double *t, double *flux);

/** Sets the depth of the halos in cells. That is the number of steps between exchanges, or twice it
 * for MUSCL, which raises a depth of 1 to 2. It changes no bit of a result.
 * @param state The state.
 * @param depth Lowered to the least that a rank with cells owns; 0 to let the library choose.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_mpi_set_halo(taho_mpi_state *state, size_t depth);

/** Gives the depth of the halos in use. Local.
 * @param state Only read.
 * @param depth Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_get_halo(const taho_mpi_state *state, size_t *depth);

/** As taho_state_set_threads(), for this rank. Local. More than one needs MPI_THREAD_FUNNELED.
 * @param state The state.
 * @param threads From 1 to ::TAHO_MAX_THREADS.
 * @return ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_mpi_set_threads(taho_mpi_state *state, size_t threads);

/** Sets a callback that this rank reports to, between blocks of steps and at the end of each run.
 * Local. If it asks to stop, all ranks return ::TAHO_ERROR_CANCELLED at the same time.
 * @param state The state.
 * @param progress NULL for none. It may call the local functions that only read the state.
 * @param context Passed to `progress`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_set_progress(taho_mpi_state *state, taho_progress_fn progress,
                                           void *context);

/** As taho_advance(). After a failure on one rank, the others take steps again, so their callbacks
 * may be asked for a time twice.
 * @param scheme Only read. Each rank makes its own, from equal arguments.
 * @param state The state.
 * @param t_end Not before the state's time.
 * @return As taho_advance(). */
TAHO_API taho_status taho_mpi_advance(const taho_scheme *scheme, taho_mpi_state *state,
                                      double t_end);

/** As taho_advance_steps(). Each call costs an exchange and a copy of the rank's cells, so take
 * many steps in one.
 * @param scheme Only read.
 * @param state The state.
 * @param steps At most ::TAHO_MAX_STEPS.
 * @return As taho_advance_steps(). */
TAHO_API taho_status taho_mpi_advance_steps(const taho_scheme *scheme, taho_mpi_state *state,
                                            uint64_t steps);

/** As taho_state_get_failure(), with the same answer on every rank. Local.
 * @param state Only read.
 * @param x_min Receives the first cell centre of the place.
 * @param x_max Receives the last.
 * @return ::TAHO_ERROR_ARGUMENT if the latest run neither blew up nor met a failing callback. */
TAHO_API taho_status taho_mpi_get_failure(const taho_mpi_state *state, double *x_min,
                                          double *x_max);

/** As taho_state_moments(), over the whole grid. All ranks get the same bits, which are the serial
 * result to rounding.
 * @param state Only read.
 * @param mass Receives shape `[k]`; may be NULL.
 * @param centre Receives shape `[k]`; may be NULL.
 * @param variance Receives shape `[k]`; may be NULL.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_mpi_moments(const taho_mpi_state *state, double *mass, double *centre,
                                      double *variance, size_t count);

/** As taho_state_norm(), over the whole grid. All ranks get the same bits, which are the serial
 * result to rounding.
 * @param state Only read.
 * @param quantity What is measured.
 * @param norm Which norm.
 * @param values Receives the norms, in the quantity's shape.
 * @param count The number of its components.
 * @return As taho_state_norm(). */
TAHO_API taho_status taho_mpi_norm(const taho_mpi_state *state, taho_quantity quantity,
                                   taho_norm norm, double *values, size_t count);

#ifdef __cplusplus
}
#endif

#endif
