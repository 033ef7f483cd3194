/* Whether the ranks were given one problem. Callbacks are judged by their values. */
#ifndef TH_MPI_ALIKE_H
#define TH_MPI_ALIKE_H

#include "mpi/part.h"

/* These add all that is a number, which they borrow. */
void th_mpi_add_model(th_request *request, const taho_model *model);
void th_mpi_add_scheme(th_request *request, const taho_scheme *scheme);

/* Collective. Refuses a new state whose model's callbacks differ between ranks. */
taho_status th_mpi_compare_callbacks(const taho_mpi_state *state);

#endif
