#include "solve/grids/level.h"

#include "base/error.h"
#include "base/text.h"
#include "scheme/scheme.h"
#include "solve/grids/feed.h"
#include "solve/grids/method.h"
#include "solve/grids/schedule.h"
#include "solve/grids/window.h"

#include <stdlib.h>

enum {
    LEG_UPDATES = 8000000, /* between two looks at the meter */
    FEWEST_STEPS = 64,     /* of such a leg, so that tiles and threads pay */
    MOST_STEPS = 1 << 16,  /* which bounds what a state records */
    SPANS = 512            /* the most that level 0 keeps of a stretch's history */
};

/* KINETIC2 damps an initial layer only as far as suits its step. One that is so many times longer
 * starts as from new data, on every level alike. */
static const double OUTGROWN = 2.5;

double th_level_time(const th_level *level) {
    return level->state ? level->state->clock.t : 0;
}

void th_level_drop_curves(th_level *level) {
    for (size_t column = 0; column < TH_COLUMNS; column++) {
        free(level->curves[column]);
        level->curves[column] = NULL;
    }
    level->best = 0;
    level->reached = 0;
}

void th_level_clear(th_level *level) {
    th_level_drop_curves(level);
    taho_state_destroy(level->state);
    taho_scheme_destroy(level->scheme);
    free(level->record.spans);
    *level = (th_level){0};
}

/* Moves the state's history of single steps into the level's record. Its spans are a few steps
 * long, and a switch at that end closes one. */
static taho_status keep_history(th_nest *nest, size_t n, size_t side, double dt) {
    th_level *level = &nest->levels[n];
    const th_stretch *stretch = &nest->schedule[level->stretch];
    th_history *steps = &level->state->history[side];
    const size_t k = level->state->model->k;
    const double pairs = ceil(ldexp(stretch->end - stretch->begin, -(int)n) / SPANS / (2 * dt));
    const double interval = fmax(2 * pairs * dt, th_method_guess_step(nest, level->state->dx) / 2);
    const bool opens = level->taken == 0 && level->stretch > 0 && stretch[-1].is_switched[side];
    level->record.on = true;
    TH_TRY(th_history_reserve(&level->record, k, steps->count));
    for (size_t s = 0; s < steps->count; s++) {
        const double *span = steps->spans + s * (TH_SPAN_MASS + k);
        level->record.interval = opens && s == 0 ? 0 : interval;
        th_history_add(&level->record, k, span[TH_SPAN_BEGIN], span[TH_SPAN_LENGTH], 1,
                       span + TH_SPAN_MASS);
    }
    steps->count = 0;
    return TAHO_OK;
}

static taho_status begin_stretch(th_nest *nest, size_t n, th_meter *meter) {
    th_level *level = &nest->levels[n];
    const th_stretch *stretch = &nest->schedule[level->stretch];
    if (level->octave < stretch->octave) {
        TH_TRY(th_window_coarsen(nest, n));
        meter->counts[TAHO_STATISTIC_REGRIDS]++;
    }
    if (level->state->lag != 0 && stretch->dt > OUTGROWN * stretch[-1].dt)
        TH_TRY(th_state_settle(level->state));
    th_window_set_cut(nest, n);
    return TAHO_OK;
}

static void end_stretch(const th_nest *nest, th_level *level) {
    const th_size size = th_window_size(nest, level->state);
    level->greatest.peak = fmax(level->greatest.peak, size.peak);
    level->greatest.area = fmax(level->greatest.area, size.area);
    level->state->clock.t = nest->schedule[level->stretch++].end;
    level->taken = 0;
}

/* Diffusion, a fast relaxation or the monotone mode may ask for more steps than transport does. */
static taho_status count_steps(th_nest *nest, size_t n, bool in_pairs, double *steps, double *dt) {
    const th_level *level = &nest->levels[n];
    const th_stretch *stretch = &nest->schedule[level->stretch];
    double longest = 0;
    TH_TRY(th_method_step(nest, n, stretch->octave, &longest));
    if (level->is_limited && !nest->is_limited)
        longest /= 2;
    *steps = ldexp(stretch->steps, (int)n);
    *dt = ldexp(stretch->dt, -(int)n);
    if (th_is_on_lattice(nest, n)) {
        *steps = floor((stretch->end - stretch->begin) / *dt + 1e-9);
        *steps = in_pairs ? 2 * fmax(floor(*steps / 2), 1) : *steps;
    } else if (*dt > longest * (1 + 1e-12)) {
        *steps = 2 * ceil((stretch->end - stretch->begin) / longest / 2);
        *dt = (stretch->end - stretch->begin) / *steps;
    }
    return TAHO_OK;
}

/* *is_whole tells that the meter alone was at fault. */
static taho_status take_stretch(th_nest *nest, size_t n, const th_goal *goal, th_meter *meter,
                                bool *is_whole) {
    th_level *level = &nest->levels[n];
    double steps = 0;
    double dt = 0;
    if (level->taken == 0)
        TH_TRY(begin_stretch(nest, n, meter));
    TH_TRY(count_steps(nest, n, goal->count > 0, &steps, &dt));
    TH_TRY(th_method_prepare(nest, n, dt));
    th_level_feed(nest, n, dt);
    while (level->taken < steps) {
        double room = 0;
        double busy = 0;
        TH_TRY(th_window_fit(nest, n, &room, &busy));
        taho_state *state = level->state;
        const double cells = (double)state->cells;
        const double most = fmin(fmax(floor(LEG_UPDATES / cells), FEWEST_STEPS), MOST_STEPS);
        const double leg = fmin(fmin(room, most), steps - level->taken);
        const double t = nest->schedule[level->stretch].begin + level->taken * dt;
        const taho_status status =
            th_meter_charge(meter, t, cells, leg, th_method_weight(nest) * cells * leg);
        *is_whole = status != TAHO_OK;
        TH_TRY(status);
        state->clock = (th_clock){.t = t, .origin = t};
        state->settings.team = nest->problem->team;
        state->history[goal->side].on = goal->count > 0;
        TH_TRY(taho_advance_steps(level->scheme, state, (uint64_t)leg));
        if (goal->count > 0)
            TH_TRY(keep_history(nest, n, goal->side, dt));
        level->taken += leg;
        level->steps += leg;
        level->busy += leg * busy;
    }
    if (th_is_on_lattice(nest, n) && goal->count == 0)
        TH_TRY(taho_advance(level->scheme, level->state, nest->schedule[level->stretch].end));
    end_stretch(nest, level);
    return TAHO_OK;
}

static taho_status follow_schedule(th_nest *nest, size_t n, const th_goal *goal, th_meter *meter,
                                   bool *is_whole) {
    th_level *level = &nest->levels[n];
    if (!level->state) {
        meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
        level->is_limited |= nest->is_limited;
        TH_TRY(th_window_open(nest, n));
        level->greatest = th_window_size(nest, level->state);
    }
    while (level->stretch < nest->count || th_schedule_end(nest) < goal->t) {
        if (level->stretch == nest->count)
            TH_TRY(th_schedule_extend(nest, n, goal->t));
        TH_TRY(take_stretch(nest, n, goal, meter, is_whole));
    }
    return TAHO_OK;
}

static taho_status try_level(th_nest *nest, size_t n, const th_goal *goal, th_meter *meter,
                             bool *has_rung) {
    th_level *level = &nest->levels[n];
    bool is_whole = false;
    const taho_status status = follow_schedule(nest, n, goal, meter, &is_whole);
    if (status != TAHO_OK && !is_whole) {
        *has_rung = level->state && level->state->failed && !level->is_limited;
        th_level_clear(level);
    }
    return status;
}

/* A method with no limiter rings at what its grid does not resolve, and may so leave the domain of
 * the flux. Unless the caller chose it, such a level is run again with the limiter. If that does
 * not fit in the budget, the first failure explains more. */
taho_status th_level_advance(th_nest *nest, size_t n, const th_goal *goal, th_meter *meter) {
    bool has_rung = false;
    const taho_status status = try_level(nest, n, goal, meter, &has_rung);
    if (!has_rung || !th_nest_is_second_order(nest) || nest->problem->has_method)
        return status;
    char message[TH_MESSAGE_SIZE];
    th_format(message, sizeof message, "%s", taho_last_error());
    nest->levels[n].is_limited = true;
    const taho_status again = try_level(nest, n, goal, meter, &has_rung);
    return again == TAHO_ERROR_LIMIT ? TH_FAIL(status, "%s", message) : again;
}
