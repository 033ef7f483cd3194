/* A boundary's part in a step: a ghost cell before it, and a correction of the end cell after. */
#ifndef TH_EDGE_H
#define TH_EDGE_H

#include "run/run.h"

typedef struct {
    const th_run *run;
    size_t side;
    double ghost[TAHO_MAX_UNKNOWNS];    /* as y */
    double gain[TAHO_MAX_UNKNOWNS];     /* of each f_i, beyond what the ghost cell gives it */
    double collided[TAHO_MAX_UNKNOWNS]; /* f + ω S in the end cell */
} th_edge;

/* Whether an end needs the two calls below at every step. */
static inline bool th_edge_is_active(const th_end *end) {
    return end->kind > TAHO_BOUNDARY_PERIODIC;
}

/* Fetches the inflows of the block at hand. It runs in the caller's floating-point mode. */
taho_status th_edge_fetch_inflow(const th_run *run, size_t side);

/* Sets the ghost cell from the end cell, whose rows are `stride` apart. */
taho_status th_edge_before(th_edge *edge, size_t step, const double *cell, size_t stride,
                           th_float_mode *caller);

/* Corrects the stepped end cell, and G on its outer face, shape [k]. */
void th_edge_after(th_edge *edge, double *cell, size_t stride, double *G);

#endif
