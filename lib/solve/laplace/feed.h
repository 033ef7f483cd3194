/* The Laplace transform of an inflow. */
#ifndef TH_FEED_H
#define TH_FEED_H

#include "solve/data/panels.h"
#include "solve/laplace/slab.h"

/* Adds it to G[rows]. Past its last panel the inflow is continued along its tangent. That changes
 * nothing before then, and leaves no break for the inversion to resolve. */
void th_feed_transform(const th_panels *inflow, size_t degree, th_complex s, th_complex *G);

/* The greatest degree of its panels. */
size_t th_feed_degree(const th_panels *inflow);

/* A row's value, which at a switch is the one after it. */
double th_feed_at(const th_panels *inflow, size_t row, double t);

#endif
