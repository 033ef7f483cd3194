/* Late on, Green's function is smooth and has few modes in a box of its own. The solution is its
 * integral against the data, by Gauss's rule between the data's edges. That is a polynomial
 * wherever the data are one, so the work does not grow however thin the fronts are. */
#include "solve/fourier/linear.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "solve/fourier/evolve.h"
#include "solve/fourier/windows.h"

#include <stdlib.h>
#include <string.h>

enum { NODES = TH_PANEL_NODES, FIRST_OCTETS = 4 };

/* The stretches into which a window is cut, as a rule: a little more than a deviation each. */
enum { USUAL_STRETCHES = 16 };

typedef struct {
    th_line *line;
    th_profile profile; /* with a row for each pair of a state's row and the pulse's */
    th_octets modes, work;
    th_series series;
    double stretch; /* on which Gauss's rule integrates it times a panel's polynomial */
    double *values; /* room for its rows, and then for the curve's edges */
} green;

static th_profile frame(const th_line *line, double t) {
    return th_windows_find(line, (const double[]){0, 0}, t);
}

/* At least the size of the multiplier of u over the top half of the modes. */
static double gain(const green *g) {
    const th_generator *generator = &g->line->generator;
    const size_t inputs = g->line->pulse.rows;
    const size_t octets = g->profile.octets;
    double most = 0;
    for (size_t row = (generator->n - generator->k) * inputs; row < generator->n * inputs; row++)
        most = fmax(most, th_max_abs(octets * TH_LINE,
                                     (const double *)(g->modes.at + row * octets + octets / 2)));
    return 2 * (double)inputs * most * g->profile.box.length;
}

static taho_status find_modes(green *g, double t, size_t octets) {
    const th_line *line = g->line;
    const size_t n = line->generator.n;
    const size_t inputs = line->pulse.rows;
    TH_TRY(th_octets_reserve(&g->modes, n * inputs * octets));
    TH_TRY(th_octets_reserve(&g->work, n + th_evolve_scratch(line)));
    th_octet *y = g->work.at;
    for (size_t input = 0; input < inputs; input++)
        for (size_t o = 0; o < octets; o++) {
            memset(y, 0, n * sizeof *y);
            for (size_t lane = 0; lane < TH_LINE; lane++)
                y[line->pulse.row + input].re[lane] = 1 / g->profile.box.length;
            th_evolve(line, g->profile.box.length, o, t, y, y + n);
            for (size_t row = 0; row < n; row++)
                g->modes.at[(row * inputs + input) * octets + o] = y[row];
        }
    g->profile.octets = octets;
    return TAHO_OK;
}

/* Adds the integral over the displacements from `low` to `high`, which bring one panel to x. */
static void add_panel(const green *g, size_t panel, double x, double low, double high, double *y) {
    const th_pulse *pulse = &g->line->pulse;
    const double *edge = pulse->panels->edges + panel;
    const double stretches = ceil((high - low) / g->stretch);
    const double half = (high - low) / stretches / 2;
    const double past = x - (edge[0] - g->line->origin);
    for (size_t n = 0; n < (size_t)stretches * NODES; n++) {
        const size_t stretch = n / NODES;
        const double distance =
            low + half * ((double)(2 * stretch + 1) + th_gauss_nodes[n % NODES]);
        const double s = fmin(fmax(2 * (past - distance) / (edge[1] - edge[0]) - 1, -1), 1);
        th_series_at(&g->series, distance, g->values, 1);
        for (size_t input = 0; input < pulse->rows; input++) {
            const double data = th_legendre(th_panel(pulse->panels, panel, pulse->row + input), s) -
                                pulse->rest[input];
            const double mass = half * th_gauss_weights[n % NODES] * data;
            for (size_t row = 0; row < g->line->generator.n; row++)
                y[row * NODES] += mass * g->values[row * pulse->rows + input];
        }
    }
}

static void evaluate(const void *context, const double x[NODES], double *y) {
    const green *g = context;
    const th_pulse *pulse = &g->line->pulse;
    const double *edges = pulse->panels->edges;
    const double origin = g->line->origin;
    memset(y, 0, g->line->generator.n * NODES * sizeof *y);
    for (size_t w = 0; w < g->profile.windows; w++) {
        const double *window = g->profile.window[w];
        size_t first = pulse->first;
        for (size_t above = pulse->end; above - first > 1;) {
            const size_t probe = (first + above) / 2;
            *(edges[probe] - origin > x[0] - window[1] ? &above : &first) = probe;
        }
        for (size_t panel = first;
             panel < pulse->end && edges[panel] - origin < x[NODES - 1] - window[0]; panel++)
            for (size_t node = 0; node < NODES; node++) {
                const double low = fmax(x[node] - (edges[panel + 1] - origin), window[0]);
                const double high = fmin(x[node] - (edges[panel] - origin), window[1]);
                if (low < high)
                    add_panel(g, panel, x[node], low, high, y + node);
            }
    }
}

/* The mass of a stretch at the ends of the windows, which shows that they hold it all. */
static double beyond(const green *g) {
    double most = 0;
    for (size_t end = 0; end < 2 * g->profile.windows; end++) {
        th_series_at(&g->series, g->profile.window[end / 2][end % 2], g->values, 1);
        most = fmax(most, th_max_abs(g->series.rows, g->values));
    }
    return most * g->stretch;
}

/* Each edge of a panel has become a front as wide as each window. */
static taho_status draw(green *g, double error, th_drawing *out) {
    const th_pulse *pulse = &g->line->pulse;
    const size_t rows = g->line->generator.n * pulse->rows;
    const double longest = 2 * g->stretch;
    const size_t most = (size_t)(g->profile.box.length / longest) + 2 * g->profile.windows + 1;
    g->values = th_alloc(rows + (pulse->end - pulse->first + 1) * most, sizeof *g->values);
    if (!g->values)
        return TAHO_ERROR_MEMORY;
    double *edges = g->values + rows;
    size_t count = 0;
    for (size_t w = 0; w < g->profile.windows; w++) {
        const double *window = g->profile.window[w];
        const double parts = ceil((window[1] - window[0]) / longest);
        for (size_t panel = pulse->first; panel <= pulse->end; panel++)
            for (size_t part = 0; part <= (size_t)parts; part++)
                edges[count++] = pulse->panels->edges[panel] - g->line->origin + window[0] +
                                 (window[1] - window[0]) * (double)part / parts;
    }
    const th_piecewise integral = {evaluate, g,    g->profile.box.origin, count, edges, longest / 2,
                                   HUGE_VAL, error};
    return th_segments_draw(g->line, &integral, out);
}

static double modes_time(const th_line *line, double t, double length, double octets) {
    return (double)line->pulse.rows * octets *
           th_evolve_time(line, 2 * TH_PI * TH_LINE * octets / length, t);
}

double th_green_time(const th_line *line, double t, double error) {
    const double uncollided = exp(-th_waves_damping(&line->at_rest, line) * t) + 8 * DBL_EPSILON;
    if (32 * (double)(line->generator.k * line->pulse.rows) * uncollided > error)
        return HUGE_VAL;
    const th_profile profile = frame(line, t);
    const double windows = (double)profile.windows;
    const double edges = (double)(line->pulse.end - line->pulse.first + 1);
    const double overlap = 1 + edges * profile.box.length / (line->pulse.high - line->pulse.low);
    const double nodes = NODES * windows * edges * USUAL_STRETCHES / 2;
    const double each = NODES * (USUAL_STRETCHES + overlap) *
                        (80 + 10 * (double)(line->generator.n * line->pulse.rows));
    return nodes * each + 2 * modes_time(line, t, profile.box.length, 8 * windows);
}

static taho_status solve(green *g, double t, double error, th_meter *meter,
                         th_linear_result *result) {
    th_line *line = g->line;
    const double length = g->profile.box.length;
    TH_TRY(th_meter_charge(meter, 0, 0, 0,
                           th_problem_updates(line->problem, th_green_time(line, t, error))));
    for (size_t octets = FIRST_OCTETS; octets == FIRST_OCTETS || gain(g) > error / 4; octets *= 2) {
        TH_TRY(th_line_check_octets(line, octets * line->pulse.rows));
        TH_TRY(th_meter_charge(
            meter, 0, (double)(TH_LINE * octets), 0,
            th_problem_updates(line->problem, modes_time(line, t, length, (double)octets))));
        TH_TRY(find_modes(g, t, octets));
    }
    const size_t octets = g->profile.octets;
    TH_TRY(th_series_clear(&g->series, &line->fft, (th_box){0, length},
                           line->generator.n * line->pulse.rows, octets));
    th_series_set(&g->series, &line->fft, g->modes.at, octets);
    /* The top half of the modes is negligible, and Gauss's rule takes two waves of the rest. */
    g->stretch = 4 * length / (TH_LINE * (double)octets);
    TH_TRY(draw(g, th_sampling_error(error) * line->pulse.height, &result->drawing));

    const double peak = result->drawing.peak;
    const th_profile_sizes sizes = {.peak = peak, .slope = peak / g->stretch};
    result->drawing.missed += (gain(g) + beyond(g)) * line->pulse.height;
    g->profile.window[0][0] -= line->pulse.high - line->pulse.low; /* as the solution's is */
    result->noise = th_profile_noise(line, &g->profile, &sizes);
    return TAHO_OK;
}

taho_status th_green_solve(th_line *line, double t, double error, th_meter *meter,
                           th_linear_result *result) {
    green g = {.line = line, .profile = frame(line, t)};
    const taho_status status = solve(&g, t, error, meter, result);
    free(g.modes.block);
    free(g.work.block);
    free(g.series.storage.block);
    free(g.values);
    return status;
}
