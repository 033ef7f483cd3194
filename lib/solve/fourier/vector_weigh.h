/* The size of a step's error, and of each mode.
 *
 * The method takes ψ for a parabola in t. How wrong that is shows in the second difference of ψ
 * over the stages. Its effect is bounded as if it resonated with the mode, as a wave's own ψ does:
 * a formula that applied the propagator would average it away in a step that is far too long. */
#ifndef TH_VECTOR_WEIGH_H
#define TH_VECTOR_WEIGH_H

#include "solve/fourier/vector_krogstad.h"

/* |Re z| + |Im z| */
INLINE vec magnitude(cvec z) {
    const mask sign = (mask)splat(-0.0);
    return (vec)((mask)z.re & ~sign) + (vec)((mask)z.im & ~sign);
}

/* A NaN in `a` stays. */
INLINE vec at_least(vec a, vec least) {
    return choose((mask)(a < least), least, a);
}

INLINE vec at_most(vec a, vec most) {
    return choose((mask)(a > most), most, a);
}

INLINE vec exponent(th_decay decay, vec kappa) {
    const vec diffusive = kappa * kappa * splat(decay.D);
    return diffusive * splat(decay.most) / (diffusive + splat(decay.most + 1e-200));
}

/* (1 + X/32)^−32, which is a little above exp(−X). */
INLINE vec survival(vec X) {
    vec factor = splat(32) / (X + splat(32));
    for (int n = 0; n < 5; n++)
        factor *= factor;
    return factor;
}

/* The mean error of the parabola. If ψ goes as exp(iωt), the second difference is r ψ with
 * r = (ωh/2)². The error is then about r² ψ/48, stages included, until it is all of ψ near r = 2.
 */
INLINE vec misfit(shape s, const th_modes *modes, double noise, size_t p, mask *is_skipped) {
    vec second = splat(0);
    vec sum = splat(noise + 1e-200);
    FOR_SMALL (r, s.rank) {
        cvec psi[4];
        FOR_BELOW (stage, 4, 4) {
            psi[stage] = psi_at(s, modes, (size_t)stage, r, p);
            sum += magnitude(psi[stage]);
        }
        second += magnitude(minus(plus(psi[0], psi[3]), plus(psi[1], psi[2])));
    }
    second = at_least(second - splat(noise), splat(0));
    const vec r = splat(4) * second / sum;
    *is_skipped = (mask)(r > splat(1));
    return second * at_most(r * madd(r, r, splat(1)) * splat(1.0 / 48), splat(1.0 / 3));
}

INLINE th_sums weigh_shaped(shape s, const th_generator *generator, const th_modes *given,
                            const th_scales *scales) {
    const th_modes copy = *given; /* which no store can change */
    const th_modes *modes = &copy;
    const th_scales at = *scales;
    const th_octet *y = at.h > 0 ? modes->next : modes->y;
    const double tau = generator->model->tau;
    const double flight = generator->spread * tau;
    const double coupling = generator->coupling / tau;
    vec totals[5] = {splat(0), splat(0), splat(0), splat(0), splat(0)};
    for (size_t p = 0; p < (at.h > 0 ? modes->seen : modes->octets) * TH_LINE; p += LANES) {
        const vec kappa = wavenumbers(modes->dkappa, p);
        const vec share = at_most(kappa * splat(flight), splat(1)); /* of g that turns into u */
        const vec lasting = survival(exponent(at.to_come, kappa));
        const vec rate = exponent(at.rates, kappa);
        const vec force = share * splat(coupling); /* of ψ on u */
        const bool is_held = p < modes->octets * TH_LINE;
        vec size = splat(0);
        if (is_held)
            FOR_SMALL (i, s.n)
                size = madd(i + s.k >= s.n ? splat(1) : share,
                            magnitude(get(y + i * modes->stride, p)), size);
        totals[0] += size;
        totals[1] += size * size;
        if (at.h > 0 && is_held) {
            mask is_skipped;
            const vec error =
                force * misfit(s, modes, at.noise, p, &is_skipped) / (rate + splat(1 / at.h));
            totals[2] += error * lasting;
            totals[3] += error * size;
            totals[4] += choose(is_skipped, error * lasting, splat(0));
        }
        vec psi = splat(-at.noise);
        if (at.h > 0)
            FOR_SMALL (r, s.rank)
                psi += magnitude(psi_at(s, modes, 3, r, p));
        size = at_least(size, force * psi / (rate + splat(1 / at.age)));
        put(modes->gauge, p, (cvec){size * lasting, size * size});
    }
    th_sums sums = {0};
    for (int lane = 0; lane < LANES; lane++) {
        sums.size += totals[0][lane];
        sums.energy += totals[1][lane];
        sums.lasting += totals[2][lane];
        sums.mixed += totals[3][lane];
        sums.skipped += totals[4][lane];
    }
    return sums;
}

#endif
