#include "solve/fourier/segments.h"

#include "base/error.h"
#include "base/matrix.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* What is left after so many halvings is rounding. */
enum { NODES = TH_PANEL_NODES, MOST_HALVINGS = 4 };

typedef struct {
    const th_line *line;
    const th_piecewise *function;
    double sliver; /* in a narrower segment the nodes would not be distinct */
    double peak, missed;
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
    const double origin = b->function->origin;
    TH_TRY(make_room(b));
    double *segment = b->segments + b->count * segment_size(b);
    double *y = segment + 1 + NODES;
    double x[NODES];
    segment[0] = origin + left;
    for (size_t node = 0; node < NODES; node++) {
        segment[1 + node] = origin + (left + (right - left) * (1 + th_gauss_nodes[node]) / 2);
        x[node] = segment[1 + node] - origin;
    }
    b->function->evaluate(b->function->context, x, y);

    const double *u = y + (generator->n - generator->k) * NODES;
    double missed = 0;
    for (size_t c = 0; c < generator->k; c++) {
        double a[NODES];
        th_legendre_fit(u + c * NODES, a);
        missed = fmax(missed, fabs(a[NODES - 2]) + fabs(a[NODES - 1]));
    }
    if (missed > b->function->error && halvings < MOST_HALVINGS && right - left > 2 * b->sliver) {
        TH_TRY(add_segment(b, left, (left + right) / 2, halvings + 1));
        return add_segment(b, (left + right) / 2, right, halvings + 1);
    }
    b->peak = fmax(b->peak, th_max_abs(generator->k * NODES, u));
    b->missed = fmax(b->missed, missed);
    b->count++;
    return TAHO_OK;
}

static taho_status add_segments(builder *b) {
    const th_piecewise *function = b->function;
    const double *edges = function->edges;
    const double nearest = fmax(function->nearest, b->sliver);
    const double last = edges[function->count - 1];
    double left = edges[0];
    for (size_t n = 1; n < function->count; n++) {
        const double width = edges[n] - left;
        const double parts = fmax(ceil(width / function->longest), 1);
        if (n + 1 < function->count && (width < nearest || last - edges[n] < nearest))
            continue;
        for (size_t part = 0; part < (size_t)parts; part++)
            TH_TRY(add_segment(b, left + width * (double)part / parts,
                               left + width * (double)(part + 1) / parts, 0));
        left = edges[n];
    }
    return TAHO_OK;
}

static taho_status gather(const builder *b, th_drawing *out) {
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
    curve->edges[b->count] = b->function->origin + b->function->edges[b->function->count - 1];
    *out = (th_drawing){curve, b->peak, b->missed};
    return TAHO_OK;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

taho_status th_segments_draw(const th_line *line, const th_piecewise *function, th_drawing *out) {
    builder b = {.line = line, .function = function};
    qsort(function->edges, function->count, sizeof *function->edges, compare);
    b.sliver =
        256 * DBL_EPSILON * (fabs(function->origin) + th_max_abs(function->count, function->edges));
    taho_status status = add_segments(&b);
    if (status == TAHO_OK)
        status = gather(&b, out);
    free(b.segments);
    return status;
}
