/* Creating a state, and what the other constructors share. */
#include "base/memory.h"
#include "mpi/part.h"

#include <math.h>
#include <taho/version.h>

void th_mpi_add_model(th_request *request, const taho_model *model) {
    const size_t rows = model->m * model->k;
    TH_REQUEST_ADD(request, model->tau);
    th_request_add(request, model->lambda, model->m * sizeof(double));
    th_request_add(request, model->rest, model->k * sizeof(double));
    th_request_add(request, model->space.breaks, (model->space.pieces - 1) * sizeof(double));
    th_request_add(request, model->M, rows * th_space_width(&model->space) * sizeof(double));
    th_request_add(request, model->M_rest, rows * sizeof(double));
    th_request_add(request, model->W, rows * model->k * sizeof(double));
}

static taho_status check_start(taho_mpi_state *const *out, const taho_model *model) {
    if (taho_version_number() != TAHO_VERSION_NUMBER)
        return TH_FAIL(TAHO_ERROR_VERSION,
                       "libtaho_mpi is release %s, but libtaho is %s; they must be the same",
                       TAHO_VERSION_STRING, taho_version());
    TH_NEED(out);
    TH_NEED(model);
    return TAHO_OK;
}

taho_status th_mpi_start(taho_mpi_state **made, taho_mpi_state **out, MPI_Comm comm,
                         const taho_model *model) {
    if (out)
        *out = NULL;
    th_group group;
    TH_TRY(th_group_open(&group, comm));
    th_request request = th_request_for("a constructor, for the same model,");
    taho_status status = check_start(out, model);
    if (status == TAHO_OK) {
        th_mpi_add_model(&request, model);
        *made = th_alloc(1, sizeof **made);
        status = *made ? TAHO_OK : TAHO_ERROR_MEMORY;
    }
    status = th_group_agree(&group, &request, status);
    if (*made)
        (*made)->group = group;
    else
        th_group_close(&group);
    return status;
}

taho_status th_mpi_finish(taho_mpi_state **out, taho_mpi_state *made, taho_status status) {
    if (status == TAHO_OK)
        *out = made;
    else
        taho_mpi_destroy(made);
    return status;
}

/* The record of a new state, by way of one with a single cell. */
static taho_status describe(th_record *record, const taho_model *model, size_t cells, double x0,
                            double dx) {
    const size_t most = PTRDIFF_MAX / sizeof(double) / (model->m * model->k);
    if (cells > most)
        return TH_FAIL(TAHO_ERROR_LIMIT, "cells is %zu; it must be from 1 to %zu", cells, most);
    taho_state *single = NULL;
    TH_TRY(taho_state_create(&single, model, th_min(cells, 1), x0, dx));
    th_record_take(record, single);
    taho_state_destroy(single);
    record->cells = cells;
    return th_check_finite("the grid's length, or an end", fabs(x0) + (double)cells * dx);
}

static taho_status create(taho_mpi_state *state, const taho_model *model, size_t cells, double x0,
                          double dx) {
    th_request request = th_request_for("taho_mpi_create");
    TH_REQUEST_ADD(&request, cells);
    TH_REQUEST_ADD(&request, x0);
    TH_REQUEST_ADD(&request, dx);
    th_record record;
    TH_TRY(th_group_agree(&state->group, &request, describe(&record, model, cells, x0, dx)));
    return th_mpi_furnish(state, model, &record);
}

taho_status taho_mpi_create(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                            size_t cells, double x0, double dx) {
    taho_mpi_state *made = NULL;
    taho_status status = th_mpi_start(&made, out, comm, model);
    if (status == TAHO_OK)
        status = create(made, model, cells, x0, dx);
    return th_mpi_finish(out, made, status);
}
