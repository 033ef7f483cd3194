/* A break rides on its characteristic and fades. A wall turns it back. Where a jump meets another
 * end or a break of the medium, it sends back a kink, and what a kink sends back is smooth enough.
 */
#include "solve/grids/rays.h"

#include <math.h>
#include <string.h>

enum { MOST_LEGS = 100000 }; /* from one edge to the next, of all rays */

typedef struct {
    double x, t;
    int direction;     /* −1, 0 or 1 */
    double jump, kink; /* over the height */
} ray;

typedef struct {
    th_fronts *fronts;
    const th_setting *setting;
    const th_problem *problem;
    const th_goal *goal;
    bool exists[3]; /* each direction's velocity does */
    double length;  /* a jump's kinks are at most its height over this */
    size_t legs;
    bool is_crowded;
} tracer;

static void note_front(tracer *tr, double at, ray r) {
    th_fronts *all = tr->fronts;
    const double *span = tr->setting->layers.span;
    const double margin =
        1e-10 * (tr->goal->count ? tr->goal->t : fmax(fabs(span[0]), fabs(span[1])));
    size_t n = 0;
    while (n < all->count && all->fronts[n].at < at - margin)
        n++;
    th_front *front = &all->fronts[n];
    if (n == all->count || front->at > at + margin) {
        tr->is_crowded |= all->count == TH_MOST_FRONTS;
        if (tr->is_crowded)
            return;
        memmove(front + 1, front, (all->count++ - n) * sizeof *front);
        *front = (th_front){.at = at};
    }
    front->jump += r.jump;
    front->kink += r.kink + r.jump / tr->length;
}

static bool is_alive(const tracer *tr, const ray *r) {
    return tr->exists[1 + r->direction] && r->jump + r->kink * tr->length > th_faint(tr->problem);
}

/* The next break of the medium or end on a ray's way; ±HUGE_VAL for none. */
static double next_edge(const tracer *tr, const ray *r, bool *is_end) {
    const th_places *breaks = &tr->setting->layers.breaks;
    const th_data *data = &tr->problem->data;
    const size_t side = r->direction > 0;
    for (size_t n = 0; n < breaks->count; n++) {
        const double x = breaks->at[side ? n : breaks->count - 1 - n];
        if ((x - r->x) * r->direction > 0)
            return x;
    }
    *is_end = tr->problem->stops[side];
    return !*is_end ? r->direction * HUGE_VAL : side ? data->x_max : data->x_min;
}

/* Moves a ray to the next edge, and gives what it sends back there. False once it is gone. */
static bool take_leg(tracer *tr, ray *r, ray *echo) {
    const th_goal *goal = tr->goal;
    const th_data *data = &tr->problem->data;
    const double speed = tr->problem->model->speed;
    const size_t side = r->direction > 0;
    bool is_end = false;
    *echo = (ray){0};
    tr->is_crowded |= ++tr->legs > MOST_LEGS;
    if (tr->is_crowded || !is_alive(tr, r))
        return false;
    const double edge = r->direction ? next_edge(tr, r, &is_end) : HUGE_VAL;
    const double arrival = r->t + fabs(edge - r->x) / speed;
    const double time = fmin(arrival, goal->t) - r->t;
    const double left = th_survival(tr->setting, HUGE_VAL, time);
    *r = (ray){arrival < goal->t ? edge : r->x + r->direction * speed * time, r->t + time,
               r->direction, left * r->jump, left * r->kink};
    const bool is_heard =
        goal->count ? is_end && side == goal->side && arrival < goal->t : arrival >= goal->t;
    if (is_heard && is_alive(tr, r))
        note_front(tr, goal->count ? r->t : r->x, *r);
    const taho_boundary kind = tr->problem->ends->end[side].kind;
    if (is_end && kind == TAHO_BOUNDARY_PERIODIC)
        r->x = side ? data->x_min : data->x_max;
    *echo = (ray){r->x, r->t, -r->direction, 0, arrival < goal->t ? r->jump / tr->length : 0};
    if (is_end && kind == TAHO_BOUNDARY_WALL)
        r->direction = -r->direction;
    return arrival < goal->t &&
           (!is_end || kind == TAHO_BOUNDARY_WALL || kind == TAHO_BOUNDARY_PERIODIC);
}

static void follow(tracer *tr, ray r) {
    for (bool goes_on = true; goes_on;) {
        ray echo;
        ray none;
        goes_on = take_leg(tr, &r, &echo);
        for (bool echoes = echo.kink > 0; echoes;)
            echoes = take_leg(tr, &echo, &none);
    }
}

static void follow_all_ways(tracer *tr, ray r) {
    for (r.direction = -1; r.direction <= 1; r.direction++)
        follow(tr, r);
}

static void follow_inwards(tracer *tr, size_t side, ray r) {
    r.x = side ? tr->problem->data.x_max : tr->problem->data.x_min;
    r.direction = side ? -1 : 1;
    if (tr->goal->count && tr->goal->side == side && r.t > 0)
        note_front(tr, r.t, r);
    follow(tr, r);
}

/* At t = 0, and whenever a source is switched, each edge may send out a kink. */
static void follow_from_edges(tracer *tr, double t) {
    const th_places *breaks = &tr->setting->layers.breaks;
    const bool jumps = t == 0 && th_model_has(tr->problem->model, TAHO_TERM_VARYING_MAXWELLIANS);
    for (size_t n = 0; n < breaks->count; n++)
        follow_all_ways(tr, (ray){breaks->at[n], t, 0, jumps, 1 / tr->length});
    for (size_t side = 0; side < 2; side++)
        if (tr->problem->stops[side])
            follow_inwards(tr, side, (ray){.t = t, .kink = 1 / tr->length});
}

static void follow_everything(tracer *tr) {
    const th_setting *setting = tr->setting;
    const th_data *data = &tr->problem->data;
    const th_places *switches = &setting->layers.switches;
    const double unit = setting->height > 0 ? 1 / setting->height : 0;
    for (const th_break *b = data->breaks; b < data->breaks + data->break_count; b++)
        follow_all_ways(tr, (ray){b->x, 0, 0, unit * b->jump, unit * b->kink});
    for (size_t side = 0; side < 2; side++) {
        const th_panels *inflow = &setting->inflow[side];
        if (tr->problem->stops[side])
            follow_inwards(tr, side,
                           (ray){.jump = unit * th_initial_jump(setting, tr->problem, side)});
        for (size_t n = 0; n < inflow->break_count; n++) {
            const th_break *b = &inflow->breaks[n];
            follow_inwards(
                tr, side,
                (ray){0, b->x, 0, unit * b->jump, unit * b->kink / tr->problem->model->speed});
        }
    }
    follow_from_edges(tr, 0);
    for (size_t n = 0; n < switches->count && switches->at[n] < tr->goal->t; n++)
        follow_from_edges(tr, switches->at[n]);
}

void th_fronts_find(th_fronts *fronts, const th_setting *setting, const th_problem *problem,
                    const th_goal *goal) {
    const taho_model *model = problem->model;
    const th_layers *layers = &setting->layers;
    tracer tr = {.fronts = fronts, .setting = setting, .problem = problem, .goal = goal};
    tr.length = 1 / ((layers->rate[1] + layers->absorption[1]) / model->speed +
                     4 / (problem->data.x_max - problem->data.x_min));
    fronts->count = 0;
    for (size_t i = 0; i < model->m; i++) {
        const double direction = th_snap(model->lambda[i] / model->speed, 1);
        if (direction != round(direction))
            return;
        tr.exists[(int)direction + 1] = true;
    }
    follow_everything(&tr);
    /* Whole steps miss a source's switches, which is a worse error than a smeared kink. */
    bool is_worthwhile = layers->switches.count == 0;
    for (size_t n = 0; n < fronts->count; n++)
        is_worthwhile |= fronts->fronts[n].jump > th_faint(problem);
    fronts->count = is_worthwhile && !tr.is_crowded ? fronts->count : 0;
}
