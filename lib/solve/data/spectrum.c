#include "solve/data/spectrum.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The phase across a stretch over which Gauss's 16 points integrate a panel's polynomial times a
 * wave to rounding. */
static const double MOST_PHASE = 12;

enum { NODES = TH_PANEL_NODES, BATCH = TH_LEGENDRE_BATCH };

size_t th_pulse_panel(const th_pulse *pulse, size_t panel, size_t row, double *coefficients) {
    memcpy(coefficients, th_panel(pulse->panels, panel, pulse->row + row),
           TH_PANEL_NODES * sizeof *coefficients);
    coefficients[0] -= pulse->rest[row];
    size_t terms = TH_PANEL_NODES;
    while (terms > 1 && fabs(coefficients[terms - 1]) <= DBL_EPSILON * pulse->panels->height)
        terms--;
    return terms;
}

/* Legendre's polynomials are at most 1, so the sum of the coefficients bounds a panel. */
static double measure(const th_pulse *pulse, size_t panel, double *mean_square) {
    double height = 0;
    *mean_square = 0;
    for (size_t row = 0; row < pulse->rows; row++) {
        double a[TH_PANEL_NODES];
        double sum = 0;
        for (size_t n = th_pulse_panel(pulse, panel, row, a); n-- > 0;) {
            sum += fabs(a[n]);
            *mean_square += a[n] * a[n] / (double)(2 * n + 1);
        }
        height = fmax(height, sum);
    }
    return height;
}

static bool is_at_rest(const th_pulse *pulse, size_t panel) {
    for (size_t row = 0; row < pulse->rows; row++) {
        const double noise = DBL_EPSILON * (32 * fabs(pulse->rest[row]) + pulse->panels->height);
        double a[TH_PANEL_NODES];
        for (size_t n = th_pulse_panel(pulse, panel, row, a); n-- > 0;)
            if (fabs(a[n]) > noise)
                return false;
    }
    return true;
}

void th_pulse_find(th_pulse *pulse, const th_panels *panels, size_t row, const double *rest) {
    *pulse = (th_pulse){panels, row, panels->rows - row, .end = panels->count};
    memcpy(pulse->rest, rest + row, pulse->rows * sizeof *rest);
    pulse->rest_size = th_max_abs(pulse->rows, pulse->rest);
    while (pulse->first + 1 < pulse->end && is_at_rest(pulse, pulse->first))
        pulse->first++;
    while (pulse->first + 1 < pulse->end && is_at_rest(pulse, pulse->end - 1))
        pulse->end--;
    pulse->low = panels->edges[pulse->first];
    pulse->high = panels->edges[pulse->end];
    for (size_t panel = pulse->first; panel < pulse->end; panel++) {
        const double width = panels->edges[panel + 1] - panels->edges[panel];
        double mean_square = 0;
        const double height = measure(pulse, panel, &mean_square);
        pulse->height = fmax(pulse->height, height);
        pulse->area += width * fmin(height, sqrt(mean_square));
        pulse->energy += width * mean_square;
    }
}

void th_pulse_extent(const th_pulse *pulse, double share, double ends[2]) {
    const double *edges = pulse->panels->edges;
    const double height = share * fmin(pulse->height, pulse->area / (pulse->high - pulse->low));
    size_t first = pulse->first;
    size_t end = pulse->end;
    double unused = 0;
    while (first + 1 < end && measure(pulse, first, &unused) <= height)
        first++;
    while (first + 1 < end && measure(pulse, end - 1, &unused) <= height)
        end--;
    ends[0] = edges[first];
    ends[1] = edges[end];
}

/* Hears of a node, with its weight and the pulse there. x is measured from the box's origin. */
typedef void visit_fn(void *context, double x, double weight, double *values);

/* Goes through the nodes of a Gauss rule on so many equal stretches of a panel. */
static void visit_panel(const th_pulse *pulse, size_t panel, double origin, size_t stretches,
                        double *batch, visit_fn *visit, void *context) {
    const double *edge = pulse->panels->edges + panel;
    const double half = (edge[1] - edge[0]) / 2;
    const double share = 1 / (double)stretches;
    for (size_t done = 0; done < stretches * NODES; done += BATCH) {
        double s[BATCH];
        for (size_t j = 0; j < BATCH; j++) {
            const size_t stretch = (done + j) / NODES;
            s[j] = ((double)(2 * stretch + 1) + th_gauss_nodes[j % NODES]) * share - 1;
        }
        for (size_t row = 0; row < pulse->rows; row++) {
            double a[NODES];
            const size_t terms = th_pulse_panel(pulse, panel, row, a);
            th_legendre_batch(a, terms - 1, s, batch + row * BATCH);
        }
        for (size_t j = 0; j < th_min(BATCH, stretches * NODES - done); j++) {
            double values[TAHO_MAX_UNKNOWNS];
            for (size_t row = 0; row < pulse->rows; row++)
                values[row] = batch[row * BATCH + j];
            visit(context, edge[0] - origin + (1 + s[j]) * half,
                  th_gauss_weights[j % NODES] * half * share, values);
        }
    }
}

/* Goes through the nodes of a rule that resolves both the panels and the modes. */
static void each_node(const th_spectrum *spectrum, const th_pulse *pulse, visit_fn *visit,
                      void *context) {
    const double kappa = 2 * TH_PI * TH_LINE * (double)spectrum->octets / spectrum->box.length;
    const double *edges = pulse->panels->edges;
    double *batch = (double *)(spectrum->c.at + pulse->rows * spectrum->octets);
    for (size_t panel = pulse->first; panel < pulse->end; panel++)
        visit_panel(pulse, panel, spectrum->box.origin,
                    (size_t)ceil(kappa * (edges[panel + 1] - edges[panel]) / MOST_PHASE), batch,
                    visit, context);
}

static void add_node(void *series, double x, double weight, double *values) {
    for (size_t row = 0; row < ((th_series *)series)->rows; row++)
        values[row] *= weight;
    th_series_add(series, x, values);
}

taho_status th_spectrum_find(th_spectrum *spectrum, th_fft *fft, const th_pulse *pulse, th_box box,
                             size_t octets) {
    spectrum->octets = 0;
    TH_TRY(th_octets_reserve(&spectrum->c, pulse->rows * (octets + BATCH / TH_LINE / 2)));
    TH_TRY(th_series_clear(&spectrum->work, fft, (th_box){0, box.length}, pulse->rows, octets));
    spectrum->box = box;
    spectrum->octets = octets;
    each_node(spectrum, pulse, add_node, &spectrum->work);
    th_series_get(&spectrum->work, fft, spectrum->c.at, octets);
    return TAHO_OK;
}

typedef struct {
    const th_series *series;
    double most;
} comparison;

static void compare_node(void *context, double x, double weight, double *values) {
    comparison *so_far = context;
    double sums[TAHO_MAX_UNKNOWNS];
    (void)weight;
    th_series_at(so_far->series, x, sums, 1);
    for (size_t row = 0; row < so_far->series->rows; row++)
        so_far->most = fmax(so_far->most, fabs(values[row] - sums[row]));
}

double th_spectrum_residual(th_spectrum *spectrum, const th_fft *fft, const th_pulse *pulse) {
    comparison so_far = {&spectrum->work, 0};
    th_series_set(&spectrum->work, fft, spectrum->c.at, spectrum->octets);
    each_node(spectrum, pulse, compare_node, &so_far);
    return so_far.most;
}

double th_spectrum_time(const th_pulse *pulse, double length, double octets) {
    const double modes = TH_LINE * octets;
    const double stretches = 2 * TH_PI * modes * (pulse->high - pulse->low) / length / MOST_PHASE;
    const double nodes = TH_PANEL_NODES * (stretches + (double)(pulse->end - pulse->first));
    return nodes * (50 + 20 * (double)pulse->rows) + 30 * modes * (double)pulse->rows;
}

void th_spectrum_release(th_spectrum *spectrum) {
    free(spectrum->c.block);
    free(spectrum->work.storage.block);
    *spectrum = (th_spectrum){0};
}
