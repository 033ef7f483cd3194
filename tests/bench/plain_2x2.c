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
static void taho_step(taho_constants K, ptrdiff_t n, const double *restrict f1,
                      const double *restrict f2, double *restrict g1, double *restrict g2) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double ul = f1[j - 1] + f2[j - 1];
        const double u = f1[j] + f2[j];
        const double ur = f1[j + 1] + f2[j + 1];
        const double M1 = 0.5 * u - K.half_over_lambda * (u - u * u);
        const double M2 = 0.5 * u + K.half_over_lambda * (u - u * u);
        const double M1r = 0.5 * ur - K.half_over_lambda * (ur - ur * ur);
        const double M2l = 0.5 * ul + K.half_over_lambda * (ul - ul * ul);
        g1[j] =
            f1[j] + K.nu * (f1[j + 1] - f1[j]) +
            K.h * ((1 - K.m1) * M1 + K.m1 * M1r - ((1 - K.gamma1) * f1[j] + K.gamma1 * f1[j + 1]) -
                   K.d1 * (ur - u) + K.c * (f1[j] - M1));
        g2[j] =
            f2[j] - K.nu * (f2[j] - f2[j - 1]) +
            K.h * (K.m2 * M2l + (1 - K.m2) * M2 - (K.gamma2 * f2[j - 1] + (1 - K.gamma2) * f2[j]) +
                   K.d2 * (u - ul) + K.c * (f2[j] - M2));
    }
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
        taho_step(K, (ptrdiff_t)p->cells, p->f, p->f + p->stride, p->next, p->next + p->stride);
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

int native_traffic_flux(void *context, size_t points, const double *restrict u,
                        double *restrict F) {
    (void)context;
    for (size_t j = 0; j < points; j++) /* vectorised */
        F[j] = u[j] - u[j] * u[j];
    return 0;
}
