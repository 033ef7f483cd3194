/* A state: rows of values on a grid, its two ends and its clock. */
#ifndef TH_STATE_H
#define TH_STATE_H

#include "base/float_mode.h"
#include "base/parallel.h"
#include "base/rounding.h"
#include "model/model.h"
#include "state/curve.h"
#include "state/history.h"
#include "state/medium.h"
#include "state/table.h"

#include <taho/boundary.h>
#include <taho/run.h>

#include <stdlib.h>

/* The doubles of a batch of cells on the stack. */
enum { TH_STATE_BATCH = 2048 };

typedef struct {
    size_t cells;
    double x0, dx;
} th_grid;

typedef struct {
    taho_boundary kind;
    double outside[TAHO_MAX_UNKNOWNS];   /* the ghost cell of a rest or fixed end, as y */
    double parity[TAHO_MAX_COMPONENTS];  /* of a wall */
    uint8_t opposite[TAHO_MAX_UNKNOWNS]; /* at a wall, the index of −λ_i */
    taho_inflow_fn inflow;
    th_table *table; /* in place of `inflow`; owned by the state that has this end */
    taho_ghost_fn ghost;
    void *context;
} th_end;

/* The mass that came in through an end is sum + lost, where `lost` gathers the sum's rounding. */
typedef struct {
    double sum[TAHO_MAX_COMPONENTS], lost[TAHO_MAX_COMPONENTS];
} th_tally;

/* Times within a run of equal steps are origin + steps dt, however calls divide it. That is t, but
 * for the rounding or the sliver by which a call's t_end differed from it. A shorter step ends
 * the run, as does setting the time. With a lag an empty run follows, whose dt the next step is
 * measured against. */
typedef struct {
    double t, origin, dt;
    uint64_t steps;
} th_clock;

/* What a curve takes up in a checkpoint. */
typedef struct {
    size_t segments, nodes;
} th_curve_room;

/* How to run. No setting changes a result. */
typedef struct {
    th_team team;
    size_t tile_cells, tile_steps;
    taho_progress_fn progress;
    void *progress_context;
    uint64_t progress_interval;
} th_settings;

struct taho_state {
    taho_model *model;
    size_t cells;
    double x0, dx;
    /* Both 0, but in a rank's part of a grid of `whole` cells: that starts at cell `first`, and may
     * wrap round. Its x0 is still the whole grid's. */
    size_t first, whole;
    /* The k m rows y = (f_0, ..., f_{m−2}, u), with a spare cache line either side of each. New
     * values are written to `spare`, and the two swap once those are known to be good. */
    double *y, *spare;
    size_t stride;
    void *storage;
    double lag; /* σ: the rows hold f − σS in place of f. Equilibria and u are the same in both. */
    th_medium medium;
    th_curve *curve;       /* what a solver knew between the cells; NULL once the values change */
    th_curve_room vacated; /* by that curve, for which the caller may have sized a buffer */
    th_clock clock;
    th_end end[2];
    th_tally crossed[2];
    th_history history[2];
    th_settings settings;
    bool failed; /* the latest run did, in these cells */
    size_t failure[2];
    void *workspace; /* the run floor's, kept between calls */
    size_t workspace_size;
};

static inline size_t th_state_rows(const taho_state *state) {
    return state->model->m * state->model->k;
}

/* The first of the k rows of u, in `y` or `spare`. */
static inline double *th_state_u(const taho_state *state, double *rows) {
    return rows + (state->model->m - 1) * state->model->k * state->stride;
}

/* The index by which the caller knows cell j. */
static inline size_t th_state_cell(const taho_state *state, size_t j) {
    return state->whole ? (state->first + j) % state->whole : j;
}

static inline double th_state_x(const taho_state *state, size_t j) {
    return state->x0 + (double)th_state_cell(state, j) * state->dx;
}

/* The whole grid, of which the state may be a part. */
static inline th_grid th_state_grid(const taho_state *state) {
    return (th_grid){state->whole ? state->whole : state->cells, state->x0, state->dx};
}

/* The rows of medium.added. */
static inline size_t th_added_rows(const taho_model *model) {
    return th_model_has(model, TH_MASS_TERMS) ? model->k : 0;
}

/* Adds some cells of each row to its total, in order, so that no division into parts shows. */
static inline void th_tally_rows(th_tally *total, size_t rows, size_t cells, const double *values,
                                 size_t stride) {
    for (size_t c = 0; c < rows; c++)
        for (size_t j = 0; j < cells; j++)
            th_add_exactly(&total->sum[c], &total->lost[c], values[c * stride + j]);
}

/* The lag of component c in cell j. A rate r stands in for the 1/τ in `lag`. */
static inline double th_state_lag(const taho_state *state, size_t c, size_t j) {
    const double *rate = state->medium.rate;
    return rate ? state->lag * state->model->tau * rate[c * state->stride + j] : state->lag;
}

static inline bool th_state_is_periodic(const taho_state *state) {
    return state->end[0].kind == TAHO_BOUNDARY_PERIODIC;
}

/* For whoever changes the values in place. */
static inline void th_state_drop_curve(taho_state *state) {
    if (state->curve) {
        state->vacated = (th_curve_room){state->curve->segments, state->curve->nodes};
        free(state->curve);
        state->curve = NULL;
    }
}

/* Makes the spare rows the state's values. */
static inline void th_state_swap(taho_state *state, double lag) {
    double *old = state->y;
    state->y = state->spare;
    state->spare = old;
    state->lag = lag;
    th_state_drop_curve(state);
}

/* As taho_state_create(), for a part of a grid; `first` and `whole` are 0 for all of one. */
taho_status th_state_create_part(taho_state **out, const taho_model *model, size_t cells, double x0,
                                 double dx, size_t first, size_t whole);

/* Checks a grid that is to hold so many doubles for each cell. */
taho_status th_check_grid(th_grid grid, size_t rows);

/* Gives a state whose grid is set its own model, and zeroed rows. */
taho_status th_state_furnish(taho_state *state, const taho_model *model);

/* Ends a constructor: hands the state to *out, or destroys it. */
taho_status th_state_hand_over(taho_state **out, taho_state *state, taho_status status);

/* The means of r, σ or q over some cells of a grid, from `first` on and round it as a ring. */
taho_status th_coefficient_means(const taho_model *model, th_coefficient which, th_grid grid,
                                 size_t first, size_t cells, double *means, size_t stride);

/* Adds u's last velocity to the others, or takes it back: rows of f become rows of y, or y of f. */
void th_rows_to_y(const taho_model *model, size_t cells, double *rows, size_t stride);
void th_rows_to_f(const taho_model *model, size_t cells, double *rows, size_t stride);

/* Sets the spare rows of f to the equilibrium of the spare rows of u. */
taho_status th_state_equilibrate(taho_state *state);

/* Swaps in the spare rows, if they are finite. */
taho_status th_state_accept(taho_state *state, double lag);

/* Takes the spare rows as new data: their u at equilibrium, or all of them as f. */
taho_status th_state_accept_u(taho_state *state);
taho_status th_state_accept_f(taho_state *state);

/* The true f of some cells, as k m rows. */
taho_status th_state_read_f(const taho_state *state, size_t first, size_t cells, double *f,
                            size_t stride);

/* Removes the lag. */
taho_status th_state_settle(taho_state *state);

/* Overwrite *end with one that has the rest state, or the equilibrium of u, beyond that side. */
taho_status th_end_at_rest(const taho_state *state, size_t side, th_end *end);
taho_status th_end_at_equilibrium(const taho_state *state, size_t side, const double *u,
                                  th_end *end);

/* Replaces an end by a copy of another, with a table of its own. A failure changes nothing. */
taho_status th_end_assign(th_end *to, const th_end *from);

taho_status th_check_side(const taho_state *state, taho_side side);

/* Whether any velocity enters at an end, as an inflow needs. */
bool th_end_is_entered(const taho_model *model, size_t side);

/* Refuses a pair of ends if one has lost its callback, as it does in a checkpoint. */
taho_status th_check_ends(const th_end *ends);

#endif
