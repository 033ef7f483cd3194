/* Jin–Xin with F = u − u², so a = 1. */
#include "bench/plain.h"

typedef struct {
    double nu, h, half_over_lambda;
    double m1, m2;         /* (λ − a²ρ)/(2a±) */
    double gamma1, gamma2; /* |γ| */
    double d1, d2;         /* ρ a∓²/(4λ) */
    double c;              /* ρ Δx/2 */
} taho_constants;

/* The explicit scheme that follows the paper's 2×2 monotonicity proposition. */
CELL void taho_cell(const taho_constants *K, ptrdiff_t d, const double *f1, const double *f2,
                    double *g1, double *g2) {
    const double ul = f1[-d] + f2[-d];
    const double u = *f1 + *f2;
    const double ur = f1[d] + f2[d];
    const double M1 = 0.5 * u - K->half_over_lambda * (u - u * u);
    const double M2 = 0.5 * u + K->half_over_lambda * (u - u * u);
    const double M1r = 0.5 * ur - K->half_over_lambda * (ur - ur * ur);
    const double M2l = 0.5 * ul + K->half_over_lambda * (ul - ul * ul);
    const double new1 =
        *f1 + K->nu * (f1[d] - *f1) +
        K->h * ((1 - K->m1) * M1 + K->m1 * M1r - ((1 - K->gamma1) * *f1 + K->gamma1 * f1[d]) -
                K->d1 * (ur - u) + K->c * (*f1 - M1));
    *g2 = *f2 - K->nu * (*f2 - f2[-d]) +
          K->h * (K->m2 * M2l + (1 - K->m2) * M2 - (K->gamma2 * f2[-d] + (1 - K->gamma2) * *f2) +
                  K->d2 * (u - ul) + K->c * (*f2 - M2));
    *g1 = new1;
}

static void taho_rows(taho_constants K, size_t n, const double *restrict f1,
                      const double *restrict f2, double *restrict g1, double *restrict g2) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        taho_cell(&K, 1, f1 + j, f2 + j, g1 + j, g2 + j);
}

static void taho_records(taho_constants K, size_t n, const double *restrict f, double *restrict g) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        taho_cell(&K, 2, f + 2 * j, f + 2 * j + 1, g + 2 * j, g + 2 * j + 1);
}

void plain_taho_2x2(plain *p, size_t steps) {
    const double lambda = p->lambda[1];
    const double rho = p->dt / p->dx;
    const double plus = lambda + 1;
    const double minus = lambda - 1;
    const taho_constants K = {.nu = rho * lambda,
                              .h = p->dt,
                              .half_over_lambda = 0.5 / lambda,
                              .m1 = (lambda - rho) / (2 * plus),
                              .m2 = (lambda - rho) / (2 * minus),
                              .gamma1 = (lambda + rho * (2 * lambda + 1)) / (2 * plus),
                              .gamma2 = (lambda - rho * (2 * lambda - 1)) / (2 * minus),
                              .d1 = rho * minus * minus / (4 * lambda),
                              .d2 = rho * plus * plus / (4 * lambda),
                              .c = p->dt / 2};
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 2);
        if (p->has_records)
            taho_records(K, p->cells, p->f, p->next);
        else
            taho_rows(K, p->cells, p->f, p->f + p->stride, p->next, p->next + p->stride);
    }
}

static void kinetic2_step(weights w1, weights w2, double omega, double half_over_lambda, size_t n,
                          const double *restrict f1, const double *restrict f2, double *restrict g1,
                          double *restrict g2) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const double t1 = moved(w1, f1 + j);
        const double t2 = moved(w2, f2 + j);
        const double u = t1 + t2;
        const double v = half_over_lambda * (u - u * u);
        g1[j] = t1 + omega * (0.5 * u - v - t1);
        g2[j] = t2 + omega * (0.5 * u + v - t2);
    }
}

void plain_kinetic2_2x2(plain *p, size_t steps) {
    const double nu = p->dt / p->dx * p->lambda[1];
    const double omega = p->dt / (1 + p->dt / 2);
    const double half_over_lambda = 0.5 / p->lambda[1];
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 2);
        kinetic2_step(lax_wendroff(-nu), lax_wendroff(nu), omega, half_over_lambda, p->cells, p->f,
                      p->f + p->stride, p->next, p->next + p->stride);
    }
}

typedef struct {
    double f1, f2;
} pair;

static inline pair collided(double omega, double half_over_lambda, double f1, double f2) {
    const double u = f1 + f2;
    const double S = 0.5 * u - half_over_lambda * (u - u * u) - f1;
    return (pair){f1 + omega * S, f2 - omega * S};
}

CELL void true_f_cell(const trapezoid *K, ptrdiff_t d, const double *f1, const double *f2,
                      double *g1, double *g2) {
    const pair l = collided(K->before, K->half_over_lambda, f1[-d], f2[-d]);
    const pair c = collided(K->before, K->half_over_lambda, *f1, *f2);
    const pair r = collided(K->before, K->half_over_lambda, f1[d], f2[d]);
    const pair g = collided(K->after, K->half_over_lambda, weighted(K->leftward, l.f1, c.f1, r.f1),
                            weighted(K->rightward, l.f2, c.f2, r.f2));
    *g1 = g.f1;
    *g2 = g.f2;
}

static void true_f_rows(trapezoid K, size_t n, const double *restrict f1, const double *restrict f2,
                        double *restrict g1, double *restrict g2) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        true_f_cell(&K, 1, f1 + j, f2 + j, g1 + j, g2 + j);
}

static void true_f_records(trapezoid K, size_t n, const double *restrict f, double *restrict g) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        true_f_cell(&K, 2, f + 2 * j, f + 2 * j + 1, g + 2 * j, g + 2 * j + 1);
}

void plain_true_f_2x2(plain *p, size_t steps) {
    const trapezoid K = trapezoid_for(p, p->lambda[1]);
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 2);
        if (p->has_records)
            true_f_records(K, p->cells, p->f, p->next);
        else
            true_f_rows(K, p->cells, p->f, p->f + p->stride, p->next, p->next + p->stride);
    }
}

int native_traffic_flux(void *context, size_t points, const double *restrict u,
                        double *restrict F) {
    (void)context;
    for (size_t j = 0; j < points; j++) /* vectorised */
        F[j] = u[j] - u[j] * u[j];
    return 0;
}
