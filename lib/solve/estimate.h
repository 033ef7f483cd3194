/* The one rule by which levels of refinement give an estimate of the error. */
#ifndef TH_ESTIMATE_H
#define TH_ESTIMATE_H

#include "solve/route.h"

/* What a sequence of levels has shown. It starts as zeros. */
typedef struct {
    size_t levels;         /* in a row */
    double differences[3]; /* between the last two, and before that */
    double error;          /* of the last */
    double bound;          /* the part of that which no difference shows */
    double hoped, seen;    /* ratios by which each further level may lower it */
    bool is_seen;          /* there were enough levels to see it converge */
    bool is_bounded, is_stalled;
} th_estimate;

void th_estimate_add(th_estimate *estimate, const th_trial *trial);

/* How many more levels would bring it within a tolerance, if each lowered it by a ratio. */
size_t th_estimate_levels_needed(const th_estimate *estimate, double tolerance, double ratio);

#endif
