/* Many steps, tile by tile. */
#include "base/memory.h"
#include "run/edge.h"

typedef struct {
    const th_run *run;
    th_sheet sheet;
    size_t first, end; /* the cells that it owns */
    size_t halo[2];
    bool active[2];
    th_edge edges[2];
    double *flux; /* [steps][2][k] */
    size_t done;  /* steps */
} tile;

static double *end_cell(const th_sheet *sheet, size_t side) {
    return sheet->row[TH_IN] + (side ? sheet->last : 0);
}

static void load(tile *t, double *memory) {
    const th_run *run = t->run;
    const taho_state *state = run->state;
    const bool periodic = th_state_is_periodic(state);
    const bool inner[2] = {t->first > 0, t->end < state->cells};
    for (size_t side = 0; side < 2; side++)
        t->halo[side] = inner[side] || (periodic && run->tiles > 1) ? run->steps : 0;
    th_tile_load(&t->sheet, t->halo[0] + t->end - t->first + t->halo[1], state->y, state->stride,
                 (t->first + state->cells - t->halo[0]) % state->cells, state->cells, memory);

    for (size_t side = 0; side < 2; side++) {
        th_edge *edge = &t->edges[side];
        edge->run = run;
        edge->side = side;
        t->active[side] = !t->halo[side] && th_edge_is_active(&state->end[side]);
        t->sheet.ghost[side] = edge->ghost;
        if (t->halo[side]) /* any ghost would do; this one keeps callbacks near real values */
            for (size_t r = 0; r < th_state_rows(state); r++)
                edge->ghost[r] = end_cell(&t->sheet, side)[r * t->sheet.stride[TH_IN]];
        else if (!t->active[side])
            t->sheet.ghost[side] = periodic ? NULL : state->end[side].outside;
    }
}

static taho_status march(tile *t) {
    th_sheet *sheet = &t->sheet;
    const size_t k = sheet->stencil->k;
    const size_t stride = sheet->stride[TH_IN];
    if (!t->active[0] && !t->active[1])
        return th_tile_march(sheet, t->run->steps, t->flux, &t->done);
    for (t->done = 0; t->done < t->run->steps; t->done++) {
        double *flux = t->flux + t->done * 2 * k;
        size_t one = 0;
        for (size_t side = 0; side < 2; side++)
            if (t->active[side])
                TH_TRY(th_edge_before(&t->edges[side], t->done, end_cell(sheet, side), stride,
                                      sheet->caller));
        TH_TRY(th_tile_march(sheet, 1, flux, &one));
        for (size_t side = 0; side < 2; side++)
            if (t->active[side])
                th_edge_after(&t->edges[side], end_cell(sheet, side), stride, flux + side * k);
    }
    return TAHO_OK;
}

static taho_status store(const tile *t) {
    const th_run *run = t->run;
    const taho_state *state = run->state;
    const size_t k = state->model->k;
    for (size_t side = 0; side < 2; side++)
        for (size_t step = 0; !t->halo[side] && step < run->steps; step++)
            for (size_t e = (2 * step + side) * k; e < (2 * step + side + 1) * k; e++)
                run->flux[e] = t->flux[e];
    if (!th_tile_store(&t->sheet, t->halo[0], t->halo[0] + t->end - t->first,
                       state->spare + t->first, state->stride))
        return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite");
    return TAHO_OK;
}

static void step_tile(void *context, size_t worker, size_t index) {
    const th_run *run = context;
    if (run->faults[worker].status != TAHO_OK)
        return;
    th_float_mode caller;
    tile t;
    t.run = run;
    t.sheet =
        (th_sheet){.kernel = run->scheme->kernel, .stencil = run->rule->stencil, .caller = &caller};
    t.first = th_run_tile_start(run, index);
    t.end = th_run_tile_start(run, index + 1);
    t.flux = run->memory + worker * run->worker_memory;
    t.done = 0;
    th_float_enter(&caller);
    load(&t, t.flux + th_round_up(run->depth * 2 * run->state->model->k, TH_LINE));
    taho_status status = march(&t);
    if (status == TAHO_OK)
        status = store(&t);
    th_float_restore(&caller);
    if (status != TAHO_OK)
        th_run_fault(run, worker, status, t.done, t.first, t.end - 1);
}

taho_status th_run_tiles(th_run *run) {
    return th_parallel_for(th_run_team(run), run->tiles, step_tile, run);
}
