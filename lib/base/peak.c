#include "base/peak.h"

#include "base/error.h"

#include <stdbool.h>

taho_status th_peak_climb(th_peak *peak, double low, double high, int sections, double enough,
                          th_height_fn *height, void *context) {
    const double golden = 0.3819660112501051; /* (3 − √5)/2 */
    for (; sections > 0 && peak->height <= enough; sections--) {
        const bool rightwards = high - peak->x > peak->x - low;
        th_peak trial = {peak->x + golden * ((rightwards ? high : low) - peak->x), 0};
        TH_TRY(height(context, trial.x, &trial.height));
        if (trial.height > peak->height) {
            *(rightwards ? &low : &high) = peak->x;
            *peak = trial;
        } else {
            *(rightwards ? &high : &low) = trial.x;
        }
    }
    return TAHO_OK;
}
