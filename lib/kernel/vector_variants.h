/* Loops over the stages, each compiled for the traits of a common kind of problem. */
#ifndef TH_VECTOR_VARIANTS_H
#define TH_VECTOR_VARIANTS_H

#include "kernel/vector_muscl.h"

typedef enum { RELAX, SLOPE, FACE, UPDATE } stage;

enum { BETWEEN_STEPS = TH_ENDS_STEP | TH_STARTS_STEP };

/* A fused pair's slopes start a vector early, or the rest of the stage would wait for them. */
INLINE void sweep_pair(const view *v) {
    profile now[2];
    profile next[2];
    const weights first = weights_at(v, v->from);
    FOR_VELOCITIES (i, 2)
        next[i] = profile_of(v, i, v->from, &first);
    for (ptrdiff_t j = v->from; j < v->to; j += LANES) {
        const weights w = weights_at(v, j);
        const weights later = weights_at(v, j + LANES);
        FOR_VELOCITIES (i, 2) {
            now[i] = next[i];
            next[i] = profile_of(v, i, j + LANES, &later);
        }
        face_at(v, j, &w, slope_at(v, j, &w, now), now);
    }
}

INLINE void stage_at(const view *v, stage which, int when, ptrdiff_t j) {
    const weights w = weights_at(v, j);
    const bool holds = knows(v, TH_PAIR | TH_FUSES);
    vec b = splat(0);
    if (which == RELAX) {
        relax_at(v, j, &w, when, load(v->u + j), NULL);
    } else if (which == SLOPE && knows(v, TH_FUSES)) {
        face_at(v, j, &w, slope_at(v, j, &w, NULL), NULL);
    } else if (which == SLOPE) {
        store(v->half_u + j, slope_at(v, j, &w, NULL));
    } else if (which == FACE) {
        face_at(v, j, &w, load(v->half_u + j), NULL);
    } else {
        const vec u = update_at(v, j, &w, holds ? &b : NULL);
        if (knows(v, TH_FUSES))
            relax_at(v, j, &w, when, u, holds ? &b : NULL);
    }
}

INLINE void sweep(const view *v, stage which, int when, ptrdiff_t from, ptrdiff_t to) {
    for (ptrdiff_t j = from; j < to; j += LANES)
        stage_at(v, which, when, j);
}

/* Over the inner cells, the pointwise stage before this one runs ahead of it: so far that its
 * stores are done, and so near that they are still in the first cache. */
INLINE void sweep_led(const view *v, stage which, ptrdiff_t first, ptrdiff_t end) {
    enum { LEAD = 8 * LANES };
    const stage leader = which == SLOPE ? RELAX : FACE;
    sweep(v, leader, BETWEEN_STEPS, first, first + LEAD);
    sweep(v, which, 0, v->from, first);
    for (ptrdiff_t j = first; j < end - LEAD; j += LANES) {
        stage_at(v, leader, BETWEEN_STEPS, j + LEAD);
        stage_at(v, which, 0, j);
    }
    sweep(v, which, 0, end - LEAD, v->to);
}

/* Runs a stage, if the variant fits. */
INLINE bool try_variant(const th_strip *strip, variant is, stage which, int when) {
    const bool fuses = is.surely & TH_FUSES;
    const bool is_fixed = fuses && !is.maybe && which == UPDATE; /* to the usual `when` */
    if ((strip->stages->traits & ~is.maybe) != is.surely ||
        (fuses && (which == RELAX || which == FACE)) || (is_fixed && when != BETWEEN_STEPS))
        return false;
    const bool is_led = is.surely == TH_PAIR && strip->inner[0] < strip->inner[1] &&
                        (which == UPDATE || (which == SLOPE && when));
    for (size_t c = 0; c < (fuses ? 1 : strip->stages->k); c++) {
        const view v = view_of(strip, is, c);
        if (which == SLOPE && knows(&v, TH_PAIR | TH_FUSES))
            sweep_pair(&v);
        else if (is_led)
            sweep_led(&v, which, strip->inner[0], strip->inner[1]);
        else
            sweep(&v, which, is_fixed ? BETWEEN_STEPS : when, v.from, v.to);
    }
    return true;
}

/* The first variant that fits takes the stage. Those that can share a problem round alike. */
INLINE void run(const th_strip *strip, stage which, int when) {
    enum {
        FUSED = TH_INLINE_M | TH_FUSES,
        SCALAR_LAW = TH_PAIR | FUSED | TH_KOREN | TH_CLIPS,
        COLUMN = SCALAR_LAW | TH_DIFFUSES | TH_KEEPS_HALF | TH_FIRST_RESTS,
        SLAB = FUSED | TH_KOREN | TH_GRADED | TH_ABSORBS | TH_ADDS_FIXED | TH_TALLIES
    };
    (void)(
#if !defined(TH_GENERAL) && defined(FMA) /* the baseline's would not repay their building */
        try_variant(strip, (variant){SCALAR_LAW, 0}, which, when) ||
        try_variant(strip, (variant){COLUMN, 0}, which, when) ||
        try_variant(strip, (variant){SLAB, 0}, which, when) ||
#endif
        try_variant(strip, (variant){TH_PAIR, 0}, which, when) ||
        try_variant(strip, (variant){TH_PAIR | FUSED, ~(TH_PAIR | FUSED)}, which, when) ||
        try_variant(strip, (variant){FUSED, ~FUSED}, which, when) ||
        try_variant(strip, (variant){0, ~0}, which, when));
}

#endif
