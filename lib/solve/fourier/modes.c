#include "solve/fourier/modes.h"

#include "base/eigen.h"
#include "base/error.h"

#include <float.h>

/* The last quarter may be this many times its tolerance before a step is taken again. */
static const double OVERRUN = 4;
/* At any level the data's modes hold all but this share of their energy. */
static const double MOST_OMITTED = 0.1;

enum { FIRST_OCTETS = 8 };

/* What an octet leaves at the output time, and its energy. */
static void sum_octet(const th_stepper *stepper, size_t octet, double *lasting, double *energy) {
    const th_octet *weighed = stepper->modes.gauge + stepper->modes.stride + octet;
    for (size_t lane = 0; lane < TH_LINE; lane++) {
        *lasting += weighed->re[lane];
        *energy += weighed->im[lane];
    }
}

static double count(const th_weighing *weighing, double lasting, double product) {
    return lasting / (weighing->sums.size * weighing->outlook.fall + DBL_MIN) +
           weighing->outlook.kept * product / (weighing->sums.energy + DBL_MIN);
}

double th_modes_width(const th_stepper *stepper, const th_sums *sums) {
    return sums->energy > 0 ? stepper->length * sums->energy / (2 * sums->size * sums->size)
                            : stepper->length;
}

th_weighing th_modes_weigh(const th_run *run, const th_stepper *stepper, const th_octet *y,
                           double width, double remaining) {
    const th_line *line = &stepper->line;
    const size_t octets = stepper->modes.octets;
    th_weighing weighing = {.outlook = th_outlook_find(line, &run->waves, width, remaining)};
    weighing.sums =
        line->loops->weigh(&line->generator, &stepper->modes, y, weighing.outlook.decay);
    weighing.error = count(&weighing, weighing.sums.lasting, weighing.sums.mixed);

    /* No number of modes gets below the rounding of u* + u. */
    const double noise =
        4 * DBL_EPSILON * sqrt((double)octets) * (1 + line->rest_size / weighing.sums.size);
    const double tolerance =
        fmax(run->tail_tolerance, noise / weighing.outlook.fall * (remaining == 0));
    const size_t quarter = octets - th_max(octets / 4, 1);
    double lasting = 0;
    double energy = 0;
    size_t kept = octets;
    for (size_t o = octets; o-- > 1 && (o >= quarter || kept == o + 1);) {
        sum_octet(stepper, o, &lasting, &energy);
        const double tail = count(&weighing, fmax(lasting - noise * weighing.sums.size, 0), energy);
        kept = tail <= tolerance ? o : kept;
        weighing.is_short |= o >= quarter && tail > OVERRUN * tolerance;
    }
    weighing.needed = kept + th_max(kept / 3, 1);
    return weighing;
}

taho_status th_modes_adapt(th_run *run, th_stepper *stepper, const th_weighing *weighing) {
    const size_t octets = stepper->modes.octets;
    const size_t needed = weighing->needed;
    if (needed > octets)
        return th_stepper_resize(stepper, th_max(needed, octets + octets / 8));
    if (needed + octets / 8 >= octets)
        return TAHO_OK;
    double lasting = 0;
    double energy = 0;
    for (size_t o = needed; o < octets; o++)
        sum_octet(stepper, o, &lasting, &energy);
    run->lost += 2 * lasting;
    run->shift += th_outlook_shift(&weighing->outlook, &stepper->line, &run->waves,
                                   stepper->modes.dkappa * (double)(TH_LINE * needed),
                                   energy / (weighing->sums.energy + DBL_MIN));
    return th_stepper_resize(stepper, needed);
}

/* Room for the cone of the first few collisions, unless that dwarfs the data. */
double th_modes_first_length(const th_line *line, double t_end) {
    const double extent = line->pulse.high - line->pulse.low;
    const double t = fmin(t_end, 6 * line->generator.model->tau);
    return 1.5 * fmin(extent + t * (line->velocities[1] - line->velocities[0]), 16 * extent);
}

/* By Parseval's identity, the share of the pulse's energy that its spectrum lacks. */
static double omitted_energy(const th_line *line) {
    const th_spectrum *spectrum = &line->spectrum;
    double sum = 0;
    for (size_t row = 0; row < line->pulse.rows; row++) {
        const th_octet *c = spectrum->c.at + row * spectrum->octets;
        for (size_t o = spectrum->octets; o-- > 0;)
            for (size_t lane = 0; lane < TH_LINE; lane++)
                sum += 2 * (c[o].re[lane] * c[o].re[lane] + c[o].im[lane] * c[o].im[lane]);
        sum -= c->re[0] * c->re[0];
    }
    return fmax(1 - sum * spectrum->box.length / line->pulse.energy - 64 * DBL_EPSILON, 0);
}

/* The spectrum is shared by all levels, and doubled until what it lacks is within this one's
 * tolerance. That is measured against the data themselves, so no ripple can hide beyond it. */
taho_status th_modes_start(th_run *run, th_stepper *stepper, double t_end, th_meter *meter) {
    th_line *line = &stepper->line;
    th_spectrum *spectrum = &line->spectrum;
    const th_pulse *pulse = &line->pulse;
    const double width = pulse->energy / (pulse->height * pulse->height);
    const th_outlook outlook = th_outlook_find(line, &run->waves, width, t_end);
    const double allowed = fmax(run->tail_tolerance * outlook.fall * pulse->height / 2,
                                64 * DBL_EPSILON * (pulse->height + line->rest_size));
    const th_box box = {line->origin, spectrum->octets ? spectrum->box.length
                                                       : th_modes_first_length(line, t_end)};
    for (size_t octets = th_max(spectrum->octets, FIRST_OCTETS);; octets *= 2) {
        const double kappa = 2 * TH_PI * (double)(TH_LINE * octets) / box.length;
        if ((double)octets > th_line_most_octets(line))
            return TH_FAIL(TAHO_ERROR_LIMIT, "the data need more than %.3g Fourier modes",
                           TH_LINE * th_line_most_octets(line));
        if (octets != spectrum->octets) {
            const double time = th_spectrum_time(pulse, box.length, (double)octets);
            TH_TRY(th_meter_charge(meter, 0, 0, 0, th_problem_updates(line->problem, time)));
            TH_TRY(th_spectrum_find(spectrum, &line->fft, pulse, box, octets));
        }
        const double omitted = omitted_energy(line);
        if (omitted > fmin(run->tail_tolerance / outlook.kept / 2, MOST_OMITTED))
            continue;
        const double survival = th_outlook_survival(&outlook, kappa);
        run->shift = th_outlook_shift(&outlook, line, &run->waves, kappa, omitted);
        run->lost = survival * pulse->height;
        if (run->lost > allowed / 8)
            run->lost = survival * th_spectrum_residual(spectrum, &line->fft, pulse);
        if (run->lost <= allowed)
            break;
    }
    TH_TRY(th_stepper_load(stepper, box.length, spectrum->octets, spectrum->c.at));
    th_line_convert(line, -1, spectrum->octets, stepper->modes.y, stepper->modes.stride);
    const th_weighing weighing = th_modes_weigh(run, stepper, stepper->modes.y, width, t_end);
    return th_modes_adapt(run, stepper, &weighing);
}
