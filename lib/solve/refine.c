/* Each round takes one more level of the route whose remaining cost is least. That cost is
 * predicted anew from every level, so a route that stalls gives way to another, and a call that
 * cannot succeed ends long before its budget does. */
#include "solve/refine.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/estimate.h"

#include <math.h>

/* The work that the first run may take, however small the budget. */
static const double LEAST_WORK = 1e7;
/* The work that goes on a best result when the tolerance is out of reach, in nanoseconds. */
static const double CONSOLATION = 2e8;
/* Up to this much is staked on the convergence that a route hopes for, and more only on what it
 * has shown. So a refusal comes within about a second. */
static const double STAKE = 6e8;
/* A route whose level takes so many times its prediction does not know this problem. */
static const double OVERRUN = 6;

enum { MOST_LEVELS = 100 };

typedef struct {
    th_choice *choice;
    size_t level;     /* the next */
    double remaining; /* the updates from here to the tolerance */
    th_estimate estimate;
    bool is_started, is_over;
    bool has_result;
    th_outcome result;
    const char *obstacle;
} attempt;

typedef struct {
    const th_problem *problem;
    const th_goal *goal;
    th_meter *meter;
    double start, budget; /* counts of updates */
    attempt attempts[TH_ROUTES];
    taho_status failure; /* why a level was given up; a blow-up explains more than a limit */
    char message[TH_MESSAGE_SIZE];
} refinement;

static double spent(const refinement *r) {
    return r->meter->counts[TAHO_STATISTIC_UPDATES] - r->start;
}

static double cost_of(const refinement *r, const attempt *a, size_t first, size_t levels) {
    double cost = 0;
    for (size_t level = first; level < first + levels && cost < HUGE_VAL; level++)
        cost += a->choice->route->cost(a->choice->runs, r->goal, level);
    return cost;
}

static attempt *best_of(refinement *r) {
    attempt *best = NULL;
    for (attempt *a = r->attempts; a < r->attempts + TH_ROUTES; a++)
        if (a->has_result && (!best || a->result.estimate < best->result.estimate))
            best = a;
    return best;
}

/* Whether there is a result, and some idea of its error. */
static bool has_answer(refinement *r) {
    const attempt *best = best_of(r);
    return best && best->result.estimate < HUGE_VAL;
}

static double work_left(refinement *r) {
    return (has_answer(r) ? r->budget : fmax(r->budget, LEAST_WORK)) - spent(r);
}

/* A route that has not started may do so from coarser levels than it would like. */
static double next_cost(const refinement *r, attempt *a, double allowance) {
    while (!a->is_started && a->level > 0 && cost_of(r, a, a->level, 3) > allowance)
        a->level--;
    return cost_of(r, a, a->level, 1);
}

static double consolation_of(const refinement *r) {
    return fmin(r->budget, th_problem_updates(r->problem, CONSOLATION));
}

/* When the tolerance is out of reach: the attempt whose next level is cheapest, if that is worth
 * having, or else NULL. */
static attempt *console(refinement *r, attempt *likeliest) {
    const double allowance = consolation_of(r) - spent(r);
    if (next_cost(r, likeliest, allowance) <= allowance)
        return likeliest;
    attempt *cheapest = NULL;
    double least = HUGE_VAL;
    for (attempt *a = r->attempts; a < r->attempts + TH_ROUTES; a++) {
        const double cost = a->is_over ? HUGE_VAL : next_cost(r, a, allowance);
        if (cost < least) {
            cheapest = a;
            least = cost;
        }
    }
    /* Some result is worth the whole budget, unless runs have been blowing up. */
    const bool is_needed = !best_of(r) && r->failure != TAHO_ERROR_BLOW_UP;
    const double least_work = has_answer(r) ? 0 : LEAST_WORK - spent(r);
    return least <= (is_needed ? work_left(r) : fmax(allowance, least_work)) ? cheapest : NULL;
}

static bool fits(const refinement *r, const attempt *a) {
    return a->remaining <= r->budget - spent(r);
}

static bool is_likelier(const refinement *r, const attempt *a, const attempt *b) {
    if (fits(r, a) != fits(r, b))
        return fits(r, a);
    return a->remaining * a->choice->handicap < b->remaining * b->choice->handicap;
}

/* The attempt to go on with, or NULL. Sets the meter's limit for its next level. */
static attempt *choose(refinement *r) {
    attempt *chosen = NULL;
    size_t rivals = 0;
    for (attempt *a = r->attempts; a < r->attempts + TH_ROUTES; a++) {
        rivals += !a->is_over;
        if (!a->is_over && (!chosen || is_likelier(r, a, chosen)))
            chosen = a;
    }
    if (chosen && !fits(r, chosen))
        chosen = console(r, chosen);
    if (!chosen)
        return NULL;
    const double left = work_left(r);
    const double cost = cost_of(r, chosen, chosen->level, 1);
    const double fair = fmax(OVERRUN * cost, fmax(consolation_of(r), LEAST_WORK) / (double)rivals);
    /* Until there is a result, a rival must be left the work to get one. */
    const double share = best_of(r) ? left : fmin(left, fmax(cost, left / (double)rivals));
    r->meter->limit = r->start + spent(r) + fmin(share, fair);
    return chosen;
}

static void give_up_level(refinement *r, attempt *a, taho_status status) {
    if (r->failure != TAHO_ERROR_BLOW_UP || status == TAHO_ERROR_BLOW_UP) {
        r->failure = status;
        th_format(r->message, sizeof r->message, "%s", taho_last_error());
    }
    a->is_over = status == TAHO_ERROR_LIMIT;
    a->has_result = a->has_result && a->result.level + 1 == a->level;
    a->estimate = (th_estimate){0};
    a->remaining = a->is_over ? fmax(a->remaining, r->budget) : HUGE_VAL;
}

/* A pulse on a uniform line has a smooth solution, or breaks that a route follows. So its levels
 * do converge in the end, even if they stall until a viscous shock is resolved. */
static double predict(const refinement *r, const attempt *a) {
    const th_problem *problem = r->problem;
    const bool will_converge =
        th_problem_is_pulse(problem) && !th_model_has(problem->model, TH_ALL_TERMS);
    const bool is_dear =
        spent(r) + cost_of(r, a, a->level + 1, 1) > th_problem_updates(problem, STAKE);
    const double ratio = is_dear && !will_converge ? a->estimate.seen : a->estimate.hoped;
    return cost_of(r, a, a->level + 1,
                   th_estimate_levels_needed(&a->estimate, problem->tolerance, ratio));
}

static taho_status take_level(refinement *r, attempt *a) {
    th_choice *choice = a->choice;
    th_trial trial = {0};
    const taho_status status =
        choice->route->reach(choice->runs, r->goal, a->level, r->meter, &trial);
    a->is_started = true;
    if (status == TAHO_ERROR_LIMIT || status == TAHO_ERROR_BLOW_UP) {
        give_up_level(r, a, status);
    } else {
        TH_TRY(status);
        th_estimate_add(&a->estimate, &trial);
        a->result = (th_outcome){choice, a->level, a->estimate.error};
        a->has_result = true;
        a->obstacle = trial.obstacle;
        a->is_over = trial.obstacle != NULL;
        /* Levels below the plan's may all miss the same feature of the data. */
        a->estimate.is_seen &= a->level >= choice->plan.first + (trial.is_bounded ? 0 : 2);
        a->remaining = predict(r, a);
    }
    a->is_over |= ++a->level == MOST_LEVELS;
    return TAHO_OK;
}

static taho_status refuse(refinement *r, const attempt *best) {
    char cause[TH_MESSAGE_SIZE / 2];
    double needed = HUGE_VAL;
    for (const attempt *a = r->attempts; a < r->attempts + TH_ROUTES; a++)
        if (a->choice && !a->obstacle)
            needed = fmin(needed, spent(r) + a->remaining);
    if (best->obstacle)
        th_format(cause, sizeof cause, "%s", best->obstacle);
    else if (best->estimate.is_stalled)
        th_format(cause, sizeof cause,
                  "finer runs agree no better, and the budget of %.3g cell updates is not likely "
                  "to change that",
                  r->budget);
    else if (needed < HUGE_VAL)
        th_format(cause, sizeof cause,
                  "that would take about %.2g cell updates, and the budget is %.3g",
                  fmax(needed, r->budget), r->budget);
    else
        th_format(cause, sizeof cause,
                  "a better run does not fit in the budget of %.3g cell updates and %.3g cells",
                  r->budget, th_problem_most_cells(r->problem));
    /* An error that is confined to a thin place is small in L1. */
    const bool suggests_l1 = r->problem->norm == TAHO_NORM_MAX && best->result.estimate > 1e-2;
    return TH_FAIL(TAHO_ERROR_TOLERANCE,
                   "the error estimate at t = %g is %.2g, and the tolerance %g is not met: %s%s",
                   r->goal->t, best->result.estimate, r->problem->tolerance, cause,
                   suggests_l1
                       ? ". For a jump, a shock or a layer too thin to resolve, set TAHO_NORM_L1"
                       : "");
}

static taho_status fail(const refinement *r) {
    double damping = 1;
    if (!th_model_has(r->problem->model, TAHO_TERM_VARYING_MAXWELLIANS))
        TH_TRY(th_problem_damping(r->problem, &damping));
    if (damping > 0)
        return TH_FAIL(r->failure, "%s", r->message);
    return TH_FAIL(TAHO_ERROR_BLOW_UP,
                   "no run within the budget stays finite until t = %g: some Maxwellian falls over "
                   "the range of the data, so a wave there outruns the velocities. Widen those",
                   r->goal->t);
}

/* The work of a route that adapts is hard to foresee, so a dear plan must leave room to overrun. */
static double first_guess(const th_problem *problem, const th_choice *choice) {
    const double stake = th_problem_updates(problem, STAKE);
    const double cost = choice->plan.cost;
    return choice->adapts && cost > stake ? stake + OVERRUN * (cost - stake) : cost;
}

taho_status th_refine(th_outcome *outcome, th_routes *routes, const th_problem *problem,
                      const th_goal *goal, th_meter *meter, double budget) {
    refinement r = {problem, goal,  meter,   meter->counts[TAHO_STATISTIC_UPDATES],
                    budget,  {{0}}, TAHO_OK, ""};
    TH_TRY(th_routes_plan(routes, problem, goal));
    for (size_t n = 0; n < TH_ROUTES; n++) {
        th_choice *choice = &routes->choice[n];
        r.attempts[n] = choice->route ? (attempt){.choice = choice,
                                                  .level = choice->plan.first,
                                                  .remaining = first_guess(problem, choice)}
                                      : (attempt){.is_over = true};
    }
    for (attempt *a = choose(&r); a; a = choose(&r)) {
        TH_TRY(take_level(&r, a));
        if (a->estimate.is_seen && a->estimate.error <= problem->tolerance) {
            a->choice->held = a->result.level - th_min(2, a->result.level);
            *outcome = a->result;
            return TAHO_OK;
        }
    }
    const attempt *best = best_of(&r);
    if (best) {
        *outcome = best->result;
        return refuse(&r, best);
    }
    if (r.failure != TAHO_OK)
        return fail(&r);
    return TH_FAIL(TAHO_ERROR_LIMIT,
                   "no run reaches t = %g within the budget of %.3g cell updates and %.3g cells",
                   goal->t, budget, th_problem_most_cells(problem));
}
