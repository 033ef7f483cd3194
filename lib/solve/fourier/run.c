/* Steps are the span to the output time over powers of two, so that the propagators of one length
 * give those of the next by one squaring, and the last step ends on the time. */
#include "solve/fourier/run.h"

#include "base/error.h"
#include "base/matrix.h"
#include "solve/fourier/modes.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The share of the box that the window may fill. The rest is for th_stepper_widen() to blend in. */
static const double FULL = 0.85;

/* The modes that are left out may be this many times the tolerance before a step is taken again. */
static const double OVERRUN = 4;

/* A run ends if steps like its latest would take this many budgets to double its age. */
static const double HOPELESS = 2;

/* Steps of two spans that are equal but for rounding count as equal. */
static const double ROUNDED = 1.01;

/* With so few octets a new box costs more than a larger one. */
enum { FEW_OCTETS = 3 };
/* Of one step. */
enum { MOST_REFUSALS = 40 };

typedef struct {
    th_run *run;
    th_stepper *stepper;
    th_meter *meter;
    const th_schedule *coarser;
    double span, done, h;
    double constant;       /* the latest error over h⁴ */
    int refusals;          /* since the latest step that was taken */
    double patience, calm; /* the steps to wait before h is doubled, and those waited */
} course;

void th_run_release(th_run *run) {
    free(run->y.block);
    free(run->schedule.stints);
}

void th_run_window(const th_run *run, const th_line *line, const th_travel *travel,
                   double window[2]) {
    window[0] = line->extent[0];
    window[1] = line->extent[1];
    th_line_spread(line, travel, 3 - log(fmin(run->tolerance, 0.1)), window);
    if (line->period > 0) {
        window[0] = 0;
        window[1] = nextafter(line->period, 0);
    }
}

static taho_status enclose(course *c) {
    const th_line *line = &c->stepper->line;
    const th_travel later = th_travel_on(c->run->travel, &c->run->waves, c->h);
    double window[2];
    th_run_window(c->run, line, &later, window);
    const double needed = (window[1] - window[0]) / (FULL * c->stepper->length);
    if (needed <= 1 || line->period > 0)
        return TAHO_OK;
    const size_t factor = c->stepper->modes.octets <= FEW_OCTETS ? 4 : 2;
    th_run_window(c->run, line, &c->run->travel, window);
    window[0] -= c->run->offset;
    window[1] -= c->run->offset;
    c->meter->counts[TAHO_STATISTIC_REGRIDS]++;
    double strayed = 0;
    TH_TRY(th_stepper_widen(c->stepper, window, factor, &strayed));
    const double remaining = (1 - c->done) * c->span - c->h;
    const th_outlook outlook = th_outlook_find(line, &c->run->waves, c->run->width, remaining);
    c->run->strayed += outlook.kept * strayed / (c->run->peak + DBL_MIN);
    TH_TRY(th_modes_review(c->run, c->stepper, remaining));
    return enclose(c);
}

/* Probes the waves again at the grid's extreme states, once u has outgrown them or halved. */
static taho_status watch_waves(course *c) {
    const th_stepper *stepper = c->stepper;
    const th_line *line = &stepper->line;
    const size_t k = line->generator.k;
    double range[2] = {0, 0};
    (void)line->loops->range(k * stepper->size, stepper->u, &range[0], &range[1]);
    const double amplitude = fmax(-range[0], range[1]);
    c->run->peak = amplitude;
    if (amplitude <= 1.125 * c->run->amplitude && amplitude >= c->run->amplitude / 2)
        return TAHO_OK;
    c->run->amplitude = amplitude;
    c->run->waves = line->at_rest;
    for (size_t n = 0; n < 2 * k; n++) {
        const double *row = stepper->u + n / 2 * stepper->size;
        double state[TAHO_MAX_COMPONENTS] = {range[n % 2]};
        size_t at = 0;
        for (size_t j = 0; j < stepper->size && k > 1; j++)
            at = (row[j] > row[at]) == n % 2 ? j : at;
        for (size_t d = 0; d < k && k > 1; d++)
            state[d] = stepper->u[d * stepper->size + at];
        TH_TRY(th_nonlinearity_probe(&stepper->nonlinearity, state,
                                     th_max_abs(k, state) < amplitude / 16, &c->run->waves));
    }
    return TAHO_OK;
}

static taho_status charge(course *c) {
    const th_stepper *stepper = c->stepper;
    const double octets = (double)stepper->modes.octets;
    const double stale = c->h < stepper->h ? octets : octets - (double)stepper->ready;
    const double time = th_stepper_time(stepper, octets) +
                        (stale > 0 ? th_stepper_setup_time(stepper, stale, c->h) : 0);
    c->run->nanoseconds += time;
    /* A front that is breaking shows long before it has used up the budget. */
    const double horizon = fmin(c->run->travel.t, (1 - c->done) * c->span);
    const double ahead = th_problem_updates(stepper->line.problem,
                                            th_stepper_time(stepper, octets) * horizon / c->h);
    if (ahead > HOPELESS * th_meter_left(c->meter))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "at t = %g the solution has %.3g Fourier modes, and steps of %.3g: too many "
                       "for the budget",
                       c->run->travel.t, TH_LINE * octets, c->h);
    return th_meter_charge(c->meter, c->run->travel.t, (double)stepper->size, 1,
                           th_problem_updates(stepper->line.problem, time));
}

static taho_status refuse(course *c, const th_weighing *weighing) {
    const double excess = weighing->error / c->run->tolerance;
    if (++c->refusals > MOST_REFUSALS || c->h < 0x1p-44 * c->done * c->span)
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution blows up near t = %g", c->run->travel.t);
    if (excess <= 1)
        return th_stepper_resize(c->stepper, weighing->needed);
    c->h /= excess < 32 ? 2 : excess < 1024 ? 4 : 8;
    c->patience = c->calm <= c->patience + 2 && c->done > 0 ? 2 * c->patience + 1 : 0;
    c->calm = 0;
    return TAHO_OK;
}

/* The error goes as h⁴, times a constant that is taken to go on falling as it has. */
static void lengthen(course *c, double error) {
    th_run *run = c->run;
    const double share = c->h / c->span;
    const double constant = error / (share * share) / (share * share);
    const double trend = constant < c->constant ? fmax(constant / c->constant, 1.0 / 16) : 1;
    c->constant = constant;
    run->h = fmin(c->h * sqrt(sqrt(run->tolerance / (error * trend + DBL_MIN))),
                  run->first_h + run->travel.t);
    const double longest = fmin(run->h, fmin(4 * c->h, c->span));
    c->calm++;
    while (c->calm > c->patience && 2 * c->h <= longest && fmod(c->done, 2 * c->h / c->span) == 0)
        c->h *= 2;
}

static taho_status step(course *c) {
    th_run *run = c->run;
    th_stepper *stepper = c->stepper;
    while (2 * c->h > ROUNDED * th_schedule_at(c->coarser, run->travel.t + c->h / 4))
        c->h /= 2;
    TH_TRY(enclose(c));
    TH_TRY(charge(c));
    if (!stepper->has_psi) {
        TH_TRY(th_stepper_begin(stepper));
        TH_TRY(watch_waves(c));
    }
    stepper->nonlinearity.excess = 0;
    TH_TRY(th_stepper_try(stepper, c->h));
    const double done = c->done + c->h / c->span;
    const th_weighing weighing = th_modes_weigh(run, stepper, c->h, (1 - done) * c->span);
    if (!(weighing.error <= run->tolerance) || weighing.left_out > OVERRUN * run->tolerance)
        return refuse(c, &weighing);
    th_stepper_accept(stepper);
    run->travel = th_travel_on(run->travel, &run->waves, c->h);
    TH_TRY(th_schedule_add(&run->schedule, c->h, run->travel.t));
    run->shift += stepper->nonlinearity.excess * c->h * stepper->line.generator.spread;
    run->spilt = weighing.spilt;
    /* Such errors do not fall regularly with h, so no difference can be trusted to show them. Each
     * mode has a conjugate, and acts on f both ways. */
    run->lost += 4 * weighing.sums.skipped / weighing.peak;
    c->done = done;
    c->refusals = 0;
    lengthen(c, weighing.error);
    return done < 1 ? th_modes_adapt(run, stepper, &weighing) : TAHO_OK;
}

taho_status th_run_keep(th_run *run, const th_stepper *stepper) {
    const th_modes *modes = &stepper->modes;
    TH_TRY(th_octets_reserve(&run->y, stepper->line.generator.n * modes->octets));
    for (size_t row = 0; row < stepper->line.generator.n; row++)
        memcpy(run->y.at + row * modes->octets, modes->y + row * modes->stride,
               modes->octets * sizeof *modes->y);
    run->octets = modes->octets;
    run->length = stepper->length;
    run->is_alive = true;
    return TAHO_OK;
}

taho_status th_run_advance(th_run *run, th_stepper *stepper, const th_schedule *coarser,
                           double t_end, th_meter *meter) {
    course c = {.run = run,
                .stepper = stepper,
                .meter = meter,
                .coarser = coarser,
                .span = t_end - run->travel.t};
    run->is_alive = false;
    TH_TRY(th_stepper_load(stepper, run->length, run->octets, run->y.at));
    if (run->has_arrived) { /* what it had lost by then goes on fading */
        const th_outlook outlook = th_outlook_find(&stepper->line, &run->waves, run->width, c.span);
        const double kappa = stepper->modes.dkappa * TH_LINE * (double)run->octets / 2;
        run->lost *= th_outlook_survival(&outlook, kappa);
    }
    for (c.h = c.span; c.h > run->h;)
        c.h /= 2;
    while (c.done < 1 && c.span > 0)
        TH_TRY(step(&c));
    run->travel.t = t_end;
    run->has_arrived = true;
    return th_run_keep(run, stepper);
}
