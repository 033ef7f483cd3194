/* The length of the next step and its nodes in t, from what the last ones showed. */
#ifndef TH_STEPS_H
#define TH_STEPS_H

#include "solve/characteristics/slab.h"

#include <math.h>

typedef struct {
    size_t most_nodes;
    double accurate[TH_NODES + 1]; /* the longest step that is accurate with so many nodes */
    double settling;               /* the longest whose iteration settles soon */
} th_steps;

th_steps th_steps_first(double accuracy, double tau);

static inline double th_steps_longest(const th_steps *steps) {
    return fmin(steps->accurate[steps->most_nodes], steps->settling);
}

/* The fewest that will do: a step that a crossing cuts short needs fewer than a full one. */
size_t th_steps_nodes(const th_steps *steps, double dt);

/* Learns from a slab, whose last Legendre coefficient in t should be `limit` in size. */
void th_steps_learn(th_steps *steps, const th_slab *slab, double limit);

#endif
