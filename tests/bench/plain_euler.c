/* Jin–Xin for Euler's equations: u = (ρ, q, E) and F = (q, q²/ρ + p, (E + p) q/ρ), with γ = 1.4. */
#include "bench/plain.h"

typedef struct {
    double rho, q, E;
} gas;

typedef struct {
    gas rho, q, E; /* the rows */
} matrix;

CELL gas plus(gas x, double a, gas y) {
    return (gas){x.rho + a * y.rho, x.q + a * y.q, x.E + a * y.E};
}

CELL gas half(gas x) {
    return (gas){0.5 * x.rho, 0.5 * x.q, 0.5 * x.E};
}

CELL double dot(gas x, gas y) {
    return x.rho * y.rho + x.q * y.q + x.E * y.E;
}

CELL gas times(matrix A, gas x) {
    return (gas){dot(A.rho, x), dot(A.q, x), dot(A.E, x)};
}

CELL gas gas_at(const double *rows, ptrdiff_t stride) {
    return (gas){rows[0], rows[stride], rows[2 * stride]};
}

CELL gas flux(gas u) {
    const double v = u.q / u.rho;
    const double p = 0.4 * u.E - 0.2 * u.q * v;
    return (gas){u.q, u.q * v + p, (u.E + p) * v};
}

CELL matrix jacobian(gas u) {
    const double volume = 1 / u.rho;
    const double v = u.q * volume;
    const double e = 1.4 * u.E * volume;
    return (matrix){
        {0, 1, 0}, {-0.8 * v * v, 1.6 * v, 0.4}, {v * (0.4 * v * v - e), e - 0.6 * v * v, 1.4 * v}};
}

typedef struct {
    double nu, h, half_rho, lambda, over_two_lambda;
    matrix A, W[2], g[2];
} taho_constants;

/* (A − F'(ū)) A Δu on a face. Its first component is 0. */
CELL gas face(const taho_constants *K, gas left, gas right) {
    const gas drift = times(K->A, plus(right, -1, left));
    const matrix J = jacobian(half(plus(left, 1, right)));
    return (gas){0, dot(plus(K->A.q, -1, J.q), drift), dot(plus(K->A.E, -1, J.E), drift)};
}

/* One velocity's step, from its value and the differences from the upwind cell to this one. */
CELL gas taho_update(const taho_constants *K, int i, gas f, gas u, gas F, gas df, gas du, gas dF,
                     gas faces) {
    const double sign = i ? 1 : -1;
    const gas dM = plus(half(du), sign * K->over_two_lambda, dF);
    const gas S = plus(plus(half(u), sign * K->over_two_lambda, F), -1, f);
    gas source = times(K->g[i], plus(dM, -1, df));
    source = plus(source, K->half_rho * sign * K->lambda, dM);
    source = plus(source, -K->half_rho, times(K->W[i], dF));
    source.q += K->half_rho * K->over_two_lambda * 0.5 * faces.q;
    source.E += K->half_rho * K->over_two_lambda * 0.5 * faces.E;
    return plus(plus(plus(f, -K->nu, df), K->h * (1 - K->h / 2), S), sign * K->h, source);
}

static void taho_step(taho_constants K, ptrdiff_t n, ptrdiff_t s, const double *restrict f,
                      double *restrict rho1, double *restrict q1, double *restrict E1,
                      double *restrict rho2, double *restrict q2, double *restrict E2) {
    for (ptrdiff_t j = 0; j < n; j++) { /* vectorised */
        const gas f1 = gas_at(f + j, s);
        const gas f2 = gas_at(f + 3 * s + j, s);
        const gas f1r = gas_at(f + j + 1, s);
        const gas f2l = gas_at(f + 3 * s + j - 1, s);
        const gas ul = plus(f2l, 1, gas_at(f + j - 1, s));
        const gas u = plus(f1, 1, f2);
        const gas ur = plus(f1r, 1, gas_at(f + 3 * s + j + 1, s));
        const gas F = flux(u);
        const gas faces = plus(face(&K, ul, u), 1, face(&K, u, ur));
        const gas g1 = taho_update(&K, 0, f1, u, F, plus(f1, -1, f1r), plus(u, -1, ur),
                                   plus(F, -1, flux(ur)), faces);
        const gas g2 = taho_update(&K, 1, f2, u, F, plus(f2, -1, f2l), plus(u, -1, ul),
                                   plus(F, -1, flux(ul)), faces);
        rho1[j] = g1.rho;
        q1[j] = g1.q;
        E1[j] = g1.E;
        rho2[j] = g2.rho;
        q2[j] = g2.q;
        E2[j] = g2.E;
    }
}

static matrix matrix_at(const double *entries) {
    return (matrix){gas_at(entries, 1), gas_at(entries + 3, 1), gas_at(entries + 6, 1)};
}

void plain_taho_euler(plain *p, size_t steps) {
    const double rho = p->dt / p->dx;
    const double lambda = p->lambda[1];
    const taho_constants K = {rho * lambda,
                              p->dt,
                              rho / 2,
                              lambda,
                              0.5 / lambda,
                              matrix_at(p->A),
                              {matrix_at(p->W), matrix_at(p->W + 9)},
                              {matrix_at(p->g), matrix_at(p->g + 9)}};
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        double *g = p->next;
        plain_wrap(p, p->f, 6);
        taho_step(K, (ptrdiff_t)p->cells, (ptrdiff_t)s, p->f, g, g + s, g + 2 * s, g + 3 * s,
                  g + 4 * s, g + 5 * s);
    }
}

CELL gas transported(weights w, const double *f, size_t s) {
    return (gas){moved(w, f), moved(w, f + s), moved(w, f + 2 * s)};
}

static void kinetic2_step(weights w1, weights w2, double omega, double over_two_lambda, size_t n,
                          size_t s, const double *restrict f, double *restrict rho1,
                          double *restrict q1, double *restrict E1, double *restrict rho2,
                          double *restrict q2, double *restrict E2) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const gas t1 = transported(w1, f + j, s);
        const gas t2 = transported(w2, f + 3 * s + j, s);
        const gas u = plus(t1, 1, t2);
        const gas S = plus(plus(half(u), -over_two_lambda, flux(u)), -1, t1);
        rho1[j] = t1.rho + omega * S.rho;
        q1[j] = t1.q + omega * S.q;
        E1[j] = t1.E + omega * S.E;
        rho2[j] = t2.rho - omega * S.rho;
        q2[j] = t2.q - omega * S.q;
        E2[j] = t2.E - omega * S.E;
    }
}

void plain_kinetic2_euler(plain *p, size_t steps) {
    const double nu = p->dt / p->dx * p->lambda[1];
    const double omega = p->dt / (1 + p->dt / 2);
    const size_t s = p->stride;
    for (size_t step = 0; step < steps; step++, plain_swap(p)) {
        double *g = p->next;
        plain_wrap(p, p->f, 6);
        kinetic2_step(lax_wendroff(-nu), lax_wendroff(nu), omega, 0.5 / p->lambda[1], p->cells, s,
                      p->f, g, g + s, g + 2 * s, g + 3 * s, g + 4 * s, g + 5 * s);
    }
}

CELL void put(double *rho, double *q, double *E, gas value) {
    *rho = value.rho;
    *q = value.q;
    *E = value.E;
}

int native_euler_flux(void *context, size_t points, const double *restrict u, double *restrict F) {
    (void)context;
    for (size_t j = 0; j < points; j++) /* vectorised */
        put(F + j, F + points + j, F + 2 * points + j, flux(gas_at(u + j, (ptrdiff_t)points)));
    return 0;
}

/* Each entry has its own pointer, since the compiler cannot tell nine rows of one array apart. */
static void jacobians(size_t n, const double *restrict u, double *restrict J0, double *restrict J1,
                      double *restrict J2, double *restrict J3, double *restrict J4,
                      double *restrict J5, double *restrict J6, double *restrict J7,
                      double *restrict J8) {
    for (size_t j = 0; j < n; j++) { /* vectorised */
        const matrix J = jacobian(gas_at(u + j, (ptrdiff_t)n));
        put(J0 + j, J1 + j, J2 + j, J.rho);
        put(J3 + j, J4 + j, J5 + j, J.q);
        put(J6 + j, J7 + j, J8 + j, J.E);
    }
}

int native_euler_jacobian(void *context, size_t points, const double *u, double *J) {
    (void)context;
    const size_t n = points;
    jacobians(n, u, J, J + n, J + 2 * n, J + 3 * n, J + 4 * n, J + 5 * n, J + 6 * n, J + 7 * n,
              J + 8 * n);
    return 0;
}
