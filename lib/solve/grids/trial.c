/* Errors in Δx² and then Δx³ are extrapolated away, where that is seen to hold: where it brings
 * the last two levels at least twice as close. A level's difference is from the like result below.
 */
#include "solve/grids/trial.h"

#include "base/error.h"
#include "solve/compare.h"
#include "solve/grids/curves.h"
#include "solve/grids/lattice.h"
#include "solve/grids/level.h"
#include "solve/grids/unseen.h"
#include "solve/grids/window.h"

#include <stdlib.h>

/* A jump that the levels smear makes them differ by at least this share of it. */
static const double SMEARED = 1.0 / 8;

static taho_status make_curves(th_nest *nest, size_t n, const th_goal *goal, const th_level *below,
                               double *missed) {
    th_level *level = &nest->levels[n];
    th_curve **curves = level->curves;
    th_level_drop_curves(level);
    TH_TRY(goal->count ? th_curve_of_history(curves, nest, level, goal->side)
                       : th_curve_of_profile(curves, nest, level));
    if (th_is_on_lattice(nest, n))
        TH_TRY(th_lattice_curve(curves, nest, n, goal, missed));
    const bool are_alike =
        below && th_nest_is_second_order(nest) && below->is_limited == level->is_limited;
    for (int c = 0; are_alike && c + 1 < TH_COLUMNS && below->curves[c]; c++)
        TH_TRY(th_curve_extrapolate(&curves[c + 1], curves[c], below->curves[c], 2 + c));
    level->reached = goal->t;
    return TAHO_OK;
}

/* Chooses the level's best column, and gives each one's difference. */
static void compare_columns(const th_problem *problem, const th_goal *goal, th_level *level,
                            const th_level *below, double *differences) {
    for (size_t c = 0; c < TH_COLUMNS; c++) {
        differences[c] = below && level->curves[c] && below->curves[c]
                             ? th_curve_distance(problem, goal, level->curves[c], below->curves[c])
                             : HUGE_VAL;
        if (differences[c] < differences[level->best] / 2)
            level->best = c;
    }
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
    double differences[TH_COLUMNS];
    double missed = 0;
    TH_TRY(make_curves(nest, n, goal, below, &missed));
    compare_columns(problem, goal, level, below, differences);

    const th_size size = th_window_size(nest, level->state);
    const th_size *greatest = &level->greatest;
    const double scale =
        goal->count ? th_scale_of(problem, goal,
                                  th_curve_distance(problem, goal, th_level_result(level), NULL),
                                  greatest->peak)
        : is_l1     ? th_scale_of(problem, goal, size.area, greatest->area)
                    : th_scale_of(problem, goal, size.peak, greatest->peak);
    const double faint = th_faint(problem) * nest->setting.height * th_unit_of(problem, goal);
    const double unplaced = is_l1                       ? 0
                            : th_is_on_lattice(nest, n) ? faint
                                                        : th_live_jumps(nest, goal);
    const double jumps = missed + fmin(unplaced, differences[0] / SMEARED) / 2;
    const double rounding = goal->count || is_l1 ? 0 : problem->data.noise;
    double thin = 0;
    TH_TRY(bound_thin_features(nest, n, goal, &thin));

    const bool is_smooth = th_nest_is_second_order(nest) && !is_l1;
    *trial = (th_trial){
        .difference = differences[level->best] / scale,
        .bound = (th_lost_waves(nest, n, goal, size) + jumps + thin + rounding) / scale,
        .ratio = is_smooth && !is_rough(nest) ? 1.0 / 3 : 1.0 / 2,
        .hoped = is_smooth && !nest->is_limited &&
                         (th_is_on_lattice(nest, n) || jumps < problem->tolerance * scale)
                     ? 1.0 / 8
                     : 0,
        .fastest = !th_nest_is_second_order(nest) ? 1.0 / 2
                   : level->best > 0              ? 1.0 / 16
                   : is_smooth                    ? 1.0 / 8
                                                  : 1.0 / 4};
    return TAHO_OK;
}
