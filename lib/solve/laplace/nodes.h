/* Where in a layer a level finds the solution. */
#ifndef TH_LAPLACE_NODES_H
#define TH_LAPLACE_NODES_H

#include "solve/laplace/image.h"

/* Counts the nodes, and fills `places` and *depth unless they are NULL. */
size_t th_nodes_place(const th_stack *stack, size_t layer, double t, size_t level, uint64_t *places,
                      int *depth);

/* About how many those are. */
double th_nodes_guess(const th_stack *stack, size_t layer, double t, size_t level);

#endif
