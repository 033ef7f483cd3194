/* Loops over the stages, each compiled for the traits of a common kind of problem. */
#ifndef TH_VECTOR_VARIANTS_H
#define TH_VECTOR_VARIANTS_H

#include "kernel/vector_pair.h"

typedef enum { RELAX, SLOPE, FACE, UPDATE } stage;

INLINE void stage_at(const view *v, stage which, int when, ptrdiff_t j) {
    const weights w = weights_at(v, j);
    const bool holds = knows(v, TH_PAIR | TH_FUSES);
    vec b = splat(0);
    if (which == RELAX) {
        relax_at(v, j, &w, when, load(v->u + j), NULL);
    } else if (which == SLOPE && knows(v, TH_FUSES)) {
        face_at(v, j, &w, slope_at(v, j, &w, NULL), NULL, NULL);
    } else if (which == SLOPE) {
        store(v->half_u + j, slope_at(v, j, &w, NULL));
    } else if (which == FACE) {
        face_at(v, j, &w, load(v->half_u + j), NULL, NULL);
    } else {
        const vec u = update_at(v, j, &w, NULL, holds ? &b : NULL);
        if (knows(v, TH_FUSES))
            relax_at(v, j, &w, when, u, holds ? &b : NULL);
    }
}

INLINE void sweep(const view *v, stage which, int when, ptrdiff_t from, ptrdiff_t to) {
    for (ptrdiff_t j = from; j < to; j += LANES)
        stage_at(v, which, when, j);
}

/* Over the inner cells, the pointwise stage before this one runs in the same sweep. */
INLINE void sweep_led(const view *v, stage which, const ptrdiff_t inner[2]) {
    sweep(v, which, 0, v->from, inner[0] - LAG);
    FOR_VELOCITIES (i, 2) /* so each order of the velocities has its own loop */
        if (v->pair[i].upwind > 0 && which == SLOPE)
            sweep_to_slopes(v, i, inner[0], inner[1]);
        else if (v->pair[i].upwind > 0)
            sweep_to_update(v, i, inner[0], inner[1]);
    sweep(v, which, 0, inner[1] - LAG, v->to);
}

/* The inner faces are left to the update, all but those that give it a lead. With
 * diffusion, two short loops are faster than that long one. */
INLINE void sweep_fused_pair(const view *v, stage which, const ptrdiff_t inner[2]) {
    const bool is_led = !v->is.maybe && !knows(v, TH_DIFFUSES) && inner[0] < inner[1];
    const ptrdiff_t first = is_led ? inner[0] + FUSED_LEAD : v->to;
    const ptrdiff_t end = is_led ? inner[1] : v->to;
    if (which == UPDATE)
        sweep_fused_update(v, first, end);
    for (int part = 0; which == SLOPE && part <= is_led; part++)
        sweep_fused_faces(v, part ? end : v->from, part ? v->to : first);
}

/* Runs a stage, if the variant fits. */
INLINE bool try_variant(const th_strip *strip, variant is, stage which, int when) {
    const bool fuses = is.surely & TH_FUSES;
    const bool is_fixed = fuses && !is.maybe && which == UPDATE; /* to the usual `when` */
    const int ignored = is.maybe | (TH_LINEAR_M & ~is.surely);   /* a parabola may be a line */
    if ((strip->stages->traits & ~ignored) != is.surely ||
        (fuses && (which == RELAX || which == FACE)) || (is_fixed && when != BETWEEN_STEPS))
        return false;
    const bool is_led = is.surely == TH_PAIR && strip->inner[0] < strip->inner[1] &&
                        (which == UPDATE || (which == SLOPE && when));
    for (size_t c = 0; c < (fuses ? 1 : strip->stages->k); c++) {
        const view v = view_of(strip, is, c);
        if (knows(&v, TH_PAIR | TH_FUSES) && (which == SLOPE || is_fixed))
            sweep_fused_pair(&v, which, strip->inner);
        else if (is_led)
            sweep_led(&v, which, strip->inner);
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
        try_variant(strip, (variant){COLUMN | TH_LINEAR_M, 0}, which, when) ||
        try_variant(strip, (variant){COLUMN, 0}, which, when) ||
        try_variant(strip, (variant){SLAB, 0}, which, when) ||
#endif
        try_variant(strip, (variant){TH_PAIR, 0}, which, when) ||
        try_variant(strip, (variant){TH_PAIR | FUSED, ~(TH_PAIR | FUSED)}, which, when) ||
        try_variant(strip, (variant){FUSED, ~FUSED}, which, when) ||
        try_variant(strip, (variant){0, ~0}, which, when));
}

#endif
