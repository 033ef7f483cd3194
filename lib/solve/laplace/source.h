/* A source R that is linear in f, such as a chain of decays, binding or anisotropic scattering. */
#ifndef TH_LAPLACE_SOURCE_H
#define TH_LAPLACE_SOURCE_H

#include "solve/laplace/stack.h"

/* Adds R to a layer's other terms. *is_linear tells whether it was seen to be linear, the same all
 * over the layer until t, and to make no mass grow much. */
taho_status th_source_fold(const th_stack *stack, size_t layer, double t, bool *is_linear);

#endif
