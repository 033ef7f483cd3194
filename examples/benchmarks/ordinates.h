/* Directions for transport in a slab. */
#ifndef ORDINATES_H
#define ORDINATES_H

#include <stddef.h>

/* Gauss's nodes on [−1, 1], increasing, with weights that sum to 1. The count is even. */
void gauss_ordinates(size_t count, double *mu, double *weights);

/* The same rule on [−1, 0] and on [0, 1]. It suits a sharp edge, where the intensity jumps at μ =
 * 0. The count is a multiple of 4. */
void double_gauss_ordinates(size_t count, double *mu, double *weights);

#endif
