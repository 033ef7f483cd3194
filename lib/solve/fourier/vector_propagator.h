/* The exponential of L and its φ functions, by scaling and squaring. A lane is a mode. */
#ifndef TH_VECTOR_PROPAGATOR_H
#define TH_VECTOR_PROPAGATOR_H

#include "solve/data/vector_complex.h"
#include "solve/fourier/loops.h"

#include <math.h>

/* The generator's sizes, which are constants in the loops for the commonest models. */
typedef struct {
    size_t k, n, rank;
} shape;

/* A loop over the rows of a shape, which is written out if they are two. */
/* NOLINTBEGIN(bugprone-macro-parentheses): i is a name to declare */
#if defined(TH_GENERAL) || defined(__clang__)
#define FOR_SMALL(i, count) for (size_t i = 0; i < (count); i++)
#else
#define FOR_SMALL(i, count) _Pragma("GCC unroll 2") for (size_t i = 0; i < (count); i++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* Taylor's series of this degree is exact to rounding for a matrix whose norm is at most 1/4. */
enum { DEGREE = 11, FACTORIAL = 39916800 };

INLINE size_t columns(shape s) {
    return s.n + 3 * s.rank;
}

/* y = Z t, where Z has the parts −iθV, and −ρ on g. */
INLINE void apply(shape s, const double *V, vec theta, double rho, const cvec *restrict t,
                  cvec *restrict y) {
    FOR_SMALL (i, s.n) {
        cvec sum = scaled(V[i * s.n], t[0]);
        FOR_SMALL (j, s.n - 1)
            sum = scaled_plus(V[i * s.n + j + 1], t[j + 1], sum);
        sum = (cvec){theta * sum.im, -theta * sum.re};
        y[i] = i + s.k >= s.n ? sum : scaled_plus(-rho, t[i], sum);
    }
}

/* The propagator of a short step, stored by columns. For the columns X = (I, C), Horner's sums are
 * T_d = X/d! + hL T_{d+1}, which is φ_d X. */
INLINE void taylor(shape s, const th_generator *generator, vec kappa, double h, cvec *restrict P,
                   cvec *restrict T) {
    const double rho = h / generator->model->tau;
    const vec theta = kappa * splat(h);
    double coefficient = 1.0 / FACTORIAL;
    memset(P, 0, s.n * (s.n + s.rank) * sizeof *P);
    for (size_t d = DEGREE; d >= 1; d--) {
        for (size_t column = 0; column < s.n + s.rank; column++) {
            cvec *t = T + column * s.n;
            cvec *y = P + column * s.n;
            FOR_SMALL (i, s.n) {
                const double x =
                    column < s.n ? i == column : rho * generator->C[i * s.rank + column - s.n];
                t[i] = (cvec){y[i].re + splat(coefficient * x), y[i].im};
            }
            if (column < s.n || d > 1)
                apply(s, generator->V, theta, rho, t, y);
            if (column >= s.n && d <= 3)
                FOR_SMALL (i, s.n)
                    y[(d - 1) * s.rank * s.n + i] = t[i];
        }
        coefficient *= (double)d;
    }
}

/* From h to 2h, for matrices stored by columns. With D = exp(hL) − I and S = 2I + D,
 *
 *     D ← S D,   Q_1 ← S Q_1,   Q_2 ← (S Q_2 + Q_1)/2,   Q_3 ← (S Q_3 + Q_2 + Q_1/2)/4. */
INLINE void double_step(shape s, const cvec *restrict P, cvec *restrict twice) {
    for (size_t column = 0; column < columns(s); column++) {
        const cvec *x = P + column * s.n;
        FOR_SMALL (i, s.n) {
            cvec sum = plus(x[i], x[i]);
            FOR_SMALL (j, s.n)
                sum = times_plus(P[j * s.n + i], x[j], sum);
            if (column >= s.n + s.rank)
                sum = plus(sum, (x - s.rank * s.n)[i]);
            if (column >= s.n + 2 * s.rank)
                sum = scaled(0.25, scaled_plus(0.5, (x - 2 * s.rank * s.n)[i], sum));
            else if (column >= s.n + s.rank)
                sum = scaled(0.5, sum);
            twice[column * s.n + i] = sum;
        }
    }
}

/* The matrix for h, in one half of `work` or the other. */
INLINE cvec *exponential(shape s, const th_generator *generator, vec kappa, double h, cvec *work) {
    int squarings = 0;
    (void)frexp(4 * h * (kappa[LANES - 1] * generator->spread + 1 / generator->model->tau),
                &squarings);
    squarings = squarings > 0 ? squarings : 0;
    cvec *P = work;
    cvec *other = work + s.n * columns(s);
    taylor(s, generator, kappa, ldexp(h, -squarings), P, other);
    while (squarings-- > 0) {
        cvec *half = P;
        double_step(s, half, other);
        P = other;
        other = half;
    }
    return P;
}

/* The propagator of the modes from p on. The vectors of one octet lie end to end. */
INLINE cvec *propagator(shape s, const th_modes *modes, size_t p) {
    return (cvec *)modes->propagators + p / LANES * (s.n + s.k) * columns(s);
}

/* Fills a propagator, given the matrix for half its step. */
INLINE void complete(shape s, const cvec *restrict half, cvec *restrict P) {
    double_step(s, half, P);
    for (size_t column = 0; column < columns(s); column++)
        FOR_SMALL (c, s.k)
            P[s.n * columns(s) + column * s.k + c] = half[column * s.n + s.n - s.k + c];
}

INLINE vec wavenumbers(double dkappa, size_t p) {
    return (lane_numbers() + splat((double)p)) * splat(dkappa);
}

INLINE void exponentiate_shaped(shape s, const th_generator *generator, const th_modes *modes,
                                size_t first, double h) {
    cvec *work = (cvec *)modes->scratch;
    for (size_t p = first * TH_LINE; p < modes->octets * TH_LINE; p += LANES)
        complete(s, exponential(s, generator, wavenumbers(modes->dkappa, p), h / 2, work),
                 propagator(s, modes, p));
}

INLINE void redouble_shaped(shape s, const th_modes *modes, size_t octets) {
    cvec *half = (cvec *)modes->scratch;
    for (size_t p = 0; p < octets * TH_LINE; p += LANES) {
        cvec *P = propagator(s, modes, p);
        memcpy(half, P, s.n * columns(s) * sizeof *P);
        complete(s, half, P);
    }
}

#endif
