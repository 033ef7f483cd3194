/* A state in the dissipative variables. */
#include "base/error.h"
#include "base/memory.h"
#include "model/form.h"
#include "state/state.h"

#include <taho/analysis.h>

#include <stdlib.h>

taho_status taho_state_get_z(const taho_state *state, const double *symmetriser, double *z,
                             size_t count) {
    TH_NEED(state);
    const size_t rows = th_state_rows(state);
    TH_TRY(th_check_count("z", z, count, (rows - state->model->k) * state->cells));
    double *D = NULL;
    double f[TH_STATE_BATCH];
    taho_status status = th_form_create(&D, state->model, symmetriser);
    for (size_t first = 0, cells = 0; first < state->cells && status == TAHO_OK; first += cells) {
        cells = th_min(state->cells - first, TH_STATE_BATCH / rows);
        status = th_state_read_f(state, first, cells, f, cells);
        if (status == TAHO_OK)
            th_form_z(state->model, D, cells, f, z + first, state->cells);
    }
    free(D);
    return status;
}
