/* MPICH waits by spinning, so where ranks outnumber cores each message would cost a time slice.
 * Through MPI's profiling interface, these stand in for the calls that wait, and yield. */
#include "mpi/ranks.h"

#include <sched.h>

bool links_are_down;

static int finish(int started, MPI_Request *request, MPI_Status *status) {
    int code = started;
    for (int done = 0; code == MPI_SUCCESS && !done;) {
        code = PMPI_Test(request, &done, status);
        if (!done)
            sched_yield();
    }
    return code;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
    MPI_Request request = MPI_REQUEST_NULL;
    return finish(PMPI_Iallreduce(sendbuf, recvbuf, count, datatype, op, comm, &request), &request,
                  MPI_STATUS_IGNORE);
}

int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm) {
    MPI_Request request = MPI_REQUEST_NULL;
    return finish(PMPI_Ibcast(buffer, count, datatype, root, comm, &request), &request,
                  MPI_STATUS_IGNORE);
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *newcomm) {
    MPI_Request request = MPI_REQUEST_NULL;
    if (size_of(comm) == 1)
        return PMPI_Comm_dup(comm, newcomm);
    return finish(PMPI_Comm_idup(comm, newcomm, &request), &request, MPI_STATUS_IGNORE);
}

int MPI_Recv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
             MPI_Status *status) {
    MPI_Request request = MPI_REQUEST_NULL;
    return finish(PMPI_Irecv(buf, count, datatype, source, tag, comm, &request), &request, status);
}

int MPI_Ssend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm) {
    MPI_Request request = MPI_REQUEST_NULL;
    const int code = finish(PMPI_Issend(buf, count, datatype, dest, tag, comm, &request), &request,
                            MPI_STATUS_IGNORE);
    return links_are_down ? MPI_ERR_OTHER : code;
}

int MPI_Sendrecv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest, int sendtag,
                 void *recvbuf, int recvcount, MPI_Datatype recvtype, int source, int recvtag,
                 MPI_Comm comm, MPI_Status *status) {
    MPI_Request request = MPI_REQUEST_NULL;
    int code = PMPI_Isend(sendbuf, sendcount, sendtype, dest, sendtag, comm, &request);
    if (code == MPI_SUCCESS)
        code = MPI_Recv(recvbuf, recvcount, recvtype, source, recvtag, comm, status);
    return finish(code, &request, MPI_STATUS_IGNORE);
}
