/* References from closed forms: a Green's function, two transforms and a convex hull. */
#include "survey/survey.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double PI = 3.14159265358979323846;

reference new_reference(size_t k, size_t points) {
    double *at = calloc((1 + 2 * k) * points + 1, sizeof *at);
    if (!at)
        abort();
    return (reference){points, at, at + points, at + (1 + k) * points, 0, 0};
}

static void finish(reference *r, double doubt) {
    for (size_t j = 0; j < r->points; j++)
        r->size = fmax(r->size, fabs(r->values[j]));
    for (size_t j = 0; j < r->points; j++)
        r->doubt[j] += doubt;
}

/* Where a linear pulse is at the time t: within the light cone, and a few deviations of its mean.
 */
static void find_extent(const problem *p, double deviations, double *low, double *high) {
    double mean = 0;
    double square = 0;
    double slowest = 1;
    for (size_t i = 0; i < p->m; i++) {
        mean += p->weight[i] * p->lambda[i];
        square += p->weight[i] * p->lambda[i] * p->lambda[i];
        slowest = fmin(slowest, 1 - p->weight[i]);
    }
    const double spread = deviations * (sqrt(2 * (square - mean * mean) * p->tau * p->t) +
                                        deviations * p->tau / slowest);
    *low = p->x_min + fmax(p->lambda[0] * p->t, mean * p->t - spread);
    *high = p->x_max + fmin(p->lambda[p->m - 1] * p->t, mean * p->t + spread);
}

/* exp(−z) I_0(z), and exp(−z) I_1(z)/z. */
static void bessel(double z, double *I0, double *I1) {
    double term[2] = {1, 1};
    *I0 = *I1 = 0;
    for (double n = 1; fabs(term[0]) + fabs(term[1]) > 1e-17 * *I0;
         n++) { /* NOLINT(cert-flp30-c) */
        const double odd = (2 * n - 1) * (2 * n - 1);
        *I0 += term[0];
        *I1 += term[1];
        term[0] *= z < 25 ? z * z / (4 * n * n) : odd / (8 * n * z);
        term[1] *= z < 25 ? z * z / (4 * n * (n + 1)) : (odd - 4) / (8 * n * z);
    }
    *I0 *= z < 25 ? exp(-z) : 1 / sqrt(2 * PI * z);
    *I1 *= z < 25 ? exp(-z) / 2 : 1 / (z * sqrt(2 * PI * z));
}

/* Of what starts as the pulses at y, the density that has collided and is at x. */
static double collided(const problem *p, double x, double y) {
    const double *w = p->weight;
    const double gap = (p->lambda[1] - p->lambda[0]) * p->tau;
    const double fast =
        fmax((x - y - p->lambda[0] * p->t) / gap, 0); /* the time spent so, over τ */
    const double slow = fmax(p->t / p->tau - fast, 0);
    const double root = sqrt(w[0] * fast) - sqrt(w[1] * slow);
    double I0 = 0;
    double I1 = 0;
    bessel(2 * sqrt(w[0] * w[1] * fast * slow), &I0, &I1);
    const double from_slow = w[1] * (I0 + 2 * w[0] * slow * I1);
    const double from_fast = w[0] * (I0 + 2 * w[1] * fast * I1);
    return exp(-root * root) / gap * pulses_at(p, y) *
           ((w[0] + p->push) * from_slow + (w[1] - p->push) * from_fast);
}

static size_t list_breaks(const problem *p, double *x) {
    size_t count = 0;
    x[count++] = p->x_min;
    x[count++] = p->x_max;
    for (const pulse *one = p->pulses; one < p->pulses + PULSES && one->height != 0; one++)
        for (size_t n = 0; n <= KNOTS; n += one->shape == TABLE ? 1 : KNOTS / 2)
            x[count++] = one->centre + one->radius * (2 * (double)n / KNOTS - 1);
    return count;
}

/* By Gauss's rule of five points, on panels of at most some width that stop at the breaks. */
static double telegraph_at(const problem *p, double x, double width, const double *breaks,
                           size_t count) {
    static const double nodes[] = {0, 0.5384693101056831, 0.906179845938664};
    static const double weights[] = {0.5688888888888889, 0.47862867049936647, 0.23692688505618908};
    double low = 0;
    double high = 0;
    find_extent(p, 8, &low, &high);
    const double last = fmin(p->x_max, x - (low - p->x_min));
    double u = 0;
    for (size_t i = 0; i < 2; i++)
        u += (p->weight[i] + (i ? -p->push : p->push)) * exp(-p->weight[1 - i] * p->t / p->tau) *
             pulses_at(p, x - p->lambda[i] * p->t);
    double y = fmax(p->x_min, x - (high - p->x_max));
    while (y < last) {
        double next = fmin(y + width, last);
        for (size_t n = 0; n < count; n++)
            next = breaks[n] > y ? fmin(next, breaks[n]) : next;
        for (int n = -2; n <= 2; n++)
            u += (next - y) / 2 * weights[abs(n)] *
                 collided(p, x, (y + next + copysign(nodes[abs(n)], n) * (next - y)) / 2);
        y = next;
    }
    return u;
}

/* Across the pulse, and on both sides of some of the breaks, ever closer. */
reference solve_telegraph(const problem *p) {
    enum { EVEN = 200, NEAR = 96 };
    double breaks[2 + PULSES * (KNOTS + 1)];
    const size_t count = list_breaks(p, breaks);
    const double gap = p->lambda[1] - p->lambda[0];
    const double spread = gap * (p->tau + sqrt(p->weight[0] * p->weight[1] * p->tau * p->t));
    const bool has_ripple = p->pulses[0].shape == RIPPLE || p->pulses[1].shape == RIPPLE;
    const double width = fmin(spread / 2, has_ripple ? 0.012 : 0.04);
    double low = 0;
    double high = 0;
    find_extent(p, 5, &low, &high);
    reference r = new_reference(1, EVEN + NEAR);
    for (size_t j = 0; j < r.points; j++) {
        const double beside = breaks[j / 12 * 3 % count] + p->lambda[j / 2 % 2] * p->t +
                              (j % 2 ? 0.1 : -0.1) * pow(1e-3, (double)(j / 4 % 3));
        r.at[j] = j < NEAR ? beside : low + (high - low) * ((double)(j - NEAR) + 0.4123) / EVEN;
        r.values[j] = telegraph_at(p, r.at[j], width, breaks, count);
    }
    finish(&r, 1e-12);
    return r;
}

typedef double complex matrix[MOST_M][MOST_M];

static void multiply(size_t m, matrix a, matrix b, matrix product) {
    matrix sum = {{0}};
    for (size_t i = 0; i < m; i++)
        for (size_t l = 0; l < m; l++)
            for (size_t j = 0; j < m; j++)
                sum[i][j] += a[i][l] * b[l][j];
    memcpy(product, sum, sizeof sum);
}

/* The u that the wave exp(iκx) of the data becomes, by Taylor's series and squaring. */
static double complex evolve(const problem *p, double kappa) {
    const int squarings = (int)fmax(0, ceil(log2(8 * p->t * (kappa + 2 / p->tau))));
    const double dt = ldexp(p->t, -squarings);
    matrix E = {{0}};
    for (int order = 10; order > 0; order--)
        for (size_t j = 0; j < p->m; j++) {
            double complex sum = 0;
            E[j][j] += order == 10;
            for (size_t i = 0; i < p->m; i++)
                sum += E[i][j];
            for (size_t i = 0; i < p->m; i++)
                E[i][j] = (i == j) + dt / order *
                                         ((p->weight[i] * sum - E[i][j]) / p->tau -
                                          I * kappa * p->lambda[i] * E[i][j]);
        }
    for (int n = 0; n < squarings; n++)
        multiply(p->m, E, E, E);
    double complex u = 0;
    for (size_t i = 0; i < p->m; i++)
        for (size_t j = 0; j < p->m; j++)
            u += E[i][j] * (p->weight[j] + (j == 0 ? p->push : j == 1 ? -p->push : 0));
    return u;
}

/* The Fourier series of Gaussians on a period that holds the whole pulse. It stops when its terms
 * are gone or its work is spent, and what is left over is its doubt. */
reference solve_ordinates(const problem *p) {
    double low = 0;
    double high = 0;
    find_extent(p, 7, &low, &high);
    reference r = new_reference(1, 400);
    for (size_t j = 0; j < r.points; j++)
        r.at[j] = low + (high - low) * (double)j / (double)r.points;
    const size_t most = 40 + (size_t)4e6 / (p->m * p->m * p->m + 200);
    double recent = 1;
    size_t n = 0;
    for (; n < most && recent > 1e-14; n++) {
        const double kappa = 2 * PI * (double)n / (high - low);
        double complex wave = 0;
        for (const pulse *one = p->pulses; one < p->pulses + PULSES; one++)
            wave += one->height * one->radius * sqrt(PI) / 2 *
                    cexp(-pow(kappa * one->radius / 4, 2) - I * kappa * one->centre);
        wave *= evolve(p, kappa) * (n ? 2 : 1) / (high - low);
        recent = fmax(recent / 2, cabs(wave));
        for (size_t j = 0; j < r.points; j++)
            r.values[j] += creal(wave * cexp(I * kappa * r.at[j]));
    }
    finish(&r, 0);
    finish(&r, (n == most ? HUGE_VAL : 1e-12) + 1e-14 * p->t / p->tau * r.size);
    return r;
}

/* The Laplace transform of what leaves, for a unit of f_1 that enters at once. */
static double complex transfer(const problem *p, double complex s) {
    const double complex held = s * (1 + p->weight[0] / (p->weight[1] + s * p->tau));
    const double complex root = csqrt(1 + 4 * p->diffusion * held);
    return 4 * root * cexp((1 - root) / (2 * p->diffusion)) /
           ((1 + root) * (1 + root) - (1 - root) * (1 - root) * cexp(-root / p->diffusion));
}

/* Bromwich's integral by the trapezoidal rule, whose error is the curve a period later, damped. */
reference solve_column(const problem *p) {
    const double period = 4 * p->t;
    const double damping = 26 / period;
    reference r = new_reference(1, 100);
    for (size_t n = 0;; n++) {
        const double complex s = damping + I * 2 * PI * (double)n / period;
        const double complex response = transfer(p, s);
        const double complex feed = p->weight[1] * (1 - cexp(-s * p->ends[0].duration)) / s;
        double complex term = response * feed * (n ? 2 : 1) / period;
        const double complex turn = cexp(s * p->t / (double)r.points);
        for (size_t j = 0; j < r.points; j++) {
            r.at[j] = p->t * (double)(j + 1) / (double)r.points;
            r.values[j] += creal(term *= turn);
        }
        if (cabs(response) < 1e-16)
            break;
    }
    finish(&r, 1e-10);
    return r;
}

/* Osher's formula: u(x/t) is where the hull of the flux between the two states has that slope. */
reference solve_shock(const problem *p) {
    enum { POINTS = 50000 };
    static double hull[POINTS + 1];
    const double left = p->ends[0].u;
    const double right = p->ends[1].u;
    size_t count = 0;
    for (size_t n = 0; n <= POINTS; n++) {
        const double u = left + (right - left) * (double)n / POINTS;
        while (count > 1 && (flux_of(p, u) - flux_of(p, hull[count - 1])) / (u - hull[count - 1]) <=
                                (flux_of(p, hull[count - 1]) - flux_of(p, hull[count - 2])) /
                                    (hull[count - 1] - hull[count - 2]))
            count--;
        hull[count++] = u;
    }
    reference r = new_reference(1, POINTS);
    r.weight = 2.0 / POINTS;
    for (size_t j = 0, n = 0; j < POINTS; j++) {
        r.at[j] = ((double)j + 0.5) * r.weight - 1;
        while (n + 1 < count &&
               (flux_of(p, hull[n + 1]) - flux_of(p, hull[n])) / (hull[n + 1] - hull[n]) <
                   r.at[j] / p->t)
            n++;
        r.values[j] = hull[n];
        r.size += r.weight * hull[n];
    }
    r.size = fmax(r.size, (left + right) / 100);
    return r;
}
