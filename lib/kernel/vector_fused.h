/* The arithmetic of the fused kernel: one load and one store for each row, and no other.
 *
 * Each cell is divided once into the parts that stay, go left and go right, which are then carried
 * in registers. A `variant` is always a constant, so the compiler writes one loop for each. */
#ifndef TH_VECTOR_FUSED_H
#define TH_VECTOR_FUSED_H

#include "kernel/vector_faces.h"
#include "kernel/vector_pieces.h"

typedef struct {
    int k, m;
    th_shape shape;
    th_kind kind;
    bool tile;
} variant;

typedef vec tuple[TH_FUSED_K];

/* For a piecewise Φ, each lane has the coefficients of the piece that it was last in, which reaches
 * from `low` to `high`. Neighbouring cells are seldom in different pieces. */
typedef struct {
    vec a[TH_FUSED_PARTS][TH_FUSED_K * TH_FUSED_K];
    vec phi[TH_FUSED_PARTS][TH_FUSED_K][TH_FUSED_COLUMNS]; /* by 1, u and the features */
    volatile vec (*higher)[TH_FUSED_PARTS];                /* of any polynomial, by the power */
    size_t terms;
    const th_fused *fused;
    vec low, high;
    vec flux[TH_FUSED_M][2];
    bool has_faces;
    face_calls calls;
    double A[TH_FUSED_K * TH_FUSED_K], rest_slope[TH_FUSED_K * TH_FUSED_K];
    double face[TH_FUSED_K];
} constants;

/* When factored, `left` and `right` are both f_i after the collision. The last `stay` is u. */
typedef struct {
    tuple stay[TH_FUSED_M], left[TH_FUSED_M], right[TH_FUSED_M];
} parts;

/* What crosses a face. The last `rightward` is G; when factored, the others are net fluxes too. */
typedef struct {
    tuple rightward[TH_FUSED_M], leftward[TH_FUSED_M];
    tuple source; /* of f_0 on either side: the face term */
} crossing;

#define FOR_COMPONENTS(c) FOR_BELOW (c, v.k, TH_FUSED_K)
#define FOR_VELOCITIES(i) FOR_BELOW (i, v.m, TH_FUSED_M)
#define FOR_PARTS(t)                                                                               \
    FOR_BELOW (t, 3 * v.m, TH_FUSED_PARTS)                                                         \
        if (th_shape_has(v.shape, v.m, (t) / 3, (t) % 3 - 1))

INLINE bool is_factored(variant v) {
    return v.shape >= TH_FACTORED;
}

/* Where the coefficients almost fit in the registers, compilers spill what the loop carries. So
 * some coefficients are kept in memory on purpose. */
INLINE bool is_crowded(variant v) {
    return v.kind == TH_QUADRATIC && v.m == 3 && REGISTERS == 32 && !is_factored(v);
}

/* Whether the coefficients of this power of u are in `higher`. */
INLINE bool in_memory(variant v, int power) {
    return v.kind == TH_POLYNOMIAL || (is_crowded(v) && power >= 2);
}

INLINE vec coefficient(variant v, const constants *K, int t, int c, int n) {
    return in_memory(v, n) ? K->higher[n][t] : K->phi[t][c][n];
}

INLINE bool moves(variant v, int i) {
    return v.shape != TH_RESTING || i != 1;
}

INLINE bool may_have_faces(variant v) {
    return v.k > 1 && v.kind == TH_GIVEN && !is_factored(v);
}

INLINE double *row_at(variant v, const th_sheet *sheet, th_place place, int i, int c, ptrdiff_t j) {
    return sheet->row[place] + (size_t)(i * v.k + c) * sheet->stride[TH_IN] + j;
}

/* The coefficient of u in Horner's rule for each Φ_t, for k = 1. */
INLINE void find_slopes(variant v, const constants *K, vec u, vec slope[]) {
    if (v.kind == TH_QUADRATIC)
        FOR_PARTS (t)
            slope[t] = madd(coefficient(v, K, t, 0, 2), u, coefficient(v, K, t, 0, 1));
    if (v.kind != TH_POLYNOMIAL)
        return;
    FOR_PARTS (t)
        slope[t] = K->higher[K->terms - 1][t];
    for (size_t power = K->terms - 2; power > 0; power--)
        FOR_PARTS (t)
            slope[t] = madd(slope[t], u, K->higher[power][t]);
}

/* Component c of a[t] f + Φ_t(u). A lone part takes f first, for a shorter chain. */
INLINE vec part_of(variant v, const constants *K, int t, int c, const vec f[], const vec u[],
                   const vec given[], vec slope) {
    const bool curved = v.kind == TH_QUADRATIC || v.kind == TH_POLYNOMIAL;
    const bool mixes = !th_fused_is_diagonal(v.k, v.kind, t);
    vec sum = coefficient(v, K, t, c, 0);
    FOR_COMPONENTS (d)
        if (is_factored(v) && d == c)
            sum = madd(K->a[t][c * v.k + d], f[d], sum);
    FOR_COMPONENTS (d)
        if (mixes || d == c)
            sum = madd(curved ? slope : K->phi[t][c][1 + d], u[d], sum);
    FOR_BELOW (p, v.kind == TH_GIVEN ? v.k * (v.m - 1) : 0, 2)
        if (mixes || p == c)
            sum = madd(K->phi[t][c][1 + v.k + p], given[p], sum);
    FOR_COMPONENTS (d)
        if (!is_factored(v) && (mixes || d == c))
            sum = madd(is_crowded(v) ? splat(K->fused->a[t][0]) : K->a[t][c * v.k + d], f[d], sum);
    return sum;
}

INLINE void divide(variant v, const constants *K, const th_sheet *sheet, ptrdiff_t j, parts *cell) {
    const int last = v.m - 1;
    tuple f[TH_FUSED_M] = {0};
    tuple part[TH_FUSED_PARTS] = {0};
    vec slope[TH_FUSED_PARTS] = {0};
    vec given[2] = {0};
    tuple u = {0};
    FOR_COMPONENTS (c) {
        FOR_VELOCITIES (i)
            f[i][c] = load_once(row_at(v, sheet, TH_IN, i, c, j));
        u[c] = f[last][c];
        f[last][c] = v.m == 3 ? f[0][c] + f[1][c] : f[0][c];
    }
    FOR_BELOW (p, v.kind == TH_GIVEN ? v.k * last : 0, 2) /* they follow the callback's input */
        given[p] = load_once(scratch(sheet, (size_t)v.k + (size_t)p) + j);
    find_slopes(v, K, u[0], slope);
    FOR_PARTS (t)
        FOR_COMPONENTS (c)
            part[t][c] = part_of(v, K, t, c, f[t / 3], u, given, slope[t]);

    FOR_COMPONENTS (c) {
        if (!is_factored(v) && th_fused_is_diagonal(v.k, v.kind, 1))
            part[1][c] -= part[v.shape == TH_ASCENDING ? 2 : 0][c];
        if (is_factored(v))
            part[3 * last + 1][c] = v.m == 3 ? u[c] - part[1][c] - part[4][c] : u[c] - part[1][c];
        FOR_VELOCITIES (i) {
            const int own = 3 * i + 1;
            cell->stay[i][c] = i == last ? u[c] : part[own][c];
            cell->right[i][c] = part[is_factored(v) ? own : own - 1][c];
            cell->left[i][c] = part[is_factored(v) ? own : own + 1][c];
        }
    }
}

/* The sum over the velocities that have the part l. They are the first ones or the last ones. */
INLINE vec total(variant v, const tuple part[], int c, int l) {
    const int first = th_shape_has(v.shape, v.m, 0, l) ? 0 : 1;
    return v.m == 3 ? part[first][c] + part[first + 1][c] : part[first][c];
}

INLINE void net_fluxes(variant v, const constants *K, int c, crossing *face) {
    const int last = v.m - 1;
    tuple *H = face->rightward;
    FOR_BELOW (i, last, TH_FUSED_M)
        if (moves(v, i))
            H[i][c] = madd(K->flux[i][1], face->leftward[i][c], K->flux[i][0] * H[i][c]);
    const vec others = v.m == 3 && moves(v, 1) ? H[0][c] + H[1][c] : H[0][c];
    H[last][c] =
        madd(K->flux[last][1], face->leftward[last][c], madd(K->flux[last][0], H[last][c], others));
}

/* For k = m = 2. */
INLINE void face_source(variant v, const constants *K, const vec u[], const vec u_ahead[],
                        ptrdiff_t j, vec source[]) {
    tuple jump = {0};
    tuple drift = {0};
    FOR_COMPONENTS (c)
        jump[c] = next(v.tile, u[c], u_ahead[c]) - u[c];
    FOR_COMPONENTS (c) {
        const double *A = K->A + (ptrdiff_t)2 * c;
        drift[c] = madd(splat(A[1]), jump[1], splat(A[0]) * jump[0]);
    }
    FOR_COMPONENTS (p)
        source[p] = splat(K->face[p]) *
                    psi_at(&K->calls, 2, (size_t)p, K->rest_slope + (ptrdiff_t)2 * p, drift, j);
}

/* The face after the cells at j. */
INLINE void cross(variant v, const constants *K, ptrdiff_t j, const parts *here, const parts *ahead,
                  crossing *face) {
    const crossing *known = face;
    FOR_COMPONENTS (c) {
        FOR_VELOCITIES (i) {
            face->leftward[i][c] = next(v.tile, here->left[i][c], ahead->left[i][c]);
            face->rightward[i][c] = here->right[i][c];
        }
        if (is_factored(v))
            net_fluxes(v, K, c, face);
        else
            face->rightward[v.m - 1][c] =
                total(v, here->right, c, -1) - total(v, known->leftward, c, 1);
        face->source[c] = splat(0);
    }
    if (may_have_faces(v) && K->has_faces && j >= -LANES)
        face_source(v, K, here->stay[1], ahead->stay[1], j, face->source);
}

/* Returns the flaws of the new values. */
INLINE mask update(variant v, const th_sheet *sheet, ptrdiff_t j, const parts *cell,
                   const crossing *behind, const crossing *ahead) {
    vec sum = {0};
    FOR_VELOCITIES (i)
        FOR_COMPONENTS (c) {
            const bool is_u = i == v.m - 1;
            const vec arriving = previous(v.tile, behind->rightward[i][c], ahead->rightward[i][c]);
            vec y = cell->stay[i][c];
            if (is_u || (is_factored(v) && moves(v, i)))
                y += arriving - ahead->rightward[i][c];
            if (!is_u && th_shape_has(v.shape, v.m, i, -1))
                y += arriving;
            if (!is_u && th_shape_has(v.shape, v.m, i, 1))
                y += ahead->leftward[i][c];
            if (!is_u && may_have_faces(v))
                y += previous(v.tile, behind->source[c], ahead->source[c]) + ahead->source[c];
            store(row_at(v, sheet, v.tile ? TH_IN : TH_OUT, i, c, j), y);
            sum = i + c == 0 ? y : sum + y;
        }
    return flaws(sum);
}

#endif
