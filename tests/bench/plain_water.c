/* Jin–Xin for shallow water: u = (h, q) and F = (q, q²/h + h²/2). */
#include "bench/plain.h"

typedef struct {
    double h, q;
} pair;

typedef struct {
    pair top, bottom;
} matrix;

static inline pair plus(pair x, double a, pair y) {
    return (pair){x.h + a * y.h, x.q + a * y.q};
}

static inline pair times(matrix A, pair x) {
    return (pair){A.top.h * x.h + A.top.q * x.q, A.bottom.h * x.h + A.bottom.q * x.q};
}

static inline pair flux(pair u) {
    return (pair){u.q, u.q * u.q / u.h + 0.5 * u.h * u.h};
}

static inline matrix jacobian(pair u) {
    const double speed = u.q / u.h;
    return (matrix){{0, 1}, {u.h - speed * speed, 2 * speed}};
}

static inline pair maxwellian(double over_two_lambda, pair u, pair F) {
    return plus((pair){0.5 * u.h, 0.5 * u.q}, over_two_lambda, F);
}

typedef struct {
    double nu, h, half_rho, lambda, over_two_lambda;
    matrix A, W[2], g[2];
} taho_constants;

/* (A − F'(ū)) A Δu on a face. Its first component is 0. */
static inline double face(const taho_constants *K, pair left, pair right) {
    const pair drift = times(K->A, plus(right, -1, left));
    const matrix J = jacobian((pair){0.5 * (left.h + right.h), 0.5 * (left.q + right.q)});
    return (K->A.bottom.h - J.bottom.h) * drift.h + (K->A.bottom.q - J.bottom.q) * drift.q;
}

/* One velocity's step, from its value and the differences from the upwind cell to this one. */
static inline pair taho_update(const taho_constants *K, int i, pair f, pair u, pair F, pair df,
                               pair du, pair dF, double faces) {
    const double sign = i ? 1 : -1;
    const pair dM = maxwellian(sign * K->over_two_lambda, du, dF);
    const pair S = plus(maxwellian(sign * K->over_two_lambda, u, F), -1, f);
    pair source = times(K->g[i], plus(dM, -1, df));
    source = plus(source, K->half_rho * sign * K->lambda, dM);
    source = plus(source, -K->half_rho, times(K->W[i], dF));
    source.q += K->half_rho * K->over_two_lambda * 0.5 * faces;
    return plus(plus(plus(f, -K->nu, df), K->h * (1 - K->h / 2), S), sign * K->h, source);
}

static void taho_step(taho_constants K, ptrdiff_t n, ptrdiff_t s, const double *restrict f,
                      double *restrict h1, double *restrict q1, double *restrict h2,
                      double *restrict q2) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const double *at = f + j;
        const pair f1 = {at[0], at[s]};
        const pair f2 = {at[2 * s], at[3 * s]};
        const pair f1r = {at[1], at[s + 1]};
        const pair f2l = {at[2 * s - 1], at[3 * s - 1]};
        const pair ul = plus(f2l, 1, (pair){at[-1], at[s - 1]});
        const pair u = plus(f1, 1, f2);
        const pair ur = plus(f1r, 1, (pair){at[2 * s + 1], at[3 * s + 1]});
        const pair F = flux(u);
        const double faces = face(&K, ul, u) + face(&K, u, ur);
        const pair g1 = taho_update(&K, 0, f1, u, F, plus(f1, -1, f1r), plus(u, -1, ur),
                                    plus(F, -1, flux(ur)), faces);
        const pair g2 = taho_update(&K, 1, f2, u, F, plus(f2, -1, f2l), plus(u, -1, ul),
                                    plus(F, -1, flux(ul)), faces);
        h1[j] = g1.h;
        q1[j] = g1.q;
        h2[j] = g2.h;
        q2[j] = g2.q;
    }
}

static matrix matrix_at(const double *entries) {
    return (matrix){{entries[0], entries[1]}, {entries[2], entries[3]}};
}

void plain_taho_water(plain *p, size_t steps) {
    const double rho = p->dt / p->dx;
    const double lambda = p->lambda[1];
    const taho_constants K = {rho * lambda,
                              p->dt,
                              rho / 2,
                              lambda,
                              0.5 / lambda,
                              matrix_at(p->A),
                              {matrix_at(p->W), matrix_at(p->W + 4)},
                              {matrix_at(p->g), matrix_at(p->g + 4)}};
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 4);
        taho_step(K, (ptrdiff_t)p->cells, (ptrdiff_t)s, p->f, p->next, p->next + s, p->next + 2 * s,
                  p->next + 3 * s);
    }
}

static void kinetic2_step(weights w1, weights w2, double omega, double over_two_lambda, size_t n,
                          size_t s, const double *restrict f, double *restrict h1,
                          double *restrict q1, double *restrict h2, double *restrict q2) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const pair t1 = {moved(w1, f + j), moved(w1, f + s + j)};
        const pair t2 = {moved(w2, f + 2 * s + j), moved(w2, f + 3 * s + j)};
        const pair u = plus(t1, 1, t2);
        const pair S = plus(maxwellian(-over_two_lambda, u, flux(u)), -1, t1);
        h1[j] = t1.h + omega * S.h;
        q1[j] = t1.q + omega * S.q;
        h2[j] = t2.h - omega * S.h;
        q2[j] = t2.q - omega * S.q;
    }
}

void plain_kinetic2_water(plain *p, size_t steps) {
    const double nu = p->dt / p->dx * p->lambda[1];
    const double omega = p->dt / (1 + p->dt / 2);
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        plain_wrap(p, p->f, 4);
        kinetic2_step(lax_wendroff(-nu), lax_wendroff(nu), omega, 0.5 / p->lambda[1], p->cells, s,
                      p->f, p->next, p->next + s, p->next + 2 * s, p->next + 3 * s);
    }
}

int native_water_flux(void *context, size_t points, const double *restrict u, double *restrict F) {
    (void)context;
    for (size_t j = 0; j < points; j++) { /* vectorised */
        const pair value = flux((pair){u[j], u[points + j]});
        F[j] = value.h;
        F[points + j] = value.q;
    }
    return 0;
}

int native_water_jacobian(void *context, size_t points, const double *restrict u,
                          double *restrict J) {
    (void)context;
    for (size_t j = 0; j < points; j++) { /* vectorised */
        const matrix value = jacobian((pair){u[j], u[points + j]});
        J[j] = value.top.h;
        J[points + j] = value.top.q;
        J[2 * points + j] = value.bottom.h;
        J[3 * points + j] = value.bottom.q;
    }
    return 0;
}
