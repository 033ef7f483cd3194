#include "mpi/transfer.h"

#include "base/memory.h"

/* The doubles of a message. */
enum { BATCH = 4096 };

typedef struct {
    const taho_mpi_state *state;
    int root;
    bool to_root;
    th_cargo cargo;
    th_visitor *visit;
    void *context;
    taho_status status; /* of the visits. After a failure they stop, but the messages go on. */
} transfer;

static void visit(transfer *t, size_t first, size_t cells, double *y) {
    if (t->state->group.rank == t->root && t->status == TAHO_OK)
        t->status = t->visit(t->context, t->cargo, first, cells, y);
}

/* A send waits for its receive, so that batches cannot pile up on the root. */
static taho_status pass(const th_group *group, int from, int to, double *y, size_t count) {
    if (from == to)
        return TAHO_OK;
    return th_mpi_check(
        group->rank == from
            ? MPI_Ssend(y, (int)count, MPI_DOUBLE, to, 0, group->comm)
            : MPI_Recv(y, (int)count, MPI_DOUBLE, from, 0, group->comm, MPI_STATUS_IGNORE));
}

static taho_status move_part(transfer *t, int owner) {
    const taho_mpi_state *state = t->state;
    const taho_state view = th_mpi_view(state);
    const size_t rows = th_cargo_rows(&view, t->cargo);
    double *held = th_cargo_of(&view, t->cargo);
    const size_t end = th_mpi_first(state, owner + 1);
    const bool own = state->group.rank == owner;
    double y[BATCH] = {0};
    for (size_t first = th_mpi_first(state, owner), cells = 0; rows > 0 && first < end;
         first += cells) {
        cells = th_min(end - first, BATCH / rows);
        if (t->to_root) {
            if (own)
                th_copy_rows(rows, cells, y, cells, held + (first - state->first), view.stride);
            TH_TRY(pass(&state->group, owner, t->root, y, rows * cells));
            visit(t, first, cells, y);
        } else {
            visit(t, first, cells, y);
            TH_TRY(pass(&state->group, t->root, owner, y, rows * cells));
            if (own)
                th_copy_rows(rows, cells, held + (first - state->first), view.stride, y, cells);
        }
    }
    return TAHO_OK;
}

static taho_status move(transfer t) {
    const int rank = t.state->group.rank;
    for (int owner = 0; owner < t.state->busy; owner++)
        if (rank == t.root || rank == owner)
            TH_TRY(move_part(&t, owner));
    return t.status;
}

taho_status th_mpi_collect(const taho_mpi_state *state, int root, th_cargo cargo, th_visitor *take,
                           void *context) {
    return move((transfer){state, root, true, cargo, take, context, TAHO_OK});
}

taho_status th_mpi_deal(taho_mpi_state *state, int root, th_cargo cargo, th_visitor *give,
                        void *context) {
    return move((transfer){state, root, false, cargo, give, context, TAHO_OK});
}
