/* The Jacobian of a callback that gives none, by finite differences.
 *
 * No one step suits components in very different units, such as a density of 1 and an energy of
 * 1e5. So the step starts large and falls by 8 at a time, and each entry keeps the quotient that
 * the next one confirms best. Where even the first is lost in rounding, the step rises instead.
 *
 * A component at or near 0 does not tell its units, and the function may bend on a scale far below
 * any step that rounding would allow in other units. There the steps go much further down, and a
 * quotient is taken from those depths only if the gaps fall as those of a smooth function do.
 *
 * Centred quotients are the most accurate, but at a kink they give the mean of two slopes. So all
 * is done again with the points above alone, and that result is taken where the two disagree.
 * A kink within about 1e-14 of the point cannot be told from rounding, and counts as being at it.
 */
#include "base/differences.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUNGS = 14,
    DEEP_RUNGS = 48, /* down to 1e-48 */
    LEAST_FALL = 16  /* of the gap from rung to rung: truncation falls by 64, and rounding grows */
};

/* The relative error at which a quotient is good enough. */
#define SETTLED 1e-9

typedef enum { CENTRED, ABOVE, BELOW } side;

/* The derivative of one output at one point. */
typedef struct {
    double coarse, fine; /* the quotients at the last step and at this one */
    double noise;        /* the rounding in `fine` */
    double coarse_noise;
    double best, doubt;
    double gaps[2]; /* of the last two rungs, the later first */
    bool is_settled;
} entry;

/* The derivatives along one component. */
typedef struct {
    const th_space *space;
    size_t points, d;
    side side;
    const double *u; /* [k][points] */
    double *moved;   /* [k][points] */
    double *step;    /* [points] */
    double *values;  /* [outputs][points] */
    entry *entries;  /* [outputs][points] */
} ladder;

static size_t count_of(const ladder *l) {
    return l->space->outputs * l->points;
}

static taho_status apply_rule(const ladder *l, side from) {
    static const double rules[3][3][2] = {[CENTRED] = {{-1, -0.5}, {1, 0.5}, {0, 0}},
                                          [ABOVE] = {{0, -1.5}, {1, 2}, {2, -0.5}},
                                          [BELOW] = {{0, 1.5}, {-1, -2}, {-2, 0.5}}};
    const double(*rule)[2] = rules[from]; /* (offset, weight) */
    const th_space *space = l->space;
    for (size_t e = 0; e < count_of(l); e++)
        l->entries[e].fine = l->entries[e].noise = 0;
    for (size_t node = 0; node < 3 && rule[node][1] != 0; node++) {
        memcpy(l->moved, l->u, space->k * l->points * sizeof *l->moved);
        for (size_t j = 0; j < l->points; j++)
            l->moved[l->d * l->points + j] += rule[node][0] * l->step[j];
        const int returned = space->callback(space->context, l->points, l->moved, l->values);
        TH_TRY(th_check_callback("model's or scheme's", returned, l->values, count_of(l)));
        for (size_t e = 0; e < count_of(l); e++) {
            const double term = rule[node][1] / l->step[e % l->points] * l->values[e];
            l->entries[e].fine += term;
            l->entries[e].noise += DBL_EPSILON * fabs(term);
        }
    }
    return TAHO_OK;
}

/* Centred quotients give way to one-sided ones for a callback at the edge of its domain. */
static bool take_quotients(const ladder *l) {
    if (apply_rule(l, l->side) == TAHO_OK)
        return true;
    return l->side == CENTRED &&
           (apply_rule(l, ABOVE) == TAHO_OK || apply_rule(l, BELOW) == TAHO_OK);
}

/* Near the cube root of the rounding unit. */
static double first_step(const ladder *l, size_t j) {
    return ldexp(1, ilogb(fmax(fmax(1, l->space->scale), fabs(l->u[l->d * l->points + j]))) - 18);
}

/* Judges an entry's coarse quotient by its fine one. Returns whether a finer step could help. */
static bool compare(const ladder *l, entry *e, size_t j, size_t rung) {
    const double u = fabs(l->u[l->d * l->points + j]);
    if (l->step[j] < 0x1p-40 * u) /* it would hardly move u */
        return false;
    const double gap = fabs(e->fine - e->coarse);
    const double doubt = gap + e->noise;
    const bool gains = doubt < e->doubt / 4 || e->noise < e->coarse_noise / 4;
    if (!e->is_settled && doubt < e->doubt) {
        e->best = e->coarse;
        e->doubt = doubt;
    }
    const double least_step = 0x1p-21 * (u > 0 ? u : fmin(1, l->space->scale));
    const bool is_low = l->step[j] < least_step || rung + 1 >= RUNGS;
    /* An output that does not depend on the component has no gap, and only rounding to gain. */
    e->is_settled |= doubt <= SETTLED * fabs(e->fine) || (!gains && (is_low || gap == 0));
    if (u >= first_step(l, j) || l->step[j] < 0x1p-24 * u)
        return !e->is_settled;
    if (gap > LEAST_FALL * e->noise && LEAST_FALL * gap < e->gaps[0] &&
        LEAST_FALL * e->gaps[0] < e->gaps[1]) {
        e->best = e->fine;
        e->doubt = doubt;
        e->is_settled = true;
    }
    e->gaps[1] = e->gaps[0];
    e->gaps[0] = gap;
    return true;
}

/* False only if the callback fails at every step. */
static bool descend(const ladder *l) {
    for (size_t j = 0; j < l->points; j++)
        l->step[j] = first_step(l, j);
    bool found = false;
    bool open = true;
    for (size_t rung = 0; open && rung < DEEP_RUNGS; rung++) {
        if (take_quotients(l)) {
            open = !found;
            for (entry *e = l->entries; e < l->entries + count_of(l); e++) {
                if (found)
                    open |= compare(l, e, (size_t)(e - l->entries) % l->points, rung);
                else
                    *e = (entry){
                        .fine = e->fine, .noise = e->noise, .best = e->fine, .doubt = HUGE_VAL};
                e->coarse = e->fine;
                e->coarse_noise = e->noise;
            }
            found = true;
        } else if (rung + 1 >= RUNGS && (found || l->side == ABOVE)) {
            break;
        }
        for (size_t j = 0; j < l->points; j++)
            l->step[j] /= 8;
    }
    return found;
}

/* It stands clear of its doubt, and yet has few digits. */
static bool is_starved(const entry *e) {
    return e->doubt < fabs(e->best) && e->doubt > 100 * SETTLED * fabs(e->best);
}

/* Lengthens the steps of starved entries, for as long as each confirms the last with less doubt. */
static void ascend(const ladder *l) {
    bool open = false;
    for (size_t j = 0; j < l->points; j++)
        l->step[j] = first_step(l, j);
    for (entry *e = l->entries; e < l->entries + count_of(l); e++) {
        e->is_settled = !is_starved(e);
        open |= !e->is_settled;
    }
    for (size_t rung = 0; open && rung < RUNGS && apply_rule(l, l->side) == TAHO_OK; rung++) {
        open = false;
        for (entry *e = l->entries; e < l->entries + count_of(l); e++) {
            const double doubt = fabs(e->fine - e->best) + e->noise;
            e->is_settled |= doubt > e->doubt;
            if (e->is_settled)
                continue;
            e->best = e->fine;
            e->doubt = fmax(doubt, 16 * e->noise);
            e->is_settled = e->noise < SETTLED / 10 * fabs(e->fine);
            open |= !e->is_settled;
        }
        for (size_t j = 0; j < l->points; j++)
            l->step[j] *= 8;
    }
}

/* Whether a result from above shows the centred one to be wrong, or is far surer. */
static bool is_better(const entry *above, const entry *mean) {
    const double margin =
        1e-6 * fabs(mean->best); /* the doubts miss rounding inside the callback */
    return fabs(above->best - mean->best) > margin + 4 * (mean->doubt + above->doubt) ||
           mean->doubt > margin + 1000 * above->doubt;
}

/* Fills column d of both results. `centred` holds the first pass's entries meanwhile. */
static bool differentiate(ladder *l, entry *centred, double *slopes, double *means) {
    l->side = CENTRED;
    if (!descend(l))
        return false;
    ascend(l);
    memcpy(centred, l->entries, count_of(l) * sizeof *centred);
    l->side = ABOVE;
    const bool has_above = descend(l);
    if (has_above)
        ascend(l);
    for (size_t e = 0; e < count_of(l); e++) {
        const entry *mean = &centred[e];
        const entry *above = has_above ? &l->entries[e] : mean;
        const size_t at = (e / l->points * l->space->k + l->d) * l->points + e % l->points;
        slopes[at] = is_better(above, mean) ? above->best : mean->best;
        if (means)
            means[at] = mean->best;
    }
    return true;
}

taho_status th_differences(const th_space *space, size_t points, const double *u, double *slopes,
                           double *means) {
    const size_t k = space->k;
    ladder l = {.space = space, .points = points, .u = u};
    l.entries = th_alloc(points, 2 * space->outputs * sizeof(entry) +
                                     (k + 1 + space->outputs) * sizeof(double));
    if (!l.entries)
        return TAHO_ERROR_MEMORY;
    entry *centred = l.entries + count_of(&l);
    l.moved = (double *)(centred + count_of(&l));
    l.step = l.moved + k * points;
    l.values = l.step + points;
    while (l.d < k && differentiate(&l, centred, slopes, means))
        l.d++;
    free(l.entries);
    return l.d == k ? TAHO_OK : TAHO_ERROR_CALLBACK;
}

taho_status th_space_callback_jacobian(const th_space *space, size_t points, const double *u,
                                       double *jacobian) {
    if (!space->jacobian)
        return th_differences(space, points, u, jacobian, NULL);
    return th_check_callback("Jacobian", space->jacobian(space->context, points, u, jacobian),
                             jacobian, space->outputs * points * space->k);
}
