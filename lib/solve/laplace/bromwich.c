#include "solve/laplace/bromwich.h"

#include "base/eigen.h"

/* γP, and P/t. Aliasing is then 1e-14, and exp(γt) magnifies rounding to about 1e-11. */
static const double DAMPING = 32;
static const double PERIODS = 3;
/* The filter is erfc(STEEPNESS (ω/Ω − ½))/2, which is 1 and 0 to rounding at its two ends. */
static const double STEEPNESS = 11.5;

th_bromwich th_bromwich_line(size_t level, double t) {
    const double period = (PERIODS + 0.07 * (double)(level % 3)) * t;
    return (th_bromwich){(size_t)th_bromwich_terms(level), DAMPING / period, period};
}

th_complex th_bromwich_point(const th_bromwich *line, size_t term) {
    return __builtin_complex(line->gamma, 2 * TH_PI * (double)term / line->period);
}

double th_bromwich_cutoff(const th_bromwich *line) {
    return cimag(th_bromwich_point(line, line->terms));
}

void th_bromwich_weights(const th_bromwich *line, size_t term, double *whole, double *band) {
    const double share = (double)term / (double)line->terms;
    const double weight = (term > 0 ? 1 : 0.5) / line->period;
    *whole = weight * erfc(STEEPNESS * (share - 0.5));
    *band = *whole - weight * erfc(STEEPNESS * (2 * share - 0.5));
}

double th_bromwich_aliasing(void) {
    return exp(-DAMPING);
}
