/* Filling the halos from the neighbours. */
#include "base/memory.h"
#include "mpi/part.h"

static int neighbour(const taho_mpi_state *state, size_t side) {
    const int next = state->group.rank + (side ? 1 : state->busy - 1);
    return state->part.halo[side] ? next % state->busy : MPI_PROC_NULL;
}

/* Sends the owned cells beside the other cut, and receives the halo on this side. */
static taho_status shift(const taho_mpi_state *state, size_t side) {
    const th_part *part = &state->part;
    taho_state *local = part->state;
    const size_t rows = th_state_rows(local);
    const size_t depth = part->depth;
    double *owned = local->y + part->halo[0];
    double *out = part->backup;
    double *in = out + rows * depth;
    th_copy_rows(rows, depth, out, depth, side ? owned : owned + state->owned - depth,
                 local->stride);
    TH_TRY(th_mpi_check(MPI_Sendrecv(out, (int)(rows * depth), MPI_DOUBLE, neighbour(state, !side),
                                     (int)side, in, (int)(rows * depth), MPI_DOUBLE,
                                     neighbour(state, side), (int)side, state->group.comm,
                                     MPI_STATUS_IGNORE)));
    if (!part->halo[side])
        return TAHO_OK;
    th_copy_rows(rows, depth, side ? owned + state->owned : local->y, local->stride, in, depth);
    /* Any ghost cell would do; a copy of the rim keeps callbacks near real values. */
    th_copy_rows(rows, 1, local->end[side].outside, 1, in + (side ? depth - 1 : 0), depth);
    return TAHO_OK;
}

/* Where each rank holds the whole grid, each owns one cell or a few, and tells all. */
static taho_status share_all(const taho_mpi_state *state) {
    const taho_state *local = state->part.state;
    const size_t rows = th_state_rows(local);
    double y[TAHO_MAX_UNKNOWNS] = {0};
    for (int owner = 0; owner < state->busy; owner++)
        for (size_t j = th_mpi_first(state, owner); j < th_mpi_first(state, owner + 1); j++) {
            if (state->group.rank == owner)
                th_copy_rows(rows, 1, y, 1, local->y + j, local->stride);
            TH_TRY(th_group_share(&state->group, owner, y, rows * sizeof *y));
            if (state->owned > 0)
                th_copy_rows(rows, 1, local->y + j, local->stride, y, 1);
        }
    return TAHO_OK;
}

taho_status th_mpi_exchange(taho_mpi_state *state) {
    if (state->part.is_whole)
        return share_all(state);
    if (!state->part.halo[0] && !state->part.halo[1])
        return TAHO_OK;
    TH_TRY(shift(state, 0));
    return shift(state, 1);
}
