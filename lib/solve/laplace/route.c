/* Each level doubles the frequencies and the nodes of the last. None continues in time. */
#include "solve/laplace/laplace.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/memory.h"
#include "solve/data/content.h"
#include "solve/laplace/bromwich.h"
#include "solve/laplace/levels.h"
#include "solve/result.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS = 16 };

typedef struct {
    th_stack stack;
    th_curve *curve; /* of the latest level */
    th_trace trace;
} runs;

/* A plain pulse is cheaper still in Fourier space. */
static bool takes(const th_problem *problem, const th_goal *goal) {
    (void)goal;
    return !problem->has_method && !problem->is_monotone && th_stack_may_hold(problem) &&
           !(th_problem_is_plain(problem) && th_problem_is_pulse(problem));
}

static taho_status open_runs(void **out, const th_problem *problem) {
    runs *r = *out = th_alloc(1, sizeof *r);
    if (!r)
        return TAHO_ERROR_MEMORY;
    r->stack.problem = problem;
    return TAHO_OK;
}

static void forget_levels(runs *r) {
    free(r->curve);
    free(r->trace.flux);
    r->curve = NULL;
    r->trace = (th_trace){0};
}

static void close_runs(void *context) {
    runs *r = context;
    forget_levels(r);
    th_stack_clear(&r->stack);
    free(r);
}

double th_term_time(const th_stack *stack, double t, size_t level) {
    const th_layers *medium = &stack->setting.layers;
    const double n = (double)stack->n;
    const double layers = (double)th_stack_layers(stack);
    const double depth = (medium->span[1] - medium->span[0]) / layers /
                         stack->problem->model->speed *
                         (medium->rate[1] + medium->absorption[1] + th_bromwich_terms(level) / t);
    double feeding = 0;
    for (size_t side = 0; side < 2; side++)
        feeding += (double)stack->setting.inflow[side].count *
                   (stack->problem->ends->end[side].table ? 30 : 300);
    return layers * (8 + log2(1 + depth)) * (60 + 1.5 * n * n * n) + feeding;
}

static double cost(const void *context, const th_goal *goal, size_t level) {
    const runs *r = context;
    if (level >= LEVELS)
        return HUGE_VAL;
    return th_problem_updates(r->stack.problem,
                              goal->count ? th_history_time(&r->trace, &r->stack, goal, level)
                                          : th_profile_time(&r->stack, goal->t, level));
}

static double last_change(const th_setting *setting) {
    return fmax(th_inflow_last_change(&setting->inflow[0]),
                th_inflow_last_change(&setting->inflow[1]));
}

/* Waves that go to and fro in a layer ring at π λ/width. A filter far below that shows their mean,
 * on every level. This is the greatest such frequency that may still be heard at the goal. */
static double ringing(const th_stack *stack, const th_goal *goal) {
    const th_problem *problem = stack->problem;
    const taho_model *model = problem->model;
    const th_places *breaks = &stack->setting.layers.breaks;
    const double age = goal->count ? goal->times[0] : goal->t - last_change(&stack->setting);
    const double *edges = stack->edges.at;
    double kept = 0;
    double frequency = 0;
    for (size_t i = 0; i < model->m; i++)
        kept = fmax(kept, th_greatest_real_part(model->k, 1, model->W + i * model->k * model->k));
    for (size_t j = 0, next = 0; j < th_stack_layers(stack); j++) {
        const th_layer *layer = &stack->layers[j];
        while (next < breaks->count && breaks->at[next] < (edges[j] + edges[j + 1]) / 2)
            next++;
        const double width =
            (next < breaks->count ? breaks->at[next] : edges[th_stack_layers(stack)]) -
            (next > 0 ? breaks->at[next - 1] : edges[0]);
        for (size_t c = 0; c < model->k; c++) {
            const double damping = fmax(1 - kept, 0) * layer->rate[c] + layer->absorption[c];
            const double fading = damping * fmax(age, width / model->speed);
            if (exp(-fading) > 1e-3 * problem->tolerance)
                frequency = fmax(frequency, TH_PI * model->speed / width);
        }
    }
    bool comes_back[2] = {false, false};
    for (size_t i = 0; i < model->m; i++)
        comes_back[model->lambda[i] < 0] |= model->lambda[i] != 0;
    return (comes_back[0] && comes_back[1]) || th_state_is_periodic(problem->ends) ? frequency : 0;
}

/* What the inflows have above the filter's band, and so no level shows. */
static double filtered_out(const th_stack *stack, const th_goal *goal, size_t level) {
    const th_problem *problem = stack->problem;
    const th_bromwich line = th_bromwich_line(level, goal->t);
    const double omega = th_bromwich_cutoff(&line) / 2;
    const double speed = problem->model->speed;
    double sum = 0;
    for (size_t side = 0; side < 2; side++) {
        const th_panels *inflow = &stack->setting.inflow[side];
        const th_content c = th_content_above(inflow, inflow->break_count, inflow->breaks, omega);
        const double age =
            goal->count ? th_transit(problem, goal, side) : goal->t - th_inflow_last_change(inflow);
        const double amount = problem->norm != TAHO_NORM_L1
                                  ? c.height * (goal->count ? speed : 1)
                                  : c.area * speed / (goal->count ? goal->t : 1);
        sum += amount * th_survival(&stack->setting, omega / speed, age);
    }
    return sum;
}

static taho_status plan(void *context, const th_goal *goal, size_t held, th_plan *out) {
    (void)held;
    runs *r = context;
    forget_levels(r);
    *out = (th_plan){0, HUGE_VAL};
    TH_TRY(th_stack_lay(&r->stack, goal->t));
    if (!r->stack.layers)
        return TAHO_OK;
    const double needed = 4 * ringing(&r->stack, goal);
    const th_problem *problem = r->stack.problem;
    const double allowed = problem->tolerance * r->stack.setting.height * th_unit_of(problem, goal);
    for (; out->first < LEVELS; out->first++) {
        const th_bromwich line = th_bromwich_line(out->first + 2, goal->t);
        if (th_bromwich_cutoff(&line) >= needed &&
            filtered_out(&r->stack, goal, out->first + 2) <= allowed)
            break;
    }
    /* A history is so cheap, and so far within most tolerances, that it should be tried first. */
    out->cost = goal->count ? cost(r, goal, out->first) / 8 : 1.5 * cost(r, goal, out->first + 2);
    return TAHO_OK;
}

static taho_status invert(runs *r, th_image *image, const th_goal *goal, size_t level,
                          th_meter *meter, th_reading *reading) {
    if (goal->count > 0)
        return th_invert_history(&r->trace, image, goal, level, meter, reading);
    th_curve *curve = NULL;
    TH_TRY(th_invert_profile(&curve, image, goal, level, r->curve, meter, reading));
    free(r->curve);
    r->curve = curve;
    return TAHO_OK;
}

static taho_status reach(void *context, const th_goal *goal, size_t level, th_meter *meter,
                         th_trial *trial) {
    runs *r = context;
    const th_problem *problem = r->stack.problem;
    th_image image;
    th_reading reading = {0};
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    taho_status status = th_image_create(&image, &r->stack);
    if (status == TAHO_OK)
        status = invert(r, &image, goal, level, meter, &reading);
    th_image_clear(&image);
    TH_TRY(status);
    const double aliased =
        goal->count ? problem->model->speed * r->stack.setting.height : reading.scale;
    *trial = (th_trial){
        .difference = reading.difference / reading.scale,
        .bound = (filtered_out(&r->stack, goal, level) + th_bromwich_aliasing() * aliased) /
                 reading.scale,
        .ratio = 0.5,
        .hoped = level < 4 || goal->count ? 1.0 / 256 : 0};
    return TAHO_OK;
}

static taho_status result(void *context, const th_goal *goal, size_t level, taho_state **out) {
    (void)goal, (void)level;
    const runs *r = context;
    th_curve *curve = th_curve_clone(r->curve);
    taho_state *state = NULL;
    if (!curve)
        return TAHO_ERROR_MEMORY;
    TH_TRY(th_result_from_curve(&state, r->stack.problem, curve));
    return th_state_hand_over(out, state,
                              th_keep_far_states(&r->stack.setting, r->stack.problem, state));
}

static taho_status history(void *context, const th_goal *goal, size_t level, double *flux) {
    (void)level;
    const runs *r = context;
    memcpy(flux, r->trace.flux, r->stack.problem->model->k * goal->count * sizeof *flux);
    return TAHO_OK;
}

const th_route th_laplace_route = {takes, open_runs, close_runs, plan,
                                   cost,  reach,     result,     history};
