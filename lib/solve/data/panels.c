/* From left to right, a stretch is fitted by a polynomial, or else split: at a break if it has one,
 * and otherwise where the fit failed. */
#include "solve/data/panels.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/data/breaks.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    NODES = TH_PANEL_NODES + 2, /* Gauss's, and the two ends as a check */
    BATCH = 16 * TH_LEGENDRE_BATCH,
    DEPTH = 256,          /* of the splits that wait; a stretch this deep is kept as it is */
    LEAST_SCAN = 8192,    /* points that check the fits */
    MOST_SCAN = 1 << 20,  /* for up to 32 rows, and fewer for more */
    BUSY_SCAN = 2048,     /* with fewer of them off the base, it looks closer */
    FIRST_PANELS = 1024,  /* a function that needs more may have noise, so less is asked of it */
    MOST_VALUES = 1 << 18 /* panels times rows */
};

/* Data are often symmetric, and a split must not fall on a break by chance. */
static const double OFF_CENTRE = 0.4859;
/* A fit may miss a value by so many times its last coefficients. */
static const double SLACK = 8;

typedef struct {
    th_function function;
    th_panels *panels;
    size_t capacity, most; /* of panels */
    double accuracy;
    double resolution; /* the rounding of x */
    double narrowest;  /* a stretch that is no wider is kept as it is */
    double scan;       /* the distance between the points that check the fits */
    double blur;       /* of the last panel's end */
    double *x, *values;
} search;

static double allowed(const search *s) {
    return fmax(s->accuracy * s->panels->height, s->panels->noise);
}

static void note_range(const search *s, size_t first_row, size_t points) {
    th_panels *panels = s->panels;
    for (size_t r = first_row; r < panels->rows; r++) {
        const double *y = s->values + (r - first_row) * points;
        double *range = panels->range + 2 * r;
        double low[4] = {range[0], range[0], range[0], range[0]};
        double high[4] = {range[1], range[1], range[1], range[1]};
        for (size_t j = 0; j < points; j += 4) /* four chains at once */
            for (size_t l = 0; l < 4; l++) {
                const double value = y[th_min(j + l, points - 1)];
                low[l] = low[l] < value ? low[l] : value;
                high[l] = high[l] > value ? high[l] : value;
            }
        range[0] = fmin(fmin(low[0], low[1]), fmin(low[2], low[3]));
        range[1] = fmax(fmax(high[0], high[1]), fmax(high[2], high[3]));
        const double base = s->function.base ? s->function.base[r] : 0;
        panels->height = fmax(panels->height, fmax(range[1] - base, base - range[0]));
        panels->noise = fmax(panels->noise, 16 * DBL_EPSILON * fmax(range[1], -range[0]));
    }
}

static taho_status make_room(search *s) {
    th_panels *panels = s->panels;
    if (panels->count < s->capacity)
        return TAHO_OK;
    const size_t capacity = th_max(4, 4 * s->capacity);
    const size_t each = panels->rows * TH_PANEL_NODES;
    th_break *breaks =
        th_alloc(1, capacity * sizeof *breaks + (capacity * (each + 1) + 1) * sizeof(double));
    if (!breaks)
        return TAHO_ERROR_MEMORY;
    double *edges = (double *)(breaks + capacity);
    edges[0] = s->function.low;
    if (panels->breaks) {
        memcpy(breaks, panels->breaks, panels->break_count * sizeof *breaks);
        memcpy(edges, panels->edges, (panels->count + 1) * sizeof *edges);
        memcpy(edges + capacity + 1, panels->coefficients, panels->count * each * sizeof *edges);
    }
    free(panels->breaks);
    panels->breaks = breaks;
    panels->edges = edges;
    panels->coefficients = edges + capacity + 1;
    s->capacity = capacity;
    return TAHO_OK;
}

/* Fits the next panel. *miss is what its own nodes show of the error, and *jitter what the rounding
 * of x explains. */
static taho_status fit(const search *s, double low, double high, const double *sure, double *miss,
                       double *jitter) {
    const th_panels *panels = s->panels;
    const double half = (high - low) / 2;
    const double inset = fmin(s->resolution, half / 2);
    for (size_t j = 0; j < TH_PANEL_NODES; j++)
        s->x[j + 1] = fmin(fmax(low + half * (1 + th_gauss_nodes[j]), low + inset), high - inset);
    s->x[0] = sure[0];
    s->x[NODES - 1] = sure[1];
    TH_TRY(s->function.evaluate(s->function.context, NODES, s->x, s->values));
    note_range(s, 0, NODES);
    *miss = *jitter = 0;
    for (size_t r = 0; r < panels->rows; r++) {
        const double *y = s->values + r * NODES;
        double *c = panels->coefficients + (panels->count * panels->rows + r) * TH_PANEL_NODES;
        th_legendre_fit(y + 1, c);
        for (size_t n = TH_PANEL_NODES - 3; n < TH_PANEL_NODES; n++)
            *miss = fmax(*miss, SLACK * fabs(c[n]));
        for (size_t n = th_legendre_degree(c, panels->noise / 2) + 1; n < TH_PANEL_NODES; n++)
            c[n] = 0;
        *miss = fmax(*miss, fmax(fabs(th_legendre(c, (sure[0] - low) / half - 1) - y[0]),
                                 fabs(th_legendre(c, 1 - (high - sure[1]) / half) - y[NODES - 1])));
        *jitter = fmax(*jitter, (fabs(c[1]) + 3 * fabs(c[2]) + 6 * fabs(c[3])) * inset / half);
    }
    return TAHO_OK;
}

/* Compares a batch of values with the next panel's polynomials. */
static void compare(const search *s, size_t first_row, size_t points, double middle, double half,
                    double *miss, double *where) {
    const th_panels *panels = s->panels;
    for (size_t r = first_row; r < panels->rows; r++) {
        const double *c = th_panel(panels, panels->count, r);
        const size_t degree = th_legendre_degree(c, allowed(s) / TH_PANEL_NODES);
        const double *y = s->values + (r - first_row) * points;
        for (size_t first = 0; first < points; first += TH_LEGENDRE_BATCH) {
            double places[TH_LEGENDRE_BATCH];
            double fitted[TH_LEGENDRE_BATCH];
            for (size_t j = 0; j < TH_LEGENDRE_BATCH; j++)
                places[j] = (s->x[first + j] - middle) * (1 / half);
            th_legendre_batch(c, degree, places, fitted);
            double worst = *miss;
            for (size_t j = first; j < th_min(points, first + TH_LEGENDRE_BATCH); j++)
                if (fabs(fitted[j - first] - y[j]) > worst) {
                    worst = fabs(fitted[j - first] - y[j]);
                    *where = s->x[j];
                }
            *miss = worst;
        }
    }
}

/* Checks the next panel at the points of the scan, until it misses by more than `most`. */
static taho_status scan(const search *s, double low, double high, const double *sure, double most,
                        double *miss, double *where) {
    const th_function *function = &s->function;
    const size_t first_row = function->rows - function->probe_rows;
    const double origin = function->low + OFF_CENTRE * s->scan;
    const double first = ceil((sure[0] + s->resolution - origin) / s->scan);
    const double end = ceil((sure[1] - s->resolution - origin) / s->scan);
    const size_t total = end > first ? (size_t)(end - first) : 0;
    for (size_t done = 0; done < total && *miss <= most; done += BATCH) {
        const size_t points = th_min(BATCH, total - done);
        const double start = origin + (first + (double)done) * s->scan;
        for (int j = 0; j < (int)points; j++)
            s->x[j] = start + j * s->scan;
        TH_TRY(function->probe(function->context, points, s->x, s->values));
        note_range(s, first_row, points);
        compare(s, first_row, points, (low + high) / 2, (high - low) / 2, miss, where);
    }
    return TAHO_OK;
}

/* Keeps the stretch from the last panel to `high` as a panel, or else gives a place to split it. */
static taho_status try_stretch(search *s, th_cut end, bool must_keep, th_cut *split) {
    th_panels *panels = s->panels;
    TH_TRY(make_room(s));
    const double low = panels->edges[panels->count];
    const double high = end.x;
    /* Nearer the ends than this, a value may belong to the other side. */
    const double sure[2] = {low + fmin(s->resolution + s->blur, (high - low) / 4),
                            high - fmin(s->resolution + end.blur, (high - low) / 4)};
    double miss = 0;
    double jitter = 0;
    TH_TRY(fit(s, low, high, sure, &miss, &jitter));
    const double most = SLACK * fmax(allowed(s), jitter);
    const bool fits = miss <= most;
    *split = (th_cut){low + OFF_CENTRE * (high - low), 0, false};
    if (fits)
        TH_TRY(scan(s, low, high, sure, most, &miss, &split->x));
    if (must_keep || high - low <= s->narrowest || miss <= fmax(most, SLACK * allowed(s))) {
        if (high - low > 64 * s->resolution)
            panels->misfit = fmax(panels->misfit, miss);
        panels->edges[++panels->count] = high;
        s->blur = end.blur;
        split->x = NAN;
        return TAHO_OK;
    }
    th_cut found = *split;
    if (!fits)
        TH_TRY(th_find_break(&s->function, sure[0], sure[1], s->resolution, panels->noise,
                             s->values, &found));
    /* Beside a singularity at an end of the stretch, the search ends a few roundings away. */
    if (fmin(found.x - low, high - found.x) > 256 * s->resolution + found.blur)
        *split = found;
    return TAHO_OK;
}

/* Adds panels up to a cut. It stops short if there are too many. */
static taho_status cover(search *s, th_cut end) {
    th_panels *panels = s->panels;
    th_cut waiting[DEPTH] = {end};
    for (size_t depth = 1; depth > 0 && panels->count < s->most;) {
        const th_cut *next = &waiting[depth - 1];
        th_cut split;
        TH_TRY(try_stretch(s, *next, depth == DEPTH, &split));
        if (!isnan(split.x)) {
            waiting[depth++] = split;
            continue;
        }
        if (next->is_break)
            panels->breaks[panels->break_count++].x = next->x;
        depth--;
    }
    return TAHO_OK;
}

static taho_status cover_all(search *s) {
    const th_function *function = &s->function;
    th_panels *panels = s->panels;
    panels->count = panels->break_count = 0;
    panels->misfit = s->blur = 0;
    double reached = function->low;
    for (size_t n = 0; n < function->stated; n++) {
        const double x = function->statement[n];
        if (x > reached + 4 * s->resolution && x < function->high - 4 * s->resolution)
            TH_TRY(cover(s, (th_cut){reached = x, 0, true}));
    }
    return cover(s, (th_cut){function->high, 0, false});
}

/* It asks for less and less, and at last takes what a fixed width of panel gives. */
static taho_status resolve(search *s) {
    const th_function *function = &s->function;
    const size_t most = th_max(4 * (size_t)FIRST_PANELS, MOST_VALUES / function->rows);
    static const double shares[] = {1e-6, 1e-3, 1.0 / 64};
    for (size_t attempt = 0; attempt < 3; attempt++) {
        const bool is_last = attempt == 2;
        s->accuracy = shares[attempt] * function->accuracy;
        s->most = is_last ? SIZE_MAX : function->stated + (attempt ? most : FIRST_PANELS);
        s->narrowest = fmax(8 * s->resolution,
                            is_last ? 8 * (function->high - function->low) / (double)most : 0);
        TH_TRY(cover_all(s));
        if (s->panels->edges[s->panels->count] == function->high)
            break;
    }
    return TAHO_OK;
}

static double busy_length(const search *s) {
    const th_panels *panels = s->panels;
    double length = 0;
    for (size_t p = 0; p < panels->count; p++)
        if (!th_panel_is_level(panels, p, s->function.base, panels->noise))
            length += panels->edges[p + 1] - panels->edges[p];
    return length;
}

static taho_status find(search *s) {
    const th_function *function = &s->function;
    th_panels *panels = s->panels;
    const double length = function->high - function->low;
    const double closest =
        length / fmin(MOST_SCAN, 32.0 * MOST_SCAN / (double)function->probe_rows);
    for (size_t r = 0; r < function->rows; r++) {
        panels->range[2 * r] = HUGE_VAL;
        panels->range[2 * r + 1] = -HUGE_VAL;
    }
    s->scan = fmin(length / LEAST_SCAN, function->detail > 0 ? function->detail / 2 : length);
    TH_TRY(resolve(s));
    const double closer = fmax(closest, busy_length(s) / BUSY_SCAN);
    if (closer < s->scan && !function->is_cursory) {
        s->scan = closer;
        TH_TRY(resolve(s));
    }
    for (size_t p = 1, n = 0; n < panels->break_count; p++)
        if (panels->edges[p] == panels->breaks[n].x)
            panels->breaks[n++] =
                th_measure_break(panels, p, fmax(panels->misfit, SLACK * panels->noise));
    return TAHO_OK;
}

taho_status th_panels_find(th_panels *panels, const th_function *function) {
    search s = {.function = *function, .panels = panels};
    if (!function->probe) {
        s.function.probe = function->evaluate;
        s.function.probe_rows = function->rows;
    }
    s.resolution = 4 * DBL_EPSILON * fmax(fabs(function->low), fabs(function->high));
    *panels = (th_panels){.rows = function->rows, .noise = DBL_MIN / DBL_EPSILON};
    panels->range = th_alloc(2 * function->rows, sizeof *panels->range);
    s.x = th_alloc(BATCH + th_max(BATCH * s.function.probe_rows, NODES * function->rows),
                   sizeof *s.x);
    s.values = s.x ? s.x + BATCH : NULL;
    const taho_status status = panels->range && s.x ? find(&s) : TAHO_ERROR_MEMORY;
    free(s.x);
    if (status != TAHO_OK)
        th_panels_clear(panels);
    return status;
}

void th_panels_clear(th_panels *panels) {
    free(panels->breaks); /* the edges and the coefficients follow them */
    free(panels->range);
    *panels = (th_panels){0};
}

bool th_panel_is_level(const th_panels *panels, size_t panel, const double *level, double margin) {
    for (size_t r = 0; r < panels->rows; r++) {
        const double *c = th_panel(panels, panel, r);
        if (th_legendre_degree(c, margin) > 0 || fabs(c[0] - (level ? level[r] : 0)) > margin)
            return false;
    }
    return true;
}
