/* Steps are the span to the output time over powers of two, so that the propagators of one length
 * give those of the next by one squaring, and the last step ends on the time. */
#include "solve/fourier/run.h"

#include "base/error.h"
#include "base/matrix.h"
#include "solve/fourier/modes.h"

#include <float.h>
#include <string.h>

/* The share of the box that the window may fill. The rest is for th_stepper_widen() to blend in. */
static const double FULL = 0.85;

/* A grid of the least size has room for these octets, so a box may grow until it has them. */
enum { FREE_OCTETS = 7, STATES = 3, MOST_REFUSALS = 40 };

typedef struct {
    th_run *run;
    th_stepper *stepper;
    th_meter *meter;
    double span, done, h;
    double width;          /* of the pulse */
    double constant;       /* the latest error over h³ */
    int refusals;          /* since the latest step that was taken */
    double patience, calm; /* the steps to wait before h is doubled, and those waited */
} course;

void th_run_window(const th_run *run, const th_line *line, const th_travel *travel,
                   double window[2]) {
    window[0] = line->pulse.low - line->origin;
    window[1] = line->pulse.high - line->origin;
    th_line_spread(line, travel, 3 - log(fmin(run->tail_tolerance, 0.1)), window);
}

static taho_status enclose(course *c) {
    const th_line *line = &c->stepper->line;
    const th_travel later = th_travel_on(c->run->travel, &c->run->waves, c->h);
    double window[2];
    th_run_window(c->run, line, &later, window);
    const double needed = (window[1] - window[0]) / (FULL * c->stepper->length);
    if (needed <= 1)
        return TAHO_OK;
    const size_t factor = 4 * c->stepper->modes.octets <= FREE_OCTETS + 1 ? 4 : 2;
    th_run_window(c->run, line, &c->run->travel, window);
    c->meter->counts[TAHO_STATISTIC_REGRIDS]++;
    TH_TRY(th_stepper_widen(c->stepper, window, factor));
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
                                     th_max_abs(k, state) > amplitude / 8 ? STATES : 1,
                                     &c->run->waves));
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
    return th_meter_charge(c->meter, c->run->travel.t, (double)stepper->size, 1,
                           th_problem_updates(stepper->line.problem, time));
}

static taho_status refuse(course *c, const th_weighing *weighing) {
    const double excess = weighing->error / c->run->step_tolerance;
    if (++c->refusals > MOST_REFUSALS || c->h < 0x1p-44 * c->done)
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution blows up near t = %g", c->run->travel.t);
    if (excess <= 1)
        return th_stepper_resize(c->stepper,
                                 th_max(weighing->needed, c->stepper->modes.octets * 3 / 2));
    c->h /= excess < 8 ? 2 : excess < 64 ? 4 : 8;
    c->patience = c->calm <= c->patience + 2 && c->done > 0 ? 2 * c->patience + 1 : 0;
    c->calm = 0;
    return TAHO_OK;
}

/* The error goes as h³, times a constant that is taken to go on falling as it has. */
static void lengthen(course *c, double error) {
    const double constant = error / (c->h * c->h * c->h);
    const double trend = fmin(fmax(constant / c->constant, 0.125), 1);
    c->constant = constant;
    c->run->h = c->h * cbrt(c->run->step_tolerance / (error * trend + DBL_MIN));
    if (++c->calm > c->patience && c->run->h >= 2 * c->h && fmod(c->done, 2 * c->h / c->span) == 0)
        c->h *= 2;
}

static taho_status step(course *c, double longest) {
    th_run *run = c->run;
    th_stepper *stepper = c->stepper;
    TH_TRY(enclose(c));
    TH_TRY(charge(c));
    if (!stepper->has_psi) {
        TH_TRY(th_stepper_begin(stepper));
        TH_TRY(watch_waves(c));
    }
    stepper->nonlinearity.excess = 0;
    TH_TRY(th_stepper_try(stepper, c->h));
    const double done = c->done + c->h / c->span;
    const th_weighing weighing =
        th_modes_weigh(run, stepper, stepper->modes.next, c->width, (1 - done) * c->span);
#ifdef TRACE
    printf("t %.4g h %.3g L %.3g oct %zu->%zu N %zu err %.2g short %d fall %.2g\n", run->travel.t,
           c->h, stepper->length, stepper->modes.octets, weighing.needed, stepper->size,
           weighing.error / run->step_tolerance, weighing.is_short, weighing.outlook.fall);
#endif
    if (!(weighing.error <= run->step_tolerance) || weighing.is_short)
        return refuse(c, &weighing);
    th_stepper_accept(stepper);
    run->travel = th_travel_on(run->travel, &run->waves, c->h);
    run->shift += stepper->nonlinearity.excess * c->h * stepper->line.generator.spread;
    c->done = done;
    c->refusals = 0;
    c->width = th_modes_width(stepper, &weighing.sums);
    lengthen(c, weighing.error);
    c->h = fmin(c->h, longest);
    return done < 1 ? th_modes_adapt(run, stepper, &weighing) : TAHO_OK;
}

/* The time in which a wave crosses the pulse's width, or collisions change it. */
static double first_step(const th_run *run, const th_line *line, double width) {
    const double shear = run->waves.speeds[1] - run->waves.speeds[0];
    const double stiff = line->problem->data.gives_f
                             ? 0
                             : fmin(width / shear, width * width / run->waves.diffusion[1]) / 8;
    return 4 * cbrt(run->step_tolerance) *
           fmax(fmin(width / line->generator.spread, line->generator.model->tau), stiff);
}

static taho_status resume(course *c, double t_end) {
    th_run *run = c->run;
    th_stepper *stepper = c->stepper;
    const th_line *line = &stepper->line;
    const bool goes_on = run->is_alive && run->travel.t <= t_end;
    c->width = line->pulse.energy / (line->pulse.height * line->pulse.height);
    run->is_alive = false;
    if (!goes_on) {
        *run = (th_run){run->step_tolerance, run->tail_tolerance, run->least_steps,
                        .waves = stepper->nonlinearity.waves, .y = run->y};
        run->amplitude = line->generator.k == 1 ? line->problem->data.peak : 0;
        run->h = first_step(run, line, c->width);
        c->meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
        return th_modes_start(run, stepper, t_end, c->meter);
    }
    TH_TRY(th_stepper_load(stepper, run->length, run->octets, run->y.at));
    const th_weighing weighing =
        th_modes_weigh(run, stepper, stepper->modes.y, c->width, t_end - run->travel.t);
    c->width = th_modes_width(stepper, &weighing.sums);
    const th_outlook outlook = th_outlook_find(line, &run->waves, c->width, t_end - run->travel.t);
    run->lost *= outlook.fall * th_outlook_survival(&outlook, stepper->modes.dkappa * TH_LINE *
                                                                  (double)run->octets / 2);
    return TAHO_OK;
}

taho_status th_run_advance(th_run *run, th_stepper *stepper, double t_end, th_meter *meter) {
    course c = {.run = run, .stepper = stepper, .meter = meter};
    TH_TRY(resume(&c, t_end));
    c.span = t_end - run->travel.t;
    /* Levels differ in their steps even if the span is short for all of them. */
    const double longest = c.span / (double)run->least_steps;
    for (c.h = longest; c.h > run->h;)
        c.h /= 2;
    while (c.done < 1 && c.span > 0)
        TH_TRY(step(&c, longest));

    const th_modes *modes = &stepper->modes;
    TH_TRY(th_octets_reserve(&run->y, stepper->line.generator.n * modes->octets));
    for (size_t row = 0; row < stepper->line.generator.n; row++)
        memcpy(run->y.at + row * modes->octets, modes->y + row * modes->stride,
               modes->octets * sizeof *modes->y);
    run->octets = modes->octets;
    run->length = stepper->length;
    run->travel.t = t_end;
    run->is_alive = true;
    return TAHO_OK;
}
