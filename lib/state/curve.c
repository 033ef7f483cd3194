#include "state/curve.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

th_curve *th_curve_allocate(size_t rows, size_t segments, size_t nodes, size_t width) {
    const size_t doubles = segments + 1 + (1 + rows) * nodes;
    th_curve *curve = th_alloc(1, sizeof *curve + doubles * sizeof(double) +
                                      (segments + 1) * (sizeof(size_t) + sizeof(bool)));
    if (!curve)
        return NULL;
    *curve = (th_curve){.rows = rows, .segments = segments, .nodes = nodes, .width = width};
    curve->edges = (double *)(curve + 1);
    curve->x = curve->edges + segments + 1;
    curve->values = curve->x + nodes;
    curve->first = (size_t *)(curve->edges + doubles);
    curve->is_break = (bool *)(curve->first + segments + 1);
    return curve;
}

th_curve *th_curve_clone(const th_curve *curve) {
    th_curve *copy = th_curve_allocate(curve->rows, curve->segments, curve->nodes, curve->width);
    if (!copy)
        return NULL;
    memcpy(copy->edges, curve->edges, (curve->segments + 1) * sizeof *copy->edges);
    memcpy(copy->first, curve->first, (curve->segments + 1) * sizeof *copy->first);
    memcpy(copy->x, curve->x, curve->nodes * sizeof *copy->x);
    memcpy(copy->values, curve->values, curve->rows * curve->nodes * sizeof *copy->values);
    memcpy(copy->is_break, curve->is_break, (curve->segments + 1) * sizeof *copy->is_break);
    return copy;
}

static bool segment_is_valid(const th_curve *curve, size_t segment) {
    const size_t first = curve->first[segment];
    const size_t end = curve->first[segment + 1];
    if (first >= end || end > curve->nodes || curve->edges[segment] > curve->edges[segment + 1])
        return false;
    for (size_t n = first + 1; n < end; n++)
        if (curve->x[n] <= curve->x[n - 1])
            return false;
    return true;
}

bool th_curve_is_valid(const th_curve *curve) {
    const size_t doubles = curve->segments + 1 + (1 + curve->rows) * curve->nodes;
    bool is_valid = curve->segments > 0 && curve->width > 0 && curve->width <= TH_CURVE_WIDTH &&
                    th_first_nonfinite(curve->edges, doubles) == doubles;
    for (size_t segment = 0; is_valid && segment < curve->segments; segment++)
        is_valid = segment_is_valid(curve, segment);
    return is_valid;
}

/* The last index from `low` to before `high` whose entry is at most x, or else `low`. */
static size_t locate(const double *sorted, size_t low, size_t high, size_t guess, double x) {
    for (size_t n = guess; n >= low && n + 1 < high && n <= guess + 1; n++)
        if (sorted[n] <= x && x < sorted[n + 1])
            return n;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(sorted[middle] <= x ? &low : &high) = middle;
    }
    return low;
}

/* Lagrange's polynomial through some nodes. Distances are counted in `unit`s, so that their
 * products stay in range. */
typedef struct {
    size_t first, count;
    double unit;
    double weight[TH_CURVE_WIDTH]; /* 1/Π (x_n − x_l) over l ≠ n */
} stencil;

static void set_stencil(stencil *s, const double *nodes, size_t first, size_t count) {
    const double *x = nodes + first;
    s->first = first;
    s->count = count;
    s->unit = count > 1 ? 1 / (x[count - 1] - x[0]) : 1;
    for (size_t n = 0; n < count; n++)
        s->weight[n] = 1;
    for (size_t n = 0; n < count; n++)
        for (size_t l = 0; l < n; l++) {
            const double distance = (x[n] - x[l]) * s->unit;
            s->weight[n] *= distance;
            s->weight[l] *= -distance;
        }
    for (size_t n = 0; n < count; n++)
        s->weight[n] = 1 / s->weight[n];
}

static void find_basis(const stencil *s, const double *nodes, double x, double *basis) {
    double product = 1;
    for (size_t n = 0; n < s->count; n++) {
        basis[n] = s->weight[n] * product;
        product *= (x - nodes[s->first + n]) * s->unit;
    }
    product = 1;
    for (size_t n = s->count; n-- > 0;) {
        basis[n] *= product;
        product *= (x - nodes[s->first + n]) * s->unit;
    }
}

void th_curve_evaluate(const th_curve *curve, size_t row, size_t count, size_t points,
                       const double *x, double *values, size_t stride) {
    stencil s = {0};
    size_t segment = 0;
    size_t node = 0;
    for (size_t p = 0; p < points; p++) {
        segment = locate(curve->edges, 0, curve->segments, segment, x[p]);
        const size_t low = curve->first[segment];
        const size_t high = curve->first[segment + 1];
        const size_t width = th_min(curve->width, high - low);
        node = locate(curve->x, low, high, node, x[p]);
        const size_t first = th_min(node - th_min((width - 1) / 2, node - low), high - width);
        if (first != s.first || width != s.count)
            set_stencil(&s, curve->x, first, width);
        double basis[TH_CURVE_WIDTH];
        find_basis(&s, curve->x, x[p], basis);
        for (size_t r = 0; r < count; r++) {
            const double *y = curve->values + (row + r) * curve->nodes;
            double change = 0; /* so that a constant comes back exactly */
            for (size_t n = 0; n < width; n++)
                change += basis[n] * (y[first + n] - y[node]);
            values[r * stride + p] = y[node] + change;
        }
    }
}
