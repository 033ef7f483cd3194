/* The ends of the whole grid. The core's own functions set them, on a copy of the part that has
 * those ends, and every rank takes the result once all have the same. */
#include "mpi/part.h"

static taho_state with_ends(const taho_mpi_state *state) {
    taho_state copy = *state->part.state;
    copy.end[0] = state->end[0];
    copy.end[1] = state->end[1];
    return copy;
}

static taho_status accept(taho_mpi_state *state, const taho_state *copy, taho_status status) {
    th_request request = th_request_for("the same boundary function");
    for (const th_end *end = copy->end; end < copy->end + 2; end++) {
        TH_REQUEST_ADD(&request, end->kind);
        th_request_add(&request, end->outside, th_state_rows(copy) * sizeof(double));
        th_request_add(&request, end->parity, copy->model->k * sizeof(double));
    }
    TH_TRY(th_group_agree(&state->group, &request, status));
    if (th_state_is_periodic(copy) != (state->end[0].kind == TAHO_BOUNDARY_PERIODIC))
        return th_mpi_rearrange(state, copy->end, state->part.asked);
    th_mpi_set_ends(state, copy->end);
    return TAHO_OK;
}

taho_status taho_mpi_set_boundary_rest(taho_mpi_state *state, taho_side side) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_rest(&copy, side));
}

taho_status taho_mpi_set_boundary_fixed(taho_mpi_state *state, taho_side side, const double *u,
                                        size_t count) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_fixed(&copy, side, u, count));
}

taho_status taho_mpi_set_boundary_periodic(taho_mpi_state *state) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_periodic(&copy));
}

taho_status taho_mpi_set_boundary_outflow(taho_mpi_state *state, taho_side side) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_outflow(&copy, side));
}

taho_status taho_mpi_set_boundary_wall(taho_mpi_state *state, taho_side side,
                                       const double *parity) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_wall(&copy, side, parity));
}

taho_status taho_mpi_set_boundary_inflow(taho_mpi_state *state, taho_side side,
                                         taho_inflow_fn inflow, void *context) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_inflow(&copy, side, inflow, context));
}

taho_status taho_mpi_set_boundary_ghost(taho_mpi_state *state, taho_side side, taho_ghost_fn ghost,
                                        void *context) {
    TH_NEED(state);
    taho_state copy = with_ends(state);
    return accept(state, &copy, taho_state_set_boundary_ghost(&copy, side, ghost, context));
}

taho_status taho_mpi_get_boundary(const taho_mpi_state *state, taho_side side,
                                  taho_boundary *kind) {
    TH_NEED(state);
    const taho_state copy = with_ends(state);
    return taho_state_get_boundary(&copy, side, kind);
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
