/* Finding a break to within rounding. */
#ifndef TH_BREAKS_H
#define TH_BREAKS_H

#include "solve/data/panels.h"

enum { TH_ZOOM_POINTS = 17 };

/* A place to end a panel. */
typedef struct {
    double x;
    double blur; /* the break may be so far from it */
    bool is_break;
} th_cut;

/* Looks between two points for a jump in the function or in one of its first three derivatives.
 * *cut is left alone if there is none. `resolution` is the rounding of x, and `values` has room for
 * TH_ZOOM_POINTS of each row. */
taho_status th_find_break(const th_function *function, double low, double high, double resolution,
                          double noise, double *values, th_cut *cut);

/* Measures a break at the left edge of a panel, where the polynomials are good to `error`. */
th_break th_measure_break(const th_panels *panels, size_t panel, double error);

/* A break without the sizes that the error of a panel explains. */
th_break th_break_beyond(th_break found, double error, double half_width);

#endif
