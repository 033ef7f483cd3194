/* Exponential steps as a route. A level shows its difference from the one below. What that cannot
 * show is bounded: the modes that were dropped, and what lies outside the window. */
#include "solve/fourier/fourier.h"

#include "base/error.h"
#include "solve/fourier/levels.h"
#include "solve/fourier/ring.h"
#include "solve/result.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    th_levels levels;
    th_octets rows[2], work;
    double peaks[TH_LEVELS];
} nonlinear_runs;

static bool takes(const th_problem *problem, const th_goal *goal) {
    return goal->count == 0 && (th_problem_is_ring(problem) ||
                                (th_problem_is_plain(problem) && th_problem_is_pulse(problem) &&
                                 !th_model_is_linear(problem->model)));
}

static void close_runs(void *context) {
    nonlinear_runs *runs = context;
    th_levels_close(&runs->levels);
    free(runs->rows[0].block);
    free(runs->rows[1].block);
    free(runs->work.block);
    free(runs);
}

static taho_status open_runs(void **out, const th_problem *problem) {
    nonlinear_runs *runs = th_alloc(1, sizeof *runs);
    if (!runs)
        return TAHO_ERROR_MEMORY;
    const taho_status status = th_levels_open(&runs->levels, problem);
    if (status == TAHO_OK)
        *out = runs;
    else
        close_runs(runs);
    return status;
}

static taho_status plan(void *runs, const th_goal *goal, size_t held, th_plan *out) {
    return th_levels_plan(&((nonlinear_runs *)runs)->levels, goal->t, held, out);
}

static double cost(const void *runs, const th_goal *goal, size_t level) {
    return th_levels_cost(&((const nonlinear_runs *)runs)->levels, goal->t, level);
}

static taho_status profile_of(nonlinear_runs *runs, size_t level, th_profile *profile) {
    const th_line *line = &runs->levels.stepper.line;
    const th_run *run = runs->levels.runs + level;
    th_octets *rows = runs->rows + level % 2;
    TH_TRY(th_octets_reserve(rows, line->generator.n * run->octets));
    memcpy(rows->at, run->y.at, line->generator.n * run->octets * sizeof *rows->at);
    th_translate(line->generator.n, run->octets, rows->at, run->octets, run->offset / run->length);
    th_line_convert(line, 1, run->octets, rows->at, run->octets);
    *profile =
        (th_profile){.box = {line->origin + line->generator.drift * run->travel.t, run->length},
                     .windows = 1,
                     .octets = run->octets,
                     .c = rows->at};
    th_run_window(run, line, &run->travel, profile->window[0]);
    return TAHO_OK;
}

static taho_status reach(void *context, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    nonlinear_runs *runs = context;
    th_line *line = &runs->levels.stepper.line;
    const double tolerance = line->problem->tolerance;
    TH_TRY(th_levels_reach(&runs->levels, goal->t, level, meter));

    const th_run *run = runs->levels.runs + level;
    const bool has_other = level > 0 && run[-1].is_alive && run[-1].travel.t == goal->t;
    th_profile profiles[2];
    th_profile_sizes sizes;
    TH_TRY(profile_of(runs, level, profiles));
    if (has_other)
        TH_TRY(profile_of(runs, level - 1, profiles + 1));
    TH_TRY(
        th_profile_measure(line, profiles, has_other ? profiles + 1 : NULL, &runs->work, &sizes));
    const double peak = runs->peaks[level] = sizes.peak + DBL_MIN;
    const double noise = th_profile_noise(line, profiles, &sizes);
    const double truncation =
        run->lost + run->spilt + run->strayed + (run->shift * sizes.slope + sizes.beyond) / peak;
    *trial = (th_trial){.difference = has_other ? sizes.difference / peak : HUGE_VAL,
                        .bound = truncation + run->inherited + noise + th_sampling_error(tolerance),
                        .ratio = 1.0 / 3,
                        .fastest = 1.0 / 32,
                        .hoped = 1.0 / 8,
                        .obstacle = noise > tolerance / 2 && has_other &&
                                            sizes.difference < 16 * noise * peak
                                        ? TH_NOISE_OBSTACLE
                                        : NULL};
    return TAHO_OK;
}

static taho_status result(void *context, const th_goal *goal, size_t level, taho_state **out) {
    nonlinear_runs *runs = context;
    th_line *line = &runs->levels.stepper.line;
    const double error = th_sampling_error(line->problem->tolerance) * runs->peaks[level];
    th_profile profile;
    th_curve *curve = NULL;
    (void)goal;
    TH_TRY(profile_of(runs, level, &profile));
    TH_TRY(line->period > 0 ? th_ring_curve(line, &profile, error, &curve)
                            : th_profile_curve(line, &profile, error, &runs->work, &curve));
    return th_result_from_curve(out, line->problem, curve);
}

const th_route th_fourier_route = {takes, open_runs, close_runs, plan, cost, reach, result, NULL};
