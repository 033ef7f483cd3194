#include "mpi/block.h"

#include "base/memory.h"

#include <string.h>

/* What a block changes at an end. Of a history, that is the number of spans and the last. */
typedef struct {
    th_tally crossed;
    size_t spans;
    double last[TH_SPAN_MASS + TAHO_MAX_COMPONENTS];
} end_savepoint;

/* What it changes besides the rows. */
typedef struct {
    double lag;
    th_clock clock;
    end_savepoint end[2];
} savepoint;

static size_t span_width(const taho_state *local) {
    return TH_SPAN_MASS + local->model->k;
}

static double *last_span(const taho_state *local, size_t side) {
    return local->history[side].spans + (local->history[side].count - 1) * span_width(local);
}

static void keep(const th_part *part, savepoint *before) {
    const taho_state *local = part->state;
    const size_t rows = th_state_rows(local);
    const size_t cells = local->cells;
    th_copy_rows(rows, cells, part->backup, cells, local->y, local->stride);
    th_copy_rows(th_added_rows(local->model), cells, part->backup + rows * cells, cells,
                 local->medium.added, local->stride);
    before->lag = local->lag;
    before->clock = local->clock;
    for (size_t side = 0; side < 2; side++) {
        end_savepoint *end = &before->end[side];
        end->crossed = local->crossed[side];
        end->spans = local->history[side].count;
        if (end->spans > 0)
            memcpy(end->last, last_span(local, side), span_width(local) * sizeof(double));
    }
}

static void restore_end(taho_state *local, size_t side, const end_savepoint *end) {
    local->crossed[side] = end->crossed;
    local->history[side].count = end->spans;
    if (end->spans > 0)
        memcpy(last_span(local, side), end->last, span_width(local) * sizeof(double));
}

static void restore(const th_part *part, const savepoint *before) {
    taho_state *local = part->state;
    const size_t rows = th_state_rows(local);
    const size_t cells = local->cells;
    th_copy_rows(rows, cells, local->y, local->stride, part->backup, cells);
    th_copy_rows(th_added_rows(local->model), cells, local->medium.added, local->stride,
                 part->backup + rows * cells, cells);
    local->lag = before->lag;
    local->clock = before->clock;
    for (size_t side = 0; side < 2; side++)
        restore_end(local, side, &before->end[side]);
}

/* Ends a block that all have taken. A cut is no boundary, and a rank with no cells took no step. */
static taho_status accept(const taho_mpi_state *state, const savepoint *before) {
    taho_state *local = state->part.state;
    for (size_t side = 0; side < 2; side++)
        if (th_mpi_is_cut(&state->part, side))
            restore_end(local, side, &before->end[side]);
    if (state->busy == state->group.size)
        return TAHO_OK;
    savepoint after = {.lag = local->lag, .clock = local->clock};
    TH_TRY(th_group_share(&state->group, 0, &after, sizeof after));
    if (state->owned == 0) {
        local->lag = after.lag;
        local->clock = after.clock;
    }
    return TAHO_OK;
}

/* The clock starts again from 0 steps when their length changes. */
static uint64_t steps_since(const th_clock *before, const th_clock *now) {
    const bool same_run = now->dt == before->dt && now->origin == before->origin;
    return now->steps - (same_run ? before->steps : 0);
}

static taho_status step(const taho_mpi_state *state, const th_block *block) {
    taho_state *local = state->part.state;
    local->failed = false;
    if (block->cancelled)
        return TH_FAIL(TAHO_ERROR_CANCELLED, "the progress callback cancelled at t = %.15g",
                       local->clock.t);
    if (state->owned == 0)
        return TAHO_OK;
    return block->is_short ? taho_advance(block->scheme, local, block->t_end)
                           : taho_advance_steps(block->scheme, local, block->steps);
}

/* Describes this rank's failure. After good steps the rim of a halo is wrong, and may be the cause:
 * fresh halos will tell. But a callback that fails only once must be heard now. */
static void describe(const taho_mpi_state *state, const th_block *block, taho_status status,
                     th_outcome *outcome) {
    taho_state *local = state->part.state;
    outcome->status = status;
    memcpy(outcome->message, taho_last_error(), strlen(taho_last_error()));
    outcome->placed = local->failed;
    for (size_t n = 0; n < 2; n++)
        outcome->place[n] = th_state_cell(local, local->failure[n]);
    if (outcome->place[0] > outcome->place[1]) { /* it spans the seam of a periodic grid */
        outcome->place[0] = 0;
        outcome->place[1] = state->cells - 1;
    }
    if (outcome->good > 0 &&
        (status == TAHO_ERROR_BLOW_UP ||
         (status == TAHO_ERROR_CALLBACK && taho_advance_steps(block->scheme, local, 1) != TAHO_OK)))
        outcome->status = TAHO_OK;
}

static bool failed_in_halo(const taho_mpi_state *state) {
    const th_part *part = &state->part;
    return part->state->failed && (part->state->failure[1] < part->halo[0] ||
                                   part->state->failure[0] >= part->halo[0] + state->owned);
}

taho_status th_mpi_block(taho_mpi_state *state, const th_block *block, th_outcome *outcome) {
    const th_group *group = &state->group;
    const th_part *part = &state->part;
    TH_TRY(th_mpi_exchange(state));
    savepoint before;
    keep(part, &before);
    const taho_status status = step(state, block);
    *outcome = (th_outcome){.good = block->steps};

    /* The earliest failure speaks for all: a sure one first, then one in owned cells, then the
     * leftmost. */
    int64_t order = INT64_MAX;
    if (status != TAHO_OK) {
        const bool in_halo = failed_in_halo(state);
        outcome->good = steps_since(&before.clock, &part->state->clock);
        describe(state, block, status, outcome);
        const int64_t doubt = 2 * (outcome->status == TAHO_OK) + in_halo;
        order = (4 * (int64_t)outcome->good + doubt) * group->size + group->rank;
    }
    const taho_status met = th_group_least(group, &order, 1);
    if (met == TAHO_OK && order == INT64_MAX)
        return accept(state, &before);
    restore(part, &before);
    TH_TRY(met);
    return th_group_share(group, (int)(order % group->size), outcome, sizeof *outcome);
}
