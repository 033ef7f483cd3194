/* Where the solution's jumps and kinks are, if every velocity is 0 or ±λ.
 *
 * With Δt = Δx/λ such a model is stepped on a lattice: each f_i moves by whole cells, and nothing
 * is smeared. A result is then right up to each break, if it is not interpolated across one. */
#ifndef TH_GRIDS_RAYS_H
#define TH_GRIDS_RAYS_H

#include "solve/setting.h"

enum { TH_MOST_FRONTS = 256 };

/* A break at the goal: its place, or for a history its time. */
typedef struct {
    double at;
    double jump, kink; /* bounds on its sizes, over the setting's height */
} th_front;

typedef struct {
    size_t count;
    th_front fronts[TH_MOST_FRONTS]; /* increasing */
} th_fronts;

/* The share of the setting's height below which a break is not followed. */
static inline double th_faint(const th_problem *problem) {
    return 1e-3 * problem->tolerance;
}

/* There are none if the model has no lattice, or if there would be too many. */
void th_fronts_find(th_fronts *fronts, const th_setting *setting, const th_problem *problem,
                    const th_goal *goal);

#endif
