/* A block of steps: taken whole, or up to the step that fails. */
#include "run/edge.h"

#include <string.h>

/* Fewer steps do not repay a tile's change of layout. */
enum { LEAST_FOR_TILES = 6 };

void th_run_fault(const th_run *run, size_t worker, taho_status status, size_t step, size_t first,
                  size_t last) {
    th_fault *fault = &run->faults[worker];
    *fault = (th_fault){.status = status, .step = step, .cells = {first, last}};
    memcpy(fault->message, taho_last_error(), strlen(taho_last_error()));
}

/* Fills the spare rows. *fault is the earliest failure, leftmost among equals, or NULL. */
static taho_status attempt(th_run *run, size_t steps, const th_fault **fault) {
    const taho_state *state = run->state;
    run->steps = steps;
    for (size_t worker = 0; worker < run->workers; worker++)
        run->faults[worker].status = TAHO_OK;
    for (size_t side = 0; side < 2; side++) {
        const size_t cell = side ? state->cells - 1 : 0;
        if (state->end[side].kind == TAHO_BOUNDARY_INFLOW &&
            th_edge_fetch_inflow(run, side) != TAHO_OK) {
            th_run_fault(run, 0, TAHO_ERROR_CALLBACK, 0, cell, cell);
            *fault = run->faults;
            return TAHO_OK;
        }
    }
    TH_TRY(run->rule->stages ? th_run_strips(run)
           : steps == 1      ? th_run_single(run)
                             : th_run_tiles(run));
    *fault = NULL;
    for (const th_fault *f = run->faults; f < run->faults + run->workers; f++)
        if (f->status != TAHO_OK &&
            (!*fault || f->step < (*fault)->step ||
             (f->step == (*fault)->step && f->cells[0] < (*fault)->cells[0])))
            *fault = f;
    return TAHO_OK;
}

/* Adds each step's flux in turn, by Knuth's exact sum, so no division into blocks shows. */
static void tally(const th_run *run) {
    taho_state *state = run->state;
    const size_t k = state->model->k;
    th_float_mode caller;
    th_float_enter(&caller); /* the sum needs rounding to nearest, and tails underflow */
    for (size_t e = 0; e < 2 * k; e++) {
        const size_t side = e >= k;
        const double width = side ? -state->dx : state->dx;
        double *kept_sum = &state->crossed[side].sum[e - side * k];
        double *kept_lost = &state->crossed[side].lost[e - side * k];
        double sum = *kept_sum;
        double lost = *kept_lost;
        for (size_t step = 0; step < run->steps; step++)
            th_add_exactly(&sum, &lost, width * run->flux[step * 2 * k + e]);
        *kept_sum = sum;
        *kept_lost = lost;
    }
    for (size_t side = 0; side < 2; side++)
        for (size_t step = 0; state->history[side].on && step < run->steps; step++)
            th_history_add(&state->history[side], k, th_clock_time(&state->clock, (double)step),
                           run->rule->dt, side ? state->dx : -state->dx,
                           run->flux + (2 * step + side) * k);
    th_float_restore(&caller);
}

static void commit(th_run *run) {
    taho_state *state = run->state;
    if (!th_state_is_periodic(state))
        tally(run);
    if (run->rule->stages)
        th_run_note_motion(run);
    if (run->added)
        th_copy_rows(state->model->k, state->cells, state->medium.added, state->stride, run->added,
                     state->stride);
    th_state_swap(state, run->rule->lag);
    state->clock.steps += run->steps;
    state->clock.t = th_clock_time(&state->clock, 0);
}

static taho_status report(const th_run *run, const th_fault *fault) {
    taho_state *state = run->state;
    state->failed = true;
    memcpy(state->failure, fault->cells, sizeof state->failure);
    const double first = th_state_x(state, fault->cells[0]);
    if (fault->cells[0] == fault->cells[1])
        return TH_FAIL(fault->status, "%s in cell %zu, at x = %.9g, in the step from t = %.15g",
                       fault->message, th_state_cell(state, fault->cells[0]), first,
                       state->clock.t);
    return TH_FAIL(fault->status, "%s between x = %.9g and %.9g, in the step from t = %.15g",
                   fault->message, first, th_state_x(state, fault->cells[1]), state->clock.t);
}

static taho_status one_by_one(th_run *run, size_t steps) {
    for (size_t step = 0; step < steps; step++) {
        const th_fault *fault = NULL;
        TH_TRY(attempt(run, 1, &fault));
        if (fault)
            return report(run, fault);
        commit(run);
    }
    return TAHO_OK;
}

taho_status th_run_block(th_run *run, size_t steps) {
    taho_state *state = run->state;
    for (size_t side = 0; side < 2; side++)
        if (state->history[side].on)
            TH_TRY(th_history_reserve(&state->history[side], state->model->k, steps));
    const bool is_few =
        steps < LEAST_FOR_TILES && run->rule->stencil && !state->settings.tile_steps;
    if (steps == 1 || is_few)
        return one_by_one(run, steps);
    const th_fault *fault = NULL;
    TH_TRY(attempt(run, steps, &fault));
    if (!fault) {
        commit(run);
        return TAHO_OK;
    }
    /* Single steps find the exact place, and have the last word: a tile may have failed on the
     * stale rim of its halo. But a callback that fails only once must still be heard. */
    const th_fault first = *fault;
    if (first.status == TAHO_ERROR_CALLBACK)
        TH_TRY(attempt(run, steps, &fault));
    if (fault)
        return one_by_one(run, steps);
    TH_TRY(one_by_one(run, first.step));
    return report(run, &first);
}
