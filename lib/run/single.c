/* One step, straight from the state's rows to its spare ones. */
#include "base/memory.h"
#include "run/edge.h"

#include <string.h>

/* Notes the first cell of some that is not finite. */
static void check_cells(const th_run *run, size_t worker, size_t first, size_t cells) {
    const taho_state *state = run->state;
    size_t bad = cells;
    for (size_t r = 0; r < th_state_rows(state); r++) {
        const double *row = state->spare + r * state->stride + first;
        if (!run->scheme->kernel->finite(row, cells))
            bad = th_min(bad, th_first_nonfinite(row, cells));
    }
    if (bad < cells)
        th_run_fault(run, worker, TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite"),
                     0, first + bad, first + bad);
}

static void step_chunks(const th_run *run, size_t worker, size_t first, size_t end,
                        th_float_mode *caller) {
    const taho_state *state = run->state;
    const size_t k = state->model->k;
    th_sheet sheet = {
        .kernel = run->scheme->kernel, .stencil = run->rule->stencil, .caller = caller};
    for (; first < end && run->faults[worker].status == TAHO_OK; first += run->chunk) {
        const size_t cells = th_min(run->chunk, end - first);
        double flux[2 * TAHO_MAX_COMPONENTS];
        const taho_status status =
            th_sheet_step(&sheet, cells, state->y + first, state->spare + first, state->stride,
                          run->memory + worker * run->worker_memory, flux);
        if (status != TAHO_OK) {
            th_run_fault(run, worker, status, 0, first, first + cells - 1);
            return;
        }
        if (!sheet.is_finite)
            check_cells(run, worker, first, cells);
        for (size_t e = first == 0 ? 0 : k; e < (first + cells == state->cells ? 2 * k : k); e++)
            run->flux[e] = flux[e];
    }
}

static void step_share(void *context, size_t worker, size_t chunk) {
    const th_run *run = context;
    const size_t first = chunk * run->chunk;
    th_float_mode caller;
    th_float_enter(&caller);
    step_chunks(run, worker, first, th_min(first + run->chunk, run->state->cells), &caller);
    th_float_restore(&caller);
}

static bool fill_ghost(th_edge *edge, th_float_mode *caller) {
    const taho_state *state = edge->run->state;
    const th_end *end = &state->end[edge->side];
    const size_t cell = edge->side ? state->cells - 1 : 0;
    const double *from = end->outside;
    size_t stride = 1;
    if (end->kind == TAHO_BOUNDARY_PERIODIC) {
        from = state->y + (state->cells - 1 - cell);
        stride = state->stride;
    } else if (th_edge_is_active(end)) {
        const taho_status status = th_edge_before(edge, 0, state->y + cell, state->stride, caller);
        if (status != TAHO_OK) {
            th_run_fault(edge->run, 0, status, 0, cell, cell);
            return false;
        }
        from = edge->ghost;
    }
    double *ghost = edge->side ? state->y + state->cells : state->y - 1;
    for (size_t r = 0; r < th_state_rows(state); r++)
        ghost[r * state->stride] = from[r * stride];
    return true;
}

static taho_status step_cells(th_run *run, th_float_mode *caller) {
    const size_t cells = run->state->cells;
    const th_team team = th_run_team(run);
    if (team.threads == 1) {
        step_chunks(run, 0, 0, cells, caller);
        return TAHO_OK;
    }
    th_float_restore(caller);
    const taho_status status = th_parallel_for(team, (cells - 1) / run->chunk + 1, step_share, run);
    th_float_enter(caller);
    return status;
}

taho_status th_run_single(th_run *run) {
    const taho_state *state = run->state;
    th_edge edges[2];
    for (size_t side = 0; side < 2; side++) {
        edges[side].run = run;
        edges[side].side = side;
    }
    taho_status status = TAHO_OK;
    th_float_mode caller;
    th_float_enter(&caller);
    if (fill_ghost(&edges[0], &caller) && fill_ghost(&edges[1], &caller)) {
        status = step_cells(run, &caller);
        for (size_t side = 0; side < 2; side++) {
            const size_t cell = side ? state->cells - 1 : 0;
            if (!th_edge_is_active(&state->end[side]))
                continue;
            th_edge_after(&edges[side], state->spare + cell, state->stride,
                          run->flux + side * state->model->k);
            if (run->faults[0].status == TAHO_OK)
                check_cells(run, 0, cell, 1);
        }
    }
    th_float_restore(&caller);
    return status;
}
