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
} th_record;

static inline void th_record_take(th_record *record, const taho_state *state) {
    *record = (th_record){.cells = state->cells,
                          .x0 = state->x0,
                          .dx = state->dx,
                          .lag = state->lag,
                          .clock = state->clock,
                          .end = {state->end[0], state->end[1]},
                          .crossed = {state->crossed[0], state->crossed[1]}};
}

/* Gives a state all of the record but its grid. */
static inline void th_record_give(const th_record *record, taho_state *state) {
    state->lag = record->lag;
    state->clock = record->clock;
    for (size_t side = 0; side < 2; side++) {
        state->end[side] = record->end[side];
        state->crossed[side] = record->crossed[side];
    }
}

/* A state at rest with all of the record. */
static inline taho_status th_record_create(taho_state **out, const th_record *record,
                                           const taho_model *model) {
    const taho_status status = taho_state_create(out, model, record->cells, record->x0, record->dx);
    if (status == TAHO_OK)
        th_record_give(record, *out);
    return status;
}

#endif
