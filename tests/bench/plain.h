/* The plain loops: each method's formula written out for one model, with τ = 1, `restrict` and
 * hoisted constants. They are built with -O3 -march=native, and the build checks that each loop
 * marked "vectorised" is. */
#ifndef BENCH_PLAIN_H
#define BENCH_PLAIN_H

#include <stddef.h>

/* Periodic rows of f, each aligned to a cache line and with a ghost cell at either end. */
typedef struct {
    size_t rows, cells, stride;
    double *f, *next;
    double *u; /* a spare row */
    double dx, dt;
    const double *lambda; /* [m] */
    const double *W, *g;  /* [m][k][k] */
    const double *A;      /* [k][k] */
} plain;

typedef void plain_fn(plain *p, size_t steps);

/* Jin–Xin with F = u − u², and the paper's three velocities with the same F and β = 0.1. */
plain_fn plain_taho_2x2, plain_kinetic2_2x2, plain_taho_3x3, plain_kinetic2_3x3;
/* M_i = W_i u, for k = 1. */
plain_fn plain_taho_linear, plain_kinetic2_linear;
/* Jin–Xin for shallow water. */
plain_fn plain_taho_water, plain_kinetic2_water;

/* The callbacks that libtaho is given, built with the same flags. */
int native_traffic_flux(void *context, size_t points, const double *u, double *F);
int native_water_flux(void *context, size_t points, const double *u, double *F);
int native_water_jacobian(void *context, size_t points, const double *u, double *J);

/* Does nothing but multiply-adds, on vectors of so many lanes, and returns how many it did. */
double native_multiply_adds(size_t lanes, size_t rounds);

static inline void plain_wrap(const plain *p, double *f, size_t rows) {
    for (double *row = f; row < f + rows * p->stride; row += p->stride) {
        row[-1] = row[p->cells - 1];
        row[p->cells] = row[0];
    }
}

static inline void plain_swap(plain *p) {
    double *old = p->f;
    p->f = p->next;
    p->next = old;
}

/* Lax–Wendroff's weights of the cells j − 1, j and j + 1. */
typedef struct {
    double left, centre, right;
} weights;

static inline weights lax_wendroff(double nu) {
    return (weights){nu * (nu + 1) / 2, 1 - nu * nu, nu * (nu - 1) / 2};
}

static inline double moved(weights w, const double *f) {
    return w.left * f[-1] + w.centre * f[0] + w.right * f[1];
}

#endif
