#include "solve/fourier/integrals.h"

#include "solve/fourier/rays.h"

#include <string.h>

enum { NODES = TH_PANEL_NODES, MOST = TH_PANEL_NODES + TH_RAY_TERMS };

static double *polynomial(const th_integrals *integrals, size_t panel, size_t row) {
    return integrals->coefficients + (panel * integrals->rows + row) * MOST;
}

static double width(const th_integrals *integrals, size_t panel) {
    return integrals->edges[panel + 1] - integrals->edges[panel];
}

static double mean(const th_integrals *integrals, size_t row) {
    double sum = 0;
    for (size_t panel = 0; panel < integrals->panels; panel++)
        sum += width(integrals, panel) * polynomial(integrals, panel, row)[0];
    return sum / (integrals->edges[integrals->panels] - integrals->edges[0]);
}

/* The integral of P_n from −1 is (P_{n+1} − P_{n−1})/(2n + 1), and that of P_0 is P_1 + P_0. */
static void integrate(const th_integrals *integrals, double ell, size_t from, size_t to) {
    const double level = mean(integrals, from);
    double sum = 0;
    for (size_t panel = 0; panel < integrals->panels; panel++) {
        const double *a = polynomial(integrals, panel, from);
        const double half = width(integrals, panel) / ell / 2;
        double *b = polynomial(integrals, panel, to);
        b[1] = half * (a[0] - level);
        b[0] = sum + b[1];
        sum += 2 * b[1];
        for (size_t n = 1; n + 1 < MOST; n++) {
            b[n + 1] += half * a[n] / (double)(2 * n + 1);
            b[n - 1] -= half * a[n] / (double)(2 * n + 1);
        }
    }
    const double offset = mean(integrals, to);
    for (size_t panel = 0; panel < integrals->panels; panel++)
        polynomial(integrals, panel, to)[0] -= offset;
}

taho_status th_integrals_find(th_integrals *integrals, const th_line *line, double length,
                              double ell, size_t count) {
    const th_pulse *pulse = &line->pulse;
    const size_t panels = pulse->end - pulse->first + 1;
    const size_t rows = count * pulse->rows;
    double *edges = th_alloc(panels * (rows * MOST + 2) + 1, sizeof *edges);
    if (!edges)
        return TAHO_ERROR_MEMORY;
    *integrals =
        (th_integrals){line, panels, rows, edges, edges + 2 * panels + 1, edges + panels + 1};
    for (size_t panel = 0; panel < panels; panel++) {
        size_t terms = 1;
        edges[panel] = pulse->panels->edges[pulse->first + panel] - line->origin;
        for (size_t row = 0; row < pulse->rows && panel + 1 < panels; row++)
            terms = th_max(terms, th_pulse_panel(pulse, pulse->first + panel, row,
                                                 polynomial(integrals, panel, row)));
        integrals->terms[panel] = (double)(terms + count - 1);
    }
    edges[panels] = edges[0] + length;
    for (size_t row = pulse->rows; row < rows; row++)
        integrate(integrals, ell, row - pulse->rows, row);
    return TAHO_OK;
}

void th_integrals_at(const th_integrals *integrals, const double x[NODES], double shift,
                     double *values) {
    const double *edges = integrals->edges;
    const double length = edges[integrals->panels] - edges[0];
    const double middle = (x[0] + x[NODES - 1]) / 2;
    shift += length * floor((middle - shift - edges[0]) / length);
    size_t panel = 0;
    for (size_t above = integrals->panels; above - panel > 1;) {
        const size_t probe = (panel + above) / 2;
        *(middle - shift < edges[probe] ? &above : &panel) = probe;
    }

    const size_t terms = (size_t)integrals->terms[panel];
    const double scale = 2 / width(integrals, panel);
    double P[MOST][NODES];
    for (size_t j = 0; j < NODES; j++) {
        const double s = (x[j] - shift - edges[panel]) * scale - 1;
        P[0][j] = 1;
        P[1][j] = s < -1 ? -1 : s > 1 ? 1 : s;
    }
    for (size_t n = 2; n < terms; n++) {
        const double share = 1 - 1 / (double)n;
        for (size_t j = 0; j < NODES; j++)
            P[n][j] = (1 + share) * P[1][j] * P[n - 1][j] - share * P[n - 2][j];
    }
    memset(values, 0, integrals->rows * NODES * sizeof *values);
    integrals->line->loops->combine(integrals->rows, terms, polynomial(integrals, panel, 0), MOST,
                                    P[0], values);
}
