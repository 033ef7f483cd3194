/* M_i = W_i u for k = 1 and a multiple of 8 velocities: one pass for u, and one for each f_i. */
#include "bench/plain.h"

#include <math.h>

static void add_eight(size_t n, size_t s, const double *restrict f, double keep,
                      double *restrict u) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        u[j] = keep * u[j] + ((f[j] + f[j + s]) + (f[j + 2 * s] + f[j + 3 * s])) +
               ((f[j + 4 * s] + f[j + 5 * s]) + (f[j + 6 * s] + f[j + 7 * s]));
}

static void sum_rows(const plain *p) {
    plain_wrap(p, p->f, p->rows);
    for (size_t i = 0; i < p->rows; i += 8)
        add_eight(p->cells, p->stride, p->f + i * p->stride, i > 0, p->u);
    plain_wrap(p, p->u, 1);
}

static void upwind_row(const double c[4], ptrdiff_t n, ptrdiff_t l, const double *restrict f,
                       const double *restrict u, double *restrict g) {
    const double own_f = c[0];
    const double upwind_f = c[1];
    const double own_u = c[2];
    const double upwind_u = c[3];
    for (ptrdiff_t j = 0; j < n; j++) /* vectorised */
        g[j] = own_f * f[j] + upwind_f * f[j + l] + own_u * u[j] + upwind_u * u[j + l];
}

void plain_taho_linear(plain *p, size_t steps) {
    const double rho = p->dt / p->dx;
    const double h = p->dt;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        sum_rows(p);
        for (size_t i = 0; i < p->rows; i++) {
            const int l = p->lambda[i] < 0 ? 1 : -1;
            const double Gamma = (p->g[i] + rho / 2 * (p->lambda[i] - p->A[0])) * p->W[i];
            const double upwind_f = rho * fabs(p->lambda[i]) - h * l * p->g[i];
            const double c[4] = {1 - h * (1 - h / 2) - upwind_f, upwind_f,
                                 h * ((1 - h / 2) * p->W[i] - l * Gamma), h * l * Gamma};
            upwind_row(c, (ptrdiff_t)p->cells, l, p->f + i * p->stride, p->u,
                       p->next + i * p->stride);
        }
    }
}

static void move_row(weights w, size_t n, const double *restrict f, double *restrict g) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        g[j] = moved(w, f + j);
}

static void relax_row(double keep, double gain, size_t n, const double *restrict u,
                      double *restrict f) {
    for (size_t j = 0; j < n; j++) /* vectorised */
        f[j] = keep * f[j] + gain * u[j];
}

void plain_kinetic2_linear(plain *p, size_t steps) {
    const double omega = p->dt / (1 + p->dt / 2);
    for (size_t step = 0; step < steps; step++) {
        plain_wrap(p, p->f, p->rows);
        for (size_t i = 0; i < p->rows; i++)
            move_row(lax_wendroff(p->dt / p->dx * p->lambda[i]), p->cells, p->f + i * p->stride,
                     p->next + i * p->stride);
        plain_swap(p);
        sum_rows(p);
        for (size_t i = 0; i < p->rows; i++)
            relax_row(1 - omega, omega * p->W[i], p->cells, p->u, p->f + i * p->stride);
    }
}
