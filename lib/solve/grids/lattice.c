#include "solve/grids/lattice.h"

#include "base/memory.h"

#include <stdlib.h>

/* A value is kept if it is this many cells from any front: one holds the front, and a shorter last
 * step spreads that to the next. A segment is so many cells wide at least, or is given up. */
static const double CLEARANCE = 2;
static const double NARROWEST = 12;

/* A front, or one of the old curve's edges, whose sizes are infinite. */
typedef th_front edge;

static size_t merge_edges(const th_curve *curve, const th_fronts *fronts, edge *edges) {
    const double margin = 1e-9 * (curve->edges[curve->segments] - curve->edges[0]);
    const th_front *front = fronts->fronts;
    size_t count = 0;
    for (size_t s = 0; s <= curve->segments; s++) {
        for (; front < fronts->fronts + fronts->count && front->at < curve->edges[s] + margin;
             front++)
            if (s > 0 && front->at < curve->edges[s] - margin)
                edges[count++] = *front;
        edges[count++] = (edge){curve->edges[s], HUGE_VAL, HUGE_VAL};
    }
    return count;
}

/* Of two edges that leave no room between them, the one whose absence does less harm goes. `reach`
 * is the length in x of the least room. */
static size_t thin_out(edge *edges, size_t count, double room, double reach, double *harm) {
    size_t kept = 1;
    for (size_t n = 1; n < count; n++) {
        bool stays = true;
        while (stays && edges[n].at - edges[kept - 1].at < room) {
            const double old = edges[kept - 1].jump + edges[kept - 1].kink * reach;
            const double own = edges[n].jump + edges[n].kink * reach;
            if (isinf(old) && isinf(own))
                break;
            *harm = fmax(*harm, fmin(old, own));
            stays = own > old;
            kept -= stays;
        }
        if (stays)
            edges[kept++] = edges[n];
    }
    return kept;
}

/* Odd and even cells cross a jump at different moments of a step, and so err in opposite ways. The
 * weights (1, 2, 1)/4 cancel that, and every other cell is enough. A history's spans are pairs of
 * steps already. */
static void fill_segment(th_curve *to, const th_curve *from, const edge *ends, double clearance,
                         bool filters, size_t *next) {
    const size_t first = to->first[to->segments];
    const double low = ends[0].at + (isinf(ends[0].jump) ? 0 : clearance);
    const double high = ends[1].at - (isinf(ends[1].jump) ? 0 : clearance);
    size_t node = first;
    while (*next < from->nodes && from->x[*next] < low)
        ++*next;
    for (size_t j = *next + filters; j + filters < from->nodes && from->x[j + filters] < high;
         j += 1 + filters, node++) {
        to->x[node] = from->x[j];
        for (size_t r = 0; r < from->rows; r++) {
            const double *y = from->values + r * from->nodes + j;
            to->values[r * to->nodes + node] = filters ? *y + ((y[-1] - *y) + (y[1] - *y)) / 4 : *y;
        }
    }
    if (node == first)
        return;
    to->is_break[to->segments] = to->segments > 0;
    to->edges[to->segments] = to->segments > 0 ? ends[0].at : from->edges[0];
    to->first[++to->segments] = node;
}

/* A copy that has no spare nodes. */
static th_curve *trim(const th_curve *curve, double end) {
    const size_t nodes = curve->first[curve->segments];
    th_curve *copy = th_curve_allocate(curve->rows, curve->segments, nodes, curve->width);
    if (!copy)
        return NULL;
    for (size_t s = 0; s <= curve->segments; s++) {
        copy->edges[s] = s < curve->segments ? curve->edges[s] : end;
        copy->first[s] = curve->first[s];
        copy->is_break[s] = s < curve->segments && curve->is_break[s];
    }
    th_copy_rows(1, nodes, copy->x, nodes, curve->x, curve->nodes);
    th_copy_rows(curve->rows, nodes, copy->values, nodes, curve->values, curve->nodes);
    return copy;
}

taho_status th_lattice_curve(th_curve **curve, const th_nest *nest, size_t n, const th_goal *goal,
                             double *missed) {
    const th_curve *old = *curve;
    const double speed = nest->problem->model->speed;
    const double cell = goal->count ? (old->x[0] - old->edges[0]) * 2 : nest->levels[n].state->dx;
    const double room = NARROWEST * cell;
    const size_t most = old->segments + 1 + nest->fronts.count;
    edge *edges = th_alloc(most, sizeof *edges);
    th_curve *wide = th_curve_allocate(old->rows, most, old->nodes, 4);
    th_curve *broken = NULL;
    double harm = 0;
    if (edges && wide) {
        const size_t count = thin_out(edges, merge_edges(old, &nest->fronts, edges), room,
                                      goal->count ? room * speed : room, &harm);
        wide->segments = 0;
        for (size_t e = 0, next = 0; e + 1 < count; e++)
            fill_segment(wide, old, edges + e, CLEARANCE * cell, goal->count == 0, &next);
        broken = wide->segments ? trim(wide, old->edges[old->segments]) : th_curve_clone(old);
    }
    free(edges);
    free(wide);
    if (!broken)
        return TAHO_ERROR_MEMORY;
    free(*curve);
    *curve = broken;
    *missed = harm * fmax(nest->setting.height, nest->levels[n].greatest.peak) *
              (goal->count ? speed : 1);
    return TAHO_OK;
}
