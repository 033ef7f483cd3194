#include "solve/data/content.h"

#include "base/eigen.h"

#include <math.h>

/* A wave below this share of a function's height is low. */
static const double LOW = 0.03;

/* The coefficients show at least this share of a wave's amplitude, whatever its phase. */
static const double LEAST_SHARE = 0.6;

enum { FINEST = 24 }; /* octaves below the interval; no grid has more cells */

static void add_waves(th_content *content, double amplitude, double length) {
    content->height = fmax(content->height, amplitude);
    content->area += amplitude * length;
    content->energy += amplitude * amplitude * length;
}

/* The amplitude of the waves of one polynomial on [−1, 1], above the wavenumber z. A wave reaches
 * the degree z. Beyond that its coefficients are a zⁿ/(2n − 1)!!, and so tell both its z and its
 * amplitude a, though the panel hold only a part of it. */
static double amplitude_above(const double *c, double z, double noise) {
    double amplitude = 0;
    for (size_t n = (size_t)fmin(fmax(z, 3), TH_PANEL_NODES); n < TH_PANEL_NODES; n++)
        amplitude += fabs(c[n]);
    double factorial = 1;
    for (int n = 3; n + 3 < TH_PANEL_NODES && fabs(c[n + 2]) + fabs(c[n + 3]) > 16 * noise;
         n += 2) {
        const double lower = fabs(c[n]) + fabs(c[n + 1]);
        const double own =
            sqrt((2 * n + 1) * (2 * n + 3) * (fabs(c[n + 2]) + fabs(c[n + 3])) / lower);
        factorial *= (2 * n - 1) * (2 * n - 3);
        if (own > 0.8 * z && own < n)
            amplitude = fmax(amplitude, lower * factorial / pow(own, n));
    }
    return amplitude / LEAST_SHARE;
}

/* A parabola is no wave, unless it lies between two breaks that are within half a wavelength. */
th_content th_content_above(const th_panels *panels, size_t count, const th_break *breaks,
                            double kappa) {
    th_content content = {0};
    for (size_t p = 0; p < panels->count; p++) {
        const double width = panels->edges[p + 1] - panels->edges[p];
        double amplitude = 0;
        for (size_t r = 0; r < panels->rows && kappa * width / 2 < TH_PANEL_NODES; r++)
            amplitude = fmax(amplitude, amplitude_above(th_panel(panels, p, r), kappa * width / 2,
                                                        panels->noise));
        if (amplitude > panels->noise)
            add_waves(&content, fmin(amplitude, panels->height), width);
    }
    for (size_t n = 1; n < count; n++) {
        const th_break *a = &breaks[n - 1];
        const th_break *b = &breaks[n];
        const double gap = b->x - a->x;
        if (kappa * gap < TH_PI)
            add_waves(&content, fmin(a->jump + a->kink * gap / 4, b->jump + b->kink * gap / 4),
                      gap);
    }
    return content;
}

double th_content_limit(const th_panels *panels, double share) {
    const double length = panels->edges[panels->count] - panels->edges[0];
    double area = 0;
    for (size_t p = 0; p < panels->count; p++) {
        double mean = 0;
        for (size_t r = 0; r < panels->rows; r++)
            mean = fmax(mean, fabs(*th_panel(panels, p, r)));
        area += mean * (panels->edges[p + 1] - panels->edges[p]);
    }
    for (int octave = 0;; octave++) {
        const double kappa = ldexp(1 / length, octave);
        const th_content c = th_content_above(panels, panels->break_count, panels->breaks, kappa);
        if (octave == FINEST || (c.area <= share * area && c.height <= LOW * panels->height))
            return octave > 0 ? kappa : 0;
    }
}
