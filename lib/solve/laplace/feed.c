#include "solve/laplace/feed.h"

#include <math.h>

/* A panel that begins after so many e-foldings adds nothing. */
static const double FORGOTTEN = 80;
/* Below this |z|, 1 − exp(−2z) cancels. */
static const double SMALL = 0.1;

/* m_n = ½ ∫ P_n(ξ) exp(−z (1 + ξ)) dξ, which is (−1)ⁿ exp(−z) times Bessel's i_n(z). Their
 * recurrence is stable upwards while n is below |z|, and else downwards, for their ratios. */
static void find_moments(th_complex z, size_t degree, th_complex *m) {
    const double size = sqrt(creal(th_times(z, conj(z))));
    const th_complex far = cexp(-2 * z);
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

static void add_panel(const th_panels *inflow, size_t p, th_complex s, th_complex *G) {
    const double width = inflow->edges[p + 1] - inflow->edges[p];
    size_t degree = 0;
    bool is_empty = true;
    for (size_t r = 0; r < inflow->rows; r++) {
        const size_t its = th_legendre_degree(th_panel(inflow, p, r), 0);
        degree = its > degree ? its : degree;
        is_empty &= its == 0 && *th_panel(inflow, p, r) == 0;
    }
    if (is_empty)
        return;
    th_complex moments[TH_PANEL_NODES];
    find_moments(s * (width / 2), degree, moments);
    const th_complex delay = width * cexp(-s * inflow->edges[p]);
    for (size_t r = 0; r < inflow->rows; r++) {
        th_complex sum = 0;
        for (size_t n = 0; n <= degree; n++)
            sum += th_panel(inflow, p, r)[n] * moments[n];
        G[r] += th_times(delay, sum);
    }
}

void th_feed_transform(const th_panels *inflow, th_complex s, th_complex *G) {
    if (inflow->count == 0)
        return;
    const size_t last = inflow->count - 1;
    const double end = inflow->edges[last + 1];
    for (size_t r = 0; r < inflow->rows; r++) {
        const double *c = th_panel(inflow, last, r);
        const double value = th_legendre(c, 1);
        const double slope = th_legendre_slope(c, 1) * 2 / (end - inflow->edges[last]);
        G[r] = value != 0 || slope != 0 ? cexp(-s * end) * (value + slope / s) / s : 0;
    }
    for (size_t p = 0; p <= last && creal(s) * inflow->edges[p] < FORGOTTEN; p++)
        add_panel(inflow, p, s, G);
}
