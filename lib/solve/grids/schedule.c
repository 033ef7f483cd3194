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

/* Breaks that are alive now, and will be gone by t, need only the cells that the bulk does. */
static bool is_rough_for_nothing(const th_nest *nest, double now, double t, double dx) {
    const th_setting *setting = &nest->setting;
    const double bulk = nest->extent[1] - nest->extent[0] + sqrt(2 * setting->diffusion * now);
    return th_survival(setting, HUGE_VAL, now) > SMOOTH &&
           th_survival(setting, HUGE_VAL, t - now) < nest->problem->tolerance &&
           nest->resolving == 0 && dx * SHORTEST < bulk;
}

static bool inflows_are_steady(const th_nest *nest, double t) {
    return th_inflow_last_change(&nest->setting.inflow[0]) <= t &&
           th_inflow_last_change(&nest->setting.inflow[1]) <= t;
}

static taho_status choose_octave(th_nest *nest, size_t n, double t, th_stretch *next) {
    const th_level *level = &nest->levels[n];
    const size_t stride = (size_t)1 << (n - th_min(n, nest->resolving));
    const double dx = th_nest_dx(nest, 0, level->octave);
    double dt = 0;
    next->octave = level->octave;
    if (next->begin == 0 || level->octave + 1 == TH_OCTAVES ||
        !inflows_are_steady(nest, next->begin) || !th_layout_may_double(nest, dx) ||
        !(is_rough_for_nothing(nest, next->begin, t, dx) || is_smooth(nest, level->state, stride)))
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

/* On the lattice every step is whole, and each level counts its own to the last stretch's end. */
static void choose_lattice_steps(const th_nest *nest, double t, th_stretch *next) {
    next->dt = nest->dx / nest->problem->model->speed;
    next->steps = fmax(SHORTEST, round(next->begin / next->dt));
    next->end = next->begin + next->steps * next->dt;
    next->end = next->end + 2 * next->dt < t ? next->end : t;
}

/* Breaks of a pulse fade faster once it has left the heights at which they fade least. Its range is
 * that of the level, widened by what the level may have lost. */
static taho_status sum_fading(const th_nest *nest, const taho_state *state, th_stretch *next) {
    const taho_model *model = state->model;
    const double before = nest->count > 0 ? nest->schedule[nest->count - 1].fading : 0;
    double damping = nest->setting.damping;
    if (th_problem_is_pulse(nest->problem) && !th_model_has(model, TH_ALL_TERMS)) {
        const double reach =
            2 * th_window_size(nest, state).peak + nest->setting.height * exp(-before);
        th_problem now = *nest->problem;
        for (size_t c = 0; c < model->k; c++) {
            now.data.low[c] = fmax(now.data.low[c], model->rest[c] - reach);
            now.data.high[c] = fmin(now.data.high[c], model->rest[c] + reach);
        }
        TH_TRY(th_problem_damping(&now, &damping));
    }
    next->fading = before + damping * (next->end - next->begin);
    return TAHO_OK;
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
    TH_TRY(choose_octave(nest, n, t, &next));
    (nest->fronts.count > 0 ? choose_lattice_steps : choose_steps)(nest, t, &next);
    TH_TRY(sum_fading(nest, nest->levels[n].state, &next));
    nest->schedule[nest->count++] = next;
    return TAHO_OK;
}
