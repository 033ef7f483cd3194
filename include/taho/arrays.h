/** @file
 * Stepping arrays that the host owns, with no state.
 */
#ifndef TAHO_ARRAYS_H
#define TAHO_ARRAYS_H

#include <taho/scheme.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Takes one step of the scheme's Δt on the host's arrays, on the vector kernel.
 *
 * Both arrays have k m rows of cells + 2 entries, a ghost cell at each end included: component c of
 * f_i in entry j is at `[(i * k + c) * row_stride + j * cell_stride]`. So `f[k m][cells + 2]` has
 * the strides `(cells + 2, 1)`, and `f[cells + 2][k m]` has `(1, k m)`; either may be padded. The
 * host fills the ghost cells of `f`; those of `f_new` are not touched. Threads may step different
 * arrays, or adjoining parts of one, at once. It takes some 60 kB of stack, and with a named method
 * allocates nothing for k m up to 8.
 *
 * KINETIC2 takes and gives the true f_i and stays second order under a split source. It damps no
 * initial layer here: for Δt > 2τ, start from equilibrium and add a change δ of u as
 * f_i += M_i(u + δ) − M_i(u).
 * @param scheme Only read.
 * @param cells The cells between the ghost cells, at least 1.
 * @param f The values now, from the left ghost cell on. Only read.
 * @param f_new Receives the values a step later, in the shape of `f`. It shares no entry with `f`.
 * @param row_stride From one row to the next, in doubles.
 * @param cell_stride From one cell to the next, in doubles.
 * @param crossed Receives the mass that came in at the left and right, shape `[2][k]`; may be NULL.
 * @return ::TAHO_ERROR_UNSUPPORTED for MUSCL or a model with a term of medium.h, which need
 *         taho_advance_arrays();
 *         ::TAHO_ERROR_ARGUMENT if `f_new` is `f` or the strides overlap; ::TAHO_ERROR_LIMIT if
 *         they overflow; ::TAHO_ERROR_BLOW_UP if a value is not finite; ::TAHO_ERROR_CALLBACK.
 *         After the last two, `f_new` is partly written. */
TAHO_API taho_status taho_step_arrays(const taho_scheme *scheme, size_t cells, const double *f,
                                      double *f_new, size_t row_stride, size_t cell_stride,
                                      double *crossed);

/** Gives the ghost cells that taho_advance_arrays() needs at each end, for so many steps.
 *
 * A step reaches one cell each way, or two under MUSCL.
 * @param scheme Only read.
 * @param steps The steps of one call.
 * @param ghosts Receives the count.
 * @return ::TAHO_ERROR_LIMIT if it would overflow. */
TAHO_API taho_status taho_scheme_count_ghost_cells(const taho_scheme *scheme, size_t steps,
                                                   size_t *ghosts);

/** Takes many steps of the scheme's Δt on the host's arrays, by any method and on any model.
 *
 * The arrays are laid out as for taho_step_arrays(), but each row has `ghosts` entries either side
 * of its cells. The ghost cells are more of the grid: they are stepped along with the cells, so
 * fill them from a neighbour, the far end of a ring or a mirror image. The host then exchanges
 * them once a call, and the steps run in cache as a state's do. Ghost cells beyond those that the
 * steps reach are not read. Threads may step different arrays, or adjoining parts of one, at once.
 * It allocates a workspace for the call.
 *
 * KINETIC2 takes and gives the true f_i, as it does in taho_step_arrays().
 * @param scheme Only read.
 * @param steps How many; 0 copies the cells.
 * @param cells The cells between the ghost cells, at least 1.
 * @param ghosts The ghost cells at each end, at least what taho_scheme_count_ghost_cells() gives.
 * @param f The values now, from the first ghost cell on. Only read.
 * @param f_new Receives the cells after the steps, in the shape of `f`; its ghost cells are not
 *              touched. It shares no entry with `f`.
 * @param row_stride From one row to the next, in doubles.
 * @param cell_stride From one cell to the next, in doubles.
 * @param x0 The centre of the first cell after the ghost cells, for a model that depends on x.
 * @param t The time of `f`, for a model with a source.
 * @param crossed Receives the mass that came in through the two ends of the cells over all the
 *                steps, shape `[2][k]`; may be NULL, which is a little faster.
 * @return ::TAHO_ERROR_ARGUMENT if there are too few ghost cells, `x0` or `t` is not finite,
 *         `f_new` is `f` or the strides overlap; ::TAHO_ERROR_LIMIT if they overflow;
 *         ::TAHO_ERROR_MEMORY; ::TAHO_ERROR_BLOW_UP if a value is not finite;
 *         ::TAHO_ERROR_CALLBACK. After the last two, `f_new` is partly written. */
TAHO_API taho_status taho_advance_arrays(const taho_scheme *scheme, size_t steps, size_t cells,
                                         size_t ghosts, const double *f, double *f_new,
                                         size_t row_stride, size_t cell_stride, double x0, double t,
                                         double *crossed);

#ifdef __cplusplus
}
#endif

#endif
