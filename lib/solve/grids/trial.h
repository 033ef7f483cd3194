/* What a level shows, once it has come to the goal's time. */
#ifndef TH_GRIDS_TRIAL_H
#define TH_GRIDS_TRIAL_H

#include "solve/grids/nest.h"

taho_status th_trial_of_level(th_nest *nest, size_t n, const th_goal *goal, th_trial *trial);

static inline const th_curve *th_level_result(const th_level *level) {
    return level->curves[level->best];
}

#endif
