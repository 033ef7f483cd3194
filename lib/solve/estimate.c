/* If the differences d between levels go on falling by a ratio q, the error of the last level is
 * the sum of those to come, d q/(1 − q). The ratio is measured, never assumed. */
#include "solve/estimate.h"

#include <math.h>

/* The ratio still drifts from level to level, and a largest difference may fall between samples. */
static const double SAFETY = 2;
/* Differences that do not fall, as at a floor of rounding, count as if they fell by this. */
static const double STALLED = 0.9;
/* What a level is hoped to gain, where nothing better has been seen yet. */
static const double HOPED = 0.5;

enum { MOST_LEVELS_AHEAD = 64 };

static double still_to_come(double d, double q) {
    return SAFETY * d * q / (1 - q);
}

void th_estimate_add(th_estimate *estimate, const th_trial *trial) {
    double *past = estimate->differences;
    past[2] = past[1];
    past[1] = past[0];
    past[0] = estimate->levels++ > 0 && !isnan(trial->difference) ? trial->difference : HUGE_VAL;
    const bool has_ratio = estimate->levels >= 3 && !trial->is_bounded;
    double d = past[0];
    double q = STALLED;
    if (has_ratio) {
        d = fmax(d, trial->fastest * past[1]);
        q = d < STALLED * past[1] ? fmax(d / past[1], trial->ratio) : STALLED;
        d = q < STALLED ? d : fmax(d, past[1]);
    }
    estimate->is_bounded = trial->is_bounded;
    estimate->is_seen = has_ratio || trial->is_bounded;
    estimate->bound = isnan(trial->bound) ? HUGE_VAL : trial->bound;
    estimate->error = estimate->bound + (trial->is_bounded ? 0 : still_to_come(d, q));
    estimate->hoped = trial->hoped > 0 ? trial->hoped : fmin(has_ratio ? q : trial->ratio, HOPED);
    /* One ratio may be poor by chance, so the mean of two has a say. */
    const double mean = estimate->levels > 3 ? sqrt(past[0] / past[2]) : 1;
    estimate->seen = has_ratio ? fmax(fmin(fmin(past[0] / past[1], mean), STALLED), estimate->hoped)
                               : estimate->hoped;
    estimate->is_stalled = estimate->seen == STALLED;
}

size_t th_estimate_levels_needed(const th_estimate *estimate, double tolerance, double ratio) {
    const double unseen = estimate->is_seen ? 1 : fmax(1, 3 - (double)estimate->levels);
    const double error =
        estimate->bound +
        (estimate->is_bounded ? 0 : still_to_come(estimate->differences[0], ratio));
    const double needed = ceil(log(tolerance / error) / log(ratio));
    return (size_t)(needed > unseen && error < HUGE_VAL ? fmin(needed, MOST_LEVELS_AHEAD) : unseen);
}
