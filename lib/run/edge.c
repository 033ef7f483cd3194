#include "run/edge.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* 1 at the left end and −1 at the right: the sign of what enters. */
static double inward(size_t side) {
    return side ? -1 : 1;
}

/* For one cell; the same arithmetic as th_rows_to_y() and th_rows_to_f(). */
static void add_others_to_last(const taho_model *model, double sign, double *cell) {
    const size_t k = model->k;
    double *last = cell + (model->m - 1) * k;
    for (const double *f = cell; f < last; f += k)
        for (size_t c = 0; c < k; c++)
            last[c] += sign * f[c];
}

/* The means over so many steps, as [rows][steps]. After the table's last time they are all alike.
 */
static void read_table(const th_table *table, const th_clock *clock, size_t steps, double *means) {
    size_t step = 0;
    for (bool is_past = false; step < steps && !is_past; step++) {
        const double begin = th_clock_time(clock, (double)step);
        th_table_mean(table, begin, th_clock_time(clock, (double)step + 1), means + step, steps);
        is_past = begin >= table->data[table->count - 1];
    }
    for (double *row = means; row < means + table->rows * steps; row += steps)
        for (size_t later = step; later < steps; later++)
            row[later] = row[step - 1];
}

taho_status th_edge_fetch_inflow(const th_run *run, size_t side) {
    const taho_state *state = run->state;
    const th_end *end = &state->end[side];
    const size_t steps = run->steps;
    if (end->table) {
        read_table(end->table, &state->clock, steps, run->inflow[side]);
        return TAHO_OK;
    }
    for (size_t step = 0; step < steps; step++)
        run->times[step] = th_clock_time(&state->clock, (double)step + 0.5);
    TH_TRY(th_check_callback(
        "inflow", end->inflow(end->context, steps, run->times, run->inflow[side]), NULL, 0));
    for (size_t r = 0; r < th_state_rows(state); r++)
        if (inward(side) * state->model->lambda[r / state->model->k] > 0)
            TH_TRY(th_check_callback("inflow", 0, run->inflow[side] + r * steps, steps));
    return TAHO_OK;
}

/* ρ λ_i, counted inwards. */
static double entering(const th_edge *edge, size_t i) {
    const th_run *run = edge->run;
    return inward(edge->side) * run->rule->dt / run->scheme->family->dx *
           run->state->model->lambda[i];
}

/* With a copy of the end cell as the ghost, what enters of f_i is ν_i M_i, and `through` times its
 * distance from equilibrium. The gain turns that into ν_i times the inflow. A resting velocity must
 * give back its own part: charged to the others, it makes TAHO unstable. */
static taho_status find_gain(th_edge *edge, size_t step, const double *f, th_float_mode *caller) {
    const th_run *run = edge->run;
    const taho_model *model = run->state->model;
    const size_t k = model->k;
    const size_t rows = model->m * k;
    const double sign = inward(edge->side);
    double M[TAHO_MAX_UNKNOWNS];
    TH_TRY(th_space_evaluate_in_step(&model->space, rows, model->M, edge->ghost + rows - k, M,
                                     caller));
    for (size_t i = 0, r = 0; i < model->m; i++) {
        const double nu = entering(edge, i);
        for (size_t c = 0; c < k; c++, r++) {
            double gain = nu > 0 ? nu * (run->inflow[edge->side][r * run->steps + step] - M[r]) : 0;
            for (size_t d = 0; d < k && nu >= 0; d++)
                gain -= sign * run->rule->through[r * k + d] * (f[i * k + d] - M[i * k + d]);
            edge->gain[r] = gain;
            edge->collided[r] = f[r] + run->rule->omega * (M[r] - f[r]);
        }
    }
    return TAHO_OK;
}

static taho_status ask_host(th_edge *edge, size_t step, const double *f, th_float_mode *caller) {
    const taho_state *state = edge->run->state;
    const th_end *end = &state->end[edge->side];
    const double t = th_clock_time(&state->clock, (double)step);
    th_float_restore(caller);
    const int returned = end->ghost(end->context, t, f, edge->ghost);
    th_float_enter(caller);
    TH_TRY(th_check_callback("ghost cell", returned, edge->ghost, th_state_rows(state)));
    add_others_to_last(state->model, 1, edge->ghost);
    return TAHO_OK;
}

taho_status th_edge_before(th_edge *edge, size_t step, const double *cell, size_t stride,
                           th_float_mode *caller) {
    const taho_model *model = edge->run->state->model;
    const th_end *end = &edge->run->state->end[edge->side];
    const size_t k = model->k;
    const size_t kept = (model->m - 1) * k;
    double f[TAHO_MAX_UNKNOWNS];
    for (size_t r = 0; r < kept + k; r++)
        f[r] = edge->ghost[r] = cell[r * stride];
    add_others_to_last(model, -1, f);
    if (end->kind == TAHO_BOUNDARY_INFLOW)
        return find_gain(edge, step, f, caller);
    if (end->kind == TAHO_BOUNDARY_GHOST)
        return ask_host(edge, step, f, caller);
    for (size_t c = 0; c < k && end->kind == TAHO_BOUNDARY_WALL; c++) {
        for (size_t i = 0; i + 1 < model->m; i++)
            edge->ghost[i * k + c] = end->parity[c] * f[end->opposite[i] * k + c];
        edge->ghost[kept + c] *= end->parity[c];
    }
    return TAHO_OK;
}

/* A mirrored ghost cell closes the wall only if the Maxwellians are mirror images too, and then
 * only to rounding. Whatever did cross is returned, to the velocities that leave the wall. */
static void close_wall(th_edge *edge, double *cell, size_t stride, double *G) {
    const taho_model *model = edge->run->state->model;
    const size_t k = model->k;
    const double sign = inward(edge->side);
    double speeds = 0;
    for (size_t i = 0; i < model->m; i++)
        speeds += fabs(model->lambda[i]) / 2;
    for (size_t c = 0; c < k; c++) {
        if (edge->run->state->end[edge->side].parity[c] < 0)
            continue;
        for (size_t i = 0; i + 1 < model->m; i++)
            if (sign * model->lambda[i] > 0)
                cell[(i * k + c) * stride] -= G[c] * (model->lambda[i] / speeds);
        cell[((model->m - 1) * k + c) * stride] -= sign * G[c];
        G[c] = 0;
    }
}

/* Lax–Wendroff has moved a leaving velocity by ν(1 + ν)/2 of its slope, where a ghost on that slope
 * would give ν. Without the rest, a stiff source carries a first-order error into the grid. */
static void extrapolate_leavers(th_edge *edge, const double *cell, size_t stride) {
    const taho_model *model = edge->run->state->model;
    const size_t k = model->k;
    double f[TAHO_MAX_UNKNOWNS];
    th_copy_rows(model->m * k, 1, f, 1, cell, stride);
    add_others_to_last(model, -1, f);
    for (size_t i = 0; i < model->m; i++) {
        const double nu = -entering(edge, i);
        for (size_t r = i * k; r < (i + 1) * k && nu > 0; r++)
            edge->gain[r] = (1 - nu) / (1 + nu) * (f[r] - edge->collided[r]);
    }
}

void th_edge_after(th_edge *edge, double *cell, size_t stride, double *G) {
    const taho_model *model = edge->run->state->model;
    const taho_boundary kind = edge->run->state->end[edge->side].kind;
    if (kind == TAHO_BOUNDARY_WALL)
        close_wall(edge, cell, stride, G);
    if (kind != TAHO_BOUNDARY_INFLOW)
        return;
    const size_t kept = (model->m - 1) * model->k;
    if (edge->run->rule->omega > 0)
        extrapolate_leavers(edge, cell, stride);
    add_others_to_last(model, 1, edge->gain);
    for (size_t r = 0; r < kept + model->k; r++)
        cell[r * stride] += edge->gain[r];
    for (size_t c = 0; c < model->k; c++)
        G[c] += inward(edge->side) * edge->gain[kept + c];
}
