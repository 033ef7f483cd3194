/* Krogstad's exponential Runge–Kutta method of fourth order. As ψ
 * depends on u alone, the stages need no other moment. With a prime for the half step,
 *
 *     u_1 = u + D'y + Q_1' ψ_0
 *     u_2 = u_1 + 2 Q_2' (ψ_1 − ψ_0)
 *     u_3 = u + D y + Q_1 ψ_0 + 2 Q_2 (ψ_2 − ψ_0)
 *     next = y + D y + Q_1 ψ_0 + Q_2 (ψ_3 − ψ_0) + (4 Q_3 − 2 Q_2)(ψ_0 − ψ_1 − ψ_2 + ψ_3). */
#ifndef TH_VECTOR_KROGSTAD_H
#define TH_VECTOR_KROGSTAD_H

#include "solve/fourier/vector_propagator.h"

INLINE cvec psi_at(shape s, const th_modes *modes, size_t stage, size_t r, size_t p) {
    return get(th_psi_row(modes, s.rank, stage, r), p);
}

/* Row i of y + D y + Q_1 ψ_0, for a matrix that has the last so many rows. */
INLINE cvec euler(shape s, const th_modes *modes, const cvec *P, size_t rows, size_t i, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL (j, s.n)
        sum = times_plus(P[j * rows + i], get(modes->y + j * modes->stride, p), sum);
    FOR_SMALL (r, s.rank)
        sum = times_plus(P[(s.n + r) * rows + i], psi_at(s, modes, 0, r, p), sum);
    return plus(get(modes->y + (s.n - rows + i) * modes->stride, p), sum);
}

/* Row i of Q_2 (ψ_stage − ψ_0). */
INLINE cvec slope(shape s, const th_modes *modes, const cvec *P, size_t rows, size_t i,
                  size_t stage, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL (r, s.rank)
        sum = times_plus(P[(s.n + s.rank + r) * rows + i],
                         minus(psi_at(s, modes, stage, r, p), psi_at(s, modes, 0, r, p)), sum);
    return sum;
}

/* Row i of the last term. */
INLINE cvec bend(shape s, const th_modes *modes, const cvec *P, size_t i, size_t p) {
    cvec sum = {splat(0), splat(0)};
    FOR_SMALL (r, s.rank) {
        const cvec *Q2 = P + (s.n + s.rank + r) * s.n + i;
        const cvec ends = plus(psi_at(s, modes, 0, r, p), psi_at(s, modes, 3, r, p));
        const cvec middle = plus(psi_at(s, modes, 1, r, p), psi_at(s, modes, 2, r, p));
        sum = times_plus(scaled_plus(-2, Q2[0], scaled(4, Q2[s.rank * s.n])), minus(ends, middle),
                         sum);
    }
    return sum;
}

INLINE void finish_step(shape s, const th_modes *modes, const cvec *P, size_t p) {
    FOR_SMALL (i, s.n) {
        th_octet *next = modes->next + i * modes->stride;
        put(next, p,
            plus(get(next, p), plus(slope(s, modes, P, s.n, i, 3, p), bend(s, modes, P, i, p))));
    }
}

INLINE void stage_shaped(shape s, const th_modes *given, int stage) {
    const th_modes copy = *given; /* which no store can change */
    const th_modes *modes = &copy;
    for (size_t p = 0; p < modes->octets * TH_LINE; p += LANES) {
        const cvec *P = propagator(s, modes, p);
        const cvec *half = P + s.n * columns(s);
        if (stage == 3) {
            finish_step(s, modes, P, p);
            continue;
        }
        if (stage == 2)
            FOR_SMALL (i, s.n)
                put(modes->next + i * modes->stride, p, euler(s, modes, P, s.n, i, p));
        FOR_SMALL (c, s.k) {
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

#endif
