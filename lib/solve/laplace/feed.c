#include "solve/laplace/feed.h"

#include "base/memory.h"
#include "base/rounding.h"

#include <math.h>

enum {
    FRESH = 16
}; /* a delay is the product of at most so many, so that rounding does not build up */

/* A panel that begins after so many e-foldings adds nothing. */
static const double FORGOTTEN = 80;
/* Below this |z|, 1 − exp(−2z) cancels. */
static const double SMALL = 0.1;

/* m_n = ½ ∫ P_n(ξ) exp(−z (1 + ξ)) dξ, which is (−1)ⁿ exp(−z) times Bessel's i_n(z). Their
 * recurrence is stable upwards while n is below |z|, and else downwards, for their ratios.
 * `far` is exp(−2z). */
static void find_moments(th_complex z, th_complex far, size_t degree, th_complex *m) {
    const double size = sqrt(creal(th_times(z, conj(z))));
    const th_complex inverse = th_inverse(z);
    m[0] = size < SMALL ? cexp(-z) * csinh(z) / z : th_times(1 - far, inverse) * 0.5;
    if (size > (double)degree + 1) {
        m[1] = th_times(m[0] - (1 + far) * 0.5, inverse);
        for (size_t n = 1; n < degree; n++)
            m[n + 1] = m[n - 1] + (double)(2 * n + 1) * th_times(m[n], inverse);
        return;
    }
    th_complex ratio = 0;
    for (size_t n = degree + 7 + (size_t)size; n > 0 && degree > 0; n--) {
        ratio = th_times(z, th_inverse((double)(2 * n + 1) + th_times(z, ratio)));
        if (n <= degree)
            m[n] = -ratio;
    }
    for (size_t n = 1; n <= degree; n++)
        m[n] = th_times(m[n], m[n - 1]);
}

static void add_tail(const th_panels *inflow, th_complex s, th_complex *G) {
    const size_t last = inflow->count - 1;
    const double end = inflow->edges[last + 1];
    for (size_t r = 0; r < inflow->rows; r++) {
        const double *c = th_panel(inflow, last, r);
        const double value = th_legendre(c, 1);
        const double slope = th_legendre_slope(c, 1) * 2 / (end - inflow->edges[last]);
        if (value != 0 || slope != 0)
            G[r] += cexp(-s * end) * (value + slope / s) / s;
    }
}

/* A table's panels are often equal, and then share their moments and their delay. */
void th_feed_transform(const th_panels *inflow, size_t degree, th_complex s, th_complex *G) {
    th_complex moments[TH_PANEL_NODES];
    th_complex delay = 1;
    th_complex step = 1;
    double width = 0;
    add_tail(inflow, s, G);
    for (size_t p = 0; p < inflow->count && creal(s) * inflow->edges[p] < FORGOTTEN; p++) {
        const double *edge = inflow->edges + p;
        delay = th_times(delay, step);
        if (p % FRESH == 0 || !th_same_to_rounding(edge[1] - edge[0], width, edge[1] / 4)) {
            width = edge[1] - edge[0];
            step = cexp(-s * width);
            delay = p % FRESH == 0 ? cexp(-s * edge[0]) : delay;
            find_moments(s * (width / 2), step, degree, moments);
        }
        for (size_t r = 0; r < inflow->rows; r++) {
            th_complex sum = 0;
            for (size_t n = 0; n <= degree; n++)
                sum += th_panel(inflow, p, r)[n] * moments[n];
            G[r] += th_times(delay, width * sum);
        }
    }
}

size_t th_feed_degree(const th_panels *inflow) {
    size_t degree = 0;
    for (size_t n = 0; n < inflow->count * inflow->rows; n++)
        degree = th_max(degree, th_legendre_degree(inflow->coefficients + n * TH_PANEL_NODES, 0));
    return degree;
}

double th_feed_at(const th_panels *inflow, size_t row, double t) {
    size_t low = 0;
    for (size_t high = inflow->count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        *(inflow->edges[middle] <= t ? &low : &high) = middle;
    }
    const double *edge = inflow->edges + low;
    return th_legendre(th_panel(inflow, low, row), 2 * (t - edge[0]) / (edge[1] - edge[0]) - 1);
}
