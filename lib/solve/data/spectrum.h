/* The Fourier coefficients of data that are at rest outside an interval. They are those of the
 * panels' polynomials, to rounding, so no break or ripple is aliased. */
#ifndef TH_SPECTRUM_H
#define TH_SPECTRUM_H

#include "solve/data/panels.h"
#include "solve/data/series.h"

/* Some rows of panels, less their values at rest. */
typedef struct {
    const th_panels *panels;
    size_t row, rows;
    size_t first, end; /* the panels, without those at either end that differ by rounding alone */
    double low, high;  /* their outer edges */
    double rest[TAHO_MAX_UNKNOWNS];
    double rest_size; /* the largest of those */
    double height;    /* at least the largest value in any row */
    double area;      /* at least the integral of that over x */
    double energy;    /* the integral of the squares of all rows */
} th_pulse;

/* For the panels' rows from `row` on; `rest` has a value for every row. */
void th_pulse_find(th_pulse *pulse, const th_panels *panels, size_t row, const double *rest);

/* The panels' edges beyond which it has no more than this share of its height, or of its area. */
void th_pulse_extent(const th_pulse *pulse, double share, double ends[2]);

/* ∫u² over the square of the peak. */
static inline double th_pulse_width(const th_pulse *pulse) {
    return pulse->energy > 0 ? pulse->energy / pulse->height / pulse->height
                             : pulse->high - pulse->low;
}

/* The Legendre coefficients of one row on one panel. Returns how many matter, at least one. */
size_t th_pulse_panel(const th_pulse *pulse, size_t panel, size_t row, double *coefficients);

/* Start it zeroed. */
typedef struct {
    th_box box;
    size_t octets;
    th_octets c; /* [rows][octets]: the pulse, repeated with the box's period, is their series */
    th_series work;
} th_spectrum;

/* After a failure it has no octets. */
taho_status th_spectrum_find(th_spectrum *spectrum, th_fft *fft, const th_pulse *pulse, th_box box,
                             size_t octets);

/* The most by which the series misses the pulse: the size of all that its modes leave out. */
double th_spectrum_residual(th_spectrum *spectrum, const th_fft *fft, const th_pulse *pulse);

/* The nanoseconds that either of those takes. */
double th_spectrum_time(const th_pulse *pulse, double length, double octets);

void th_spectrum_release(th_spectrum *spectrum);

#endif
