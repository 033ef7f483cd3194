/* The search closes in on the largest fourth difference, four times closer in each round. On
 * smooth values that difference falls by 4⁴ a round, but at a jump in the p-th derivative by 4^p.
 */
#include "solve/data/breaks.h"

#include "base/error.h"

#include <math.h>

static const double SMOOTH_FALL = 160; /* between 4³ and 4⁴ */
/* A fourth difference may gather 16 roundings. One that is to be trusted is far above that. */
static const double TRUSTED = 512;

/* *first is the index in `values` at which it starts. */
static double largest_difference(size_t rows, const double *values, size_t *first) {
    double largest = 0;
    for (size_t row = 0; row < rows * TH_ZOOM_POINTS; row += TH_ZOOM_POINTS)
        for (const double *y = values + row; y + 4 < values + row + TH_ZOOM_POINTS; y++) {
            const double size = fabs(y[0] - 4 * y[1] + 6 * y[2] - 4 * y[3] + y[4]);
            if (size > largest) {
                largest = size;
                *first = (size_t)(y - values);
            }
        }
    return largest;
}

/* Where the lines through the outer quarters of a row cross, from 0 to 1; or else the middle. */
static double crossing(const double *y) {
    const double slopes[2] = {4 * (y[4] - y[0]), 4 * (y[16] - y[12])};
    const double place = (y[16] - slopes[1] - y[0]) / (slopes[0] - slopes[1]);
    return place > 0.25 && place < 0.75 ? place : 0.5;
}

/* The most that a row changes over the first or the last interval, which are clear of the break. */
static double outer_change(size_t rows, const double *values) {
    double change = 0;
    for (const double *y = values; y < values + rows * TH_ZOOM_POINTS; y += TH_ZOOM_POINTS)
        change = fmax(change,
                      fmax(fabs(y[1] - y[0]), fabs(y[TH_ZOOM_POINTS - 1] - y[TH_ZOOM_POINTS - 2])));
    return change;
}

taho_status th_find_break(const th_function *function, double low, double high, double resolution,
                          double noise, double *values, th_cut *cut) {
    double last = 0;
    size_t first = 0;
    for (size_t round = 0;; round++) {
        double x[TH_ZOOM_POINTS];
        for (size_t j = 0; j < TH_ZOOM_POINTS; j++)
            x[j] = fmin(low + (high - low) * (double)j / (TH_ZOOM_POINTS - 1), high);
        TH_TRY(function->evaluate(function->context, TH_ZOOM_POINTS, x, values));
        const double size = largest_difference(function->rows, values, &first);
        const double jitter =
            outer_change(function->rows, values) * fmin(resolution / (x[1] - x[0]), 1 / TRUSTED);
        const bool is_last = size <= TRUSTED * fmax(noise, jitter) || high - low <= resolution;
        if (SMOOTH_FALL * size < last || (is_last && round < 3))
            return TAHO_OK;
        if (is_last)
            break;
        last = size;
        low = x[first % TH_ZOOM_POINTS];
        high = x[first % TH_ZOOM_POINTS + 4];
    }
    const double *row = values + first / TH_ZOOM_POINTS * TH_ZOOM_POINTS;
    *cut = (th_cut){low + (high - low) * crossing(row), high - low, true};
    return TAHO_OK;
}

th_break th_measure_break(const th_panels *panels, size_t panel, double error) {
    const double *edge = panels->edges + panel;
    const double half[2] = {(edge[0] - edge[-1]) / 2, (edge[1] - edge[0]) / 2};
    th_break found = {.x = edge[0]};
    for (size_t r = 0; r < panels->rows; r++) {
        const double *left = th_panel(panels, panel - 1, r);
        const double *right = th_panel(panels, panel, r);
        found.jump = fmax(found.jump, fabs(th_legendre(right, -1) - th_legendre(left, 1)));
        found.kink = fmax(found.kink, fabs(th_legendre_slope(right, -1) / half[1] -
                                           th_legendre_slope(left, 1) / half[0]));
    }
    return th_break_beyond(found, error, fmin(half[0], half[1]));
}

th_break th_break_beyond(th_break found, double error, double half_width) {
    if (found.jump <= 2 * error)
        found.jump = 0;
    /* Markov: a polynomial's slope is at most its degree squared times its size. */
    if (found.kink * half_width <= TH_PANEL_NODES * TH_PANEL_NODES * error)
        found.kink = 0;
    return found;
}
