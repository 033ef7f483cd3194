#include "mpi/group.h"

#include "base/memory.h"

#include <stdbool.h>

/* Of one message, whose count is an int. */
enum { MOST_BYTES = 1 << 30 };

taho_status th_mpi_check(int code) {
    if (code == MPI_SUCCESS)
        return TAHO_OK;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    (void)MPI_Error_string(code, text, &length);
    return TH_FAIL(TAHO_ERROR_MPI, "an MPI call failed with code %d: %s", code, text);
}

static bool is_running(void) {
    int started = 0;
    int ended = 0;
    (void)MPI_Initialized(&started);
    (void)MPI_Finalized(&ended);
    return started && !ended;
}

static taho_status check_running(void) {
    if (!is_running())
        return TH_FAIL(TAHO_ERROR_MPI,
                       "MPI is not running: call between MPI_Init and MPI_Finalize");
    return TAHO_OK;
}

MPI_Comm th_group_from_fortran(MPI_Fint comm) {
    MPI_Comm converted = is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
    return converted ? converted : MPI_COMM_NULL; /* Open MPI gives 0 for an unknown handle */
}

/* Has errors on one of the host's communicators return, and gives the handler that it had. */
static MPI_Errhandler let_errors_return(MPI_Comm comm) {
    MPI_Errhandler hosts = MPI_ERRHANDLER_NULL;
    if (MPI_Comm_get_errhandler(comm, &hosts) == MPI_SUCCESS)
        (void)MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    return hosts;
}

/* A thread that found errors returning may have met another's change, and must not make it last. */
static void give_back(MPI_Comm comm, MPI_Errhandler hosts) {
    if (hosts != MPI_ERRHANDLER_NULL && hosts != MPI_ERRORS_RETURN)
        (void)MPI_Comm_set_errhandler(comm, hosts);
    if (hosts != MPI_ERRHANDLER_NULL)
        (void)MPI_Errhandler_free(&hosts);
}

/* The error of a bad handle goes to MPI_COMM_WORLD's handler, or from MPI 4 on to MPI_COMM_SELF's.
 */
static taho_status check_handle(MPI_Comm comm) {
    if (comm == MPI_COMM_NULL)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "comm is MPI_COMM_NULL, or no communicator's handle");
    int joins_two = 0;
    MPI_Errhandler world = let_errors_return(MPI_COMM_WORLD);
    MPI_Errhandler self = let_errors_return(MPI_COMM_SELF);
    const int code = MPI_Comm_test_inter(comm, &joins_two);
    give_back(MPI_COMM_SELF, self);
    give_back(MPI_COMM_WORLD, world);
    if (code != MPI_SUCCESS)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "comm is no communicator's handle");
    if (joins_two)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "comm is an intercommunicator");
    return TAHO_OK;
}

taho_status th_group_open(th_group *group, MPI_Comm comm) {
    TH_TRY(check_running());
    TH_TRY(check_handle(comm));
    TH_TRY(th_mpi_check(MPI_Comm_rank(comm, &group->rank)));
    TH_TRY(th_mpi_check(MPI_Comm_size(comm, &group->size)));
    MPI_Errhandler hosts = let_errors_return(comm); /* MPI may have no communicator left */
    const int code = MPI_Comm_dup(comm, &group->comm);
    give_back(comm, hosts);
    TH_TRY(th_mpi_check(code));
    (void)MPI_Comm_set_errhandler(group->comm, MPI_ERRORS_RETURN);
    return TAHO_OK;
}

void th_group_close(th_group *group) {
    if (is_running())
        (void)MPI_Comm_free(&group->comm);
}

taho_status th_group_least(const th_group *group, int64_t *values, int count) {
    TH_TRY(check_running());
    return th_mpi_check(
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, MPI_MIN, group->comm));
}

taho_status th_group_share(const th_group *group, int from, void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += MOST_BYTES)
        TH_TRY(th_mpi_check(MPI_Bcast((char *)bytes + done, (int)th_min(size - done, MOST_BYTES),
                                      MPI_BYTE, from, group->comm)));
    return TAHO_OK;
}
