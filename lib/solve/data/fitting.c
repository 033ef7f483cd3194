#include "solve/data/fitting.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>

/* It keeps the points of the scan off the round numbers at which breaks lie. */
static const double SCAN_OFFSET = 0.4859;

double th_fit_allowed(const th_fitting *s) {
    return fmax(s->accuracy * s->panels->height, s->panels->noise);
}

static void note_range(const th_fitting *s, size_t first_row, size_t points) {
    th_panels *panels = s->panels;
    for (size_t r = first_row; r < panels->rows; r++) {
        const double *y = s->values + (r - first_row) * points;
        double *range = panels->range + 2 * r;
        double low[4] = {range[0], range[0], range[0], range[0]};
        double high[4] = {range[1], range[1], range[1], range[1]};
        for (size_t j = 0; j < points; j += 4) /* four chains at once */
            for (size_t l = 0; l < 4; l++) {
                const double value = y[th_min(j + l, points - 1)];
                low[l] = low[l] < value ? low[l] : value;
                high[l] = high[l] > value ? high[l] : value;
            }
        range[0] = fmin(fmin(low[0], low[1]), fmin(low[2], low[3]));
        range[1] = fmax(fmax(high[0], high[1]), fmax(high[2], high[3]));
        const double base = s->function.base ? s->function.base[r] : 0;
        panels->height = fmax(panels->height, fmax(range[1] - base, base - range[0]));
        panels->noise = fmax(panels->noise, 16 * DBL_EPSILON * fmax(range[1], -range[0]));
    }
}

taho_status th_fit_nodes(const th_fitting *s, double low, double high, const double *sure,
                         double *miss, double *jitter) {
    const th_panels *panels = s->panels;
    const double half = (high - low) / 2;
    const double inset = fmin(s->resolution, half / 2);
    for (size_t j = 0; j < TH_PANEL_NODES; j++)
        s->x[j + 1] = fmin(fmax(low + half * (1 + th_gauss_nodes[j]), low + inset), high - inset);
    s->x[0] = sure[0];
    s->x[TH_FIT_NODES - 1] = sure[1];
    TH_TRY(s->function.evaluate(s->function.context, TH_FIT_NODES, s->x, s->values));
    note_range(s, 0, TH_FIT_NODES);
    *miss = *jitter = 0;
    for (size_t r = 0; r < panels->rows; r++) {
        const double *y = s->values + r * TH_FIT_NODES;
        double *c = panels->coefficients + (panels->count * panels->rows + r) * TH_PANEL_NODES;
        th_legendre_fit(y + 1, c);
        for (size_t n = TH_PANEL_NODES - 3; n < TH_PANEL_NODES; n++)
            *miss = fmax(*miss, TH_FIT_SLACK * fabs(c[n]));
        for (size_t n = th_legendre_degree(c, panels->noise / 2) + 1; n < TH_PANEL_NODES; n++)
            c[n] = 0;
        *miss = fmax(*miss,
                     fmax(fabs(th_legendre(c, (sure[0] - low) / half - 1) - y[0]),
                          fabs(th_legendre(c, 1 - (high - sure[1]) / half) - y[TH_FIT_NODES - 1])));
        *jitter = fmax(*jitter, (fabs(c[1]) + 3 * fabs(c[2]) + 6 * fabs(c[3])) * inset / half);
    }
    return TAHO_OK;
}

/* Compares a batch of values with the next panel's polynomials. */
static void compare(const th_fitting *s, size_t first_row, size_t points, double middle,
                    double half, double *miss, double *where) {
    const th_panels *panels = s->panels;
    for (size_t r = first_row; r < panels->rows; r++) {
        const double *c = th_panel(panels, panels->count, r);
        const size_t degree = th_legendre_degree(c, th_fit_allowed(s) / TH_PANEL_NODES);
        const double *y = s->values + (r - first_row) * points;
        for (size_t first = 0; first < points; first += TH_LEGENDRE_BATCH) {
            double places[TH_LEGENDRE_BATCH];
            double fitted[TH_LEGENDRE_BATCH];
            for (size_t j = 0; j < TH_LEGENDRE_BATCH; j++)
                places[j] = (s->x[first + j] - middle) * (1 / half);
            th_legendre_batch(c, degree, places, fitted);
            double worst = *miss;
            for (size_t j = first; j < th_min(points, first + TH_LEGENDRE_BATCH); j++)
                if (fabs(fitted[j - first] - y[j]) > worst) {
                    worst = fabs(fitted[j - first] - y[j]);
                    *where = s->x[j];
                }
            *miss = worst;
        }
    }
}

taho_status th_fit_scan(const th_fitting *s, double low, double high, const double *sure,
                        double most, double *miss, double *where) {
    const th_function *function = &s->function;
    const size_t first_row = function->rows - function->probe_rows;
    const double origin = function->low + SCAN_OFFSET * s->scan;
    const double first = ceil((sure[0] + s->resolution - origin) / s->scan);
    const double end = ceil((sure[1] - s->resolution - origin) / s->scan);
    const size_t total = end > first ? (size_t)(end - first) : 0;
    for (size_t done = 0; done < total && *miss <= most; done += TH_FIT_BATCH) {
        const size_t points = th_min(TH_FIT_BATCH, total - done);
        const double start = origin + (first + (double)done) * s->scan;
        for (int j = 0; j < (int)points; j++)
            s->x[j] = start + j * s->scan;
        TH_TRY(function->probe(function->context, points, s->x, s->values));
        note_range(s, first_row, points);
        compare(s, first_row, points, (low + high) / 2, (high - low) / 2, miss, where);
    }
    return TAHO_OK;
}
