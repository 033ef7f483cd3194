/* Advancing to a time or by a number of steps. */
#include "base/memory.h"
#include "run/run.h"

#include <math.h>

/* Unasked, progress is reported after about so many cell updates. */
enum { PROGRESS_UPDATES = 4000000 };

typedef struct {
    th_run run;
    double t_end;        /* of the call */
    uint64_t unreported; /* steps */
} journey;

/* A spacing may be the difference of two positions, with their rounding. */
static bool has_spacing(const taho_state *state, double dx) {
    if (dx == state->dx)
        return true;
    const th_grid grid = th_state_grid(state);
    const double farthest = fmax(fabs(grid.x0), fabs(grid.x0 + (double)grid.cells * grid.dx));
    return th_same_to_rounding(dx, state->dx, fmax(farthest, dx)) &&
           th_same_as_typed(dx, state->dx, dx);
}

/* Whether a time comes before another by more than rounding, or a billionth of a step. */
static bool is_before(double t, double other, double dt) {
    return t < other - 1e-9 * dt && !th_same_to_rounding(t, other, fabs(other));
}

static taho_status check_pair(const taho_scheme *scheme, const taho_state *state) {
    TH_NEED(scheme);
    TH_NEED(state);
    TH_TRY(th_check_ends(state->end));
    const char *difference = th_model_difference(scheme->model, state->model);
    if (difference)
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the scheme and the state come from models that differ in their %s",
                       difference);
    if (!has_spacing(state, scheme->family->dx))
        return TH_FAIL(TAHO_ERROR_MISMATCH, "the scheme has dx = %.17g, but the state has %.17g",
                       scheme->family->dx, state->dx);
    return TAHO_OK;
}

/* The clock as it runs with steps of dt. */
static th_clock clock_for(const taho_state *state, double dt) {
    const th_clock *clock = &state->clock;
    if (clock->dt == dt && clock->steps < TAHO_MAX_STEPS)
        return *clock;
    return (th_clock){.t = clock->t, .origin = clock->t, .dt = dt};
}

static taho_status count_steps(const taho_scheme *scheme, const taho_state *state, double t_end,
                               uint64_t *steps, double *last) {
    const double dt = scheme->family->dt;
    const th_clock clock = clock_for(state, dt);
    TH_TRY(th_check_finite("t_end", t_end));
    const double rounding = TH_ROUNDING * fmax(fabs(t_end), fabs(clock.origin));
    /* A caller that adds up its own time has strayed from the clock by all its earlier rounding. */
    const double strayed = fmin(fabs(clock.t - th_clock_time(&clock, 0)), 1e-4 * dt);
    const double sliver = fmin(rounding + strayed + 1e-9 * dt, dt / 4);
    if (t_end < clock.t - sliver && is_before(t_end, clock.t, dt))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "t_end is %.15g, before the state's time %.15g", t_end,
                       clock.t);
    const double whole = floor((t_end - clock.origin + sliver) / dt) - (double)clock.steps;
    if (!(whole <= TAHO_MAX_STEPS))
        return TH_FAIL(TAHO_ERROR_LIMIT, "t_end = %g is %g steps of %g away; the limit is %g",
                       t_end, whole, dt, (double)TAHO_MAX_STEPS);
    *steps = whole > 0 ? (uint64_t)whole : 0;
    const double left = t_end - th_clock_time(&clock, (double)*steps);
    *last = left > sliver ? fmin(left, dt) : 0;
    return TAHO_OK;
}

taho_status taho_count_steps(const taho_scheme *scheme, const taho_state *state, double t_end,
                             uint64_t *steps, double *last) {
    uint64_t whole = 0;
    double shorter = 0;
    TH_TRY(check_pair(scheme, state));
    return count_steps(scheme, state, t_end, steps ? steps : &whole, last ? last : &shorter);
}

taho_status th_check_advance(const taho_scheme *scheme, const taho_state *state, double t_end) {
    return taho_count_steps(scheme, state, t_end, NULL, NULL);
}

static uint64_t report_interval(const taho_state *state, size_t depth) {
    const uint64_t interval = state->settings.progress_interval;
    if (!state->settings.progress)
        return UINT64_MAX;
    return interval ? interval : th_round_up(PROGRESS_UPDATES / state->cells + 1, depth);
}

static int report_progress(journey *j) {
    const taho_state *state = j->run.state;
    const th_settings *settings = &state->settings;
    j->unreported = 0;
    j->run.still_steps = 0; /* the host may change what its callbacks do */
    return settings->progress &&
           settings->progress(settings->progress_context, state->clock.t, j->t_end) != 0;
}

/* Takes steps by the run's rule. Progress is reported before a block, so never twice at the end. */
static taho_status follow_rule(journey *j, uint64_t steps) {
    taho_state *state = j->run.state;
    const uint64_t asked = state->settings.progress ? state->settings.progress_interval : 0;
    TH_TRY(th_run_plan(&j->run, asked && asked < steps ? asked : steps));
    const uint64_t interval = report_interval(state, j->run.depth);
    while (steps > 0) {
        if (j->unreported >= interval && report_progress(j))
            return TH_FAIL(TAHO_ERROR_CANCELLED, "the progress callback cancelled at t = %.15g",
                           state->clock.t);
        const uint64_t unbroken =
            steps < interval - j->unreported ? steps : interval - j->unreported;
        const size_t block = th_run_next_block(&j->run, unbroken);
        const th_clock before = state->clock;
        state->clock = clock_for(state, j->run.rule->dt);
        const uint64_t taken = state->clock.steps;
        const taho_status status = th_run_block(&j->run, block);
        if (status != TAHO_OK && state->clock.steps == taken)
            state->clock = before;
        TH_TRY(status);
        steps -= block;
        j->unreported += block;
    }
    return TAHO_OK;
}

/* Steps damp an initial layer only as far as suits their own length. A stiff step that is much
 * longer would magnify what is left, so it starts as from new data, which have no lag. */
static bool must_settle(const taho_scheme *scheme, const taho_state *state, double dt) {
    const double usual = state->clock.dt;
    const double tau = th_model_has(state->model, TAHO_TERM_RATE) ? 0 : state->model->tau;
    const bool outgrows = usual > 0 && dt > 2.5 * fmax(usual, tau);
    return state->lag != 0 && (scheme->step->lag == 0 || outgrows);
}

/* The first step may need a rule of its own, for the lag that the state has. */
static taho_status take_steps(journey *j, double dt, uint64_t steps) {
    const taho_scheme *scheme = j->run.scheme;
    taho_state *state = j->run.state;
    if (steps > 0 && must_settle(scheme, state, dt))
        TH_TRY(th_state_settle(state));
    while (steps > 0) {
        th_rule *made = NULL;
        TH_TRY(th_scheme_rule(scheme, dt, state->lag, &j->run.rule, &made));
        const uint64_t alike = j->run.rule == scheme->step ? steps : 1;
        const taho_status status = follow_rule(j, alike);
        if (made)
            th_rule_destroy(made);
        TH_TRY(status);
        steps -= alike;
    }
    return TAHO_OK;
}

/* With a lag, the clock keeps the step that the values are used to. */
static taho_status take_short_step(journey *j, double dt, double t) {
    taho_state *state = j->run.state;
    const bool starts = state->lag == 0 || must_settle(j->run.scheme, state, dt);
    const double usual = starts ? dt : state->clock.dt;
    TH_TRY(take_steps(j, dt, 1));
    state->clock = (th_clock){.origin = t, .dt = state->lag != 0 ? usual : 0};
    return TAHO_OK;
}

static taho_status reach(journey *j, double t) {
    taho_state *state = j->run.state;
    uint64_t steps = 0;
    double last = 0;
    TH_TRY(count_steps(j->run.scheme, state, t, &steps, &last));
    TH_TRY(take_steps(j, j->run.scheme->family->dt, steps));
    if (last > 0)
        TH_TRY(take_short_step(j, last, t));
    state->clock.t = t;
    return TAHO_OK;
}

static journey set_out(const taho_scheme *scheme, taho_state *state, double t_end) {
    state->failed = false;
    return (journey){.run = {.scheme = scheme, .state = state}, .t_end = t_end};
}

taho_status taho_advance(const taho_scheme *scheme, taho_state *state, double t_end) {
    TH_TRY(th_check_advance(scheme, state, t_end));
    journey j = set_out(scheme, state, t_end);
    TH_TRY(reach(&j, t_end));
    (void)report_progress(&j);
    return TAHO_OK;
}

taho_status taho_advance_steps(const taho_scheme *scheme, taho_state *state, uint64_t steps) {
    TH_TRY(check_pair(scheme, state));
    if (steps > TAHO_MAX_STEPS)
        return TH_FAIL(TAHO_ERROR_LIMIT, "steps is %llu; the limit is %g",
                       (unsigned long long)steps, (double)TAHO_MAX_STEPS);
    const th_clock clock = clock_for(state, scheme->family->dt);
    const double t_end = th_clock_time(&clock, (double)steps);
    TH_TRY(th_check_finite("the time after the steps", t_end));
    journey j = set_out(scheme, state, t_end);
    TH_TRY(take_steps(&j, clock.dt, steps));
    (void)report_progress(&j);
    return TAHO_OK;
}

static taho_status check_listed_time(const taho_scheme *scheme, const taho_state *state,
                                     const double *times, size_t n) {
    const taho_status status = th_check_advance(scheme, state, times[n]);
    return status == TAHO_OK ? TAHO_OK : TH_FAIL(status, "times[%zu]: %s", n, taho_last_error());
}

taho_status taho_advance_observed(const taho_scheme *scheme, taho_state *state, size_t count,
                                  const double *times, taho_observer_fn observer, void *context) {
    TH_TRY(check_pair(scheme, state));
    TH_NEED(observer);
    TH_TRY(th_check_points(count, 1));
    TH_TRY(th_check_values("times", times, count));
    for (size_t n = 1; n < count; n++)
        if (is_before(times[n], times[n - 1], scheme->family->dt))
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "times[%zu] is %.15g, before %.15g", n, times[n],
                           times[n - 1]);
    if (count == 0)
        return TAHO_OK;
    TH_TRY(check_listed_time(scheme, state, times, 0));
    TH_TRY(check_listed_time(scheme, state, times, count - 1));
    journey j = set_out(scheme, state, times[count - 1]);
    for (size_t n = 0; n < count; n++) {
        TH_TRY(reach(&j, times[n]));
        if (observer(context, n, state) != 0)
            return TH_FAIL(TAHO_ERROR_CANCELLED, "the observer cancelled at t = %.15g", times[n]);
    }
    (void)report_progress(&j);
    return TAHO_OK;
}
