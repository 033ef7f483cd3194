/* MUSCL for Reed's slab and for the column, whose Maxwellians are W_i u. */
#include "bench/plain_muscl.h"

#include <string.h>

enum { ORDINATES = 8 };

/* The half slope of an end cell, from b[0], b[in] and b[2 in]. */
static double end_slope(const double *b, ptrdiff_t in, double share) {
    const double rise = b[in] - b[0];
    const double half = clipped(rise, rise, b[2 * in] - b[in]) / 2;
    return rise > 0 ? least(half, share * most(b[0], 0)) : half;
}

static void add_up(ptrdiff_t n, ptrdiff_t s, const double *restrict f, double *restrict u) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        u[j] = 0;
        for (ptrdiff_t i = 0; i < ORDINATES; i++)
            u[j] += f[i * s + j];
    }
}

static void relax(ptrdiff_t n, double W, const double *restrict keep, const double *restrict u,
                  double *restrict f) {
    for (ptrdiff_t j = 0; j < n; j++) /* vectorised */
        f[j] = W * u[j] + keep[j] * (f[j] - W * u[j]);
}

static void slopes(ptrdiff_t n, ptrdiff_t upwind, double nu, double span, const double *restrict b,
                   const double *restrict q, const double *restrict half,
                   const double *restrict decay, const double *restrict gain, double *restrict S,
                   double *restrict g, double *restrict u) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        S[j] = koren(b[j] - b[j + upwind], b[j - upwind] - b[j], half[j]);
        g[j] = decay[j] * b[j] + gain[j] * (span * q[j] - nu * S[j]);
        u[j] += g[j];
    }
}

static void faces(ptrdiff_t n, double W, const double *restrict keep, const double *restrict u,
                  const double *restrict g, double *restrict V) {
    for (ptrdiff_t j = 0; j < n; j++) /* vectorised */
        V[j] += W * u[j] + keep[j] * (g[j] - W * u[j]);
}

static void update(ptrdiff_t n, ptrdiff_t upwind, double nu, double dt, const double *restrict V,
                   const double *restrict q, const double *restrict decay,
                   const double *restrict gain, double *restrict b, double *restrict u) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        b[j] = decay[j] * b[j] + gain[j] * (dt * q[j] + nu * (V[j + upwind] - V[j]));
        u[j] += b[j];
    }
}

/* The rows of `work`. */
enum { BEFORE, HALF, AFTER, BETWEEN, HALF_DECAY, HALF_GAIN, DECAY, GAIN, U, FACE, G = FACE + 8 };

static muscl_weights muscl_weigh(double h, double a) {
    const double gain = a > 0 ? -expm1(-a) / a : 1;
    const double after = (h + a > 0 ? -expm1(-h - a) / (h + a) : 1) / gain;
    const double decay = exp(-a);
    return (muscl_weights){.before = exp(-h) / after,
                           .half = after * (1 + decay) / (1 + exp(-h - a)),
                           .after = after,
                           .half_decay = 2 * decay / (1 + decay),
                           .half_gain = 2 * gain / (1 + decay),
                           .decay = decay,
                           .gain = gain};
}

void plain_muscl_prepare(plain_muscl *p) {
    p->w = muscl_weigh(p->rate[0] * p->dt, p->sigma[0] * p->dt);
    for (ptrdiff_t j = 0; j < p->cells; j++) {
        const muscl_weights w = muscl_weigh(p->rate[j] * p->dt, p->sigma[j] * p->dt);
        const double all[U] = {w.before,     w.half,      w.after, w.after * w.before,
                               w.half_decay, w.half_gain, w.decay, w.gain};
        for (ptrdiff_t row = 0; row < U; row++)
            p->work[row * p->stride + j] = all[row];
    }
}

static void step_slab(const plain_muscl *p, const double *keep) {
    const ptrdiff_t n = p->cells;
    const ptrdiff_t s = p->stride;
    double *w = p->work;
    double *u = w + U * s;
    double *V = w + FACE * s;
    memset(u, 0, (size_t)n * sizeof *u);
    for (ptrdiff_t i = 0; i < ORDINATES; i++) {
        double *b = p->f + i * s;
        b[-1] = p->f[(ORDINATES - 1 - i) * s];
        b[n] = b[n - 1] - 2 * end_slope(b + n - 1, -1, p->lambda[i] < 0 ? 1 : 0.5);
        slopes(n, p->lambda[i] < 0 ? 1 : -1, fabs(p->lambda[i]) * p->dt / p->dx, p->dt / 2, b,
               p->q + i * n, w + HALF * s, w + HALF_DECAY * s, w + HALF_GAIN * s, V + i * s,
               w + (G + i) * s, u);
    }
    for (ptrdiff_t i = 0; i < ORDINATES; i++)
        faces(n, p->W[i], w + HALF * s, u, w + (G + i) * s, V + i * s);
    memset(u, 0, (size_t)n * sizeof *u);
    for (ptrdiff_t i = 0; i < ORDINATES; i++) {
        V[i * s - 1] = V[(ORDINATES - 1 - i) * s];
        V[i * s + n] = 0;
        update(n, p->lambda[i] < 0 ? 1 : -1, fabs(p->lambda[i]) * p->dt / p->dx, p->dt, V + i * s,
               p->q + i * n, w + DECAY * s, w + GAIN * s, p->f + i * s, u);
    }
    for (ptrdiff_t i = 0; i < ORDINATES; i++)
        relax(n, p->W[i], keep, u, p->f + i * s);
}

void plain_muscl_reed(const plain_muscl *p, size_t steps) {
    double *u = p->work + U * p->stride;
    add_up(p->cells, p->stride, p->f, u);
    for (ptrdiff_t i = 0; i < ORDINATES; i++)
        relax(p->cells, p->W[i], p->work + BEFORE * p->stride, u, p->f + i * p->stride);
    for (size_t step = 1; step <= steps; step++)
        step_slab(p, p->work + (step < steps ? BETWEEN : AFTER) * p->stride);
}

/* In the column b_0 rests, and b_1 moves and diffuses. */
typedef struct {
    double nu, mu, W, half;
} column;

static void column_faces(column K, ptrdiff_t n, const double *restrict b0, const double *restrict b,
                         double *restrict V, double *restrict P) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double behind = b[j] - b[j - 1];
        const double ahead = b[j + 1] - b[j];
        const double S = koren(behind, ahead, K.half);
        const double g = b[j] - K.nu * S + K.mu / 2 * (ahead - behind);
        const double M = K.W * (b0[j] + g);
        const double d = M + K.half * (g - M) - b[j];
        const double limit = 0.25 * (most(0, least(behind, ahead)) - least(0, most(behind, ahead)));
        V[j] = b[j] + clipped(d + S, behind, ahead);
        P[j] = b[j] + least(limit, most(-limit, d));
    }
}

static void column_update(column K, double keep, ptrdiff_t n, const double *restrict V,
                          const double *restrict P, double *restrict b0, double *restrict b) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double f = b[j] + K.nu * (V[j - 1] - V[j]) + K.mu * (P[j + 1] - 2 * P[j] + P[j - 1]);
        const double u = b0[j] + f;
        b[j] = K.W * u + keep * (f - K.W * u);
        b0[j] = u - b[j];
    }
}

static void column_relax(double W, double keep, ptrdiff_t n, double *restrict b0,
                         double *restrict b) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double u = b0[j] + b[j];
        b[j] = W * u + keep * (b[j] - W * u);
        b0[j] = u - b[j];
    }
}

void plain_muscl_column(const plain_muscl *p, size_t steps) {
    const muscl_weights w = p->w;
    const column K = {p->lambda[1] * p->dt / p->dx, p->D * p->dt / p->dx / p->dx, p->W[1], w.half};
    const ptrdiff_t n = p->cells;
    double *b = p->f + p->stride;
    double *V = p->work;
    double *P = p->work + p->stride;
    column_relax(K.W, w.before, n, p->f, b);
    for (size_t step = 1; step <= steps; step++) {
        b[-1] = b[0] - 2 * end_slope(b, 1, 1);
        b[n] = b[n - 1];
        column_faces(K, n, p->f, b, V, P);
        V[-1] = 1;
        V[0] = b[0] + clipped(V[0] - b[0], b[0] - 1, b[0] - 1);
        P[-1] = P[0];
        P[n] = P[n - 1];
        column_update(K, step < steps ? w.after * w.before : w.after, n, V, P, p->f, b);
    }
}
