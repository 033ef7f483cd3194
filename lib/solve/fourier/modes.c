#include "solve/fourier/modes.h"

#include <float.h>

/* What dropped modes leave at the output time adds up, over about this many times that some are. */
static const double DROPS = 16;
/* A step's error is bounded as if all its parts added up, which overstates it by more than this. */
static const double OVERSTATED = 4;

/* Adds what an octet leaves at the output time, and its energy. */
static void sum_octet(const th_stepper *stepper, size_t octet, double *lasting, double *energy) {
    const th_octet *weighed = stepper->modes.gauge + octet;
    double sums[2] = {0, 0};
    for (size_t lane = 0; lane < TH_LINE; lane++) {
        sums[0] += weighed->re[lane];
        sums[1] += weighed->im[lane];
    }
    *lasting += sums[0];
    *energy += sums[1];
}

th_weighing th_modes_weigh(const th_run *run, const th_stepper *stepper, double h,
                           double remaining) {
    const th_line *line = &stepper->line;
    const th_modes *modes = &stepper->modes;
    const th_outlook outlook = th_outlook_find(line, &run->waves, run->width, remaining);
    const double age = run->travel.t + h;
    const th_scales scales = {outlook.decay,
                              {run->waves.diffusion[0], th_waves_damping(&run->waves, line)},
                              h,
                              age + DBL_MIN,
                              DBL_EPSILON * (run->peak + line->pulse.rest_size)};
    const th_sums sums = line->loops->weigh(&line->generator, modes, &scales);
    const double per_lasting = 1 / (sums.size + line->level / 2 + DBL_MIN);
    const double per_product =
        outlook.kept / (sums.energy + line->level * line->level / 4 + DBL_MIN);
    const double steps = h > 0 ? age / h / OVERSTATED : 0;
    th_weighing weighing = {outlook,
                            sums,
                            fmax(fmax(run->peak, line->level), sums.size / 2 + DBL_MIN),
                            steps * (sums.lasting * per_lasting + sums.mixed * per_product),
                            0,
                            0,
                            0};

    size_t kept = h > 0 ? modes->seen : modes->octets;
    double lasting = 0;
    double energy = 0;
    for (size_t o = kept; o-- > 1 && (o >= modes->octets || kept == o + 1);) {
        sum_octet(stepper, o, &lasting, &energy);
        lasting = fmax(lasting - scales.noise, 0); /* no number of modes gets below rounding */
        const double tail =
            (o < modes->octets ? DROPS : 1) * lasting * per_lasting + energy * per_product;
        kept = tail <= run->tolerance ? o : kept;
        if (o == modes->octets) {
            weighing.left_out = tail;
            weighing.spilt = lasting * per_lasting;
        }
    }
    /* Spare modes save a step from being taken again. Without ψ there is less to go by. */
    weighing.needed = h == 0                 ? kept + (kept + 2) / 3
                      : kept > modes->octets ? kept + kept / 8
                                             : th_min(kept + (kept + 7) / 8, modes->octets);
    return weighing;
}

taho_status th_modes_adapt(th_run *run, th_stepper *stepper, const th_weighing *weighing) {
    const th_sums *sums = &weighing->sums;
    const size_t octets = stepper->modes.octets;
    const size_t needed = weighing->needed;
    if (sums->energy > 0)
        run->width = stepper->length * sums->energy / (2 * sums->size * sums->size);
    if (needed > octets)
        return th_stepper_resize(stepper, needed);
    if (needed + octets / 8 >= octets)
        return TAHO_OK;
    double lasting = 0;
    double energy = 0;
    for (size_t o = needed; o < octets; o++)
        sum_octet(stepper, o, &lasting, &energy);
    run->lost += 2 * lasting / weighing->peak;
    run->shift += th_outlook_shift(&weighing->outlook, &stepper->line, &run->waves,
                                   stepper->modes.dkappa * (double)(TH_LINE * needed),
                                   energy / (sums->energy + DBL_MIN));
    return th_stepper_resize(stepper, needed);
}

taho_status th_modes_review(th_run *run, th_stepper *stepper, double remaining) {
    th_weighing weighing = th_modes_weigh(run, stepper, 0, remaining);
    weighing.needed = th_min(weighing.needed, stepper->modes.octets); /* a step will ask for more */
    return th_modes_adapt(run, stepper, &weighing);
}
