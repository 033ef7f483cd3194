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
    double speed;             /* max |λ_i|, which bounds the eigenvalues of A */
} th_formula;

/* Three kernels share the work; the first that fits a stencil takes it. */
typedef enum {
    TH_FUSED,  /* m ≤ 3, or m = 2 if components are coupled: a whole step stays in registers */
    TH_LADDER, /* k = 1, linear, any m: u and G stay in registers while the f_i pass */
    TH_PROGRAM /* anything, as weighted sums of rows */
} th_engine;

enum { TH_FUSED_PARTS = 9, TH_COUPLED_K = 3 };

/* With coupled components: all three parts of f_0 together, the one of them that moves, and the
 * part of f_1 that moves. For a callback the first is diagonal, which saves a third of the work. */
enum { TH_WHOLE, TH_OWN, TH_OTHER, TH_COUPLED_PARTS };

typedef enum {
    TH_ASCENDING,  /* the first velocity reads nothing on its left, the last nothing on its right */
    TH_DESCENDING, /* the mirror image */
    TH_FACTORED,   /* collision, then transport */
    TH_RESTING,    /* the same for m = 3, where the middle velocity stays put */
    TH_SHAPES
} th_shape;

typedef enum {
    TH_LINEAR,
    TH_QUADRATIC, /* for m = 3, in any number of pieces */
    TH_POLYNOMIAL,
    TH_GIVEN, /* linear in u and in a callback's k (m − 1) outputs */
    TH_KINDS
} th_kind;

/* The terms of one component's Φ, for the kinds that fix them. */
static inline __attribute__((always_inline)) size_t th_kind_terms(th_kind kind, int m) {
    return kind == TH_LINEAR ? 2 : kind == TH_GIVEN ? 1 + (size_t)m : 3;
}

/* A part is a f_i + Φ(u). For the last velocity, a multiplies the sum of the others. */
typedef struct {
    th_shape shape;
    th_kind kind;
    bool is_coupled; /* or else each component is swept alone */
    /* Coupled: [parts][k][terms], by 1, f_0, u and the callback's outputs. Else
     * [k][pieces][parts][1 + terms]: a and then Φ, for the part 3i + l + 1. Here and below the last
     * velocity has i = 2. */
    double *table;
    size_t terms, table_size;
    double flux[3][2];         /* factored: of the cells behind and ahead of a face */
    double face[TH_COUPLED_K]; /* of each component's own ψ */
} th_fused;

/* Whether a shape has the part (i, l). */
static inline __attribute__((always_inline)) bool th_shape_has(th_shape shape, int m, int i,
                                                               int l) {
    if (l == 0 || shape >= TH_FACTORED)
        return l == 0 && i < m - 1;
    return (l > 0) == (shape == TH_ASCENDING) ? i < m - 1 : i > 0;
}

/* One velocity of the ladder. Its part l is Σ part[l + 1] × (f_i, 1, u), as in th_fused. */
typedef struct {
    double part[3][3];
    double flux[2];
    bool has[3];
} th_rung;

/* Where a program finds a row. */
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
    TH_POINTS, /* cells and ghost cells */
    TH_FACES,  /* face j lies between cells j and j + 1 */
    TH_CELLS,
    TH_PHASES
} th_phase_name;

/* A callback, and the scratch rows of its outputs. The first call is on u. Any others are for the
 * face term, on ū + ε A Δu in the scratch rows `from`. */
typedef struct {
    taho_field_fn function;
    size_t from, to;
    double epsilon;
} th_call;

/* One allocation: the arrays follow the struct. Release it with free(). */
typedef struct {
    size_t k, m;
    th_space space;
    th_engine engine;
    bool is_factored;
    size_t scratch_rows;
    size_t flux_row; /* unless it is fused, the k scratch rows of G */
    size_t polynomial_count;
    double *polynomials; /* functions that a program evaluates into its last scratch rows */
    th_fused fused;
    th_rung *rungs; /* [m] */
    th_phase phases[TH_PHASES];
    /* One call for a callback's space. A face term adds its Jacobian, or two for a difference. */
    size_t call_count;
    th_call calls[3];
    double *A, *rest_slope; /* as in the formula */
    size_t psi_row;         /* the scratch rows of ψ */
} th_stencil;

/* NULL if out of memory. */
th_stencil *th_stencil_create(const th_formula *formula);

/* Whether it is a fused loop over one component that needs nothing between its steps. */
static inline bool th_stencil_is_scalar(const th_stencil *stencil) {
    return stencil->engine == TH_FUSED && stencil->k == 1 && stencil->call_count == 0;
}

/* The first of some new scratch rows. */
static inline size_t th_stencil_reserve(th_stencil *stencil, size_t rows) {
    stencil->scratch_rows += rows;
    return stencil->scratch_rows - rows;
}

/* The lowerings, into a stencil that has only its shape, space and calls set. Each runs twice: to
 * count, while the stencil's arrays are NULL, and then to fill them. False if it does not fit. */
bool th_lower_fused(const th_formula *formula, th_stencil *stencil);
bool th_lower_ladder(const th_formula *formula, th_stencil *stencil);
void th_lower_program(const th_formula *formula, th_stencil *stencil);

#endif
