/* Histories. The rank at an end keeps its history, and the core's own functions read a copy. */
#include "mpi/record.h"

/* A state that has only the grid's model and ends, and a history of its own. */
static taho_state stand_in(const taho_mpi_state *state) {
    return (taho_state){.model = state->part.state->model, .end = {state->end[0], state->end[1]}};
}

static taho_status replace(taho_mpi_state *state, const th_request *request, taho_side side,
                           taho_state *fresh, taho_status status) {
    TH_TRY(th_group_agree(&state->group, request, status));
    if (state->group.rank == th_mpi_end_rank(state, side)) {
        th_history *history = &state->part.state->history[side];
        free(history->spans);
        *history = fresh->history[side];
    }
    return TAHO_OK;
}

taho_status taho_mpi_start_history(taho_mpi_state *state, taho_side side, double interval) {
    TH_NEED(state);
    taho_state fresh = stand_in(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, side);
    const taho_status status = taho_state_start_history(&fresh, side, interval);
    if (status == TAHO_OK)
        th_request_adopt(&request, "interval", 1, &fresh.history[side].interval, 0);
    return replace(state, &request, side, &fresh, status);
}

taho_status taho_mpi_clear_history(taho_mpi_state *state, taho_side side) {
    TH_NEED(state);
    taho_state fresh = stand_in(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, side);
    return replace(state, &request, side, &fresh, taho_state_clear_history(&fresh, side));
}

static taho_status open_copy(const char *name, const taho_mpi_state *state, taho_side side,
                             taho_state *copy) {
    *copy = stand_in(state);
    th_request request = th_request_for(name);
    TH_REQUEST_ADD(&request, side);
    return th_group_agree(&state->group, &request, th_check_side(copy, side));
}

static taho_status close_copy(const taho_mpi_state *state, taho_state *copy, taho_status status) {
    free(copy->history[0].spans);
    free(copy->history[1].spans);
    return status == TAHO_ERROR_MPI ? status : th_group_settle(&state->group, status);
}

taho_status taho_mpi_get_history_length(const taho_mpi_state *state, taho_side side,
                                        size_t *spans) {
    TH_NEED(state);
    taho_state copy;
    TH_TRY(open_copy(__func__, state, side, &copy));
    const th_history *own = &state->part.state->history[side];
    copy.history[side] = (th_history){.on = own->on, .count = own->count};
    TH_TRY(th_group_share(&state->group, th_mpi_end_rank(state, side), &copy.history[side],
                          sizeof(th_history)));
    return close_copy(state, &copy, taho_state_get_history_length(&copy, side, spans));
}

taho_status taho_mpi_get_history(const taho_mpi_state *state, taho_side side, size_t spans,
                                 double *times, double *lengths, double *flux) {
    TH_NEED(state);
    taho_state copy;
    TH_TRY(open_copy(__func__, state, side, &copy));
    taho_status status = th_mpi_history(state, side, &copy.history[side]);
    if (status == TAHO_OK)
        status = taho_state_get_history(&copy, side, spans, times, lengths, flux);
    return close_copy(state, &copy, status);
}

taho_status taho_mpi_sample_history(const taho_mpi_state *state, taho_side side, size_t points,
                                    const double *t, double *flux) {
    TH_NEED(state);
    taho_state copy;
    TH_TRY(open_copy(__func__, state, side, &copy));
    taho_status status = th_mpi_history(state, side, &copy.history[side]);
    if (status == TAHO_OK)
        status = taho_state_sample_history(&copy, side, points, t, flux);
    return close_copy(state, &copy, status);
}
