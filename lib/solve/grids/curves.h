/* A level's result as a curve. */
#ifndef TH_GRIDS_CURVES_H
#define TH_GRIDS_CURVES_H

#include "solve/grids/nest.h"

/* Of y at the cells' centres, with a segment for each layer of the medium. */
taho_status th_curve_of_profile(th_curve **out, const th_nest *nest, const th_level *level);

/* Of the flux in time, with a segment between each two switches at that end. */
taho_status th_curve_of_history(th_curve **out, const th_nest *nest, const th_level *level,
                                size_t side);

#endif
