/* Step 6: a medium. A beam crosses a void, and then a layer that absorbs it. A lamp in the void
 * adds to it. The ends of the layer and of the lamp need not lie on faces. */
#include "common.h"

static int layer(void *context, size_t points, const double *x, double *sigma) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        sigma[j] = x[j] > 0.613 ? 3 : 0;
    return 0;
}

/* q is [velocity][point]. The lamp shines equally both ways. */
static int lamp(void *context, size_t points, const double *x, double *q) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        q[j] = q[points + j] = x[j] > 0.2 && x[j] < 0.45 ? 2 : 0;
    return 0;
}

int main(void) {
    enum { CELLS = 200 };
    const double dx = 1.0 / CELLS;
    const double velocities[] = {-1, 1};
    const double weights[] = {0.5, 0.5};
    const double no_scattering = 0;
    const double beam[] = {0, 1};
    const double t_end = 3;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    check(taho_model_create_linear(&model, 1, 2, velocities, weights));
    check(taho_model_set_rate_constant(model, &no_scattering, 1));
    check(taho_model_set_absorption(model, layer, NULL));
    check(taho_model_set_fixed_source(model, lamp, NULL));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, dx, 0));
    check(taho_state_create(&state, model, CELLS, dx / 2, dx));
    check(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, beam, 2));
    check(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_RIGHT, NULL, 0));
    check(taho_state_start_history(state, TAHO_SIDE_RIGHT, 0));
    check(taho_advance(scheme, state, t_end));

    double flux = 0;
    check(taho_state_sample_history(state, TAHO_SIDE_RIGHT, 1, &t_end, &flux));
    expect("flux out on the right", flux, (1 + 2 * 0.25) * exp(-3 * (1 - 0.613)), 1e-4);

    double mass = 0;
    double added = 0;
    double left = 0;
    double right = 0;
    check(taho_state_moments(state, &mass, NULL, NULL, 1));
    check(taho_state_get_added(state, &added, 1));
    check(taho_state_get_crossed(state, TAHO_SIDE_LEFT, &left, 1));
    check(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, &right, 1));
    expect("mass less what came in or was added", mass - left - right - added, 0, 1e-13);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
