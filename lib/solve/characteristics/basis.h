/* Polynomials on [0, 1], given by their values at Gauss's nodes. */
#ifndef TH_BASIS_H
#define TH_BASIS_H

#include <stddef.h>

/* The nodes of a cell in x, and the most in t. Eight doubles fill the widest vector. */
enum { TH_NODES = 8 };

/* A matrix that acts on values, stored by columns: entry [j][n] is the share of input j in
 * output n. */
typedef struct {
    double column[TH_NODES][TH_NODES];
} th_map;

/* Of the Lagrange polynomials ℓ_j. Entries past `count` are zero. */
typedef struct {
    size_t count;
    double node[TH_NODES], weight[TH_NODES];
    double end[2][TH_NODES];             /* ℓ_j(0) and ℓ_j(1) */
    double lift[2][TH_NODES];            /* the same over the weights: a delta function there */
    double slope[TH_NODES][TH_NODES];    /* [n][j]: ℓ_j' at node n */
    double legendre[TH_NODES][TH_NODES]; /* [n][j]: the coefficient of P_n in ℓ_j */
} th_basis;

void th_basis_make(th_basis *basis, size_t count);

/* The map from the values to those at the nodes of [from, to]. */
void th_basis_restriction(const th_basis *basis, double from, double to, th_map *map);

/* y += a (map x). */
void th_map_add(const th_map *map, double a, const double *x, double *y);

static inline double th_nodes_dot(const double *a, const double *b) {
    return ((a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])) +
           ((a[4] * b[4] + a[5] * b[5]) + (a[6] * b[6] + a[7] * b[7]));
}

#endif
