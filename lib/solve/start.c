/* A ladder's first grids: cell averages of the data, as coarse as the aim allows. */
#include "base/error.h"
#include "solve/data.h"
#include "solve/strain.h"
#include "state/regrid.h"

#include <math.h>

void th_ladder_clear(th_ladder *ladder) {
    for (size_t n = 0; n < TH_LEVELS; n++)
        taho_state_destroy(ladder->levels[n].state);
    th_pace_clear(&ladder->pace);
    *ladder = (th_ladder){.aim = ladder->aim};
}

void th_ladder_note(th_ladder *ladder, th_gauge gauge, double survival) {
    ladder->gauge = gauge;
    ladder->unseen = fmax(survival * ladder->unseen, gauge.unseen);
    ladder->was_rough |= gauge.unseen > 0.1 * gauge.peak;
}

static void replace(th_window *window, th_window next) {
    taho_state_destroy(window->state);
    *window = next;
}

static taho_status halve_dx(th_window *window, const th_problem *problem) {
    const taho_state *old = window->state;
    th_window next = {.first = 2 * window->first};
    TH_TRY(th_data_state(&next.state, problem, 2 * old->cells, old->x0 - old->dx / 2, old->dx / 2,
                         TAHO_SAMPLING_AVERAGES));
    replace(window, next);
    return TAHO_OK;
}

static taho_status double_dx(th_window *window) {
    th_window next;
    TH_TRY(th_window_rescale(&next, window, 2, TAHO_REGRIDDING_POSITIVE));
    replace(window, next);
    return TAHO_OK;
}

/* Goes from the survey's grid to the one that suits the aim, noting what each leaves out. */
static taho_status choose_grid(th_ladder *ladder, const th_problem *problem, th_meter *meter) {
    th_window *finest = &ladder->levels[0];
    for (int direction = 0;;) {
        const taho_state *state = finest->state;
        const double cells = (double)state->cells;
        th_ladder_note(ladder, th_gauge_read(state, th_problem_order(problem)), direction >= 0);
        const double strain = th_strain(ladder, problem, state, &ladder->gauge, meter->t_end);
        const bool is_dear = th_expense(ladder, problem, meter, cells, state->dx) > 1;
        ladder->is_starved = strain > 1;
        if (direction >= 0 && cells >= 2 * TH_FEWEST_CELLS &&
            (is_dear || strain * th_strain_growth(problem) <= 1)) {
            direction = 1;
            TH_TRY(double_dx(finest));
        } else if (strain > 1 &&
                   th_expense(ladder, problem, meter, 2 * cells, state->dx / 2) <= 1) {
            if (direction > 0) {
                ladder->is_starved = false;
                return TAHO_OK;
            }
            direction = -1;
            TH_TRY(halve_dx(finest, problem));
        } else {
            return TAHO_OK;
        }
    }
}

/* A first-order method may have no step until the grid is finer than the aim asks. */
static taho_status choose_pace(th_ladder *ladder, const th_problem *problem) {
    th_window *finest = &ladder->levels[0];
    for (;;) {
        const taho_status status = th_pace_set_dx(&ladder->pace, problem, finest->state->dx);
        if (status != TAHO_ERROR_UNSTABLE ||
            2 * (double)finest->state->cells > th_problem_most_cells(problem))
            return status;
        ladder->widest = finest->state->dx;
        TH_TRY(halve_dx(finest, problem));
    }
}

static taho_status fill_levels(th_ladder *ladder, const th_problem *problem, th_meter *meter) {
    th_window *levels = ladder->levels;
    TH_TRY(taho_state_clone(&levels[0].state, problem->survey.averages));
    TH_TRY(choose_grid(ladder, problem, meter));
    TH_TRY(choose_pace(ladder, problem));
    for (size_t n = 1; n < TH_LEVELS; n++)
        TH_TRY(th_window_rescale(&levels[n], &levels[n - 1], 2, TAHO_REGRIDDING_POSITIVE));
    for (size_t n = 0; n < TH_LEVELS && !problem->is_monotone; n++)
        th_state_sharpen(levels[n].state, 1);
    ladder->gauge = th_gauge_read(levels[0].state, th_problem_order(problem));
    return TAHO_OK;
}

taho_status th_ladder_start(th_ladder *ladder, const th_problem *problem, th_meter *meter) {
    meter->counts[TAHO_STATISTIC_ATTEMPTS]++;
    ladder->widest = HUGE_VAL;
    const taho_status status = fill_levels(ladder, problem, meter);
    if (status != TAHO_OK)
        th_ladder_clear(ladder);
    return status;
}
