/* A rank's part of a grid: a serial state of the cells that it owns, with a halo at each cut.
 *
 * A step reaches one cell or two, so until the steps have reached as far as a halo is deep the
 * owned cells are still exact, whatever lies beyond it. No result depends on where in a state a
 * cell is, so they are exact to the bit.
 *
 * This library reads the core's structs and has its own copy of a few of the core's files. That is
 * why th_mpi_start() refuses a core of another release. */
#ifndef TH_MPI_PART_H
#define TH_MPI_PART_H

#include "mpi/request.h"
#include "state/record.h"

#include <taho/mpi.h>

/* What decides the halos. */
typedef struct {
    bool periodic;
    size_t asked; /* the depth, or 0 for the library's choice */
    size_t reach; /* of a step */
} th_needs;

/* What is made anew when the halos change. */
typedef struct {
    /* A rank with no cells has one that it never steps. The tables of its ends are borrowed. */
    taho_state *state;
    th_needs needs;
    size_t depth;
    /* Some rank owns fewer cells than a step reaches. Each then holds the whole grid, which is
     * tiny, with its true ends. */
    bool is_whole;
    size_t halo[2]; /* the cells that it holds on each side of its own */
    double *backup; /* room for the values and the added mass; also carries the halos */
} th_part;

struct taho_mpi_state {
    th_group group;
    size_t cells;        /* of the whole grid */
    int busy;            /* the ranks that own any */
    size_t first, owned; /* this one's */
    th_end end[2]; /* of the whole grid. The rank at an end keeps the tally and the history. */
    th_part part;
    taho_progress_fn progress;
    void *progress_context;
    bool failed; /* the latest run did, in these cells of the whole grid */
    size_t failure[2];
};

/* The first cell of a rank, or the number of cells after the last rank. */
static inline size_t th_mpi_first(const taho_mpi_state *state, int rank) {
    const size_t size = (size_t)state->group.size;
    const size_t longer = state->cells % size;
    return state->cells / size * (size_t)rank + ((size_t)rank < longer ? (size_t)rank : longer);
}

static inline int th_mpi_end_rank(const taho_mpi_state *state, size_t side) {
    return side ? state->busy - 1 : 0;
}

static inline bool th_mpi_is_cut(const th_part *part, size_t side) {
    return part->halo[side] && !part->is_whole;
}

/* A state of the owned cells alone that borrows the part's rows; it is never destroyed. Setting its
 * values writes only the part's spare rows. On a rank with no cells, it is the one that it holds.
 */
taho_state th_mpi_view(const taho_mpi_state *state);

/* Exchanges the grid's ends for others, whose tables it then owns, and lends them to the part. */
void th_mpi_swap_ends(taho_mpi_state *state, th_end *ends);

/* Each function below is collective. */

/* Opens a constructor: clears *out, and gives a state that has only its group. */
taho_status th_mpi_start(taho_mpi_state **made, taho_mpi_state **out, MPI_Comm comm,
                         const taho_model *model);

/* Gives a started state the root's record, with its cells at rest. */
taho_status th_mpi_furnish(taho_mpi_state *state, const taho_model *model, int root,
                           const th_record *record);

/* Closes a constructor: hands the state to *out, or destroys it. */
taho_status th_mpi_finish(taho_mpi_state **out, taho_mpi_state *made, taho_status status);

/* Makes the first part, from a record that all ranks have. */
taho_status th_mpi_arrange(taho_mpi_state *state, const taho_model *model, const th_record *record);

/* Makes the part anew if other needs call for it, and keeps all that it holds. */
taho_status th_mpi_rearrange(taho_mpi_state *state, th_needs needs);

/* Fills the halos. It overwrites the backup. */
taho_status th_mpi_exchange(taho_mpi_state *state);

#endif
