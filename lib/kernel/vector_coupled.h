/* The fused loop for two velocities, where each part of a cell mixes two or three components. */
#ifndef TH_VECTOR_COUPLED_H
#define TH_VECTOR_COUPLED_H

#include "kernel/vector_cell.h"

enum { MOST_K = TH_COUPLED_K };

#define FOR_COMPONENTS(c) FOR_BELOW (c, k, MOST_K)

/* Keeps the sums of a matrix product abreast. GCC would finish one before it starts the next, and
 * each would wait on itself. */
INLINE vec in_turn(vec v) {
#if defined(__x86_64__) && !defined(TH_ISA_wide) && !defined(__clang__)
    __asm__ volatile("" : "+v"(v));
#endif
    return v;
}

/* A part's coefficients of f_0, u and a callback's outputs. */
typedef vec mixture[MOST_K][3 * MOST_K];

INLINE int inputs_of(variant v, int k) {
    return v.kind == TH_GIVEN ? 3 * k : 2 * k;
}

/* Adds a term to a sum, which the first term starts. */
INLINE void add_term(bool is_first, vec weight, vec x, vec *sum) {
    *sum = in_turn(is_first ? weight * x : madd(weight, x, *sum));
}

/* The parts of the cells at j. */
INLINE void divide_coupled(variant v, int k, const th_sheet *sheet, mixture K[], ptrdiff_t j,
                           vec sums[TH_COUPLED_PARTS][MOST_K]) {
    const int inputs = inputs_of(v, k);
    FOR_BELOW (n, inputs, 3 * MOST_K) {
        const double *row = n < 2 * k ? sheet->row[TH_IN] + (size_t)n * sheet->stride[TH_IN]
                                      : scratch(sheet, (size_t)(n - k));
        const vec x = load_once(row + j);
        FOR_COMPONENTS (c) {
            if (v.kind != TH_GIVEN || c == n % k)
                add_term(n == (v.kind == TH_GIVEN ? c : 0), K[TH_WHOLE][c][n], x,
                         &sums[TH_WHOLE][c]);
            if (is_factored(v))
                continue;
            add_term(n == 0, K[TH_OWN][c][n], x, &sums[TH_OWN][c]);
            add_term(n == 0, K[TH_OTHER][c][n], x, &sums[TH_OTHER][c]);
        }
    }
}

INLINE bool sweep_coupled(variant v, int k, const th_sheet *given, double *flux) {
    const th_sheet sheet = *given;
    const th_stencil *stencil = sheet.stencil;
    const size_t stride = sheet.stride[TH_IN];
    const ptrdiff_t last = (ptrdiff_t)(sheet.last / LANES * LANES);
    const lax_wendroff w = read_weights(&stencil->fused);
    const bool has_faces = v.kind == TH_GIVEN && stencil->call_count > 1;
    const size_t psi_row = stencil->psi_row;
    const int terms = 1 + inputs_of(v, k); /* the first is the constant, which is 0 */
    mixture K[TH_COUPLED_PARTS];
    FOR_BELOW (r, TH_COUPLED_PARTS * k, TH_COUPLED_PARTS * MOST_K)
        FOR_BELOW (n, terms - 1, 3 * MOST_K)
            K[r / k][r % k][n] = splat(stencil->fused.table[r * terms + 1 + n]);

    parts here[MOST_K] = {0};
    crossing behind[MOST_K] = {0};
    vec sum = {0};
    for (ptrdiff_t j = (ptrdiff_t)-2 * LANES; j < (ptrdiff_t)sheet.length; j += LANES) {
        vec sums[TH_COUPLED_PARTS][MOST_K] = {0};
        divide_coupled(v, k, &sheet, K, j + LANES, sums);
        FOR_COMPONENTS (c) {
            const double *u = sheet.row[TH_IN] + (size_t)(k + c) * stride + j;
            const vec own = sums[TH_OWN][c];
            parts ahead = {.first = {sums[TH_WHOLE][c] - own, own, own},
                           .last = undivided(sums[TH_OTHER][c])};
            if (is_factored(v))
                ahead =
                    collided_parts(v, (unknowns){.first = sums[TH_WHOLE][c], .u = load(u + LANES)});
            const crossing face = cross(v, &w, here[c], ahead);
            parts cell = here[c];
            const crossing before = behind[c];
            here[c] = ahead;
            behind[c] = face;
            if (j < 0)
                continue;
            cell.u = load(u);
            unknowns y = update(v, cell, before, face);
            if (has_faces) {
                const double *psi = scratch(&sheet, psi_row + (size_t)c) + j;
                y.first = madd(splat(stencil->fused.face[c]),
                               load(psi - (v.tile ? LANES : 1)) + load(psi), y.first);
            }
            sum = store_cell(v, destination(v, &sheet) + (size_t)c * stride + j, (size_t)k * stride,
                             y, sum);
        }
        if (__builtin_expect(j == -LANES, 0))
            FOR_COMPONENTS (c)
                flux[c] = behind[c].G[v.tile ? 0 : LANES - 1];
        if (__builtin_expect(j == last, 0))
            FOR_COMPONENTS (c)
                flux[k + c] = lane_of(behind[c].G, sheet.last % LANES);
    }
    return !v.tile && !any(flaws(sum));
}

/* These are all that th_lower_fused() asks for. */
#define BOTH(X, k, shape, kind) X(k, shape, kind, 0) X(k, shape, kind, 1)
#define COUPLED_VARIANTS(X)                                                                        \
    BOTH(X, 2, ASCENDING, LINEAR)                                                                  \
    BOTH(X, 2, DESCENDING, LINEAR)                                                                 \
    BOTH(X, 2, FACTORED, LINEAR)                                                                   \
    BOTH(X, 2, ASCENDING, GIVEN) BOTH(X, 2, DESCENDING, GIVEN) BOTH(X, 3, ASCENDING, GIVEN)

#define DEFINE_COUPLED(k, shape, kind, tile)                                                       \
    static bool coupled_##k##_##shape##_##kind##_##tile(const th_sheet *sheet, double *flux) {     \
        return sweep_coupled((variant){2, TH_##shape, TH_##kind, tile, false, false}, k, sheet,    \
                             flux);                                                                \
    }
COUPLED_VARIANTS(DEFINE_COUPLED)

static bool sweep_together(const th_sheet *sheet, double *flux) {
#define LIST_COUPLED(k, shape, kind, tile)                                                         \
    [(k)-2][TH_##shape][TH_##kind][tile] = coupled_##k##_##shape##_##kind##_##tile,
    static bool (*const loops[MOST_K - 1][TH_SHAPES][TH_KINDS][2])(const th_sheet *, double *) = {
        COUPLED_VARIANTS(LIST_COUPLED)};
    const th_fused *fused = &sheet->stencil->fused;
    return loops[sheet->stencil->k - 2][fused->shape][fused->kind][sheet->shift > 1](sheet, flux);
}

#endif
