/* MUSCL's plain loops. Called a step at a time they are the formula as it is written: from f to b,
 * to the faces, and across them to f. Called for many, they have the library's own short cut, and
 * go from one b straight to the next. */
#ifndef BENCH_PLAIN_MUSCL_H
#define BENCH_PLAIN_MUSCL_H

#include <math.h>
#include <stddef.h>

typedef struct {
    double before, half, after, half_decay, half_gain, decay, gain;
} muscl_weights;

/* Rows of f, each aligned and with a spare line either side. `work` has room for 25 more. */
typedef struct {
    ptrdiff_t cells, stride;
    double *f, *work;
    double dx, dt;
    const double *lambda;
    const double *rate, *sigma, *q, *W; /* of each cell, or of each velocity */
    double D;
    muscl_weights w; /* of the first cell */
} plain_muscl;

/* Finds the weights. */
void plain_muscl_prepare(plain_muscl *p);

typedef void plain_muscl_fn(const plain_muscl *p, size_t steps);

/* Jin–Xin on a ring, for F = u − u² and for Euler's equations. */
plain_muscl_fn plain_muscl_traffic, plain_muscl_euler;
/* Reed's slab between a wall and a vacuum, and the column with a feed of 1. */
plain_muscl_fn plain_muscl_reed, plain_muscl_column;

static inline double least(double a, double b) {
    return a < b ? a : b;
}

static inline double most(double a, double b) {
    return a > b ? a : b;
}

/* Half of van Leer's mean, with no branch. */
static inline double half_slope(double a, double b) {
    return (a * b + fabs(a * b)) / (2 * (a + b) + 1e-300);
}

/* Puts d between 0 and the minmod of a and b. */
static inline double clipped(double d, double a, double b) {
    return least(most(0, least(a, b)), most(least(0, most(a, b)), d));
}

static inline double koren(double behind, double ahead, double half) {
    const double share = 0.65 + 0.35 * half;
    return least(
        share * most(0, least(behind, ahead)),
        most(share * least(0, most(behind, ahead)), (1.0 / 6) * behind + (1.0 / 3) * ahead));
}

#endif
