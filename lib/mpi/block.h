/* One block of steps, which all ranks take or none does. */
#ifndef TH_MPI_BLOCK_H
#define TH_MPI_BLOCK_H

#include "mpi/part.h"

typedef struct {
    const taho_scheme *scheme;
    uint64_t steps; /* no more than the halos allow */
    bool is_short;  /* it is the one shorter step, to t_end */
    double t_end;
    bool cancelled; /* on this rank */
} th_block;

/* The same on all ranks. */
typedef struct {
    /* The steps that every rank could take. If that is not all, the state is as before. */
    uint64_t good;
    /* Why the next step failed. It is TAHO_OK if that may be the fault of a halo gone stale, and so
     * never after no good step. */
    taho_status status;
    char message[TH_MESSAGE_SIZE];
    bool placed;
    size_t place[2]; /* cells of the whole grid */
} th_outcome;

/* Collective. It fails only if MPI does. */
taho_status th_mpi_block(taho_mpi_state *state, const th_block *block, th_outcome *outcome);

#endif
