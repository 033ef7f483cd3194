#include "solve/fourier/profile.h"

#include "base/eigen.h"
#include "base/error.h"

#include <float.h>
#include <stdint.h>

/* Interpolation through this many nodes gains 1e-5 where the shortest wave has eight. */
enum { WIDTH = 12 };

/* Samples of one row. Their places j dx count from the origin, and wrap round. */
typedef struct {
    size_t size;
    int64_t first, end; /* the window */
    double *values;
} samples;

static samples lay_out(const th_profile *profile, double dx, double *values) {
    return (samples){(size_t)(profile->box.length / dx), (int64_t)ceil(profile->window[0] / dx),
                     (int64_t)floor(profile->window[1] / dx) + 1, values};
}

static void take(const th_line *line, const th_profile *profile, size_t row, samples *to) {
    th_fft_inverse(&line->fft, to->size, profile->octets, profile->c + row * profile->octets,
                   to->values);
}

static double periodic(const samples *from, int64_t j) {
    return from->values[(size_t)j & (from->size - 1)];
}

static double windowed(const samples *from, int64_t j) {
    return j >= from->first && j < from->end ? periodic(from, j) : 0;
}

static void raise_to(double *most, double value) {
    *most = fabs(value) > *most ? fabs(value) : *most;
}

/* Three points to the shortest wave, whose part in any of the sizes is slight. */
static double spacing(const th_profile *profile) {
    return profile->box.length / (double)th_fft_size(3.0 * TH_LINE * (double)profile->octets);
}

taho_status th_profile_measure(th_line *line, const th_profile *profile, const th_profile *other,
                               th_octets *work, th_profile_sizes *sizes) {
    const double dx = other ? fmin(spacing(profile), spacing(other)) : spacing(profile);
    samples own = lay_out(profile, dx, NULL);
    samples theirs = other ? lay_out(other, dx, NULL) : (samples){own.size, own.end, own.end, NULL};
    TH_TRY(th_fft_prepare(&line->fft, own.size));
    TH_TRY(th_fft_prepare(&line->fft, theirs.size));
    TH_TRY(th_octets_reserve(work, (own.size + theirs.size) / TH_LINE / 2));
    own.values = (double *)work->at;
    theirs.values = own.values + own.size;
    const int64_t first = own.first < theirs.first ? own.first : theirs.first;
    const int64_t end = own.end > theirs.end ? own.end : theirs.end;

    th_profile_sizes found = {0};
    for (size_t row = line->generator.n - line->generator.k; row < line->generator.n; row++) {
        take(line, profile, row, &own);
        for (int64_t j = own.first; j < own.end; j++) {
            raise_to(&found.peak, periodic(&own, j));
            raise_to(&found.slope, periodic(&own, j + 1) - periodic(&own, j));
        }
        for (int64_t j = own.end; j < own.first + (int64_t)own.size; j++)
            raise_to(&found.beyond, periodic(&own, j));
        if (!other)
            continue;
        take(line, other, row, &theirs);
        for (int64_t j = first; j < end; j++)
            raise_to(&found.difference, windowed(&own, j) - windowed(&theirs, j));
    }
    found.slope /= dx;
    *sizes = found;
    return TAHO_OK;
}

double th_profile_noise(const th_line *line, const th_profile *profile,
                        const th_profile_sizes *sizes) {
    const th_pulse *pulse = &line->pulse;
    const double kappa = 2 * TH_PI * TH_LINE * (double)profile->octets / profile->box.length;
    const double transforms = 32 * fmin(pulse->height, pulse->area * kappa);
    const double place = (fabs(profile->box.origin) + profile->box.length) *
                         fmin(sizes->slope, sizes->peak / line->problem->data.spacing);
    if (sizes->peak == 0)
        return 0;
    return DBL_EPSILON * (transforms + place + 2 * pulse->rest_size) / sizes->peak +
           pulse->panels->misfit / pulse->panels->height;
}

/* Central interpolation misses a wave by at most a quarter of (κ dx/2)^WIDTH of its amplitude. */
static double interpolation_error(const th_line *line, const th_profile *profile, size_t size) {
    const th_generator *generator = &line->generator;
    const th_octet *u = profile->c + (generator->n - generator->k) * profile->octets;
    double error = 0;
    for (size_t o = 0; o < profile->octets; o++) {
        const double half_phase = TH_PI * TH_LINE * (double)(o + 1) / (double)size;
        double amplitude = 0;
        for (size_t c = 0; c < generator->k; c++)
            for (size_t lane = 0; lane < TH_LINE; lane++)
                amplitude += fabs(u[c * profile->octets + o].re[lane]) +
                             fabs(u[c * profile->octets + o].im[lane]);
        error += amplitude / 2 * pow(half_phase, WIDTH);
    }
    return error;
}

/* Narrows the window to where some row is above a height. */
static void trim(size_t rows, double height, samples *all) {
    int64_t first = all->end;
    int64_t last = all->first - 1;
    for (size_t row = 0; row < rows; row++) {
        const samples one = {all->size, 0, 0, all->values + row * all->size};
        for (int64_t j = all->first; j < first; j++)
            if (fabs(periodic(&one, j)) > height)
                first = j;
        for (int64_t j = all->end - 1; j > last; j--)
            if (fabs(periodic(&one, j)) > height)
                last = j;
    }
    if (first <= last) {
        all->first = first;
        all->end = last + 1;
    }
}

taho_status th_profile_curve(th_line *line, const th_profile *profile, double error,
                             th_octets *work, th_curve **out) {
    const size_t n = line->generator.n;
    size_t size = th_fft_size(4.0 * TH_LINE * (double)profile->octets);
    while (size < 64 * (size_t)TH_LINE * profile->octets &&
           interpolation_error(line, profile, size) > error / 2)
        size *= 2;
    TH_TRY(th_fft_prepare(&line->fft, size));
    TH_TRY(th_octets_reserve(work, n * size / TH_LINE / 2));
    const double dx = profile->box.length / (double)size;
    samples all = lay_out(profile, dx, (double *)work->at);
    for (size_t row = 0; row < n; row++)
        take(line, profile, row, &(samples){.size = size, .values = all.values + row * size});
    trim(n, error / 1000, &all); /* so that next to no mass is lost */

    /* Nodes at rest on either side keep the one-sided formulas away from the solution. */
    const size_t nodes = (size_t)(all.end - all.first) + 2 * (size_t)WIDTH;
    th_curve *curve = th_curve_allocate(n, 1, nodes, WIDTH);
    if (!curve)
        return TAHO_ERROR_MEMORY;
    for (size_t node = 0; node < nodes; node++)
        curve->x[node] = profile->box.origin + (double)(all.first - WIDTH + (int64_t)node) * dx;
    for (size_t row = 0; row < n; row++, all.values += size)
        for (size_t node = 0; node < nodes; node++)
            curve->values[row * nodes + node] =
                line->rest[row] + windowed(&all, all.first - WIDTH + (int64_t)node);
    curve->edges[0] = curve->x[0] - dx / 2;
    curve->edges[1] = curve->x[nodes - 1] + dx / 2;
    curve->first[1] = nodes;
    *out = curve;
    return TAHO_OK;
}
