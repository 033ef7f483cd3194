/** @file
 * Boundaries. Each lies on the outer face of an end cell, and works with every method.
 *
 * A function that sets one side of a periodic state puts the other side at rest. A callback's
 * context is borrowed while the state, or a clone of it, has that boundary.
 */
#ifndef TAHO_BOUNDARY_H
#define TAHO_BOUNDARY_H

#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The two ends of a grid. */
typedef enum taho_side {
    TAHO_SIDE_LEFT = 0, /**< Before cell 0. */
    TAHO_SIDE_RIGHT = 1 /**< After the last cell. */
} taho_side;

/** The kinds of boundary. */
typedef enum taho_boundary {
    TAHO_BOUNDARY_REST = 0,     /**< The rest state lies outside. */
    TAHO_BOUNDARY_FIXED = 1,    /**< Another equilibrium lies outside. */
    TAHO_BOUNDARY_PERIODIC = 2, /**< The other end lies outside. */
    TAHO_BOUNDARY_OUTFLOW = 3,  /**< A copy of the end cell lies outside. */
    TAHO_BOUNDARY_WALL = 4,     /**< Each f_i is reflected into the opposite velocity. */
    TAHO_BOUNDARY_INFLOW = 5,   /**< The entering f_i are given in time. */
    TAHO_BOUNDARY_GHOST = 6     /**< The host fills the cell outside. */
} taho_boundary;

/** What a table does between its times. */
typedef enum taho_interpolation {
    TAHO_INTERPOLATION_STEPS = 0, /**< Each value holds until the next time. */
    TAHO_INTERPOLATION_RAMPS = 1  /**< It is linear, and jumps at a time that is given twice. */
} taho_interpolation;

/** Gives the entering f_i at a batch of times, the midpoints of coming steps. It is called on the
 * thread that advances the state. After a failure it is asked again for times that it has had, so
 * it must not count on their order between calls.
 * @param context What was given with the callback.
 * @param points The size of the batch.
 * @param t Shape `[points]`, increasing.
 * @param f To fill, shape `[m][k][points]`. Rows of velocities that do not enter are ignored.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_inflow_fn)(void *context, size_t points, const double *t, double *f);

/** Fills the ghost cell before a step. Each side's steps come in order, but one side may run many
 * steps ahead of the other, on any thread in use, and steps are repeated after a failure. Under
 * KINETIC2 both arrays hold f_i − (Δt/2τ)(M_i − f_i), which has the same u and the same equilibria.
 * @param context What was given with the callback.
 * @param t The time at the start of the step.
 * @param edge The end cell, shape `[m][k]`.
 * @param ghost To fill, shape `[m][k]`.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_ghost_fn)(void *context, double t, const double *edge, double *ghost);

/** Puts the rest state beyond one end, as in a new state.
 * @param state Not in use by another thread.
 * @param side The end.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_boundary_rest(taho_state *state, taho_side side);

/** Puts the equilibrium M(u) beyond one end. Maxwellians that depend on x are taken in the end
 * cell.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param u Shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_set_boundary_fixed(taho_state *state, taho_side side,
                                                   const double *u, size_t count);

/** Joins the two ends.
 * @param state Not in use by another thread.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_boundary_periodic(taho_state *state);

/** Lets waves leave through one end, by a zero gradient. It is first order in the end cell, and
 * sets no value: where the drift points inwards, use a fixed end or an inflow.
 * @param state Not in use by another thread.
 * @param side The end.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_boundary_outflow(taho_state *state, taho_side side);

/** Puts a reflecting wall at one end. Nothing of an even component crosses it, for any
 * Maxwellians. An odd component, such as momentum, changes sign on reflection.
 *
 * If the Maxwellians of opposite velocities are mirror images, each method keeps its order and its
 * stability. If not, a drift piles mass up in a layer of width τ (P − A²)/|A|, which the grid must
 * resolve. The wall is then first order, and can make a scheme unstable: prefer STD or TAHO_D.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param parity Shape `[k]`: 1 for an even component, −1 for an odd one; NULL for all even.
 * @return ::TAHO_ERROR_UNSUPPORTED unless −λ_i is a velocity for every i, to five digits. */
TAHO_API taho_status taho_state_set_boundary_wall(taho_state *state, taho_side side,
                                                  const double *parity);

/** Feeds one end: each entering velocity brings in |λ_i| f_i(t), and the others leave freely. An
 * inflow of 0 is a vacuum. KINETIC2 stays second order, for any τ.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param inflow Gives f_i(t).
 * @param context Passed to `inflow`; borrowed.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_state_set_boundary_inflow(taho_state *state, taho_side side,
                                                    taho_inflow_fn inflow, void *context);

/** As taho_state_set_boundary_inflow(), with f_i that never change. A checkpoint keeps them.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param f Shape `[m][k]`; NULL for a vacuum. Velocities that do not enter are ignored.
 * @param count m k; ignored with NULL.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_state_set_boundary_inflow_constant(taho_state *state, taho_side side,
                                                             const double *f, size_t count);

/** As taho_state_set_boundary_inflow(), from a table that a checkpoint keeps. Each step is fed the
 * table's exact mean over it, so an injection shorter than a step brings in just its mass. Nothing
 * enters before the first time, and the last values hold for ever.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param points The number of times, at least 1.
 * @param times Shape `[points]`, never decreasing.
 * @param f Shape `[m][k][points]`. Velocities that do not enter are ignored.
 * @param interpolation What happens between the times.
 * @return ::TAHO_ERROR_UNSUPPORTED if no velocity enters there. */
TAHO_API taho_status taho_state_set_boundary_inflow_table(taho_state *state, taho_side side,
                                                          size_t points, const double *times,
                                                          const double *f,
                                                          taho_interpolation interpolation);

/** Lets the host fill the cell beyond one end before each step.
 * @param state Not in use by another thread.
 * @param side The end.
 * @param ghost Fills it.
 * @param context Passed to `ghost`; borrowed.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_boundary_ghost(taho_state *state, taho_side side,
                                                   taho_ghost_fn ghost, void *context);

/** Gives the kind of boundary at one end.
 * @param state Only read.
 * @param side The end.
 * @param kind Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_boundary(const taho_state *state, taho_side side,
                                             taho_boundary *kind);

/** Gives the u of the equilibrium beyond a fixed end, or the rest state beyond an end at rest.
 * @param state Only read.
 * @param side The end.
 * @param u Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT, also for another kind of end. */
TAHO_API taho_status taho_state_get_boundary_fixed(const taho_state *state, taho_side side,
                                                   double *u, size_t count);

/** Gives the parities of a wall.
 * @param state Only read.
 * @param side The end.
 * @param parity Receives 1 or −1 for each component, shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT, also for another kind of end. */
TAHO_API taho_status taho_state_get_boundary_wall(const taho_state *state, taho_side side,
                                                  double *parity, size_t count);

/** Gives the mass that has come in through one end since the state was created, negative if it
 * left. A clone carries on the count. Stepping changes Δx Σ u by the sum for the two ends and what
 * taho_state_get_added() gives, to rounding. A periodic end is no boundary, and counts nothing.
 * @param state Only read.
 * @param side The end.
 * @param mass Receives shape `[k]`.
 * @param count k.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_crossed(const taho_state *state, taho_side side, double *mass,
                                            size_t count);

#ifdef __cplusplus
}
#endif

#endif
