/* A linear solution with live breaks, put together in space from its rays and a series. It is
 * smooth between the images of the data's panels along the rays. */
#ifndef TH_FOURIER_FRONTS_H
#define TH_FOURIER_FRONTS_H

#include "solve/fourier/profile.h"
#include "solve/fourier/rays.h"
#include "solve/fourier/segments.h"

/* The nanoseconds that it takes, for a remainder with so many modes. */
double th_fronts_time(const th_line *line, double modes);

/* The chosen rays plus the remainder, aiming for this error. */
taho_status th_fronts_draw(th_line *line, const th_rays *rays, const th_profile *remainder,
                           double error, th_drawing *out);

#endif
