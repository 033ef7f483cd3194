/* The fused loop over one component: one load and one store for each row, and no other. */
#ifndef TH_VECTOR_SWEEP_H
#define TH_VECTOR_SWEEP_H

#include "kernel/vector_split.h"

/* With two vectors in a turn of the inner loop, what it carries can end in the registers where it
 * started. */
INLINE bool takes_pairs(variant v) {
    return v.kind != TH_POLYNOMIAL && (v.tile || v.m == 2);
}

INLINE vec u_at(variant v, const walk *w, ptrdiff_t j) {
    return load_cell(v, w->in + j, w->stride).u;
}

/* Steps the vector at j, and moves what is carried on to the next. Before the first cell it only
 * does the second. */
INLINE void advance(variant v, const constants *K, walk *w, ptrdiff_t j, bool steps) {
    const parts ahead = divide(v, K, w, j + LANES);
    const crossing face = cross(v, &K->weights, w->here, ahead);
    if (steps)
        w->sum = store_cell(v, w->out + j, w->stride, update(v, w->here, w->behind, face), w->sum);
    w->here = ahead;
    w->behind = face;
}

/* The inner loop does nearly all. The outer takes one vector at the start, where a lane enters
 * another piece, and around the last cell. Gives G at the two ends. */
INLINE void sweep(variant v, constants *K, const th_sheet *sheet, walk *w, double *left,
                  double *right) {
    const ptrdiff_t last = (ptrdiff_t)(sheet->last / LANES * LANES);
    const ptrdiff_t turn = takes_pairs(v) ? 2 * LANES : LANES;
    double G[3][LANES] = {0}; /* at the left end, the right end and elsewhere */
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        if (j >= 0)
            for (; j + turn <= last &&
                   stay_in_pieces(v, K, u_at(v, w, j + LANES), u_at(v, w, j + turn));
                 j += turn) {
                advance(v, K, w, j, true);
                if (takes_pairs(v))
                    advance(v, K, w, j + LANES, true);
            }
        follow_pieces(v, u_at(v, w, j + LANES), K);
        advance(v, K, w, j, j >= 0);
        store(G[j < 0 ? 0 : j == last ? 1 : 2], w->behind.G);
    }
    *left = G[0][v.tile ? 0 : LANES - 1];
    *right = G[1][sheet->last % LANES];
}

INLINE walk set_out(variant v, const th_sheet *sheet, size_t k, size_t c) {
    const size_t offset = c * sheet->stride[TH_IN];
    return (walk){.in = sheet->row[TH_IN] + offset,
                  .given = v.kind == TH_GIVEN ? scratch(sheet, k + c) : NULL, /* they follow u */
                  .out = destination(v, sheet) + offset,
                  .stride = k * sheet->stride[TH_IN],
                  .given_stride = k * sheet->stride[TH_SCRATCH]};
}

/* Only a callback's stencil has more than one component, and only a tile without one takes more
 * than one step: it is sealed here, and the other before its callback. */
INLINE bool run_sweeps(variant v, const th_sheet *given, size_t steps, double *flux) {
    const th_sheet sheet = *given;
    const size_t k = v.kind == TH_GIVEN ? sheet.stencil->k : 1;
    const bool marches = v.tile && v.kind != TH_GIVEN;
    volatile vec higher[TAHO_MAX_TERMS][TH_FUSED_PARTS];
    bool is_finite = !v.tile;
    for (size_t c = 0; c < k; c++) {
        constants K;
        K.higher = higher;
        set_constants(v, sheet.stencil, c, &K);
        for (size_t step = 0; step < (marches ? steps : 1); step++) {
            walk w = set_out(v, &sheet, k, c);
            if (marches)
                seal_rows(&sheet, (size_t)v.m);
            sweep(v, &K, &sheet, &w, flux + 2 * step + c, flux + 2 * step + k + c);
            is_finite = is_finite && !any(flaws(w.sum));
        }
    }
    return is_finite;
}

INLINE bool run_split(variant v, const th_sheet *given, double *flux) {
    const th_sheet sheet = *given;
    const size_t k = v.kind == TH_GIVEN ? sheet.stencil->k : 1;
    volatile vec higher[2][TAHO_MAX_TERMS][TH_FUSED_PARTS];
    bool is_finite = true;
    for (size_t c = 0; c < k; c++) {
        constants K;
        constants after;
        K.higher = higher[0];
        after.higher = higher[1];
        set_constants(v, sheet.stencil, c, &K);
        set_constants(v, sheet.stencil, c, &after);
        walk w = set_out(v, &sheet, k, c);
        sweep_split(v, &K, &after, &sheet, &w, flux + c, flux + k + c);
        is_finite = is_finite && !any(flaws(w.sum));
    }
    return is_finite;
}

#define LAYOUTS(X, m, shape, kind) X(m, shape, kind, 0) X(m, shape, kind, 1)
#define KINDS(X, m, shape)                                                                         \
    LAYOUTS(X, m, shape, LINEAR)                                                                   \
    LAYOUTS(X, m, shape, QUADRATIC) LAYOUTS(X, m, shape, POLYNOMIAL) LAYOUTS(X, m, shape, GIVEN)
#define SHAPES(X, m) KINDS(X, m, ASCENDING) KINDS(X, m, DESCENDING) KINDS(X, m, FACTORED)
#define VARIANTS(X) SHAPES(X, 2) SHAPES(X, 3) KINDS(X, 3, RESTING)

#define DEFINE(m, shape, kind, tile)                                                               \
    static bool loop_##m##_##shape##_##kind##_##tile(const th_sheet *sheet, size_t steps,          \
                                                     double *flux) {                               \
        const variant v = {m,    TH_##shape, TH_##kind,                                            \
                           tile, false,      !(tile) && TH_##kind != TH_GIVEN && sheet->holds_f};  \
        if (TH_##shape < TH_FACTORED || (tile))                                                    \
            return run_sweeps(v, sheet, steps, flux);                                              \
        if (TH_##kind == TH_QUADRATIC && !v.holds_f) /* the commonest is worth its own loop */     \
            return run_split((variant){m, TH_##shape, TH_##kind, 0, 0, 0}, sheet, flux);           \
        return run_split(v, sheet, flux);                                                          \
    }
VARIANTS(DEFINE)

/* A change of pieces costs as much as blending 30 vectors, and data that cross a break make three
 * in a step of a tile. Without spare registers, blending never pays. */
static bool should_blend(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    if (stencil->fused.shape != TH_RESTING || stencil->fused.kind != TH_QUADRATIC ||
        stencil->space.pieces != 2 || sheet->shift == 1 || sheet->length > (size_t)90 * LANES ||
        REGISTERS < 32)
        return false;
    const vec high = splat(stencil->space.breaks[0]);
    mask above = {0};
    mask below = {0};
    for (size_t j = 0; j < sheet->length; j += LANES) {
        above |= (mask)(load(sheet->row[TH_U] + j) >= high);
        below |= (mask)(load(sheet->row[TH_U] + j) < high);
    }
    return any(above) && any(below);
}

static __attribute__((noinline)) bool loop_blending(const th_sheet *sheet, size_t steps,
                                                    double *flux) {
    return run_sweeps((variant){3, TH_RESTING, TH_QUADRATIC, true, true, false}, sheet, steps,
                      flux);
}

static bool sweep_components(const th_sheet *sheet, size_t steps, double *flux) {
#define LIST(m, shape, kind, tile)                                                                 \
    [(m)-2][TH_##shape][TH_##kind][tile] = loop_##m##_##shape##_##kind##_##tile,
    static bool (*const loops[2][TH_SHAPES][TH_KINDS][2])(const th_sheet *, size_t,
                                                          double *) = {VARIANTS(LIST)};
    const th_fused *fused = &sheet->stencil->fused;
    if (should_blend(sheet))
        return loop_blending(sheet, steps, flux);
    return loops[sheet->stencil->m - 2][fused->shape][fused->kind][sheet->shift > 1](sheet, steps,
                                                                                     flux);
}

#endif
