/* The pulse, repeated with the period of a box, and its repeated integrals over x/ℓ. Before each
 * integration and after it the mean is taken away, so mode κ ≠ 0 is divided by iκℓ. */
#ifndef TH_FOURIER_INTEGRALS_H
#define TH_FOURIER_INTEGRALS_H

#include "solve/fourier/line.h"

/* They are polynomials on the pulse's panels, and on one more that fills the box. Free `edges`. */
typedef struct {
    const th_line *line;
    size_t panels, rows;  /* a row for each integral of each of the pulse's rows */
    double *edges;        /* [panels + 1], from the frame's origin */
    double *coefficients; /* [panels][rows][the most terms], of Legendre's polynomials */
    double *terms;        /* [panels]: how many of those matter */
} th_integrals;

/* The first `count` of them, of which the first is the pulse itself. */
taho_status th_integrals_find(th_integrals *integrals, const th_line *line, double length,
                              double ell, size_t count);

/* Fills values[rows][16] at the points x − shift, by the panel that holds the middle of those. */
void th_integrals_at(const th_integrals *integrals, const double x[TH_PANEL_NODES], double shift,
                     double *values);

#endif
