#include "solve/fourier/outlook.h"

#include "base/eigen.h"
#include "base/matrix.h"

#include <float.h>

/* However far the pulse will spread, an error keeps this share: early steps are few, and must stay
 * accurate enough to converge. */
static const double LEAST_KEPT = 1.0 / 32;
/* The times that its fastest wave crosses a pulse before the pulse has lost most of its height. */
static const double CROSSINGS = 8;

/* In a ring the peak falls as the longest wave does, until only the mean is left. */
static double ring_decay(const th_line *line, const th_waves *waves, double remaining) {
    const double kappa = 2 * TH_PI / line->period;
    const double rate =
        fmin(2 * waves->diffusion[1] * kappa * kappa, 1 / line->generator.model->tau);
    return fmin(rate * remaining, log1p(line->pulse.height / (line->level + DBL_MIN)));
}

th_outlook th_outlook_find(const th_line *line, const th_waves *waves, double width,
                           double remaining) {
    const th_waves *at_rest = &line->at_rest;
    const double flight = line->generator.model->tau * line->generator.spread;
    const double shear = th_waves_shear(waves, line);
    /* Once it is low, the pulse damps at least half as well as the rest state. */
    const double late = fmax(remaining - CROSSINGS * (width + flight) / shear, 0);
    const double damping = th_waves_damping(waves, line);
    const double most =
        damping * remaining + late * fmax(th_waves_damping(at_rest, line) / 2 - damping, 0);
    const double D = waves->diffusion[0] * remaining +
                     late * fmax(at_rest->diffusion[0] / 2 - waves->diffusion[0], 0);
    /* A rarefaction stretches long waves, which slows their decay. The half is a margin. */
    const double stretch = 1 + remaining * shear / (CROSSINGS * (width + flight));
    const double fall = line->period > 0 ? 1 : width / sqrt(width * width + 2 * TH_PI * D);
    /* The peak falls too, and as the square of this if the pulse has no mass. Nor does it then
     * outlast an error. */
    const double mass = fmin(2 * th_max_abs(line->generator.k, line->problem->data.mass) /
                                 (line->pulse.area + DBL_MIN),
                             1);
    const double lowered = line->period > 0 ? ring_decay(line, waves, remaining)
                           : most < 100     ? -log(fall * fmax(mass, fall))
                                            : 0;
    return (th_outlook){remaining,
                        {D / stretch / 2, fmax(most - lowered, 0)},
                        fmax(fmax(fall, 1 - mass), LEAST_KEPT)};
}

double th_outlook_survival(const th_outlook *outlook, double kappa) {
    return exp(-1 / (1 / (outlook->decay.D * kappa * kappa) + 1 / outlook->decay.most));
}

/* They add that share to the nonlinear flux for as long as they live; their energy fades twice as
 * fast as they do, and the flux's secant is half its slope. */
double th_outlook_shift(const th_outlook *outlook, const th_line *line, const th_waves *waves,
                        double kappa, double share) {
    const th_waves *at_rest = &line->at_rest;
    const double shear = th_waves_shear(waves, line);
    const double damping =
        fmax(th_waves_damping(waves, line), outlook->decay.most / outlook->remaining);
    const double diffusion = fmax(waves->diffusion[0], at_rest->diffusion[0] / 4);
    const double life = (1 / damping + 1 / (diffusion * kappa * kappa)) / 2;
    return share * shear / 2 * fmin(life, outlook->remaining);
}
