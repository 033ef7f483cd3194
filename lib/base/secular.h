/* Eigenvalues of a diagonal matrix plus one of rank one, in O(n²). */
#ifndef TH_SECULAR_H
#define TH_SECULAR_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* The largest |eigenvalue| of the matrix with the entries d_r δ_rs + b_r, for n ≤
 * TAHO_MAX_UNKNOWNS. Overwrites d and b. False if an entry is not finite or the iteration fails. */
bool th_secular_radius(size_t n, double complex *d, double complex *b, double *radius);

#endif
