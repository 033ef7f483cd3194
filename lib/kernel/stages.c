/* The weights of a step in stages. */
#include "kernel/stages.h"

#include <math.h>

/* Beyond this a rate is infinite to every digit, and sums of such are still finite. */
static const double STIFFEST = 1e150;

/* The mean of e^(−z s) over 0 < s < 1. */
static double phi(double z) {
    return z > 0 ? -expm1(-z) / z : 1;
}

/* The corrector solves f' = r (M − f) − σ f + T exactly for a constant T and linear M, by relaxing
 * before and after it adds T. The predictor has the one weight with which it then holds a steady
 * departure from equilibrium, so that the long-wave diffusion is exact. */
static void weigh_muscl(double h, double a, double *w) {
    const double z = h + a;
    const double phi_a = phi(a);
    const double phi_z = phi(z);
    const double decay = exp(-a);
    const double relaxed = exp(-h);
    w[TH_BEFORE] = relaxed * (phi_a / phi_z);
    w[TH_AFTER] = phi_z / phi_a;
    w[TH_DECAY] = decay;
    w[TH_GAIN] = phi_a;
    w[TH_HALF_GAIN] = 2 * phi_a / (1 + decay);
    w[TH_HALF_DECAY] = 2 * decay / (1 + decay);
    w[TH_HALF] = w[TH_AFTER] * (1 + decay) / (1 + decay * relaxed);
}

/* From f − σS, whose own source is (1 + σ) S, this collision reaches f + (h/2) S.
 *
 * New data have no lag. For h ≫ 1 that collision would throw them far past equilibrium, about
 * which they would then swing undamped. Taking them as if they had the lag h/2 already, and
 * colliding only by that much, is an implicit half step: it damps the initial layer, and differs
 * by O(h²) S, once. */
double th_collision(double h, double lag) {
    return lag > 0 ? (lag + h / 2) / (1 + lag) : h / 2 / (1 + h / 2);
}

static void weigh_kinetic2(double h, double lag, double a, double *w) {
    w[TH_BEFORE] = 1 - th_collision(h, lag);
    w[TH_HALF_DECAY] = exp(-a / 2);
    w[TH_HALF_GAIN] = phi(a / 2);
    w[TH_HALF] = w[TH_AFTER] = w[TH_DECAY] = w[TH_GAIN] = 1;
}

void th_stages_weigh(const th_stages *stages, size_t cells, const double *rate, double uniform,
                     const double *sigma, double *weights, size_t stride) {
    const double dt = stages->dt;
    double w[TH_WEIGHTS] = {0};
    double known[2] = {-1, -1}; /* most media are constant by pieces */
    th_float_mode caller;
    th_float_enter(&caller);
    for (size_t j = 0; j < cells; j++) {
        const double r = fmin(rate ? rate[j] : uniform, STIFFEST / dt);
        const double a = stages->absorbs ? fmin(sigma[j] * dt, STIFFEST) : 0;
        if ((r != known[0] || a != known[1]) && stages->is_muscl)
            weigh_muscl(r * dt, a, w);
        else if (r != known[0] || a != known[1])
            weigh_kinetic2(r * dt, r * stages->delay, a, w);
        known[0] = r;
        known[1] = a;
        for (size_t n = 0; n < th_stages_weights(stages); n++)
            weights[n * stride + j] = w[n];
    }
    th_float_restore(&caller);
}

int th_stages_traits(const th_stages *s) {
    bool first_rests = true;
    bool others_rest = false;
    for (size_t c = 0; c < s->k; c++)
        first_rests = first_rests && !s->carriers[c].moves;
    for (size_t r = first_rests ? s->k : 0; r < s->m * s->k; r++)
        others_rest = others_rest || !s->carriers[r].moves;
    bool is_linear = s->is_quadratic;
    for (size_t i = 0; i < s->m; i++)
        is_linear = is_linear && s->carriers[i].M[2] == 0;
    const int feeds = s->absorbs * TH_ABSORBS | s->has_fixed_source * TH_ADDS_FIXED |
                      (s->source && !s->is_stiff) * TH_ADDS_SOURCE |
                      th_stages_change_mass(s) * TH_TALLIES;
    return (s->m == 2) * TH_PAIR | s->is_quadratic * TH_INLINE_M |
           (s->is_quadratic && !s->is_stiff) * TH_FUSES | s->is_bounded * TH_CLIPS |
           s->is_smooth * TH_UNLIMITED | s->is_graded * TH_GRADED | s->is_muscl * feeds |
           s->diffuses * TH_DIFFUSES | (s->diffuses || s->source) * TH_KEEPS_HALF |
           (s->k == 1 && !s->is_smooth) * TH_KOREN | first_rests * TH_FIRST_RESTS |
           others_rest * TH_OTHERS_REST | is_linear * TH_LINEAR_M;
}
