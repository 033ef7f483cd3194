/* Setting and getting the owned cells. The core's own functions do it, on a copy of the part that
 * borrows its rows. They write the spare rows, which become the values once all ranks succeed. */
#include "mpi/part.h"

typedef taho_status setter(taho_state *, const double *, size_t);
typedef taho_status getter(const taho_state *, double *, size_t);
typedef taho_status initialiser(taho_state *, taho_profile_fn, void *, taho_sampling);

/* `copy` has the lag that the new values have. */
static taho_status accept(taho_mpi_state *state, const th_request *request, const taho_state *copy,
                          taho_status status) {
    TH_TRY(th_group_agree(&state->group, request, status));
    if (state->owned > 0)
        th_state_swap(state->part.state, copy->lag);
    state->part.state->lag = copy->lag;
    return TAHO_OK;
}

static taho_status check_empty(size_t count) {
    if (count > 0)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "count is %zu, but this rank owns no cells", count);
    return TAHO_OK;
}

static taho_status set(const char *name, setter *core, taho_mpi_state *state, const double *values,
                       size_t count) {
    TH_NEED(state);
    const th_request request = th_request_for(name);
    taho_state view = th_mpi_view(state);
    if (state->owned == 0 && core != taho_state_update_f)
        view.lag = 0;
    const taho_status status = state->owned ? core(&view, values, count) : check_empty(count);
    return accept(state, &request, &view, status);
}

static taho_status get(getter *core, const taho_mpi_state *state, double *values, size_t count) {
    TH_NEED(state);
    const taho_state view = th_mpi_view(state);
    return state->owned ? core(&view, values, count) : check_empty(count);
}

/* The halos are filled too, since sharpening reads a cell's neighbours. */
static taho_status initialise(const char *name, initialiser *core, taho_mpi_state *state,
                              taho_profile_fn profile, void *context, taho_sampling sampling) {
    TH_NEED(state);
    th_request request = th_request_for(name);
    TH_REQUEST_ADD(&request, sampling);
    taho_state copy = *state->part.state;
    return accept(state, &request, &copy, core(&copy, profile, context, sampling));
}

taho_status taho_mpi_init_u(taho_mpi_state *state, taho_profile_fn profile, void *context,
                            taho_sampling sampling) {
    return initialise(__func__, taho_state_init_u, state, profile, context, sampling);
}

taho_status taho_mpi_init_f(taho_mpi_state *state, taho_profile_fn profile, void *context,
                            taho_sampling sampling) {
    return initialise(__func__, taho_state_init_f, state, profile, context, sampling);
}

taho_status taho_mpi_set_u(taho_mpi_state *state, const double *u, size_t count) {
    return set(__func__, taho_state_set_u, state, u, count);
}

taho_status taho_mpi_get_u(const taho_mpi_state *state, double *u, size_t count) {
    return get(taho_state_get_u, state, u, count);
}

taho_status taho_mpi_set_f(taho_mpi_state *state, const double *f, size_t count) {
    return set(__func__, taho_state_set_f, state, f, count);
}

taho_status taho_mpi_update_f(taho_mpi_state *state, const double *f, size_t count) {
    return set(__func__, taho_state_update_f, state, f, count);
}

taho_status taho_mpi_get_f(const taho_mpi_state *state, double *f, size_t count) {
    return get(taho_state_get_f, state, f, count);
}

taho_status taho_mpi_set_flux(taho_mpi_state *state, const double *v, size_t count) {
    return set(__func__, taho_state_set_flux, state, v, count);
}

taho_status taho_mpi_get_flux(const taho_mpi_state *state, double *v, size_t count) {
    return get(taho_state_get_flux, state, v, count);
}

taho_status taho_mpi_get_rate(const taho_mpi_state *state, double *rate, size_t count) {
    return get(taho_state_get_rate, state, rate, count);
}

taho_status taho_mpi_get_absorption(const taho_mpi_state *state, double *sigma, size_t count) {
    return get(taho_state_get_absorption, state, sigma, count);
}

taho_status taho_mpi_get_fixed_source(const taho_mpi_state *state, double *source, size_t count) {
    return get(taho_state_get_fixed_source, state, source, count);
}
