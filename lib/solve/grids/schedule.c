#include "solve/grids/schedule.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/grids/layout.h"
#include "solve/grids/method.h"
#include "solve/grids/window.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST = 16,    /* steps of level 0 in a stretch that need not land on a time */
    FEW_SWITCHES = 64 /* a table with more is a sampled curve, and its means over steps will do */
};

/* Δx doubles when second differences on the grid of the resolving level are below this share of the
 * solution's size. A Gaussian then has six cells to its standard deviation. */
static const double SMOOTH = 0.03;

/* A step must resolve the initial layer of data off equilibrium, unless it is so many τ long that
 * the layer moves too little mass to matter. */
static const double INSTANT = 1e8;

static bool is_smooth(const th_nest *nest, const taho_state *state, size_t stride) {
    const th_size size = th_window_size(nest, state);
    double largest = 0;
    double area = 0;
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double *y = state->y + r * state->stride;
        double sum = 0;
        for (size_t j = stride; j + stride < state->cells; j++) {
            const double bend = fabs(y[j - stride] - 2 * y[j] + y[j + stride]);
            largest = bend > largest ? bend : largest;
            sum += bend;
        }
        area = fmax(area, sum * state->dx);
    }
    return state->cells > 8 * stride &&
           (nest->problem->norm == TAHO_NORM_L1 ? area < SMOOTH * size.area
                                                : largest < SMOOTH * size.peak);
}

static bool inflows_are_steady(const th_nest *nest, double t) {
    return th_inflow_last_change(&nest->setting.inflow[0]) <= t &&
           th_inflow_last_change(&nest->setting.inflow[1]) <= t;
}

static taho_status choose_octave(th_nest *nest, size_t n, th_stretch *next) {
    const th_level *level = &nest->levels[n];
    const size_t stride = (size_t)1 << (n - th_min(n, nest->resolving));
    double dt = 0;
    next->octave = level->octave;
    if (next->begin == 0 || level->octave + 1 == TH_OCTAVES ||
        !inflows_are_steady(nest, next->begin) ||
        !th_layout_may_double(nest, th_nest_dx(nest, 0, level->octave)) ||
        !is_smooth(nest, level->state, stride))
        return TAHO_OK;
    const taho_status status = th_method_step(nest, 0, level->octave + 1, &dt);
    next->octave += status == TAHO_OK;
    return status == TAHO_ERROR_UNSTABLE ? TAHO_OK : status;
}

/* The first switch of an inflow that steps should land on. */
static double next_switch(const th_nest *nest, size_t side, double after, double dt) {
    const th_panels *inflow = &nest->setting.inflow[side];
    const bool are_many = inflow->break_count > FEW_SWITCHES;
    if (are_many && nest->problem->ends->end[side].table)
        after += 2 * dt;
    for (const th_break *b = inflow->breaks; b < inflow->breaks + inflow->break_count; b++)
        if (b->x > after && (b->jump > 0 || !are_many))
            return b->x;
    return HUGE_VAL;
}

/* A stretch at most doubles t. It has an even number of steps, because for Δt ≫ τ KINETIC2 leaves a
 * small wave that changes its sign at each one. */
static void choose_steps(const th_nest *nest, double t, th_stretch *next) {
    const taho_model *model = nest->problem->model;
    const th_places *switches = &nest->setting.layers.switches;
    const double after = next->begin + 1e-13 * t;
    const double tau = 1 / nest->setting.layers.rate[1];
    double dt = th_method_courant(nest) * th_nest_dx(nest, 0, next->octave) / model->speed;
    if (next->begin == 0 && nest->problem->data.gives_f && dt > 2 * tau && dt < INSTANT * tau)
        dt = 2 * tau;
    const double fed[2] = {next_switch(nest, 0, after, dt), next_switch(nest, 1, after, dt)};
    double stop = fmin(fed[0], fed[1]);
    for (size_t s = switches->count; s-- > 0 && switches->at[s] > after;)
        stop = fmin(stop, switches->at[s]);
    stop = stop < t - 1e-13 * t ? stop : t;
    next->steps = fmax(SHORTEST, 2 * floor(next->begin / dt / 2));
    next->end = next->begin + next->steps * dt;
    next->dt = dt;
    if (stop - next->begin <= 1.25 * next->steps * dt) {
        next->steps = 2 * ceil((stop - next->begin) / dt / 2);
        next->end = stop;
        next->dt = (stop - next->begin) / next->steps;
    }
    for (size_t side = 0; side < 2; side++)
        next->is_switched[side] = fed[side] <= next->end;
}

taho_status th_schedule_extend(th_nest *nest, size_t n, double t) {
    if (nest->count == nest->capacity) {
        th_stretch *more = th_alloc(2 * nest->count + 16, sizeof *more);
        if (!more)
            return TAHO_ERROR_MEMORY;
        if (nest->schedule)
            memcpy(more, nest->schedule, nest->count * sizeof *more);
        free(nest->schedule);
        nest->schedule = more;
        nest->capacity = 2 * nest->count + 16;
    }
    th_stretch next = {.begin = th_schedule_end(nest)};
    TH_TRY(choose_octave(nest, n, &next));
    choose_steps(nest, t, &next);
    nest->schedule[nest->count++] = next;
    return TAHO_OK;
}
