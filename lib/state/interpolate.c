/* Essentially non-oscillatory interpolation with subcell resolution: fourth differences show where
 * a row is rough, and the polynomial comes from the side where it is not. */
#include "state/interpolate.h"

#include "base/rounding.h"

#include <math.h>

/* A second difference below this share of the first differences is the rounding of x. */
static const double STRAIGHT = 1e-9;

enum {
    REACH = 4,   /* the values read beyond each end of an interval */
    CONTRAST = 8 /* a stencil is rough if its differences are so many times another's */
};

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* |δ⁴u| on u[0..4]. */
static double fourth(const double *u) {
    return fabs((u[0] - u[2]) + (u[4] - u[2]) - 4 * ((u[1] - u[2]) + (u[3] - u[2])));
}

/* The roughness of u[0..5]. One fourth difference can vanish across a kink, but two cannot. */
static double roughness(const double *u) {
    return larger(fourth(u), fourth(u + 1));
}

/* Newton's polynomial through u[0..count − 1], at s. */
static double polynomial(const double *u, int count, double s) {
    static const double inverse[6] = {1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6};
    double d[6];
    for (int n = 0; n < count; n++)
        d[n] = u[n];
    for (int order = 1; order < count; order++)
        for (int n = count - 1; n >= order; n--)
            d[n] -= d[n - 1];
    double value = 0;
    for (int n = count - 1; n >= 0; n--)
        value = d[n] + value * (s - n) * inverse[n];
    return value;
}

/* The row breaks between u[0] and u[1]. If the polynomials through `count` values on the two sides
 * cross there, or all but meet at an end, it is a kink at that place. Otherwise it is a jump, whose
 * place the values do not tell, so it blends them. */
static double across_break(const double *u, int count, double s) {
    const double *before = u + 1 - count;
    const double gap[2] = {polynomial(u + 1, count, -1) - u[0],
                           u[1] - polynomial(before, count, count)};
    const double left = polynomial(before, count, count - 1 + s);
    const double right = polynomial(u + 1, count, s - 1);
    if ((gap[0] < 0) != (gap[1] < 0))
        return (right < left) == (gap[0] < 0) ? left : right;
    if (CONTRAST * fabs(gap[1]) < fabs(gap[0]))
        return left + s * gap[1];
    if (CONTRAST * fabs(gap[0]) < fabs(gap[1]))
        return right - (1 - s) * gap[0];
    return left + s * (right - left);
}

/* Whether u[0..5] bend by less than they rise. */
static bool is_smooth(const double *u) {
    double slope = 0;
    for (int n = 0; n < 5; n++)
        slope = larger(slope, fabs(u[n + 1] - u[n]));
    return roughness(u) <= slope / 2;
}

/* Straight stretches of three values are too short for fourth differences, so they are looked for
 * first, in u[low..high]. One alone among many may be an inflection. NaN if there are none here. */
static double along_polygon(const double *u, int low, int high, double s) {
    bool flags[2 * REACH + 2] = {false};
    bool *is_straight = flags + REACH;
    int count = 0;
    for (int n = low + 1; n < high; n++) {
        const double bend = fabs((u[n + 1] - u[n]) - (u[n] - u[n - 1]));
        is_straight[n] = bend <= TH_ROUNDING * fabs(u[n]) + STRAIGHT * fabs(u[n + 1] - u[n]);
        count += is_straight[n];
    }
    const bool is_line = high - low == 1 || is_straight[0] || is_straight[1];
    if (is_line && (count > 1 || high - low < 5))
        return u[0] + s * (u[1] - u[0]);
    const bool is_corner = (is_straight[-1] || low == -1) && (is_straight[2] || high == 2) &&
                           (count > 1 || high - low < 5) &&
                           (u[0] - u[-1] < u[1] - u[0]) == (u[1] - u[0] < u[2] - u[1]);
    return is_corner && (is_straight[-1] || is_straight[2]) ? across_break(u, 2, s) : NAN;
}

/* Between u[0] and u[1]. */
static double between(const double *u, double s) {
    if (fmin(fourth(u - 3), fourth(u)) > CONTRAST * larger(fourth(u - 4), fourth(u + 1)))
        return across_break(u, 4, s);
    const int side = roughness(u - 4) < roughness(u) ? -4 : 0;
    const int first = roughness(u - 2) > CONTRAST * roughness(u + side) ? side : -2;
    const double value = polynomial(u + first, 6, s - first);
    return is_smooth(u + first) ? value : fmax(fmin(u[0], u[1]), fmin(value, fmax(u[0], u[1])));
}

/* In the outer half of an end cell the row goes on as it does inside, if it is smooth there. */
static double in_end_cell(const double *u, int low, int high, double s) {
    const int first = s < 0 ? low : high - 5;
    if (high - low >= 5 && is_smooth(u + first))
        return polynomial(u + first, 6, s - first);
    return s < 0 ? u[0] : u[1];
}

double th_interpolate(const th_line *line, double position) {
    const double cells = (double)line->cells;
    if (line->periodic)
        position = fmod(position, cells);
    else if (!(position > -1 && position < cells))
        return line->beyond[position > 0];
    const bool is_inside =
        !line->periodic && cells > 1 && fabs(position - (cells - 1) / 2) <= cells / 2;
    const double whole = is_inside ? fmax(0, fmin(floor(position), cells - 2)) : floor(position);
    const double s = position - whole;
    double window[2 * REACH + 2];
    const double *u = window + REACH;
    bool has_negative = false;
    for (ptrdiff_t n = 0; n < 2 * REACH + 2; n++) {
        window[n] = th_line_at(line, (ptrdiff_t)whole - REACH + n);
        has_negative |= window[n] < 0;
    }
    if (s == 0 || s == 1)
        return u[s > 0];
    const int low = is_inside ? -(int)fmin(whole, REACH) : -REACH;
    const int high = is_inside ? (int)fmin(cells - 1 - whole, REACH + 1) : REACH + 1;
    double value = along_polygon(u, low, high, s);
    if (isnan(value))
        value = s < 0 || s > 1 ? in_end_cell(u, low, high, s) : between(u, s);
    return has_negative || value > 0 ? value : 0;
}
