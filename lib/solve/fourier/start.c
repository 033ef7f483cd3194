#include "solve/fourier/start.h"

#include "base/eigen.h"
#include "base/error.h"
#include "solve/fourier/modes.h"

#include <float.h>

/* At any level the first modes hold all but this share of the pulse's energy. */
static const double MOST_OMITTED = 0.1;

enum { FIRST_OCTETS = 4 };

/* Room for the first few collisions, unless that dwarfs the pulse. */
static double first_length(const th_run *run, const th_line *line, double remaining) {
    const double h = fmin(remaining, 6 * line->generator.model->tau);
    const th_travel later = th_travel_on(run->travel, &run->waves, h);
    double now[2];
    double then[2];
    th_run_window(run, line, &run->travel, now);
    th_run_window(run, line, &later, then);
    return 1.5 * fmin(then[1] - then[0], 16 * (now[1] - now[0]));
}

/* By Parseval's identity, the share of a pulse's energy that its spectrum lacks. */
static double omitted_energy(const th_spectrum *spectrum, const th_pulse *pulse) {
    double sum = 0;
    for (size_t row = 0; row < pulse->rows; row++) {
        const th_octet *c = spectrum->c.at + row * spectrum->octets;
        for (size_t o = spectrum->octets; o-- > 0;)
            for (size_t lane = 0; lane < TH_LINE; lane++)
                sum += 2 * (c[o].re[lane] * c[o].re[lane] + c[o].im[lane] * c[o].im[lane]);
        sum -= c->re[0] * c->re[0];
    }
    const double rounding = 256 * DBL_EPSILON * (1 + pulse->rest_size / pulse->height);
    return fmax(1 - sum * spectrum->box.length / pulse->energy - rounding, 0);
}

/* Doubles the line's spectrum until what it lacks is within the run's tolerance. That is measured
 * against the pulse itself, so no ripple can hide beyond the last mode. */
static taho_status resolve(th_run *run, th_line *line, const th_pulse *pulse, th_box box,
                           double remaining, th_meter *meter) {
    th_spectrum *spectrum = &line->spectrum;
    const th_outlook outlook = th_outlook_find(line, &run->waves, run->width, remaining);
    const double allowed =
        fmax(run->tolerance / 2, 64 * DBL_EPSILON * (1 + pulse->rest_size / pulse->height));
    for (size_t octets = th_max(spectrum->octets, FIRST_OCTETS);; octets *= 2) {
        const double kappa = 2 * TH_PI * (double)(TH_LINE * octets) / box.length;
        const double time = th_spectrum_time(pulse, box.length, (double)octets);
        TH_TRY(th_line_check_octets(line, octets));
        if (octets != spectrum->octets) {
            TH_TRY(th_meter_charge(meter, run->travel.t, 0, 0,
                                   th_problem_updates(line->problem, time)));
            TH_TRY(th_spectrum_find(spectrum, &line->fft, pulse, box, octets));
        }
        const double omitted = omitted_energy(spectrum, pulse);
        if (omitted > fmin(run->tolerance / outlook.kept / 2, MOST_OMITTED))
            continue;
        const double survival = th_outlook_survival(&outlook, kappa);
        run->shift = th_outlook_shift(&outlook, line, &run->waves, kappa, omitted);
        run->lost = survival;
        if (run->lost > allowed / 8)
            run->lost *= th_spectrum_residual(spectrum, &line->fft, pulse) / pulse->height;
        if (run->lost <= allowed)
            return TAHO_OK;
    }
}

/* A share of the time in which the pulse changes. In the first τ, data at equilibrium change by
 * (κλτ)², and others by κλτ. A step over that layer has an error of first order, so it must be far
 * below the tolerance. */
static double first_step(const th_run *run, const th_line *line, double kappa) {
    const double tau = line->generator.model->tau;
    const double shear = run->waves.speeds[1] - run->waves.speeds[0];
    const double quick = fmin(run->width / line->generator.spread, tau);
    const double slow = run->width / (shear + run->waves.diffusion[1] / run->width) / 8;
    const double layer =
        pow(kappa * line->generator.spread * tau, line->problem->data.gives_f ? 1 : 2);
    return 8 * sqrt(sqrt(run->tolerance)) *
           (layer < run->tolerance / 100 ? fmax(quick, slow) : quick);
}

taho_status th_run_start(th_run *run, th_stepper *stepper, const th_pulse *pulse, double t,
                         double t_end, th_meter *meter) {
    th_line *line = &stepper->line;
    th_spectrum *spectrum = &line->spectrum;
    *run = (th_run){run->tolerance, run->thirds, run->schedule, .y = run->y};
    run->schedule.count = 0;
    run->waves = stepper->nonlinearity.waves;
    run->amplitude =
        line->generator.k == 1 && t == 0 && line->period == 0 ? line->problem->data.peak : 0;
    run->travel = th_travel_on(run->travel, &run->waves, t);
    run->width = th_pulse_width(pulse);
    run->peak = pulse->height;
    if (stepper->first_length == 0)
        stepper->first_length =
            line->period > 0 ? line->period : first_length(run, line, t_end - t);

    /* Levels compare their modes, so their boxes differ by powers of two. */
    th_box box = {line->origin + line->generator.drift * t, stepper->first_length};
    double window[2];
    th_run_window(run, line, &run->travel, window);
    while (line->period == 0 && box.length < 1.25 * (window[1] - window[0]))
        box.length *= 2;
    if (t > 0) /* the spectrum of the data serves all levels, but that of a relay only one */
        spectrum->octets = 0;
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    TH_TRY(resolve(run, line, pulse, box, t_end - t, meter));
    TH_TRY(th_stepper_load(stepper, box.length, spectrum->octets, spectrum->c.at));
    th_line_convert(line, -1, spectrum->octets, stepper->modes.y, stepper->modes.stride);
    run->offset = stepper->first_length * run->thirds / 3;
    th_translate(line->generator.n, spectrum->octets, stepper->modes.y, stepper->modes.stride,
                 -run->offset / box.length);
    TH_TRY(th_modes_review(run, stepper, t_end - t));
    run->h = run->first_h =
        first_step(run, line, stepper->modes.dkappa * (double)(TH_LINE * stepper->modes.octets));
    return th_run_keep(run, stepper);
}
