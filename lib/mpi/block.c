#include "mpi/block.h"

#include "base/memory.h"

#include <string.h>

/* What a block changes, besides the values. */
typedef struct {
    double lag;
    th_clock clock;
    th_tally crossed[2];
} savepoint;

static savepoint keep(const th_part *part) {
    const taho_state *local = part->state;
    th_copy_rows(th_state_rows(local), local->cells, part->backup, local->cells, local->y,
                 local->stride);
    return (savepoint){local->lag, local->clock, {local->crossed[0], local->crossed[1]}};
}

static void restore(const th_part *part, const savepoint *before) {
    taho_state *local = part->state;
    th_copy_rows(th_state_rows(local), local->cells, local->y, local->stride, part->backup,
                 local->cells);
    local->lag = before->lag;
    local->clock = before->clock;
    memcpy(local->crossed, before->crossed, sizeof local->crossed);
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
    const savepoint before = keep(part);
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
    if (met == TAHO_OK && order == INT64_MAX) {
        for (size_t side = 0; side < 2; side++)
            if (part->halo[side]) /* a cut is no boundary */
                part->state->crossed[side] = before.crossed[side];
        return TAHO_OK;
    }
    restore(part, &before);
    TH_TRY(met);
    return th_group_share(group, (int)(order % group->size), outcome, sizeof *outcome);
}
