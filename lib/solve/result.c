#include "solve/result.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The cells of a result that has a curve serve only those who read the grid or step on. */
enum { LEAST_CELLS = 1024, MOST_CELLS = 1 << 16 };

static taho_status copy_ends(taho_state *state, const taho_state *from) {
    const size_t first_u = th_state_rows(state) - state->model->k;
    for (size_t side = 0; side < 2; side++) {
        const th_end *end = &from->end[side];
        if (end->kind == TAHO_BOUNDARY_FIXED) /* its Maxwellians may depend on the end cell's x */
            TH_TRY(th_end_at_equilibrium(state, side, end->outside + first_u, &state->end[side]));
        else if (end->kind != TAHO_BOUNDARY_REST)
            TH_TRY(th_end_assign(&state->end[side], end));
    }
    return TAHO_OK;
}

taho_status th_result_create(taho_state **out, const th_problem *problem, size_t cells, double left,
                             double right) {
    const double dx = (right - left) / (double)cells;
    taho_state *state = NULL;
    *out = NULL;
    TH_TRY(taho_state_create(&state, problem->model, cells, left + dx / 2, dx));
    return th_state_hand_over(out, state, copy_ends(state, problem->ends));
}

/* Enough for the geometric mean of the distances between nodes. */
static size_t cells_for(const th_problem *problem, const th_curve *curve) {
    const double length = curve->edges[curve->segments] - curve->edges[0];
    const double most = fmin(MOST_CELLS, th_problem_most_cells(problem));
    double logarithm = 0;
    for (size_t s = 0; s < curve->segments; s++) {
        const double nodes = (double)(curve->first[s + 1] - curve->first[s]);
        logarithm +=
            nodes * log(fmin(nodes * length / (curve->edges[s + 1] - curve->edges[s]), most));
    }
    return (size_t)fmax(LEAST_CELLS, fmin(2 * exp(logarithm / (double)curve->nodes), most));
}

taho_status th_result_from_curve(taho_state **out, const th_problem *problem, th_curve *curve) {
    const taho_status status = th_result_create(out, problem, cells_for(problem, curve),
                                                curve->edges[0], curve->edges[curve->segments]);
    if (status != TAHO_OK) {
        free(curve);
        return status;
    }
    taho_state *state = *out;
    state->curve = curve;
    for (size_t j = 0; j < state->cells; j++)
        state->spare[j] = th_state_x(state, j);
    th_curve_evaluate(curve, 0, curve->rows, state->cells, state->spare, state->y, state->stride);
    return TAHO_OK;
}

taho_status th_result_from_data(taho_state **out, const th_problem *problem) {
    const th_data *data = &problem->data;
    const th_panels *panels = &data->panels;
    th_curve *curve = th_curve_allocate(panels->rows, panels->count, panels->count * TH_PANEL_NODES,
                                        TH_PANEL_NODES);
    if (!curve)
        return TAHO_ERROR_MEMORY;
    const th_break *next = data->breaks;
    size_t nodes = 0;
    for (size_t p = 0; p <= panels->count; p++) {
        const double *edge = panels->edges + p;
        curve->edges[p] = edge[0];
        curve->first[p] = nodes;
        if (next < data->breaks + data->break_count && next->x == edge[0]) {
            curve->is_break[p] = next->jump > 0 || next->kink > 0;
            next++;
        }
        /* Rounding would make the nodes of a panel beside a singularity coincide. */
        const bool is_sliver =
            p < panels->count && th_same_to_rounding(edge[0], edge[1], 64 * fabs(edge[0]));
        for (size_t j = 0; p < panels->count && j < (is_sliver ? 1 : TH_PANEL_NODES); j++)
            curve->x[nodes++] = edge[0] + (edge[1] - edge[0]) * (1 + th_gauss_nodes[j]) / 2;
    }
    th_data_limit(data, TAHO_SIDE_RIGHT, nodes, curve->x, curve->values, curve->nodes);
    return th_result_from_curve(out, problem, curve);
}

void th_result_balance(taho_state *state, const th_data *data, double room, double *lacking) {
    for (size_t c = 0; c < state->model->k; c++) {
        double *u = th_state_u(state, state->y) + c * state->stride;
        const double rest = state->model->rest[c];
        double sum = 0;
        double size = 0;
        for (size_t j = 0; j < state->cells; j++) {
            sum += u[j] - rest;
            size += fabs(u[j] - rest);
        }
        lacking[c] = data->mass[c] - sum * state->dx;
        const double share = lacking[c] / (size * state->dx);
        if (!state->curve || !(fabs(share) <= room))
            continue;
        for (size_t j = 0; j < state->cells; j++)
            u[j] += share * fabs(u[j] - rest);
        lacking[c] = 0;
    }
}
