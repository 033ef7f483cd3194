/* Fitting the panel after the last, and checking the fit. Both note the range of what they see. */
#ifndef TH_FITTING_H
#define TH_FITTING_H

#include "solve/data/panels.h"

enum {
    TH_FIT_NODES = TH_PANEL_NODES + 2, /* Gauss's, and the two ends as a check */
    TH_FIT_BATCH = 16 * TH_LEGENDRE_BATCH,
    TH_FIT_SLACK = 8 /* a fit may miss a value by so many times its last coefficients */
};

typedef struct {
    th_function function;
    th_panels *panels;
    double accuracy;
    double resolution;  /* the rounding of x */
    double scan;        /* the distance between the points that check the fits */
    double *x, *values; /* room for a batch of the probe, or for the nodes of all rows */
} th_fitting;

/* The error that the accuracy or the rounding allows. */
double th_fit_allowed(const th_fitting *s);

/* Fits between `low` and `high`. Only from sure[0] to sure[1] is the function known to be clear of
 * the breaks there. *miss is what the nodes show of the error, and *jitter what the rounding of x
 * explains. */
taho_status th_fit_nodes(const th_fitting *s, double low, double high, const double *sure,
                         double *miss, double *jitter);

/* Checks the fit at the points of the scan, until it misses by more than `most`. It raises *miss,
 * and then sets *where. */
taho_status th_fit_scan(const th_fitting *s, double low, double high, const double *sure,
                        double most, double *miss, double *where);

#endif
