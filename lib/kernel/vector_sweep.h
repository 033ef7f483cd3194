/* The loops of the fused kernel, and the table of its variants. */
#ifndef TH_VECTOR_SWEEP_H
#define TH_VECTOR_SWEEP_H

#include "kernel/vector_fused.h"

enum { MOST_ABREAST = 4 };

/* The vectors in one turn of the inner loop. With an even number, what the loop carries can end in
 * the registers where it started. */
INLINE int abreast(variant v) {
    if (v.kind == TH_POLYNOMIAL || REGISTERS < 32)
        return v.kind != TH_POLYNOMIAL && v.tile ? 2 : 1;
    return !v.tile ? (v.k * v.m == 2 ? 2 : 1) : may_have_faces(v) ? 4 : 2;
}

INLINE bool has_pieces(variant v) {
    return v.kind == TH_POLYNOMIAL || (v.kind == TH_QUADRATIC && v.m == 3);
}

/* Gives the chosen lanes the coefficients of a piece. */
INLINE void take_piece(variant v, const th_stencil *stencil, size_t piece, mask lanes,
                       constants *K) {
    const th_space *space = &stencil->space;
    const size_t columns = th_space_columns(space);
    const size_t width = th_space_width(space);
    const int known = 1 + v.k + (v.kind == TH_GIVEN ? v.k * (v.m - 1) : v.kind == TH_QUADRATIC);
    FOR_PARTS (t)
        FOR_COMPONENTS (c) {
            const double *p =
                stencil->polynomials + (size_t)(t * v.k + c) * width + piece * columns;
            for (size_t n = 0; v.kind == TH_POLYNOMIAL && n < columns; n++)
                K->higher[n][t] = choose(lanes, splat(p[n]), K->higher[n][t]);
            FOR_BELOW (n, v.kind == TH_POLYNOMIAL ? 0 : known, TH_FUSED_COLUMNS) {
                const vec taken = choose(lanes, splat(p[n]), coefficient(v, K, t, c, n));
                if (in_memory(v, n))
                    K->higher[n][t] = taken;
                else
                    K->phi[t][c][n] = taken;
            }
        }
    K->low = choose(lanes, piece_start(space, piece), K->low);
    K->high = choose(lanes, piece_start(space, piece + 1), K->high);
}

INLINE void follow_pieces(variant v, const th_stencil *stencil, vec u, constants *K) {
    const th_space *space = &stencil->space;
    const mask strayed = (mask)(u < K->low) | (mask)(u >= K->high);
    for (size_t piece = 0; piece < space->pieces; piece++) {
        const mask lanes = strayed & in_piece(space, piece, u);
        if (any(lanes))
            take_piece(v, stencil, piece, lanes, K);
    }
}

INLINE void set_constants(variant v, const th_sheet *sheet, constants *K) {
    const th_stencil *stencil = sheet->stencil;
    const th_fused *fused = &stencil->fused;
    K->terms = th_space_columns(&stencil->space);
    K->fused = fused;
    for (size_t n = 0; in_memory(v, 2) && n < K->terms; n++)
        FOR_PARTS (t)
            K->higher[n][t] = splat(0);
    take_piece(v, stencil, 0, ~(mask){0}, K);
    FOR_PARTS (t)
        FOR_BELOW (e, v.k * v.k, 4)
            K->a[t][e] = splat(fused->a[t][e]);
    FOR_VELOCITIES (i)
        FOR_BELOW (e, 2, 2)
            K->flux[i][e] = splat(fused->flux[i][e]);
    K->has_faces = stencil->call_count > 1;
    if (may_have_faces(v) && K->has_faces) {
        K->calls = find_face_calls(sheet);
        FOR_BELOW (e, 4, 4) {
            K->A[e] = stencil->A[e];
            K->rest_slope[e] = stencil->rest_slope[e];
            K->face[e / 2] = fused->face[e / 2];
        }
    }
}

/* Whether the cells after those from j on are all in the pieces that their lanes hold. */
INLINE bool stay_in_pieces(variant v, const constants *K, const th_sheet *sheet, ptrdiff_t j,
                           int vectors) {
    return !has_pieces(v) ||
           !any_outside(row_at(v, sheet, TH_IN, v.m - 1, 0, j + LANES), vectors, K->low, K->high);
}

/* Member by member: Clang would copy whole structures through memory. */
INLINE void carry(variant v, const parts *cell, const crossing *face, parts *here,
                  crossing *behind) {
    FOR_COMPONENTS (c) {
        FOR_VELOCITIES (i) {
            here->stay[i][c] = cell->stay[i][c];
            here->left[i][c] = cell->left[i][c];
            here->right[i][c] = cell->right[i][c];
            behind->rightward[i][c] = face->rightward[i][c];
        }
        behind->source[c] = face->source[c];
    }
}

/* Steps some vectors from j on, given the parts of the first and the face behind it, and leaves
 * those of the next. Before the first cell it only finds them. */
INLINE void advance(variant v, const constants *K, const th_sheet *sheet, ptrdiff_t j, int vectors,
                    bool steps, parts *here, crossing *behind, mask *seen) {
    parts cells[MOST_ABREAST + 1];
    crossing faces[MOST_ABREAST + 1];
    carry(v, here, behind, &cells[0], &faces[0]);
    FOR_BELOW (b, vectors, MOST_ABREAST) {
        const ptrdiff_t at = j + (ptrdiff_t)b * LANES;
        divide(v, K, sheet, at + LANES, &cells[b + 1]);
        cross(v, K, at, &cells[b], &cells[b + 1], &faces[b + 1]);
        if (steps)
            *seen |= update(v, sheet, at, &cells[b], &faces[b], &faces[b + 1]);
    }
    carry(v, &cells[vectors], &faces[vectors], here, behind);
}

/* The inner loop does nearly all. The outer takes one vector at the start, where a lane enters
 * another piece, and around the last cell. */
INLINE bool sweep(variant v, constants *K, const th_sheet *sheet, double *flux) {
    const ptrdiff_t last = (ptrdiff_t)(sheet->last / LANES * LANES);
    const ptrdiff_t stretch = (ptrdiff_t)abreast(v) * LANES;
    mask seen = {0};
    parts here = {0};
    crossing behind = {0};
    double G[3][TH_FUSED_K][LANES]; /* at the left end, the right end and elsewhere */
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < (ptrdiff_t)sheet->length; j += LANES) {
        if (j >= 0)
            for (; j + stretch <= last && stay_in_pieces(v, K, sheet, j, abreast(v)); j += stretch)
                advance(v, K, sheet, j, abreast(v), true, &here, &behind, &seen);
        if (!stay_in_pieces(v, K, sheet, j, 1))
            follow_pieces(v, sheet->stencil, load(row_at(v, sheet, TH_IN, v.m - 1, 0, j + LANES)),
                          K);
        advance(v, K, sheet, j, 1, j >= 0, &here, &behind, &seen);
        FOR_COMPONENTS (c)
            store(G[j < 0 ? 0 : j == last ? 1 : 2][c], behind.rightward[v.m - 1][c]);
    }
    FOR_COMPONENTS (c) {
        flux[c] = G[0][c][v.tile ? 0 : LANES - 1];
        flux[v.k + c] = G[1][c][sheet->last % LANES];
    }
    return !v.tile && !any(seen); /* a tile is checked once, when it is stored */
}

INLINE bool run_variant(variant v, const th_sheet *given, size_t steps, double *flux) {
    const th_sheet sheet = *given;
    volatile vec higher[TAHO_MAX_TERMS][TH_FUSED_PARTS];
    constants K = {.higher = higher};
    set_constants(v, &sheet, &K);
    bool finite = false;
    const bool seals = v.tile && v.kind != TH_GIVEN; /* a callback's tile is sealed before it */
    for (size_t step = 0; step < (seals ? steps : 1); step++, flux += (ptrdiff_t)2 * v.k) {
        if (seals)
            seal_rows(&sheet, (size_t)v.k * (size_t)v.m);
        finite = sweep(v, &K, &sheet, flux);
    }
    return finite;
}

#define LAYOUTS(X, k, m, shape, kind) X(k, m, shape, kind, 0) X(k, m, shape, kind, 1)
#define FLAT(X, k, m, shape) LAYOUTS(X, k, m, shape, LINEAR) LAYOUTS(X, k, m, shape, GIVEN)
#define ALL(X, k, m, shape)                                                                        \
    FLAT(X, k, m, shape) LAYOUTS(X, k, m, shape, QUADRATIC) LAYOUTS(X, k, m, shape, POLYNOMIAL)
#define SHAPES(KINDS, X, k, m)                                                                     \
    KINDS(X, k, m, ASCENDING) KINDS(X, k, m, DESCENDING) KINDS(X, k, m, FACTORED)
#define VARIANTS(X)                                                                                \
    SHAPES(ALL, X, 1, 2) SHAPES(ALL, X, 1, 3) ALL(X, 1, 3, RESTING) SHAPES(FLAT, X, 2, 2)

#define DEFINE(k, m, shape, kind, tile)                                                            \
    static bool loop_##k##m##_##shape##_##kind##_##tile(const th_sheet *sheet, size_t steps,       \
                                                        double *flux) {                            \
        return run_variant((variant){k, m, TH_##shape, TH_##kind, tile}, sheet, steps, flux);      \
    }
VARIANTS(DEFINE)

static bool march(const th_sheet *sheet, size_t steps, double *flux) {
#define LIST(k, m, shape, kind, tile)                                                              \
    [(k) * (m)-2][TH_##shape][TH_##kind][tile] = loop_##k##m##_##shape##_##kind##_##tile,
    static bool (*const loops[3][TH_SHAPES][TH_KINDS][2])(const th_sheet *, size_t,
                                                          double *) = {VARIANTS(LIST)};
    const th_stencil *stencil = sheet->stencil;
    const th_fused *fused = &stencil->fused;
    return loops[stencil->k * stencil->m - 2][fused->shape][fused->kind][sheet->shift > 1](
        sheet, steps, flux);
}

static bool fused(const th_sheet *sheet, double *flux) {
    return march(sheet, 1, flux);
}

#endif
