/* The modes beyond the last are bounded twice over. Those that continue the spectrum add up to less
 * than its top octave. Any others, such as a fine ripple's, are no larger than what the data's
 * series misses, and shrink at least as the top octave has. */
#include "solve/fourier/remainder.h"

#include "base/eigen.h"

#include <float.h>
#include <string.h>

/* The octets of the top octave by which the number of terms is chosen. */
enum { SAMPLES = 4 };

static double magnitude(size_t rows, const th_octet *c, size_t stride) {
    double sum = 0;
    for (size_t row = 0; row < rows; row++)
        for (size_t lane = 0; lane < TH_LINE; lane++)
            sum += fabs(c[row * stride].re[lane]) + fabs(c[row * stride].im[lane]);
    return sum;
}

/* The terms are as large as ε^p makes them at the longest wave, and cancel to leave u. */
static double cancellation(const th_rays *rays) {
    const th_line *line = rays->line;
    const double length = line->spectrum.box.length;
    double sum = 0;
    for (size_t j = 0; j < line->generator.model->m; j++) {
        double power = line->pulse.area / length;
        for (size_t p = 1; p < rays->terms && rays->is_taken[j]; p++) {
            power *= length / (2 * TH_PI * rays->ell);
            sum += rays->sizes[j][p] * power;
        }
    }
    return 64 * DBL_EPSILON * sum;
}

/* By every so many octets of the top octave. */
static double error_of(const th_rays *rays, const th_octet *evolved, double residual, size_t step) {
    const th_line *line = rays->line;
    const th_spectrum *data = &line->spectrum;
    const size_t k = line->generator.k;
    const size_t n = line->generator.n;
    double sum = 0;
    double gain = 0;
    for (size_t o = data->octets / 2; o < data->octets; o += step) {
        th_octet y[TAHO_MAX_UNKNOWNS];
        memcpy(y + n - k, evolved + (o + 1) * n - k, k * sizeof *y);
        th_rays_subtract(rays, o, n - k, y);
        const double left = magnitude(k, y + n - k, 1);
        sum += (double)step * left;
        gain = fmax(gain,
                    left / (magnitude(line->pulse.rows, data->c.at + o, data->octets) + DBL_MIN));
    }
    for (size_t j = 0; j < line->generator.model->m; j++)
        gain += rays->terms > 0 && rays->is_taken[j] ? 0 : rays->sizes[j][0];
    return 2 * (sum + (double)line->pulse.rows * gain * residual) + cancellation(rays);
}

static double choose_terms(th_rays *rays, const th_octet *evolved, double residual, double target) {
    const size_t step = th_max(rays->line->spectrum.octets / 2 / SAMPLES, 1);
    size_t most = 0;
    for (size_t j = 0; j < rays->line->generator.model->m; j++)
        most = rays->is_taken[j] ? TH_RAY_TERMS : most;
    size_t best = 0;
    double least = HUGE_VAL;
    for (rays->terms = 0; rays->terms <= most && least > target / 2; rays->terms++) {
        const double error = error_of(rays, evolved, residual, step);
        if (error < least) {
            best = rays->terms;
            least = error;
        }
    }
    rays->terms = best;
    return step > 1 && least <= target ? error_of(rays, evolved, residual, 1) : least;
}

double th_remainder_choose(th_rays *rays, th_line *line, const th_octet *evolved, double target) {
    const th_pulse *pulse = &line->pulse;
    const size_t m = line->generator.model->m;
    /* All the rays that are left out make a tenth of the target. */
    for (size_t j = 0; j < m; j++)
        rays->is_taken[j] =
            20 * (double)(m * pulse->rows) * rays->sizes[j][0] * pulse->height > target;
    /* What the series misses is dear to find, and less than the data. */
    const bool can_meet = choose_terms(rays, evolved, 0, target) <= target;
    const double error = choose_terms(rays, evolved, pulse->height, target);
    if (error <= target || !can_meet)
        return error;
    return choose_terms(rays, evolved, th_spectrum_residual(&line->spectrum, &line->fft, pulse),
                        target);
}
