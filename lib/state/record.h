/* All that a restart needs of a state, but for its model and its values. */
#ifndef TH_RECORD_H
#define TH_RECORD_H

#include "state/state.h"

typedef struct {
    size_t cells;
    double x0, dx, lag;
    th_clock clock;
    th_end end[2];
    th_tally crossed[2];
    th_history history[2];
    th_curve *curve;
    th_curve_room blank; /* in place of a curve, to give a checkpoint the length that it had */
    th_medium medium;    /* of the whole grid, or else all NULL */
    size_t stride;       /* of its rows */
} th_record;

/* The record borrows the state's tables, histories, curve and medium. */
void th_record_take(th_record *record, const taho_state *state);

/* Frees the tables, histories and curve of a record that owns them, as a reader's does. */
void th_record_release(th_record *record);

/* A state at rest with a copy of all of the record. */
taho_status th_record_create(taho_state **out, const th_record *record, const taho_model *model);

#endif
