/* Copying a state to another grid. */
#include "state/regrid.h"

#include "base/error.h"

#include <math.h>

static taho_status take_ends(taho_state *to, const taho_state *from) {
    const size_t k = from->model->k;
    for (size_t side = 0; side < 2; side++) {
        const th_end *old = &from->end[side];
        th_end *end = &to->end[side];
        TH_TRY(th_end_assign(end, old));
        if (old->kind <= TAHO_BOUNDARY_FIXED &&
            th_model_has(from->model, TAHO_TERM_VARYING_MAXWELLIANS)) { /* the end may have moved */
            TH_TRY(th_end_at_equilibrium(to, side, old->outside + th_state_rows(from) - k, end));
            end->kind = old->kind;
        }
        TH_TRY(th_history_copy(&to->history[side], &from->history[side], k));
        to->crossed[side] = from->crossed[side];
    }
    return TAHO_OK;
}

/* Only the total is ever read, so it is spread evenly. */
static taho_status take_added(taho_state *to, const taho_state *from) {
    double mass[TAHO_MAX_COMPONENTS];
    TH_TRY(taho_state_get_added(from, mass, from->model->k));
    for (size_t c = 0; c < th_added_rows(to->model); c++)
        for (size_t j = 0; j < to->cells; j++)
            to->medium.added[c * to->stride + j] = mass[c] / ((double)to->cells * to->dx);
    return TAHO_OK;
}

/* Gives a fresh state the values and all else of an old one, and hands it to *out or destroys it.
 */
static taho_status inherit(taho_state **out, taho_state *to, const taho_state *from,
                           th_overlay overlay, taho_regridding regridding) {
    to->lag = from->lag;
    to->clock = from->clock;
    to->settings = from->settings;
    taho_status status = take_ends(to, from);
    if (status == TAHO_OK)
        status = take_added(to, from);
    if (status == TAHO_OK)
        status = th_state_remap(to, from, overlay, regridding == TAHO_REGRIDDING_POSITIVE);
    return th_state_hand_over(out, to, status);
}

taho_status th_state_overlay(taho_state **out, const taho_state *state, th_overlay overlay,
                             taho_regridding regridding) {
    taho_state *fresh = NULL;
    const double x0 = state->x0 + (overlay.offset + (overlay.ratio - 1) / 2) * state->dx;
    TH_TRY(taho_state_create(&fresh, state->model, overlay.cells, x0, overlay.ratio * state->dx));
    return inherit(out, fresh, state, overlay, regridding);
}

taho_status taho_state_regrid(taho_state **out, const taho_state *state, size_t cells, double x0,
                              double dx, taho_regridding regridding) {
    TH_NEED_OUT(out);
    TH_NEED(state);
    if ((unsigned)regridding > TAHO_REGRIDDING_POSITIVE)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "regridding is %d; it must be 0 or 1", (int)regridding);
    TH_TRY(th_check_finite("x0", x0));
    TH_TRY(th_check_positive("dx", dx));
    const double ratio = th_snap(dx / state->dx, dx / state->dx);
    const double offset = th_snap((x0 - state->x0) / state->dx - (ratio - 1) / 2,
                                  (fabs(x0) + fabs(state->x0)) / state->dx + ratio + 1);
    const double beyond = fmax(-offset, offset + (double)cells * ratio - (double)state->cells);
    if (!(beyond <= 0x1p31))
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "the new grid reaches %g cells beyond the old one; the limit is 2^31",
                       beyond);
    if (ratio < 0x1p-31)
        return TH_FAIL(TAHO_ERROR_LIMIT, "dx is %g of the old one; the limit is 2^-31", ratio);
    taho_state *fresh = NULL;
    TH_TRY(taho_state_create(&fresh, state->model, cells, x0, dx));
    return inherit(out, fresh, state, (th_overlay){cells, offset, ratio}, regridding);
}
