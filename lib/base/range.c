#include "base/range.h"

#include "base/error.h"
#include "base/polynomial.h"

#include <math.h>

enum { SAMPLES = 1024, MOST_CORNER_BITS = 9 };

taho_status th_range_check(const th_range *range) {
    TH_TRY(th_check_values("u_min", range->low, range->k));
    TH_TRY(th_check_values("u_max", range->high, range->k));
    for (size_t c = 0; c < range->k; c++)
        if (range->low[c] > range->high[c])
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "u_min[%zu] is %g; it must not be above u_max, %g",
                           c, range->low[c], range->high[c]);
    return TAHO_OK;
}

/* The digits of n in a base, mirrored about the point: one coordinate of Halton's sequence. */
static double mirrored_digits(size_t n, size_t base) {
    double value = 0;
    double place = 1;
    for (; n > 0; n /= base) {
        place /= (double)base;
        value += place * (double)(n % base);
    }
    return value;
}

taho_status th_range_sample(const th_range *range, th_visit_fn *visit, void *context) {
    static const size_t primes[TAHO_MAX_COMPONENTS] = {2,  3,  5,  7,  11, 13, 17, 19,
                                                       23, 29, 31, 37, 41, 43, 47, 53};
    const size_t corners = (size_t)1 << (range->k < MOST_CORNER_BITS ? range->k : MOST_CORNER_BITS);
    for (size_t n = 0; n < SAMPLES; n++) {
        double u[TAHO_MAX_COMPONENTS];
        for (size_t c = 0; c < range->k; c++) {
            const double s = n < corners ? (double)(n >> c % MOST_CORNER_BITS & 1)
                                         : mirrored_digits(n - corners + 1, primes[c]);
            u[c] = fmin(fmax((1 - s) * range->low[c] + s * range->high[c], range->low[c]),
                        range->high[c]);
        }
        TH_TRY(visit(context, u));
    }
    return TAHO_OK;
}

/* The points of an open interval where p'' changes sign. */
static taho_status visit_inflections(size_t terms, const double *p, double low, double high,
                                     th_visit_fn *visit, void *context) {
    double slope[TAHO_MAX_TERMS];
    double points[TAHO_MAX_TERMS];
    for (size_t n = 1; n < terms; n++)
        slope[n - 1] = (double)n * p[n];
    for (size_t e = th_polynomial_extrema(terms - 1, slope, points); e-- > 0;)
        if (points[e] > low && points[e] < high)
            TH_TRY(visit(context, points + e));
    return TAHO_OK;
}

taho_status th_range_search(const th_range *range, const th_space *space, size_t count,
                            const double *functions, th_visit_fn *visit, void *context) {
    if (space->callback)
        return th_range_sample(range, visit, context);
    if (space->k > 1 || *range->low == *range->high)
        return visit(context, range->low); /* for k > 1 the functions are linear */
    const size_t terms = th_space_columns(space);
    double low = *range->low;
    for (size_t piece = th_space_piece(space, low); low < *range->high; piece++) {
        const double next = piece + 1 < space->pieces ? space->breaks[piece] : HUGE_VAL;
        /* A slope may jump at a break, which belongs to the piece above it. */
        const double high = fmin(nextafter(next, low), *range->high);
        TH_TRY(visit(context, &low));
        TH_TRY(visit(context, &high));
        for (size_t n = 0; n < count; n++)
            TH_TRY(visit_inflections(terms, functions + (n * space->pieces + piece) * terms, low,
                                     high, visit, context));
        low = next;
    }
    return TAHO_OK;
}
