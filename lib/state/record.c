#include "state/record.h"

#include "base/error.h"

void th_record_take(th_record *record, const taho_state *state) {
    *record = (th_record){.cells = state->cells,
                          .x0 = state->x0,
                          .dx = state->dx,
                          .lag = state->lag,
                          .clock = state->clock,
                          .end = {state->end[0], state->end[1]},
                          .crossed = {state->crossed[0], state->crossed[1]},
                          .history = {state->history[0], state->history[1]},
                          .curve = state->curve,
                          .stride = state->stride};
    if (!state->whole)
        record->medium = state->medium;
}

void th_record_release(th_record *record) {
    for (size_t side = 0; side < 2; side++) {
        free(record->end[side].table);
        free(record->history[side].spans);
        record->end[side].table = NULL;
        record->history[side] = (th_history){0};
    }
    free(record->curve);
    record->curve = NULL;
}

static taho_status copy_record(taho_state *state, const th_record *record) {
    state->lag = record->lag;
    state->clock = record->clock;
    for (size_t side = 0; side < 2; side++) {
        state->crossed[side] = record->crossed[side];
        TH_TRY(th_end_assign(&state->end[side], &record->end[side]));
        TH_TRY(th_history_copy(&state->history[side], &record->history[side], state->model->k));
    }
    state->vacated = record->blank;
    state->curve = record->curve ? th_curve_clone(record->curve) : NULL;
    return record->curve && !state->curve ? TAHO_ERROR_MEMORY : TAHO_OK;
}

taho_status th_record_create(taho_state **out, const th_record *record, const taho_model *model) {
    taho_state *state = NULL;
    TH_TRY(taho_state_create(&state, model, record->cells, record->x0, record->dx));
    return th_state_hand_over(out, state, copy_record(state, record));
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
