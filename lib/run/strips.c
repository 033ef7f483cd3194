/* Steps in stages, tile by tile. */
#include "kernel/strip.h"
#include "run/run.h"

static th_strip_end end_of(const th_run *run, size_t side, bool is_cut) {
    const th_end *end = &run->state->end[side];
    const bool counts = !is_cut && end->kind != TAHO_BOUNDARY_PERIODIC;
    return (th_strip_end){.is_cut = is_cut,
                          .kind = end->kind,
                          .outside = end->outside,
                          .parity = end->parity,
                          .opposite = end->opposite,
                          .inflow = run->inflow[side],
                          .ghost = end->ghost,
                          .context = end->context,
                          .flux = counts ? run->flux + side * run->state->model->k : NULL};
}

/* Returns the state's cell at which the strip starts. */
static size_t load(const th_run *run, th_strip *strip, size_t first, size_t end, double *memory) {
    const taho_state *state = run->state;
    const bool wraps = th_state_is_periodic(state) && run->tiles > 1;
    const size_t halo = th_rule_reach(run->rule) * run->steps;
    strip->stages = run->rule->stages;
    strip->passes = run->scheme->kernel->passes;
    strip->ends[0] = end_of(run, 0, first > 0 || wraps);
    strip->ends[1] = end_of(run, 1, end < state->cells || wraps);
    strip->first = strip->ends[0].is_cut ? halo : 0;
    strip->end = strip->first + end - first;
    strip->cells = strip->end + (strip->ends[1].is_cut ? halo : 0);
    strip->origin = state->clock.origin;
    strip->count = (double)state->clock.steps;
    const th_strip_input input = {.y = state->y,
                                  .weights = run->weights,
                                  .fixed = state->medium.source,
                                  .x = state->medium.x,
                                  .added = state->medium.added,
                                  .stride = state->stride,
                                  .first = (first + state->cells - strip->first) % state->cells,
                                  .period = state->cells};
    th_strip_load(strip, &input, memory);
    return input.first;
}

const char *th_blow_up_advice(const th_stages *stages) {
    return stages->source && !stages->is_stiff
               ? " (if the source is fast, mark it stiff with taho_model_set_source_stiff)"
               : "";
}

static taho_status blow_up(const th_stages *stages) {
    return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite%s",
                   th_blow_up_advice(stages));
}

static void step_strip(const th_run *run, size_t worker, size_t index, th_float_mode *caller) {
    const taho_state *state = run->state;
    const size_t first = th_max(th_run_tile_start(run, index), run->live[0]);
    const size_t end = th_min(th_run_tile_start(run, index + 1), run->live[1]);
    if (first >= end)
        return;
    th_strip strip;
    strip.caller = caller;
    const size_t origin = load(run, &strip, first, end, run->memory + worker * run->worker_memory);
    const taho_status status = th_strip_march(&strip, run->steps);
    if (status != TAHO_OK && strip.is_placed) {
        const size_t own = strip.failed < 0 ? 0 : th_min((size_t)strip.failed, strip.cells - 1);
        const size_t cell = (origin + own) % state->cells;
        th_run_fault(run, worker, status, strip.done, cell, cell);
    } else if (status != TAHO_OK) {
        th_run_fault(run, worker, status, strip.done, first, end - 1);
    } else {
        const size_t bad =
            first + th_strip_store(&strip, state->spare + first,
                                   run->added ? run->added + first : NULL, state->stride);
        if (bad < end)
            th_run_fault(run, worker, blow_up(strip.stages), run->steps - 1, bad, bad);
    }
}

static void step_tile(void *context, size_t worker, size_t index) {
    const th_run *run = context;
    if (run->faults[worker].status != TAHO_OK)
        return;
    th_float_mode caller;
    th_float_enter(&caller);
    step_strip(run, worker, index, &caller);
    th_float_restore(&caller);
}

taho_status th_run_strips(th_run *run) {
    th_run_find_live(run);
    return th_parallel_for(th_run_team(run), run->tiles, step_tile, run);
}
