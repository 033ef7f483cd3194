/** @file
 * States: a uniform grid, the f_i on it, its boundaries and its time.
 *
 * A state stores u in place of the last f_i. So u comes back exactly as it was set, and that f_i
 * to within the rounding of u. Setting values leaves the time and the boundaries alone.
 */
#ifndef TAHO_STATE_H
#define TAHO_STATE_H

#include <taho/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A solution on a grid. */
typedef struct taho_state taho_state;

/** A function of x, evaluated on a batch, on the calling thread.
 * @param context What was given with the callback.
 * @param points The size of the batch.
 * @param x Shape `[points]`, in no particular order.
 * @param u To fill, shape `[k][points]`, or `[m][k][points]` where it gives f.
 * @return 0, or any other value to fail the call with ::TAHO_ERROR_CALLBACK. */
typedef int (*taho_profile_fn)(void *context, size_t points, const double *x, double *u);

/** How a function of x becomes cell values. */
typedef enum taho_sampling {
    /** Cell averages, by adaptive quadrature that finds kinks and jumps. They carry the exact
     * mass, on which long-time accuracy depends. A spike narrower than Δx/4 can be missed. */
    TAHO_SAMPLING_AVERAGES = 0,
    /** Values at the cell centres, as in the paper's tables. */
    TAHO_SAMPLING_POINTS = 1,
    /** Cell averages less δ²/24: point values that carry the exact mass. The best start for
     * KINETIC2, but they undershoot beside a kink or a jump. */
    TAHO_SAMPLING_SHARPENED = 2
} taho_sampling;

/** Creates a state at rest at t = 0, with the rest state beyond both ends.
 * @param out Receives the state, which the caller destroys.
 * @param model Copied.
 * @param cells At least 1.
 * @param x0 The centre of cell 0. Cell j is centred at x0 + j dx, and the left end is at x0 − dx/2.
 * @param dx Δx > 0.
 * @return ::TAHO_ERROR_LIMIT if the size overflows; ::TAHO_ERROR_CALLBACK: see medium.h. */
TAHO_API taho_status taho_state_create(taho_state **out, const taho_model *model, size_t cells,
                                       double x0, double dx);

/** Copies a state with its boundaries and settings. The two then evolve equal to the bit.
 * @param out Receives the copy, which the caller destroys. It borrows the same contexts.
 * @param state Only read.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_state_clone(taho_state **out, const taho_state *state);

/** Frees a state that no other thread is using.
 * @param state May be NULL. */
TAHO_API void taho_state_destroy(taho_state *state);

/** Copies the model that the state was created with.
 * @param out Receives the copy, which the caller destroys. It borrows the same callback context.
 * @param state Only read.
 * @return ::TAHO_ERROR_MEMORY. */
TAHO_API taho_status taho_state_copy_model(taho_model **out, const taho_state *state);

/** Gives the numbers of components and of velocities.
 * @param state Only read.
 * @param k Receives k; may be NULL.
 * @param m Receives m; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_shape(const taho_state *state, size_t *k, size_t *m);

/** Gives the grid.
 * @param state Only read.
 * @param cells Receives the number of cells; may be NULL.
 * @param x0 Receives the centre of cell 0; may be NULL.
 * @param dx Receives Δx; may be NULL.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_grid(const taho_state *state, size_t *cells, double *x0,
                                         double *dx);

/** Gives the cell centres.
 * @param state Only read.
 * @param x Receives shape `[cells]`.
 * @param count The number of cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_x(const taho_state *state, double *x, size_t count);

/** Gives the time.
 * @param state Only read.
 * @param t Receives it.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_time(const taho_state *state, double *t);

/** Sets the time, and changes no value.
 * @param state Not in use by another thread.
 * @param t Any finite time.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_time(taho_state *state, double t);

/** Puts every cell at equilibrium: f_i = M_i(u).
 * @param state Not in use by another thread.
 * @param u Shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_set_u(taho_state *state, const double *u, size_t count);

/** Gives u = Σ f_i.
 * @param state Only read.
 * @param u Receives shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_u(const taho_state *state, double *u, size_t count);

/** Sets the f_i. KINETIC2 takes them as new initial data and damps their initial layer, which
 * costs it an order if done at every step: between steps, call taho_state_update_f().
 * @param state Not in use by another thread.
 * @param f Shape `[m][k][cells]`.
 * @param count m k cells.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_set_f(taho_state *state, const double *f, size_t count);

/** Changes the f_i between steps, to split a source around them, and keeps KINETIC2's second order.
 * The change to u is taken whole. After a step of KINETIC2, the rest of the change is scaled by
 * 1/(1 + (Δt/2τ)²), since a stiff step would relax it. Otherwise this is taho_state_set_f().
 * @param state Not in use by another thread.
 * @param f What taho_state_get_f() gave, changed. Shape `[m][k][cells]`.
 * @param count m k cells.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_update_f(taho_state *state, const double *f, size_t count);

/** Gives the f_i.
 * @param state Only read.
 * @param f Receives shape `[m][k][cells]`.
 * @param count m k cells.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_get_f(const taho_state *state, double *f, size_t count);

/** Sets the flux v = Σ λ_i f_i and keeps u: f_i = M_i(u) + W_i (λ_i − A) b, the shape of a long
 * wave, with the b that gives v. For m = 2 no other f has that u and v.
 * @param state Not in use by another thread.
 * @param v Shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_set_flux(taho_state *state, const double *v, size_t count);

/** Gives the flux v = Σ λ_i f_i.
 * @param state Only read.
 * @param v Receives shape `[k][cells]`.
 * @param count k cells.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_get_flux(const taho_state *state, double *v, size_t count);

/** Sets u from a function of x, and f_i = M_i(u).
 * @param state Not in use by another thread.
 * @param profile Fills shape `[k][points]`. It is asked only for points of the grid's interval.
 * @param context Passed to `profile`; borrowed for the call.
 * @param sampling How cell values are made. To sharpen across a periodic end, join the ends first.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_init_u(taho_state *state, taho_profile_fn profile, void *context,
                                       taho_sampling sampling);

/** Sets the f_i from a function of x, for data off equilibrium.
 * @param state Not in use by another thread.
 * @param profile Fills shape `[m][k][points]`.
 * @param context Passed to `profile`; borrowed for the call.
 * @param sampling How cell values are made.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_init_f(taho_state *state, taho_profile_fn profile, void *context,
                                       taho_sampling sampling);

/** Interpolates u at any points, taking the cell values as values at the centres. It is sixth
 * order on smooth data, finds a kink between two centres, and does not overshoot at a jump. Beyond
 * an end it gives the fixed value there, the periodic image, or else the last cell's value.
 * @param state Only read.
 * @param points The number of points.
 * @param x Shape `[points]`.
 * @param u Receives shape `[k][points]`.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_sample_u(const taho_state *state, size_t points, const double *x,
                                         double *u);

/** Interpolates the f_i at any points, as taho_state_sample_u() does u.
 * @param state Only read.
 * @param points The number of points.
 * @param x Shape `[points]`.
 * @param f Receives shape `[m][k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_sample_f(const taho_state *state, size_t points, const double *x,
                                         double *f);

/** Interpolates the flux v = Σ λ_i f_i at any points, as taho_state_sample_u() does u.
 * @param state Only read.
 * @param points The number of points.
 * @param x Shape `[points]`.
 * @param v Receives shape `[k][points]`.
 * @return ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_state_sample_flux(const taho_state *state, size_t points, const double *x,
                                            double *v);

/** Gives the places at which a solver's result jumps or kinks. Sampling is exact about them. Any
 * other state has none, nor has a result once its values change.
 * @param state Only read.
 * @param capacity The most that `x` can take.
 * @param x Receives the first of them, in increasing order, shape `[capacity]`; may be NULL if
 *        `capacity` is 0.
 * @param count Receives how many there are, which may be more than `capacity`.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_state_get_breaks(const taho_state *state, size_t capacity, double *x,
                                           size_t *count);

#ifdef __cplusplus
}
#endif

#endif
