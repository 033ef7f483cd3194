/* Choosing what lies at a state's ends. */
#include "base/error.h"
#include "state/state.h"

#include <math.h>

taho_status th_check_side(const taho_state *state, taho_side side) {
    TH_NEED(state);
    if ((unsigned)side > TAHO_SIDE_RIGHT)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "side is %d; it must be 0 (left) or 1 (right)",
                       (int)side);
    return TAHO_OK;
}

static taho_status set_end(taho_state *state, taho_side side, const th_end *end) {
    th_end other;
    const bool parts = th_state_is_periodic(state);
    if (parts)
        TH_TRY(th_end_at_rest(state, !side, &other));
    TH_TRY(th_end_assign(&state->end[side], end));
    if (parts)
        state->end[!side] = other;
    return TAHO_OK;
}

taho_status taho_state_set_boundary_rest(taho_state *state, taho_side side) {
    TH_TRY(th_check_side(state, side));
    th_end end;
    TH_TRY(th_end_at_rest(state, side, &end));
    return set_end(state, side, &end);
}

taho_status taho_state_set_boundary_fixed(taho_state *state, taho_side side, const double *u,
                                          size_t count) {
    TH_TRY(th_check_side(state, side));
    TH_TRY(th_check_count("u", u, count, state->model->k));
    th_end end;
    TH_TRY(th_end_at_equilibrium(state, side, u, &end));
    return set_end(state, side, &end);
}

taho_status taho_state_set_boundary_periodic(taho_state *state) {
    TH_NEED(state);
    for (size_t side = 0; side < 2; side++)
        TH_TRY(th_end_assign(&state->end[side], &(th_end){.kind = TAHO_BOUNDARY_PERIODIC}));
    return TAHO_OK;
}

taho_status taho_state_set_boundary_outflow(taho_state *state, taho_side side) {
    TH_TRY(th_check_side(state, side));
    return set_end(state, side, &(th_end){.kind = TAHO_BOUNDARY_OUTFLOW});
}

/* Quadrature nodes that are computed or typed one by one are not exactly opposite. */
static taho_status pair_velocities(const taho_model *model, uint8_t *opposite) {
    const double *lambda = model->lambda;
    for (size_t i = 0; i < model->m; i++) {
        size_t best = 0;
        for (size_t n = 1; n < model->m; n++)
            if (fabs(lambda[n] + lambda[i]) < fabs(lambda[best] + lambda[i]))
                best = n;
        opposite[i] = (uint8_t)best;
    }
    for (size_t i = 0; i < model->m; i++) {
        const double miss = fabs(lambda[opposite[i]] + lambda[i]);
        const bool is_paired = opposite[opposite[i]] == i;
        if (miss > 1e-13 * model->speed && !(is_paired && miss <= TH_TYPING * fabs(lambda[i])))
            return TH_FAIL(TAHO_ERROR_UNSUPPORTED,
                           "a wall needs symmetric velocities, but velocity %zu (%g) has no "
                           "opposite",
                           i, lambda[i]);
    }
    return TAHO_OK;
}

taho_status taho_state_set_boundary_wall(taho_state *state, taho_side side, const double *parity) {
    TH_TRY(th_check_side(state, side));
    th_end end = {.kind = TAHO_BOUNDARY_WALL};
    for (size_t c = 0; c < state->model->k; c++) {
        end.parity[c] = parity ? parity[c] : 1;
        if (fabs(end.parity[c]) != 1)
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "parity[%zu] is %g; it must be 1 or -1", c,
                           end.parity[c]);
    }
    TH_TRY(pair_velocities(state->model, end.opposite));
    return set_end(state, side, &end);
}

bool th_end_is_entered(const taho_model *model, size_t side) {
    for (size_t i = 0; i < model->m; i++)
        if ((side ? -1 : 1) * model->lambda[i] > 0)
            return true;
    return false;
}

static taho_status check_enters(const taho_state *state, taho_side side) {
    TH_TRY(th_check_side(state, side));
    if (th_end_is_entered(state->model, side))
        return TAHO_OK;
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED, "no velocity enters at the %s end; use outflow there",
                   side ? "right" : "left");
}

taho_status taho_state_set_boundary_inflow(taho_state *state, taho_side side, taho_inflow_fn inflow,
                                           void *context) {
    TH_NEED(inflow);
    TH_TRY(check_enters(state, side));
    return set_end(state, side,
                   &(th_end){.kind = TAHO_BOUNDARY_INFLOW, .inflow = inflow, .context = context});
}

taho_status taho_state_set_boundary_inflow_table(taho_state *state, taho_side side, size_t points,
                                                 const double *times, const double *f,
                                                 taho_interpolation interpolation) {
    TH_TRY(check_enters(state, side));
    th_end end = {.kind = TAHO_BOUNDARY_INFLOW};
    TH_TRY(th_table_create(&end.table, th_state_rows(state), points, times, f, interpolation));
    const taho_status status = set_end(state, side, &end);
    free(end.table);
    return status;
}

taho_status taho_state_set_boundary_inflow_constant(taho_state *state, taho_side side,
                                                    const double *f, size_t count) {
    static const double vacuum[TAHO_MAX_UNKNOWNS];
    TH_NEED(state);
    if (f)
        TH_TRY(th_check_count("f", f, count, th_state_rows(state)));
    return taho_state_set_boundary_inflow_table(state, side, 1, &(double){-DBL_MAX}, f ? f : vacuum,
                                                TAHO_INTERPOLATION_STEPS);
}

taho_status taho_state_set_boundary_ghost(taho_state *state, taho_side side, taho_ghost_fn ghost,
                                          void *context) {
    TH_TRY(th_check_side(state, side));
    TH_NEED(ghost);
    return set_end(state, side,
                   &(th_end){.kind = TAHO_BOUNDARY_GHOST, .ghost = ghost, .context = context});
}

taho_status taho_state_get_boundary(const taho_state *state, taho_side side, taho_boundary *kind) {
    TH_TRY(th_check_side(state, side));
    TH_NEED(kind);
    *kind = state->end[side].kind;
    return TAHO_OK;
}

taho_status taho_state_get_boundary_fixed(const taho_state *state, taho_side side, double *u,
                                          size_t count) {
    TH_TRY(th_check_side(state, side));
    const th_end *end = &state->end[side];
    const size_t k = state->model->k;
    if (end->kind != TAHO_BOUNDARY_FIXED && end->kind != TAHO_BOUNDARY_REST)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the %s end is neither fixed nor at rest",
                       side ? "right" : "left");
    return th_copy_out("u", u, count, end->outside + th_state_rows(state) - k, k);
}

taho_status taho_state_get_boundary_wall(const taho_state *state, taho_side side, double *parity,
                                         size_t count) {
    TH_TRY(th_check_side(state, side));
    if (state->end[side].kind != TAHO_BOUNDARY_WALL)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the %s end is not a wall", side ? "right" : "left");
    return th_copy_out("parity", parity, count, state->end[side].parity, state->model->k);
}

taho_status taho_state_get_crossed(const taho_state *state, taho_side side, double *mass,
                                   size_t count) {
    TH_TRY(th_check_side(state, side));
    TH_TRY(th_check_count("mass", mass, count, state->model->k));
    for (size_t c = 0; c < count; c++)
        mass[c] = state->crossed[side].sum[c] + state->crossed[side].lost[c];
    return TAHO_OK;
}
