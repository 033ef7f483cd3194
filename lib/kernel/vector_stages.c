/* The passes of a strip. The Makefile compiles this file once for each instruction set. */
#include "kernel/vector_implicit.h"
#include "kernel/vector_pieces.h"
#include "kernel/vector_variants.h"

#include <math.h>

static void relax(const th_strip *strip, int when) {
    run(strip, RELAX, when);
}

static void slope(const th_strip *strip, int when) {
    run(strip, SLOPE, when);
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
