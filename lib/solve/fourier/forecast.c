#include "solve/fourier/forecast.h"

#include "base/eigen.h"
#include "solve/fourier/outlook.h"

/* Measured: the steps in the time over which the solution changes, at a tolerance of 1; and the
 * phase by which a step turns the last mode, while short waves live. */
static const double STEPS_EACH = 0.1;
static const double LAST_PHASE = 10;
/* A front breaks no sooner than at an age of 1, and later unless the flux is a parabola. */
static const double BREAKING = 2;

typedef struct {
    const th_line *line;
    double width, shear, D, damping; /* of the data */
    double z;                        /* −log of the tolerance */
    double omitted;                  /* the share of the energy that may be dropped */
    double steps_each;
    double lasting; /* the wavenumber that the data's features need at the output time */
} scales;

/* What a run needs at some time. */
typedef struct {
    double kappa; /* its last wavenumber */
    double speed; /* of its fastest long wave, over that at rest */
    double rate;  /* its steps in unit time */
} needs;

/* The data's features count as they are early in a stretch of time, and fronts as at its end. */
static needs needs_over(const scales *s, double start, double end) {
    const double t = start + (end - start) / 8;
    const th_line *line = s->line;
    const th_envelope *envelope = &line->envelope;
    const double fading = exp(-s->damping * t);
    const double width = sqrt(s->width * s->width + t * (2 * TH_PI * s->D + s->width * s->shear));
    const double speed = s->shear * s->width / width;
    /* Fronts steepen until a shock forms, whose spectrum falls by e with each such wavenumber. */
    const double age = end * (s->shear * envelope->slope + envelope->jump * s->damping / 4);
    const double viscous = speed / (2 * TH_PI * s->D);
    const double shock = age > BREAKING ? viscous : fmin(viscous, age * age * envelope->slope);
    /* The data's short waves fade, and their long ones diffuse. */
    const double alive = fading * fading > s->omitted
                             ? th_envelope_end(envelope, 1, s->omitted / (fading * fading))
                             : 0;
    const double diffused =
        fmin(th_envelope_end(envelope, 1, s->omitted), sqrt(s->z / (2 * s->D * t)));
    const double parting = (line->at_rest.speeds[1] - line->at_rest.speeds[0]) / 2;
    const double flying = fading * line->generator.spread;
    const double change =
        (speed + parting) * (1 / width + shock) + flying * th_envelope_end(envelope, 1, 0.02) / 2;
    return (needs){fmax(fmax(alive, diffused), fmax(0.7 * s->z * shock, s->lasting)), speed,
                   s->steps_each * change + sqrt(fading) * line->generator.spread *
                                                fmax(alive, s->lasting) / LAST_PHASE};
}

static scales scales_of(const th_stepper *stepper, double tolerance, double t) {
    const th_line *line = &stepper->line;
    const th_waves *waves = &stepper->nonlinearity.waves;
    const th_waves *at_rest = &line->at_rest;
    const double width = th_pulse_width(&line->pulse);
    const th_outlook outlook = th_outlook_find(line, waves, width, t);
    const double z = -log(tolerance);
    const double diffused = fmin(th_envelope_end(&line->envelope, tolerance, 1),
                                 sqrt(2 * z / (at_rest->diffusion[0] * t)));
    const double unfaded =
        outlook.decay.most < z
            ? th_envelope_end(&line->envelope, tolerance * exp(outlook.decay.most) / 2, 1)
            : 0;
    return (scales){line,
                    width,
                    th_waves_shear(waves, line),
                    (at_rest->diffusion[0] + fmax(waves->diffusion[0], at_rest->diffusion[0] / 2)) /
                        2,
                    (th_waves_damping(at_rest, line) + th_waves_damping(waves, line)) / 2,
                    z,
                    tolerance / outlook.kept / 2,
                    STEPS_EACH / sqrt(sqrt(tolerance)),
                    fmax(diffused, unfaded)};
}

double th_forecast(const th_stepper *stepper, const th_run *run, double least_steps, double from,
                   double to) {
    const th_line *line = &stepper->line;
    const double *speeds = line->at_rest.speeds;
    const scales s = scales_of(stepper, fmin(run->tolerance, 0.5), to);
    const double first = fmin(s.width / line->generator.spread, 1 / s.damping);
    double total = 0;
    double start = to;
    while (start > from) {
        const double t = start;
        start = t > first && t / 4 > from ? t / 4 : from;
        const needs now = needs_over(&s, start, t);
        const th_travel travel = {
            t, {t * (speeds[0] - now.speed), t * (speeds[1] + now.speed / 4)}, 2 * s.D * t};
        double window[2];
        th_run_window(run, line, &travel, window);
        const double octets = 2 + 1.7 * now.kappa * (window[1] - window[0]) / (2 * TH_PI * TH_LINE);
        if (octets > th_line_most_octets(line))
            return HUGE_VAL;
        const double steps =
            least_steps * fmax(2 * (t - start) / (t + first), (t - start) / (to - from)) +
            now.rate * (t - start);
        total += steps * th_stepper_time(stepper, octets) +
                 2 * th_stepper_setup_time(stepper, octets, (t - start) / steps);
        if (start == 0)
            total += 3 * th_spectrum_time(&line->pulse, window[1] - window[0], octets);
    }
    return total;
}
