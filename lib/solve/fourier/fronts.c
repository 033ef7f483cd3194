#include "solve/fourier/fronts.h"

#include "base/error.h"
#include "solve/fourier/integrals.h"

#include <float.h>
#include <stdlib.h>

enum { NODES = TH_PANEL_NODES };

typedef struct {
    const th_rays *rays;
    th_integrals integrals;
    th_series remainder;
    double *powers; /* and after them the edges */
} parts;

static void evaluate(const void *context, const double x[NODES], double *y) {
    const parts *p = context;
    for (size_t node = 0; node < NODES; node++)
        th_series_at(&p->remainder, x[node], y + node, NODES);
    for (size_t j = 0; j < p->rays->line->generator.model->m; j++)
        if (p->rays->is_taken[j]) {
            th_integrals_at(&p->integrals, x, th_ray_distance(p->rays, j), p->powers);
            th_rays_add(p->rays, j, p->powers, 0, y);
        }
}

/* Marks the edges on which the data's jumps and kinks now lie. */
static void mark_breaks(const th_rays *rays, double origin, th_curve *curve) {
    const th_data *data = &rays->line->problem->data;
    const double *edges = curve->edges;
    const double blur = 256 * DBL_EPSILON * (fabs(edges[0]) + fabs(edges[curve->segments]));
    for (size_t j = 0; j < data->model->m; j++)
        for (size_t n = 0, s = 0; n < data->break_count && rays->is_taken[j]; n++) {
            const th_break *source = data->breaks + n;
            const double x = origin + (source->x - rays->line->origin + th_ray_distance(rays, j));
            while (s < curve->segments && edges[s] < x - blur)
                s++;
            if (fabs(edges[s] - x) <= blur && (source->jump > 0 || source->kink > 0))
                curve->is_break[s] = true;
        }
}

static taho_status draw(parts *p, th_line *line, const th_profile *remainder, double error,
                        th_drawing *out) {
    const th_rays *rays = p->rays;
    const size_t m = line->generator.model->m;
    const double length = remainder->box.length;
    TH_TRY(th_integrals_find(&p->integrals, line, length, rays->ell, rays->terms));
    TH_TRY(th_series_clear(&p->remainder, &line->fft, (th_box){0, length}, line->generator.n,
                           remainder->octets));
    th_series_set(&p->remainder, &line->fft, remainder->c, remainder->octets);
    p->powers = th_alloc(p->integrals.rows * NODES + m * p->integrals.panels + 2, sizeof(double));
    if (!p->powers)
        return TAHO_ERROR_MEMORY;

    double *edges = p->powers + p->integrals.rows * NODES;
    size_t count = 0;
    edges[count++] = remainder->window[0][0];
    edges[count++] = remainder->window[remainder->windows - 1][1];
    for (size_t j = 0; j < m; j++)
        for (size_t panel = 0; panel < p->integrals.panels && rays->is_taken[j]; panel++)
            edges[count++] = fmin(
                fmax(p->integrals.edges[panel] + th_ray_distance(rays, j), edges[0]), edges[1]);
    const double shortest = length / (TH_LINE * (double)remainder->octets);
    const th_piecewise sum = {evaluate, p, remainder->box.origin,       count,
                              edges,    0, TH_SEGMENT_WAVES * shortest, error};
    TH_TRY(th_segments_draw(line, &sum, out));
    mark_breaks(rays, sum.origin, out->curve);
    return TAHO_OK;
}

double th_fronts_time(const th_line *line, double modes) {
    const double m = (double)line->generator.model->m;
    const double n = (double)line->generator.n;
    const double segments =
        m * (double)(line->pulse.end - line->pulse.first + 1) + modes / TH_SEGMENT_WAVES;
    return segments * (1500 + 400 * n + m * (100 + 4 * n + 30 * (double)line->pulse.rows));
}

taho_status th_fronts_draw(th_line *line, const th_rays *rays, const th_profile *remainder,
                           double error, th_drawing *out) {
    parts p = {.rays = rays};
    const taho_status status = draw(&p, line, remainder, error, out);
    free(p.integrals.edges);
    free(p.remainder.storage.block);
    free(p.powers);
    return status;
}
