/* The routes in Fourier space, for a pulse on the whole line under a plain model. */
#ifndef TH_FOURIER_H
#define TH_FOURIER_H

#include "solve/route.h"

/* A linear model, with no steps. */
extern const th_route th_linear_route;

/* Any other, by exponential steps; and any plain model between periodic ends. */
extern const th_route th_fourier_route;

#endif
