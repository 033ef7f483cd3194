/* The order of the stages in a step, and the callbacks between them. */
#include "base/error.h"
#include "base/memory.h"
#include "kernel/implicit.h"

taho_status th_stages_evaluate(const th_strip *strip, size_t points, const double *x,
                               const double *u, double *features) {
    const th_stages *s = strip->stages;
    if (!s->space->callback) {
        if (!s->is_quadratic)
            strip->passes->maxwellians(s, points, u, features);
        return TAHO_OK;
    }
    th_float_restore(strip->caller);
    const int returned = s->varying ? s->varying(s->varying_context, points, x, u, features)
                                    : s->space->callback(s->space->context, points, u, features);
    th_float_enter(strip->caller);
    return th_check_callback("model's", returned, NULL, 0);
}

taho_status th_stages_source(const th_strip *strip, double t, size_t points, const double *x,
                             const double *f, double *R) {
    th_float_restore(strip->caller);
    const int returned = strip->stages->source(strip->stages->source_context, t, points, x, f, R);
    th_float_enter(strip->caller);
    return th_check_callback("source", returned, NULL, 0);
}

/* A callback gets whole rows, so what lies beyond the valid cells must be real values too. */
static taho_status evaluate(const th_strip *strip, double *u) {
    if (strip->stages->is_quadratic)
        return TAHO_OK;
    strip->passes->seal(strip, u, strip->stages->k);
    return th_stages_evaluate(strip, strip->stride, strip->x ? strip->x - TH_LINE : NULL,
                              u - TH_LINE, strip->features - TH_LINE);
}

static taho_status evaluate_source(const th_strip *strip, double share, double *f) {
    strip->passes->seal(strip, f, strip->stages->m * strip->stages->k);
    return th_stages_source(strip, th_strip_time(strip, share), strip->stride, strip->x - TH_LINE,
                            f - TH_LINE, strip->source - TH_LINE);
}

static void keep_start(const th_strip *strip) {
    th_copy_rows(strip->stages->m * strip->stages->k, (size_t)(strip->high - strip->low),
                 strip->start + strip->low, strip->stride, strip->f + strip->low, strip->stride);
}

/* Adds a stiff source to the rows that the problem has as its base, and to their sum. */
static taho_status feed_implicitly(th_strip *strip, th_implicit problem, double *rows, double *u) {
    problem.base = rows;
    TH_TRY(th_implicit_solve(strip, &problem));
    strip->passes->feed(
        strip,
        &(th_feed){.from = rows, .to = rows, .u = u, .gain = problem.gain, .span = problem.span});
    return TAHO_OK;
}

/* A stage that reads its neighbours loses a cell at each cut. */
static void narrow(th_strip *strip) {
    strip->low += strip->ends[0].is_cut;
    strip->high -= strip->ends[1].is_cut;
}

/* Relaxes the cells outside the inner ones, or finds their faces if `when` is 0. */
static void pass_rims(th_strip *strip, int when) {
    const ptrdiff_t bounds[4] = {strip->low, strip->inner[0], strip->inner[1], strip->high};
    const size_t parts = strip->inner[0] < strip->inner[1] ? 2 : 1;
    for (size_t part = 0; part < parts; part++) {
        strip->low = bounds[2 * part];
        strip->high = part + 1 < parts ? bounds[1] : bounds[3];
        if (when)
            strip->passes->relax(strip, when);
        else
            strip->passes->face(strip);
    }
    strip->low = bounds[0];
}

/* From f to b, where the step before has not gone on to do that. */
static taho_status start_step(th_strip *strip) {
    const th_stages *s = strip->stages;
    bool has_features = strip->done > 0 && s->is_muscl;
    for (size_t side = 0; side < 2; side++)
        if (th_strip_is_hosted(strip, side)) {
            TH_TRY(th_strip_ask_host(strip, side));
            has_features = false;
        }
    if (!has_features)
        TH_TRY(evaluate(strip, strip->u));
    if (s->is_muscl && s->source) {
        if (!has_features)
            strip->passes->relax(strip, 0);
        if (s->is_stiff)
            keep_start(strip);
        else
            TH_TRY(evaluate_source(strip, 0, strip->f));
    }
    strip->passes->relax(strip, TH_STARTS_STEP);
    return TAHO_OK;
}

static taho_status predict(th_strip *strip) {
    const th_stages *s = strip->stages;
    th_strip_extend(strip, 0);
    th_strip_extend(strip, 1);
    narrow(strip);
    strip->passes->slope(strip, strip->done > 0 ? TH_ENDS_STEP | TH_STARTS_STEP : 0);
    if (!(s->traits & TH_FUSES)) {
        const th_implicit half = {.gain = TH_HALF_GAIN,
                                  .relaxation = TH_HALF,
                                  .t = th_strip_time(strip, 0),
                                  .span = s->dt / 2};
        if (s->is_stiff)
            TH_TRY(feed_implicitly(strip, half, strip->half, strip->half_u));
        TH_TRY(evaluate(strip, strip->half_u));
        pass_rims(strip, 0);
    }
    return s->source && !s->is_stiff ? evaluate_source(strip, 0.5, strip->half) : TAHO_OK;
}

static taho_status transport(th_strip *strip, int when) {
    const th_stages *s = strip->stages;
    th_strip_admit(strip, 0);
    th_strip_admit(strip, 1);
    th_strip_record(strip);
    narrow(strip);
    strip->passes->update(strip, when);
    if (s->traits & TH_FUSES)
        return TAHO_OK;
    if (s->is_muscl && s->is_stiff) {
        const th_implicit whole = {.start = strip->start,
                                   .gain = TH_GAIN,
                                   .relaxation = TH_AFTER,
                                   .t = th_strip_time(strip, 0),
                                   .span = s->dt};
        strip->passes->relax(strip, 0);
        TH_TRY(feed_implicitly(strip, whole, strip->f, strip->u));
    }
    if (when)
        TH_TRY(evaluate(strip, strip->u));
    if (when & TH_STARTS_STEP)
        pass_rims(strip, when);
    else
        strip->passes->relax(strip, when);
    return TAHO_OK;
}

/* Half a step of σ and R, for KINETIC2. The two halves of an explicit R make Heun's rule: the first
 * takes it at the start, and the second where the first's R would lead. */
static taho_status feed_half(th_strip *strip, bool is_second) {
    const th_stages *s = strip->stages;
    const double span = s->dt / 2;
    th_feed feed = {.from = strip->f,
                    .to = strip->f,
                    .u = strip->u,
                    .decays = true,
                    .gain = TH_HALF_GAIN,
                    .span = s->source && !s->is_stiff ? span : 0,
                    .fixed_span = s->has_fixed_source ? span : 0};
    if (s->is_stiff) {
        keep_start(strip);
    } else if (s->source && is_second) {
        th_feed guess = feed;
        guess.to = strip->half;
        guess.u = NULL;
        strip->passes->feed(strip, &guess);
        TH_TRY(evaluate_source(strip, 1, strip->half));
    } else if (s->source) {
        TH_TRY(evaluate_source(strip, 0, strip->f));
    }
    strip->passes->feed(strip, &feed);
    const th_implicit half = {.start = strip->start,
                              .gain = TH_HALF_GAIN,
                              .relaxation = TH_WEIGHTS,
                              .t = th_strip_time(strip, is_second ? 0.5 : 0),
                              .span = span};
    return s->is_stiff ? feed_implicitly(strip, half, strip->f, strip->u) : TAHO_OK;
}

static taho_status step_kinetic2(th_strip *strip, int when) {
    const bool is_fed = th_stages_change_mass(strip->stages);
    if (is_fed)
        TH_TRY(feed_half(strip, false));
    th_strip_extend(strip, 0);
    th_strip_extend(strip, 1);
    strip->passes->lax_wendroff(strip);
    TH_TRY(transport(strip, when));
    return is_fed ? feed_half(strip, true) : TAHO_OK;
}

taho_status th_strip_march(th_strip *strip, size_t steps) {
    const th_stages *s = strip->stages;
    /* Unless something needs f between two steps, one pass ends the first and starts the second. */
    const bool runs_on = !th_strip_is_hosted(strip, 0) && !th_strip_is_hosted(strip, 1) &&
                         !(s->is_muscl ? s->source != NULL : th_stages_change_mass(s));
    /* An end reads three cells, and a sweep starts from two vectors before the inner ones. Fewer of
     * those would not repay the passes over the rims. */
    enum { RIM = 3, LEAST_INNER = 128 };
    const bool is_opposed =
        s->traits == TH_PAIR && s->carriers[0].upwind != s->carriers[s->k].upwind;
    const bool has_inner = runs_on && s->is_muscl && (is_opposed || s->traits & TH_FUSES) &&
                           strip->end - strip->first > LEAST_INNER;
    strip->inner[0] =
        has_inner ? (ptrdiff_t)th_round_up(th_max(strip->first + RIM, 2 * (size_t)TH_LINE), TH_LINE)
                  : 0;
    strip->inner[1] = has_inner ? (ptrdiff_t)((strip->end - RIM) / TH_LINE * TH_LINE) : 0;
    strip->steps = steps;
    strip->is_placed = false;
    for (strip->done = 0; strip->done < steps; strip->done++) {
        const int next = runs_on && strip->done + 1 < steps ? TH_STARTS_STEP : 0;
        if (!next && s->traits & TH_FUSES) /* only a step from b to b is one sweep */
            strip->inner[1] = strip->inner[0];
        if (!runs_on || strip->done == 0)
            TH_TRY(start_step(strip));
        if (s->is_muscl)
            TH_TRY(predict(strip));
        TH_TRY(s->is_muscl ? transport(strip, TH_ENDS_STEP | next) : step_kinetic2(strip, next));
    }
    return TAHO_OK;
}
