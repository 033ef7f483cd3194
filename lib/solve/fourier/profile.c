#include "solve/fourier/profile.h"

#include "base/eigen.h"
#include "base/error.h"

#include <float.h>
#include <stdint.h>

/* The nodes of a curve's polynomials. The most gain 1e-5 where the shortest wave has eight. */
enum { LEAST_WIDTH = 6, WIDTH = 12 };

/* Samples of one row. Their places j dx count from the origin, and wrap round. */
typedef struct {
    size_t size;
    double *values;
} samples;

/* The places in a window. */
typedef struct {
    int64_t first, end;
} places;

static places places_in(const double window[2], double dx) {
    return (places){(int64_t)ceil(window[0] / dx), (int64_t)floor(window[1] / dx) + 1};
}

static samples take(const th_line *line, const th_profile *profile, size_t row, size_t size,
                    double *values) {
    th_fft_inverse(&line->fft, size, profile->octets, profile->c + row * profile->octets, values);
    return (samples){size, values};
}

static double *periodic(samples from, int64_t j) {
    return from.values + ((size_t)j & (from.size - 1));
}

static double windowed(samples from, places window, int64_t j) {
    return j >= window.first && j < window.end ? *periodic(from, j) : 0;
}

static double larger(double most, double value) {
    return fabs(value) > most ? fabs(value) : most;
}

/* Three points to the shortest wave, whose part in any of the sizes is slight. */
static double spacing(const th_profile *profile) {
    return profile->box.length / (double)th_fft_size(3.0 * TH_LINE * (double)profile->octets);
}

static double difference(samples one, places a, samples other, places b) {
    const places both = {a.first < b.first ? a.first : b.first, a.end > b.end ? a.end : b.end};
    double most = 0;
    for (int64_t j = both.first; j < both.end; j++)
        most = larger(most, windowed(one, a, j) - windowed(other, b, j));
    return most;
}

/* Clears the windows, to see what is left. */
static void measure_row(const th_profile *profile, samples u, double dx, double mean,
                        th_profile_sizes *sizes) {
    th_profile_sizes found = *sizes;
    for (size_t n = 0; n < profile->windows; n++) {
        const places window = places_in(profile->window[n], dx);
        for (int64_t j = window.first; j < window.end; j++) {
            found.peak = larger(found.peak, mean + *periodic(u, j));
            found.slope = larger(
                found.slope, j + 1 < window.end ? (*periodic(u, j + 1) - *periodic(u, j)) / dx : 0);
            *periodic(u, j) = 0;
        }
    }
    for (size_t j = 0; j < u.size; j++)
        found.beyond = larger(found.beyond, u.values[j]);
    *sizes = found;
}

taho_status th_profile_measure(th_line *line, const th_profile *profile, const th_profile *other,
                               th_octets *work, th_profile_sizes *sizes) {
    const double dx = other ? fmin(spacing(profile), spacing(other)) : spacing(profile);
    const size_t size = (size_t)(profile->box.length / dx);
    const size_t other_size = other ? (size_t)(other->box.length / dx) : 0;
    TH_TRY(th_fft_prepare(&line->fft, size));
    TH_TRY(th_fft_prepare(&line->fft, other ? other_size : size));
    TH_TRY(th_octets_reserve(work, (size + other_size) / TH_LINE / 2));
    double *values = (double *)work->at;
    *sizes = (th_profile_sizes){0};
    for (size_t row = line->generator.n - line->generator.k; row < line->generator.n; row++) {
        const samples u = take(line, profile, row, size, values);
        if (other)
            sizes->difference = fmax(sizes->difference,
                                     difference(u, places_in(profile->window[0], dx),
                                                take(line, other, row, other_size, values + size),
                                                places_in(other->window[0], dx)));
        const size_t c = row % line->generator.k;
        measure_row(profile, u, dx, line->generator.model->rest[c] - line->problem->model->rest[c],
                    sizes);
    }
    return TAHO_OK;
}

double th_profile_noise(const th_line *line, const th_profile *profile,
                        const th_profile_sizes *sizes) {
    const th_pulse *pulse = &line->pulse;
    const double kappa = 2 * TH_PI * TH_LINE * (double)profile->octets / profile->box.length;
    const double transforms = 32 * fmin(pulse->height, pulse->area * kappa);
    const double place = (fabs(profile->box.origin) + profile->window[profile->windows - 1][1] -
                          profile->window[0][0]) *
                         sizes->slope;
    if (sizes->peak == 0)
        return 0;
    return DBL_EPSILON * (transforms + place + 2 * pulse->rest_size) / sizes->peak +
           pulse->panels->misfit / pulse->panels->height;
}

/* Central interpolation misses a wave by at most a quarter of (κ dx/2)^width of its amplitude. */
static double interpolation_error(const th_line *line, const th_profile *profile, size_t size,
                                  size_t width) {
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
        error += amplitude / 2 * pow(half_phase, (double)width);
    }
    return error;
}

/* Narrows a window to where some row is above a height, if any is. */
static places trim(size_t rows, samples all, places window, double height) {
    places busy = {window.end, window.first};
    for (size_t row = 0; row < rows; row++, all.values += all.size) {
        for (int64_t j = window.first; j < busy.first; j++)
            if (fabs(*periodic(all, j)) > height)
                busy.first = j;
        for (int64_t j = window.end; j > busy.end; j--)
            if (fabs(*periodic(all, j - 1)) > height)
                busy.end = j;
    }
    return busy.first < busy.end ? busy : (places){window.first, window.first};
}

/* Nodes at rest on either side of a window keep the lopsided formulas away from the solution. */
static void fill_curve(const th_line *line, const th_profile *profile, samples all,
                       const places *windows, const places *spans, th_curve *curve) {
    const double dx = profile->box.length / (double)all.size;
    size_t node = 0;
    for (size_t row = 0; row < curve->rows; row++, all.values += all.size) {
        node = 0;
        for (size_t n = 0; n < profile->windows; n++)
            for (int64_t j = spans[n].first; j < spans[n].end; j++, node++) {
                curve->x[node] = profile->box.origin + (double)j * dx;
                curve->values[row * curve->nodes + node] =
                    line->rest[row] + windowed(all, windows[n], j);
            }
    }
    curve->edges[0] = curve->x[0] - dx / 2;
    curve->edges[1] = curve->x[node - 1] + dx / 2;
    curve->first[1] = node;
}

taho_status th_profile_curve(th_line *line, const th_profile *profile, double error,
                             th_octets *work, th_curve **out) {
    const size_t rows = line->generator.n;
    size_t size = th_fft_size(4.0 * TH_LINE * (double)profile->octets);
    while (size < 64 * (size_t)TH_LINE * profile->octets &&
           interpolation_error(line, profile, size, WIDTH) > error / 2)
        size *= 2;
    size_t width = LEAST_WIDTH;
    while (width < WIDTH && interpolation_error(line, profile, size, width) > error / 2)
        width += 2;
    TH_TRY(th_fft_prepare(&line->fft, size));
    TH_TRY(th_octets_reserve(work, rows * size / TH_LINE / 2));
    const samples all = {size, (double *)work->at};
    for (size_t row = 0; row < rows; row++)
        (void)take(line, profile, row, size, all.values + row * size);

    places windows[TAHO_MAX_COMPONENTS];
    places spans[TAHO_MAX_COMPONENTS];
    size_t nodes = 0;
    for (size_t n = 0; n < profile->windows; n++) {
        const places whole = places_in(profile->window[n], profile->box.length / (double)size);
        windows[n] = trim(rows, all, whole, error / 1000); /* so that next to no mass is lost */
        spans[n] = (places){windows[n].first - WIDTH, windows[n].end + WIDTH};
        if (n > 0 && spans[n].first < spans[n - 1].end)
            spans[n].first = spans[n - 1].end = (windows[n - 1].end + windows[n].first) / 2;
    }
    for (size_t n = 0; n < profile->windows; n++)
        nodes += (size_t)(spans[n].end - spans[n].first);
    *out = th_curve_allocate(rows, 1, nodes, width);
    if (!*out)
        return TAHO_ERROR_MEMORY;
    fill_curve(line, profile, all, windows, spans, *out);
    return TAHO_OK;
}
