/* The stages of stages.h, for one vector of cells. A fused variant hands values from one stage to
 * the next in registers, and the others through the strip's rows. */
#ifndef TH_VECTOR_MUSCL_H
#define TH_VECTOR_MUSCL_H

#include "kernel/vector_limiters.h"
#include "kernel/vector_view.h"

/* `held` is NULL, or stands in for the row of f_0. */
INLINE void relax_at(const view *v, ptrdiff_t j, int when, vec u, const vec *held) {
    vec rest = u;
    FOR_VELOCITIES (i, v->m - 1) {
        double *row = v->f + i * v->apart + j;
        vec f = held ? *held : load(row);
        if (when) {
            const vec M = maxwellian(v, i, u, j);
            if (when & TH_ENDS_STEP)
                f = madd(weight(v, TH_AFTER, j), f - M, M);
            if (when & TH_STARTS_STEP)
                f = madd(weight(v, TH_BEFORE, j), f - M, M);
        }
        store(row, f);
        rest -= f;
    }
    store(v->f + (v->m - 1) * v->apart + j, rest);
}

/* One f_i in a cell. Its differences are taken downwind. */
typedef struct {
    vec b, behind, ahead, S, g;
} profile;

INLINE profile differences(const view *v, size_t i, ptrdiff_t j) {
    const double *b = v->f + i * v->apart + j;
    const ptrdiff_t upwind = carrier_of(v, i)->upwind;
    const vec here = load_once(b);
    return (profile){
        .b = here, .behind = here - load(b + upwind), .ahead = load(b - upwind) - here};
}

INLINE profile slope_of(const view *v, size_t i, ptrdiff_t j) {
    const th_carrier *carrier = carrier_of(v, i);
    profile p = moves(v, i) ? differences(v, i, j) : (profile){.b = load(v->f + i * v->apart + j)};
    p.g = v->absorbs ? splat(0) : p.b;
    if (moves(v, i)) {
        p.S = v->is_smooth ? splat(0.25) * (p.behind + p.ahead) : van_leer(p.behind, p.ahead);
        p.g = madd(splat(-carrier->nu), p.S, p.g);
        if (v->diffuses)
            p.g = madd(splat(carrier->mu / 2), p.ahead - p.behind, p.g);
    }
    p.g = add_sources(v, i, v->dt / 2, p.g, j);
    if (v->absorbs)
        p.g = madd(weight(v, TH_HALF_GAIN, j), p.g, weight(v, TH_HALF_DECAY, j) * p.b);
    return p;
}

/* Returns Σ g. */
INLINE vec slope_at(const view *v, ptrdiff_t j, profile *held) {
    vec u = splat(0);
    FOR_VELOCITIES (i, v->m) {
        const profile p = slope_of(v, i, j);
        u = i ? u + p.g : p.g;
        if (held) {
            held[i] = p;
            continue;
        }
        store(v->face + i * v->apart + j, p.S);
        if (!v->is.is_lean)
            store(v->half + i * v->apart + j, p.g);
    }
    return u;
}

INLINE profile recall(const view *v, size_t i, ptrdiff_t j) {
    profile p =
        v->is_bounded ? differences(v, i, j) : (profile){.b = load(v->f + i * v->apart + j)};
    p.S = load(v->face + i * v->apart + j);
    p.g = v->is.is_lean ? madd(splat(-carrier_of(v, i)->nu), p.S, p.b)
                        : load(v->half + i * v->apart + j);
    return p;
}

/* If V − b lies between 0 and each of b's differences, and p − b is at most a quarter of either,
 * then for 2ν + 3μ ≤ 1 the update leaves b a mean of its own and its neighbours' values. */
INLINE void face_of(const view *v, size_t i, ptrdiff_t j, const profile *p, vec M) {
    vec half = madd(weight(v, TH_HALF, j), p->g - M, M);
    vec V = half + p->S;
    if (v->is_bounded) {
        const room r = room_between(p->behind, p->ahead);
        V = p->b + clip(V - p->b, r.low, r.high);
        if (v->diffuses) {
            const vec most =
                splat(0.25) * lesser(greater(p->behind, -p->behind), greater(p->ahead, -p->ahead));
            half = p->b + clip(half - p->b, -most, most);
        }
    }
    store(v->face + i * v->apart + j, V);
    if (v->keeps_half)
        store(v->half + i * v->apart + j, half);
}

INLINE void face_at(const view *v, ptrdiff_t j, vec u, const profile *held) {
    vec rest = u;
    FOR_VELOCITIES (i, v->m) {
        const vec M = i + 1 < v->m ? maxwellian(v, i, u, j) : rest;
        rest -= M;
        if (moves(v, i) || v->source) {
            const profile p = held ? held[i] : recall(v, i, j);
            face_of(v, i, j, &p, M);
        }
    }
}

/* What f_i gains across the cell's two faces. */
INLINE vec carried(const view *v, size_t i, ptrdiff_t j) {
    const th_carrier *carrier = carrier_of(v, i);
    const double *V = v->face + i * v->apart + j;
    const vec advected = splat(carrier->nu) * (load(V + carrier->upwind) - load(V));
    if (!v->diffuses)
        return advected;
    const double *p = v->half + i * v->apart + j;
    const vec here = load_once(p);
    return madd(splat(carrier->mu), (load(p + 1) - here) - (here - load(p - 1)), advected);
}

INLINE vec stepped(const view *v, ptrdiff_t j, vec value, vec change) {
    return v->absorbs ? madd(weight(v, TH_GAIN, j), change, weight(v, TH_DECAY, j) * value)
                      : value + change;
}

/* Returns the new u, and leaves the last f_i to be found from it. */
INLINE vec update_at(const view *v, ptrdiff_t j, vec *held) {
    vec moved = splat(0);
    vec changed = splat(0);
    FOR_VELOCITIES (i, v->m) {
        const vec gain = moves(v, i) ? carried(v, i, j) : splat(0);
        const vec change = add_sources(v, i, v->dt, gain, j);
        double *row = v->f + i * v->apart + j;
        moved = i ? moved + gain : gain;
        changed = i ? changed + change : change;
        if (i + 1 < v->m && held)
            *held = stepped(v, j, load(row), change);
        else if (i + 1 < v->m)
            store(row, stepped(v, j, load(row), change));
    }
    const vec before = load(v->u + j);
    const vec u = stepped(v, j, before, changed);
    store(v->u + j, u);
    if (v->added)
        store(v->added + j, load(v->added + j) + ((u - before) - moved));
    return u;
}

#endif
