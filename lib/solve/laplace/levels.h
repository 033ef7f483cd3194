/* The two things that a level can be asked for. Each gives its difference in the goal's norm, and
 * the scale that this is relative to. */
#ifndef TH_LAPLACE_LEVELS_H
#define TH_LAPLACE_LEVELS_H

#include "solve/laplace/image.h"

typedef struct {
    double difference, scale;
} th_reading;

/* The nanoseconds that th_image_solve() takes. */
double th_term_time(const th_stack *stack, double t, size_t level);

/* The curve of y at t, for the caller to free. `below` is that of the level below, or NULL. */
taho_status th_invert_profile(th_curve **out, th_image *image, const th_goal *goal, size_t level,
                              const th_curve *below, th_meter *meter, th_reading *reading);
double th_profile_time(const th_stack *stack, double t, size_t level);

/* Times within a factor of 8 share a line. A group is left as it is once it has twice been far
 * within the tolerance. */
enum { TH_GROUPS = 32 };

typedef struct {
    double *flux, *doubt; /* [k][count]: the latest values, and the difference at each */
    int settled[TH_GROUPS];
} th_trace;

taho_status th_invert_history(th_trace *trace, th_image *image, const th_goal *goal, size_t level,
                              th_meter *meter, th_reading *reading);
double th_history_time(const th_trace *trace, const th_stack *stack, const th_goal *goal,
                       size_t level);

#endif
