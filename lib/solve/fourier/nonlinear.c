/* Exponential steps as a route. Each level is a run of its own, whose tolerances make its steps
 * half as long as the last level's, and its errors a sixteenth as large. */
#include "solve/fourier/fourier.h"

#include "base/error.h"
#include "solve/fourier/forecast.h"
#include "solve/fourier/profile.h"
#include "solve/result.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The levels below the first serve small budgets. Those beyond the last would be below rounding. */
enum { FIRST = 2, LEVELS = 14 };

/* No coarser run than for this tolerance is regular enough to show convergence. */
static const double LOOSEST = 1e-3;
/* The middle level's tolerances are these times tol, and times tol^(3/4): the estimate that chooses
 * the step is of third order, and the error of fourth. */
static const double TAIL = 1;
static const double STEP = 4;

typedef struct {
    th_stepper stepper;
    th_run runs[LEVELS];
    th_octets rows[2], work;
    double peaks[LEVELS];
    double surprise; /* the latest run's cost over its forecast */
} nonlinear_runs;

static bool takes(const th_problem *problem, const th_goal *goal) {
    return goal->count == 0 && th_problem_is_plain(problem) && th_problem_is_pulse(problem) &&
           !th_model_is_linear(problem->model);
}

static void close_runs(void *context) {
    nonlinear_runs *all = context;
    th_stepper_close(&all->stepper);
    for (size_t level = 0; level < LEVELS; level++)
        free(all->runs[level].y.block);
    free(all->rows[0].block);
    free(all->rows[1].block);
    free(all->work.block);
    free(all);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    nonlinear_runs *all = th_alloc(1, sizeof *all);
    if (!all)
        return TAHO_ERROR_MEMORY;
    const double middle = fmin(problem->tolerance, LOOSEST);
    const double step = STEP * pow(middle, 0.75);
    for (int level = 0; level < LEVELS; level++)
        all->runs[level] = (th_run){
            .step_tolerance = ldexp(step, 3 * (FIRST + 1 - level)),
            .tail_tolerance = ldexp(TAIL * middle, 4 * (FIRST + 1 - level)),
            .least_steps = (size_t)1 << th_min((size_t)level - th_min((size_t)level, FIRST), 4)};
    all->surprise = 1;
    const taho_status status = th_stepper_open(&all->stepper, problem);
    if (status == TAHO_OK)
        *out = all;
    else
        close_runs(all);
    return status;
}

static double start_of(const th_run *run, double t) {
    return run->is_alive && run->travel.t <= t ? run->travel.t : 0;
}

static double cost(const void *context, const th_goal *goal, size_t level) {
    const nonlinear_runs *all = context;
    if (level >= LEVELS)
        return HUGE_VAL;
    const th_run *run = all->runs + level;
    return th_problem_updates(all->stepper.line.problem,
                              all->surprise *
                                  th_forecast(&all->stepper, run, start_of(run, goal->t), goal->t));
}

static taho_status plan(void *runs, const th_goal *goal, size_t held, th_plan *out) {
    const size_t first = th_max(held, FIRST);
    *out = (th_plan){first, 1.6 * cost(runs, goal, first + 2)}; /* the other two cost that little */
    return TAHO_OK;
}

static taho_status profile_of(nonlinear_runs *all, size_t level, th_profile *profile) {
    const th_line *line = &all->stepper.line;
    const th_run *run = all->runs + level;
    th_octets *rows = all->rows + level % 2;
    TH_TRY(th_octets_reserve(rows, line->generator.n * run->octets));
    memcpy(rows->at, run->y.at, line->generator.n * run->octets * sizeof *rows->at);
    th_line_convert(line, 1, run->octets, rows->at, run->octets);
    *profile =
        (th_profile){.box = {line->origin + line->generator.drift * run->travel.t, run->length},
                     .octets = run->octets,
                     .c = rows->at};
    th_run_window(run, line, &run->travel, profile->window);
    return TAHO_OK;
}

static double sampling_error(const nonlinear_runs *all) {
    return fmax(TH_SAMPLING_SHARE * all->stepper.line.problem->tolerance, 16 * DBL_EPSILON);
}

static taho_status reach(void *context, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    nonlinear_runs *all = context;
    th_line *line = &all->stepper.line;
    if (level >= LEVELS)
        return TH_FAIL(TAHO_ERROR_LIMIT, "finer steps would be lost in rounding");
    th_run *run = all->runs + level;
    const double from = start_of(run, goal->t);
    const double before = from > 0 ? run->nanoseconds : 0;
    TH_TRY(th_run_advance(run, &all->stepper, goal->t, meter));
    const double forecast = th_forecast(&all->stepper, run, from, goal->t);
    if (forecast > 0 && forecast < HUGE_VAL)
        all->surprise = (run->nanoseconds - before) / forecast;

    th_profile profiles[2];
    th_profile_sizes sizes;
    const bool has_other = level > 0 && run[-1].is_alive && run[-1].travel.t == goal->t;
    TH_TRY(profile_of(all, level, profiles));
    if (has_other)
        TH_TRY(profile_of(all, level - 1, profiles + 1));
    TH_TRY(th_profile_measure(line, profiles, has_other ? profiles + 1 : NULL, &all->work, &sizes));
    const double peak = sizes.peak + DBL_MIN;
    const double noise = th_profile_noise(line, profiles, &sizes);
    all->peaks[level] = peak;
    *trial =
        (th_trial){.difference = has_other ? sizes.difference / peak : HUGE_VAL,
                   .bound = (run->lost + run->shift * sizes.slope + sizes.beyond) / peak + noise +
                            sampling_error(all),
                   .ratio = 0.25,
                   .fastest = 1.0 / 32,
                   .obstacle = noise > line->problem->tolerance / 2 ? TH_NOISE_OBSTACLE : NULL};
#ifdef TRACE
    printf("== level %zu diff %.2g lost %.2g shift %.2g beyond %.2g noise %.2g ns %.3g forecast "
           "%.3g\n",
           level, trial->difference, run->lost / peak, run->shift * sizes.slope / peak,
           sizes.beyond / peak, noise, run->nanoseconds - before, forecast);
#endif
    return TAHO_OK;
}

static taho_status result(void *context, const th_goal *goal, size_t level, taho_state **out) {
    nonlinear_runs *all = context;
    th_line *line = &all->stepper.line;
    th_profile profile;
    th_curve *curve = NULL;
    (void)goal;
    TH_TRY(profile_of(all, level, &profile));
    TH_TRY(th_profile_curve(line, &profile, sampling_error(all) * all->peaks[level], &all->work,
                            &curve));
    return th_result_from_curve(out, line->problem, curve);
}

const th_route th_fourier_route = {takes, open_runs, close_runs, plan, cost, reach, result, NULL};
