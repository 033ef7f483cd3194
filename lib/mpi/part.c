/* Laying out a rank's part. */
#include "mpi/part.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    /* Halos of a 64th of the part add 3% to its work; past the most, deeper ones save nothing. */
    CELLS_PER_DEPTH = 64,
    LEAST_DEPTH = 16,
    MOST_DEPTH = 1024,
    DEPTH_LIMIT = 1 << 20 /* keeps a message's count within an int */
};

taho_state th_mpi_view(const taho_mpi_state *state) {
    taho_state view = *state->part.state;
    view.cells = th_max(state->owned, 1);
    view.x0 += (double)state->first * view.dx;
    view.first = view.whole = 0;
    view.y += state->part.halo[0];
    view.spare += state->part.halo[0];
    view.medium = th_medium_from(view.medium, state->part.halo[0]);
    return view;
}

static void lend_ends(taho_mpi_state *state) {
    static const th_end cut = {.kind = TAHO_BOUNDARY_FIXED}; /* the exchange gives its value */
    for (size_t side = 0; side < 2 && state->owned > 0; side++)
        state->part.state->end[side] = th_mpi_is_cut(&state->part, side) ? cut : state->end[side];
}

void th_mpi_swap_ends(taho_mpi_state *state, th_end *ends) {
    for (size_t side = 0; side < 2; side++) {
        const th_end old = state->end[side];
        state->end[side] = ends[side];
        ends[side] = old;
    }
    lend_ends(state);
}

/* A halo comes from the next rank alone, so it is no deeper than the shortest part. */
static th_part plan(const taho_mpi_state *state, th_needs needs) {
    const size_t shortest = state->cells / (size_t)state->busy;
    const size_t chosen = th_min(th_max(shortest / CELLS_PER_DEPTH, LEAST_DEPTH), MOST_DEPTH);
    const size_t wanted = needs.asked ? th_min(needs.asked, DEPTH_LIMIT) : chosen;
    th_part part = {.needs = needs, .is_whole = shortest < needs.reach};
    part.depth = th_max(th_min(wanted, shortest), needs.reach);
    for (size_t side = 0; side < 2 && state->owned > 0 && state->busy > 1; side++)
        if (part.is_whole)
            part.halo[side] = side ? state->cells - state->first - state->owned : state->first;
        else if (needs.periodic || state->group.rank != th_mpi_end_rank(state, side))
            part.halo[side] = part.depth;
    return part;
}

static taho_status allocate(th_part *part, const taho_mpi_state *state, const taho_model *model,
                            const th_record *record) {
    const size_t cells = th_max(part->halo[0] + state->owned + part->halo[1], 1);
    const size_t first = (state->first + state->cells - part->halo[0]) % state->cells;
    TH_TRY(th_state_create_part(&part->state, model, cells, record->x0, record->dx, first,
                                state->cells));
    taho_state *local = part->state;
    local->lag = record->lag;
    local->clock = record->clock;
    for (size_t side = 0; side < 2; side++) {
        local->crossed[side] = record->crossed[side];
        if (state->group.rank == th_mpi_end_rank(state, side))
            TH_TRY(th_history_copy(&local->history[side], &record->history[side], model->k));
    }
    part->backup = th_alloc(cells, (th_state_rows(local) + th_added_rows(model)) * sizeof(double));
    return part->backup ? TAHO_OK : TAHO_ERROR_MEMORY;
}

static void release(th_part *part) {
    for (size_t side = 0; side < 2 && part->state; side++)
        part->state->end[side].table = NULL;
    taho_state_destroy(part->state);
    free(part->backup);
}

/* Replaces the part on all ranks or on none. */
static taho_status replace(taho_mpi_state *state, th_part part, const taho_model *model,
                           const th_record *record) {
    const taho_status status =
        th_group_settle(&state->group, allocate(&part, state, model, record));
    if (status != TAHO_OK) {
        release(&part);
        return status;
    }
    th_part old = state->part;
    const taho_state from = old.state ? th_mpi_view(state) : (taho_state){0};
    state->part = part;
    if (old.state) {
        const taho_state to = th_mpi_view(state);
        part.state->settings = from.settings;
        th_copy_rows(th_state_rows(&to), state->owned, to.y, to.stride, from.y, from.stride);
        th_copy_rows(th_added_rows(model), state->owned, to.medium.added, to.stride,
                     from.medium.added, from.stride);
    }
    release(&old);
    lend_ends(state);
    return TAHO_OK;
}

taho_status th_mpi_arrange(taho_mpi_state *state, const taho_model *model,
                           const th_record *record) {
    state->cells = record->cells;
    state->busy = (int)th_min(record->cells, (size_t)state->group.size);
    state->first = th_mpi_first(state, state->group.rank);
    state->owned = th_mpi_first(state, state->group.rank + 1) - state->first;
    const th_needs needs = {.periodic = record->end[0].kind == TAHO_BOUNDARY_PERIODIC, .reach = 1};
    return replace(state, plan(state, needs), model, record);
}

taho_status th_mpi_rearrange(taho_mpi_state *state, th_needs needs) {
    th_part *old = &state->part;
    const th_part part = plan(state, needs);
    if (needs.periodic == old->needs.periodic && part.depth == old->depth &&
        part.is_whole == old->is_whole) {
        old->needs = needs;
        return TAHO_OK;
    }
    th_record record;
    th_record_take(&record, old->state);
    return replace(state, part, old->state->model, &record);
}

void taho_mpi_destroy(taho_mpi_state *state) {
    if (!state)
        return;
    release(&state->part);
    free(state->end[0].table);
    free(state->end[1].table);
    th_group_close(&state->group);
    free(state);
}
