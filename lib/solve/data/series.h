/* Fourier series at points that lie on no grid, by Gaussian gridding (Dutt and Rokhlin).
 *
 * A series is the convolution of a Gaussian with another series, whose coefficients are divided by
 * the Gaussian's. A grid with four points to the shortest wave does that convolution to rounding.
 */
#ifndef TH_SERIES_H
#define TH_SERIES_H

#include "solve/data/fft.h"

/* Mode p is exp(2πi p (x − origin)/length). */
typedef struct {
    double origin, length;
} th_box;

/* Start it zeroed, and free() the block of its storage. */
typedef struct {
    th_box box;
    size_t rows, octets, size;
    th_octets storage;
} th_series;

/* Makes it zero, for so many rows and modes. */
taho_status th_series_clear(th_series *series, th_fft *fft, th_box box, size_t rows, size_t octets);

/* From coefficients to values: set all rows, and then ask for values[rows], a stride apart. */
void th_series_set(th_series *series, const th_fft *fft, const th_octet *c, size_t stride);
void th_series_at(const th_series *series, double x, double *values, size_t stride);

/* The other way: add point masses[rows], and then ask for the coefficients of their sum. */
void th_series_add(th_series *series, double x, const double *masses);
void th_series_get(th_series *series, const th_fft *fft, th_octet *c, size_t stride);

#endif
