#include "solve/fourier/levels.h"

#include "base/error.h"
#include "solve/fourier/outlook.h"
#include "solve/fourier/start.h"

#include <stdlib.h>

/* No coarser run than for this tolerance is regular enough to show convergence. */
static const double LOOSEST = 1e-3;
/* Three levels cost this many times the last of them. */
static const double THREE_LEVELS = 1.6;
/* No relay takes fewer nanoseconds. */
static const double QUICKEST_RELAY = 2e6;

/* Each level halves the steps of the one below, and so has a sixteenth of its error. */
taho_status th_levels_open(th_levels *levels, const th_problem *problem) {
    const double middle = fmin(problem->tolerance, LOOSEST);
    for (int level = 0; level < TH_LEVELS; level++)
        levels->runs[level] = (th_run){.tolerance = ldexp(middle, 4 * (TH_FIRST_LEVEL + 1 - level)),
                                       .thirds = level % 3};
    levels->relay.problem = problem;
    return th_stepper_open(&levels->stepper, problem);
}

void th_levels_close(th_levels *levels) {
    th_stepper_close(&levels->stepper);
    th_relay_close(&levels->relay);
    for (size_t level = 0; level < TH_LEVELS; level++)
        th_run_release(levels->runs + level);
}

static bool goes_on(const th_run *run, double t) {
    return run->is_alive && run->travel.t <= t;
}

static double forecast(const th_levels *levels, size_t level, double from, double to) {
    return th_forecast(&levels->stepper, levels->runs + level,
                       ldexp(1, (int)level - TH_FIRST_LEVEL), from, to);
}

static size_t relay_level(const th_levels *levels, size_t level) {
    return th_max(levels->relay_first + level, TH_FIRST_LEVEL) - TH_FIRST_LEVEL;
}

double th_levels_cost(const th_levels *levels, double t, size_t level) {
    if (level >= TH_LEVELS)
        return HUGE_VAL;
    const th_run *run = levels->runs + level;
    const double from = goes_on(run, t) ? run->travel.t : levels->start;
    const double own = th_problem_updates(levels->relay.problem,
                                          levels->surprise * forecast(levels, level, from, t));
    if (goes_on(run, t) || from == 0)
        return own;
    return own + th_relay_cost(&levels->relay, from, relay_level(levels, level));
}

/* A start is judged by the level after the third. That is often needed, and far dearer if the
 * start is too early. Relays are tried after 2, 4, ..., 32 times the life of a break. */
static taho_status choose_start(th_levels *levels, double t) {
    const th_problem *problem = levels->relay.problem;
    const th_line *line = &levels->stepper.line;
    const double life = 1 / th_waves_damping(&line->at_rest, line);
    const size_t level = TH_FIRST_LEVEL + 3;
    double least = th_problem_updates(problem, forecast(levels, level, 0, t));
    if (least < th_problem_updates(problem, QUICKEST_RELAY))
        return TAHO_OK;
    for (int n = 1; n <= 5 && ldexp(life, n) < 0.75 * t; n++) {
        const double start = ldexp(life, n);
        th_plan relayed;
        TH_TRY(th_relay_plan(&levels->relay, start, &relayed));
        const double cost =
            3 * relayed.cost + th_problem_updates(problem, forecast(levels, level, start, t));
        if (cost < least) {
            least = cost;
            levels->start = start;
            levels->relay_first = relayed.first;
        }
    }
    return TAHO_OK;
}

taho_status th_levels_plan(th_levels *levels, double t, size_t held, th_plan *plan) {
    size_t first = th_max(held, TH_FIRST_LEVEL);
    if (!goes_on(levels->runs + first, t)) {
        first = TH_FIRST_LEVEL;
        levels->start = 0;
        levels->surprise = 1;
        levels->stepper.first_length = 0;
        levels->stepper.line.spectrum.octets = 0;
        for (size_t level = 0; level < TH_LEVELS; level++)
            levels->runs[level].is_alive = false;
        TH_TRY(choose_start(levels, t));
    }
    *plan = (th_plan){first, THREE_LEVELS * th_levels_cost(levels, t, first + 2)};
    return TAHO_OK;
}

static taho_status start(th_levels *levels, double t, size_t level, th_meter *meter) {
    th_stepper *stepper = &levels->stepper;
    th_run *run = levels->runs + level;
    if (levels->start == 0)
        return th_run_start(run, stepper, &stepper->line.pulse, 0, t, meter);
    th_panels panels = {0};
    th_pulse pulse;
    double bound = 0;
    TH_TRY(th_relay_reach(&levels->relay, levels->start, relay_level(levels, level), meter, &panels,
                          &bound));
    th_pulse_find(&pulse, &panels, 0, stepper->line.rest);
    const taho_status status = th_run_start(run, stepper, &pulse, levels->start, t, meter);
    run->inherited =
        bound * th_outlook_find(&stepper->line, &run->waves, run->width, t - levels->start).kept;
    free(panels.edges);
    return status;
}

taho_status th_levels_reach(th_levels *levels, double t, size_t level, th_meter *meter) {
    if (level >= TH_LEVELS)
        return TH_FAIL(TAHO_ERROR_LIMIT, "finer steps would be lost in rounding");
    th_run *run = levels->runs + level;
    if (!goes_on(run, t))
        TH_TRY(start(levels, t, level, meter));
    const double expected = forecast(levels, level, run->travel.t, t);
    run->nanoseconds = 0;
    const bool has_coarser = level > 0 && run[-1].is_alive;
    TH_TRY(th_run_advance(run, &levels->stepper,
                          has_coarser ? &run[-1].schedule : &(th_schedule){0}, t, meter));
    if (expected > 0 && expected < HUGE_VAL)
        levels->surprise = run->nanoseconds / expected;
    return TAHO_OK;
}
