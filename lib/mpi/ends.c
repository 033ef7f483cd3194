/* The ends of the whole grid. The core's own functions set them, on a copy of the part that has
 * those ends, and every rank takes the result once all have the same. */
#include "mpi/part.h"

/* The copy owns its tables, as those functions expect. */
static taho_status copy_ends(const taho_mpi_state *state, taho_state *copy) {
    *copy = *state->part.state;
    copy->end[0] = copy->end[1] = (th_end){0};
    TH_TRY(th_end_assign(&copy->end[0], &state->end[0]));
    return th_end_assign(&copy->end[1], &state->end[1]);
}

static void add_end(th_request *request, const taho_state *copy, th_end *end) {
    th_table *table = end->table;
    TH_REQUEST_ADD(request, end->kind);
    th_request_add(request, end->parity, copy->model->k * sizeof(double));
    th_request_add_numbers(request, (th_numbers){"a fixed end", th_state_rows(copy), end->outside,
                                                 TH_VALUES_AGREE, 0, end->outside});
    if (!table)
        return;
    TH_REQUEST_ADD(request, table->ramps);
    th_request_adopt(request, "a table's times", table->count, table->data, 0);
    th_request_adopt(request, "an inflow", table->rows * table->count, table->data + table->count,
                     0);
}

static taho_status accept(taho_mpi_state *state, taho_state *copy, taho_status status) {
    th_request request = th_request_for("the same boundary function");
    th_needs needs = state->part.needs;
    needs.periodic = th_state_is_periodic(copy);
    add_end(&request, copy, &copy->end[0]);
    add_end(&request, copy, &copy->end[1]);
    status = th_group_agree(&state->group, &request, status);
    if (status == TAHO_OK)
        status = th_mpi_rearrange(state, needs);
    if (status == TAHO_OK)
        th_mpi_swap_ends(state, copy->end);
    free(copy->end[0].table);
    free(copy->end[1].table);
    return status;
}

/* The body of a setter, around a call of the core's on `copy`. */
#define SET(call)                                                                                  \
    TH_NEED(state);                                                                                \
    taho_state copy;                                                                               \
    const taho_status copied = copy_ends(state, &copy);                                            \
    return accept(state, &copy, copied == TAHO_OK ? (call) : copied)

taho_status taho_mpi_set_boundary_rest(taho_mpi_state *state, taho_side side) {
    SET(taho_state_set_boundary_rest(&copy, side));
}

taho_status taho_mpi_set_boundary_fixed(taho_mpi_state *state, taho_side side, const double *u,
                                        size_t count) {
    SET(taho_state_set_boundary_fixed(&copy, side, u, count));
}

taho_status taho_mpi_set_boundary_periodic(taho_mpi_state *state) {
    SET(taho_state_set_boundary_periodic(&copy));
}

taho_status taho_mpi_set_boundary_outflow(taho_mpi_state *state, taho_side side) {
    SET(taho_state_set_boundary_outflow(&copy, side));
}

taho_status taho_mpi_set_boundary_wall(taho_mpi_state *state, taho_side side,
                                       const double *parity) {
    SET(taho_state_set_boundary_wall(&copy, side, parity));
}

taho_status taho_mpi_set_boundary_inflow(taho_mpi_state *state, taho_side side,
                                         taho_inflow_fn inflow, void *context) {
    SET(taho_state_set_boundary_inflow(&copy, side, inflow, context));
}

taho_status taho_mpi_set_boundary_inflow_constant(taho_mpi_state *state, taho_side side,
                                                  const double *f, size_t count) {
    SET(taho_state_set_boundary_inflow_constant(&copy, side, f, count));
}

taho_status taho_mpi_set_boundary_inflow_table(taho_mpi_state *state, taho_side side, size_t points,
                                               const double *times, const double *f,
                                               taho_interpolation interpolation) {
    SET(taho_state_set_boundary_inflow_table(&copy, side, points, times, f, interpolation));
}

taho_status taho_mpi_set_boundary_ghost(taho_mpi_state *state, taho_side side, taho_ghost_fn ghost,
                                        void *context) {
    SET(taho_state_set_boundary_ghost(&copy, side, ghost, context));
}

taho_status taho_mpi_get_boundary(const taho_mpi_state *state, taho_side side,
                                  taho_boundary *kind) {
    TH_NEED(state);
    const taho_state ends = {.end = {state->end[0], state->end[1]}};
    return taho_state_get_boundary(&ends, side, kind);
}

taho_status taho_mpi_get_crossed(const taho_mpi_state *state, taho_side side, double *mass,
                                 size_t count) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, side);
    double own[TAHO_MAX_COMPONENTS];
    const taho_status status =
        taho_state_get_crossed(state->part.state, side, mass ? own : NULL, count);
    TH_TRY(th_group_agree(&state->group, &request, status));
    TH_TRY(th_group_share(&state->group, th_mpi_end_rank(state, side), own, count * sizeof *own));
    return th_copy_out("mass", mass, count, own, count);
}
