/* Where a linear solution is, and the shortest box that holds it.
 *
 * The waves of a system part as t and spread as √t. Each gets a window of its own, and the box need
 * only be so long that no window falls on another's periodic image. */
#ifndef TH_FOURIER_WINDOWS_H
#define TH_FOURIER_WINDOWS_H

#include "solve/fourier/profile.h"

/* A profile that has no modes yet, for data of this extent from the origin. */
th_profile th_windows_find(const th_line *line, const double extent[2], double t);

#endif
