/* The ranks of a communicator, and how they come to one status. */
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

/* A call's name, and a hash of it and of the arguments that must be equal on all ranks. */
typedef struct {
    const char *name;
    uint64_t digest;
} th_request;

th_request th_request_for(const char *name);
void th_request_add(th_request *request, const void *bytes, size_t size);
#define TH_REQUEST_ADD(request, value) th_request_add(request, &(value), sizeof(value))

/* Each function below is collective. */

/* Gives all ranks the status and message of the first that failed; or else TAHO_ERROR_MISMATCH if
 * their requests differ. Every public call starts with this, so unlike calls meet here. */
taho_status th_group_agree(const th_group *group, const th_request *request, taho_status status);

/* Replaces a value by the least that any rank has. */
taho_status th_group_least(const th_group *group, int64_t *values, int count);

/* Copies one rank's bytes to all. */
taho_status th_group_share(const th_group *group, int from, void *bytes, size_t size);

#endif
