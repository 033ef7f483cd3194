/* From a serial state on one rank, and back. */
#include "base/memory.h"
#include "mpi/transfer.h"

static taho_status check_root(const th_group *group, int root) {
    if (root < 0 || root >= group->size)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "root is %d; it must be from 0 to %d", root,
                       group->size - 1);
    return TAHO_OK;
}

/* Takes the record that can travel: a pointer means nothing on another rank. */
static taho_status describe(th_record *record, const taho_model *model, const taho_state *whole) {
    TH_NEED(whole);
    th_request given = th_request_for("");
    th_request held = given;
    th_mpi_add_model(&given, model);
    th_mpi_add_model(&held, whole->model);
    if (given.digest != held.digest)
        return TH_FAIL(TAHO_ERROR_MISMATCH, "whole is a state of another model");
    th_record_take(record, whole);
    for (th_end *end = record->end; end < record->end + 2; end++)
        if (end->kind >= TAHO_BOUNDARY_INFLOW)
            *end = (th_end){.kind = end->kind};
    return TAHO_OK;
}

static taho_status give(void *context, size_t first, size_t cells, double *y) {
    const taho_state *whole = *(const taho_state **)context;
    th_copy_rows(th_state_rows(whole), cells, y, cells, whole->y + first, whole->stride);
    return TAHO_OK;
}

static taho_status scatter(taho_mpi_state *state, const taho_model *model, int root,
                           const taho_state *whole) {
    const th_group *group = &state->group;
    th_request request = th_request_for("taho_mpi_scatter");
    TH_REQUEST_ADD(&request, root);
    th_record record = {0};
    TH_TRY(th_group_agree(group, &request,
                          group->rank == root ? describe(&record, model, whole)
                                              : check_root(group, root)));
    TH_TRY(th_group_share(group, root, &record, sizeof record));
    TH_TRY(th_mpi_furnish(state, model, &record));
    return th_mpi_deal(state, root, give, &whole);
}

taho_status taho_mpi_scatter(taho_mpi_state **out, MPI_Comm comm, const taho_model *model, int root,
                             const taho_state *whole) {
    taho_mpi_state *made = NULL;
    taho_status status = th_mpi_start(&made, out, comm, model);
    if (status == TAHO_OK)
        status = scatter(made, model, root, whole);
    return th_mpi_finish(out, made, status);
}

static taho_status take(void *context, size_t first, size_t cells, double *y) {
    taho_state *whole = context;
    th_copy_rows(th_state_rows(whole), cells, whole->y + first, whole->stride, y, cells);
    return TAHO_OK;
}

static taho_status gather(taho_state **whole, const taho_mpi_state *state, int root, bool wanted) {
    const th_group *group = &state->group;
    th_request request = th_request_for("taho_mpi_gather");
    TH_REQUEST_ADD(&request, root);
    taho_status status = check_root(group, root);
    if (group->rank == root && !wanted)
        status = TH_FAIL(TAHO_ERROR_ARGUMENT, "out is NULL");
    TH_TRY(th_group_agree(group, &request, status));
    th_record record;
    TH_TRY(th_mpi_record(state, &record));
    if (group->rank == root)
        status = th_record_create(whole, &record, state->part.state->model);
    TH_TRY(th_group_agree(group, &request, status));
    return th_mpi_collect(state, root, take, *whole);
}

taho_status taho_mpi_gather(taho_state **out, const taho_mpi_state *state, int root) {
    if (out)
        *out = NULL;
    TH_NEED(state);
    taho_state *whole = NULL;
    const taho_status status = gather(&whole, state, root, out != NULL);
    if (status == TAHO_OK && out)
        *out = whole;
    else
        taho_state_destroy(whole);
    return status;
}
