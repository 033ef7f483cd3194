#include "mpi/group.h"

#include <string.h>

taho_status th_mpi_check(int code) {
    if (code == MPI_SUCCESS)
        return TAHO_OK;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    (void)MPI_Error_string(code, text, &length);
    return TH_FAIL(TAHO_ERROR_MPI, "an MPI call failed with code %d: %s", code, text);
}

static int is_running(void) {
    int started = 0;
    int ended = 0;
    (void)MPI_Initialized(&started);
    (void)MPI_Finalized(&ended);
    return started && !ended;
}

MPI_Comm th_group_from_fortran(MPI_Fint comm) {
    MPI_Comm converted = is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
    return converted ? converted : MPI_COMM_NULL; /* Open MPI gives 0 for an unknown handle */
}

taho_status th_group_open(th_group *group, MPI_Comm comm) {
    if (!is_running())
        return TH_FAIL(TAHO_ERROR_MPI,
                       "MPI is not running: call between MPI_Init and MPI_Finalize");
    if (comm == MPI_COMM_NULL)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "comm is MPI_COMM_NULL");
    int joins_two = 0;
    TH_TRY(th_mpi_check(MPI_Comm_test_inter(comm, &joins_two)));
    if (joins_two)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "comm is an intercommunicator");
    TH_TRY(th_mpi_check(MPI_Comm_rank(comm, &group->rank)));
    TH_TRY(th_mpi_check(MPI_Comm_size(comm, &group->size)));
    TH_TRY(th_mpi_check(MPI_Comm_dup(comm, &group->comm)));
    (void)MPI_Comm_set_errhandler(group->comm, MPI_ERRORS_RETURN);
    return TAHO_OK;
}

void th_group_close(th_group *group) {
    if (is_running())
        (void)MPI_Comm_free(&group->comm);
}

/* The 64-bit FNV-1a hash. */
th_request th_request_for(const char *name) {
    th_request request = {name, UINT64_C(0xCBF29CE484222325)};
    th_request_add(&request, name, strlen(name));
    return request;
}

void th_request_add(th_request *request, const void *bytes, size_t size) {
    for (size_t n = 0; n < size; n++)
        request->digest = (request->digest ^ ((const unsigned char *)bytes)[n]) * 0x100000001B3;
}

taho_status th_group_least(const th_group *group, int64_t *values, int count) {
    return th_mpi_check(
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, MPI_MIN, group->comm));
}

taho_status th_group_share(const th_group *group, int from, void *bytes, size_t size) {
    return th_mpi_check(MPI_Bcast(bytes, (int)size, MPI_BYTE, from, group->comm));
}

/* Gives all ranks one rank's status and message. */
static taho_status blame(const th_group *group, int from, taho_status status) {
    struct {
        taho_status status;
        int code;
        char message[TH_MESSAGE_SIZE];
    } report = {.status = status, .code = taho_last_errno()};
    memcpy(report.message, taho_last_error(), strlen(taho_last_error()));
    TH_TRY(th_group_share(group, from, &report, sizeof report));
    th_set_message("rank %d: %s", from, report.message);
    taho_set_last_errno(report.code);
    return report.status;
}

taho_status th_group_agree(const th_group *group, const th_request *request, taho_status status) {
    const int64_t digest = (int64_t)(request->digest >> 1);
    int64_t least[3] = {status == TAHO_OK ? group->size : group->rank, digest, -digest};
    TH_TRY(th_group_least(group, least, 3));
    if (least[0] < group->size)
        return blame(group, (int)least[0], status);
    if (least[1] != -least[2])
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the ranks disagree: not all are in %s with equal arguments", request->name);
    return TAHO_OK;
}
