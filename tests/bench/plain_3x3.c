/* The paper's three velocities with F = u − u², so a = 1. */
#include "bench/plain.h"

#include <math.h>

static const double beta = 0.1;

typedef struct {
    double u, M[3];
} equilibrium;

static inline equilibrium maxwellians(double half_over_lambda, double u) {
    const double F = u - u * u;
    const double gamma = 0.25 + (u - 0.5) * fabs(u - 0.5); /* γ' = |F'| */
    const double M1 = half_over_lambda * (gamma - F) + beta / 2 * u;
    const double M3 = half_over_lambda * (gamma + F) + beta / 2 * u;
    return (equilibrium){u, {M1, u - M1 - M3, M3}};
}

typedef struct {
    double nu, h, sum, half_over_lambda;
    double g[3], of_M[3], of_F[3]; /* Γ_i = of_M M_i + of_F (u − F) */
    double u0, u1, bend0, bend1;   /* where D = Γ_2 − g_2 u turns, and D''/8 there */
} taho_constants;

static inline double Gamma(const taho_constants *K, int i, equilibrium e) {
    return K->of_M[i] * e.M[i] + K->of_F[i] * e.u * e.u;
}

/* B_1 of the resting velocity: the part of D that rises, which is below u0 and above u1. */
static inline double rising(const taho_constants *K, equilibrium e) {
    const double below = e.u - K->u0 - fabs(e.u - K->u0);
    const double above = e.u - K->u1 + fabs(e.u - K->u1);
    return K->bend0 * below * below + K->bend1 * above * above;
}

CELL void taho_cell(const taho_constants *K, ptrdiff_t d, const double *f1, const double *f2,
                    const double *f3, double g[3]) {
    const equilibrium l = maxwellians(K->half_over_lambda, f1[-d] + f2[-d] + f3[-d]);
    const equilibrium c = maxwellians(K->half_over_lambda, *f1 + *f2 + *f3);
    const equilibrium r = maxwellians(K->half_over_lambda, f1[d] + f2[d] + f3[d]);
    g[0] = *f1 + K->nu * (f1[d] - *f1) +
           K->h * (K->sum * (c.M[0] - *f1) + Gamma(K, 0, r) - Gamma(K, 0, c) -
                   K->g[0] * (f1[d] - *f1));
    g[1] = *f2 + K->h * (K->sum * (c.M[1] - *f2) + Gamma(K, 1, c) - Gamma(K, 1, l) -
                         K->g[1] * (*f2 - f2[-d]) + rising(K, l) - 2 * rising(K, c) + rising(K, r));
    g[2] = *f3 - K->nu * (*f3 - f3[-d]) +
           K->h * (K->sum * (c.M[2] - *f3) + Gamma(K, 2, c) - Gamma(K, 2, l) -
                   K->g[2] * (*f3 - f3[-d]));
}

static void taho_rows(taho_constants K, size_t n, const double *restrict f1,
                      const double *restrict f2, const double *restrict f3, double *restrict g1,
                      double *restrict g2, double *restrict g3) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        double g[3];
        taho_cell(&K, 1, f1 + j, f2 + j, f3 + j, g);
        g1[j] = g[0];
        g2[j] = g[1];
        g3[j] = g[2];
    }
}

static void taho_records(taho_constants K, size_t n, const double *restrict f, double *restrict g) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        taho_cell(&K, 3, f + 3 * j, f + 3 * j + 1, f + 3 * j + 2, g + 3 * j);
}

void plain_taho_3x3(plain *p, size_t steps) {
    const double lambda = p->lambda[2];
    const double alpha = 1 + beta * lambda;
    const double rho = p->dt / p->dx;
    const double outer = lambda * (1 - rho * alpha) / 2;
    taho_constants K = {
        .nu = rho * lambda,
        .h = p->dt,
        .sum = 1 - p->dt / 2,
        .half_over_lambda = 0.5 / lambda,
        .g = {p->g[0], p->g[1], p->g[2]},
        .of_M = {outer / (lambda + 1), -rho * lambda * alpha / 2, -outer / (lambda - 1)},
        .of_F = {rho * (alpha - 1) / (4 * lambda), rho * (lambda - alpha) / (2 * lambda),
                 rho * (alpha + 1) / (4 * lambda)}};
    /* D' = level − of_M |F'|/λ − of_F F', with F' = 1 − 2u. */
    const double level = K.of_M[1] * (1 - beta) + K.of_F[1] - K.g[1];
    K.u0 = (1 - level / (K.of_F[1] + K.of_M[1] / lambda)) / 2;
    K.u1 = (1 - level / (K.of_F[1] - K.of_M[1] / lambda)) / 2;
    K.bend0 = (K.of_F[1] + K.of_M[1] / lambda) / 4;
    K.bend1 = (K.of_F[1] - K.of_M[1] / lambda) / 4;
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 3);
        if (p->has_records)
            taho_records(K, p->cells, p->f, p->next);
        else
            taho_rows(K, p->cells, p->f, p->f + s, p->f + 2 * s, p->next, p->next + s,
                      p->next + 2 * s);
    }
}

static void kinetic2_step(weights w1, weights w3, double omega, double half_over_lambda, size_t n,
                          const double *restrict f1, const double *restrict f2,
                          const double *restrict f3, double *restrict g1, double *restrict g2,
                          double *restrict g3) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const double t1 = moved(w1, f1 + j);
        const double t3 = moved(w3, f3 + j);
        const equilibrium e = maxwellians(half_over_lambda, t1 + f2[j] + t3);
        g1[j] = t1 + omega * (e.M[0] - t1);
        g2[j] = f2[j] + omega * (e.M[1] - f2[j]);
        g3[j] = t3 + omega * (e.M[2] - t3);
    }
}

void plain_kinetic2_3x3(plain *p, size_t steps) {
    const double nu = p->dt / p->dx * p->lambda[2];
    const double omega = p->dt / (1 + p->dt / 2);
    const double half_over_lambda = 0.5 / p->lambda[2];
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 3);
        kinetic2_step(lax_wendroff(-nu), lax_wendroff(nu), omega, half_over_lambda, p->cells, p->f,
                      p->f + s, p->f + 2 * s, p->next, p->next + s, p->next + 2 * s);
    }
}

typedef struct {
    double f1, f2, f3;
} triple;

static inline triple collided(double omega, double half_over_lambda, double f1, double f2,
                              double f3) {
    const equilibrium e = maxwellians(half_over_lambda, f1 + f2 + f3);
    return (triple){f1 + omega * (e.M[0] - f1), f2 + omega * (e.M[1] - f2),
                    f3 + omega * (e.M[2] - f3)};
}

CELL triple true_f_cell(const trapezoid *K, ptrdiff_t d, const double *f1, const double *f2,
                        const double *f3) {
    const triple l = collided(K->before, K->half_over_lambda, f1[-d], f2[-d], f3[-d]);
    const triple c = collided(K->before, K->half_over_lambda, *f1, *f2, *f3);
    const triple r = collided(K->before, K->half_over_lambda, f1[d], f2[d], f3[d]);
    return collided(K->after, K->half_over_lambda, weighted(K->leftward, l.f1, c.f1, r.f1), c.f2,
                    weighted(K->rightward, l.f3, c.f3, r.f3));
}

static void true_f_rows(trapezoid K, size_t n, const double *restrict f1, const double *restrict f2,
                        const double *restrict f3, double *restrict g1, double *restrict g2,
                        double *restrict g3) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const triple g = true_f_cell(&K, 1, f1 + j, f2 + j, f3 + j);
        g1[j] = g.f1;
        g2[j] = g.f2;
        g3[j] = g.f3;
    }
}

static void true_f_records(trapezoid K, size_t n, const double *restrict f, double *restrict g) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const triple cell = true_f_cell(&K, 3, f + 3 * j, f + 3 * j + 1, f + 3 * j + 2);
        g[3 * j] = cell.f1;
        g[3 * j + 1] = cell.f2;
        g[3 * j + 2] = cell.f3;
    }
}

void plain_true_f_3x3(plain *p, size_t steps) {
    const trapezoid K = trapezoid_for(p, p->lambda[2]);
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 3);
        if (p->has_records)
            true_f_records(K, p->cells, p->f, p->next);
        else
            true_f_rows(K, p->cells, p->f, p->f + s, p->f + 2 * s, p->next, p->next + s,
                        p->next + 2 * s);
    }
}
