/* Creating a state, and what the other constructors share. */
#include "base/memory.h"
#include "mpi/alike.h"
#include "mpi/record.h"

#include <taho/version.h>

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
    th_request request = th_request_for("a constructor for one model");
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

taho_status th_mpi_furnish(taho_mpi_state *state, const taho_model *model, int root,
                           const th_record *record) {
    th_record copy;
    taho_status status = th_mpi_share_record(&state->group, root, record, model->k, &copy);
    if (status == TAHO_OK)
        status = th_mpi_arrange(state, model, &copy);
    if (status == TAHO_OK)
        th_mpi_swap_ends(state, copy.end);
    th_record_release(&copy);
    return status == TAHO_OK ? th_mpi_compare_callbacks(state) : status;
}

taho_status th_mpi_finish(taho_mpi_state **out, taho_mpi_state *made, taho_status status) {
    if (status == TAHO_OK)
        *out = made;
    else
        taho_mpi_destroy(made);
    return status;
}

/* The record of a new state, by way of a part with a single cell. It has nothing to borrow. */
static taho_status describe(th_record *record, const taho_model *model, th_grid grid) {
    taho_state *single = NULL;
    TH_TRY(th_state_create_part(&single, model, 1, grid.x0, grid.dx, 0, grid.cells));
    th_record_take(record, single);
    taho_state_destroy(single);
    record->cells = grid.cells;
    return TAHO_OK;
}

static taho_status create(taho_mpi_state *state, const taho_model *model, th_grid grid) {
    const th_group *group = &state->group;
    const taho_status status = th_check_grid(grid, model->m * model->k);
    th_request request = th_request_for("taho_mpi_create");
    TH_REQUEST_ADD(&request, grid.cells);
    th_request_adopt(&request, "dx", 1, &grid.dx, 0);
    th_request_adopt(&request, "x0", 1, &grid.x0, status ? 0 : (double)grid.cells * grid.dx);
    TH_TRY(th_group_agree(group, &request, status));
    th_record record = {0};
    TH_TRY(th_group_settle(group, group->rank == 0 ? describe(&record, model, grid) : TAHO_OK));
    return th_mpi_furnish(state, model, 0, &record);
}

taho_status taho_mpi_create(taho_mpi_state **out, MPI_Comm comm, const taho_model *model,
                            size_t cells, double x0, double dx) {
    taho_mpi_state *made = NULL;
    taho_status status = th_mpi_start(&made, out, comm, model);
    if (made && status == TAHO_OK)
        status = create(made, model, (th_grid){cells, x0, dx});
    return th_mpi_finish(out, made, status);
}
