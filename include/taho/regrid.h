/** @file
 * Moving a state to another grid.
 */
#ifndef TAHO_REGRID_H
#define TAHO_REGRID_H

#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How values move between grids. Both ways keep the mass of every f_i. */
typedef enum taho_regridding {
    /** Fourth order, for values at the cell centres. It may overshoot beside a kink or a jump. */
    TAHO_REGRIDDING_SMOOTH = 0,
    /** Second order, for cell averages. No f_i leaves its range, so none becomes negative. */
    TAHO_REGRIDDING_POSITIVE = 1
} taho_regridding;

/** Copies a state to a grid that may be finer, coarser, wider or narrower. What lies outside the
 * new grid is dropped. Beyond the old one it takes the fixed value at that end, the periodic image,
 * or else the last cell's value. The time, the boundaries, the histories, the settings and the mass
 * that crossed or was added carry over. A medium is evaluated on the new grid. The copy needs a
 * scheme for its own Δx.
 * @param out Receives the copy, which the caller destroys. It borrows the same contexts.
 * @param state Only read.
 * @param cells At least 1.
 * @param x0 The centre of the new cell 0.
 * @param dx The new Δx > 0.
 * @param regridding How values move.
 * @return ::TAHO_ERROR_LIMIT if the size overflows, if the new grid reaches more than 2^31 old
 *         cells beyond the old one, or if it is 2^31 times finer; ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_regrid(taho_state **out, const taho_state *state, size_t cells,
                                       double x0, double dx, taho_regridding regridding);

#ifdef __cplusplus
}
#endif

#endif
