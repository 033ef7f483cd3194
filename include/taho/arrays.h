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
 * arrays, or adjoining parts of one, at once. It takes some 50 kB of stack, and with a named method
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
 * @return ::TAHO_ERROR_ARGUMENT if `f_new` is `f` or the strides overlap; ::TAHO_ERROR_LIMIT if
 *         they overflow; ::TAHO_ERROR_BLOW_UP if a value is not finite; ::TAHO_ERROR_CALLBACK.
 *         After the last two, `f_new` is partly written. */
TAHO_API taho_status taho_step_arrays(const taho_scheme *scheme, size_t cells, const double *f,
                                      double *f_new, size_t row_stride, size_t cell_stride,
                                      double *crossed);

#ifdef __cplusplus
}
#endif

#endif
