/* The fused kernel, for k = 1 and m ≤ 3: one load and one store for each row, and no other.
 *
 * Each cell is divided once into the parts that stay, go left and go right, which are then carried
 * in registers. A `variant` is always a constant, so the compiler writes one loop for each. */
#ifndef TH_VECTOR_FUSED_H
#define TH_VECTOR_FUSED_H

#include "kernel/vector_pieces.h"
#include "kernel/vector_tile.h"

typedef struct {
    int m;
    th_shape shape;
    th_kind kind;
    bool tile;
} variant;

typedef struct {
    vec a[TH_FUSED_PARTS], c[TH_FUSED_PARTS][4], flux[TH_FUSED_M][2], low, high;
} constants;

/* When factored, `left` and `right` are both f_i after the collision. The last `stay` is u. */
typedef struct {
    vec stay[TH_FUSED_M], left[TH_FUSED_M], right[TH_FUSED_M];
} parts;

/* What crosses a face. The last `rightward` is G; when factored, the others are net fluxes too. */
typedef struct {
    vec rightward[TH_FUSED_M], leftward[TH_FUSED_M];
} crossing;

#define FOR_VELOCITIES(i)                                                                          \
    UNROLLED                                                                                       \
    for (int i = 0; i < TH_FUSED_M; i++)                                                           \
        if (i < v.m)
#define FOR_PARTS(t)                                                                               \
    UNROLLED                                                                                       \
    for (int t = 0; t < TH_FUSED_PARTS; t++)                                                       \
        if (t < 3 * v.m && th_shape_has(v.shape, v.m, t / 3, t % 3 - 1))

INLINE bool moves(variant v, int i) {
    return v.shape != TH_RESTING || i != 1;
}

INLINE void other_pieces(variant v, const th_stencil *stencil, vec u, vec phi[]) {
    const th_space *space = &stencil->space;
    const size_t terms = th_space_columns(space);
    const size_t width = th_space_width(space);
    for (size_t piece = lowest_piece(space, u); piece < space->pieces && reaches(space, piece, u);
         piece++) {
        if (piece == stencil->fused.home)
            continue;
        const double *p = stencil->polynomials + piece * terms;
        vec value[TH_FUSED_PARTS] = {0};
        for (size_t n = terms; n-- > 0;)
            FOR_PARTS (t)
                value[t] = madd(value[t], u, splat(p[(size_t)t * width + n]));
        const mask inside = in_piece(space, piece, u);
        FOR_PARTS (t)
            phi[t] = choose(inside, value[t], phi[t]);
    }
}

INLINE void evaluate(variant v, const constants *K, const th_sheet *sheet, ptrdiff_t j, vec u,
                     vec phi[]) {
    const bool quadratic = v.kind == TH_QUADRATIC || v.kind == TH_PIECEWISE;
    FOR_PARTS (t) {
        const vec slope = quadratic ? madd(K->c[t][2], u, K->c[t][1]) : K->c[t][1];
        phi[t] = madd(slope, u, K->c[t][0]);
    }
    if (v.kind == TH_PIECEWISE && __builtin_expect(any_outside(u, K->low, K->high), 0))
        other_pieces(v, sheet->stencil, u, phi);
    FOR_VELOCITIES (p)
        if (v.kind == TH_GIVEN && p > 0) { /* scratch row 0 is the callback's input */
            const vec given =
                load(sheet->row[TH_SCRATCH] + (size_t)p * sheet->stride[TH_SCRATCH] + j);
            FOR_PARTS (t)
                phi[t] = madd(K->c[t][1 + p], given, phi[t]);
        }
}

INLINE parts divide(variant v, const constants *K, const th_sheet *sheet, ptrdiff_t j) {
    const int last = v.m - 1;
    vec y[TH_FUSED_M] = {0};
    vec part[TH_FUSED_PARTS] = {0};
    FOR_VELOCITIES (i)
        y[i] = load(sheet->row[TH_IN] + (size_t)i * sheet->stride[TH_IN] + j);
    const vec u = y[last];
    y[last] = v.m == 3 ? y[0] + y[1] : y[0];
    evaluate(v, K, sheet, j, u, part);
    FOR_PARTS (t)
        part[t] = madd(K->a[t], y[t / 3], part[t]);

    parts cell = {0};
    if (v.shape >= TH_FACTORED)
        part[3 * last + 1] = v.m == 3 ? u - part[1] - part[4] : u - part[1];
    FOR_VELOCITIES (i) {
        const vec *own = part + (ptrdiff_t)3 * i;
        cell.stay[i] = i == last ? u : own[1];
        cell.right[i] = own[v.shape >= TH_FACTORED ? 1 : 0];
        cell.left[i] = own[v.shape >= TH_FACTORED ? 1 : 2];
    }
    return cell;
}

INLINE vec next(variant v, vec here, vec ahead) {
    return v.tile ? ahead : shift_down(here, ahead);
}

INLINE vec previous(variant v, vec behind, vec here) {
    return v.tile ? behind : shift_up(behind, here);
}

/* The sum over the velocities that have the part l. They are the first ones or the last ones. */
INLINE vec total(variant v, const vec part[], int l) {
    const int first = th_shape_has(v.shape, v.m, 0, l) ? 0 : 1;
    return v.m == 3 ? part[first] + part[first + 1] : part[first];
}

INLINE crossing cross(variant v, const constants *K, const parts *here, const parts *ahead) {
    const int last = v.m - 1;
    crossing face = {0};
    FOR_VELOCITIES (i) {
        face.leftward[i] = next(v, here->left[i], ahead->left[i]);
        face.rightward[i] = here->right[i];
    }
    if (v.shape < TH_FACTORED) {
        face.rightward[last] = total(v, here->right, -1) - total(v, face.leftward, 1);
        return face;
    }
    FOR_VELOCITIES (i)
        if (i < last && moves(v, i)) {
            face.rightward[i] =
                madd(K->flux[i][1], face.leftward[i], K->flux[i][0] * here->right[i]);
        }
    const vec *H = face.rightward;
    const vec others = v.m == 3 && moves(v, 1) ? H[0] + H[1] : H[0];
    face.rightward[last] = madd(K->flux[last][1], face.leftward[last],
                                madd(K->flux[last][0], here->right[last], others));
    return face;
}

INLINE void update(variant v, const th_sheet *sheet, size_t j, const parts *cell,
                   const crossing *behind, const crossing *ahead) {
    FOR_VELOCITIES (i) {
        const vec arriving = previous(v, behind->rightward[i], ahead->rightward[i]);
        vec y = cell->stay[i];
        if (i == v.m - 1 || (v.shape >= TH_FACTORED && moves(v, i)))
            y += arriving - ahead->rightward[i];
        if (i < v.m - 1 && th_shape_has(v.shape, v.m, i, -1))
            y += arriving;
        if (i < v.m - 1 && th_shape_has(v.shape, v.m, i, 1))
            y += ahead->leftward[i];
        const th_place to = v.tile ? TH_IN : TH_OUT;
        store(sheet->row[to] + (size_t)i * sheet->stride[TH_IN] + j, y);
    }
}

INLINE void sweep(variant v, const constants *K, const th_sheet *sheet, double *flux) {
    const parts before = divide(v, K, sheet, -LANES);
    parts here = divide(v, K, sheet, 0);
    crossing behind = cross(v, K, &before, &here);
    double G[LANES];
    flux[0] = behind.rightward[v.m - 1][v.tile ? 0 : LANES - 1];
    /* It pauses after the vector of the last cell, to read the flux there. */
    const size_t pause = sheet->last / LANES * LANES + LANES;
    size_t j = 0;
    for (size_t end = pause; j < sheet->length; end = sheet->length) {
        _Pragma("GCC unroll 2") for (; j < end; j += LANES) {
            const parts ahead = divide(v, K, sheet, (ptrdiff_t)j + LANES);
            const crossing face = cross(v, K, &here, &ahead);
            update(v, sheet, j, &here, &behind, &face);
            behind = face;
            here = ahead;
        }
        if (end == pause) {
            store(G, behind.rightward[v.m - 1]);
            flux[1] = G[sheet->last % LANES];
        }
    }
}

INLINE void march(variant v, const th_sheet *given, size_t steps, double *flux) {
    const th_sheet sheet = *given;
    const th_fused *fused = &sheet.stencil->fused;
    constants K;
    K.low = splat(fused->low);
    K.high = splat(fused->high);
    FOR_PARTS (t) {
        K.a[t] = splat(fused->a[t]);
        UNROLLED
        for (int n = 0; n < 4; n++)
            K.c[t][n] = splat(fused->c[t][n]);
    }
    FOR_VELOCITIES (i) {
        K.flux[i][0] = splat(fused->flux[i][0]);
        K.flux[i][1] = splat(fused->flux[i][1]);
    }
    for (size_t step = 0; step < (v.tile ? steps : 1); step++) {
        if (v.tile && v.kind != TH_GIVEN) /* a callback's tile was sealed before the call */
            seal_rows(&sheet, (size_t)v.m);
        sweep(v, &K, &sheet, flux + 2 * step);
    }
}

#define LAYOUTS(X, m, shape, kind) X(m, shape, kind, 0) X(m, shape, kind, 1)
#define KINDS(X, m, shape)                                                                         \
    LAYOUTS(X, m, shape, LINEAR)                                                                   \
    LAYOUTS(X, m, shape, QUADRATIC) LAYOUTS(X, m, shape, PIECEWISE) LAYOUTS(X, m, shape, GIVEN)
#define SHAPES(X, m) KINDS(X, m, ASCENDING) KINDS(X, m, DESCENDING) KINDS(X, m, FACTORED)
#define VARIANTS(X) SHAPES(X, 2) SHAPES(X, 3) KINDS(X, 3, RESTING)

#define DEFINE(m, shape, kind, tile)                                                               \
    static void march_##m##_##shape##_##kind##_##tile(const th_sheet *sheet, size_t steps,         \
                                                      double *flux) {                              \
        march((variant){m, TH_##shape, TH_##kind, tile}, sheet, steps, flux);                      \
    }
VARIANTS(DEFINE)

static void fused(const th_sheet *sheet, size_t steps, double *flux) {
#define LIST(m, shape, kind, tile)                                                                 \
    [(m)-2][TH_##shape][TH_##kind][tile] = march_##m##_##shape##_##kind##_##tile,
    static void (*const loops[2][4][4][2])(const th_sheet *, size_t, double *) = {VARIANTS(LIST)};
    const th_stencil *stencil = sheet->stencil;
    loops[stencil->m - 2][stencil->fused.shape][stencil->fused.kind][sheet->shift > 1](sheet, steps,
                                                                                       flux);
}

#endif
