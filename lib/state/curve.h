/* Functions of x that are smooth on segments, each of which has nodes of its own.
 *
 * A uniform grid cannot say where a jump is, so a solver's result carries one of these. A value
 * comes from the nearest nodes of its own segment, and never from across a break. */
#ifndef TH_CURVE_H
#define TH_CURVE_H

#include <stdbool.h>
#include <stddef.h>

enum { TH_CURVE_WIDTH = 16 };

/* One allocation: the arrays follow the struct. Release it with free(). */
typedef struct th_curve {
    size_t rows, segments, nodes;
    size_t width;  /* the nodes of one polynomial, up to TH_CURVE_WIDTH; a segment may have fewer */
    double *edges; /* [segments + 1], increasing; an inner edge belongs to the segment above it */
    size_t
        *first; /* [segments + 1]: segment s has the nodes from first[s] to before first[s + 1] */
    double *x;  /* [nodes]: one or more in a segment, increasing there; they may be on its edges */
    double *values; /* [rows][nodes] */
    bool *is_break; /* [segments + 1]: the edge is a jump or a kink that the caller may hear of */
} th_curve;

/* With its sizes set and its arrays zero. NULL if out of memory. */
th_curve *th_curve_allocate(size_t rows, size_t segments, size_t nodes, size_t width);

/* NULL if out of memory. */
th_curve *th_curve_clone(const th_curve *curve);

/* Whether the arrays of a curve that came from outside are as described above, and finite. */
bool th_curve_is_valid(const th_curve *curve);

/* Fills values[count][points] with the rows from `row` on, at points between the outer edges. It
 * is quickest if they increase. */
void th_curve_evaluate(const th_curve *curve, size_t row, size_t count, size_t points,
                       const double *x, double *values, size_t stride);

#endif
