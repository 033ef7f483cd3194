/* The solution is smooth between the images of the data's panels along the rays. Each such segment
 * gets a polynomial through Gauss's nodes, and is halved until its last coefficients are small. */
#include "solve/fourier/fronts.h"

#include "base/error.h"
#include "base/matrix.h"
#include "solve/fourier/integrals.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { NODES = TH_PANEL_NODES };

/* A segment starts with at most this many of the remainder's shortest waves, so none hides between
 * its nodes. It is halved at most so often: what is left then is rounding. */
enum { WAVES = 3, MOST_HALVINGS = 4 };

typedef struct {
    th_line *line;
    const th_rays *rays;
    th_integrals integrals;
    th_series remainder;
    double origin, sliver, error, missed;
    double tails[2][NODES]; /* from values to the last two coefficients */
    double *powers;
    size_t count, room;
    double *segments; /* each has its left edge, its nodes, and its values[n][NODES] */
} builder;

static size_t segment_size(const builder *b) {
    return 1 + (b->line->generator.n + 1) * NODES;
}

static taho_status make_room(builder *b) {
    if (b->count < b->room)
        return TAHO_OK;
    if ((double)b->count * NODES > 4 * th_problem_most_cells(b->line->problem))
        return TH_FAIL(TAHO_ERROR_LIMIT, "the solution has more than %zu smooth pieces", b->count);
    const size_t room = th_max(2 * b->room, 16);
    double *segments = th_alloc(room, segment_size(b) * sizeof *segments);
    if (!segments)
        return TAHO_ERROR_MEMORY;
    if (b->segments)
        memcpy(segments, b->segments, b->count * segment_size(b) * sizeof *segments);
    free(b->segments);
    b->segments = segments;
    b->room = room;
    return TAHO_OK;
}

static taho_status add_segment(builder *b, double left, double right, int halvings) {
    const th_generator *generator = &b->line->generator;
    TH_TRY(make_room(b));
    double *segment = b->segments + b->count * segment_size(b);
    double *y = segment + 1 + NODES;
    double x[NODES];
    segment[0] = b->origin + left;
    for (size_t node = 0; node < NODES; node++) {
        segment[1 + node] = b->origin + (left + (right - left) * (1 + th_gauss_nodes[node]) / 2);
        x[node] = segment[1 + node] - b->origin;
        th_series_at(&b->remainder, x[node], y + node, NODES);
    }
    for (size_t j = 0; j < generator->model->m; j++)
        if (b->rays->is_taken[j]) {
            th_integrals_at(&b->integrals, x, th_ray_distance(b->rays, j), b->powers);
            th_rays_add(b->rays, j, b->powers, 0, y);
        }

    double missed = 0;
    for (size_t row = generator->n - generator->k; row < generator->n; row++) {
        double last[2] = {0, 0};
        th_matrix_add_product(2, NODES, 1, 1, b->tails[0], y + row * NODES, last);
        missed = fmax(missed, fabs(last[0]) + fabs(last[1]));
    }
    if (missed > b->error && halvings < MOST_HALVINGS && right - left > 2 * b->sliver) {
        TH_TRY(add_segment(b, left, (left + right) / 2, halvings + 1));
        return add_segment(b, (left + right) / 2, right, halvings + 1);
    }
    b->missed = fmax(b->missed, missed);
    b->count++;
    return TAHO_OK;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static taho_status add_segments(builder *b, const th_profile *remainder) {
    const size_t m = b->line->generator.model->m;
    const double *window = remainder->window[0];
    double *edges = th_alloc(m * b->integrals.panels + 1, sizeof *edges);
    if (!edges)
        return TAHO_ERROR_MEMORY;
    size_t count = 0;
    edges[count++] = window[1];
    for (size_t j = 0; j < m; j++)
        for (size_t panel = 0; panel < b->integrals.panels && b->rays->is_taken[j]; panel++) {
            const double edge = b->integrals.edges[panel] + th_ray_distance(b->rays, j);
            if (edge < window[1] - b->sliver)
                edges[count++] = edge;
        }
    qsort(edges, count, sizeof *edges, compare);

    const double longest = WAVES * remainder->box.length / (TH_LINE * (double)remainder->octets);
    taho_status status = TAHO_OK;
    double left = window[0];
    for (size_t n = 0; n < count; n++) {
        const double width = edges[n] - left;
        const double parts = ceil(width / longest);
        if (width < b->sliver && n + 1 < count)
            continue;
        for (size_t part = 0; part < (size_t)parts && status == TAHO_OK; part++)
            status = add_segment(b, left + width * (double)part / parts,
                                 left + width * (double)(part + 1) / parts, 0);
        left = edges[n];
    }
    free(edges);
    return status;
}

/* Marks the edges on which the data's jumps and kinks now lie. */
static void mark_breaks(const builder *b, th_curve *curve) {
    const th_data *data = &b->line->problem->data;
    for (size_t j = 0; j < data->model->m; j++)
        for (size_t n = 0, s = 0; n < data->break_count && b->rays->is_taken[j]; n++) {
            const th_break *source = data->breaks + n;
            const double x =
                b->origin + (source->x - b->line->origin + th_ray_distance(b->rays, j));
            while (s < curve->segments && curve->edges[s] < x - b->sliver)
                s++;
            if (fabs(curve->edges[s] - x) <= b->sliver && (source->jump > 0 || source->kink > 0))
                curve->is_break[s] = true;
        }
}

static taho_status gather(const builder *b, double right, th_curve **out) {
    const size_t n = b->line->generator.n;
    const size_t nodes = b->count * NODES;
    th_curve *curve = th_curve_allocate(n, b->count, nodes, NODES);
    if (!curve)
        return TAHO_ERROR_MEMORY;
    for (size_t s = 0; s < b->count; s++) {
        const double *segment = b->segments + s * segment_size(b);
        curve->edges[s] = segment[0];
        curve->first[s + 1] = (s + 1) * NODES;
        memcpy(curve->x + s * NODES, segment + 1, NODES * sizeof *segment);
        for (size_t row = 0; row < n; row++)
            for (size_t node = 0; node < NODES; node++)
                curve->values[row * nodes + s * NODES + node] =
                    b->line->rest[row] + segment[1 + (row + 1) * NODES + node];
    }
    curve->edges[b->count] = b->origin + right;
    mark_breaks(b, curve);
    *out = curve;
    return TAHO_OK;
}

static taho_status build(builder *b, const th_profile *remainder, th_curve **out) {
    th_line *line = b->line;
    for (size_t n = 0; n < 2; n++) {
        double unit[NODES] = {0};
        unit[NODES - 2 + n] = (double)(NODES - 2 + n) + 0.5;
        for (size_t node = 0; node < NODES; node++)
            b->tails[n][node] = th_gauss_weights[node] * th_legendre(unit, th_gauss_nodes[node]);
    }
    TH_TRY(th_integrals_find(&b->integrals, line, remainder->box.length, b->rays->ell,
                             b->rays->terms));
    TH_TRY(th_series_clear(&b->remainder, &line->fft, (th_box){0, remainder->box.length},
                           line->generator.n, remainder->octets));
    th_series_set(&b->remainder, &line->fft, remainder->c, remainder->octets);
    b->powers = th_alloc(b->integrals.rows * NODES, sizeof *b->powers);
    if (!b->powers)
        return TAHO_ERROR_MEMORY;
    TH_TRY(add_segments(b, remainder));
    return gather(b, remainder->window[0][1], out);
}

double th_fronts_segments(const th_line *line, double rays, double modes) {
    return rays * (double)(line->pulse.end - line->pulse.first + 1) + modes / WAVES;
}

taho_status th_fronts_curve(th_line *line, const th_rays *rays, const th_profile *remainder,
                            double error, th_curve **out, double *missed) {
    builder b = {line, rays, .origin = remainder->box.origin, .error = error};
    /* In a narrower segment the nodes would not be distinct. */
    b.sliver = 256 * DBL_EPSILON * (fabs(b.origin) + remainder->box.length);
    const taho_status status = build(&b, remainder, out);
    *missed = b.missed;
    free(b.integrals.edges);
    free(b.remainder.storage.block);
    free(b.powers);
    free(b.segments);
    return status;
}
