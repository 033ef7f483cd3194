#include "solve/fourier/envelope.h"

#include "base/eigen.h"

#include <float.h>
#include <math.h>

/* Jumps are followed up to this derivative. */
enum { ORDERS = 4 };

/* Legendre's polynomial n, from the third on, stands for a wave of this times n over the width. */
static const double PITCH = 1.2;

static size_t octave_of(const th_envelope *envelope, double kappa) {
    const int octave = ilogb(kappa / envelope->least);
    return octave < 0 ? 0 : th_min((size_t)octave, TH_OCTAVES - 1);
}

static double width_of(const th_pulse *pulse, size_t panel) {
    return pulse->panels->edges[panel + 1] - pulse->panels->edges[panel];
}

static void add_wave(th_envelope *envelope, double kappa, double height, double energy) {
    const size_t octave = octave_of(envelope, kappa);
    envelope->height[octave] = fmax(envelope->height[octave], height);
    envelope->energy[octave] += energy;
}

/* A wave of height A that turns by a small θ over half a panel has a_n near A θ^n/(2n − 1)!!, so
 * the first coefficients tell of the wave that the panel is a part of. The others tell of shorter
 * ones. */
static void add_panel(th_envelope *envelope, const th_pulse *pulse, size_t panel) {
    const double width = width_of(pulse, panel);
    for (size_t row = 0; row < pulse->rows; row++) {
        double a[TH_PANEL_NODES];
        const size_t terms = th_pulse_panel(pulse, panel, row, a);
        const double ends = fmax(fabs(th_legendre_slope(a, -1)), fabs(th_legendre_slope(a, 1)));
        envelope->slope = fmax(envelope->slope, 2 * fmax(ends, fabs(a[1])) / width / pulse->height);
        for (size_t n = 3; n < terms; n++)
            add_wave(envelope, PITCH * (double)n / width, fabs(a[n]),
                     width * a[n] * a[n] / (double)(2 * n + 1));
        const double theta =
            sqrt((15 * fabs(a[3]) + 105 * fabs(a[4])) / (fabs(a[1]) + 3 * fabs(a[2])));
        if (terms > 4 && theta < 2) {
            const double A = fmin(fmax(fabs(a[1]), 3 * fabs(a[2]) / theta) / theta, pulse->height);
            add_wave(envelope, 2 * theta / width, A, width * A * A / 2);
        }
    }
}

/* Adds sign times a row's derivatives at one end of a panel, in x times the least wavenumber. The
 * d-th of P_n at 1 is (n + d)!/(2^d d! (n − d)!). */
static void add_derivatives(const th_envelope *envelope, const th_pulse *pulse, size_t panel,
                            size_t row, double end, double sums[ORDERS]) {
    const double scale = end / (width_of(pulse, panel) * envelope->least);
    double a[TH_PANEL_NODES];
    const size_t terms = th_pulse_panel(pulse, panel, row, a);
    for (size_t n = 0; n < terms; n++) {
        double value = n % 2 ? a[n] : end * a[n];
        for (size_t d = 0; d < ORDERS && d <= n; d++) {
            sums[d] += value;
            value *= scale * (double)((n + d + 1) * (n - d)) / (double)(d + 1);
        }
    }
}

/* A jump J in the derivative d has the height J/(π d κ^d) beyond κ, and the energy
 * J²/(π (2d + 1) κ^(2d+1)), for waves shorter than the panels beside it. */
static void add_break(th_envelope *envelope, const th_pulse *pulse, size_t edge, bool wraps) {
    double jumps[ORDERS] = {0};
    for (size_t row = 0; row < pulse->rows; row++) {
        double sums[ORDERS] = {0};
        if (edge > pulse->first || wraps)
            add_derivatives(envelope, pulse, (wraps ? pulse->end : edge) - 1, row, 1, sums);
        if (edge < pulse->end)
            add_derivatives(envelope, pulse, edge, row, -1, sums);
        for (size_t d = 0; d < ORDERS; d++)
            jumps[d] = fabs(sums[d]) > jumps[d] ? fabs(sums[d]) : jumps[d];
    }
    const double width = fmin(width_of(pulse, th_max(edge, pulse->first + 1) - 1),
                              width_of(pulse, th_min(edge, pulse->end - 1)));
    const size_t first = octave_of(envelope, ORDERS / width);
    double wavelength = ldexp(1, -(int)first);
    envelope->jump = fmax(envelope->jump, jumps[0] / pulse->height);
    for (size_t octave = first; octave < TH_OCTAVES && first + 1 < TH_OCTAVES; octave++) {
        const double slopes =
            wavelength * (jumps[1] + wavelength * (jumps[2] / 2 + wavelength * jumps[3] / 3));
        const double height = jumps[0] / 2 + slopes / TH_PI;
        envelope->height[octave] =
            height > envelope->height[octave] ? height : envelope->height[octave];
        envelope->energy[octave] += (jumps[0] * jumps[0] / 2 + slopes * slopes / 3) * wavelength /
                                    (TH_PI * envelope->least);
        wavelength /= 2;
    }
}

void th_envelope_find(th_envelope *envelope, const th_pulse *pulse, const th_data *data) {
    *envelope = (th_envelope){.least = 1 / (pulse->high - pulse->low)};
    const th_break *next = data->breaks;
    const th_break *end = next + data->break_count;
    for (size_t edge = pulse->first; edge <= pulse->end && pulse->height > 0; edge++) {
        while (next < end && next->x < pulse->panels->edges[edge])
            next++;
        if (next < end && next->x == pulse->panels->edges[edge])
            add_break(envelope, pulse, edge, false);
        if (edge < pulse->end)
            add_panel(envelope, pulse, edge);
    }
    if (!data->far[0] && pulse->height > 0) /* the ends are periodic */
        add_break(envelope, pulse, pulse->first, true);
    double height = 0;
    double energy = 0;
    for (size_t octave = TH_OCTAVES; octave-- > 0;) {
        height = fmax(height, envelope->height[octave] / (pulse->height + DBL_MIN));
        energy += envelope->energy[octave] / (pulse->energy + DBL_MIN);
        envelope->height[octave] = height;
        envelope->energy[octave] = energy;
    }
}

double th_envelope_end(const th_envelope *envelope, double height, double energy) {
    double kappa = envelope->least;
    for (size_t octave = 0; octave < TH_OCTAVES; octave++) {
        if (envelope->height[octave] <= height && envelope->energy[octave] <= energy)
            return 0.7 * kappa; /* somewhere in the octave below */
        kappa *= 2;
    }
    return HUGE_VAL;
}
