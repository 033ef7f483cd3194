/* A route: one way to solve some problems, by runs at levels 0, 1, 2... of refinement.
 *
 * Each level refines everything that makes an error, and the first that a route offers already
 * resolves the data. A route keeps its own runs, so that levels can share work and output times
 * can continue. When to stop is not its concern: see refine.h. */
#ifndef TH_ROUTE_H
#define TH_ROUTE_H

#include "solve/meter.h"
#include "solve/result.h"

/* What one call asks for: the solution at t, or else a history that ends at t. */
typedef struct {
    double t;
    size_t count; /* of a history's times; 0 for none */
    const double *times;
    taho_side side;
} th_goal;

/* What a route expects of a goal, before it has done any work on it. */
typedef struct {
    size_t first; /* the level to start from; two more are needed to see convergence */
    double cost;  /* the updates to meet the tolerance, all levels included; HUGE_VAL to decline */
} th_plan;

/* What a level shows. Errors are relative, in the sense of taho/solve.h. */
typedef struct {
    double difference; /* from the level below; ignored at the plan's first level */
    double bound;      /* what no difference shows: truncation, rounding, the result's sampling */
    double ratio;      /* of one level's error to the last's: no smaller one is believed */
    double fastest;    /* of one difference to the last: a smaller one is taken for chance */
    double hoped; /* 0, or the ratio that finer levels are expected to have, for predicting costs */
    bool is_bounded;      /* `bound` is the whole error, so no other level is needed */
    const char *obstacle; /* NULL, or a clause that says why no finer level will help */
} th_trial;

/* After any failure the runs must still serve a later call, whose t may be before that of the
 * call that failed. TAHO_ERROR_LIMIT gives up the level for lack of budget or cells, and
 * TAHO_ERROR_BLOW_UP gives it up for a finer one. */
typedef struct {
    bool (*takes)(const th_problem *problem, const th_goal *goal);
    /* The problem outlives the runs, and only its team changes meanwhile. */
    taho_status (*open)(void **runs, const th_problem *problem);
    void (*close)(void *runs);
    /* It must be cheap, since every route that takes the problem is asked at every output time.
     * `held` is the first level of the three that the route ended on last time, or 0. */
    taho_status (*plan)(void *runs, const th_goal *goal, size_t held, th_plan *plan);
    /* The updates that one level will take from where it is; HUGE_VAL if it has too many cells.
     * With a small budget, levels below the plan's first are asked for too. */
    double (*cost)(const void *runs, const th_goal *goal, size_t level);
    /* Levels are asked for in increasing order. */
    taho_status (*reach)(void *runs, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial);
    /* Of the latest level that was reached, or the one before if that one failed. The state has
     * the problem's ends, and a curve wherever its cells alone would not be sampled well enough.
     * `flux` is [k][count]. A route that takes no history has NULL for that. */
    taho_status (*result)(void *runs, const th_goal *goal, size_t level, taho_state **out);
    taho_status (*history)(void *runs, const th_goal *goal, size_t level, double *flux);
} th_route;

#endif
