/* The data's modes times exp(tL), doubled until the bound of remainder.h is met. */
#include "solve/fourier/linear.h"

#include "base/eigen.h"
#include "base/error.h"
#include "solve/fourier/evolve.h"
#include "solve/fourier/fronts.h"
#include "solve/fourier/remainder.h"
#include "solve/fourier/windows.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_OCTETS = 4 };

typedef struct {
    th_line *line;
    double t;
    th_profile profile;
    th_rays rays;
    th_octets evolved; /* [octets][n] */
    th_octets rows;    /* [n][octets] */
    th_octets work;
} product;

static th_profile frame(const th_line *line, double t) {
    const double extent[2] = {line->pulse.low - line->origin, line->pulse.high - line->origin};
    return th_windows_find(line, extent, t);
}

static bool has_rays(const th_line *line, double t, double error) {
    return exp(-th_waves_damping(&line->at_rest, line) * t) > error / 32;
}

/* The nanoseconds to go from half so many octets to all, with half of those for a curve. */
static double time_of(const th_line *line, double t, double error, double length, double octets) {
    const double modes = TH_LINE * octets;
    return th_spectrum_time(&line->pulse, length, octets) +
           octets / 2 * th_evolve_time(line, 2 * TH_PI * modes / length, t) +
           (has_rays(line, t, error) ? th_fronts_time(line, modes) / 2
                                     : 100 * modes * (double)line->generator.n);
}

/* The wavenumber at which the rays leave this error. In a box of many ℓ their terms cancel, so
 * rounding allows only a few. */
static double ray_wavenumber(const th_line *line, double t, double error, double length) {
    const double ell = line->generator.model->tau * line->generator.spread;
    const double digits = fmax(log(error / (16 * DBL_EPSILON)), 1);
    const double terms = fmin(1 + floor(digits / log1p(length / (8 * TH_PI * ell))), TH_RAY_TERMS);
    const double left = exp(-th_waves_damping(&line->at_rest, line) * t) / error;
    double rough = 1; /* the height of the data's waves that are shorter than ℓ */
    while (rough * left > 1 && th_envelope_end(&line->envelope, rough / 8, 1) * ell < 1)
        rough /= 8;
    return 2 * pow(fmax(rough * left, 1), 1 / terms) / ell;
}

/* The modes end where diffusion ends them, or the data's do, or the rays' series has converged.
 * Past the limit on modes it still has a result to offer, but should come last. */
double th_multiplier_time(const th_line *line, double t, double error) {
    const double length = frame(line, t).box.length;
    const double kappa = fmin(2 * th_envelope_end(&line->envelope, error, 1),
                              has_rays(line, t, 32 * error)
                                  ? ray_wavenumber(line, t, error, length)
                                  : sqrt(-2 * log(error) / (line->at_rest.diffusion[0] * t)));
    const double octets = FIRST_OCTETS + 1.5 * kappa * length / (2 * TH_PI * TH_LINE);
    return 2 * time_of(line, t, error, length, octets) *
           (octets > th_line_most_octets(line) ? 4 : 1);
}

/* Copies the evolved modes to the profile's rows, less the rays if those are given. */
static void fill_rows(product *s, const th_rays *rays) {
    const size_t n = s->line->generator.n;
    const size_t octets = s->profile.octets;
    for (size_t o = 0; o < octets; o++) {
        if (rays)
            th_rays_subtract(rays, o, 0, s->evolved.at + o * n);
        for (size_t row = 0; row < n; row++)
            s->rows.at[row * octets + o] = s->evolved.at[o * n + row];
    }
    s->profile.c = s->rows.at;
}

static taho_status extend(product *s, size_t octets) {
    th_line *line = s->line;
    const size_t n = line->generator.n;
    const double length = s->profile.box.length;
    th_octets more = {0};
    TH_TRY(th_spectrum_find(&line->spectrum, &line->fft, &line->pulse,
                            (th_box){line->origin, length}, octets));
    TH_TRY(th_octets_reserve(&s->work, th_evolve_scratch(line)));
    TH_TRY(th_octets_reserve(&s->rows, octets * n));
    TH_TRY(th_octets_reserve(&more, octets * n));
    if (s->evolved.at)
        memcpy(more.at, s->evolved.at, s->profile.octets * n * sizeof *more.at);
    free(s->evolved.block);
    s->evolved = more;
    for (size_t o = s->profile.octets; o < octets; o++) {
        for (size_t row = 0; row < line->pulse.rows; row++)
            more.at[o * n + line->pulse.row + row] = line->spectrum.c.at[row * octets + o];
        th_evolve(line, length, o, s->t, more.at + o * n, s->work.at);
    }
    s->profile.octets = octets;
    fill_rows(s, NULL);
    return TAHO_OK;
}

/* Gibbs's overshoot may be in the peak of the series, so rays have it measured again. */
static taho_status draw(product *s, const th_profile_sizes *sizes, double error, th_drawing *out) {
    const double missed = th_sampling_error(error) * sizes->peak;
    if (s->rays.terms == 0) {
        *out = (th_drawing){NULL, sizes->peak, missed + sizes->beyond};
        return th_profile_curve(s->line, &s->profile, missed, &s->work, &out->curve);
    }
    fill_rows(s, &s->rays);
    return th_fronts_draw(s->line, &s->rays, &s->profile, missed, out);
}

static taho_status solve(product *s, double error, th_meter *meter, th_linear_result *result) {
    th_line *line = s->line;
    th_profile_sizes sizes = {0};
    double missed = HUGE_VAL;
    TH_TRY(th_rays_find(&s->rays, line, s->t));
    for (size_t octets = FIRST_OCTETS;; octets *= 2) {
        const double updates = th_problem_updates(
            line->problem, time_of(line, s->t, error, s->profile.box.length, (double)octets));
        if (octets > FIRST_OCTETS && updates > th_meter_left(meter))
            result->obstacle = "more modes do not fit in the budget";
        if (octets > FIRST_OCTETS && (double)octets > th_line_most_octets(line))
            result->obstacle = "more modes do not fit in the limit on cells";
        if (result->obstacle)
            break;
        TH_TRY(th_meter_charge(meter, 0, (double)(TH_LINE * octets), 0, updates));
        TH_TRY(extend(s, octets));
        TH_TRY(th_profile_measure(line, &s->profile, NULL, &s->work, &sizes));
        if (has_rays(line, s->t, error)) /* a live jump is misplaced by rounding, but not wrong */
            sizes.slope = fmin(sizes.slope, sizes.peak * th_envelope_end(&line->envelope, 1, 0.1));
        result->noise = th_profile_noise(line, &s->profile, &sizes);
        const double target = fmax(error, result->noise) * sizes.peak;
        missed = th_remainder_choose(&s->rays, line, s->evolved.at, target);
        if (missed <= target)
            break;
    }
    TH_TRY(draw(s, &sizes, 4 * error, &result->drawing));
    result->drawing.missed += missed;
    return TAHO_OK;
}

taho_status th_multiplier_solve(th_line *line, double t, double error, th_meter *meter,
                                th_linear_result *result) {
    product s = {.line = line, .t = t, .profile = frame(line, t)};
    const taho_status status = solve(&s, error, meter, result);
    free(s.rays.R);
    free(s.evolved.block);
    free(s.rows.block);
    free(s.work.block);
    return status;
}
