/* One component of a strip, as a pass sees it. */
#ifndef TH_VECTOR_VIEW_H
#define TH_VECTOR_VIEW_H

#include "base/memory.h"
#include "base/simd.h"
#include "kernel/passes.h"

/* What a loop knows when it is compiled. Whatever it does not know, it tests as it runs. */
typedef struct {
    bool is_pair;  /* m = 2 */
    bool is_lean;  /* see th_stages_are_lean() */
    bool is_fused; /* a quadratic pair: no pass waits for features, so two run as one */
} variant;

typedef struct {
    variant is;
    size_t m, k;
    size_t apart; /* from the row of one velocity to the next */
    const th_carrier *carriers;
    th_carrier pair[2]; /* copies, which can stay in registers */
    vec lean[TH_HALF_DECAY];
    const double *weights;
    size_t weights_apart;
    ptrdiff_t graded; /* all ones, or 0 to read every cell's weights at one place */
    double *f, *u, *face, *half, *half_u, *added;
    const double *features;
    const double *source, *fixed; /* NULL unless this is where they act */
    bool is_quadratic, is_bounded, is_smooth, absorbs, diffuses, keeps_half;
    double dt;
    ptrdiff_t from, to; /* whole vectors over the valid cells */
} view;

INLINE double *row_of(const th_strip *strip, double *rows, size_t row) {
    return rows ? rows + row * strip->stride : NULL;
}

INLINE view view_of(const th_strip *strip, variant is, size_t c) {
    const th_stages *s = strip->stages;
    const size_t line = s->is_graded ? strip->stride : TH_LINE;
    const bool is_fed = !is.is_lean && s->is_muscl;
    view v;
    v.is = is;
    v.m = is.is_pair ? 2 : s->m;
    v.k = s->k;
    v.apart = s->k * strip->stride;
    v.carriers = s->carriers + c;
    v.pair[0] = v.carriers[0];
    v.pair[1] = v.carriers[s->k];
    v.weights = strip->weights + c * line;
    v.weights_apart = s->k * line;
    v.graded = s->is_graded ? -1 : 0;
    FOR_BELOW (w, TH_HALF_DECAY, TH_HALF_DECAY)
        v.lean[w] = load(v.weights + (size_t)w * v.weights_apart);
    v.f = strip->f + c * strip->stride;
    v.u = strip->u + c * strip->stride;
    v.face = strip->face + c * strip->stride;
    v.half = row_of(strip, strip->half, c);
    v.half_u = row_of(strip, strip->half_u, c);
    v.features = row_of(strip, strip->features, c);
    v.added = is_fed ? row_of(strip, strip->added, c) : NULL;
    v.source = is_fed && !s->is_stiff ? row_of(strip, strip->source, c) : NULL;
    v.fixed = is_fed ? row_of(strip, strip->fixed, c) : NULL;
    v.is_quadratic = is.is_fused || (!is.is_lean && s->is_quadratic);
    v.is_bounded = (is.is_lean && is.is_fused) || s->is_bounded;
    v.is_smooth = !is.is_lean && s->is_smooth;
    v.absorbs = is_fed && s->absorbs;
    v.diffuses = is_fed && s->diffuses;
    v.keeps_half = v.diffuses || v.source;
    v.dt = s->dt;
    v.from = strip->low & -(ptrdiff_t)LANES;
    v.to = strip->high;
    return v;
}

/* A loop over the first `count` velocities, which for a pair is written out. */
#if defined(TH_GENERAL)
#define FOR_VELOCITIES(i, count) for (size_t i = 0; i < (count); i++) /* NOLINT */
#else
#define FOR_VELOCITIES(i, count)                                                                   \
    _Pragma("GCC unroll 2") for (size_t i = 0; i < (count); i++) /* NOLINT */
#endif

INLINE const th_carrier *carrier_of(const view *v, size_t i) {
    return v->is.is_pair ? &v->pair[i] : &v->carriers[i * v->k];
}

INLINE bool moves(const view *v, size_t i) {
    return v->is.is_lean || carrier_of(v, i)->moves;
}

INLINE vec weight(const view *v, th_weight w, ptrdiff_t j) {
    return v->is.is_lean && w < TH_HALF_DECAY
               ? v->lean[w]
               : load(v->weights + w * v->weights_apart + (j & v->graded));
}

/* Of any velocity but the last. */
INLINE vec maxwellian(const view *v, size_t i, vec u, ptrdiff_t j) {
    const double *M = carrier_of(v, i)->M;
    if (v->is_quadratic)
        return madd(madd(splat(M[2]), u, splat(M[1])), u, splat(M[0]));
    return madd(splat(M[2]), load(v->features + i * v->apart + j), splat(M[1]) * u);
}

/* Adds the explicit sources over a span of time. */
INLINE vec add_sources(const view *v, size_t i, double span, vec sum, ptrdiff_t j) {
    if (v->fixed)
        sum = madd(splat(span), load(v->fixed + i * v->apart + j), sum);
    if (v->source)
        sum = madd(splat(span), load(v->source + i * v->apart + j), sum);
    return sum;
}

#endif
