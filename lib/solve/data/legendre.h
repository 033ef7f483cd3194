/* Polynomials on [−1, 1], as TH_PANEL_NODES coefficients of Legendre's. */
#ifndef TH_LEGENDRE_H
#define TH_LEGENDRE_H

#include <stddef.h>

enum { TH_PANEL_NODES = 16, TH_LEGENDRE_BATCH = 64 };

/* Gauss's rule, with its nodes increasing. */
extern const double th_gauss_nodes[TH_PANEL_NODES], th_gauss_weights[TH_PANEL_NODES];

/* The polynomial with some values at Gauss's nodes. */
void th_legendre_fit(const double *values, double *coefficients);

/* The index of the last coefficient that is not negligible, or 0. */
size_t th_legendre_degree(const double *coefficients, double negligible);

double th_legendre(const double *coefficients, double s);

/* The terms up to a degree, at TH_LEGENDRE_BATCH points. */
void th_legendre_batch(const double *coefficients, size_t degree, const double *s, double *values);

/* At s = −1 or 1. */
double th_legendre_slope(const double *coefficients, double s);

double th_legendre_mean(const double *coefficients, double from, double to);

#endif
