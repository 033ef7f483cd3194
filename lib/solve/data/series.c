#include "solve/data/series.h"

#include "base/eigen.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

/* The Gaussian is exp(−d²/4s) at d cells. This s makes its tail beyond TAPS/2 cells, and its
 * aliasing, both about 3e-15. */
enum { TAPS = 32 };
static const double s = TAPS / (6 * TH_PI);

/* A row has the grid, and then its first TAPS values again. Its last row holds exp(−d²/4s), and
 * after that one row of modes. */
static double *row_of(const th_series *series, size_t row) {
    return (double *)series->storage.at + row * (series->size + TAPS);
}

taho_status th_series_clear(th_series *series, th_fft *fft, th_box box, size_t rows,
                            size_t octets) {
    const size_t size = th_fft_size(4.0 * TH_LINE * (double)octets);
    const size_t grids = rows * (size + TAPS);
    TH_TRY(th_fft_prepare(fft, size));
    TH_TRY(th_octets_reserve(&series->storage, (grids + TAPS) / TH_LINE / 2 + octets));
    *series = (th_series){box, rows, octets, size, series->storage};
    memset(series->storage.at, 0, grids * sizeof(double));
    double *bell = row_of(series, rows);
    for (int d = 0; d < TAPS / 2; d++)
        bell[d] = exp(-(d + 0.5) * (d + 0.5) / (4 * s)) / sqrt(4 * TH_PI * s);
    return TAHO_OK;
}

/* The Gaussian about x at the nearest cells, of which the first is returned. */
static size_t weigh(const th_series *series, double x, double weights[TAPS]) {
    const double *bell = row_of(series, series->rows);
    const double cells = (x - series->box.origin) / series->box.length * (double)series->size;
    const double whole = floor(cells);
    const double offset = cells - whole - 0.5;
    const double half = exp(offset / (4 * s));
    const double common = exp(-offset * offset / (4 * s));
    const double ratios[2] = {half * half, 1 / (half * half)};
    double right = common * half;
    double left = common / half;
    for (int d = 0; d < TAPS / 2; d++) {
        weights[TAPS / 2 + d] = bell[d] * right;
        weights[TAPS / 2 - 1 - d] = bell[d] * left;
        right *= ratios[0];
        left *= ratios[1];
    }
    return (size_t)((long long)whole - (TAPS / 2 - 1)) & (series->size - 1);
}

/* Divides rows of modes by the Gaussian's transform, and multiplies them by a factor. */
static void sharpen(const th_series *series, double factor, size_t rows, const th_octet *from,
                    th_octet *to, size_t stride) {
    const double turn = 2 * TH_PI / (double)series->size;
    const double a = s * turn * turn;
    const double curve = exp(2 * a);
    for (size_t o = 0; o < series->octets; o++) {
        const double p = (double)(o * TH_LINE);
        double gains[TH_LINE] = {factor * exp(a * p * p)};
        double ratio = exp(a * (2 * p + 1));
        for (size_t lane = 1; lane < TH_LINE; lane++) {
            gains[lane] = gains[lane - 1] * ratio;
            ratio *= curve;
        }
        for (size_t at = o; at < rows * stride; at += stride)
            for (size_t lane = 0; lane < TH_LINE; lane++) {
                to[at].re[lane] = gains[lane] * from[at].re[lane];
                to[at].im[lane] = gains[lane] * from[at].im[lane];
            }
    }
}

void th_series_set(th_series *series, const th_fft *fft, const th_octet *c, size_t stride) {
    th_octet *sharp = (th_octet *)(row_of(series, series->rows) + TAPS);
    for (size_t row = 0; row < series->rows; row++) {
        double *grid = row_of(series, row);
        sharpen(series, 1, 1, c + row * stride, sharp, stride);
        th_fft_inverse(fft, series->size, series->octets, sharp, grid);
        memcpy(grid + series->size, grid, TAPS * sizeof *grid);
    }
}

void th_series_at(const th_series *series, double x, double *values, size_t stride) {
    double weights[TAPS];
    const size_t first = weigh(series, x, weights);
    for (size_t row = 0; row < series->rows; row++) {
        const double *grid = row_of(series, row) + first;
        double sums[4] = {0};
        for (size_t j = 0; j < TAPS; j += 4)
#pragma GCC unroll 4
            for (size_t n = 0; n < 4; n++)
                sums[n] += weights[j + n] * grid[j + n];
        values[row * stride] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
}

void th_series_add(th_series *series, double x, const double *masses) {
    double weights[TAPS];
    const size_t first = weigh(series, x, weights);
    for (size_t row = 0; row < series->rows; row++) {
        double *grid = row_of(series, row) + first;
        const double mass = masses[row];
        for (size_t j = 0; j < TAPS; j++)
            grid[j] += mass * weights[j];
    }
}

void th_series_get(th_series *series, const th_fft *fft, th_octet *c, size_t stride) {
    for (size_t row = 0; row < series->rows; row++) {
        double *grid = row_of(series, row);
        for (size_t j = 0; j < TAPS; j++)
            grid[j] += grid[series->size + j];
        th_fft_forward(fft, series->size, grid, series->octets, c + row * stride);
    }
    sharpen(series, (double)series->size / series->box.length, series->rows, c, c, stride);
}
