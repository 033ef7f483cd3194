/* Finite differences of a space's callback. */
#ifndef TH_DIFFERENCES_H
#define TH_DIFFERENCES_H

#include "base/space.h"

/* The gradients of its outputs, [outputs][k][points]. At a kink `slopes` has the side above, and
 * `means`, which may be NULL, the mean of the two sides. At the edge of the callback's domain both
 * have the side on which it is defined. */
taho_status th_differences(const th_space *space, size_t points, const double *u, double *slopes,
                           double *means);

#endif
