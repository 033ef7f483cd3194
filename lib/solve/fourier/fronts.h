/* A linear solution with live breaks, put together in space from its rays and a series. */
#ifndef TH_FOURIER_FRONTS_H
#define TH_FOURIER_FRONTS_H

#include "solve/fourier/profile.h"
#include "solve/fourier/rays.h"

/* The segments that the curve starts from, for a remainder with so many modes. */
double th_fronts_segments(const th_line *line, double rays, double modes);

/* A curve of the chosen rays plus the remainder, which aims to be within `error` of their sum.
 * `missed` receives the error that it is seen to have. */
taho_status th_fronts_curve(th_line *line, const th_rays *rays, const th_profile *remainder,
                            double error, th_curve **out, double *missed);

#endif
