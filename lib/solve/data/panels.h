/* Resolving a function of one variable: its breaks, and panels on which it is a polynomial. */
#ifndef TH_PANELS_H
#define TH_PANELS_H

#include "solve/data/legendre.h"

#include <taho/status.h>

#include <stdbool.h>

/* Fills values[rows][points], at points of the interval. */
typedef taho_status th_evaluate_fn(const void *context, size_t points, const double *x,
                                   double *values);

typedef struct {
    th_evaluate_fn *evaluate;
    const void *context;
    size_t rows;
    th_evaluate_fn *probe; /* NULL, or a cheaper way to the last rows, which settle the others */
    size_t probe_rows;
    const double *base; /* [rows], from which its height is measured; NULL for 0 */
    double low, high;   /* the interval */
    double accuracy;    /* that is needed, relative to its height; far more is tried for first */
    double detail;      /* 0, or the width of the narrowest feature */
    bool is_cursory;    /* look no closer where most of it is at the base */
    size_t stated;      /* breaks that are known beforehand, in increasing order */
    const double *statement;
} th_function;

/* Where a function is not smooth. The sizes are those of the row in which each is largest. */
typedef struct {
    double x;
    double jump; /* in value; 0 for none */
    double kink; /* in slope; 0 for none. With neither, a higher derivative may jump. */
} th_break;

/* Free it with th_panels_clear(). */
typedef struct {
    size_t rows, count;
    double *edges;        /* [count + 1], from `low` to `high`; every break is one of them */
    double *coefficients; /* [count][rows][TH_PANEL_NODES], of Legendre's polynomials */
    size_t break_count;
    th_break *breaks; /* increasing, and strictly inside the interval */
    double height;    /* the largest |value − base| */
    double *range;    /* [rows][2]: the least and the greatest value that were seen */
    double noise;     /* the rounding of a value */
    double misfit;    /* the most by which the polynomials are seen to miss; large for noise */
} th_panels;

/* Besides the panels' own nodes it tries points 1/8192 of the interval apart, and down to a
 * millionth of it where most of it is at the base. */
taho_status th_panels_find(th_panels *panels, const th_function *function);
void th_panels_clear(th_panels *panels);

static inline const double *th_panel(const th_panels *panels, size_t panel, size_t row) {
    return panels->coefficients + (panel * panels->rows + row) * TH_PANEL_NODES;
}

/* Whether each row of a panel is constant, at level[row] (NULL for 0), to within a margin. */
bool th_panel_is_level(const th_panels *panels, size_t panel, const double *level, double margin);

#endif
