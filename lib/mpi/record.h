/* Passing a state's record, with its tables and histories, between ranks. All is collective. */
#ifndef TH_MPI_RECORD_H
#define TH_MPI_RECORD_H

#include "mpi/part.h"

/* Gives every rank a copy of the root's record, with no curve and no callbacks. The caller releases
 * it, even after a failure. */
taho_status th_mpi_share_record(const th_group *group, int root, const th_record *record, size_t k,
                                th_record *copy);

/* Gives every rank a copy of an end's history, whose spans the caller frees. */
taho_status th_mpi_history(const taho_mpi_state *state, size_t side, th_history *history);

/* Gives every rank the record of the whole grid. The caller releases it, even after a failure. */
taho_status th_mpi_record(const taho_mpi_state *state, th_record *record);

#endif
