/* MUSCL for Jin–Xin models. The rows are b_0 of the velocity −λ, and b_1. */
#include "bench/plain_muscl.h"

typedef struct {
    double nu, over_lambda, half;
} constants;

static void wrap(const plain_muscl *p, double *rows, ptrdiff_t count) {
    for (double *row = rows; row < rows + count * p->stride; row += p->stride) {
        row[-1] = row[p->cells - 1];
        row[p->cells] = row[0];
    }
}

static inline double traffic_m0(constants K, double u) {
    return 0.5 * (u - K.over_lambda * (u - u * u));
}

static void traffic_faces(constants K, ptrdiff_t n, const double *restrict b0,
                          const double *restrict b1, double *restrict V0, double *restrict V1) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double behind0 = b0[j] - b0[j + 1];
        const double ahead0 = b0[j - 1] - b0[j];
        const double behind1 = b1[j] - b1[j - 1];
        const double ahead1 = b1[j + 1] - b1[j];
        const double S0 = koren(behind0, ahead0, K.half);
        const double S1 = koren(behind1, ahead1, K.half);
        const double g0 = b0[j] - K.nu * S0;
        const double u = g0 + b1[j] - K.nu * S1;
        const double M = traffic_m0(K, u);
        const double p0 = M + K.half * (g0 - M);
        V0[j] = b0[j] + clipped(p0 + S0 - b0[j], behind0, ahead0);
        V1[j] = b1[j] + clipped(u - p0 + S1 - b1[j], behind1, ahead1);
    }
}

static void traffic_update(constants K, double keep, ptrdiff_t n, const double *restrict V0,
                           const double *restrict V1, double *restrict b0, double *restrict b1) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double f0 = b0[j] + K.nu * (V0[j + 1] - V0[j]);
        const double u = f0 + b1[j] + K.nu * (V1[j - 1] - V1[j]);
        const double M = traffic_m0(K, u);
        b0[j] = M + keep * (f0 - M);
        b1[j] = u - b0[j];
    }
}

static void traffic_relax(constants K, double keep, ptrdiff_t n, double *restrict b0,
                          double *restrict b1) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double u = b0[j] + b1[j];
        const double M = traffic_m0(K, u);
        b0[j] = M + keep * (b0[j] - M);
        b1[j] = u - b0[j];
    }
}

void plain_muscl_traffic(const plain_muscl *p, size_t steps) {
    const muscl_weights w = p->w;
    const constants K = {p->lambda[1] * p->dt / p->dx, 1 / p->lambda[1], w.half};
    const ptrdiff_t s = p->stride;
    double *V = p->work;
    traffic_relax(K, w.before, p->cells, p->f, p->f + s);
    for (size_t step = 1; step <= steps; step++) {
        wrap(p, p->f, 2);
        traffic_faces(K, p->cells, p->f, p->f + s, V, V + s);
        wrap(p, V, 2);
        traffic_update(K, step < steps ? w.after * w.before : w.after, p->cells, V, V + s, p->f,
                       p->f + s);
    }
}

static inline void euler_flux(const double u[3], double F[3]) {
    const double v = u[1] / u[0];
    const double pressure = 0.4 * (u[2] - 0.5 * u[1] * v);
    F[0] = u[1];
    F[1] = u[1] * v + pressure;
    F[2] = (u[2] + pressure) * v;
}

/* The six rows of one array do not overlap, which `restrict` cannot say. */
#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

static void euler_faces(constants K, ptrdiff_t n, ptrdiff_t s, const double *restrict b,
                        double *restrict V) {
    INDEPENDENT
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        double S[6], g[3], u[3], F[3];  /* NOLINT(readability-isolate-declaration) */
#pragma GCC unroll 3
        for (ptrdiff_t c = 0; c < 3; c++) {
            const double *b0 = b + c * s + j;
            const double *b1 = b0 + 3 * s;
            S[c] = half_slope(b0[0] - b0[1], b0[-1] - b0[0]);
            S[3 + c] = half_slope(b1[0] - b1[-1], b1[1] - b1[0]);
            g[c] = b0[0] - K.nu * S[c];
            u[c] = g[c] + b1[0] - K.nu * S[3 + c];
        }
        euler_flux(u, F);
#pragma GCC unroll 3
        for (ptrdiff_t c = 0; c < 3; c++) {
            const double M = 0.5 * (u[c] - K.over_lambda * F[c]);
            const double p0 = M + K.half * (g[c] - M);
            V[c * s + j] = p0 + S[c];
            V[(3 + c) * s + j] = u[c] - p0 + S[3 + c];
        }
    }
}

/* Without `moves` it only relaxes. */
static inline __attribute__((always_inline)) void euler_update(constants K, int moves, double keep,
                                                               ptrdiff_t n, ptrdiff_t s,
                                                               const double *restrict V,
                                                               double *restrict b) {
    INDEPENDENT
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        double f[3], u[3], F[3];        /* NOLINT(readability-isolate-declaration) */
#pragma GCC unroll 3
        for (ptrdiff_t c = 0; c < 3; c++) {
            const double *V0 = V + c * s + j;
            const double *V1 = V0 + 3 * s;
            f[c] = b[c * s + j] + (moves ? K.nu * (V0[1] - V0[0]) : -0.0);
            u[c] = f[c] + b[(3 + c) * s + j] + (moves ? K.nu * (V1[-1] - V1[0]) : -0.0);
        }
        euler_flux(u, F);
#pragma GCC unroll 3
        for (ptrdiff_t c = 0; c < 3; c++) {
            const double M = 0.5 * (u[c] - K.over_lambda * F[c]);
            const double b0 = M + keep * (f[c] - M);
            b[c * s + j] = b0;
            b[(3 + c) * s + j] = u[c] - b0;
        }
    }
}

void plain_muscl_euler(const plain_muscl *p, size_t steps) {
    const muscl_weights w = p->w;
    const constants K = {p->lambda[1] * p->dt / p->dx, 1 / p->lambda[1], w.half};
    euler_update(K, 0, w.before, p->cells, p->stride, p->work, p->f);
    for (size_t step = 1; step <= steps; step++) {
        wrap(p, p->f, 6);
        euler_faces(K, p->cells, p->stride, p->f, p->work);
        wrap(p, p->work, 6);
        euler_update(K, 1, step < steps ? w.after * w.before : w.after, p->cells, p->stride,
                     p->work, p->f);
    }
}
