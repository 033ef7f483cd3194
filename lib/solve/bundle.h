/* The moving grids of one run along the characteristics. */
#ifndef TH_BUNDLE_H
#define TH_BUNDLE_H

#include "solve/rays.h"

#include <math.h>

enum {
    TH_PAD = 8,   /* nodes at rest beyond the light cone */
    TH_CHUNK = 64 /* nodes that are stepped at a time */
};

typedef struct {
    const th_problem *problem;
    th_ray_plan plan;
    double t_end;
    double frame;  /* the common grid's velocity */
    double origin; /* where node 0 of every grid is at t = 0 */
    size_t reach;  /* the most cells by which a grid slides against the common one */
    size_t margin; /* the nodes on each side of the data: 2 reach, and room for chunks */
    size_t nodes;  /* of each grid */
    double *f;     /* [m][k][nodes], each on its own grid */
    double *seen;  /* [m][k][nodes]: the same on the common grid */
    double *u;     /* [k][nodes], on the common grid */
} th_bundle;

/* How many cells a grid has slid by a time: its node j is at j + slide of the common grid. */
static inline double th_bundle_slide(const th_bundle *b, size_t i, double t) {
    const double cells = (b->problem->model->lambda[i] - b->frame) * t / b->plan.dx;
    return fabs(cells - round(cells)) < 1e-9 ? round(cells) : cells;
}

/* Takes f from t = 0 to t_end. */
taho_status th_bundle_march(const th_bundle *b, th_meter *meter);

/* Makes the state at t_end and sets flaws->blur, once `seen` holds the data at the nodes. */
taho_status th_bundle_unload(taho_state **out, th_ray_flaws *flaws, const th_bundle *b);

#endif
