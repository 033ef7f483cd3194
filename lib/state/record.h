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

void th_record_take(th_record *record, const taho_state *state);

/* A state at rest with all of the record. */
taho_status th_record_create(taho_state **out, const th_record *record, const taho_model *model);

#endif
