/* From a serial state on one rank, and back. */
#include "base/memory.h"
#include "mpi/alike.h"
#include "mpi/record.h"
#include "mpi/transfer.h"

static taho_status check_root(const th_group *group, int root) {
    if (root < 0 || root >= group->size)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "root is %d; it must be from 0 to %d", root,
                       group->size - 1);
    return TAHO_OK;
}

static taho_status describe(th_record *record, const taho_model *model, const taho_state *whole) {
    TH_NEED(whole);
    th_request given = th_request_for("");
    th_request held = given;
    th_mpi_add_model(&given, model);
    th_mpi_add_model(&held, whole->model);
    if (!th_requests_agree(&given, &held) || th_terms_difference(model, whole->model))
        return TH_FAIL(TAHO_ERROR_MISMATCH, "whole is a state of another model");
    th_record_take(record, whole);
    return TAHO_OK;
}

static taho_status give(void *context, th_cargo cargo, size_t first, size_t cells, double *y) {
    const taho_state *whole = *(const taho_state **)context;
    th_copy_rows(th_cargo_rows(whole, cargo), cells, y, cells, th_cargo_of(whole, cargo) + first,
                 whole->stride);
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
    TH_TRY(th_mpi_furnish(state, model, root, &record));
    TH_TRY(th_mpi_deal(state, root, TH_VALUES, give, &whole));
    return th_mpi_deal(state, root, TH_ADDED, give, &whole);
}

taho_status taho_mpi_scatter(taho_mpi_state **out, MPI_Comm comm, const taho_model *model, int root,
                             const taho_state *whole) {
    taho_mpi_state *made = NULL;
    taho_status status = th_mpi_start(&made, out, comm, model);
    if (status == TAHO_OK)
        status = scatter(made, model, root, whole);
    return th_mpi_finish(out, made, status);
}

static taho_status take(void *context, th_cargo cargo, size_t first, size_t cells, double *y) {
    taho_state *whole = context;
    th_copy_rows(th_cargo_rows(whole, cargo), cells, th_cargo_of(whole, cargo) + first,
                 whole->stride, y, cells);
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
    status = th_mpi_record(state, &record);
    if (status == TAHO_OK)
        status = th_group_settle(
            group, group->rank == root ? th_record_create(whole, &record, state->part.state->model)
                                       : TAHO_OK);
    th_record_release(&record);
    TH_TRY(status);
    TH_TRY(th_mpi_collect(state, root, TH_VALUES, take, *whole));
    return th_mpi_collect(state, root, TH_ADDED, take, *whole);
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
