/* The passes of a strip. The Makefile compiles this file once for each instruction set. */
#include "kernel/vector_implicit.h"
#include "kernel/vector_muscl.h"
#include "kernel/vector_pieces.h"

#include <math.h>

typedef enum { RELAX, SLOPE, FACE, UPDATE } stage;

/* A pair's slopes start a vector early, or the rest of the stage would wait for them. */
INLINE void sweep_slopes(const view *v) {
    profile now[2];
    profile next[2];
    const bool holds = knows(v, TH_PAIR);
    const weights first = weights_at(v, v->from);
    FOR_VELOCITIES (i, holds ? 2 : 0)
        next[i] = profile_of(v, i, v->from, &first);
    for (ptrdiff_t j = v->from; j < v->to; j += LANES) {
        const weights w = weights_at(v, j);
        FOR_VELOCITIES (i, holds ? 2 : 0) {
            const weights later = weights_at(v, j + LANES);
            now[i] = next[i];
            next[i] = profile_of(v, i, j + LANES, &later);
        }
        const vec u = slope_at(v, j, &w, holds ? now : NULL);
        if (knows(v, TH_FUSES))
            face_at(v, j, &w, u, holds ? now : NULL);
        else
            store(v->half_u + j, u);
    }
}

INLINE void sweep(const view *v, stage which, int when) {
    for (ptrdiff_t j = v->from; j < v->to; j += LANES) {
        const weights w = weights_at(v, j);
        vec b = splat(0);
        vec *held = knows(v, TH_PAIR | TH_FUSES) ? &b : NULL;
        if (which == RELAX)
            relax_at(v, j, &w, when, load(v->u + j), NULL);
        else if (which == FACE)
            face_at(v, j, &w, load(v->half_u + j), NULL);
        else if (knows(v, TH_FUSES))
            relax_at(v, j, &w, when, update_at(v, j, &w, held), held);
        else
            (void)update_at(v, j, &w, NULL);
    }
}

/* Runs a stage, if the variant fits. */
INLINE bool try_variant(const th_strip *strip, variant is, stage which, int when) {
    const bool fuses = is.surely & TH_FUSES;
    if ((strip->stages->traits & ~is.maybe) != is.surely ||
        (fuses && which <= FACE && which != SLOPE))
        return false;
    for (size_t c = 0; c < (fuses ? 1 : strip->stages->k); c++) {
        const view v = view_of(strip, is, c);
        if (which == SLOPE)
            sweep_slopes(&v);
        else
            sweep(&v, which, when);
    }
    return true;
}

/* The first variant that fits takes the stage. */
INLINE void run(const th_strip *strip, stage which, int when) {
    enum {
        FUSED = TH_INLINE_M | TH_FUSES,
        SCALAR_LAW = TH_PAIR | FUSED | TH_KOREN | TH_CLIPS,
        COLUMN = SCALAR_LAW | TH_DIFFUSES | TH_KEEPS_HALF | TH_FIRST_RESTS,
        SLAB = FUSED | TH_KOREN | TH_GRADED | TH_ABSORBS | TH_ADDS_FIXED | TH_TALLIES
    };
    (void)(
#if !defined(TH_GENERAL) &&                                                                        \
    (defined(FMA) || !defined(__x86_64__)) /* old x86: not worth its build */
        try_variant(strip, (variant){SCALAR_LAW, 0}, which, when) ||
        try_variant(strip, (variant){COLUMN, 0}, which, when) ||
        try_variant(strip, (variant){TH_PAIR, 0}, which, when) ||
        try_variant(strip, (variant){SLAB, 0}, which, when) ||
#endif
        try_variant(strip, (variant){TH_PAIR | FUSED, ~(TH_PAIR | FUSED)}, which, when) ||
        try_variant(strip, (variant){FUSED, ~FUSED}, which, when) ||
        try_variant(strip, (variant){0, ~0}, which, when));
}

static void relax(const th_strip *strip, int when) {
    run(strip, RELAX, when);
}

static void slope(const th_strip *strip) {
    run(strip, SLOPE, 0);
}

static void face(const th_strip *strip) {
    run(strip, FACE, 0);
}

static void update(const th_strip *strip, int when) {
    run(strip, UPDATE, when);
}

static void lax_wendroff(const th_strip *strip) {
    const th_stages *s = strip->stages;
    for (size_t r = 0; r < s->m * s->k; r++) {
        const double *b = strip->f + r * strip->stride;
        const double *ahead = b - s->carriers[r].upwind;
        const vec share = splat((1 - s->carriers[r].nu) / 2);
        double *V = strip->face + r * strip->stride;
        for (ptrdiff_t j = strip->low & -(ptrdiff_t)LANES; j < strip->high; j += LANES)
            store(V + j, madd(share, load(ahead + j) - load(b + j), load(b + j)));
    }
}

static void feed_component(const th_strip *strip, const th_feed *feed, size_t c) {
    const view v = view_of(strip, (variant){0, ~0}, c);
    const bool absorbs = strip->stages->absorbs;
    const size_t first = c * strip->stride;
    for (ptrdiff_t j = v.from; j < v.to; j += LANES) {
        const vec decay = absorbs && feed->decays ? weight(&v, TH_HALF_DECAY, j) : splat(1);
        const vec gain = absorbs ? weight(&v, feed->gain, j) : splat(1);
        vec total = splat(0);
        for (size_t row = first; row < v.m * v.apart; row += v.apart) {
            vec change = splat(0);
            if (feed->span > 0)
                change = splat(feed->span) * load(strip->source + row + j);
            if (feed->fixed_span > 0)
                change = madd(splat(feed->fixed_span), load(strip->fixed + row + j), change);
            store(feed->to + row + j, madd(gain, change, decay * load(feed->from + row + j)));
            total += change;
        }
        if (!feed->u)
            continue;
        const vec before = load(feed->u + first + j);
        const vec u = madd(gain, total, decay * before);
        store(feed->u + first + j, u);
        if (feed->u == strip->u)
            store(strip->added + first + j, load(strip->added + first + j) + (u - before));
    }
}

static void feed(const th_strip *strip, const th_feed *how) {
    for (size_t c = 0; c < strip->stages->k; c++)
        feed_component(strip, how, c);
}

static vec piecewise(const th_space *space, const double *function, vec u) {
    const size_t terms = th_space_columns(space);
    vec value = horner(terms, function, u);
    for (size_t piece = 1; piece < space->pieces; piece++) {
        const mask lanes = in_piece(space, piece, u);
        if (any(lanes))
            value = choose(lanes, horner(terms, function + piece * terms, u), value);
    }
    return value;
}

static void maxwellians(const th_stages *s, size_t points, const double *u, double *M) {
    const size_t width = th_space_width(s->space);
    for (size_t r = 0; r < (s->m - 1) * s->k; r++, M += points) {
        const double *function = s->M + r * width;
        for (size_t j = 0; j < points && s->k == 1; j += LANES)
            store(M + j, piecewise(s->space, function, load(u + j)));
        for (size_t j = 0; j < points && s->k > 1; j += LANES) {
            vec sum = splat(function[0]);
            for (size_t c = 0; c < s->k; c++)
                sum = madd(splat(function[1 + c]), load(u + c * points + j), sum);
            store(M + j, sum);
        }
    }
}

static void seal(const th_strip *strip, double *rows, size_t count) {
    const ptrdiff_t last = (ptrdiff_t)strip->stride - TH_LINE - LANES;
    for (double *row = rows; row < rows + count * strip->stride; row += strip->stride) {
        const vec left = splat(row[strip->low]);
        const vec right = splat(row[strip->high - 1]);
        for (ptrdiff_t j = strip->low - LANES; j > -TH_LINE; j -= LANES)
            store(row + j, left);
        store(row - TH_LINE, left);
        for (ptrdiff_t j = strip->high; j < last; j += LANES)
            store(row + j, right);
        store(row + last, right);
    }
}

static bool copy(size_t count, const double *from, double *to) {
    mask seen = {0};
    size_t j = 0;
    for (; j + LANES <= count; j += LANES) {
        store(to + j, load(from + j));
        seen |= flaws(load(from + j));
    }
    bool finite = !any(seen);
    for (; j < count; j++) {
        to[j] = from[j];
        finite = finite && isfinite(from[j]);
    }
    return finite;
}

extern const th_passes FOR_ISA(th_passes);
const th_passes FOR_ISA(th_passes) = {
    .maxwellians = maxwellians,
    .relax = relax,
    .slope = slope,
    .face = face,
    .lax_wendroff = lax_wendroff,
    .update = update,
    .feed = feed,
    .seal = seal,
    .copy = copy,
    .iterate = iterate,
};
