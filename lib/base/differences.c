/* The Jacobian of a callback that gives none, by finite differences.
 *
 * No one step suits components in very different units, such as a density of 1 and an energy of
 * 1e5. So the step starts large and falls by 8 at a time, and each entry keeps the quotient that
 * the next one confirms best.
 *
 * A component at or near 0 does not tell its units, and the function may bend on a scale far below
 * any step that rounding would allow in other units. There the steps go much further down, and a
 * quotient is taken from those depths only if the gaps fall as those of a smooth function do. */
#include "base/error.h"
#include "base/memory.h"
#include "base/space.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUNGS = 14,
    DEEP_RUNGS = 48, /* down to 1e-48 */
    LEAST_FALL = 16  /* of the gap from rung to rung: truncation falls by 64, and rounding grows */
};

/* The derivatives along one component. Arrays are [outputs][points] unless marked. */
typedef struct {
    const th_space *space;
    size_t points, d;
    const double *u;         /* [k][points] */
    double *moved;           /* [k][points] */
    double *step;            /* [points] */
    double *values;          /* of the callback */
    double *coarse, *fine;   /* the quotients at the last step and at this one */
    double *noise;           /* the rounding in `fine` */
    double *best, *best_gap; /* the gap is 0 once an entry is settled */
    double *gaps[2];         /* of the last two rungs, the later first */
} ladder;

/* Fills `fine` by a rule of (offset, weight). */
static taho_status apply_rule(const ladder *l, const double rule[3][2]) {
    const th_space *space = l->space;
    const size_t count = space->outputs * l->points;
    memset(l->fine, 0, count * sizeof *l->fine);
    memset(l->noise, 0, count * sizeof *l->noise);
    for (size_t node = 0; node < 3 && rule[node][1] != 0; node++) {
        memcpy(l->moved, l->u, space->k * l->points * sizeof *l->moved);
        for (size_t j = 0; j < l->points; j++)
            l->moved[l->d * l->points + j] += rule[node][0] * l->step[j];
        const int returned = space->callback(space->context, l->points, l->moved, l->values);
        TH_TRY(th_check_callback("model's or scheme's", returned, l->values, count));
        for (size_t e = 0; e < count; e++) {
            const double term = rule[node][1] / l->step[e % l->points] * l->values[e];
            l->fine[e] += term;
            l->noise[e] += DBL_EPSILON * fabs(term);
        }
    }
    return TAHO_OK;
}

/* Centred, or else one-sided for a callback at the edge of its domain. */
static taho_status take_quotients(const ladder *l) {
    static const double rules[3][3][2] = {{{-1, -0.5}, {1, 0.5}, {0, 0}},
                                          {{0, -1.5}, {1, 2}, {2, -0.5}},
                                          {{0, 1.5}, {-1, -2}, {-2, 0.5}}};
    taho_status status = TAHO_ERROR_CALLBACK;
    for (size_t rule = 0; rule < 3 && status != TAHO_OK; rule++)
        status = apply_rule(l, rules[rule]);
    return status;
}

/* Near the cube root of the rounding unit. */
static double first_step(const ladder *l, double u) {
    return ldexp(1, ilogb(fmax(fmax(1, l->space->scale), fabs(u))) - 18);
}

/* Judges an entry's coarse quotient by its fine one. Returns whether a finer step could help. */
static bool compare(const ladder *l, size_t e, size_t rung) {
    const double u = fabs(l->u[l->d * l->points + e % l->points]);
    const double step = l->step[e % l->points];
    const double gap = fabs(l->fine[e] - l->coarse[e]);
    if (gap + l->noise[e] < l->best_gap[e]) {
        l->best[e] = l->coarse[e];
        l->best_gap[e] = gap + l->noise[e];
    }
    const double least_step = 0x1p-21 * (u > 0 ? u : fmin(1, l->space->scale));
    if (gap <= 1e-9 * fabs(l->fine[e]) || step < least_step || rung + 1 >= RUNGS)
        l->best_gap[e] = 0;
    if (u >= first_step(l, u) || step < 0x1p-24 * u)
        return l->best_gap[e] > 0;
    if (gap > l->noise[e] && LEAST_FALL * gap < l->gaps[0][e] &&
        LEAST_FALL * l->gaps[0][e] < l->gaps[1][e]) {
        l->best[e] = l->fine[e];
        l->best_gap[e] = 0;
    }
    l->gaps[1][e] = l->gaps[0][e];
    l->gaps[0][e] = gap;
    return true;
}

/* Fills `best`. It fails only if the callback does at every step. */
static taho_status descend(const ladder *l) {
    const size_t count = l->space->outputs * l->points;
    for (size_t j = 0; j < l->points; j++)
        l->step[j] = first_step(l, l->u[l->d * l->points + j]);
    for (size_t e = 0; e < count; e++) {
        l->best_gap[e] = INFINITY;
        l->gaps[0][e] = l->gaps[1][e] = 0;
    }
    bool found = false;
    bool open = true;
    for (size_t rung = 0; open && rung < DEEP_RUNGS; rung++) {
        if (take_quotients(l) == TAHO_OK) {
            open = !found;
            for (size_t e = 0; found && e < count; e++)
                open |= compare(l, e, rung);
            if (!found)
                memcpy(l->best, l->fine, count * sizeof *l->best);
            found = true;
            memcpy(l->coarse, l->fine, count * sizeof *l->coarse);
        } else if (rung + 1 >= RUNGS) {
            break;
        }
        for (size_t j = 0; j < l->points; j++)
            l->step[j] /= 8;
    }
    return found ? TAHO_OK : TAHO_ERROR_CALLBACK;
}

taho_status th_space_callback_jacobian(const th_space *space, size_t points, const double *u,
                                       double *jacobian) {
    const size_t k = space->k;
    const size_t count = space->outputs * points;
    if (space->jacobian)
        return th_check_callback("Jacobian", space->jacobian(space->context, points, u, jacobian),
                                 jacobian, count * k);
    ladder l = {.space = space, .points = points, .u = u};
    l.moved = th_alloc(points, (k + 1 + 8 * space->outputs) * sizeof(double));
    if (!l.moved)
        return TAHO_ERROR_MEMORY;
    l.step = l.moved + k * points;
    l.values = l.step + points;
    l.coarse = l.values + count;
    l.fine = l.coarse + count;
    l.noise = l.fine + count;
    l.best = l.noise + count;
    l.best_gap = l.best + count;
    l.gaps[0] = l.best_gap + count;
    l.gaps[1] = l.gaps[0] + count;
    taho_status status = TAHO_OK;
    for (; l.d < k && status == TAHO_OK; l.d++) {
        status = descend(&l);
        th_copy_rows(space->outputs, points, jacobian + l.d * points, k * points, l.best, points);
    }
    free(l.moved);
    return status;
}
