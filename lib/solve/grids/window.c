#include "solve/grids/window.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/result.h"
#include "state/regrid.h"

enum { GUARD = 4 }; /* the cells at an open end that always stay at the far state */

/* The cut of level 0, over the tolerance and the solution's mean height. It falls with the level as
 * other errors do, so the differences show what it costs. */
static const double CUT = 1e-3;

static taho_status check_cells(const th_nest *nest, double cells) {
    if (cells <= th_problem_most_cells(nest->problem))
        return TAHO_OK;
    return TH_FAIL(TAHO_ERROR_LIMIT, "a grid would need %.3g cells; the limit is %.3g", cells,
                   th_problem_most_cells(nest->problem));
}

/* A ghost cell is of first order. Where it only says what enters, an inflow says the same to second
 * order. A far state that drifts is left to the end cell. */
static taho_status adapt_end(const th_nest *nest, taho_state *state, size_t side) {
    const taho_model *model = state->model;
    const size_t rows = th_state_rows(state);
    th_end *end = &state->end[side];
    if (!nest->problem->stops[side] && nest->setting.drifts)
        end->kind = TAHO_BOUNDARY_OUTFLOW;
    if (!nest->problem->stops[side] || !th_nest_is_second_order(nest))
        return TAHO_OK;
    bool only_enters = end->kind == TAHO_BOUNDARY_OUTFLOW ||
                       (end->kind == TAHO_BOUNDARY_FIXED && th_max_abs(rows, model->D) == 0);
    double f[TAHO_MAX_UNKNOWNS] = {0};
    for (size_t r = 0; r < rows; r++)
        only_enters &= end->kind == TAHO_BOUNDARY_FIXED || !th_enters(model, side, r);
    if (!only_enters)
        return TAHO_OK;
    th_inflow_impose(&nest->setting.inflow[side], nest->problem->ends, side, false, f);
    TH_TRY(th_table_create(&end->table, rows, 1, &(double){-DBL_MAX}, f, TAHO_INTERPOLATION_STEPS));
    end->kind = TAHO_BOUNDARY_INFLOW;
    return TAHO_OK;
}

/* Beyond the interval, the equilibrium of a far state may change with the place. */
static taho_status settle_far_cells(const th_data *data, taho_state *state) {
    const taho_model *model = state->model;
    for (size_t j = 0; j < state->cells; j++) {
        const double *x = state->medium.x + j;
        if (*x < data->x_min - state->dx / 2 || *x > data->x_max + state->dx / 2)
            TH_TRY(th_model_evaluate(model, (model->m - 1) * model->k, model->M, 1, x,
                                     th_state_u(state, state->y) + j, state->stride, state->y + j,
                                     state->stride));
    }
    return TAHO_OK;
}

/* Widens a range of faces to hold the places where a term drives the far states. */
static void cover_driven(const th_nest *nest, double dx, double *faces) {
    const double *driven = nest->setting.layers.driven;
    if (!nest->problem->stops[0])
        faces[0] = fmin(faces[0], floor((driven[0] - nest->origin) / dx));
    if (!nest->problem->stops[1])
        faces[1] = fmax(faces[1], ceil((driven[1] - nest->origin) / dx));
}

taho_status th_window_open(th_nest *nest, size_t n) {
    const th_problem *problem = nest->problem;
    th_level *level = &nest->levels[n];
    const double dx = th_nest_dx(nest, n, 0);
    double faces[2];
    double edges[2];
    for (size_t side = 0; side < 2; side++)
        faces[side] = round((nest->extent[side] - nest->origin) / dx);
    cover_driven(nest, dx, faces);
    for (size_t side = 0; side < 2; side++) {
        faces[side] += problem->stops[side] ? 0 : side ? TH_MARGIN : -TH_MARGIN;
        edges[side] = problem->stops[side] ? nest->extent[side] : nest->origin + faces[side] * dx;
    }
    TH_TRY(check_cells(nest, faces[1] - faces[0]));
    TH_TRY(th_result_create(&level->state, problem, (size_t)(faces[1] - faces[0]), edges[0],
                            edges[1]));
    level->first = faces[0];
    th_data_average(&problem->data, level->state);
    if (th_model_has(problem->model, TAHO_TERM_VARYING_MAXWELLIANS))
        TH_TRY(settle_far_cells(&problem->data, level->state));
    TH_TRY(adapt_end(nest, level->state, 0));
    return adapt_end(nest, level->state, 1);
}

/* A row's value beyond an open end. */
static double far_value(const th_nest *nest, const taho_state *state, size_t side, size_t row) {
    return nest->setting.drifts ? state->y[row * state->stride + (side ? state->cells - 1 : 0)]
                                : state->end[side].outside[row];
}

void th_window_set_cut(th_nest *nest, size_t n) {
    const bool *stops = nest->problem->stops;
    th_level *level = &nest->levels[n];
    const taho_state *state = level->state;
    double mean = 0;
    double noise = 1e-300;
    for (size_t r = 0; r < th_state_rows(state) && !(stops[0] && stops[1]); r++) {
        const double *y = state->y + r * state->stride;
        const double far[2] = {far_value(nest, state, stops[0], r),
                               far_value(nest, state, !stops[1], r)};
        double sum = 0;
        for (size_t j = 0; j < state->cells; j++)
            sum += fabs(y[j] - far[fabs(y[j] - far[1]) < fabs(y[j] - far[0])]);
        mean = fmax(mean, sum / (double)state->cells);
        noise = fmax(noise, 4 * TH_ROUNDING * th_max_abs(2, far));
    }
    const double share = fmax(ldexp(CUT * nest->problem->tolerance, -2 * (int)n), TH_ROUNDING);
    level->cut = fmax(share * mean, noise);
}

static double quiet_cells(const th_nest *nest, const th_level *level, size_t side) {
    const taho_state *state = level->state;
    size_t quiet = nest->problem->stops[side] ? 0 : state->cells;
    for (size_t r = th_state_rows(state); r-- > 0;) {
        const double *y = state->y + r * state->stride;
        const double far = far_value(nest, state, side, r);
        size_t j = 0;
        while (j < quiet && fabs(y[side ? state->cells - 1 - j : j] - far) <= level->cut)
            j++;
        quiet = j;
    }
    return (double)quiet;
}

/* To the cells between two faces, counted in the old ones. */
static taho_status move(th_nest *nest, th_level *level, const double *faces, double ratio) {
    const th_problem *problem = nest->problem;
    const double cells = (faces[1] - faces[0]) / ratio;
    const th_overlay overlay = {(size_t)cells, faces[0] - level->first, ratio};
    const bool is_open = !problem->stops[0] && !problem->stops[1];
    const bool sharpens = is_open && !level->is_limited && !problem->is_monotone;
    taho_state *moved = NULL;
    TH_TRY(check_cells(nest, cells));
    TH_TRY(th_state_overlay(&moved, level->state, overlay,
                            ratio == 1 || sharpens ? TAHO_REGRIDDING_SMOOTH
                                                   : TAHO_REGRIDDING_POSITIVE));
    taho_state_destroy(level->state);
    level->state = moved;
    level->first = faces[0] / ratio;
    return TAHO_OK;
}

taho_status th_window_fit(th_nest *nest, size_t n, double *room, double *busy) {
    const bool *stops = nest->problem->stops;
    th_level *level = &nest->levels[n];
    const double old[2] = {level->first, level->first + (double)level->state->cells};
    double faces[2] = {old[0] + quiet_cells(nest, level, 0), old[1] - quiet_cells(nest, level, 1)};
    cover_driven(nest, level->state->dx, faces);
    if (faces[0] > faces[1])
        faces[0] = faces[1] = floor((faces[0] + faces[1]) / 2);
    *busy = faces[1] - faces[0];
    *room = HUGE_VAL;
    const double margin = TH_MARGIN + floor(*busy / 8);
    bool fits = true;
    for (size_t side = 0; side < 2; side++) {
        const double quiet = side ? old[1] - faces[1] : faces[0] - old[0];
        if (stops[side])
            continue;
        fits &= quiet >= margin / 2 && quiet <= 2 * margin;
        *room = fmin(*room, quiet - GUARD);
        faces[side] += side ? margin : -margin;
    }
    if (fits)
        return TAHO_OK;
    *room = margin - GUARD;
    return move(nest, level, faces, 1);
}

taho_status th_window_coarsen(th_nest *nest, size_t n) {
    th_level *level = &nest->levels[n];
    const double faces[2] = {2 * floor(level->first / 2),
                             2 * ceil((level->first + (double)level->state->cells) / 2)};
    TH_TRY(move(nest, level, faces, 2));
    level->octave++;
    return TAHO_OK;
}

th_size th_window_size(const th_nest *nest, const taho_state *state) {
    const taho_model *model = state->model;
    const th_data *data = &nest->problem->data;
    const double left = state->x0 - state->dx / 2;
    const double right = left + (double)state->cells * state->dx;
    th_size size = {0};
    for (size_t c = 0, r = th_state_rows(state) - model->k; c < model->k; c++, r++) {
        const double *u = state->y + r * state->stride;
        const double rest = model->rest[c];
        const double far[2] = {data->far[0] ? far_value(nest, state, 0, r) : rest,
                               data->far[1] ? far_value(nest, state, 1, r) : rest};
        /* The far states may reach into the interval, or through it. */
        double area =
            fabs(far[0] - rest) * fmax(fmin(left, data->x_max) - data->x_min, 0) +
            fabs(far[1] - rest) * fmax(data->x_max - fmax(right, data->x_min), 0) +
            fabs(far[0] - far[1]) * fmax(fmax(left - data->x_max, data->x_min - right), 0);
        for (size_t j = 0; j < state->cells; j++) {
            const double x = state->x0 + (double)j * state->dx;
            const double base = x < data->x_min ? far[0] : x > data->x_max ? far[1] : rest;
            area += state->dx * fabs(u[j] - base);
            size.peak = fabs(u[j] - rest) > size.peak ? fabs(u[j] - rest) : size.peak;
        }
        size.area = fmax(size.area, area);
    }
    return size;
}
