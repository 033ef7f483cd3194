/* The transformed equations of one layer, at one s:
 *
 *     (λ F − D F')' = f + source/s − (s + loss) F.
 *
 * They have a solution that is uniform in x, and what is left obeys y' = A y. */
#ifndef TH_LAPLACE_LAYER_H
#define TH_LAPLACE_LAYER_H

#include "solve/laplace/slab.h"
#include "solve/laplace/stack.h"

/* Its arrays belong to a th_image. */
typedef struct {
    th_complex *A;       /* [n][n] */
    th_complex *to_f;    /* [m k][n]: the F of a y */
    th_complex *f, *y;   /* the uniform solution */
    th_complex *middles; /* the middle maps of its whole, its halves, and so on */
    th_complex *before;  /* the middle map of the layers before it and itself */
} th_system;

/* Fills the first four arrays. `work` has (m k)² + 2 n entries. False if s is singular. */
bool th_system_set(th_system *system, const th_stack *stack, const th_layer *layer, th_complex s,
                   th_complex *work);

#endif
