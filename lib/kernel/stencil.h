/* The one stencil that every method is lowered to,
 *
 *     f_i(j) ← Σ_l [α_{i,l} f_i(j+l) + Φ_{i,l}(u(j+l))],    l = −1, 0, 1.
 *
 * The kernel applies it to the rows y = (f_0, ..., f_{m−2}, u). It updates u by the difference of a
 * flux G across each cell, so the rounding of the coefficients cannot make mass drift. */
#ifndef TH_STENCIL_H
#define TH_STENCIL_H

#include "base/space.h"

#include <stdint.h>

/* A stencil as a method gives it. It must keep mass. */
typedef struct {
    size_t m;
    const th_space *space;
    const double *rest;  /* [k]: near which u is expected */
    const double *alpha; /* [m][3][k][k] */
    const double *phi;   /* [m][3][k] functions */
    /* NULL, or [m][3]: the stencil is then its l = 0 part, followed by transport with these. */
    const double *transport;
    /* NULL, or [m][k][features]: f_i also gains these times ψ(j − ½) + ψ(j + ½), where for each
     * feature φ of the space ψ = (φ'(u*) − φ'(ū)) A Δu. */
    const double *face;
    const double *rest_slope; /* [features][k]: φ'(u*) */
    const double *A;          /* [k][k] */
} th_formula;

/* For k = 1 and m ≤ 3, a whole step stays in registers. */
enum { TH_FUSED_M = 3, TH_FUSED_PARTS = 3 * TH_FUSED_M };

typedef enum {
    TH_ASCENDING,  /* the first velocity reads nothing on its left, the last nothing on its right */
    TH_DESCENDING, /* the mirror image */
    TH_FACTORED,   /* collision, then transport */
    TH_RESTING     /* the same for m = 3, where the middle velocity stays put */
} th_shape;

typedef enum {
    TH_LINEAR,
    TH_QUADRATIC,
    TH_PIECEWISE, /* quadratic from low to high, and any polynomials elsewhere */
    TH_GIVEN      /* linear in u and in a callback's m − 1 outputs */
} th_kind;

/* Part t = 3i + l + 1 is a[t] f_i + Φ_t(u). For the last velocity, a[t] multiplies the others' sum.
 */
typedef struct {
    th_shape shape;
    th_kind kind;
    double a[TH_FUSED_PARTS];
    double c[TH_FUSED_PARTS][4]; /* Φ_t, by 1, u and the features */
    double flux[TH_FUSED_M][2];  /* factored: of the cells behind and ahead of a face */
    size_t home;                 /* the piece that c holds, or SIZE_MAX */
    double low, high;
} th_fused;

/* Whether a shape has the part (i, l). */
static inline __attribute__((always_inline)) bool th_shape_has(th_shape shape, int m, int i,
                                                               int l) {
    if (l == 0 || shape >= TH_FACTORED)
        return l == 0 && i < m - 1;
    return (l > 0) == (shape == TH_ASCENDING) ? i < m - 1 : i > 0;
}

/* Any other stencil is a program of weighted sums of rows. */
typedef enum { TH_IN, TH_U, TH_SCRATCH, TH_OUT, TH_PLACES } th_place;

typedef struct {
    uint8_t place;
    int8_t offset; /* in cells */
    uint16_t row;
} th_row;

typedef struct {
    double weight;
    th_row from;
} th_term;

typedef struct {
    double constant;
    th_row to;
    uint32_t terms;
} th_sum;

typedef struct {
    size_t sum_count, term_count;
    th_sum *sums;
    th_term *terms; /* each sum's, in turn */
} th_phase;

typedef enum {
    TH_MIDPOINTS, /* on faces, before the callbacks */
    TH_POINTS,    /* on cells and ghost cells, after them */
    TH_FACES,     /* face j lies between cells j and j + 1 */
    TH_CELLS,
    TH_PHASES
} th_phase_name;

/* A callback from k rows to scratch rows. */
typedef struct {
    taho_field_fn function;
    th_row from;
    size_t to;
} th_call;

/* One allocation: the arrays follow the struct. Release it with free(). */
typedef struct {
    size_t k, m;
    th_space space;
    bool is_fused;
    th_fused fused;
    th_phase phases[TH_PHASES];
    size_t scratch_rows;
    size_t call_count;
    th_call calls[3];
    size_t polynomial_count;
    double *polynomials; /* functions; a program evaluates them into its last scratch rows */
    size_t flux_row;     /* the k scratch rows of G */
    /* With a Jacobian callback, ψ = (rest_slope − slope rows) × drift rows. */
    double *rest_slope;
    size_t slope_row, drift_row, psi_row;
} th_stencil;

/* With a callback, the first k scratch rows can hold its input, and its outputs follow. */
static inline size_t th_feature_row(const th_space *space) {
    return space->callback ? space->k : 0;
}

/* NULL if out of memory. */
th_stencil *th_stencil_create(const th_formula *formula);

/* The two lowerings, into a stencil that has only its shape, space and callback set. Each runs
 * twice: to count, while the stencil's arrays are NULL, and then to fill them. */
bool th_lower_fused(const th_formula *formula, th_stencil *stencil); /* false if it does not fit */
void th_lower_program(const th_formula *formula, th_stencil *stencil);

#endif
