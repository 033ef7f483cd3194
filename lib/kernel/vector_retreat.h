/* Cutting short a step of Newton's method.
 *
 * A source that saturates, such as −f/(κ + f), looks flat from afar. A whole step then leaps past
 * 0, and cycles, or finds the false root beyond the pole. So a step stops where an f_i or u first
 * crosses 0, and that cell's later steps are halved until they lessen the residual. */
#ifndef TH_VECTOR_RETREAT_H
#define TH_VECTOR_RETREAT_H

#include "kernel/implicit.h"
#include "kernel/vector_limiters.h"

#include <float.h>
#include <math.h>

/* Row r of the f that the source was given, or past those, of their sum u. */
static vec watched(const th_newton *w, size_t r, size_t j) {
    if (r < w->n)
        return load(w->y + r * w->points + j);
    vec u = splat(0);
    for (r -= w->n; r < w->n; r += w->k)
        u += load(w->y + r * w->points + j);
    return u;
}

INLINE mask crosses(vec before, vec now) {
    return (mask)(before * now < splat(-TH_OVERSHOOT) * before * before);
}

/* The share of the last step at which a value first crossed 0, or 1. That value is then let go. */
static vec stop_at_zero(const th_newton *w, size_t j, mask crossed) {
    vec share = splat(1);
    for (int pass = 0; pass < 2; pass++)
        for (size_t r = 0; r < w->n + w->k; r++) {
            double *seen = w->seen + r * w->points + j;
            const vec before = load(seen);
            const vec now = watched(w, r, j);
            const vec at =
                choose(crossed & crosses(before, now), before / (before - now), splat(2));
            share = lesser(at, share);
            if (pass == 1)
                store(seen,
                      choose((mask)(at <= share * splat(1 + TH_NUDGE)), splat(HUGE_VAL), before));
        }
    return share;
}

/* Takes back part of the last step in some lanes, if any needs it. */
static bool retreat_lanes(const th_newton *w, size_t j) {
    const vec last = load(w->last + j);
    const mask open = (mask)(last >= splat(0));
    if (!any(open))
        return false;
    vec residual = splat(0);
    for (size_t at = j; at < w->n * w->points; at += w->points)
        residual += magnitude(load(w->prior + at) + load(w->response + at) - load(w->K + at));
    const mask defined = (mask)(residual <= splat(DBL_MAX)); /* or else 0 may be a singularity */
    mask crossed = {0};
    for (size_t r = 0; r < w->n + w->k; r++)
        crossed |= open & defined & crosses(load(w->seen + r * w->points + j), watched(w, r, j));
    const vec bound = load(w->bound + j);
    const mask stopped = open & (mask)(bound < splat(HUGE_VAL));
    const mask back = crossed | (stopped & ~(mask)(residual <= bound));
    store(w->bound + j, choose(crossed, splat(DBL_MAX), choose(stopped & ~back, residual, bound)));
    for (size_t r = 0; r < w->n + w->k; r++) {
        double *seen = w->seen + r * w->points + j;
        const mask kept = back | ~defined | (mask)(load(seen) == splat(HUGE_VAL));
        store(seen, choose(kept, load(seen), watched(w, r, j)));
    }
    if (!any(back))
        return false;
    const vec share = choose(crossed, stop_at_zero(w, j, crossed), splat(0.5));
    for (size_t at = j; at < w->n * w->points; at += w->points) {
        const vec K = load(w->K + at);
        const vec step = load(w->step + at);
        store(w->K + at, choose(back, madd(share - splat(1), step, K), K));
        store(w->step + at, choose(back, share * step, step));
    }
    store(w->last + j, choose(back, splat(0), last)); /* the old Jacobian is no guide there */
    return true;
}

/* Whether any lane has gone back, and needs its response again. */
static bool retreat(const th_newton *w) {
    bool has_moved = false;
    for (size_t j = 0; j < w->points; j += LANES)
        has_moved |= retreat_lanes(w, j);
    return has_moved;
}

#endif
