/* Sweeps for a pair of velocities.
 *
 * A stage is one long chain of dependent operations, and a processor holds too few of them to
 * overlap many vectors. So a loop here runs the parts of a chain on different vectors, the earlier
 * parts ahead, and hands their values on in registers. No value depends on that order. */
#ifndef TH_VECTOR_PAIR_H
#define TH_VECTOR_PAIR_H

#include "kernel/vector_muscl.h"

enum { BETWEEN_STEPS = TH_ENDS_STEP | TH_STARTS_STEP, LAG = 2 * LANES, FUSED_LEAD = 5 * LANES };

/* Saves copying values from one turn's registers to the next's. */
#if defined(TH_GENERAL)
#define TWICE
#else
#define TWICE _Pragma("GCC unroll 2")
#endif

/* Three vectors of a row. */
typedef struct {
    vec left, middle, right;
} window;

INLINE window window_at(const double *row) {
    return (window){load(row - LANES), load(row), load(row + LANES)};
}

INLINE void store_window(double *row, window w) {
    store(row - LANES, w.left);
    store(row, w.middle);
    store(row + LANES, w.right);
}

INLINE window slid(window w, vec next) {
    return (window){w.middle, w.right, next};
}

INLINE trio trio_in(window w, bool is_leftward) {
    const vec left = shift_up(w.left, w.middle);
    const vec right = shift_down(w.middle, w.right);
    return is_leftward ? (trio){right, w.middle, left} : (trio){left, w.middle, right};
}

INLINE harmonic begin_slope(window row, bool is_leftward) {
    const trio b = trio_in(row, is_leftward);
    return van_leer_parts(b.here - b.before, b.after - b.here);
}

INLINE void finish_slopes(const view *v, ptrdiff_t j, const window b[2], const harmonic parts[2]) {
    profile p[2];
    FOR_VELOCITIES (i, 2)
        p[i] = (profile){.b = b[i].left, .S = van_leer(parts[i])};
    store(v->half_u + j, slope_at(v, j, &v->uniform, p));
}

/* Cells that have u, and an f_0 that is on its way to b_0. */
typedef struct {
    vec u, b;
} pending;

INLINE pending relaxed_at(const view *v, ptrdiff_t j) {
    const vec u = load_once(v->u + j);
    return (pending){u, relaxed(v, 0, j, &v->uniform, BETWEEN_STEPS, u, load(v->f + j))};
}

/* Relaxes the cells from `first` to `end` into a new step, and finds the slopes of those LAG
 * before. Only slopes read b_1, so it is stored only for those that are still to come. Here and
 * below, one velocity is `leftward` and the other is not. */
INLINE void sweep_to_slopes(const view *v, size_t leftward, ptrdiff_t first, ptrdiff_t end) {
    window b[2];
    harmonic older[2];
    harmonic newer[2];
    FOR_VELOCITIES (i, 2) {
        const double *row = v->f + i * v->apart + first - LAG;
        b[i] = window_at(row);
        older[i] = begin_slope(window_at(row - LANES), i == leftward);
        newer[i] = begin_slope(b[i], i == leftward);
    }
    pending next = relaxed_at(v, first);
    for (ptrdiff_t j = first; j < end; j += LANES) {
        /* Rows that are only written are not fetched ahead unasked. */
        __builtin_prefetch(v->half_u + j + LAG, 1);
        FOR_VELOCITIES (i, 2)
            __builtin_prefetch(v->face + i * v->apart + j + LAG, 1);
        const pending cells = next;
        next = relaxed_at(v, j + LANES);
        finish_slopes(v, j - LAG - LANES, b, older);
        store(v->f + j, cells.b);
        FOR_VELOCITIES (i, 2) {
            b[i] = slid(b[i], i ? cells.u - cells.b : cells.b);
            older[i] = newer[i];
            newer[i] = begin_slope(b[i], i == leftward);
        }
    }
    finish_slopes(v, end - LAG - LANES, b, older);
    store_window(v->f + v->apart + end - LAG, b[1]);
}

/* Finds the faces from `first` to `end`, and updates the cells LAG before. */
INLINE void sweep_to_update(const view *v, size_t leftward, ptrdiff_t first, ptrdiff_t end) {
    window V[2];
    FOR_VELOCITIES (i, 2)
        V[i] = window_at(v->face + i * v->apart + first - LAG);
    for (ptrdiff_t j = first; j < end; j += LANES) {
        shown next[2];
        vec gains[2];
        face_at(v, j, &v->uniform, load(v->half_u + j), NULL, next);
        FOR_VELOCITIES (i, 2) {
            const trio near = trio_in(V[i], i == leftward);
            gains[i] = carried(v, i, near, near);
            V[i] = slid(V[i], next[i].V);
        }
        (void)update_at(v, j - LAG, &v->uniform, gains, NULL);
    }
    FOR_VELOCITIES (i, 2)
        store_window(v->face + i * v->apart + end - LAG, V[i]);
}

/* A fused pair's faces at j, from profiles that it then moves on a vector. */
INLINE void fused_faces_at(const view *v, ptrdiff_t j, profile now[2]) {
    const weights w = weights_at(v, j);
    const weights later = weights_at(v, j + LANES);
    profile next[2];
    FOR_VELOCITIES (i, 2)
        next[i] = profile_at(v, i, j + LANES, &later);
    face_at(v, j, &w, slope_at(v, j, &w, now), now, NULL);
    FOR_VELOCITIES (i, 2)
        now[i] = next[i];
}

INLINE void start_profiles(const view *v, ptrdiff_t j, profile now[2]) {
    const weights w = weights_at(v, j);
    FOR_VELOCITIES (i, 2)
        now[i] = profile_at(v, i, j, &w);
}

INLINE void sweep_fused_faces(const view *v, ptrdiff_t from, ptrdiff_t to) {
    profile now[2];
    start_profiles(v, from, now);
    for (ptrdiff_t j = from; j < to; j += LANES)
        fused_faces_at(v, j, now);
}

INLINE pending updated(const view *v, ptrdiff_t j) {
    pending cells;
    cells.u = update_at(v, j, &v->uniform, NULL, &cells.b);
    return cells;
}

/* Relaxes the cells before j into a new step, and returns those at j. */
INLINE pending fused_update_at(const view *v, ptrdiff_t j, pending behind) {
    const pending cells = updated(v, j);
    relax_at(v, j - LANES, &v->uniform, BETWEEN_STEPS, behind.u, &behind.b);
    return cells;
}

/* Takes a fused pair from b to b. The faces from `first` to `end` are found on the way: so far
 * ahead that their stores are done, and so near that they are still in the first cache. */
INLINE void sweep_fused_update(const view *v, ptrdiff_t first, ptrdiff_t end) {
    pending cells = updated(v, v->from);
    ptrdiff_t j = v->from + LANES;
    if (first < end) {
        profile now[2];
        for (; j < first - FUSED_LEAD; j += LANES)
            cells = fused_update_at(v, j, cells);
        start_profiles(v, first, now);
        TWICE
        for (; j < end - FUSED_LEAD; j += LANES) {
            fused_faces_at(v, j + FUSED_LEAD, now);
            cells = fused_update_at(v, j, cells);
        }
    }
    for (; j < v->to; j += LANES)
        cells = fused_update_at(v, j, cells);
    relax_at(v, j - LANES, &v->uniform, BETWEEN_STEPS, cells.u, &cells.b);
}

#endif
