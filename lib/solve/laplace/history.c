/* The flux through an end at a list of times. A line resolves a fixed share of its last time, so
 * earlier times get lines of their own. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/laplace/bromwich.h"
#include "solve/laplace/feed.h"
#include "solve/laplace/levels.h"

#include <stdlib.h>
#include <string.h>

enum {
    GROUP_RATIO = 8,
    PROBES = 64,  /* evenly spread times, from which the flux's size is read too */
    CHARGED = 64, /* terms between two looks at the meter */
    TIMES = 8     /* that are summed at once */
};

/* A group is far within the tolerance below this share of it. */
static const double SETTLED = 1e-2;
/* The nanoseconds of one term of one sum. */
static const double SUM_TIME = 2;

/* The first time of the group that ends before `end`. Times at 0 are in none. */
static size_t group_start(const th_goal *goal, size_t end, size_t group) {
    const double least = group + 1 < TH_GROUPS ? goal->times[end - 1] / GROUP_RATIO : 0;
    while (end > 0 && goal->times[end - 1] > least)
        end--;
    return end;
}

static double group_time(const th_stack *stack, double t, size_t times, size_t level) {
    const double sums = (double)((times + PROBES) * stack->problem->model->k);
    return th_bromwich_terms(level) * (th_term_time(stack, t, level) + SUM_TIME * sums);
}

double th_history_time(const th_trace *trace, const th_stack *stack, const th_goal *goal,
                       size_t level) {
    double time = 0;
    for (size_t end = goal->count, group = 0; end > 0 && goal->times[end - 1] > 0; group++) {
        const size_t first = group_start(goal, end, group);
        if (group == 0 || trace->settled[group] < 2)
            time += group_time(stack, goal->times[end - 1], end - first, level);
        end = first;
    }
    return time;
}

/* The weighted terms of the flux's transform, [k][terms][2]: for its value, and for the band. */
typedef struct {
    const th_stack *stack;
    size_t side;
    th_bromwich line;
    size_t k;
    th_complex *terms;
} series;

static taho_status find_terms(const series *sum, th_image *image, double t, double updates,
                              th_meter *meter) {
    const size_t count = sum->line.terms;
    for (size_t term = 0; term < count; term++) {
        th_complex flux[TAHO_MAX_COMPONENTS];
        double weights[2];
        if (term % CHARGED == 0)
            TH_TRY(th_meter_charge(meter, t * (double)term / (double)count, 0, 0,
                                   updates * CHARGED / (double)count));
        TH_TRY(th_image_solve(image, th_bromwich_point(&sum->line, term), NULL));
        th_image_flux(image, sum->side, flux);
        th_bromwich_weights(&sum->line, term, &weights[0], &weights[1]);
        for (size_t e = 0; e < 2 * sum->k; e++)
            sum->terms[(e / 2 * count + term) * 2 + e % 2] = weights[e % 2] * flux[e / 2];
    }
    return TAHO_OK;
}

/* What an inflow brings in through the history's own end is known in time, jumps and all. */
static double fed_at(const series *sum, size_t c, double t) {
    const th_problem *problem = sum->stack->problem;
    const taho_model *model = problem->model;
    double flux = 0;
    for (size_t i = 0; i < model->m && problem->ends->end[sum->side].kind == TAHO_BOUNDARY_INFLOW;
         i++)
        flux += fabs(model->lambda[i]) *
                th_feed_at(&sum->stack->setting.inflow[sum->side], i * sum->k + c, t);
    return flux;
}

/* Horner's rule in exp(2πit/P), for a few times at once. */
static void sum_at(const series *sum, size_t c, size_t count, const double *times, double *values,
                   double *envelopes) {
    const th_complex *terms = sum->terms + 2 * c * sum->line.terms;
    const double omega = cimag(th_bromwich_point(&sum->line, 1));
    double turn[2][TIMES];
    double re[2][TIMES] = {{0}};
    double im[2][TIMES] = {{0}};
    for (size_t n = 0; n < TIMES; n++) {
        turn[0][n] = cos(omega * times[th_min(n, count - 1)]);
        turn[1][n] = sin(omega * times[th_min(n, count - 1)]);
    }
    for (size_t e = 2 * sum->line.terms; e-- > 0;)
        for (size_t n = 0; n < TIMES; n++) {
            const double old = re[e % 2][n];
            re[e % 2][n] = old * turn[0][n] - im[e % 2][n] * turn[1][n] + creal(terms[e]);
            im[e % 2][n] = old * turn[1][n] + im[e % 2][n] * turn[0][n] + cimag(terms[e]);
        }
    for (size_t n = 0; n < count; n++) {
        values[n] = exp(sum->line.gamma * times[n]) * re[0][n] - fed_at(sum, c, times[n]);
        envelopes[n] = exp(sum->line.gamma * times[n]) * hypot(re[1][n], im[1][n]);
    }
}

/* A lower bound on the flux's size, from the probes. */
static double probe_size(const series *sum, const th_problem *problem, double t) {
    double size = 0;
    for (size_t c = 0; c < sum->k; c++) {
        double own = 0;
        for (size_t first = 0; first < PROBES; first += TIMES) {
            double times[TIMES];
            double values[TIMES];
            double envelopes[TIMES];
            for (size_t n = 0; n < TIMES; n++)
                times[n] = t * ((double)(first + n) + 0.5) / PROBES;
            sum_at(sum, c, TIMES, times, values, envelopes);
            for (size_t n = 0; n < TIMES; n++) {
                const double sure = fmax(fabs(values[n]) - envelopes[n], 0);
                own = problem->norm == TAHO_NORM_L1 ? own + sure / PROBES : fmax(own, sure);
            }
        }
        size = fmax(size, own);
    }
    return size;
}

/* A jump's envelope is a fifth of it, so the envelope counts twice. */
static void update_group(th_trace *trace, const series *sum, const th_goal *goal, size_t first,
                         size_t end) {
    for (size_t c = 0; c < sum->k; c++)
        for (size_t start = first; start < end; start += TIMES) {
            const size_t count = th_min(TIMES, end - start);
            double values[TIMES];
            double envelopes[TIMES];
            sum_at(sum, c, count, goal->times + start, values, envelopes);
            for (size_t n = 0, e = c * goal->count + start; n < count; n++, e++) {
                const double change = fabs(values[n] - trace->flux[e]);
                trace->doubt[e] = isfinite(change) ? fmax(2 * envelopes[n], change) : HUGE_VAL;
                trace->flux[e] = values[n];
            }
        }
}

/* Over some of the times, as a part of the goal's norm. */
static double doubt_of(const th_trace *trace, const th_problem *problem, const th_goal *goal,
                       size_t first, size_t end) {
    double most = 0;
    for (size_t c = 0; c < problem->model->k; c++) {
        const double *doubt = trace->doubt + c * goal->count;
        double own = 0;
        for (size_t n = first; n < end; n++)
            own = problem->norm == TAHO_NORM_L1 ? own + doubt[n] / (double)goal->count
                                                : fmax(own, doubt[n]);
        most = fmax(most, own);
    }
    return most;
}

static taho_status invert_groups(th_trace *trace, series *sum, th_image *image, const th_goal *goal,
                                 size_t level, th_meter *meter, th_reading *reading) {
    const th_stack *stack = image->stack;
    const th_problem *problem = stack->problem;
    double size = 0;
    size_t end = goal->count;
    for (size_t group = 0; end > 0 && goal->times[end - 1] > 0; group++) {
        const size_t first = group_start(goal, end, group);
        const double t = goal->times[end - 1];
        if (group == 0 || trace->settled[group] < 2) {
            const double updates =
                th_problem_updates(problem, group_time(stack, t, end - first, level));
            sum->line = th_bromwich_line(level, t);
            TH_TRY(find_terms(sum, image, t, updates, meter));
            update_group(trace, sum, goal, first, end);
        }
        size = group == 0 ? probe_size(sum, problem, t) : size;
        for (size_t c = 0; c < sum->k && problem->norm != TAHO_NORM_L1; c++)
            for (size_t e = c * goal->count + first; e < c * goal->count + end; e++)
                size = fmax(size, fabs(trace->flux[e]) - trace->doubt[e]);
        const bool is_settled =
            doubt_of(trace, problem, goal, first, end) <= SETTLED * problem->tolerance * size;
        trace->settled[group] = is_settled ? trace->settled[group] + 1 : 0;
        end = first;
    }
    while (end-- > 0)
        th_initial_flux(&stack->setting, problem, goal->side, trace->flux + end, goal->count);
    *reading = (th_reading){doubt_of(trace, problem, goal, 0, goal->count),
                            th_scale_of(problem, goal, size, stack->setting.height)};
    return TAHO_OK;
}

taho_status th_invert_history(th_trace *trace, th_image *image, const th_goal *goal, size_t level,
                              th_meter *meter, th_reading *reading) {
    const size_t k = image->stack->problem->model->k;
    if (!trace->flux) {
        trace->flux = th_alloc(2 * k * goal->count, sizeof *trace->flux);
        if (!trace->flux)
            return TAHO_ERROR_MEMORY;
        trace->doubt = trace->flux + k * goal->count;
    }
    series sum = {.stack = image->stack,
                  .side = goal->side,
                  .k = k,
                  .terms = th_alloc(2 * k * (size_t)th_bromwich_terms(level), sizeof(th_complex))};
    if (!sum.terms)
        return TAHO_ERROR_MEMORY;
    const taho_status status = invert_groups(trace, &sum, image, goal, level, meter, reading);
    free(sum.terms);
    return status;
}
