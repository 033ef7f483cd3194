#include "solve/search.h"

#include "base/error.h"
#include "solve/rays.h"

#include <math.h>
#include <stdio.h>

/* The work that the first run may take, however small the budget. */
static const double LEAST_WORK = 1e7;

static const char JUMP[] = "a jump in the data has not yet decayed, and no grid places it exactly";
static const char ROUNDING[] = "the solution is too near the rest state for double precision";

typedef struct {
    th_result *best;
    th_ladder *ladder;
    const th_problem *problem;
    th_meter *meter;
    double limit;                  /* the count of updates at which the budget is spent */
    double latest;                 /* the estimate of the ladder's latest run */
    bool has_rays;                 /* they were tried */
    const char *obstacle;          /* what no more work can overcome, once that is known */
    char blow_up[TH_MESSAGE_SIZE]; /* the message of the latest, or empty */
} search;

static double updates(const search *s) {
    return s->meter->counts[TAHO_STATISTIC_UPDATES];
}

static bool is_over(const search *s) {
    return s->best->state && (s->best->estimate <= s->problem->tolerance || s->obstacle);
}

static void keep_better(search *s, th_result result, bool is_better) {
    if (result.state && (is_better || !s->best->state || result.estimate < s->best->estimate)) {
        taho_state_destroy(s->best->state);
        *s->best = result;
        s->meter->limit = s->limit;
    } else {
        taho_state_destroy(result.state);
    }
}

/* How much is left at t_end of what the data send along the characteristics, in tolerances. */
static double ballistic_share(const search *s) {
    const th_problem *problem = s->problem;
    const double left = exp(-problem->rates.damping * s->meter->t_end) / problem->tolerance;
    return th_problem_order(problem) == 2 ? left : 0;
}

static taho_status try_rays(search *s) {
    th_result result;
    bool is_jump = false;
    s->has_rays = true;
    const double allowance = updates(s) + 0.85 * (s->limit - updates(s));
    const taho_status status = th_rays_solve(&result, &is_jump, s->problem, s->meter, allowance);
    keep_better(s, result, is_jump);
    if (is_jump)
        s->obstacle = JUMP;
    return status == TAHO_ERROR_BLOW_UP || status == TAHO_ERROR_LIMIT ? TAHO_OK : status;
}

/* What is left at t_end of a jump in the data, in tolerances. A grid misses half of it. */
static double jump_share(const search *s) {
    const th_problem *problem = s->problem;
    const double jump = problem->survey.jump * exp(-problem->rates.damping * s->meter->t_end);
    return jump / (problem->tolerance * th_gauge_peak(s->best->state, 0));
}

/* Runs the ladder to t_end within so much work. Its estimate is infinite if it does not arrive. */
static taho_status try_ladder(search *s, double work, double *estimate) {
    th_ladder *ladder = s->ladder;
    th_result result = {0};
    *estimate = HUGE_VAL;
    ladder->allowance = updates(s) + work;
    if (!ladder->levels[0].state)
        TH_TRY(th_ladder_start(ladder, s->problem, s->meter));
    TH_TRY(th_ladder_advance(ladder, s->problem, s->meter));
    TH_TRY(th_ladder_result(&result, ladder, s->problem));
    *estimate = result.estimate;
    keep_better(s, result, false);
    const bool has_stalled = result.estimate > 0.7 * s->latest;
    const taho_state *best = s->best->state;
    s->latest = result.estimate;
    if (is_over(s))
        return TAHO_OK;
    if (jump_share(s) > (has_stalled && ladder->is_starved ? 0.25 : 3))
        s->obstacle = JUMP;
    else if (has_stalled &&
             8 * th_gauge_noise(best) > s->problem->tolerance * th_gauge_peak(best, 0))
        s->obstacle = ROUNDING;
    return TAHO_OK;
}

/* With no result, a run that blew up explains more than a later one that did not fit. */
static taho_status give_up(const search *s, taho_status status) {
    if (s->best->state)
        return TAHO_OK;
    if (s->blow_up[0])
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "%s", s->blow_up);
    return status;
}

/* The estimate goes about as the aim. A run that was starved tells little of that, and needs more
 * work instead. The first takes a small share of the budget, so that what it learns is of use. */
static taho_status climb(search *s) {
    th_ladder *ladder = s->ladder;
    const double tolerance = s->problem->tolerance;
    double work = (s->limit - updates(s)) / 128;
    for (;;) {
        const double before = updates(s);
        double estimate = 0;
        const taho_status status = try_ladder(s, work, &estimate);
        if (status != TAHO_OK && status != TAHO_ERROR_BLOW_UP)
            return status == TAHO_ERROR_LIMIT ? give_up(s, status) : status;
        if (status == TAHO_ERROR_BLOW_UP)
            snprintf(s->blow_up, sizeof s->blow_up, "%s", taho_last_error());
        const double cost = updates(s) - before;
        const bool is_outrun = !is_over(s) && ladder->is_starved && ballistic_share(s) > 1e-2;
        if (!s->has_rays && (is_outrun || (s->obstacle == JUMP && ballistic_share(s) > 0)))
            TH_TRY(try_rays(s));
        const double left = s->limit - updates(s);
        /* A starved run uses about the same share of any allowance. */
        const double next =
            ladder->is_starved
                ? work * fmin(8, fmax(th_ratio(0.7 * left, cost), th_ratio(left, work)))
                : fmin(left, fmax(work, 32 * cost));
        if (is_over(s) || (ladder->is_starved && next < 2 * work) || left < 2 * cost ||
            ladder->aim < 1e-20)
            return give_up(s, status);
        ladder->aim *=
            fmax(ladder->is_starved ? 0.125 : 1e-3, fmin(0.4 * tolerance / estimate, 0.2));
        work = next;
        th_ladder_clear(ladder);
    }
}

static taho_status find(search *s) {
    const th_problem *problem = s->problem;
    if (problem->survey.is_at_rest) {
        s->best->estimate = 0;
        return taho_state_clone(&s->best->state, problem->survey.averages);
    }
    if (s->ladder->t > s->meter->t_end)
        th_ladder_clear(s->ladder);
    if (s->ladder->aim == 0)
        s->ladder->aim = problem->tolerance * 0.2;
    if (ballistic_share(s) > (problem->survey.is_rough ? 10 : 100))
        TH_TRY(try_rays(s));
    return is_over(s) ? TAHO_OK : climb(s);
}

taho_status th_search(th_result *best, th_ladder *ladder, const th_problem *problem,
                      th_meter *meter, double budget) {
    search s = {
        .best = best, .ladder = ladder, .problem = problem, .meter = meter, .latest = HUGE_VAL};
    *best = (th_result){NULL, HUGE_VAL};
    s.limit = updates(&s) + budget;
    meter->limit = updates(&s) + fmax(budget, LEAST_WORK);
    const taho_status status = find(&s);
    if (status != TAHO_OK) {
        taho_state_destroy(best->state);
        best->state = NULL;
        return status;
    }
    if (best->estimate <= problem->tolerance)
        return TAHO_OK;
    if (s.obstacle)
        return TH_FAIL(TAHO_ERROR_TOLERANCE,
                       "the error estimate at t = %g is %.2g, above the tolerance %g: %s",
                       meter->t_end, best->estimate, problem->tolerance, s.obstacle);
    return TH_FAIL(TAHO_ERROR_TOLERANCE,
                   "the error estimate at t = %g is %.2g, above the tolerance %g, and a better run "
                   "does not fit in the budget of %.3g cell updates and %.3g cells",
                   meter->t_end, best->estimate, problem->tolerance, budget,
                   th_problem_most_cells(problem));
}
