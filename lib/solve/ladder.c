/* Moving a ladder through time, in stretches between which it may change its Δx. */
#include "base/error.h"
#include "solve/rates.h"
#include "solve/strain.h"
#include "solve/wiped.h"

#include <math.h>
#include <string.h>

enum {
    SHORTEST = 16, /* steps of the coarsest level in a stretch, unless it lands on t_end */
    OVERSTRAIN = 8 /* a stretch that ends so far past the aim is taken again on a finer grid */
};

/* Takes the new levels if all went well, and otherwise destroys them. */
static taho_status commit(th_ladder *ladder, th_window *next, taho_status status) {
    for (size_t n = 0; n < TH_LEVELS; n++)
        taho_state_destroy((status == TAHO_OK ? ladder->levels : next)[n].state);
    if (status == TAHO_OK)
        memcpy(ladder->levels, next, sizeof ladder->levels);
    return status;
}

static taho_status rescale(th_ladder *ladder, const th_problem *problem, th_meter *meter,
                           double ratio) {
    const double dx = ratio * ladder->levels[0].state->dx;
    taho_status status = th_pace_set_dx(&ladder->pace, problem, dx);
    if (status == TAHO_ERROR_UNSTABLE && ratio > 1) {
        ladder->widest = dx;
        return TAHO_OK;
    }
    th_window next[TH_LEVELS] = {0};
    for (size_t n = 0; n < TH_LEVELS && status == TAHO_OK; n++)
        status =
            th_window_rescale(&next[n], &ladder->levels[n], ratio, th_problem_regridding(problem));
    TH_TRY(commit(ladder, next, status));
    meter->counts[TAHO_STATISTIC_REGRIDS]++;
    th_ladder_note(ladder, th_gauge_read(ladder->levels[0].state, th_problem_order(problem)), 1);
    return TAHO_OK;
}

static double busy_cells(const taho_state *state, double cut) {
    const size_t quiet = th_gauge_quiet(state, 0, cut) + th_gauge_quiet(state, 1, cut);
    return fmax((double)state->cells - (double)quiet, 1);
}

/* What is at most this far from rest cannot matter at t_end. */
static double choose_cut(const th_ladder *ladder, const th_problem *problem, double t_end) {
    const double dilution = th_dilution(problem, ladder->gauge.width, t_end - ladder->t);
    const double share = 1e-3 * fmin(problem->tolerance, 10 * ladder->aim) * dilution * dilution;
    return fmax(fmax(share, 1e-15) * ladder->gauge.peak, th_gauge_noise(ladder->levels[0].state));
}

static bool can_refine(const th_ladder *ladder, const th_problem *problem, const th_meter *meter,
                       double cut) {
    const taho_state *state = ladder->levels[0].state;
    return th_expense(ladder, problem, meter, 2 * busy_cells(state, cut), state->dx / 2) <= 0.5;
}

/* Doubles Δx as often as it may or must, or else halves it if it should and can. */
static taho_status adapt(th_ladder *ladder, const th_problem *problem, th_meter *meter,
                         double cut) {
    for (bool has_coarsened = false;; has_coarsened = true) {
        const taho_state *state = ladder->levels[0].state;
        const double cells = busy_cells(state, cut);
        const double strain = th_strain(ladder, problem, state, &ladder->gauge, meter->t_end);
        const bool should = strain * th_strain_growth(problem) <= 1;
        const bool must = th_expense(ladder, problem, meter, cells, state->dx) > 1;
        if ((should || must) && cells >= 2 * TH_FEWEST_CELLS && 2 * state->dx < ladder->widest) {
            ladder->is_starved |= !should;
            TH_TRY(rescale(ladder, problem, meter, 2));
        } else if (strain <= 4 || has_coarsened) {
            return TAHO_OK;
        } else if (can_refine(ladder, problem, meter, cut)) {
            return rescale(ladder, problem, meter, 0.5);
        } else {
            ladder->is_starved = true;
            return TAHO_OK;
        }
    }
}

/* Sets the pace, and gives the number of steps of the coarsest level. A stretch at most doubles t,
 * and ends before the margins for it outweigh the solution. The number is even, because for Δt ≫ τ
 * KINETIC2 leaves a small wave that changes its sign at each step. */
static taho_status plan(th_ladder *ladder, const th_problem *problem, double t_end, double cut,
                        double *steps, double *t) {
    const th_window *finest = &ladder->levels[0];
    const double tau = problem->model->tau;
    if (ladder->pace.dx != finest->state->dx)
        TH_TRY(th_pace_set_dx(&ladder->pace, problem, finest->state->dx));
    double dt = TH_SPAN * ladder->pace.usual;
    if (ladder->t == 0 && problem->data.gives_f && dt > 2 * tau && dt < 1e8 * tau)
        dt = 2 * tau; /* the initial layer */
    const double cells = fmax(busy_cells(finest->state, cut), 256);
    const double growth = fmax(finest->speed[0], 0) + fmax(finest->speed[1], 0);
    const double span = fmin(ladder->t, th_ratio(cells * finest->state->dx, 1.5 * growth));
    *steps = fmax(SHORTEST, 2 * floor(span / dt / 2));
    *t = ladder->t + *steps * dt;
    if (t_end - ladder->t <= 1.25 * *steps * dt) {
        *steps = 2 * ceil((t_end - ladder->t) / dt / 2);
        *t = t_end;
        dt = fmin(dt, (t_end - ladder->t) / *steps);
    }
    return th_pace_set_dt(&ladder->pace, problem, dt / TH_SPAN);
}

static taho_status damping_at_summit(const th_ladder *ladder, const th_problem *problem,
                                     double *damping) {
    const taho_state *state = ladder->levels[0].state;
    const double *summit = th_state_u(state, state->y) + ladder->gauge.summit;
    double u[TAHO_MAX_COMPONENTS];
    for (size_t c = 0; c < problem->model->k; c++) /* not an overshoot that the model never meets */
        u[c] = th_survey_confine(&problem->survey, c, summit[c * state->stride]);
    return th_damping_at(problem, u, damping);
}

/* Takes one stretch, unless it shows that the grid was far too coarse, as when a shock forms. */
static taho_status try_stretch(th_ladder *ladder, const th_problem *problem, th_meter *meter,
                               double cut, bool may_refuse, bool *is_refused) {
    th_ladder after = *ladder;
    after.cut = fmax(ladder->cut, cut);
    double steps = 0;
    double damping = 0;
    TH_TRY(plan(ladder, problem, meter->t_end, cut, &steps, &after.t));
    TH_TRY(damping_at_summit(ladder, problem, &damping));
    const double ballistic = problem->survey.peak * exp(-problem->rates.damping * ladder->t);
    th_window next[TH_LEVELS] = {0};
    taho_status status = TAHO_OK;
    for (int n = TH_LEVELS - 1; n >= 0 && status == TAHO_OK; n--) {
        const th_stretch stretch = {ladder->pace.schemes[n], ldexp(steps, TH_LEVELS - 1 - n), cut,
                                    ballistic > cut, n == 0};
        status = th_window_advance(&next[n], &ladder->levels[n], problem, &stretch, meter);
    }
    *is_refused = may_refuse && status == TAHO_ERROR_BLOW_UP;
    if (status == TAHO_OK) {
        after.gauge = th_gauge_read(next[0].state, th_problem_order(problem));
        *is_refused = may_refuse && th_strain(&after, problem, next[0].state, &after.gauge,
                                              meter->t_end) > OVERSTRAIN;
    }
    if (commit(ladder, next, *is_refused ? TAHO_ERROR_TOLERANCE : status) != TAHO_OK)
        return *is_refused ? TAHO_OK : status;
    const double survival =
        th_survival(&problem->rates, damping, next[0].state->dx, after.t - ladder->t);
    th_ladder_note(ladder, after.gauge, survival);
    th_wiped_note(ladder, problem, TH_SPAN * steps, damping);
    ladder->cut = after.cut;
    ladder->t = after.t;
    return TAHO_OK;
}

taho_status th_ladder_advance(th_ladder *ladder, const th_problem *problem, th_meter *meter) {
    while (meter->t_end - ladder->t > 1e-14 * meter->t_end) {
        const double cut = choose_cut(ladder, problem, meter->t_end);
        if (ladder->t > 0)
            TH_TRY(adapt(ladder, problem, meter, cut));
        for (bool is_refused = true; is_refused;) {
            const bool may_refuse = ladder->t > 0 && can_refine(ladder, problem, meter, cut);
            TH_TRY(try_stretch(ladder, problem, meter, cut, may_refuse, &is_refused));
            if (is_refused)
                TH_TRY(rescale(ladder, problem, meter, 0.5));
        }
    }
    return TAHO_OK;
}
