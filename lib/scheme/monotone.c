/* Monotonicity: the sign of every partial derivative of a step, over a range of u. */
#include "base/error.h"
#include "base/range.h"
#include "scheme/scheme.h"
#include "scheme/symbol.h"

#include <taho/analysis.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The least derivative so far, in units of h, raised by what rounding could have taken from it. */
typedef struct {
    th_linearised *linear;
    double margin;
    taho_monotonicity condition;
    size_t part; /* 3i + l + 1 */
    double u[TAHO_MAX_COMPONENTS];
} search;

static void note(search *s, double derivative, taho_monotonicity condition, size_t part,
                 const double *u) {
    const th_family *family = s->linear->family;
    const double rounding = family->space.callback ? 1e-9 : 1e-13;
    const double margin = isnan(derivative) ? -HUGE_VAL : derivative / family->h + rounding;
    if (margin < s->margin) {
        *s = (search){.linear = s->linear, .margin = margin, .condition = condition, .part = part};
        memcpy(s->u, u, family->space.k * sizeof *u);
    }
}

/* f_i(j) depends on f_i(j+l) through α + slope, and on each other f(j+l) through the slope. */
static taho_status visit(void *context, const double *u) {
    search *s = context;
    const th_linearised *linear = s->linear;
    const size_t square = linear->k * linear->k;
    const double transport_rounding =
        8 * DBL_EPSILON * linear->family->rho * linear->family->model->speed;
    TH_TRY(th_linearise_again(s->linear, u));
    for (size_t e = 0; e < 3 * linear->m * square; e++) {
        const size_t part = e / square;
        note(s, linear->slope[e], TAHO_MONOTONICITY_SOURCE, part, u);
        note(s, linear->slope[e] + linear->alpha[e] + transport_rounding,
             part % 3 == 1 ? TAHO_MONOTONICITY_CENTRE : TAHO_MONOTONICITY_NEIGHBOUR, part, u);
    }
    return TAHO_OK;
}

static taho_status find_least(const th_family *family, const th_range *range, search *s) {
    th_linearised *linear = NULL;
    TH_TRY(th_linearise(&linear, family, range->low));
    *s = (search){.linear = linear, .margin = HUGE_VAL};
    const taho_status status =
        th_range_search(range, &family->space, 3 * linear->m * linear->k, family->B, visit, s);
    s->linear = NULL;
    free(linear);
    return status;
}

taho_status taho_scheme_monotonicity(const taho_scheme *scheme, const double *u_min,
                                     const double *u_max, taho_monotonicity *verdict,
                                     size_t *velocity, int *offset, double *u) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    TH_NEED(verdict);
    const th_range range = {scheme->model->k, u_min, u_max};
    TH_TRY(th_range_check(&range));
    search s;
    TH_TRY(find_least(scheme->family, &range, &s));
    *verdict = s.margin > 0 ? TAHO_MONOTONICITY_HOLDS : s.condition;
    if (*verdict == TAHO_MONOTONICITY_HOLDS)
        return TAHO_OK;
    if (velocity)
        *velocity = s.part / 3;
    if (offset)
        *offset = (int)(s.part % 3) - 1;
    if (u)
        memcpy(u, s.u, range.k * sizeof *u);
    return TAHO_OK;
}

typedef struct {
    th_recipe recipe;
    th_range range;
} question;

/* Above 0 if the step is monotone. */
static taho_status margin_at(void *context, double dt, double *margin) {
    const question *q = context;
    th_family *family = NULL;
    TH_TRY(th_recipe_family(&family, &q->recipe, dt));
    search s = {0};
    const taho_status status = find_least(family, &q->range, &s);
    free(family);
    *margin = s.margin;
    return status;
}

/* Halves the step until it is monotone. If none of those is, the monotone steps may lie between
 * two of them, so it climbs from the one that came nearest. */
static taho_status find_one(question *q, double least, double most, th_peak *best) {
    *best = (th_peak){most, -HUGE_VAL};
    for (int halvings = 1; ldexp(most, -halvings) > least && best->height <= 0; halvings++) {
        th_peak trial = {ldexp(most, -halvings), 0};
        TH_TRY(margin_at(q, trial.x, &trial.height));
        if (trial.height > best->height)
            *best = trial;
    }
    return th_peak_climb(best, best->x / 2, 2 * best->x, 40, 0, margin_at, q);
}

/* Moves a monotone step as near as it can go to one that is not. */
static taho_status find_edge(question *q, double *inside, double outside) {
    while (fabs(outside - *inside) > 1e-10 * *inside) {
        const double middle = sqrt(*inside) * sqrt(outside);
        double margin = 0;
        TH_TRY(margin_at(q, middle, &margin));
        *(margin > 0 ? inside : &outside) = middle;
    }
    return TAHO_OK;
}

taho_status taho_scheme_monotone_steps(const taho_scheme *scheme, const double *u_min,
                                       const double *u_max, double *dt_min, double *dt_max) {
    TH_NEED(scheme);
    TH_TRY(th_check_three_point(scheme, __func__));
    TH_NEED(dt_min);
    TH_NEED(dt_max);
    question q = {th_scheme_recipe(scheme), {scheme->model->k, u_min, u_max}};
    TH_TRY(th_range_check(&q.range));
    const double crossing = q.recipe.dx / scheme->model->speed;
    const double least = fmax(1e-9 * fmin(crossing, scheme->model->tau), DBL_MIN);
    const double most = fmin(2 * crossing, DBL_MAX);
    th_peak found;
    TH_TRY(find_one(&q, least, most, &found));
    double low = 0;
    double high = 0;
    if (found.height > 0) {
        double margin = 0;
        TH_TRY(margin_at(&q, least, &margin));
        low = margin > 0 ? 0 : found.x;
        high = found.x;
        if (low > 0)
            TH_TRY(find_edge(&q, &low, least));
        TH_TRY(find_edge(&q, &high, most));
    }
    *dt_min = low;
    *dt_max = high;
    return TAHO_OK;
}
