/* Searching a box of u for the places where the slopes of some functions are least. */
#ifndef TH_RANGE_H
#define TH_RANGE_H

#include "base/space.h"

/* Borrows its corners, each of shape [k]. */
typedef struct {
    size_t k;
    const double *low, *high;
} th_range;

/* Checks a caller's u_min and u_max. */
taho_status th_range_check(const th_range *range);

typedef taho_status th_visit_fn(void *context, const double *u);

/* Visits 1,024 points spread over the box. They include its corners, for k up to 9. */
taho_status th_range_sample(const th_range *range, th_visit_fn *visit, void *context);

/* Visits every point at which a slope of one of the functions can be least or greatest. If the
 * space has a callback, it can only sample. */
taho_status th_range_search(const th_range *range, const th_space *space, size_t count,
                            const double *functions, th_visit_fn *visit, void *context);

#endif
