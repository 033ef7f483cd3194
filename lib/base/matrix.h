/* Small dense matrices, row-major. No output may alias an input. */
#ifndef TH_MATRIX_H
#define TH_MATRIX_H

#include <taho/model.h>

#include <stdbool.h>

/* The entries of the largest k×k matrix, for arrays on the stack. */
enum { TH_MAX_SQUARE = TAHO_MAX_COMPONENTS * TAHO_MAX_COMPONENTS };
/* The same for one such matrix for each velocity. */
enum { TH_MAX_SLOPES = TAHO_MAX_UNKNOWNS * TAHO_MAX_COMPONENTS };

/* y += a x */
void th_axpy(size_t count, double a, const double *x, double *y);
/* y = a x; here y may be x. */
void th_scale(size_t count, double a, const double *x, double *y);
double th_max_abs(size_t count, const double *x);

/* A = a I */
void th_matrix_scalar(size_t n, double a, double *A);
/* A += a I */
void th_matrix_shift(size_t n, double a, double *A);
/* C += a A B, for A of n×p and B of p×q. */
void th_matrix_add_product(size_t n, size_t p, size_t q, double a, const double *A, const double *B,
                           double *C);
/* C = A B, all n×n. */
void th_matrix_product(size_t n, const double *A, const double *B, double *C);
/* For n ≤ TAHO_MAX_COMPONENTS. False if A is singular. */
bool th_matrix_inverse(size_t n, const double *A, double *inverse);

#endif
