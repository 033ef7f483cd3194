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
    return view;
}

void th_mpi_set_ends(taho_mpi_state *state, const th_end *ends) {
    static const th_end cut = {.kind = TAHO_BOUNDARY_FIXED}; /* the exchange gives its value */
    for (size_t side = 0; side < 2; side++) {
        state->end[side] = ends[side];
        if (state->owned > 0)
            state->part.state->end[side] = state->part.halo[side] ? cut : ends[side];
    }
}

/* A halo comes from the next rank alone, so it is no deeper than the shortest part. */
static th_part plan(const taho_mpi_state *state, const th_end *ends, size_t asked) {
    const size_t shortest = state->cells / (size_t)state->busy;
    const size_t chosen = th_min(th_max(shortest / CELLS_PER_DEPTH, LEAST_DEPTH), MOST_DEPTH);
    th_part part = {.asked = asked};
    part.depth = th_min(asked ? th_min(asked, DEPTH_LIMIT) : chosen, shortest);
    for (size_t side = 0; side < 2 && state->owned > 0 && state->busy > 1; side++)
        if (ends[side].kind == TAHO_BOUNDARY_PERIODIC ||
            state->group.rank != th_mpi_end_rank(state, side))
            part.halo[side] = part.depth;
    return part;
}

static taho_status allocate(th_part *part, const taho_mpi_state *state, const taho_model *model,
                            const th_record *record) {
    const size_t cells = th_max(part->halo[0] + state->owned + part->halo[1], 1);
    TH_TRY(taho_state_create(&part->state, model, cells, record->x0, record->dx));
    part->state->whole = state->cells;
    part->state->first = (state->first + state->cells - part->halo[0]) % state->cells;
    part->state->lag = record->lag;
    part->state->clock = record->clock;
    for (size_t side = 0; side < 2; side++)
        part->state->crossed[side] = record->crossed[side];
    part->backup = th_alloc(cells, th_state_rows(part->state) * sizeof(double));
    return part->backup ? TAHO_OK : TAHO_ERROR_MEMORY;
}

static void release(th_part *part) {
    taho_state_destroy(part->state);
    free(part->backup);
}

/* Replaces the part, if there is one, on all ranks or on none. */
static taho_status arrange(taho_mpi_state *state, const taho_model *model, const th_record *record,
                           const th_end *ends, size_t asked) {
    const th_request request = th_request_for("the same call");
    th_part part = plan(state, ends, asked);
    const taho_status status =
        th_group_agree(&state->group, &request, allocate(&part, state, model, record));
    if (status != TAHO_OK) {
        release(&part);
        return status;
    }
    const taho_state *old = state->part.state;
    if (old) {
        part.state->settings = old->settings;
        th_copy_rows(th_state_rows(old), state->owned, part.state->y + part.halo[0],
                     part.state->stride, old->y + state->part.halo[0], old->stride);
    }
    release(&state->part);
    state->part = part;
    th_mpi_set_ends(state, ends);
    return TAHO_OK;
}

taho_status th_mpi_furnish(taho_mpi_state *state, const taho_model *model,
                           const th_record *record) {
    state->cells = record->cells;
    state->busy = (int)th_min(record->cells, (size_t)state->group.size);
    state->first = th_mpi_first(state, state->group.rank);
    state->owned = th_mpi_first(state, state->group.rank + 1) - state->first;
    return arrange(state, model, record, record->end, 0);
}

taho_status th_mpi_rearrange(taho_mpi_state *state, const th_end *ends, size_t asked) {
    th_record record;
    th_record_take(&record, state->part.state);
    return arrange(state, state->part.state->model, &record, ends, asked);
}

void taho_mpi_destroy(taho_mpi_state *state) {
    if (!state)
        return;
    release(&state->part);
    th_group_close(&state->group);
    free(state);
}

taho_status th_mpi_record(const taho_mpi_state *state, th_record *record) {
    th_record_take(record, state->part.state);
    record->cells = state->cells;
    for (size_t side = 0; side < 2; side++) {
        record->end[side] = state->end[side];
        TH_TRY(th_group_share(&state->group, th_mpi_end_rank(state, side), &record->crossed[side],
                              sizeof(th_tally)));
    }
    return TAHO_OK;
}
