#include "solve/fourier/forecast.h"

#include "base/eigen.h"
#include "solve/fourier/outlook.h"

typedef struct {
    const th_line *line;
    const th_roughness *breaks;
    double width, shear, D, damping; /* of the data */
    double z;                        /* −log of the tolerance */
    double omitted;                  /* π times the share of the energy that may be dropped */
    bool is_late; /* fine features will have faded, so only their energy counts */
} scales;

th_roughness th_roughness_of(const th_line *line) {
    const th_data *data = &line->problem->data;
    th_roughness sums = {0};
    for (const th_break *b = data->breaks; b < data->breaks + data->break_count; b++) {
        sums.jump = fmax(sums.jump, b->jump / line->pulse.height);
        sums.kink = fmax(sums.kink, b->kink / line->pulse.height);
        sums.jump_squares += b->jump * b->jump / line->pulse.energy;
        sums.kink_squares += b->kink * b->kink / line->pulse.energy;
    }
    return sums;
}

/* Beyond κ a jump has the energy J²/πκ, and a kink K²/3πκ³. */
static double rough_wavenumber(const scales *s, double alive) {
    return fmax(alive * s->breaks->jump_squares / s->omitted,
                cbrt(alive * s->breaks->kink_squares / (3 * s->omitted)));
}

/* The last wavenumber at the time t, and the rate at which the solution changes then. */
static double follow(const scales *s, double t, double *speed, double *rate) {
    const th_line *line = s->line;
    const double fading = exp(-s->damping * t);
    const double width = sqrt(s->width * s->width + t * (2 * TH_PI * s->D + s->width * s->shear));
    *speed = s->shear * s->width / width;
    /* A viscous shock's spectrum falls by e with each such wavenumber, once it has formed. */
    const double age = t * (s->shear / s->width + s->breaks->jump * s->damping / 4);
    const double shock = *speed / (2 * TH_PI * s->D) * fmin(1, age * age);
    const double rough = rough_wavenumber(s, fading * fading);
    const double smooth = (s->is_late ? 0.2 : 0.4) / line->problem->data.spacing;
    const double diffused = fmin(fmax(smooth, rough_wavenumber(s, 1)), sqrt(s->z / (2 * s->D * t)));
    const double parting = (line->at_rest.speeds[1] - line->at_rest.speeds[0]) / 2;
    *rate = (*speed + parting) * (1 / width + shock) +
            fading * line->generator.spread * (1 / width + rough / 30 + smooth / 4);
    return fmax(fmax(rough, 0.7 * s->z * shock),
                fmax(diffused, smooth * fmin(1, fading / s->omitted)));
}

double th_forecast(const th_stepper *stepper, const th_roughness *breaks, const th_run *run,
                   double from, double to) {
    const th_line *line = &stepper->line;
    const th_waves *waves = &stepper->nonlinearity.waves;
    const th_waves *at_rest = &line->at_rest;
    const double width = th_pulse_width(&line->pulse);
    const th_outlook outlook = th_outlook_find(line, waves, width, to);
    const double tolerance = fmin(run->tolerance, 0.5);
    const double lasting = exp(-outlook.decay.most) / tolerance;
    if (breaks->jump * lasting > 1)
        return HUGE_VAL;
    const scales s = {
        line,
        breaks,
        width,
        th_waves_shear(waves, line),
        (at_rest->diffusion[0] + fmax(waves->diffusion[0], at_rest->diffusion[0] / 2)) / 2,
        (th_waves_damping(at_rest, line) + th_waves_damping(waves, line)) / 2,
        -log(tolerance),
        TH_PI * tolerance / outlook.kept,
        lasting < 1};
    const double steps_each = 0.1 / sqrt(sqrt(run->tolerance));
    const double first = fmin(width / line->generator.spread, 1 / s.damping);

    double total = 0;
    for (double t = to, start = 0; t > from; t = start) {
        start = t > first && t / 4 > from ? t / 4 : from;
        const double middle = (t + 3 * start) / 4;
        double speed = 0;
        double rate = 0;
        const double kappa = fmax(follow(&s, start > 0 ? middle : middle / 4, &speed, &rate),
                                  breaks->kink * lasting / TH_PI);
        const th_travel travel = {
            t,
            {t * (at_rest->speeds[0] - speed), t * (at_rest->speeds[1] + speed / 4)},
            2 * s.D * t};
        double window[2];
        th_run_window(run, line, &travel, window);
        const double octets = 2 + 2 * kappa * (window[1] - window[0]) / (2 * TH_PI * TH_LINE);
        if (octets > th_line_most_octets(line))
            return HUGE_VAL;
        const double steps = (t - start) * fmax(steps_each * (rate + 1 / (middle + first)),
                                                run->least_steps / (to - from));
        if (start == 0)
            total += 3 * th_spectrum_time(&line->pulse, window[1] - window[0], octets);
        total += steps * th_stepper_time(stepper, octets) +
                 2 * th_stepper_setup_time(stepper, octets, (t - start) / steps);
    }
    return total;
}
