/* What a level's own damping takes from short waves, against what the equation's does. */
#include "solve/grids/unseen.h"

#include "base/eigen.h"
#include "solve/data/content.h"

/* A wave is lost on a grid where its κ Δx is above the first, or once its damping has summed to the
 * second. Until then the coarser levels lose more of it, which shows. */
static const double SHORTEST = 1.5;
static const double LOST = 0.5;

/* Waves with fewer periods across the data make up their bulk. */
static const double BULK_WAVES = 1;

/* While the fastest velocity crosses a cell, a wave is damped by at most share × (κ Δx)^power. */
typedef struct {
    double share, power;
} damping;

static damping damping_of(const th_nest *nest, size_t n) {
    if (!th_nest_is_second_order(nest))
        return (damping){1.0 / 2, 2};
    return nest->levels[n].is_limited ? (damping){1.0 / 16, 3} : (damping){1.0 / 24, 4};
}

/* The damping in unit time. */
static double rate_of(const th_nest *nest, size_t n, const th_stretch *stretch, double kappa) {
    const damping d = damping_of(nest, n);
    const double dx = th_nest_dx(nest, n, stretch->octave);
    return d.share * pow(kappa * dx, d.power) * nest->problem->model->speed / dx;
}

/* The least wavenumber that was lost since a time. TAHO and TAHO_D give the waves that are longer
 * than the mean free path their true diffusion. */
static double longest_lost(const th_nest *nest, size_t n, double since) {
    const double dx = th_nest_dx(nest, n, nest->levels[n].octave);
    double sum = 0;
    for (const th_stretch *s = nest->schedule; s < nest->schedule + nest->count; s++)
        sum += rate_of(nest, n, s, 1 / dx) * fmax(s->end - fmax(s->begin, since), 0);
    double kappa = pow(LOST / sum, 1 / damping_of(nest, n).power) / dx;
    if (nest->method == TAHO_METHOD_TAHO || nest->method == TAHO_METHOD_TAHO_D)
        kappa = fmax(kappa, sqrt(nest->setting.damping / nest->setting.diffusion));
    return fmin(kappa, SHORTEST / dx);
}

static double time_of_loss(const th_nest *nest, size_t n, double kappa) {
    double sum = 0;
    for (const th_stretch *s = nest->schedule; s < nest->schedule + nest->count; s++) {
        const double rate = rate_of(nest, n, s, kappa);
        if (kappa * th_nest_dx(nest, n, s->octave) > SHORTEST)
            return s->begin;
        if (sum + rate * (s->end - s->begin) > LOST)
            return s->begin + (LOST - sum) / rate;
        sum += rate * (s->end - s->begin);
    }
    return nest->schedule[nest->count - 1].end;
}

/* A narrow feature puts little of its height into an octave of long waves. */
static double height_of(th_content content, double kappa) {
    return fmin(content.height, content.area * kappa);
}

/* The time from a place in the data to the goal. A history hears of it when the fastest velocity
 * has come. */
static double age_of(const th_nest *nest, const th_goal *goal, double x) {
    const th_problem *problem = nest->problem;
    return goal->count ? fabs(nest->extent[goal->side] - x) / problem->model->speed : goal->t;
}

/* The setting with the damping that the run has had on average. */
static th_setting on_average(const th_nest *nest) {
    const th_stretch *last = &nest->schedule[nest->count - 1];
    th_setting mean = nest->setting;
    mean.damping = last->fading / last->end;
    if (nest->setting.damping > 0)
        mean.diffusion *= mean.damping / nest->setting.damping;
    return mean;
}

/* A lost wave may still have a height. And if F is not linear, its square would have driven a flux
 * for the rest of its life, and moved the solution for good. The levels see that of the bulk. */
static double lost_from_data(const th_nest *nest, size_t n, const th_goal *goal, th_size size) {
    const th_setting *setting = &nest->setting;
    const th_data *data = &nest->problem->data;
    const bool is_l1 = nest->problem->norm == TAHO_NORM_L1;
    const double speed = nest->problem->model->speed;
    const double longest = longest_lost(nest, n, 0);
    const double bulk = BULK_WAVES * 2 * TH_PI / (data->support[1] - data->support[0]);
    const th_setting mean = on_average(nest);
    double lasting = 0;
    double moment = 0; /* the mass that was not moved, times the distance */
    th_content c = th_content_above(&data->panels, data->break_count, data->breaks, longest);
    for (int octave = 0; octave < TH_OCTAVES && c.height > 0; octave++) {
        const double kappa = ldexp(longest, octave);
        const th_content shorter =
            th_content_above(&data->panels, data->break_count, data->breaks, 2 * kappa);
        const double lost = time_of_loss(nest, n, kappa);
        const double left = th_survival(&mean, kappa, goal->count ? lost : goal->t);
        if (is_l1)
            lasting += left * (c.area - shorter.area) / (goal->count ? goal->t : 1);
        else
            lasting = fmax(lasting, left * height_of(c, kappa) * (goal->count ? speed : 1));
        const double life = fmin(th_lifetime(setting, kappa) / 2, goal->t - lost);
        const double driven = setting->curvature / 4 * (c.energy - shorter.energy) * life;
        if (kappa > bulk) /* it breaks and dies once it has moved its mass by its length */
            moment += th_survival(setting, kappa, 2 * lost) *
                      fmin(driven, TH_PI / kappa * (c.area - shorter.area));
        c = shorter;
    }
    /* A Gaussian's steepest slope is 1.5 peak²/area. */
    const double slope = size.area > 0 ? 1.5 * size.peak / size.area : 0;
    const double shift = moment * slope * (is_l1 ? 1 : slope * 2 / 3);
    return lasting + (goal->count == 0 ? shift : is_l1 ? shift / goal->t : shift * speed);
}

/* A frequency makes its shortest waves at the slowest speed, which is taken as that of the long
 * waves unless they nearly rest. */
static double slowest_speed(const taho_model *model) {
    double complex speeds[TAHO_MAX_COMPONENTS];
    double slowest = model->speed;
    th_real_eigenvalues(model->k, model->A, speeds);
    for (size_t c = 0; c < model->k; c++)
        slowest = fmin(slowest, fabs(creal(speeds[c])));
    return fmax(slowest, model->speed / 8);
}

static double lost_from_inflow(const th_nest *nest, size_t n, const th_goal *goal, size_t side) {
    const th_panels *inflow = &nest->setting.inflow[side];
    const taho_model *model = nest->problem->model;
    const double changed = th_inflow_last_change(inflow);
    if (changed == 0)
        return 0;
    const double age = goal->count ? th_transit(nest->problem, goal, side) : goal->t - changed;
    const double longest = longest_lost(nest, n, goal->count && age > 0 ? 0 : goal->t - age);
    const double speed = slowest_speed(model);
    const bool is_l1 = nest->problem->norm == TAHO_NORM_L1;
    double lasting = 0;
    for (int octave = 0; octave < TH_OCTAVES; octave++) {
        const double kappa = ldexp(longest, octave);
        const th_content c =
            th_content_above(inflow, inflow->break_count, inflow->breaks, kappa * speed);
        if (c.height == 0)
            break;
        const double amount = !is_l1        ? height_of(c, kappa * speed)
                              : goal->count ? c.area / goal->t
                                            : c.area;
        lasting = fmax(lasting, amount * th_survival(&nest->setting, kappa, age));
    }
    /* The f_i bring in a flux, which is a height of u at the slowest speed. */
    return lasting * model->speed / (goal->count || is_l1 ? 1 : speed);
}

double th_lost_waves(const th_nest *nest, size_t n, const th_goal *goal, th_size size) {
    return lost_from_data(nest, n, goal, size) + lost_from_inflow(nest, n, goal, 0) +
           lost_from_inflow(nest, n, goal, 1);
}

double th_live_jumps(const th_nest *nest, const th_goal *goal) {
    const th_setting mean = nest->count > 0 ? on_average(nest) : nest->setting;
    const th_setting *setting = &mean;
    const th_problem *problem = nest->problem;
    const th_data *data = &problem->data;
    double live = 0;
    for (const th_break *b = data->breaks; b < data->breaks + data->break_count; b++)
        live = fmax(live, b->jump * th_survival(setting, HUGE_VAL, age_of(nest, goal, b->x)));
    for (size_t side = 0; side < 2; side++) {
        const th_panels *inflow = &setting->inflow[side];
        const double transit = th_transit(problem, goal, side);
        const double first = th_initial_jump(setting, problem, side);
        live = fmax(live, first * th_survival(setting, HUGE_VAL, goal->count ? transit : goal->t));
        for (size_t n = 0; n < inflow->break_count; n++) {
            const double age = goal->count ? transit : goal->t - inflow->breaks[n].x;
            live = fmax(live, inflow->breaks[n].jump * th_survival(setting, HUGE_VAL, age));
        }
    }
    return goal->count ? live * problem->model->speed : live;
}
