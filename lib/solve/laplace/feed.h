/* The Laplace transform of an inflow. */
#ifndef TH_FEED_H
#define TH_FEED_H

#include "solve/data/panels.h"
#include "solve/laplace/slab.h"

/* Fills G[rows]. Past its last panel the inflow is continued along its tangent. That changes
 * nothing before then, and leaves no break for the inversion to resolve. */
void th_feed_transform(const th_panels *inflow, th_complex s, th_complex *G);

#endif
