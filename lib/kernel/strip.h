/* A strip: some cells in natural order, which take steps in stages while they stay in cache.
 *
 * Each of its ends is a boundary or a cut. At a cut the valid cells shrink by the reach of every
 * step. A cell's arithmetic does not depend on its place in a strip, nor on how many steps the
 * strip takes, so tiles, threads and ranks change no bit of a result.
 *
 * All but th_strip_memory() run in the stepping mode of float_mode.h. */
#ifndef TH_STRIP_H
#define TH_STRIP_H

#include "kernel/stages.h"

#include <taho/boundary.h>

#include <stdint.h>

typedef struct th_passes th_passes;

typedef struct {
    bool is_cut; /* then only `flux` counts */
    taho_boundary kind;
    const double *outside;   /* of a rest or fixed end, as y */
    const double *parity;    /* [k], of a wall */
    const uint8_t *opposite; /* [m] */
    const double *inflow;    /* [m][k][steps] */
    taho_ghost_fn ghost;
    void *context;
    /* NULL, or it receives G through the outer face of the owned cells: k values for each step,
     * 2 k apart. */
    double *flux;
} th_strip_end;

typedef struct {
    /* The caller sets these. */
    const th_stages *stages;
    const th_passes *passes;
    th_float_mode *caller; /* the mode to give callbacks */
    size_t cells;
    size_t first, end; /* those that it owns */
    th_strip_end ends[2];
    double origin, count; /* step s starts at origin + (count + s) Δt */

    /* After a failure: the steps that went well, and the cell, unless a callback refused them all.
     */
    size_t done;
    bool is_placed;
    ptrdiff_t failed;

    size_t steps;
    ptrdiff_t low, high; /* the valid cells */
    ptrdiff_t inner[2];  /* whole lines that no end reads, over which two passes run as one */
    size_t stride;       /* of all rows. A callback gets them whole, with a line before each. */
    double *f, *u;       /* f is b between the relaxations */
    double *face;        /* S, then V */
    double *half;        /* g, then p */
    double *half_u;      /* Σ g */
    double *features;    /* of u or of Σ g */
    double *source, *fixed, *x, *added;
    double *start;   /* f before the stage in which a stiff source acts */
    double *weights; /* [weights][k] rows if graded, or else a line for each */
    double *work;    /* of the implicit stage */
} th_strip;

/* Rows of a grid, and the cell in them at which a strip starts. They wrap round after `period`. */
typedef struct {
    const double *y;
    const double *weights, *fixed, *x, *added; /* each if the stages need it */
    size_t stride, first, period;
} th_strip_input;

/* The doubles of cache-aligned memory for a strip of so many cells, and the rows among them. */
size_t th_strip_memory(const th_stages *stages, size_t cells);
size_t th_strip_rows(const th_stages *stages);

void th_strip_load(th_strip *strip, const th_strip_input *input, double *memory);

/* Takes all the strip's steps. It fails if a callback does, or a stiff source has no solution. */
taho_status th_strip_march(th_strip *strip, size_t steps);

/* Copies the owned cells to y[0...] and added[0...]. Returns how many come before the first that is
 * not finite. `added` may be NULL. */
size_t th_strip_store(const th_strip *strip, double *y, double *added, size_t stride);

#endif
