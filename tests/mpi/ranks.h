/* The MPI tests are one program on four ranks. Every rank also runs the serial problem, as the
 * reference for the one that is spread out. */
#ifndef TESTS_RANKS_H
#define TESTS_RANKS_H

#include "support/saved.h"
#include "support/trial.h"

#include <taho/mpi.h>

/* This rank's communicator when the four are split as 4, as 3 + 1 and as 2 + 2. */
enum { SPLITS = 3 };
extern MPI_Comm split[SPLITS];

int rank_in(MPI_Comm comm);
int size_of(MPI_Comm comm);

/* A trial's state, from the last rank, with its callbacks set again. */
taho_mpi_state *spread(trial *t, MPI_Comm comm);

/* Its checkpoint has the serial state's bytes. */
void assert_same_state(const taho_mpi_state *state, const taho_state *serial, MPI_Comm comm);

/* What libtaho_mpi hears of the core's release; 0 for the truth. */
extern int pretended_version;

/* While it is set, MPI_Ssend() fails. */
extern bool links_are_down;

/* Each gives the number of failures. */
int test_results(void);
int test_media(void);
int test_errors(void);
int test_agreement(void);

#endif
