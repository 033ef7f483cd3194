/* The eigenvectors of transport across a cell.
 *
 * In a cell's own coordinate s from 0 to 1, a population moves at a(s) = λ − v(s), where v is the
 * velocity of the mesh and is linear. The upwind Galerkin form of a ∂s is a matrix B, which up to a
 * factor depends only on the ratio of a(0) and a(1). In its eigenvectors a cell's equations part
 * into one small system in t for each. */
#ifndef TH_MODES_H
#define TH_MODES_H

#include "solve/characteristics/basis.h"

#include <stdbool.h>

/* Of a step, relative to f: the condition number of the modes is about 1e4. */
#define TH_MODE_ROUNDING 1e-12

/* A complex pair takes two neighbouring places, the first of them even. On coordinates y, B acts as
 * y_n → re_n y_n + im_n y_n', where n' is the other place of the two. */
typedef struct {
    th_map to_modes, from_modes;
    double re[TH_NODES], im[TH_NODES];
    double end[2][TH_NODES], lift[2][TH_NODES]; /* the basis's, in modes */
} th_modes;

/* The modes that have been asked for. Zero is an empty one. */
typedef struct {
    size_t count;
    struct th_modes_entry **buckets;
} th_modes_cache;

/* For speeds a(0) and a(1), with B over the larger of their sizes. They last until the cache is
 * cleared. NULL if out of memory. */
const th_modes *th_modes_find(th_modes_cache *cache, const th_basis *basis, double left,
                              double right);

void th_modes_clear(th_modes_cache *cache);

#endif
