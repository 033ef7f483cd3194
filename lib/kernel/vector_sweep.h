/* The fused loop over one component: one load and one store for each row, and no other. */
#ifndef TH_VECTOR_SWEEP_H
#define TH_VECTOR_SWEEP_H

#include "kernel/vector_fused.h"

/* One component's rows, and what the loop carries along them. */
typedef struct {
    const double *in, *given;
    double *out;
    size_t stride, given_stride; /* from a velocity to the next */
    parts here;
    crossing behind;
    vec sum; /* see store_cell() */
} walk;

/* With two vectors in a turn of the inner loop, what it carries can end in the registers where it
 * started. */
INLINE bool takes_pairs(variant v) {
    return v.kind != TH_POLYNOMIAL &&
           (v.layout == TILE || (v.layout == NATURAL && (v.m == 2 || is_factored(v))));
}

INLINE bool collides_after(variant v) {
    return v.layout == HOST && is_factored(v);
}

INLINE vec u_at(variant v, const walk *w, ptrdiff_t j) {
    return load_cell(v, w->in + j, w->stride).u;
}

/* The new values of the vector at j. Moves what is carried on to the next. */
INLINE values advance(variant v, const constants *K, walk *w, ptrdiff_t j) {
    const ptrdiff_t at = j + LANES;
    const vec none = {0};
    const vec given0 = v.kind == TH_GIVEN ? load_once(w->given + at) : none;
    const vec given1 =
        v.kind == TH_GIVEN && v.m == 3 ? load_once(w->given + w->given_stride + at) : none;
    const parts ahead = divide(v, K, load_cell(v, w->in + at, w->stride), given0, given1);
    const crossing face = cross(v, &K->weights, w->here, ahead);
    const values y = update(v, w->here, w->behind, face);
    w->here = ahead;
    w->behind = face;
    return y;
}

INLINE void put(variant v, walk *w, ptrdiff_t j, values y) {
    w->sum = store_cell(v, w->out + j, w->stride, y, w->sum);
}

/* The inner loop does nearly all. The outer takes one vector at the start, where a lane enters
 * another piece, and around the last cell. Gives G at the two ends. */
INLINE void sweep(variant v, constants *K, const th_sheet *sheet, walk *w, double *left,
                  double *right) {
    const th_space *space = &sheet->stencil->space;
    const ptrdiff_t last = (ptrdiff_t)(sheet->last / LANES * LANES);
    const ptrdiff_t turn = takes_pairs(v) ? 2 * LANES : LANES;
    const vec share = splat(sheet->exit_share);
    double G[3][LANES]; /* at the left end, the right end and elsewhere */
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        values y;
        if (j >= 0)
            for (; j + turn <= last &&
                   stay_in_pieces(v, K, u_at(v, w, j + LANES), u_at(v, w, j + turn));
                 j += turn) {
                y = advance(v, K, w, j);
                if (collides_after(v) && !stay_in_pieces(v, K, y.u, y.u))
                    goto advanced;
                put(v, w, j, collides_after(v) ? collide_partly(v, K, y, share) : y);
                if (takes_pairs(v))
                    put(v, w, j + LANES, advance(v, K, w, j + LANES));
            }
        follow_pieces(v, space, u_at(v, w, j + LANES), K);
        y = advance(v, K, w, j);
    advanced:
        if (j >= 0 && collides_after(v)) {
            follow_pieces(v, space, y.u, K);
            y = collide_partly(v, K, y, share);
        }
        if (j >= 0)
            put(v, w, j, y);
        store(G[j < 0 ? 0 : j == last ? 1 : 2], w->behind.G);
    }
    *left = G[0][v.layout == TILE ? 0 : LANES - 1];
    *right = G[1][sheet->last % LANES];
}

/* Only a callback's stencil has more than one component, and only a tile without one takes more
 * than one step: it is sealed here, and the other before its callback. */
INLINE bool run_variant(variant v, const th_sheet *given, size_t steps, double *flux) {
    const th_sheet sheet = *given;
    const size_t k = v.kind == TH_GIVEN ? sheet.stencil->k : 1;
    const bool marches = v.layout == TILE && v.kind != TH_GIVEN;
    volatile vec higher[TAHO_MAX_TERMS][TH_FUSED_PARTS];
    vec sum = {0};
    for (size_t c = 0; c < k; c++) {
        constants K;
        K.higher = higher;
        set_constants(v, &sheet.stencil->fused, c, &K);
        for (size_t step = 0; step < (marches ? steps : 1); step++) {
            const size_t offset = c * sheet.stride[TH_IN];
            walk w = {.in = sheet.row[TH_IN] + offset,
                      .given = v.kind == TH_GIVEN ? scratch(&sheet, k + c) : NULL, /* after u */
                      .out = destination(v, &sheet) + offset,
                      .stride = k * sheet.stride[TH_IN],
                      .given_stride = k * sheet.stride[TH_SCRATCH],
                      .sum = sum};
            if (marches)
                seal_rows(&sheet, (size_t)v.m);
            sweep(v, &K, &sheet, &w, flux + 2 * step + c, flux + 2 * step + k + c);
            sum = w.sum;
        }
    }
    return v.layout != TILE && !any(flaws(sum));
}

#define ON_Y(X, m, shape, kind) X(m, shape, kind, NATURAL) X(m, shape, kind, TILE)
#define ON_ALL(X, m, shape, kind) ON_Y(X, m, shape, kind) X(m, shape, kind, HOST)
#define KINDS(X, m, shape)                                                                         \
    ON_ALL(X, m, shape, LINEAR)                                                                    \
    ON_ALL(X, m, shape, QUADRATIC) ON_ALL(X, m, shape, POLYNOMIAL) ON_Y(X, m, shape, GIVEN)
#define SHAPES(X, m) KINDS(X, m, ASCENDING) KINDS(X, m, DESCENDING) KINDS(X, m, FACTORED)
#ifndef VARIANTS
#define VARIANTS(X) SHAPES(X, 2) SHAPES(X, 3) KINDS(X, 3, RESTING)
#endif

#define DEFINE(m, shape, kind, layout)                                                             \
    static bool loop_##m##_##shape##_##kind##_##layout(const th_sheet *sheet, size_t steps,        \
                                                       double *flux) {                             \
        return run_variant((variant){m, TH_##shape, TH_##kind, layout}, sheet, steps, flux);       \
    }
VARIANTS(DEFINE)

static bool sweep_components(const th_sheet *sheet, size_t steps, double *flux) {
#define LIST(m, shape, kind, layout)                                                               \
    [(m)-2][TH_##shape][TH_##kind][layout] = loop_##m##_##shape##_##kind##_##layout,
    static bool (*const loops[2][TH_SHAPES][TH_KINDS][LAYOUTS])(const th_sheet *, size_t,
                                                                double *) = {VARIANTS(LIST)};
    const th_fused *fused = &sheet->stencil->fused;
    const layout rows = sheet->shift > 1 ? TILE : sheet->holds_f ? HOST : NATURAL;
    return loops[sheet->stencil->m - 2][fused->shape][fused->kind][rows](sheet, steps, flux);
}

#endif
