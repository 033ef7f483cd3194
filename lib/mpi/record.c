#include "mpi/record.h"

#include "base/memory.h"

#include <string.h>

/* Gives every rank a new copy of the root's block, or NULL if that is empty. */
static taho_status share_block(const th_group *group, int root, const void *block, size_t size,
                               void **copy) {
    TH_TRY(th_group_share(group, root, &size, sizeof size));
    if (size == 0)
        return TAHO_OK;
    *copy = th_alloc(1, size);
    if (*copy && block && group->rank == root)
        memcpy(*copy, block, size);
    TH_TRY(th_group_settle(group, *copy ? TAHO_OK : TAHO_ERROR_MEMORY));
    return th_group_share(group, root, *copy, size);
}

static taho_status share_history(const th_group *group, int root, const th_history *history,
                                 size_t k, th_history *copy) {
    const size_t size = history->count * (TH_SPAN_MASS + k) * sizeof(double);
    void *spans = NULL;
    *copy = (th_history){history->on, history->interval, history->count, history->count, NULL};
    TH_TRY(th_group_share(group, root, copy, sizeof *copy));
    const taho_status status = share_block(group, root, history->spans, size, &spans);
    copy->spans = spans;
    return status;
}

/* A pointer means nothing on another rank. */
static th_record without_pointers(const th_record *record) {
    th_record plain = {.cells = record->cells,
                       .x0 = record->x0,
                       .dx = record->dx,
                       .lag = record->lag,
                       .clock = record->clock};
    for (size_t side = 0; side < 2; side++) {
        const th_end *end = &record->end[side];
        plain.end[side] = end->kind < TAHO_BOUNDARY_INFLOW ? *end : (th_end){.kind = end->kind};
        plain.crossed[side] = record->crossed[side];
    }
    return plain;
}

taho_status th_mpi_share_record(const th_group *group, int root, const th_record *record, size_t k,
                                th_record *copy) {
    *copy = without_pointers(record);
    TH_TRY(th_group_share(group, root, copy, sizeof *copy));
    for (size_t side = 0; side < 2; side++) {
        const th_table *table = record->end[side].table;
        void *own = NULL;
        const taho_status status =
            share_block(group, root, table, table ? th_table_size(table) : 0, &own);
        copy->end[side].table = own;
        TH_TRY(status);
        TH_TRY(share_history(group, root, &record->history[side], k, &copy->history[side]));
    }
    return TAHO_OK;
}

taho_status th_mpi_history(const taho_mpi_state *state, size_t side, th_history *history) {
    const taho_state *local = state->part.state;
    return share_history(&state->group, th_mpi_end_rank(state, side), &local->history[side],
                         local->model->k, history);
}

taho_status th_mpi_record(const taho_mpi_state *state, th_record *record) {
    th_record own;
    th_record_take(&own, state->part.state);
    *record = without_pointers(&own);
    record->cells = state->cells;
    for (size_t side = 0; side < 2; side++) {
        TH_TRY(
            th_group_settle(&state->group, th_end_assign(&record->end[side], &state->end[side])));
        TH_TRY(th_group_share(&state->group, th_mpi_end_rank(state, side), &record->crossed[side],
                              sizeof(th_tally)));
        TH_TRY(th_mpi_history(state, side, &record->history[side]));
    }
    return TAHO_OK;
}
