/* What the rays leave of a linear solution's modes, and the error of stopping at the last mode. */
#ifndef TH_FOURIER_REMAINDER_H
#define TH_FOURIER_REMAINDER_H

#include "solve/fourier/rays.h"

/* Chooses the rays, and the fewest terms that bring the error within `target`, or else the best.
 * Returns that error. `evolved` is [the spectrum's octets][n]. */
double th_remainder_choose(th_rays *rays, th_line *line, const th_octet *evolved, double target);

#endif
