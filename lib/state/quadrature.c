/* Averages by the 4-point Gauss–Lobatto rule and its 7-point Kronrod extension, halving wherever
 * they disagree. Lobatto nodes include the ends, so no kink or jump can hide beside one.
 * A batch of cells owes nothing to the others, so any part of a grid gets the bits of the whole. */
#include "state/quadrature.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/rounding.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NODES = 7,
    CELLS = 128,      /* in a batch */
    ROOM = 8 * CELLS, /* for its open intervals */
    LEVELS = 46
};

/* A jump this near a face, in cell widths, was meant to lie on it. */
#define LEAST_MARGIN 1e-9

static const double node[NODES] = {-0.5, -0.40824829046386302, -0.22360679774997897,
                                   0,    0.22360679774997897,  0.40824829046386302,
                                   0.5};
static const double kronrod[NODES] = {77.0 / 2940,  432.0 / 2940, 625.0 / 2940, 672.0 / 2940,
                                      625.0 / 2940, 432.0 / 2940, 77.0 / 2940};
static const double lobatto[NODES] = {1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12};

typedef struct {
    size_t cell;
    double centre; /* from the cell's, in cell widths */
} interval;

/* How a function is asked. */
typedef struct {
    const char *name;
    bool is_signed;
    bool is_local; /* its small values matter beside its large ones, as rates do */
    double reach;  /* from a cell's centre, in cell widths */
} manner;

typedef struct {
    manner asked;
    interval open[2][ROOM]; /* at this level and the next */
    double doubts[ROOM];
    double x[ROOM * NODES];
    double surveyed[TAHO_MAX_UNKNOWNS]; /* the largest |value| of each row over the grid, roughly */
    double size[TAHO_MAX_UNKNOWNS];     /* the same, with what this batch has seen so far */
    double *means;                      /* [rows][CELLS] */
    double samples[];                   /* [rows][points] */
} workspace;

static taho_status sample(const th_profile *profile, workspace *work, size_t points) {
    const manner *asked = &work->asked;
    const double *samples = work->samples;
    const int returned = profile->function(profile->context, points, work->x, work->samples);
    TH_TRY(th_check_callback(asked->name, returned, NULL, 0));
    for (size_t n = 0; n < profile->rows * points; n++)
        if (!isfinite(samples[n]) || (!asked->is_signed && isless(samples[n], 0)))
            return TH_FAIL(TAHO_ERROR_CALLBACK,
                           "the %s callback gave %g in row %zu at x = %.15g; it must be finite%s",
                           asked->name, samples[n], n / points, work->x[n % points],
                           asked->is_signed ? "" : " and at least 0");
    return TAHO_OK;
}

/* Taken about the middle value, so that a constant's mean is exact. */
static double mean(const double *weights, const double *samples) {
    double sum = 0;
    for (size_t n = 0; n < NODES; n++)
        sum += weights[n] * (samples[n] - samples[NODES / 2]);
    return samples[NODES / 2] + sum;
}

/* An interval's likely share of its cell's error, relative to the size of the rows. If small values
 * matter, it is relative to the interval's own, unless it may be the rounding of the large ones. */
static double doubt_in(const th_profile *profile, const workspace *work, const double *samples,
                       size_t points, double width) {
    double doubt = 0;
    for (size_t r = 0; r < profile->rows; r++, samples += points) {
        const double gap = fabs(mean(kronrod, samples) - mean(lobatto, samples));
        const bool is_local = work->asked.is_local && gap > TH_ROUNDING * work->size[r];
        if (gap > 0)
            doubt =
                fmax(doubt, width * gap / (is_local ? th_max_abs(NODES, samples) : work->size[r]));
    }
    return doubt;
}

/* The doubt above which an interval is halved. Short of room the worst go first, so that ripples
 * or noise cannot crowd out a jump. */
static double tolerance_for(size_t count, const double *doubts) {
    double tolerance = 1e-13;
    for (;;) {
        size_t above = 0;
        for (size_t n = 0; n < count; n++)
            above += doubts[n] > tolerance;
        if (2 * above <= ROOM)
            return tolerance;
        tolerance *= 2;
    }
}

static taho_status sample_level(const th_profile *profile, workspace *work, const interval *open,
                                size_t count, double width) {
    const size_t points = count * NODES;
    for (size_t p = 0; p < points; p++) {
        const interval *at = &open[p / NODES];
        const double offset = at->centre + width * node[p % NODES];
        const double reach = work->asked.reach;
        const double inside = offset < -reach ? -reach : offset > reach ? reach : offset;
        work->x[p] = profile->x0 + ((double)at->cell + inside) * profile->dx;
    }
    TH_TRY(sample(profile, work, points));
    for (size_t r = 0; r < profile->rows; r++)
        work->size[r] = fmax(work->size[r], th_max_abs(points, work->samples + r * points));
    return TAHO_OK;
}

/* Sets the scale of the tolerance, so that far tails are not refined for their own sake. */
static taho_status survey(const th_profile *profile, workspace *work) {
    const size_t count = th_min(ROOM, profile->cells);
    const double spacing = (double)profile->cells / (double)count;
    for (size_t n = 0; n < count; n++)
        work->x[n] = profile->x0 + floor(((double)n + 0.5) * spacing) * profile->dx;
    TH_TRY(sample(profile, work, count));
    for (size_t r = 0; r < profile->rows; r++)
        work->surveyed[r] = th_max_abs(count, work->samples + r * count);
    return TAHO_OK;
}

static taho_status average_batch(const th_profile *profile, workspace *work, size_t first) {
    memcpy(work->size, work->surveyed, profile->rows * sizeof *work->size);
    memset(work->means, 0, profile->rows * CELLS * sizeof *work->means);
    size_t count = th_min(CELLS, profile->cells - first);
    for (size_t n = 0; n < count; n++)
        work->open[0][n] = (interval){first + n, 0};
    for (int level = 0; count > 0; level++) {
        const double width = ldexp(1, -level);
        const size_t points = count * NODES;
        const interval *open = work->open[level % 2];
        interval *halves = work->open[(level + 1) % 2];
        TH_TRY(sample_level(profile, work, open, count, width));
        for (size_t n = 0; n < count; n++)
            work->doubts[n] = doubt_in(profile, work, work->samples + n * NODES, points, width);
        const double tolerance = tolerance_for(count, work->doubts);
        size_t next = 0;
        for (size_t n = 0; n < count; n++) {
            const double *samples = work->samples + n * NODES;
            if (level < LEVELS && work->doubts[n] > tolerance) {
                halves[next++] = (interval){open[n].cell, open[n].centre - width / 4};
                halves[next++] = (interval){open[n].cell, open[n].centre + width / 4};
                continue;
            }
            for (size_t r = 0; r < profile->rows; r++)
                work->means[r * CELLS + open[n].cell - first] +=
                    width * mean(kronrod, samples + r * points);
        }
        count = next;
    }
    return TAHO_OK;
}

static taho_status point_batch(const th_profile *profile, workspace *work, size_t first,
                               size_t count) {
    for (size_t n = 0; n < count; n++)
        work->x[n] = profile->x0 + (double)(first + n) * profile->dx;
    return sample(profile, work, count);
}

static taho_status in_batches(const th_profile *profile, workspace *work, bool averages,
                              size_t first, size_t cells, double *values, size_t stride) {
    if (averages)
        TH_TRY(survey(profile, work));
    for (size_t j = 0, count = 0; j < cells; j += count) {
        const size_t cell = (first + j) % profile->cells;
        const size_t skip = cell % CELLS;
        count = th_min(th_min(cells - j, profile->cells - cell), averages ? CELLS - skip : ROOM);
        TH_TRY(averages ? average_batch(profile, work, cell - skip)
                        : point_batch(profile, work, cell, count));
        th_copy_rows(profile->rows, count, values + j, stride,
                     averages ? work->means + skip : work->samples, averages ? CELLS : count);
    }
    return TAHO_OK;
}

static taho_status fill(const th_profile *profile, manner asked, bool averages, size_t first,
                        size_t cells, double *values, size_t stride) {
    const size_t samples = profile->rows * ROOM * NODES;
    workspace *work =
        th_alloc(1, sizeof *work + (samples + profile->rows * CELLS) * sizeof(double));
    if (!work)
        return TAHO_ERROR_MEMORY;
    work->asked = asked;
    work->means = work->samples + samples;
    const taho_status status = in_batches(profile, work, averages, first, cells, values, stride);
    free(work);
    return status;
}

taho_status th_profile_part(const th_profile *profile, bool averages, size_t first, size_t cells,
                            double *values, size_t stride) {
    return fill(profile, (manner){"profile", true, false, 0.5}, averages, first, cells, values,
                stride);
}

taho_status th_profile_inner_means(const th_profile *profile, const char *name, bool is_signed,
                                   size_t first, size_t cells, double *values, size_t stride) {
    const double extent = fabs(profile->x0) / profile->dx + (double)profile->cells;
    const double margin = fmin(LEAST_MARGIN + TH_ROUNDING * extent, 0.25);
    return fill(profile, (manner){name, is_signed, true, 0.5 - margin}, true, first, cells, values,
                stride);
}
