/* The plain loops: each method's formula written out for one model, with τ = 1, `restrict` and
 * hoisted constants. They are built with -O3 -march=native, and the build checks that each loop
 * marked "vectorised" is. */
#ifndef BENCH_PLAIN_H
#define BENCH_PLAIN_H

#include <taho/scheme.h>

#include <stdbool.h>
#include <stddef.h>

/* Periodic rows of f, each aligned to a cache line and with a ghost cell at either end. */
typedef struct {
    size_t rows, cells, stride;
    bool has_records; /* the f_i of a cell lie side by side instead, and the stride is 1 */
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
/* KINETIC2 on those two, with the true f between steps. Both and TAHO also take records. */
plain_fn plain_true_f_2x2, plain_true_f_3x3;
/* M_i = W_i u, for k = 1. */
plain_fn plain_taho_linear, plain_kinetic2_linear;
/* Jin–Xin for shallow water. */
plain_fn plain_taho_water, plain_kinetic2_water;
/* Jin–Xin for Euler's equations. */
plain_fn plain_taho_euler, plain_kinetic2_euler;

/* The callbacks that libtaho is given, built with the same flags. */
int native_traffic_flux(void *context, size_t points, const double *u, double *F);
int native_water_flux(void *context, size_t points, const double *u, double *F);
int native_water_jacobian(void *context, size_t points, const double *u, double *J);
int native_euler_flux(void *context, size_t points, const double *u, double *F);
int native_euler_jacobian(void *context, size_t points, const double *u, double *J);

/* The instruction set to which libtaho is held, so that it has no more than the plain loops. */
taho_isa native_isa(void);

/* Does nothing but multiply-adds, on vectors of so many lanes, and returns how many it did. */
double native_multiply_adds(size_t lanes, size_t rounds);

/* The update of one cell, whose neighbours are d doubles away, for loops on either layout. */
#define CELL static inline __attribute__((always_inline))

static inline size_t plain_cell_stride(const plain *p) {
    return p->has_records ? p->rows : 1;
}

static inline void plain_wrap(const plain *p, double *f, size_t rows) {
    const size_t d = plain_cell_stride(p);
    for (double *row = f; row < f + rows * p->stride; row += p->stride) {
        *(row - d) = row[(p->cells - 1) * d];
        row[p->cells * d] = row[0];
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

static inline double weighted(weights w, double left, double centre, double right) {
    return w.left * left + w.centre * centre + w.right * right;
}

static inline double moved(weights w, const double *f) {
    return weighted(w, f[-1], f[0], f[1]);
}

/* KINETIC2 on the true f: an explicit half collision, transport at ∓λ, and an implicit half. */
typedef struct {
    weights leftward, rightward;
    double before, after, half_over_lambda;
} trapezoid;

static inline trapezoid trapezoid_for(const plain *p, double lambda) {
    const double nu = p->dt / p->dx * lambda;
    return (trapezoid){lax_wendroff(-nu), lax_wendroff(nu), p->dt / 2, p->dt / (2 + p->dt),
                       0.5 / lambda};
}

#endif
