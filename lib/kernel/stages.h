/* A step in stages, for what the three-point stencil cannot hold: MUSCL, and media.
 *
 * Pointwise stages relax and feed a cell, and face stages move f between cells. With h = r Δt,
 * a = σ Δt, ν_i = |λ_i| Δt/Δx and μ_i = D_i Δt/Δx², a step of MUSCL is
 *
 *     relax    b_i = M_i(u) + BEFORE (f_i − M_i(u))
 *     slope    S_i = half of b_i's limited difference, downwind
 *              g_i = HALF_DECAY b_i + HALF_GAIN (−ν_i S_i + μ_i δ²b_i/2 + Δt R_i/2)
 *     face     p_i = M_i(Σ g) + HALF (g_i − M_i(Σ g)),    V_i = p_i + S_i
 *     update   b_i ← DECAY b_i + GAIN (ν_i (V_i upwind − V_i) + μ_i δ²p_i + Δt R_i(p))
 *     relax    f_i = M_i(Σ b) + AFTER (b_i − M_i(Σ b))
 *
 * KINETIC2 relaxes once, takes Lax–Wendroff's V, and has half a step of σ and R on either side of
 * its update. As in the stencil, u is kept by itself and changes only by fluxes and sources. */
#ifndef TH_STAGES_H
#define TH_STAGES_H

#include "base/space.h"

#include <taho/medium.h>

/* Each is a function of h and a, so it has a value for each component and cell. */
typedef enum {
    TH_BEFORE,
    TH_HALF,
    TH_AFTER,
    TH_HALF_DECAY,
    TH_HALF_GAIN,
    TH_DECAY,
    TH_GAIN,
    TH_WEIGHTS
} th_weight;

/* The constants of one f_i. */
typedef struct {
    double nu, mu;
    ptrdiff_t upwind; /* −1 or 1, even at rest */
    bool moves;       /* ν or μ is not 0 */
    /* M_i is M[0] + M[1] u + M[2] u² if it is quadratic, or else M[1] u + M[2] times a feature. */
    double M[3];
} th_carrier;

/* What the passes of MUSCL, and KINETIC2's relaxation and update, branch on. */
enum {
    TH_PAIR = 1 << 0,         /* m = 2 */
    TH_INLINE_M = 1 << 1,     /* is_quadratic */
    TH_FUSES = 1 << 2,        /* and no stiff source comes between two stages, so they run as one */
    TH_KOREN = 1 << 3,        /* the slopes are limited, and k = 1 */
    TH_CLIPS = 1 << 4,        /* is_bounded */
    TH_UNLIMITED = 1 << 5,    /* is_smooth */
    TH_GRADED = 1 << 6,       /* is_graded */
    TH_ABSORBS = 1 << 7,      /* σ acts in these passes, */
    TH_ADDS_FIXED = 1 << 8,   /* or q, */
    TH_ADDS_SOURCE = 1 << 9,  /* or an explicit R, */
    TH_TALLIES = 1 << 10,     /* or any of them, or a stiff R */
    TH_DIFFUSES = 1 << 11,    /* D */
    TH_KEEPS_HALF = 1 << 12,  /* there are rows for g and p */
    TH_FIRST_RESTS = 1 << 13, /* no f_0 moves, */
    TH_OTHERS_REST = 1 << 14, /* or some other f_i does not */
    TH_LINEAR_M = 1 << 15     /* is_quadratic, and no M_i has a term in u² */
};

typedef struct th_stages {
    size_t k, m;
    int traits;
    double dt;
    bool is_muscl;
    bool is_bounded; /* MUSCL clips V and p, for a maximum principle */
    bool is_smooth;  /* MUSCL limits nothing */

    const th_space *space; /* borrowed, as is M */
    const double *M;       /* [m][k] functions */
    bool is_quadratic;     /* k = 1, and the M_i are of degree 2 at most */
    taho_varying_fn varying;
    void *varying_context;

    double scale; /* a typical size of u */
    size_t batch; /* the cells that callbacks want at once, or 0 */

    bool relaxes; /* false if r is 0 everywhere */
    bool absorbs, diffuses, has_fixed_source, is_stiff;
    taho_source_fn source;
    void *source_context;

    double delay;   /* KINETIC2 takes values f − delay r (M − f) */
    bool is_graded; /* r or σ varies in x, so each cell has weights of its own */
    double weights[TH_WEIGHTS * TAHO_MAX_COMPONENTS]; /* if not, [weights][k] */
    th_carrier carriers[];                            /* [m][k] */
} th_stages;

static inline bool th_stages_change_mass(const th_stages *stages) {
    return stages->absorbs || stages->has_fixed_source || stages->source;
}

/* Without absorption, those after the first three are 1. */
static inline size_t th_stages_weights(const th_stages *stages) {
    return stages->absorbs ? TH_WEIGHTS : TH_HALF_DECAY;
}

/* Fills so many weights for a row of cells, `stride` apart. σ is read only if the stages absorb. A
 * `rate` of NULL stands for the constant `uniform`. */
void th_stages_weigh(const th_stages *stages, size_t cells, const double *rate, double uniform,
                     const double *sigma, double *weights, size_t stride);

/* The traits of stages that are otherwise complete. */
int th_stages_traits(const th_stages *stages);

/* The ω by which KINETIC2 collides, for a step of h from values with a lag. */
double th_collision(double h, double lag);

#endif
