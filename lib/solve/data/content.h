/* How much of a function lies in short waves. A lone break counts for nothing: grids smear it, and
 * that shows. What counts is what they could lose without a trace, such as a ripple or a spike. */
#ifndef TH_CONTENT_H
#define TH_CONTENT_H

#include "solve/data/panels.h"

/* Of the waves' amplitude a(x): max a, ∫ a dx and ∫ a² dx. */
typedef struct {
    double height, area, energy;
} th_content;

/* The waves above a wavenumber. `breaks` are the panels' own, or a list that has the ends too. */
th_content th_content_above(const th_panels *panels, size_t count, const th_break *breaks,
                            double kappa);

/* A wavenumber above which the waves have at most a share of the function's area, and are low. It
 * is 0 if the function has none. */
double th_content_limit(const th_panels *panels, double share);

#endif
