/* A level's result is extrapolated with the level below, if that is seen to hold: if it brings the
 * last two results at least twice as close. Its difference is from the like result below. */
#include "solve/grids/trial.h"

#include "base/error.h"
#include "solve/grids/curves.h"
#include "solve/grids/level.h"
#include "solve/grids/unseen.h"
#include "solve/grids/window.h"

#include <stdlib.h>

/* A jump that the levels smear makes them differ by at least this share of it. */
static const double SMEARED = 1.0 / 8;

static taho_status make_curves(th_nest *nest, size_t n, const th_goal *goal) {
    th_level *level = &nest->levels[n];
    const th_level *below = n > 0 && level[-1].reached == goal->t ? level - 1 : NULL;
    th_level_drop_curves(level);
    TH_TRY(goal->count ? th_curve_of_history(&level->plain, nest, level, goal->side)
                       : th_curve_of_profile(&level->plain, nest, level));
    if (below && th_nest_is_second_order(nest) && below->is_limited == level->is_limited)
        TH_TRY(th_curve_extrapolate(&level->extrapolated, level->plain, below->plain));
    level->reached = goal->t;
    return TAHO_OK;
}

/* An end, or a break anywhere, can leave an error of first order behind the others. */
static bool is_rough(const th_nest *nest) {
    const th_problem *problem = nest->problem;
    const th_data *data = &problem->data;
    bool has_breaks = nest->setting.layers.breaks.count + nest->setting.layers.switches.count > 0;
    for (size_t n = 0; n < data->break_count; n++)
        has_breaks |= data->breaks[n].jump > 0 || data->breaks[n].kink > 0;
    return has_breaks || problem->stops[0] || problem->stops[1];
}

static taho_status bound_thin_features(const th_nest *nest, size_t n, const th_goal *goal,
                                       double *bound) {
    const th_level *level = &nest->levels[n];
    th_curve *profile = NULL;
    if (goal->count > 0)
        TH_TRY(th_curve_of_profile(&profile, nest, level));
    *bound = th_thin_features(nest, n, goal, profile ? profile : th_level_result(level));
    free(profile);
    return TAHO_OK;
}

taho_status th_trial_of_level(th_nest *nest, size_t n, const th_goal *goal, th_trial *trial) {
    const th_problem *problem = nest->problem;
    const bool is_l1 = problem->norm == TAHO_NORM_L1;
    th_level *level = &nest->levels[n];
    const th_level *below = n > 0 && level[-1].reached == goal->t ? level - 1 : NULL;
    TH_TRY(make_curves(nest, n, goal));
    const double plain =
        below ? th_curve_distance(problem, goal, level->plain, below->plain) : HUGE_VAL;
    const double extrapolated =
        level->extrapolated && below && below->extrapolated
            ? th_curve_distance(problem, goal, level->extrapolated, below->extrapolated)
            : HUGE_VAL;
    level->extrapolates = extrapolated < plain / 2;

    const th_size size = th_window_size(nest, level->state);
    const th_size *greatest = &level->greatest;
    const double scale =
        goal->count ? th_scale_of(problem, goal,
                                  th_curve_distance(problem, goal, th_level_result(level), NULL),
                                  greatest->peak)
        : is_l1     ? th_scale_of(problem, goal, size.area, greatest->area)
                    : th_scale_of(problem, goal, size.peak, greatest->peak);
    const double jumps = is_l1 ? 0 : fmin(th_live_jumps(nest, goal), plain / SMEARED) / 2;
    const double rounding = goal->count || is_l1 ? 0 : problem->data.noise;
    double thin = 0;
    TH_TRY(bound_thin_features(nest, n, goal, &thin));

    const bool is_smooth = th_nest_is_second_order(nest) && !is_l1;
    *trial =
        (th_trial){.difference = (level->extrapolates ? extrapolated : plain) / scale,
                   .bound = (th_lost_waves(nest, n, goal, size) + jumps + thin + rounding) / scale,
                   .ratio = is_smooth && !is_rough(nest) ? 1.0 / 3 : 1.0 / 2,
                   .hoped = is_smooth && jumps < problem->tolerance * scale ? 1.0 / 8 : 0,
                   .fastest = level->extrapolates             ? 1.0 / 16
                              : th_nest_is_second_order(nest) ? 1.0 / 4
                                                              : 1.0 / 2};
    return TAHO_OK;
}
