/* Linear problems in layers, in Laplace space: exact in x, and with no steps. */
#ifndef TH_LAPLACE_H
#define TH_LAPLACE_H

#include "solve/route.h"

extern const th_route th_laplace_route;

#endif
