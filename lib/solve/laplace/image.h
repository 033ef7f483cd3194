/* The image of a stack's solution under the Laplace transform, at one s after another. */
#ifndef TH_LAPLACE_IMAGE_H
#define TH_LAPLACE_IMAGE_H

#include "solve/laplace/layer.h"

#include <stdint.h>

/* A place in a layer counts 2^−TH_DEPTH of its width. */
enum { TH_DEPTH = 60 };

/* Free it with th_image_clear(). */
typedef struct {
    const th_stack *stack;
    th_slabs slabs;
    th_system *systems; /* one for each layer */
    th_complex *y;      /* [layers + 1][n]: at the edges */
    size_t degrees[2];  /* of the inflows */
    th_complex *fed;    /* [2][m k]: their transforms, or 0 */
    th_complex *maps;   /* three, to work in */
    th_complex *path;   /* [TH_DEPTH + 2][n]: y on the way down to a place */
} th_image;

taho_status th_image_create(th_image *image, const th_stack *stack);
void th_image_clear(th_image *image);

/* Solves for y at the edges. `depths` is NULL, or tells how often each layer's places halve it. It
 * fails with TAHO_ERROR_LIMIT if the numbers are out of range. */
taho_status th_image_solve(th_image *image, th_complex s, const int *depths);

/* The flux out through an end, [k], but for what an inflow there brings in. */
void th_image_flux(const th_image *image, size_t side, th_complex *flux);

/* Fills F[count][m k] at some places of a layer, which increase. */
void th_image_inside(const th_image *image, size_t layer, size_t count, const uint64_t *places,
                     th_complex *F);

#endif
