/* A curve of a function that is smooth between some edges. Each segment gets a polynomial through
 * Gauss's nodes, and is halved until its last coefficients are small. */
#ifndef TH_FOURIER_SEGMENTS_H
#define TH_FOURIER_SEGMENTS_H

#include "solve/fourier/line.h"
#include "state/curve.h"

/* A segment should hold at most this many of the shortest waves, so none hides between nodes. */
enum { TH_SEGMENT_WAVES = 3 };

typedef struct {
    /* Fills y[n][16] with a state's rows, less their values at rest, at the nodes of a segment. */
    void (*evaluate)(const void *context, const double x[TH_PANEL_NODES], double *y);
    const void *context;
    double origin;  /* from which x is measured */
    size_t count;   /* of edges */
    double *edges;  /* in any order, and the outer ones too; they are sorted */
    double nearest; /* edges that are closer than this, or than rounding allows, are one */
    double longest; /* segment */
    double error;   /* that is aimed for */
} th_piecewise;

/* A curve, and what was seen of u − u* on it. */
typedef struct {
    th_curve *curve;
    double peak, missed;
} th_drawing;

taho_status th_segments_draw(const th_line *line, const th_piecewise *function, th_drawing *out);

#endif
