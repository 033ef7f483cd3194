/* The implicit stage of a stiff source; vector_implicit.h has its mathematics. */
#ifndef TH_IMPLICIT_H
#define TH_IMPLICIT_H

#include "kernel/passes.h"

/* The share of a component's size by which it is moved for a difference: about √ε. */
#define TH_NUDGE 0x1p-24

/* The share of that size which Newton may leave. */
#define TH_TOLERANCE 1e-12

/* A step goes at most so many times a component's size, or the model's scale if that is more. A
 * Jacobian that is near 0, or lost in rounding, would throw it where an exponential R takes
 * hundreds of steps to come back from. */
#define TH_STRIDE 16

/* A step that takes a value past 0, by more than this share of what it was, is stopped at 0. */
#define TH_OVERSHOOT 1e-6

/* The most times that one step is cut short. */
enum { TH_RETREATS = 8 };

/* Asks for the mean R over a span of time from t, which leads to the values
 *
 *     Y = base + gain span R,    relaxed by the weight `relaxation`, unless that is TH_WEIGHTS.
 *
 * With a `start` it is second order. Without one, or where that takes a value past 0, it is R(Y).
 */
typedef struct {
    const double *base, *start;
    th_weight gain, relaxation;
    double t, span;
} th_implicit;

/* A batch of cells, as packed rows of `points`. */
struct th_newton {
    const th_strip *strip;
    size_t n, k, points; /* n = m k */
    bool relaxes;
    double c, beta, t;                                      /* of the stage; β includes the span */
    double *base, *start, *prior, *K, *step, *y, *response; /* [n] */
    double *differences;                   /* [n][n]: of the response, for each nudge */
    double *u, *gain, *relaxation, *scale; /* [k] */
    double *features, *x, *last;
    double *matrix; /* [n][n + 1] vectors */
    bool is_wary;   /* steps may be cut short */
    double *seen; /* [n + k]: the f and u before the last step; ∞ for one that has been stopped */
    double *bound; /* the residual before that step; ∞ until the lane has been stopped */
};

/* The doubles that it needs for a strip of so many cells. */
size_t th_implicit_memory(const th_stages *stages, size_t cells);

/* Fills the strip's source rows. */
taho_status th_implicit_solve(th_strip *strip, const th_implicit *problem);

#endif
