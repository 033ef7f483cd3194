#include "state/record.h"

#include "base/error.h"

void th_record_take(th_record *record, const taho_state *state) {
    *record = (th_record){.cells = state->cells,
                          .x0 = state->x0,
                          .dx = state->dx,
                          .lag = state->lag,
                          .clock = state->clock,
                          .end = {state->end[0], state->end[1]},
                          .crossed = {state->crossed[0], state->crossed[1]}};
}

taho_status th_record_create(taho_state **out, const th_record *record, const taho_model *model) {
    TH_TRY(taho_state_create(out, model, record->cells, record->x0, record->dx));
    taho_state *state = *out;
    state->lag = record->lag;
    state->clock = record->clock;
    for (size_t side = 0; side < 2; side++) {
        state->end[side] = record->end[side];
        state->crossed[side] = record->crossed[side];
    }
    return TAHO_OK;
}

taho_status th_check_ends(const th_end *ends) {
    for (size_t side = 0; side < 2; side++) {
        const th_end *end = &ends[side];
        const char *kind = end->kind == TAHO_BOUNDARY_INFLOW ? "inflow" : "ghost";
        if (end->kind >= TAHO_BOUNDARY_INFLOW && !end->inflow && !end->table && !end->ghost)
            return TH_FAIL(TAHO_ERROR_ARGUMENT,
                           "the %s end's %s callback was not stored with the state; set that "
                           "boundary again before advancing",
                           side ? "right" : "left", kind);
    }
    return TAHO_OK;
}
