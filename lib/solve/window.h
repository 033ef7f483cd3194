/* A grid that follows its solution: it drops cells at rest, and grows ahead of the waves. */
#ifndef TH_WINDOW_H
#define TH_WINDOW_H

#include "solve/problem.h"

typedef struct {
    taho_state *state;
    double first;    /* its left face, in its own cells from a point that all levels share */
    double speed[2]; /* at which the solution's two edges last moved outwards */
} th_window;

/* A run of equal steps. */
typedef struct {
    const taho_scheme *scheme;
    double steps;
    double cut;        /* departures from rest up to this count as rest */
    bool is_ballistic; /* waves may still arrive at the speed of the velocities */
    bool reports;      /* its progress; the others report their start, so as to hear a cancel */
} th_stretch;

/* Each makes a new window and leaves the old one as it was. */

/* With Δx times a ratio of 1/2, 1 or 2. */
taho_status th_window_rescale(th_window *out, const th_window *window, double ratio,
                              taho_regridding regridding);

taho_status th_window_advance(th_window *out, const th_window *window, const th_problem *problem,
                              const th_stretch *stretch, th_meter *meter);

/* Where a grid with cells `ratio` times as wide lies on a window, if its left face is `first`. */
static inline double th_window_offset(const th_window *window, double first, double ratio) {
    return first * ratio - window->first;
}

#endif
