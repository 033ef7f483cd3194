/* The stages of stages.h, for one vector of cells. One hands its values to the next through the
 * strip's rows, or for a pair in the registers that are `held`. */
#ifndef TH_VECTOR_MUSCL_H
#define TH_VECTOR_MUSCL_H

#include "kernel/vector_limiters.h"
#include "kernel/vector_view.h"

/* A vector of cells, and their neighbours upwind and downwind. */
typedef struct {
    vec before, here, after;
} trio;

INLINE trio trio_at(const view *v, const double *rows, size_t i, ptrdiff_t j) {
    const double *here = rows + i * v->apart + j;
    const ptrdiff_t upwind = carrier_of(v, i)->upwind;
    if (!moves(v, i))
        return (trio){.here = load_once(here)};
    return (trio){load_once(here + upwind), load_once(here), load_once(here - upwind)};
}

INLINE vec relaxed(const view *v, size_t i, ptrdiff_t j, const weights *w, int when, vec u, vec f) {
    if (!when)
        return f;
    const vec M = maxwellian(v, i, u, j);
    if (when & TH_ENDS_STEP)
        f = madd(w->of[TH_AFTER], f - M, M);
    return when & TH_STARTS_STEP ? madd(w->of[TH_BEFORE], f - M, M) : f;
}

INLINE void relax_at(const view *v, ptrdiff_t j, const weights *w, int when, vec u,
                     const vec *held) {
    vec rest = u;
    FOR_VELOCITIES (i, v->m - 1) {
        double *row = v->f + i * v->apart + j;
        const vec f = relaxed(v, i, j, w, when, u, held ? *held : load(row));
        store(row, f);
        rest -= f;
    }
    store(v->f + (v->m - 1) * v->apart + j, rest);
}

/* The share of the room that Koren's slope takes falls from 1 to this as the cells grow thick, and
 * relaxation no longer spreads a shock. From 0.75 up, the slopes steepen a compound wave of a flux
 * that is not convex into a shock that breaks the entropy condition. */
#define TH_STIFF_SHARE 0.65

/* One f_i in a cell. */
typedef struct {
    vec b, S, g;
    vec curve; /* δ²b */
    interval face_room, half_room;
} profile;

/* If V − b lies between 0 and each of b's differences downwind, and |p − b| is at most a quarter of
 * either, then for 2ν + 3μ ≤ 1 the update leaves b a mean of its own and its neighbours' values. */
INLINE profile profile_of(const view *v, size_t i, const weights *w, trio b) {
    const vec here = b.here;
    if (!moves(v, i))
        return (profile){.b = here};
    const vec before = b.before;
    const vec after = b.after;
    const vec behind = here - before;
    const vec ahead = after - here;
    const vec onward = madd(splat(2), here, -before);
    const interval room = towards_both(here, after, onward);
    const vec width = room.high - room.low;
    profile p = {.b = here,
                 .curve = after - onward,
                 .face_room = room,
                 .half_room = {madd(splat(-0.25), width, here), madd(splat(0.25), width, here)}};
    const vec share = madd(splat(1 - TH_STIFF_SHARE), w->of[TH_HALF], splat(TH_STIFF_SHARE));
    if (has(v, TH_KOREN))
        p.S = koren(before, here, after, p.face_room, share);
    else
        p.S = has(v, TH_UNLIMITED) ? splat(0.25) * (behind + ahead)
                                   : van_leer(van_leer_parts(behind, ahead));
    return p;
}

INLINE profile profile_at(const view *v, size_t i, ptrdiff_t j, const weights *w) {
    return profile_of(v, i, w, trio_at(v, v->f, i, j));
}

INLINE vec predicted(const view *v, size_t i, ptrdiff_t j, const weights *w, const profile *p) {
    const th_carrier *carrier = carrier_of(v, i);
    vec g = has(v, TH_ABSORBS) ? splat(-0.0) : p->b;
    if (moves(v, i))
        g = madd(splat(-carrier->nu), p->S, g);
    if (moves(v, i) && has(v, TH_DIFFUSES))
        g = madd(splat(carrier->mu / 2), p->curve, g);
    g = add_sources(v, i, v->dt / 2, g, j);
    return has(v, TH_ABSORBS) ? madd(w->of[TH_HALF_GAIN], g, w->of[TH_HALF_DECAY] * p->b) : g;
}

/* For a pair with no other trait, the slope stage leaves V complete but for the feature's part in
 * M_i. The face stage then has one row less to read. */
INLINE bool splits_maxwellian(const view *v) {
    return v->is.surely == TH_PAIR && !v->is.maybe;
}

/* Returns Σ g. Where nothing needs p, its part in g joins S at once. */
INLINE vec slope_at(const view *v, ptrdiff_t j, const weights *w, profile *held) {
    vec u = splat(-0.0);
    vec S[2] = {0};
    FOR_VELOCITIES (i, v->m) {
        profile p = held ? held[i] : profile_at(v, i, j, w);
        p.g = predicted(v, i, j, w, &p);
        u += p.g;
        if (!has(v, TH_KEEPS_HALF))
            p.S = madd(w->of[TH_HALF], p.g, p.S);
        if (held && knows(v, TH_FUSES)) {
            held[i] = p;
            continue;
        }
        if (splits_maxwellian(v))
            S[i] = p.S;
        else
            store(v->face + i * v->apart + j, p.S);
        if (has(v, TH_KEEPS_HALF))
            store(v->half + i * v->apart + j, p.g);
    }
    FOR_VELOCITIES (i, splits_maxwellian(v) ? 2 : 0) {
        const vec linear = splat(i ? 1 - v->pair[0].M[1] : v->pair[0].M[1]);
        store(v->face + i * v->apart + j, madd((splat(1) - w->of[TH_HALF]) * linear, u, S[i]));
    }
    return u;
}

/* What one f_i shows its neighbours: V to be carried, and p to diffuse. */
typedef struct {
    vec V, p;
} shown;

INLINE shown face_of(const view *v, size_t i, ptrdiff_t j, const weights *w, const profile *held,
                     vec M) {
    const size_t row = i * v->apart;
    const vec lost = splat(1) - w->of[TH_HALF];
    const vec S = held ? held->S : load(v->face + row + j);
    if (splits_maxwellian(v)) {
        const vec share = lost * splat(i ? -v->pair[0].M[2] : v->pair[0].M[2]);
        return (shown){.V = madd(share, load(v->features + j), S)};
    }
    vec V = madd(lost, M, S);
    vec half = M;
    if (has(v, TH_KEEPS_HALF)) {
        half = madd(lost, M, w->of[TH_HALF] * (held ? held->g : load(v->half + row + j)));
        V = half + S;
    }
    if (has(v, TH_CLIPS)) {
        const profile p = held ? *held : profile_at(v, i, j, w);
        V = clip(V, p.face_room);
        half = clip(half, p.half_room);
    }
    return (shown){V, half};
}

INLINE void face_at(const view *v, ptrdiff_t j, const weights *w, vec u, const profile *held,
                    shown *kept) {
    vec rest = u;
    FOR_VELOCITIES (i, v->m) {
        const vec M = knows(v, TH_INLINE_M) || i + 1 < v->m ? maxwellian(v, i, u, j) : rest;
        rest -= M;
        if (!moves(v, i) && !has(v, TH_ADDS_SOURCE))
            continue;
        const shown face = face_of(v, i, j, w, held ? &held[i] : NULL, M);
        if (kept) {
            kept[i] = face;
            continue;
        }
        store(v->face + i * v->apart + j, face.V);
        if (has(v, TH_KEEPS_HALF))
            store(v->half + i * v->apart + j, face.p);
    }
}

/* What f_i gains across the cell's two faces. */
INLINE vec carried(const view *v, size_t i, trio V, trio p) {
    const th_carrier *carrier = carrier_of(v, i);
    const vec advected = splat(carrier->nu) * (V.before - V.here);
    if (!has(v, TH_DIFFUSES))
        return advected;
    return madd(splat(carrier->mu), (p.after - p.here) - (p.here - p.before), advected);
}

INLINE vec carried_at(const view *v, size_t i, ptrdiff_t j) {
    const double *face = v->face + i * v->apart + j;
    const trio V = {.before = load(face + carrier_of(v, i)->upwind), .here = load(face)};
    return carried(v, i, V, has(v, TH_DIFFUSES) ? trio_at(v, v->half, i, j) : V);
}

INLINE vec stepped(const view *v, const weights *w, vec value, vec change) {
    return has(v, TH_ABSORBS) ? madd(w->of[TH_GAIN], change, w->of[TH_DECAY] * value)
                              : value + change;
}

/* Returns the new u, and leaves the last f_i to be found from it. */
INLINE vec update_at(const view *v, ptrdiff_t j, const weights *w, const vec *gains, vec *held) {
    vec moved = splat(-0.0);
    vec changed = splat(-0.0);
    FOR_VELOCITIES (i, v->m) {
        const vec gain = !moves(v, i) ? splat(-0.0) : gains ? gains[i] : carried_at(v, i, j);
        const vec change = add_sources(v, i, v->dt, gain, j);
        double *row = v->f + i * v->apart + j;
        moved += gain;
        changed += change;
        if (held && i == 0)
            *held = stepped(v, w, load(row), change);
        else if (!knows(v, TH_PAIR) || i == 0)
            store(row, stepped(v, w, load(row), change));
    }
    const vec before = load(v->u + j);
    const vec u = stepped(v, w, before, changed);
    store(v->u + j, u);
    if (has(v, TH_TALLIES))
        store(v->added + j, load(v->added + j) + ((u - before) - moved));
    return u;
}

#endif
