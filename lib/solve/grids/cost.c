#include "solve/grids/cost.h"

#include "base/eigen.h"
#include "solve/grids/layout.h"
#include "solve/grids/level.h"
#include "solve/grids/method.h"
#include "solve/grids/unseen.h"
#include "solve/grids/window.h"

/* A Gaussian's tails are cut about so many standard deviations out. */
static const double TAILS = 7;
/* The Reynolds number of the data up to which level 0 resolves the shock that they make. */
static const double THICK = 8;

typedef struct {
    double steps, busy, cells; /* as in a level, and the cells at the end */
} work;

/* Long waves part at their speeds and diffuse, and what has not collided outruns them. */
static double width_at(const th_nest *nest, double t) {
    const th_problem *problem = nest->problem;
    const taho_model *model = problem->model;
    const th_setting *setting = &nest->setting;
    const double *driven = setting->layers.driven;
    const double extent = fmax(nest->extent[1], driven[1]) - fmin(nest->extent[0], driven[0]);
    if (problem->stops[0] && problem->stops[1])
        return extent;
    const double drift[2] = {th_greatest_real_part(model->k, -1, model->A),
                             th_greatest_real_part(model->k, 1, model->A)};
    const double parting = (problem->stops[0] ? 0 : drift[0]) + (problem->stops[1] ? 0 : drift[1]);
    const double spread = fmax(parting, 0) * t + 2 * TAILS * sqrt(2 * setting->diffusion * t) +
                          2 * model->speed * fmin(t, TAILS / setting->damping);
    return extent + fmin(spread, 2 * model->speed * t);
}

/* From the equation alone, for a solution that smooths as it diffuses. */
static work foresee(const th_nest *nest, size_t n, double from, double to) {
    work w = {0};
    double dx = nest->dx;
    for (double t = from; t < to;) {
        while (sqrt(2 * nest->setting.diffusion * t) > 6 * ldexp(dx, -(int)nest->resolving) &&
               th_layout_may_double(nest, dx))
            dx *= 2;
        const double dt = th_method_guess_step(nest, ldexp(dx, -(int)n));
        const double next = fmin(fmax(2 * t, t + 16 * dt), to);
        const double steps = fmax((next - t) / dt, next == to ? ldexp(2, (int)n) : 0);
        const double cells = width_at(nest, next) / ldexp(dx, -(int)n);
        w = (work){w.steps + steps, w.busy + steps * cells, fmax(w.cells, cells)};
        t = next;
    }
    return w;
}

/* From the finest level that has come to t, if there is one below n. */
static work predict(const th_nest *nest, size_t n, double t) {
    const th_level *own = &nest->levels[n];
    for (size_t known = n; known-- > 0;) {
        const th_level *level = &nest->levels[known];
        if (level->reached != t)
            continue;
        const double finer = ldexp(1, (int)(n - known));
        const double dx = level->state->dx;
        const double longer =
            fmax(th_method_guess_step(nest, dx) / th_method_guess_step(nest, dx / finer), finer);
        return (work){fmax(longer * level->steps - own->steps, 0),
                      fmax(finer * longer * level->busy - own->busy, 0),
                      finer * fmax((double)level->state->cells - 4 * TH_MARGIN, 1)};
    }
    return foresee(nest, n, th_level_time(own), t);
}

double th_cost_of_level(const th_nest *nest, size_t n, double t) {
    const bool *stops = nest->problem->stops;
    if (n >= TH_LEVELS)
        return HUGE_VAL;
    if (nest->levels[n].reached == t)
        return 0;
    const work w = predict(nest, n, t);
    const double open = !stops[0] + !stops[1];
    if (w.cells > th_problem_most_cells(nest->problem))
        return HUGE_VAL;
    return th_method_weight(nest) * (w.busy * (1 + open / 8) + w.steps * open * TH_MARGIN);
}

/* Level 0 errs by some tenths. Each level gains 2 at first order, with a limiter and at a live
 * kink, and 8 with extrapolation, once it resolves the viscous shocks. */
size_t th_cost_last_level(const th_nest *nest, const th_goal *goal) {
    const th_problem *problem = nest->problem;
    const th_setting *setting = &nest->setting;
    const double halvings = log2(0.2 / problem->tolerance);
    if (problem->norm == TAHO_NORM_L1 || nest->is_limited || !th_nest_is_second_order(nest))
        return nest->resolving + (size_t)fmax(halvings, 2);
    const double steepening = setting->curvature * setting->height;
    const double length = 16 * th_nest_dx(nest, nest->resolving, 0);
    const double reynolds =
        steepening * goal->t > length ? steepening * length / setting->diffusion : 0;
    const double smooth = halvings / 3 + 1 + log2(fmax(reynolds / THICK / 16, 1));
    const bool jumps = th_live_jumps(nest, goal) > problem->tolerance * setting->height;
    const double kinks = halvings - setting->damping * goal->t / log(2);
    const bool is_rough = problem->data.break_count > 0 && goal->count == 0;
    const double levels = nest->fronts.count > 0 ? smooth + 1
                                                 : fmax(smooth, jumps      ? 2 * halvings
                                                                : is_rough ? kinks
                                                                           : 0);
    return nest->resolving + (size_t)fmin(fmax(levels, 2), TH_LEVELS);
}
