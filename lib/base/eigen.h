/* Eigenvalues of general dense matrices. */
#ifndef TH_EIGEN_H
#define TH_EIGEN_H

#include <complex.h>
#include <stddef.h>

#define TH_PI 3.14159265358979323846

/* Leaves the eigenvalues of the n×n matrix on its diagonal, for n ≤ TAHO_MAX_UNKNOWNS. They are
 * NaN if an entry is not finite. */
void th_eigenvalues(size_t n, double complex *A);

/* For a real matrix with n ≤ TAHO_MAX_COMPONENTS. */
void th_real_eigenvalues(size_t n, const double *A, double complex *values);

/* The greatest real part of an eigenvalue of sign × A, for such a matrix. */
double th_greatest_real_part(size_t n, double sign, const double *A);

/* The largest |eigenvalue|, or infinity if an entry is not finite. Overwrites A. */
double th_spectral_radius(size_t n, double complex *A);

#endif
