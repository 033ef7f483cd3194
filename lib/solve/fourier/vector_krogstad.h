/* Krogstad's exponential Runge–Kutta method of fourth order, and the weighing of its error. As ψ
 * depends on u alone, the stages need no other moment. With a prime for the half step,
 *
 *     u_1 = u + D'y + Q_1' ψ_0
 *     u_2 = u_1 + 2 Q_2' (ψ_1 − ψ_0)
 *     u_3 = u + D y + Q_1 ψ_0 + 2 Q_2 (ψ_2 − ψ_0)
 *     next = y + D y + Q_1 ψ_0 + Q_2 (ψ_3 − ψ_0) + (4 Q_3 − 2 Q_2)(ψ_0 − ψ_1 − ψ_2 + ψ_3).
 *
 * Without its last term the method has second order, so that term serves to choose the step. */
#ifndef TH_VECTOR_KROGSTAD_H
#define TH_VECTOR_KROGSTAD_H

#include "solve/fourier/vector_propagator.h"

/* |Re z| + |Im z| */
INLINE vec magnitude(cvec z) {
    const mask sign = (mask)splat(-0.0);
    return (vec)((mask)z.re & ~sign) + (vec)((mask)z.im & ~sign);
}

/* The share of g that can turn into u before it decays: min(1, κτ max |λ_i − a|). */
INLINE vec share_of_g(const th_generator *generator, vec kappa) {
    const vec share = kappa * splat(generator->spread * generator->model->tau);
    return choose((mask)(share < splat(1)), share, splat(1));
}

INLINE cvec psi_at(shape s, const th_modes *modes, size_t stage, size_t r, size_t p) {
    return get(modes->psi + (stage * s.rank + r) * modes->stride, p);
}

/* Row i of y + D y + Q_1 ψ_0, for a matrix that has the last so many rows. */
INLINE cvec euler(shape s, const th_modes *modes, const cvec *P, size_t rows, size_t i, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL(j, s.n)
    sum = times_plus(P[j * rows + i], get(modes->y + j * modes->stride, p), sum);
    FOR_SMALL(r, s.rank)
    sum = times_plus(P[(s.n + r) * rows + i], psi_at(s, modes, 0, r, p), sum);
    return plus(get(modes->y + (s.n - rows + i) * modes->stride, p), sum);
}

/* Row i of Q_2 (ψ_stage − ψ_0). */
INLINE cvec slope(shape s, const th_modes *modes, const cvec *P, size_t rows, size_t i,
                  size_t stage, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL(r, s.rank)
    sum = times_plus(P[(s.n + s.rank + r) * rows + i],
                     minus(psi_at(s, modes, stage, r, p), psi_at(s, modes, 0, r, p)), sum);
    return sum;
}

/* Row i of the last term. */
INLINE cvec bend(shape s, const th_modes *modes, const cvec *P, size_t i, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL(r, s.rank) {
        const cvec *Q2 = P + (s.n + s.rank + r) * s.n + i;
        const cvec ends = plus(psi_at(s, modes, 0, r, p), psi_at(s, modes, 3, r, p));
        const cvec middle = plus(psi_at(s, modes, 1, r, p), psi_at(s, modes, 2, r, p));
        sum = times_plus(scaled_plus(-2, Q2[0], scaled(4, Q2[s.rank * s.n])), minus(ends, middle),
                         sum);
    }
    return sum;
}

INLINE void finish_step(shape s, const th_generator *generator, const th_modes *modes, size_t p) {
    const cvec *P = propagator(s, modes, p);
    const vec share = share_of_g(generator, wavenumbers(modes->dkappa, p));
    vec error = splat(0);
    FOR_SMALL(i, s.n) {
        th_octet *next = modes->next + i * modes->stride;
        const cvec last = bend(s, modes, P, i, p);
        put(next, p, plus(get(next, p), plus(slope(s, modes, P, s.n, i, 3, p), last)));
        error += i + s.k >= s.n ? magnitude(last) : share * magnitude(last);
    }
    put(modes->gauge, p, (cvec){error, error});
}

INLINE void stage_shaped(shape s, const th_generator *generator, const th_modes *given, int stage) {
    const th_modes copy = *given; /* which no store can change */
    const th_modes *modes = &copy;
    for (size_t p = 0; p < modes->octets * TH_LINE; p += LANES) {
        const cvec *P = propagator(s, modes, p);
        const cvec *half = P + s.n * columns(s);
        if (stage == 3) {
            finish_step(s, generator, modes, p);
            continue;
        }
        if (stage == 2)
            FOR_SMALL(i, s.n)
        put(modes->next + i * modes->stride, p, euler(s, modes, P, s.n, i, p));
        FOR_SMALL(c, s.k) {
            th_octet *u = modes->u + c * modes->stride;
            const size_t row = s.n - s.k + c;
            if (stage == 0)
                put(u, p, euler(s, modes, half, s.k, c, p));
            else if (stage == 1)
                put(u, p, scaled_plus(2, slope(s, modes, half, s.k, c, 1, p), get(u, p)));
            else
                put(u, p,
                    scaled_plus(2, slope(s, modes, P, s.n, row, 2, p),
                                get(modes->next + row * modes->stride, p)));
        }
    }
}

/* (1 + X/32)^−32, which is a little above exp(−X). */
INLINE vec survival(th_decay decay, vec kappa) {
    const vec diffusive = kappa * kappa * splat(decay.D);
    const vec sum = diffusive + splat(decay.most + 1e-100);
    vec factor = sum / madd(diffusive, splat(decay.most / 32), sum);
    for (int n = 0; n < 5; n++)
        factor *= factor;
    return factor;
}

static th_sums weigh(const th_generator *generator, const th_modes *modes, const th_octet *y,
                     th_decay decay) {
    vec totals[4] = {splat(0), splat(0), splat(0), splat(0)};
    for (size_t p = 0; p < modes->octets * TH_LINE; p += LANES) {
        const vec kappa = wavenumbers(modes->dkappa, p);
        const vec share = share_of_g(generator, kappa);
        const vec lasting = survival(decay, kappa);
        const vec error = get(modes->gauge, p).re;
        vec size = splat(0);
        for (size_t i = 0; i < generator->n; i++)
            size = madd(i + generator->k >= generator->n ? splat(1) : share,
                        magnitude(get(y + i * modes->stride, p)), size);
        put(modes->gauge + modes->stride, p, (cvec){size * lasting, size * size});
        totals[0] += size;
        totals[1] += size * size;
        totals[2] += error * lasting;
        totals[3] += error * size;
    }
    th_sums sums = {0};
    for (int lane = 0; lane < LANES; lane++) {
        sums.size += totals[0][lane];
        sums.energy += totals[1][lane];
        sums.lasting += totals[2][lane];
        sums.mixed += totals[3][lane];
    }
    return sums;
}

#endif
