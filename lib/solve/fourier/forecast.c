#include "solve/fourier/forecast.h"

#include "base/eigen.h"
#include "solve/fourier/modes.h"

/* Sums over the data's breaks, relative to their height. */
typedef struct {
    double jump, kink;                 /* the largest */
    double jump_squares, kink_squares; /* over the pulse's width */
} roughness;

static roughness roughness_of(const th_line *line) {
    const th_data *data = &line->problem->data;
    roughness sums = {0};
    for (const th_break *b = data->breaks; b < data->breaks + data->break_count; b++) {
        sums.jump = fmax(sums.jump, b->jump / line->pulse.height);
        sums.kink = fmax(sums.kink, b->kink / line->pulse.height);
        sums.jump_squares += b->jump * b->jump / line->pulse.energy;
        sums.kink_squares += b->kink * b->kink / line->pulse.energy;
    }
    return sums;
}

double th_forecast(const th_stepper *stepper, const th_run *run, double from, double to) {
    const th_line *line = &stepper->line;
    const th_waves *waves = &stepper->nonlinearity.waves;
    const th_waves *at_rest = &line->at_rest;
    const roughness breaks = roughness_of(line);
    const double width = line->pulse.energy / (line->pulse.height * line->pulse.height);
    const th_outlook outlook = th_outlook_find(line, waves, width, to);
    const double tolerance = fmin(run->tail_tolerance, 0.5);
    const double z = -log(tolerance);
    const double lasting = exp(-outlook.decay.most) / (tolerance * outlook.fall);
    if (breaks.jump * lasting > 1)
        return HUGE_VAL;
    const double shear =
        (waves->speeds[1] - waves->speeds[0]) - (at_rest->speeds[1] - at_rest->speeds[0]);
    const double D =
        (at_rest->diffusion[0] + fmax(waves->diffusion[0], at_rest->diffusion[0] / 2)) / 2;
    const double damping = th_waves_damping(at_rest, line);
    const double omitted = TH_PI * tolerance / outlook.kept;
    const double steps_each = 0.3 / cbrt(run->step_tolerance);
    const double first = fmin(to, fmin(width / line->generator.spread, 1 / damping));

    double total = 0;
    for (double t = to; t > from;) {
        const double start = t > first && t / 4 > from ? t / 4 : from;
        const double middle = (t + start) / 2;
        const double wider = sqrt(width * width + middle * (2 * TH_PI * D + width * shear));
        const double speed = shear * width / wider;
        const double alive = exp(-2 * damping * start);
        /* The wavenumbers of live breaks, of the data's smooth features, and of a viscous shock. */
        const double rough = fmax(fmax(alive * breaks.jump_squares / omitted,
                                       cbrt(alive * breaks.kink_squares / (3 * omitted))),
                                  breaks.kink * lasting / TH_PI);
        const double smooth =
            1 / (line->problem->data.spacing + (1 - alive) * sqrt(D * middle / z));
        const double shock = speed / (2 * TH_PI * D) *
                             fmin(1, pow(middle * (shear / width + breaks.jump * damping), 4));
        const double kappa = fmax(fmax(rough, smooth), 0.7 * z * shock);
        const th_travel travel = {
            t,
            {t * (at_rest->speeds[0] - speed / 2), t * (at_rest->speeds[1] + speed / 2)},
            2 * D * t};
        double window[2];
        th_run_window(run, line, &travel, window);
        const double octets = 2 + 2 * kappa * (window[1] - window[0]) / (2 * TH_PI * TH_LINE);
        if (octets > th_line_most_octets(line))
            return HUGE_VAL;
        const double parting = (at_rest->speeds[1] - at_rest->speeds[0]) / 2;
        const double rate = 1 / (middle + first) + (speed + parting) * (1 / wider + 2 * shock) +
                            sqrt(alive) * line->generator.spread * (1 / width + rough / 30);
        const double steps = fmax(steps_each * rate * (t - start),
                                  (double)run->least_steps * (t - start) / (to - from));
        total += steps * th_stepper_time(stepper, octets) +
                 2 * th_stepper_setup_time(stepper, octets, (t - start) / steps);
        t = start;
    }
    return total;
}
