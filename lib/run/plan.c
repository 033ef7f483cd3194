/* Sizing tiles, blocks and teams. Sizes come from the problem alone, never from timing. */
#include "base/memory.h"
#include "run/run.h"

#include <math.h>
#include <stdlib.h>

enum {
    SMALL_TILE_BYTES = 256 * 1024, /* in the second cache of any recent processor */
    LARGE_TILE_BYTES = 512 * 1024, /* with many rows, narrower tiles would be mostly halo */

    LONE_DEPTH = 512,        /* a lone tile has no halo to pay for */
    CACHED_VALUES = 1000000, /* more come from main memory */
    LEAST_TILE = 32,
    THREAD_WORK = 2000000, /* the row updates that repay starting a thread */
    THREAD_CELLS = 2048    /* below this share, halos cost what a thread gains */
};

static size_t ceiling(size_t a, size_t b) {
    return (a + b - 1) / b;
}

/* A block of d steps pays for its copies, which cost as much as c steps, and for its halos: a share
 * of c/d + 2d/width. */
static size_t cheapest_depth(const taho_state *state, const th_stencil *stencil, size_t width) {
    const bool heavy = stencil->engine == TH_PROGRAM || stencil->call_count > 0;
    const bool cached = state->cells * th_state_rows(state) < CACHED_VALUES;
    const double copies = (heavy ? 2 : 6) * (cached ? 1 : 4);
    return th_min(LONE_DEPTH, (size_t)sqrt(copies * (double)width / 2));
}

/* The most cells of a tile that stays in cache. */
static size_t cached_cells(const taho_state *state, const th_stencil *stencil) {
    const size_t rows = th_state_rows(state);
    const bool in_place = stencil->engine != TH_PROGRAM;
    const size_t unused = stencil->call_count > 0 ? stencil->k : 0; /* a tile's u is packed */
    const size_t cell_bytes = ((in_place ? 1 : 2) * rows + stencil->scratch_rows - unused) * 8;
    return th_max(256, (rows <= 3 ? SMALL_TILE_BYTES : LARGE_TILE_BYTES) / cell_bytes);
}

/* Of so many threads, those that a block of so many steps repays. */
static size_t repaid_threads(const taho_state *state, size_t threads, size_t steps) {
    const double repaid =
        (double)steps * (double)(state->cells * th_state_rows(state)) / THREAD_WORK;
    if (state->settings.tile_cells || repaid >= (double)threads)
        return threads;
    return th_max(1, (size_t)repaid);
}

static void share_out(th_run *run, const th_stencil *stencil, size_t threads) {
    const taho_state *state = run->state;
    const th_settings *settings = &state->settings;
    const size_t own = cached_cells(state, stencil);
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
    run->depth = run->tiles == 1 ? LONE_DEPTH : cheapest_depth(state, stencil, width);
    if (settings->tile_steps)
        run->depth = th_min(settings->tile_steps, 8 * (size_t)LONE_DEPTH);
    if (run->tiles > 1) /* only the end tiles may reach a boundary */
        run->depth = th_min(run->depth, width - 2 * (size_t)TH_LINE);
}

/* Tiles cost their halos, so the grid is cut only for threads that will then start. */
static void plan_tiles(th_run *run, const th_stencil *stencil, uint64_t steps) {
    size_t threads = run->state->settings.team.threads;
    do {
        share_out(run, stencil, threads);
        threads = repaid_threads(run->state, run->workers, th_run_next_block(run, steps));
    } while (threads < run->workers);
}

size_t th_run_next_block(const th_run *run, uint64_t steps) {
    const uint64_t blocks = (steps - 1) / run->depth + 1;
    return (size_t)((steps - 1) / blocks + 1);
}

taho_status th_run_plan(th_run *run, uint64_t steps) {
    taho_state *state = run->state;
    const th_stencil *stencil = run->rule->stencil;
    plan_tiles(run, stencil, steps);
    const size_t k = stencil->k;
    const size_t halo = run->tiles > 1 ? 2 * run->depth : 0;
    const size_t tile = th_round_up(th_tile_memory(stencil, run->tile_cells + halo), TH_LINE);
    const size_t log = th_round_up(run->depth * 2 * k, TH_LINE);
    run->worker_memory =
        log + th_max(tile, th_round_up(th_step_memory(stencil, run->chunk), TH_LINE));

    size_t inflow[2];
    for (size_t side = 0; side < 2; side++)
        inflow[side] =
            state->end[side].kind == TAHO_BOUNDARY_INFLOW ? run->depth * th_state_rows(state) : 0;
    const size_t doubles =
        TH_LINE + run->workers * run->worker_memory + log + run->depth + inflow[0] + inflow[1];
    const size_t size = run->workers * sizeof(th_fault) + doubles * sizeof(double);
    if (size > state->workspace_size) {
        void *workspace = th_alloc(size, 1);
        if (!workspace)
            return TAHO_ERROR_MEMORY;
        free(state->workspace);
        state->workspace = workspace;
        state->workspace_size = size;
    }
    run->faults = state->workspace;
    run->memory = th_align(run->faults + run->workers);
    run->flux = run->memory + run->workers * run->worker_memory;
    run->times = run->flux + log;
    run->inflow[0] = run->times + run->depth;
    run->inflow[1] = run->inflow[0] + inflow[0];
    return TAHO_OK;
}

th_team th_run_team(const th_run *run) {
    th_team team = run->state->settings.team;
    team.threads = repaid_threads(run->state, run->workers, run->steps);
    return team;
}
