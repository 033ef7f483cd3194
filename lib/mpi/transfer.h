/* Moving a whole grid between its ranks and one of them, the root, a batch of cells at a time. */
#ifndef TH_MPI_TRANSFER_H
#define TH_MPI_TRANSFER_H

#include "mpi/part.h"

/* Which rows move. A state may have none of added mass. */
typedef enum { TH_VALUES, TH_ADDED } th_cargo;

/* Takes or gives the next cells on the root. Their rows are packed in y. */
typedef taho_status th_visitor(void *context, th_cargo cargo, size_t first, size_t cells,
                               double *y);

/* Collective, but the status is this rank's alone: the caller has the ranks agree on it. */
taho_status th_mpi_collect(const taho_mpi_state *state, int root, th_cargo cargo, th_visitor *take,
                           void *context);
taho_status th_mpi_deal(taho_mpi_state *state, int root, th_cargo cargo, th_visitor *give,
                        void *context);

static inline size_t th_cargo_rows(const taho_state *state, th_cargo cargo) {
    return cargo == TH_VALUES ? th_state_rows(state) : th_added_rows(state->model);
}

static inline double *th_cargo_of(const taho_state *state, th_cargo cargo) {
    return cargo == TH_VALUES ? state->y : state->medium.added;
}

#endif
