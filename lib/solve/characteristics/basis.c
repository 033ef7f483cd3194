/* Gauss's nodes, and the matrices of their Lagrange polynomials. */
#include "solve/characteristics/basis.h"

#include "base/eigen.h"

#include <math.h>
#include <string.h>

/* P_0 to P_degree at z in [−1, 1]. */
static void legendre_values(size_t degree, double z, double *P) {
    P[0] = 1;
    P[1] = z;
    for (size_t n = 1; n < degree; n++)
        P[n + 1] = ((double)(2 * n + 1) * z * P[n] - (double)n * P[n - 1]) / (double)(n + 1);
}

static void find_node(th_basis *basis, size_t j) {
    enum { NEWTON_STEPS = 7 }; /* the guess is good to 1% */
    const size_t count = basis->count;
    double P[TH_NODES + 1];
    double z = -cos(TH_PI * ((double)j + 0.75) / ((double)count + 0.5));
    double slope = 1;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        legendre_values(count, z, P);
        slope = (double)count * (P[count - 1] - z * P[count]) / (1 - z * z);
        z -= P[count] / slope;
    }
    basis->node[j] = (1 + z) / 2;
    basis->weight[j] = 1 / ((1 - z * z) * slope * slope);
    for (size_t n = 0; n < count; n++) {
        basis->legendre[n][j] = (double)(2 * n + 1) * basis->weight[j] * P[n];
        basis->end[0][j] += n % 2 ? -basis->legendre[n][j] : basis->legendre[n][j];
        basis->end[1][j] += basis->legendre[n][j];
    }
    for (size_t side = 0; side < 2; side++)
        basis->lift[side][j] = basis->end[side][j] / basis->weight[j];
}

/* ℓ_j(s) is proportional to this over s − node j. */
static double barycentric_weight(const th_basis *basis, size_t j) {
    return basis->end[0][j] * basis->node[j];
}

void th_basis_make(th_basis *basis, size_t count) {
    *basis = (th_basis){.count = count};
    for (size_t j = 0; j < count; j++)
        find_node(basis, j);
    for (size_t n = 0; n < count; n++)
        for (size_t j = 0; j < count; j++)
            if (j != n) {
                basis->slope[n][j] = barycentric_weight(basis, j) / barycentric_weight(basis, n) /
                                     (basis->node[n] - basis->node[j]);
                basis->slope[n][n] -= basis->slope[n][j];
            }
}

/* ℓ_j(s) is a constant times the products of s − node over the nodes before j and after it. */
void th_basis_restriction(const th_basis *basis, double from, double to, th_map *map) {
    double s[TH_NODES];
    double before[TH_NODES];
    double after[TH_NODES];
    double unit = 1;
    for (size_t n = 0; n < TH_NODES; n++) {
        s[n] = from + (to - from) * basis->node[n];
        before[n] = 1;
        unit *= basis->node[n];
    }
    for (size_t j = 0; j < TH_NODES; j++) {
        const double constant = -barycentric_weight(basis, j) / unit;
        for (size_t n = 0; n < TH_NODES; n++) {
            map->column[j][n] = constant * before[n];
            before[n] *= s[n] - basis->node[j];
        }
        after[j] = 1;
    }
    for (size_t j = TH_NODES; j-- > 0;)
        for (size_t n = 0; n < TH_NODES; n++) {
            map->column[j][n] *= after[n];
            after[n] *= s[n] - basis->node[j];
        }
}

void th_map_add(const th_map *map, double a, const double *x, double *y) {
    double sum[TH_NODES];
    memcpy(sum, y, sizeof sum);
    for (size_t j = 0; j < TH_NODES; j++)
#pragma GCC unroll 8
        for (size_t n = 0; n < TH_NODES; n++)
            sum[n] += a * x[j] * map->column[j][n];
    memcpy(y, sum, sizeof sum);
}
