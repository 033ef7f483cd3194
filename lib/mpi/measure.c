/* Norms and moments of the whole grid. Each rank measures the cells that it owns; rank 0 combines
 * the results and shares them, so all ranks have the same bits. */
#include "state/measure.h"
#include "mpi/part.h"

/* Combines up a binary tree whose shape depends only on the number of ranks. MPI's own reductions
 * promise no order, and have no hypot. */
static taho_status combine(const taho_mpi_state *state, taho_norm how, double *values,
                           size_t count) {
    const th_group *group = &state->group;
    const int rank = group->rank;
    for (int gap = 1; gap < state->busy && rank < state->busy; gap *= 2) {
        if (rank & gap) {
            TH_TRY(
                th_mpi_check(MPI_Send(values, (int)count, MPI_DOUBLE, rank - gap, 0, group->comm)));
            break;
        }
        if (rank + gap >= state->busy)
            continue;
        double others[TAHO_MAX_UNKNOWNS];
        TH_TRY(th_mpi_check(MPI_Recv(others, (int)count, MPI_DOUBLE, rank + gap, 0, group->comm,
                                     MPI_STATUS_IGNORE)));
        for (size_t n = 0; n < count; n++)
            values[n] = th_norm_combine(how, values[n], others[n]);
    }
    return th_group_share(group, 0, values, count * sizeof *values);
}

taho_status taho_mpi_norm(const taho_mpi_state *state, taho_quantity quantity, taho_norm norm,
                          double *values, size_t count) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, quantity);
    TH_REQUEST_ADD(&request, norm);
    const taho_state view = th_mpi_view(state);
    double own[TAHO_MAX_UNKNOWNS];
    const taho_status status = taho_state_norm(&view, quantity, norm, values ? own : NULL, count);
    TH_TRY(th_group_agree(&state->group, &request, status));
    TH_TRY(combine(state, norm, own, count));
    return th_copy_out("values", values, count, own, count);
}

static taho_status power_sums(const taho_mpi_state *state, size_t c, double origin,
                              th_power_sums *sums) {
    const taho_state view = th_mpi_view(state);
    *sums = th_state_power_sums(&view, c, origin);
    return combine(state, TAHO_NORM_L1, sums->power, 3); /* they add up, as L1 norms do */
}

taho_status taho_mpi_moments(const taho_mpi_state *state, double *mass, double *centre,
                             double *variance, size_t count) {
    TH_NEED(state);
    const taho_state *local = state->part.state;
    const th_request request = th_request_for(__func__);
    TH_TRY(th_group_agree(&state->group, &request,
                          th_check_count("each moment", state, count, local->model->k)));
    const double middle = local->x0 + (double)state->cells / 2 * local->dx;
    for (size_t c = 0; c < count; c++) {
        th_power_sums sums;
        TH_TRY(power_sums(state, c, middle, &sums));
        const double x = th_power_sums_centre(sums, middle);
        if (mass)
            mass[c] = sums.power[0];
        if (centre)
            centre[c] = x;
        TH_TRY(power_sums(state, c, x, &sums));
        if (variance)
            variance[c] = th_power_sums_variance(sums);
    }
    return TAHO_OK;
}

/* The sum passes from rank to rank, so that it is the serial one to the bit. */
static taho_status tally_added(const taho_mpi_state *state, th_tally *total) {
    const th_group *group = &state->group;
    const taho_state view = th_mpi_view(state);
    const int before = state->owned && group->rank > 0 ? group->rank - 1 : MPI_PROC_NULL;
    const int after = group->rank + 1 < state->busy ? group->rank + 1 : MPI_PROC_NULL;
    TH_TRY(th_mpi_check(
        MPI_Recv(total, sizeof *total, MPI_BYTE, before, 0, group->comm, MPI_STATUS_IGNORE)));
    th_tally_rows(total, th_added_rows(view.model), state->owned, view.medium.added, view.stride);
    TH_TRY(th_mpi_check(MPI_Send(total, sizeof *total, MPI_BYTE, after, 0, group->comm)));
    return th_group_share(group, state->busy - 1, total, sizeof *total);
}

taho_status taho_mpi_get_added(const taho_mpi_state *state, double *mass, size_t count) {
    TH_NEED(state);
    const taho_state *local = state->part.state;
    const th_request request = th_request_for(__func__);
    TH_TRY(th_group_agree(&state->group, &request,
                          th_check_count("mass", mass, count, local->model->k)));
    th_tally total = {{0}, {0}};
    TH_TRY(tally_added(state, &total));
    for (size_t c = 0; c < count; c++)
        mass[c] = local->dx * (total.sum[c] + total.lost[c]);
    return TAHO_OK;
}
