/* One component of a strip, as a pass sees it. */
#ifndef TH_VECTOR_VIEW_H
#define TH_VECTOR_VIEW_H

#include "base/memory.h"
#include "base/simd.h"
#include "kernel/passes.h"

/* The traits that a loop is compiled for, and those that it tests as it runs. It has no others. */
typedef struct {
    int surely, maybe;
} variant;

typedef struct {
    vec of[TH_WEIGHTS];
} weights;

typedef struct {
    variant is;
    int traits;
    size_t m, k;
    size_t apart; /* from the row of one velocity to the next */
    const th_carrier *carriers;
    th_carrier pair[2]; /* copies, which can stay in registers */
    weights uniform;
    const double *weights;
    size_t weights_apart;
    ptrdiff_t graded; /* all ones, or 0 to read every cell's weights at one place */
    double *f, *u, *face, *half, *half_u, *added;
    const double *features, *source, *fixed;
    double dt;
    ptrdiff_t from, to; /* whole vectors over the valid cells */
} view;

INLINE bool knows(const view *v, int traits) {
    return (v->is.surely & traits) == traits;
}

/* Whether it has any of them. */
INLINE bool has(const view *v, int traits) {
    return (v->is.surely & traits) || (v->is.maybe & traits & v->traits);
}

INLINE double *row_of(const th_strip *strip, double *rows, size_t row) {
    return rows && row ? rows + row * strip->stride : rows;
}

INLINE vec weight(const view *v, th_weight w, ptrdiff_t j) {
    return load(v->weights + w * v->weights_apart + (knows(v, TH_GRADED) ? j : j & v->graded));
}

INLINE view view_of(const th_strip *strip, variant is, size_t c) {
    const th_stages *s = strip->stages;
    view v;
    v.is = is;
    v.traits = s->traits;
    v.m = knows(&v, TH_PAIR) ? 2 : s->m;
    v.k = knows(&v, TH_INLINE_M) ? 1 : s->k;
    v.apart = v.k * strip->stride;
    v.carriers = s->carriers + c;
    v.pair[0] = v.carriers[0];
    v.pair[1] = v.carriers[v.k];
    const size_t line = has(&v, TH_GRADED) ? strip->stride : TH_LINE;
    v.weights = strip->weights + c * line;
    v.weights_apart = v.k * line;
    v.graded = has(&v, TH_GRADED) ? -1 : 0;
    FOR_BELOW (w, TH_WEIGHTS, TH_WEIGHTS)
        v.uniform.of[w] = w < TH_HALF_DECAY ? weight(&v, (th_weight)w, 0) : splat(1);
    v.f = strip->f + c * strip->stride;
    v.u = strip->u + c * strip->stride;
    v.face = strip->face + c * strip->stride;
    v.half = row_of(strip, strip->half, c);
    v.half_u = row_of(strip, strip->half_u, c);
    v.features = row_of(strip, strip->features, c);
    v.added = row_of(strip, strip->added, c);
    v.source = row_of(strip, strip->source, c);
    v.fixed = row_of(strip, strip->fixed, c);
    v.dt = s->dt;
    v.from = strip->low & -(ptrdiff_t)LANES;
    v.to = strip->high;
    return v;
}

/* A pass loads only those that it uses. */
INLINE weights weights_at(const view *v, ptrdiff_t j) {
    weights w = v->uniform;
    if ((v->is.surely | v->is.maybe) & TH_GRADED)
        FOR_BELOW (n, TH_HALF_DECAY, TH_HALF_DECAY)
            w.of[n] = weight(v, (th_weight)n, j);
    if (has(v, TH_ABSORBS))
        FOR_BELOW (n, TH_WEIGHTS - TH_HALF_DECAY, TH_WEIGHTS - TH_HALF_DECAY)
            w.of[TH_HALF_DECAY + n] = weight(v, (th_weight)(TH_HALF_DECAY + n), j);
    return w;
}

/* A loop over the first `count` velocities, which for a pair is written out. */
/* NOLINTBEGIN(bugprone-macro-parentheses): i is a name to declare */
#if defined(TH_GENERAL)
#define FOR_VELOCITIES(i, count) for (size_t i = 0, i##_end = (count); i < i##_end; i++)
#else
#define FOR_VELOCITIES(i, count)                                                                   \
    _Pragma("GCC unroll 2") for (size_t i = 0, i##_end = (count); i < i##_end; i++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

INLINE const th_carrier *carrier_of(const view *v, size_t i) {
    return knows(v, TH_PAIR) ? &v->pair[i] : &v->carriers[i * v->k];
}

INLINE bool moves(const view *v, size_t i) {
    if (v->is.maybe & TH_OTHERS_REST)
        return carrier_of(v, i)->moves;
    return i > 0 || !knows(v, TH_FIRST_RESTS);
}

/* Of any velocity but the last, unless they are quadratic. */
INLINE vec maxwellian(const view *v, size_t i, vec u, ptrdiff_t j) {
    const double *M = carrier_of(v, i)->M;
    if (knows(v, TH_LINEAR_M))
        return madd(splat(M[1]), u, splat(M[0]));
    if (has(v, TH_INLINE_M))
        return madd(madd(splat(M[2]), u, splat(M[1])), u, splat(M[0]));
    return madd(splat(M[2]), load(v->features + i * v->apart + j), splat(M[1]) * u);
}

/* Adds the explicit sources over a span of time. */
INLINE vec add_sources(const view *v, size_t i, double span, vec sum, ptrdiff_t j) {
    if (has(v, TH_ADDS_FIXED))
        sum = madd(splat(span), load(v->fixed + i * v->apart + j), sum);
    if (has(v, TH_ADDS_SOURCE))
        sum = madd(splat(span), load(v->source + i * v->apart + j), sum);
    return sum;
}

#endif
