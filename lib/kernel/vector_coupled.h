/* The fused loop for two velocities, where each part of a cell mixes two or three components. */
#ifndef TH_VECTOR_COUPLED_H
#define TH_VECTOR_COUPLED_H

#include "kernel/vector_cell.h"

enum { MOST_K = TH_COUPLED_K, MOST_COLUMNS = 1 + 3 * MOST_K };

#define FOR_COMPONENTS(c) FOR_BELOW (c, k, MOST_K)

/* Rows of th_fused's table, as vectors. */
typedef vec mixture[MOST_K][MOST_COLUMNS];

/* The k components of a part, from those of f_0, u and a callback's outputs. */
INLINE void mix(variant v, int k, bool is_diagonal, const vec (*K)[MOST_COLUMNS], const vec x[],
                vec sum[]) {
    FOR_COMPONENTS (c)
        sum[c] = K[c][0];
    FOR_BELOW (n, v.kind == TH_GIVEN ? 3 * k : 2 * k, 3 * MOST_K) {
        if (is_diagonal)
            sum[n % k] = madd(K[n % k][1 + n], x[n], sum[n % k]);
        else
            FOR_COMPONENTS (c)
                sum[c] = madd(K[c][1 + n], x[n], sum[c]);
    }
}

static __attribute__((noinline)) void spread_table(const th_stencil *stencil, mixture K[]) {
    const double *entry = stencil->fused.table;
    for (size_t t = 0; t < TH_COUPLED_PARTS; t++)
        for (size_t c = 0; c < stencil->k; c++)
            for (size_t n = 0; n < stencil->fused.terms; n++)
                K[t][c][n] = splat(*entry++);
}

INLINE bool sweep_coupled(variant v, int k, const th_sheet *given, double *flux) {
    const th_sheet sheet = *given;
    const th_stencil *stencil = sheet.stencil;
    const size_t stride = sheet.stride[TH_IN];
    const ptrdiff_t last = (ptrdiff_t)(sheet.last / LANES * LANES);
    const lax_wendroff w = read_weights(&stencil->fused);
    const bool has_faces = v.kind == TH_GIVEN && stencil->call_count > 1;
    const size_t psi_row = stencil->psi_row;
    mixture K[TH_COUPLED_PARTS];
    spread_table(stencil, K);

    parts here[MOST_K] = {0};
    crossing behind[MOST_K] = {0};
    vec sum = {0};
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < (ptrdiff_t)sheet.length; j += LANES) {
        vec x[3 * MOST_K];
        vec whole[MOST_K];
        vec own[MOST_K];
        vec other[MOST_K];
        FOR_BELOW (r, 2 * k, 2 * MOST_K)
            x[r] = load_once(sheet.row[TH_IN] + (size_t)r * stride + j + LANES);
        FOR_BELOW (p, v.kind == TH_GIVEN ? k : 0, MOST_K)
            x[2 * k + p] = load_once(scratch(&sheet, (size_t)k + (size_t)p) + j + LANES);
        mix(v, k, v.kind == TH_GIVEN, K[TH_WHOLE], x, whole);
        mix(v, k, false, K[TH_OWN], x, own);
        mix(v, k, false, K[TH_OTHER], x, other);
        FOR_COMPONENTS (c) {
            parts ahead = {.first = {whole[c] - own[c], own[c], own[c]},
                           .last = undivided(other[c]),
                           .u = x[k + c]};
            if (is_factored(v))
                ahead = collided_parts(v, (values){.first = whole[c], .u = x[k + c]});
            const crossing face = cross(v, &w, here[c], ahead);
            values y = update(v, here[c], behind[c], face);
            here[c] = ahead;
            behind[c] = face;
            if (j < 0)
                continue;
            if (has_faces) {
                const double *psi = scratch(&sheet, psi_row + (size_t)c) + j;
                y.first = madd(splat(stencil->fused.face[c]),
                               load(psi - (v.layout == TILE ? LANES : 1)) + load(psi), y.first);
            }
            sum = store_cell(v, destination(v, &sheet) + (size_t)c * stride + j, (size_t)k * stride,
                             y, sum);
        }
        if (__builtin_expect(j == -LANES, 0))
            FOR_COMPONENTS (c)
                flux[c] = behind[c].G[v.layout == TILE ? 0 : LANES - 1];
        if (__builtin_expect(j == last, 0))
            FOR_COMPONENTS (c)
                flux[k + c] = lane_of(behind[c].G, sheet.last % LANES);
    }
    return v.layout != TILE && !any(flaws(sum));
}

/* These are all that th_lower_fused() asks for. */
#define BOTH(X, k, shape, kind) X(k, shape, kind, NATURAL) X(k, shape, kind, TILE)
#define COUPLED_VARIANTS(X)                                                                        \
    BOTH(X, 2, ASCENDING, LINEAR)                                                                  \
    BOTH(X, 2, DESCENDING, LINEAR) BOTH(X, 2, FACTORED, LINEAR) BOTH(X, 2, ASCENDING, GIVEN)       \
        BOTH(X, 2, DESCENDING, GIVEN) BOTH(X, 3, ASCENDING, GIVEN)

#define DEFINE_COUPLED(k, shape, kind, layout)                                                     \
    static bool coupled_##k##_##shape##_##kind##_##layout(const th_sheet *sheet, double *flux) {   \
        return sweep_coupled((variant){2, TH_##shape, TH_##kind, layout}, k, sheet, flux);         \
    }
COUPLED_VARIANTS(DEFINE_COUPLED)

static bool sweep_together(const th_sheet *sheet, double *flux) {
#define LIST_COUPLED(k, shape, kind, layout)                                                       \
    [(k)-2][TH_##shape][TH_##kind][layout] = coupled_##k##_##shape##_##kind##_##layout,
    static bool (*const loops[MOST_K - 1][TH_SHAPES][TH_KINDS][LAYOUTS])(
        const th_sheet *, double *) = {COUPLED_VARIANTS(LIST_COUPLED)};
    const th_fused *fused = &sheet->stencil->fused;
    const layout rows = sheet->shift > 1 ? TILE : NATURAL;
    return loops[sheet->stencil->k - 2][fused->shape][fused->kind][rows](sheet, flux);
}

#endif
