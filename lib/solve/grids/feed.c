#include "solve/grids/feed.h"

static int mean_inflow(void *context, size_t points, const double *t, double *f) {
    const th_feeder *feeder = context;
    const th_panels *inflow = feeder->inflow;
    const double *edges = inflow->edges;
    size_t first = 0;
    for (size_t j = 0; j < points; j++) {
        const double end = fmin(t[j] + feeder->dt / 2, edges[inflow->count]);
        const double begin = fmax(fmin(t[j], end) - feeder->dt / 2, 0);
        while (edges[first + 1] <= begin)
            first++;
        for (size_t r = 0; r < inflow->rows; r++) {
            double sum = 0;
            for (size_t p = first; p < inflow->count && edges[p] < end; p++) {
                const double from = fmax(begin, edges[p]) - edges[p];
                const double to = fmin(end, edges[p + 1]) - edges[p];
                const double half = (edges[p + 1] - edges[p]) / 2;
                sum += (to - from) *
                       th_legendre_mean(th_panel(inflow, p, r), from / half - 1, to / half - 1);
            }
            f[r * points + j] = sum / (end - begin);
        }
    }
    return 0;
}

void th_level_feed(th_nest *nest, size_t n, double dt) {
    th_level *level = &nest->levels[n];
    for (size_t side = 0; side < 2; side++) {
        th_end *end = &level->state->end[side];
        if (end->kind != TAHO_BOUNDARY_INFLOW || end->table)
            continue;
        level->feeders[side] = (th_feeder){&nest->setting.inflow[side], dt};
        end->inflow = mean_inflow;
        end->context = &level->feeders[side];
    }
}
