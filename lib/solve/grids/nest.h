/* A nest: runs of one problem whose Δx and Δt halve from each level to the next.
 *
 * All levels follow one schedule of stretches, and double their Δx at the same times. So their
 * errors keep the same shape, and their differences measure them. */
#ifndef TH_NEST_H
#define TH_NEST_H

#include "solve/grids/rays.h"

#include <math.h>

enum { TH_LEVELS = 40, TH_OCTAVES = 64, TH_COLUMNS = 3 };

/* A run of equal steps. */
typedef struct {
    double begin, end;
    double steps, dt;    /* at level 0 */
    double fading;       /* the least damping of a break, summed from t = 0 to its end */
    int octave;          /* Δx has doubled so many times */
    bool is_switched[2]; /* the inflow at that end is, when it ends */
} th_stretch;

/* Of a solution, in the two norms of taho/solve.h. */
typedef struct {
    double peak, area;
} th_size;

/* What feeds an inflow its means over steps. */
typedef struct {
    const th_panels *inflow;
    double dt;
} th_feeder;

typedef struct {
    taho_state *state; /* NULL until it starts */
    taho_scheme *scheme;
    bool is_limited; /* it takes MUSCL with its limiter, perhaps in place of a method that failed */
    double first;    /* the window's left face, in its own cells from the origin */
    int octave;
    size_t stretch;     /* of the schedule, that it is in */
    double taken;       /* steps of that */
    double cut;         /* a cell this near the far state counts as at it */
    double steps, busy; /* so far: steps, and updates of cells outside the margins */
    th_size greatest;
    th_feeder feeders[2];
    th_history record; /* of the flux, for a history */
    /* Its row of Romberg's table at the time `reached`: curves of y in x, or of the flux in t. The
     * first is its own, and each later one is extrapolated with the level below, or NULL. */
    double reached;
    th_curve *curves[TH_COLUMNS];
    size_t best; /* the column that is its result */
} th_level;

typedef struct {
    const th_problem *problem;
    th_setting setting;
    th_fronts fronts; /* that are alive at the goal; with any, the levels step on the lattice */
    taho_method method;
    bool is_limited;                         /* as in a level */
    double range[2][TAHO_MAX_COMPONENTS];    /* of u, in the monotone mode */
    double usual_dt[TH_LEVELS + TH_OCTAVES]; /* of a first-order method, by Δx; 0 if not known */
    /* The faces of level 0 are at first at origin + j dx, where dx is 0 until they are laid. */
    double origin, dx;
    double extent[2]; /* of the data, with any end */
    size_t resolving; /* the first level that resolves the data and the medium */
    size_t count, capacity;
    th_stretch *schedule;
    th_level levels[TH_LEVELS];
} th_nest;

static inline double th_nest_dx(const th_nest *nest, size_t n, int octave) {
    return ldexp(nest->dx, octave - (int)n);
}

static inline bool th_is_on_lattice(const th_nest *nest, size_t n) {
    return nest->fronts.count > 0 && !nest->levels[n].is_limited;
}

/* Whether the error of a step is of second order. */
static inline bool th_nest_is_second_order(const th_nest *nest) {
    return nest->method == TAHO_METHOD_KINETIC2 || nest->method == TAHO_METHOD_MUSCL;
}

#endif
