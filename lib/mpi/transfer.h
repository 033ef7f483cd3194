/* Moving a whole grid between its ranks and one of them, the root, a batch of cells at a time. */
#ifndef TH_MPI_TRANSFER_H
#define TH_MPI_TRANSFER_H

#include "mpi/part.h"

/* Takes or gives the next cells on the root. Their rows are packed in y. */
typedef taho_status th_visitor(void *context, size_t first, size_t cells, double *y);

/* Collective, but the status is this rank's alone: the caller has the ranks agree on it. */
taho_status th_mpi_collect(const taho_mpi_state *state, int root, th_visitor *take, void *context);
taho_status th_mpi_deal(taho_mpi_state *state, int root, th_visitor *give, void *context);

#endif
