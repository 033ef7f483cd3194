/* Sizing tiles, blocks and teams. Sizes come from the problem alone, never from timing. */
#include "base/memory.h"
#include "kernel/strip.h"
#include "run/run.h"

#include <math.h>
#include <stdlib.h>

enum {
    SMALL_TILE_BYTES = 256 * 1024, /* in the second cache of any recent processor */
    LARGE_TILE_BYTES = 512 * 1024, /* with many rows or stages, narrower ones pay more in halos */
    LARGEST_BATCH_BYTES = 1 << 24, /* beyond this, memory costs more than calls do */

    LONE_DEPTH = 512,        /* a lone tile has no halo to pay for */
    CACHED_VALUES = 1000000, /* more come from main memory */
    LEAST_TILE = 32,
    LEAST_STILL = 256,     /* on fewer cells, the halos of the live ones would cover the rest */
    THREAD_WORK = 2000000, /* the row updates that repay starting a thread */
    STAGED_COST = 4,       /* of a row update in stages, as against a stencil's */
    STIFF_COST = 100,      /* and with Newton's method */
    THREAD_CELLS = 2048    /* below this share, halos cost what a thread gains */
};

static size_t ceiling(size_t a, size_t b) {
    return (a + b - 1) / b;
}

/* A block of d steps pays for its copies, which cost as much as c steps, and for its halos: a share
 * of c/d + 2d/width. A strip's halos are twice as deep, but shrink as it goes. */
static size_t cheapest_depth(const taho_state *state, const th_stencil *stencil, size_t width) {
    const bool heavy = !stencil || stencil->engine == TH_PROGRAM || stencil->call_count > 0;
    const bool cached = state->cells * th_state_rows(state) < CACHED_VALUES;
    const double copies = (heavy ? 2 : 6) * (cached ? 1 : 4);
    return th_min(LONE_DEPTH, (size_t)sqrt(copies * (double)width / 2));
}

/* The doubles that a tile needs for each cell. */
static size_t tile_rows(const taho_state *state, const th_rule *rule) {
    const th_stencil *stencil = rule->stencil;
    if (!stencil)
        return th_strip_rows(rule->stages);
    const bool in_place = stencil->engine != TH_PROGRAM;
    const size_t unused = stencil->call_count > 0 ? stencil->k : 0; /* a tile's u is packed */
    return (in_place ? 1 : 2) * th_state_rows(state) + stencil->scratch_rows - unused;
}

/* The most cells of a tile that stays in cache, unless the model's callbacks ask for more. */
static size_t cached_cells(const taho_state *state, const th_rule *rule) {
    const size_t bytes =
        rule->stencil && th_state_rows(state) <= 3 ? SMALL_TILE_BYTES : LARGE_TILE_BYTES;
    const size_t rows = tile_rows(state, rule);
    const size_t asked = rule->stages ? rule->stages->batch : 0;
    return th_max(th_max(256, bytes / (8 * rows)), th_min(asked, LARGEST_BATCH_BYTES / (8 * rows)));
}

/* Of so many threads, those that a block of so many steps repays. */
static size_t repaid_threads(const th_run *run, size_t threads, size_t steps) {
    const taho_state *state = run->state;
    const th_stages *stages = run->rule->stages;
    const double cost = !stages ? 1 : stages->is_stiff ? STIFF_COST : STAGED_COST;
    const double repaid =
        cost * (double)steps * (double)(state->cells * th_state_rows(state)) / THREAD_WORK;
    if (state->settings.tile_cells || repaid >= (double)threads)
        return threads;
    return th_max(1, (size_t)repaid);
}

static void share_out(th_run *run, size_t threads) {
    const taho_state *state = run->state;
    const th_settings *settings = &state->settings;
    const size_t own = cached_cells(state, run->rule);
    const size_t most = settings->tile_cells ? th_max(settings->tile_cells, LEAST_TILE) : own;
    const size_t least = settings->tile_cells ? LEAST_TILE : th_min(own, THREAD_CELLS);

    run->tiles = (state->cells - 1) / most + 1;
    run->workers = th_min(threads, th_max(run->tiles, state->cells / least));
    if (!settings->tile_cells)
        run->tiles = th_round_up(run->tiles, run->workers);
    run->tiles = th_max(1, th_min(run->tiles, state->cells / LEAST_TILE));
    run->workers = th_min(run->workers, run->tiles);
    run->tile_cells = ceiling(state->cells, run->tiles) + TH_LINE;
    run->chunk = th_round_up(th_min(run->tile_cells - TH_LINE, own), TH_LINE);

    const size_t width = state->cells / run->tiles;
    run->depth = run->tiles == 1 ? LONE_DEPTH : cheapest_depth(state, run->rule->stencil, width);
    /* Its live cells then have halos after all, and may be a quarter of it. */
    if (run->tiles == 1 && width > LEAST_STILL && th_run_may_stand_still(run))
        run->depth = cheapest_depth(state, NULL, width / 4);
    if (settings->tile_steps)
        run->depth = th_min(settings->tile_steps, 8 * (size_t)LONE_DEPTH);
    if (run->tiles > 1) /* only the end tiles may reach a boundary */
        run->depth = th_min(run->depth, (width - 2 * (size_t)TH_LINE) / th_rule_reach(run->rule));
}

/* Tiles cost their halos, so the grid is cut only for threads that will then start. */
static void plan_tiles(th_run *run, uint64_t steps) {
    size_t threads = run->state->settings.team.threads;
    do {
        share_out(run, threads);
        threads = repaid_threads(run, run->workers, th_run_next_block(run, steps));
    } while (threads < run->workers);
}

size_t th_run_next_block(const th_run *run, uint64_t steps) {
    const uint64_t blocks = (steps - 1) / run->depth + 1;
    return (size_t)((steps - 1) / blocks + 1);
}

static size_t worker_memory(const th_run *run, size_t log) {
    const th_stencil *stencil = run->rule->stencil;
    const size_t halo = run->tiles > 1 ? 2 * th_rule_reach(run->rule) * run->depth : 0;
    if (!stencil)
        return th_round_up(th_strip_memory(run->rule->stages, run->tile_cells + halo), TH_LINE);
    const size_t tile = th_tile_memory(stencil, run->tile_cells + halo);
    return log + th_round_up(th_max(tile, th_step_memory(stencil, run->chunk)), TH_LINE);
}

/* What a graded medium's weights were found for. It heads the workspace, and is 0 in a new one. */
typedef struct {
    double dt, delay;
    bool is_muscl;
} weighing;

/* The weights cost many steps, so they are kept from call to call. */
static void weigh_medium(const th_run *run, weighing *known) {
    const th_stages *stages = run->rule->stages;
    const taho_state *state = run->state;
    const th_medium *medium = &state->medium;
    if (known->dt == stages->dt && known->delay == stages->delay &&
        known->is_muscl == stages->is_muscl)
        return;
    *known = (weighing){stages->dt, stages->delay, stages->is_muscl};
    for (size_t row = 0; row < stages->k * state->stride; row += state->stride)
        th_stages_weigh(stages, state->cells, medium->rate ? medium->rate + row : NULL,
                        1 / state->model->tau, medium->absorption ? medium->absorption + row : NULL,
                        run->weights + row, stages->k * state->stride);
}

static taho_status reserve(taho_state *state, size_t size) {
    if (size <= state->workspace_size)
        return TAHO_OK;
    void *workspace = th_alloc(size, 1);
    if (!workspace)
        return TAHO_ERROR_MEMORY;
    free(state->workspace);
    state->workspace = workspace;
    state->workspace_size = size;
    return TAHO_OK;
}

taho_status th_run_plan(th_run *run, uint64_t steps) {
    taho_state *state = run->state;
    const th_stages *stages = run->rule->stages;
    const size_t k = state->model->k;
    plan_tiles(run, steps);
    run->still_steps = 0;
    const size_t log = th_round_up(run->depth * 2 * k, TH_LINE);
    run->worker_memory = worker_memory(run, log);

    const size_t weights =
        stages && stages->is_graded ? th_stages_weights(stages) * k * state->stride : 0;
    const size_t added = th_added_rows(state->model) * state->stride;
    size_t inflow[2];
    for (size_t side = 0; side < 2; side++)
        inflow[side] =
            state->end[side].kind == TAHO_BOUNDARY_INFLOW ? run->depth * th_state_rows(state) : 0;
    const size_t doubles = TH_LINE + weights + added + run->workers * run->worker_memory + log +
                           run->depth + inflow[0] + inflow[1];
    TH_TRY(reserve(state,
                   sizeof(weighing) + doubles * sizeof(double) + run->workers * sizeof(th_fault)));
    run->weights = th_align((weighing *)state->workspace + 1);
    run->added = added ? run->weights + weights : NULL;
    run->memory = run->weights + weights + added;
    run->flux = run->memory + run->workers * run->worker_memory;
    run->times = run->flux + log;
    run->inflow[0] = run->times + run->depth;
    run->inflow[1] = run->inflow[0] + inflow[0];
    run->faults = (th_fault *)(run->inflow[1] + inflow[1]);
    if (weights)
        weigh_medium(run, state->workspace);
    return TAHO_OK;
}

th_team th_run_team(const th_run *run) {
    th_team team = run->state->settings.team;
    team.threads = repaid_threads(run, run->workers, run->steps);
    return team;
}
