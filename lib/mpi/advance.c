/* Advancing in blocks, each as long as the halos allow. */
#include "mpi/alike.h"
#include "mpi/block.h"
#include "scheme/scheme.h"

#include <string.h>

typedef struct {
    taho_mpi_state *state;
    th_block block;
    bool under_way; /* progress is due before the next block */
} journey;

static bool report_progress(const journey *j) {
    const taho_mpi_state *state = j->state;
    return state->progress &&
           state->progress(state->progress_context, state->part.state->clock.t, j->block.t_end);
}

static taho_status report(taho_mpi_state *state, const th_outcome *outcome) {
    state->failed = outcome->placed;
    memcpy(state->failure, outcome->place, sizeof state->failure);
    return TH_FAIL(outcome->status, "%s", outcome->message);
}

/* Takes the block or, if it fails, its good steps. */
static taho_status take_block(journey *j) {
    th_block *block = &j->block;
    th_outcome failure = {.status = TAHO_OK};
    block->cancelled = j->under_way && report_progress(j);
    j->under_way = true;
    while (block->steps > 0) {
        th_outcome outcome;
        TH_TRY(th_mpi_block(j->state, block, &outcome));
        if (outcome.good == block->steps)
            break;
        failure = outcome;
        block->steps = outcome.good;
    }
    return failure.status == TAHO_OK ? TAHO_OK : report(j->state, &failure);
}

static taho_status take_steps(journey *j, uint64_t steps) {
    const th_part *part = &j->state->part;
    const uint64_t most = part->depth / part->needs.reach;
    for (; steps > 0; steps -= j->block.steps) {
        const uint64_t blocks = (steps - 1) / most + 1;
        j->block.steps = (steps - 1) / blocks + 1; /* all of about one size */
        TH_TRY(take_block(j));
    }
    return TAHO_OK;
}

/* Checks all that the core would, and adds the scheme to the request. */
static taho_status check(const taho_scheme *scheme, const taho_mpi_state *state,
                         th_request *request) {
    const taho_state *local = state->part.state;
    TH_TRY(th_check_ends(state->end));
    TH_TRY(taho_count_steps(scheme, local, local->clock.t, NULL, NULL));
    th_mpi_add_scheme(request, scheme);
    return TAHO_OK;
}

static taho_status set_out(journey *j) {
    th_needs needs = j->state->part.needs;
    needs.reach = th_rule_reach(j->block.scheme->step);
    j->state->failed = false;
    return th_mpi_rearrange(j->state, needs);
}

/* Steps that differ between ranks by rounding leave times that do. */
static taho_status arrive(journey *j, taho_status status) {
    taho_mpi_state *state = j->state;
    if (status != TAHO_ERROR_MPI)
        TH_TRY(th_group_share(&state->group, 0, &state->part.state->clock.t, sizeof(double)));
    if (status == TAHO_OK)
        (void)report_progress(j);
    return status;
}

static taho_status reach(journey *j) {
    taho_mpi_state *state = j->state;
    uint64_t steps = 0;
    double last = 0;
    const taho_status status =
        taho_count_steps(j->block.scheme, state->part.state, j->block.t_end, &steps, &last);
    const bool ends_short = last > 0;
    th_request request = th_request_for("taho_mpi_advance");
    TH_REQUEST_ADD(&request, steps);
    TH_REQUEST_ADD(&request, ends_short);
    TH_TRY(th_group_agree(&state->group, &request, status));
    TH_TRY(set_out(j));
    TH_TRY(take_steps(j, steps));
    j->block.is_short = true;
    TH_TRY(take_steps(j, ends_short));
    state->part.state->clock.t = j->block.t_end;
    return TAHO_OK;
}

taho_status taho_mpi_advance(const taho_scheme *scheme, taho_mpi_state *state, double t_end) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    taho_status status = check(scheme, state, &request);
    if (status == TAHO_OK)
        status = taho_count_steps(scheme, state->part.state, t_end, NULL, NULL);
    th_request_adopt(&request, "t_end", 1, &t_end, fabs(state->part.state->clock.origin));
    TH_TRY(th_group_agree(&state->group, &request, status));
    journey j = {.state = state, .block = {.scheme = scheme, .t_end = t_end}};
    return arrive(&j, reach(&j));
}

static taho_status time_after(const th_clock *clock, double dt, uint64_t steps, double *t) {
    if (steps > TAHO_MAX_STEPS)
        return TH_FAIL(TAHO_ERROR_LIMIT, "steps is %llu; the limit is %g",
                       (unsigned long long)steps, (double)TAHO_MAX_STEPS);
    *t = clock->dt == dt ? clock->origin + (double)(clock->steps + steps) * dt
                         : clock->t + (double)steps * dt;
    return th_check_finite("the time after the steps", *t);
}

taho_status taho_mpi_advance_steps(const taho_scheme *scheme, taho_mpi_state *state,
                                   uint64_t steps) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, steps);
    journey j = {.state = state, .block = {.scheme = scheme}};
    taho_status status = check(scheme, state, &request);
    if (status == TAHO_OK)
        status = time_after(&state->part.state->clock, scheme->family->dt, steps, &j.block.t_end);
    TH_TRY(th_group_agree(&state->group, &request, status));
    TH_TRY(set_out(&j));
    return arrive(&j, take_steps(&j, steps));
}
