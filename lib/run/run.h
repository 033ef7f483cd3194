/* A run moves a state through time in blocks of equal steps.
 *
 * A block reads the state's rows and writes its spare ones, and they swap only if all went well.
 * One step is taken straight across the rows. Many are taken tile by tile: a tile copies its cells
 * and a halo as deep as the block, steps in cache, and writes back its own cells. So tiles share
 * nothing, and threads meet once a block. */
#ifndef TH_RUN_H
#define TH_RUN_H

#include "base/error.h"
#include "base/memory.h"
#include "scheme/scheme.h"
#include "state/state.h"

/* What went wrong in a block. */
typedef struct {
    taho_status status;
    size_t step;
    size_t cells[2]; /* the first and last of the place */
    char message[TH_MESSAGE_SIZE];
} th_fault;

typedef struct {
    const taho_scheme *scheme;
    taho_state *state;
    const th_rule *rule; /* of the block at hand */
    size_t steps;        /* in it */
    /* The plan, which serves any number of steps. */
    size_t depth;      /* the most steps of a block */
    size_t tiles;      /* in a block of many steps */
    size_t tile_cells; /* the most that one owns */
    size_t chunk;      /* the cells that a single step takes at a time */
    size_t workers;
    /* Unless `still_steps` is 0, the last block had so many and changed only the cells `moved`. */
    size_t still_steps, moved[2];
    size_t live[2]; /* the first and the end of those that a block in stages must step */
    /* In the state's workspace. */
    th_fault *faults;  /* [workers] */
    double *flux;      /* [steps][2][k]: G at the two ends */
    double *times;     /* [steps] */
    double *inflow[2]; /* [m][k][steps] */
    double *memory;    /* [workers][worker_memory] */
    size_t worker_memory;
    double *weights; /* of graded stages, as rows of the state */
    double *added;   /* the new rows of medium.added */
} th_run;

/* Plans a run that will mostly take so many steps at a stretch, and finds it memory. */
taho_status th_run_plan(th_run *run, uint64_t steps);

/* The first of the fewest blocks, all of about one size, that make up so many steps. */
size_t th_run_next_block(const th_run *run, uint64_t steps);

/* The threads that are worth starting for the block at hand. */
th_team th_run_team(const th_run *run);

/* Fill the spare rows and the flux for a block of one step, or of any number. They fail if the
 * host's parallel-for does, and leave any other failure in run->faults. */
taho_status th_run_single(th_run *run);
taho_status th_run_tiles(th_run *run);

/* The same for a rule in stages, whatever the number of steps. */
taho_status th_run_strips(th_run *run);

/* Whether the data look as if a part of the grid will stand still; which cells the block at hand
 * must step; and which it has changed, before the rows swap. */
bool th_run_may_stand_still(const th_run *run);
void th_run_find_live(th_run *run);
void th_run_note_motion(th_run *run);

/* Tiles meet on cache lines, so that no two threads write to one. */
static inline size_t th_run_tile_start(const th_run *run, size_t index) {
    const size_t cells = run->state->cells;
    const size_t even = cells / run->tiles * index + th_min(index, cells % run->tiles);
    return index == run->tiles ? cells : even / TH_LINE * TH_LINE;
}

/* Keeps a worker's first failure, with this thread's message. */
void th_run_fault(const th_run *run, size_t worker, taho_status status, size_t step, size_t first,
                  size_t last);

/* Takes steps by run->rule, at most run->depth, and moves the clock. After a failure the state is
 * at the last good time. */
taho_status th_run_block(th_run *run, size_t steps);

/* What to add to the message of a blow-up; may be empty. */
const char *th_blow_up_advice(const struct th_stages *stages);

/* Whether the scheme can advance the state to t_end. */
taho_status th_check_advance(const taho_scheme *scheme, const taho_state *state, double t_end);

/* The time after so many more steps. */
static inline double th_clock_time(const th_clock *clock, double steps) {
    return clock->origin + ((double)clock->steps + steps) * clock->dt;
}

#endif
