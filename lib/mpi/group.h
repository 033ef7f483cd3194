/* The ranks of a communicator. No failure of MPI ends the program: each is a status. */
#ifndef TH_MPI_GROUP_H
#define TH_MPI_GROUP_H

#include "base/error.h"

#include <mpi.h>
#include <stdint.h>

typedef struct {
    MPI_Comm comm; /* the library's own copy, on which errors return */
    int rank, size;
} th_group;

taho_status th_group_open(th_group *group, MPI_Comm comm);
void th_group_close(th_group *group);

/* The C handle of a Fortran one, or MPI_COMM_NULL if MPI is not running. */
MPI_Comm th_group_from_fortran(MPI_Fint comm);

/* Turns what an MPI function returned into a status. */
taho_status th_mpi_check(int code);

/* Each function below is collective. */

/* Replaces a value by the least that any rank has. It is a call's first use of MPI, so it checks
 * that MPI is still running. */
taho_status th_group_least(const th_group *group, int64_t *values, int count);

/* Copies one rank's bytes to all. */
taho_status th_group_share(const th_group *group, int from, void *bytes, size_t size);

#endif
