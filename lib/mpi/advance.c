/* Advancing in blocks, each as long as the halos are deep. */
#include "mpi/block.h"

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
    const uint64_t depth = j->state->part.depth;
    for (; steps > 0; steps -= j->block.steps) {
        const uint64_t blocks = (steps - 1) / depth + 1;
        j->block.steps = (steps - 1) / blocks + 1; /* all of about one size */
        TH_TRY(take_block(j));
    }
    return TAHO_OK;
}

/* Checks all that the core would, and adds the scheme to the request. */
static taho_status check(const taho_scheme *scheme, const taho_mpi_state *state,
                         th_request *request, double *dt) {
    const taho_state *local = state->part.state;
    taho_method method = TAHO_METHOD_STD;
    TH_TRY(th_check_ends(state->end));
    TH_TRY(taho_count_steps(scheme, local, local->clock.t, NULL, NULL));
    TH_TRY(taho_scheme_get_method(scheme, &method));
    TH_TRY(taho_scheme_get_steps(scheme, NULL, dt));
    TH_REQUEST_ADD(request, method);
    TH_REQUEST_ADD(request, *dt);
    return TAHO_OK;
}

taho_status taho_mpi_advance(const taho_scheme *scheme, taho_mpi_state *state, double t_end) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, t_end);
    uint64_t steps = 0;
    double dt = 0;
    double last = 0;
    taho_status status = check(scheme, state, &request, &dt);
    if (status == TAHO_OK)
        status = taho_count_steps(scheme, state->part.state, t_end, &steps, &last);
    TH_TRY(th_group_agree(&state->group, &request, status));

    state->failed = false;
    journey j = {.state = state, .block = {.scheme = scheme, .t_end = t_end}};
    TH_TRY(take_steps(&j, steps));
    j.block.is_short = true;
    TH_TRY(take_steps(&j, last > 0));
    state->part.state->clock.t = t_end;
    (void)report_progress(&j);
    return TAHO_OK;
}

taho_status taho_mpi_advance_steps(const taho_scheme *scheme, taho_mpi_state *state,
                                   uint64_t steps) {
    TH_NEED(state);
    th_request request = th_request_for(__func__);
    TH_REQUEST_ADD(&request, steps);
    double dt = 0;
    taho_status status = check(scheme, state, &request, &dt);
    if (steps > TAHO_MAX_STEPS)
        status = TH_FAIL(TAHO_ERROR_LIMIT, "steps is %llu; the limit is %g",
                         (unsigned long long)steps, (double)TAHO_MAX_STEPS);
    TH_TRY(th_group_agree(&state->group, &request, status));

    const th_clock *clock = &state->part.state->clock;
    const double t_end = clock->dt == dt ? clock->origin + (double)(clock->steps + steps) * dt
                                         : clock->t + (double)steps * dt;
    TH_TRY(th_check_finite("the time after the steps", t_end)); /* the same on all ranks */
    state->failed = false;
    journey j = {.state = state, .block = {.scheme = scheme, .t_end = t_end}};
    TH_TRY(take_steps(&j, steps));
    (void)report_progress(&j);
    return TAHO_OK;
}
