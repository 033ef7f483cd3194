/* From left to right, a stretch is fitted by a polynomial, or else split: at a break if it has one,
 * and otherwise where the fit failed. */
#include "solve/data/panels.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/data/breaks.h"
#include "solve/data/fitting.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEPTH = 256,          /* of the splits that wait; a stretch this deep is kept as it is */
    LEAST_SCAN = 8192,    /* points that check the fits */
    MOST_SCAN = 1 << 20,  /* for up to 32 rows, and fewer for more */
    BUSY_SCAN = 2048,     /* with fewer of them off the base, it looks closer */
    FIRST_PANELS = 1024,  /* a function that needs more may have noise, so less is asked of it */
    MOST_VALUES = 1 << 18 /* panels times rows */
};

typedef struct {
    th_fitting fitting;
    size_t capacity, most; /* of panels */
    double narrowest;      /* a stretch that is no wider is kept as it is */
    double blur;           /* of the last panel's end */
} search;

/* Data are often symmetric, and a split must not fall on a break by chance. */
static const double OFF_CENTRE = 0.4859;

static taho_status make_room(search *s) {
    th_panels *panels = s->fitting.panels;
    if (panels->count < s->capacity)
        return TAHO_OK;
    const size_t capacity = th_max(4, 4 * s->capacity);
    const size_t each = panels->rows * TH_PANEL_NODES;
    th_break *breaks =
        th_alloc(1, capacity * sizeof *breaks + (capacity * (each + 1) + 1) * sizeof(double));
    if (!breaks)
        return TAHO_ERROR_MEMORY;
    double *edges = (double *)(breaks + capacity);
    edges[0] = s->fitting.function.low;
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

/* Keeps the stretch from the last panel to `high` as a panel, or else gives a place to split it. */
static taho_status try_stretch(search *s, th_cut end, bool must_keep, th_cut *split) {
    th_panels *panels = s->fitting.panels;
    TH_TRY(make_room(s));
    const double low = panels->edges[panels->count];
    const double high = end.x;
    /* Nearer the ends than this, a value may belong to the other side. */
    const double sure[2] = {low + fmin(s->fitting.resolution + s->blur, (high - low) / 4),
                            high - fmin(s->fitting.resolution + end.blur, (high - low) / 4)};
    double miss = 0;
    double jitter = 0;
    TH_TRY(th_fit_nodes(&s->fitting, low, high, sure, &miss, &jitter));
    const double most = TH_FIT_SLACK * fmax(th_fit_allowed(&s->fitting), jitter);
    const bool fits = miss <= most;
    *split = (th_cut){low + OFF_CENTRE * (high - low), 0, false};
    if (fits)
        TH_TRY(th_fit_scan(&s->fitting, low, high, sure, most, &miss, &split->x));
    if (must_keep || high - low <= s->narrowest ||
        miss <= fmax(most, TH_FIT_SLACK * th_fit_allowed(&s->fitting))) {
        if (high - low > 64 * s->fitting.resolution)
            panels->misfit = fmax(panels->misfit, miss);
        panels->edges[++panels->count] = high;
        s->blur = end.blur;
        split->x = NAN;
        return TAHO_OK;
    }
    th_cut found = *split;
    if (!fits)
        TH_TRY(th_find_break(&s->fitting.function, sure[0], sure[1], s->fitting.resolution,
                             panels->noise, s->fitting.values, &found));
    /* Beside a singularity at an end of the stretch, the search ends a few roundings away. */
    if (fmin(found.x - low, high - found.x) > 256 * s->fitting.resolution + found.blur)
        *split = found;
    return TAHO_OK;
}

/* Adds panels up to a cut. It stops short if there are too many. */
static taho_status cover(search *s, th_cut end) {
    th_panels *panels = s->fitting.panels;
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
    const th_function *function = &s->fitting.function;
    th_panels *panels = s->fitting.panels;
    panels->count = panels->break_count = 0;
    panels->misfit = s->blur = 0;
    double reached = function->low;
    for (size_t n = 0; n < function->stated; n++) {
        const double x = function->statement[n];
        if (x > reached + 4 * s->fitting.resolution &&
            x < function->high - 4 * s->fitting.resolution)
            TH_TRY(cover(s, (th_cut){reached = x, 0, true}));
    }
    return cover(s, (th_cut){function->high, 0, false});
}

/* Noise needs many panels only if it is resolved, so it first asks for less and less with few. At
 * last it takes what a fixed width of panel gives. */
static taho_status resolve(search *s) {
    static const struct {
        double share; /* of the accuracy that is needed */
        bool has_many;
    } attempts[] = {
        {1e-6, false}, {1e-3, false}, {1.0 / 64, false}, {1e-3, true}, {1.0 / 64, true}};
    enum { ATTEMPTS = sizeof attempts / sizeof *attempts };
    const th_function *function = &s->fitting.function;
    const size_t most = th_max(4 * (size_t)FIRST_PANELS, MOST_VALUES / function->rows);
    for (size_t n = 0; n < ATTEMPTS; n++) {
        const bool is_last = n + 1 == ATTEMPTS;
        s->fitting.accuracy = attempts[n].share * function->accuracy;
        s->most =
            is_last ? SIZE_MAX : function->stated + (attempts[n].has_many ? most : FIRST_PANELS);
        s->narrowest = fmax(8 * s->fitting.resolution,
                            is_last ? 8 * (function->high - function->low) / (double)most : 0);
        TH_TRY(cover_all(s));
        if (s->fitting.panels->edges[s->fitting.panels->count] == function->high)
            break;
    }
    return TAHO_OK;
}

static double busy_length(const search *s) {
    const th_panels *panels = s->fitting.panels;
    double length = 0;
    for (size_t p = 0; p < panels->count; p++)
        if (!th_panel_is_level(panels, p, s->fitting.function.base, panels->noise))
            length += panels->edges[p + 1] - panels->edges[p];
    return length;
}

static taho_status find(search *s) {
    const th_function *function = &s->fitting.function;
    th_panels *panels = s->fitting.panels;
    const double length = function->high - function->low;
    const double closest =
        length / fmin(MOST_SCAN, 32.0 * MOST_SCAN / (double)function->probe_rows);
    for (size_t r = 0; r < function->rows; r++) {
        panels->range[2 * r] = HUGE_VAL;
        panels->range[2 * r + 1] = -HUGE_VAL;
    }
    s->fitting.scan =
        fmin(length / LEAST_SCAN, function->detail > 0 ? function->detail / 2 : length);
    TH_TRY(resolve(s));
    const double closer = fmax(closest, busy_length(s) / BUSY_SCAN);
    if (closer < s->fitting.scan && !function->is_cursory) {
        s->fitting.scan = closer;
        TH_TRY(resolve(s));
    }
    for (size_t p = 1, n = 0; n < panels->break_count; p++)
        if (panels->edges[p] == panels->breaks[n].x)
            panels->breaks[n++] =
                th_measure_break(panels, p, fmax(panels->misfit, TH_FIT_SLACK * panels->noise));
    return TAHO_OK;
}

taho_status th_panels_find(th_panels *panels, const th_function *function) {
    search s = {.fitting = {.function = *function, .panels = panels}};
    if (!function->probe) {
        s.fitting.function.probe = function->evaluate;
        s.fitting.function.probe_rows = function->rows;
    }
    s.fitting.resolution = 4 * DBL_EPSILON * fmax(fabs(function->low), fabs(function->high));
    *panels = (th_panels){.rows = function->rows, .noise = DBL_MIN / DBL_EPSILON};
    panels->range = th_alloc(2 * function->rows, sizeof *panels->range);
    s.fitting.x = th_alloc(TH_FIT_BATCH + th_max(TH_FIT_BATCH * s.fitting.function.probe_rows,
                                                 TH_FIT_NODES * function->rows),
                           sizeof *s.fitting.x);
    s.fitting.values = s.fitting.x ? s.fitting.x + TH_FIT_BATCH : NULL;
    const taho_status status = panels->range && s.fitting.x ? find(&s) : TAHO_ERROR_MEMORY;
    free(s.fitting.x);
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
