/* Errors that all levels share, so that no difference shows them. Each is bounded directly, and
 * given in the norm and the units of the goal. */
#ifndef TH_GRIDS_UNSEEN_H
#define TH_GRIDS_UNSEEN_H

#include "solve/grids/nest.h"

/* Short waves of the data or the inflows that level n has damped and the equation would not. */
double th_lost_waves(const th_nest *nest, size_t n, const th_goal *goal, th_size size);

/* What may be left of the jumps in the data or the inflows. */
double th_live_jumps(const th_nest *nest, const th_goal *goal);

/* What is thinner than the level's cells: layers at ends and at the medium's breaks, breaks that
 * miss its faces, and kinks. `profile` is its best curve of y. */
double th_thin_features(const th_nest *nest, size_t n, const th_goal *goal,
                        const th_curve *profile);

#endif
