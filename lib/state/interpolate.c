/* Essentially non-oscillatory interpolation with subcell resolution: fourth differences show where
 * a row is rough, and the polynomial comes from the side where it is not. */
#include "state/interpolate.h"

#include <math.h>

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

/* The row breaks between u[0] and u[1]. If the cubics from the two sides cross there, it is a kink
 * at that crossing. Otherwise it is a jump, whose place the values do not tell, so it blends them.
 */
static double across_break(const double *u, double s) {
    const double gap[2] = {polynomial(u + 1, 4, -1) - u[0], u[1] - polynomial(u - 3, 4, 4)};
    const double left = polynomial(u - 3, 4, 3 + s);
    const double right = polynomial(u + 1, 4, s - 1);
    if ((gap[0] < 0) == (gap[1] < 0))
        return left + s * (right - left);
    return (right < left) == (gap[0] < 0) ? left : right;
}

/* Between u[0] and u[1]. */
static double between(const double *u, double s) {
    if (fmin(fourth(u - 3), fourth(u)) > CONTRAST * larger(fourth(u - 4), fourth(u + 1)))
        return across_break(u, s);
    const int side = roughness(u - 4) < roughness(u) ? -4 : 0;
    const int first = roughness(u - 2) > CONTRAST * roughness(u + side) ? side : -2;
    const double value = polynomial(u + first, 6, s - first);
    double slope = 0;
    for (int n = first; n < first + 5; n++)
        slope = larger(slope, fabs(u[n + 1] - u[n]));
    if (roughness(u + first) <= slope / 2)
        return value;
    return fmax(fmin(u[0], u[1]), fmin(value, fmax(u[0], u[1]))); /* no stencil is smooth */
}

double th_interpolate(const th_line *line, double position) {
    const double cells = (double)line->cells;
    if (line->periodic)
        position = fmod(position, cells);
    else if (!(position > -1 && position < cells))
        return line->beyond[position > 0];
    const double whole = floor(position);
    double u[2 * REACH + 2];
    bool has_negative = false;
    for (ptrdiff_t n = 0; n < 2 * REACH + 2; n++) {
        u[n] = th_line_at(line, (ptrdiff_t)whole - REACH + n);
        has_negative |= u[n] < 0;
    }
    const double value = position == whole ? u[REACH] : between(u + REACH, position - whole);
    return has_negative || value > 0 ? value : 0;
}
