#include "solve/grids/curves.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

/* Polynomials of higher degree would overshoot at the shocks that a limiter is there for. */
static size_t width_for(const th_nest *nest, const th_level *level) {
    return level->is_limited || nest->problem->is_monotone ? 2 : 6;
}

/* Starts a segment at an edge, unless that would leave one without nodes. */
static void cut_at(th_curve *curve, double edge) {
    size_t node = curve->first[curve->segments - 1];
    while (node < curve->nodes && curve->x[node] < edge)
        node++;
    if (node == curve->first[curve->segments - 1] || node == curve->nodes)
        return;
    curve->is_break[curve->segments] = true;
    curve->edges[curve->segments] = edge;
    curve->first[curve->segments++] = node;
}

/* Hands over a copy whose arrays are as long as its count of segments says, and frees the curve. */
static taho_status close_curve(th_curve **out, th_curve *curve, double low, double high) {
    curve->edges[0] = low;
    curve->edges[curve->segments] = high;
    curve->first[curve->segments] = curve->nodes;
    *out = th_curve_clone(curve);
    free(curve);
    return *out ? TAHO_OK : TAHO_ERROR_MEMORY;
}

taho_status th_curve_of_profile(th_curve **out, const th_nest *nest, const th_level *level) {
    const taho_state *state = level->state;
    const th_places *breaks = &nest->setting.layers.breaks;
    const size_t rows = th_state_rows(state);
    th_curve *curve =
        th_curve_allocate(rows, breaks->count + 1, state->cells, width_for(nest, level));
    if (!curve)
        return TAHO_ERROR_MEMORY;
    const taho_status status = th_state_read_f(state, 0, state->cells, curve->values, curve->nodes);
    if (status != TAHO_OK) {
        free(curve);
        return status;
    }
    th_copy_rows(state->model->k, state->cells,
                 curve->values + (rows - state->model->k) * curve->nodes, curve->nodes,
                 th_state_u(state, state->y), state->stride);
    for (size_t j = 0; j < state->cells; j++)
        curve->x[j] = th_state_x(state, j);
    curve->segments = 1;
    for (size_t n = 0; n < breaks->count; n++)
        cut_at(curve, breaks->at[n]);
    const bool *stops = nest->problem->stops;
    return close_curve(out, curve, stops[0] ? nest->extent[0] : curve->x[0] - state->dx / 2,
                       stops[1] ? nest->extent[1] : curve->x[curve->nodes - 1] + state->dx / 2);
}

taho_status th_curve_of_history(th_curve **out, const th_nest *nest, const th_level *level,
                                size_t side) {
    const size_t k = nest->problem->model->k;
    const th_history *record = &level->record;
    th_curve *curve = th_curve_allocate(k, nest->count, record->count, width_for(nest, level));
    if (!curve)
        return TAHO_ERROR_MEMORY;
    for (size_t j = 0; j < record->count; j++) {
        const double *span = record->spans + j * (TH_SPAN_MASS + k);
        curve->x[j] = span[TH_SPAN_BEGIN] + span[TH_SPAN_LENGTH] / 2;
        for (size_t c = 0; c < k; c++)
            curve->values[c * curve->nodes + j] = span[TH_SPAN_MASS + c] / span[TH_SPAN_LENGTH];
    }
    curve->segments = 1;
    for (size_t n = 0; n + 1 < nest->count; n++)
        if (nest->schedule[n].is_switched[side])
            cut_at(curve, nest->schedule[n].end);
    return close_curve(out, curve, 0, nest->schedule[nest->count - 1].end);
}
