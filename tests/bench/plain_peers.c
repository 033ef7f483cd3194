/* The inner loops of the peers. */
#include "bench/measure.h"
#include "bench/peers.h"

#include <math.h>
#include <stdlib.h>

static void stream_and_collide(double omega, ptrdiff_t n, const double *restrict f1,
                               const double *restrict f2, double *restrict g1,
                               double *restrict g2) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double u = f1[j + 1] + f2[j - 1];
        const double change = omega * (0.5 * u - 0.5 / TRAFFIC_LAMBDA * (u - u * u) - f1[j + 1]);
        g1[j] = f1[j + 1] + change;
        g2[j] = f2[j - 1] - change;
    }
}

bool plain_lattice_boltzmann(size_t setting, size_t cells, double dx, double *u) {
    (void)setting;
    const double dt = dx / TRAFFIC_LAMBDA;
    const size_t stride = (cells / 8 * 8 + 16) | 8;
    double *storage = aligned_doubles(4 * stride + 8);
    double *f = storage + 8;
    double *g = f + 2 * stride;
    for (size_t j = 2; j + 2 < cells; j++) {
        const double even = without_sawtooth(u + j);
        f[j] = 0.5 * even - 0.5 / TRAFFIC_LAMBDA * (even - even * even);
        f[stride + j] = even - f[j];
    }
    for (long step = lround(TRAFFIC_T / dt); step > 0; step--) {
        stream_and_collide(dt / (1 + dt / 2), (ptrdiff_t)cells, f, f + stride, g, g + stride);
        double *old = f;
        f = g;
        g = old;
    }
    for (size_t j = 0; j < cells; j++)
        u[j] = f[j] + f[stride + j];
    free(storage);
    return true;
}

void native_lines(size_t cells, double dx, const double *restrict y, double *restrict rate) {
    const double *u = y;
    const double *v = y + cells;
    const double half = 0.5 / dx;
    for (size_t j = 1; j < cells - 1; j++) /* vectorised */
        rate[j] = half * (v[j - 1] - v[j + 1]);
    for (size_t j = 1; j < cells - 1; j++) /* vectorised */
        rate[cells + j] = half * (TRAFFIC_LAMBDA * TRAFFIC_LAMBDA) * (u[j - 1] - u[j + 1]) + u[j] -
                          u[j] * u[j] - v[j];
    rate[0] = rate[cells - 1] = rate[cells] = rate[2 * cells - 1] = 0;
}
