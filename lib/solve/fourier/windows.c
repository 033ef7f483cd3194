#include "solve/fourier/windows.h"

#include "base/eigen.h"

/* Beyond the windows lies exp(−this) of the solution, which is less than rounding. */
static const double OUTSIDE = 45;
/* A box is at least so much longer than its windows, so that the gaps show if that is true. */
static const double MARGIN = 1.125;

/* Adds the window of some waves, which are no slower than those before. */
static void add_window(th_profile *profile, const th_line *line, const double extent[2],
                       const th_waves *waves, double t) {
    double window[2] = {extent[0], extent[1]};
    const th_travel travel = th_travel_on((th_travel){0}, waves, t);
    th_line_spread(line, &travel, OUTSIDE, window);
    if (profile->windows == 0 || window[0] > profile->window[profile->windows - 1][1])
        profile->window[profile->windows++][0] = window[0];
    profile->window[profile->windows - 1][1] = window[1];
}

static double width(const double window[2]) {
    return MARGIN * (window[1] - window[0]);
}

static bool are_apart(const th_profile *profile, double length) {
    for (size_t a = 0; a < profile->windows; a++)
        for (size_t b = 0; b < a; b++) {
            const double *one = profile->window[a];
            const double *other = profile->window[b];
            const double distance = remainder((one[0] + one[1] - other[0] - other[1]) / 2, length);
            if (2 * fabs(distance) < width(one) + width(other))
                return false;
        }
    return true;
}

static void add_each_wave(th_profile *profile, const th_line *line, const double extent[2],
                          double t) {
    const taho_model *model = line->generator.model;
    double complex speeds[TAHO_MAX_COMPONENTS];
    th_waves wave = line->at_rest;
    th_real_eigenvalues(model->k, model->A, speeds);
    for (double last = -HUGE_VAL;;) {
        double next = HUGE_VAL;
        for (size_t c = 0; c < model->k; c++)
            next = creal(speeds[c]) > last ? fmin(next, creal(speeds[c])) : next;
        if (next == HUGE_VAL)
            return;
        wave.speeds[0] = wave.speeds[1] = next - line->generator.drift;
        add_window(profile, line, extent, &wave, t);
        last = next;
    }
}

th_profile th_windows_find(const th_line *line, const double extent[2], double t) {
    th_profile profile = {.box.origin = line->origin + line->generator.drift * t};
    if (line->generator.k > 1 && th_waves_damping(&line->at_rest, line) * t > 2 * OUTSIDE)
        add_each_wave(&profile, line, extent, t);
    else
        add_window(&profile, line, extent, &line->at_rest, t);
    for (size_t n = 0; n < profile.windows; n++)
        profile.box.length += width(profile.window[n]);
    while (!are_apart(&profile, profile.box.length))
        profile.box.length *= 1 + 1.0 / 256;
    return profile;
}
