/* Skipping cells that stand still, as they do ahead of a shock.
 *
 * If a block changed no bit within its reach of a cell, the same block will not change that cell
 * next time. Both sets of rows then hold its values, and the log holds the flux at an end there. */
#include "kernel/stages.h"
#include "run/run.h"

#include <string.h>

/* Whether a block does the same to the same values, whenever it is taken. */
static bool repeats(const th_run *run) {
    for (size_t side = 0; side < 2; side++) {
        const taho_boundary kind = run->state->end[side].kind;
        if (kind == TAHO_BOUNDARY_PERIODIC || kind >= TAHO_BOUNDARY_INFLOW)
            return false;
    }
    return run->rule->stages && !th_stages_change_mass(run->rule->stages);
}

bool th_run_may_stand_still(const th_run *run) {
    const size_t cells = run->state->cells;
    const double *u = th_state_u(run->state, run->state->y);
    return repeats(run) &&
           (u[cells / 8] == u[cells / 8 + 1] || u[cells - cells / 8 - 1] == u[cells - cells / 8]);
}

static bool has_moved(const double *now, const double *before) {
    return memcmp(now, before, sizeof *now) != 0; /* NOLINT: the bits are meant */
}

void th_run_note_motion(th_run *run) {
    const taho_state *state = run->state;
    run->still_steps = run->steps > 1 && repeats(run) ? run->steps : 0;
    size_t first = run->live[1];
    size_t end = run->live[0];
    for (size_t r = 0; run->still_steps && r < th_state_rows(state); r++) {
        const double *now = state->spare + r * state->stride;
        const double *before = state->y + r * state->stride;
        size_t j = run->live[0];
        while (j < first && !has_moved(now + j, before + j))
            j++;
        first = j;
        for (j = run->live[1]; j > end && !has_moved(now + j - 1, before + j - 1);)
            j--;
        end = j;
    }
    run->moved[0] = first;
    run->moved[1] = end;
}

/* A cut needs room for its halo, so the live cells run on to an end that is near. */
void th_run_find_live(th_run *run) {
    const size_t cells = run->state->cells;
    const size_t reach = th_rule_reach(run->rule) * run->steps;
    const size_t *moved = run->moved;
    const bool is_known = run->still_steps == run->steps;
    run->live[0] = is_known && moved[0] > 2 * reach ? moved[0] - reach : 0;
    run->live[1] = is_known && moved[1] + 2 * reach < cells ? moved[1] + reach : cells;
    if (is_known && moved[0] >= moved[1])
        run->live[1] = run->live[0];
}
