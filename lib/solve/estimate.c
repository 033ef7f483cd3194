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

void th_estimate_add(th_estimate *estimate, const th_trial *trial) {
    const double last = estimate->difference;
    double d = estimate->levels > 0 && !isnan(trial->difference) ? trial->difference : HUGE_VAL;
    double q = STALLED;
    estimate->difference = d;
    estimate->is_seen = ++estimate->levels >= 3 || trial->is_bounded;
    if (estimate->levels >= 3) {
        d = fmax(d, trial->fastest * last);
        q = d < STALLED * last ? fmax(d / last, trial->ratio) : STALLED;
        d = q < STALLED ? d : fmax(d, last);
    }
    const double bound = isnan(trial->bound) ? HUGE_VAL : trial->bound;
    estimate->error = bound + (trial->is_bounded ? 0 : SAFETY * d * q / (1 - q));
    estimate->ratio = fmin(estimate->levels >= 3 && !trial->is_bounded ? q : trial->ratio, HOPED);
    if (trial->hoped > 0)
        estimate->ratio = trial->hoped;
    estimate->ahead = trial->is_bounded ? bound
                                        : bound + SAFETY * estimate->difference * estimate->ratio /
                                                      (1 - estimate->ratio);
}

size_t th_estimate_levels_needed(const th_estimate *estimate, double tolerance) {
    const double unseen = estimate->is_seen ? 1 : 3 - (double)estimate->levels;
    const double needed = ceil(log(tolerance / estimate->ahead) / log(estimate->ratio));
    return (size_t)(needed > unseen && estimate->ahead < HUGE_VAL ? fmin(needed, MOST_LEVELS_AHEAD)
                                                                  : unseen);
}
