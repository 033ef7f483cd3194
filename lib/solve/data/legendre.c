#include "solve/data/legendre.h"

const double th_gauss_nodes[TH_PANEL_NODES] = {
    -0.9894009349916499, -0.9445750230732326,  -0.8656312023878318, -0.755404408355003,
    -0.6178762444026438, -0.45801677765722737, -0.2816035507792589, -0.09501250983763744,
    0.09501250983763744, 0.2816035507792589,   0.45801677765722737, 0.6178762444026438,
    0.755404408355003,   0.8656312023878318,   0.9445750230732326,  0.9894009349916499};

const double th_gauss_weights[TH_PANEL_NODES] = {
    0.027152459411754096, 0.062253523938647894, 0.09515851168249279,  0.12462897125553388,
    0.14959598881657674,  0.16915651939500254,  0.18260341504492358,  0.1894506104550685,
    0.1894506104550685,   0.18260341504492358,  0.16915651939500254,  0.14959598881657674,
    0.12462897125553388,  0.09515851168249279,  0.062253523938647894, 0.027152459411754096};

/* P_{n+1} = (1 + c_n) s P_n − c_n P_{n−1}, where c_n = n/(n + 1). */
static const double c[TH_PANEL_NODES + 2] = {0,         1.0 / 2,   2.0 / 3,   3.0 / 4,   4.0 / 5,
                                             5.0 / 6,   6.0 / 7,   7.0 / 8,   8.0 / 9,   9.0 / 10,
                                             10.0 / 11, 11.0 / 12, 12.0 / 13, 13.0 / 14, 14.0 / 15,
                                             15.0 / 16, 16.0 / 17, 17.0 / 18};

void th_legendre_fit(const double *values, double *coefficients) {
    double before[TH_PANEL_NODES] = {0};
    double term[TH_PANEL_NODES]; /* w_j (y_j − y_0) P_n(s_j), so that a constant is exact */
    for (size_t j = 0; j < TH_PANEL_NODES; j++)
        term[j] = th_gauss_weights[j] * (values[j] - values[0]);
    for (size_t n = 0; n < TH_PANEL_NODES; n++) {
        double sum = 0;
        for (size_t j = 0; j < TH_PANEL_NODES / 2; j++)
            sum += term[j] + term[TH_PANEL_NODES - 1 - j];
        coefficients[n] = ((double)n + 0.5) * sum;
        for (size_t j = 0; j < TH_PANEL_NODES; j++) {
            const double next = (1 + c[n]) * th_gauss_nodes[j] * term[j] - c[n] * before[j];
            before[j] = term[j];
            term[j] = next;
        }
    }
    coefficients[0] += values[0];
}

size_t th_legendre_degree(const double *coefficients, double negligible) {
    size_t degree = TH_PANEL_NODES - 1;
    while (degree > 0 && coefficients[degree] <= negligible && coefficients[degree] >= -negligible)
        degree--;
    return degree;
}

/* By Clenshaw's recurrence. */
static double sum_series(const double *coefficients, size_t terms, double s) {
    double last = 0;
    double sum = 0;
    for (size_t n = terms; n-- > 0;) {
        const double next = coefficients[n] - c[n + 1] * last + (1 + c[n]) * s * sum;
        last = sum;
        sum = next;
    }
    return sum;
}

double th_legendre(const double *coefficients, double s) {
    return sum_series(coefficients, th_legendre_degree(coefficients, 0) + 1, s);
}

void th_legendre_batch(const double *restrict coefficients, size_t degree, const double *restrict s,
                       double *restrict values) {
    double last[TH_LEGENDRE_BATCH];
    for (size_t j = 0; j < TH_LEGENDRE_BATCH; j++) {
        values[j] = coefficients[degree];
        last[j] = 0;
    }
    for (size_t n = degree; n-- > 0;)
        for (size_t j = 0; j < TH_LEGENDRE_BATCH; j++) {
            const double next =
                coefficients[n] - c[n + 1] * last[j] + (1 + c[n]) * s[j] * values[j];
            last[j] = values[j];
            values[j] = next;
        }
}

double th_legendre_slope(const double *coefficients, double s) {
    double slope = 0;
    double sign = 1;
    for (size_t n = 1; n < TH_PANEL_NODES; n++) {
        slope += sign * (double)(n * (n + 1)) / 2 * coefficients[n];
        sign *= s;
    }
    return slope;
}

/* ∫ P_n = (P_{n+1} − P_{n−1})/(2n + 1). */
double th_legendre_mean(const double *coefficients, double from, double to) {
    const size_t degree = th_legendre_degree(coefficients, 0);
    if (to - from < 1e-5) /* the difference below would cancel; this is as good */
        return sum_series(coefficients, degree + 1, (from + to) / 2);
    double integral[TH_PANEL_NODES + 1] = {0};
    for (size_t n = 1; n <= degree; n++) {
        const double part = coefficients[n] / (double)(2 * n + 1);
        integral[n + 1] += part;
        integral[n - 1] -= part;
    }
    return coefficients[0] +
           (sum_series(integral, degree + 2, to) - sum_series(integral, degree + 2, from)) /
               (to - from);
}
