/* Step 3: boundaries. An empty tube, closed on the left, fills from the right. */
#include "common.h"

/* f is [velocity][time]. On the right only velocity 0, which is −1, enters. */
static int open_the_valve(void *context, size_t points, const double *t, double *f) {
    (void)context;
    for (size_t n = 0; n < points; n++)
        f[n] = (1 - exp(-t[n])) / 2;
    return 0;
}

int main(void) {
    enum { CELLS = 100 };
    const double length = 5;
    const double dx = length / CELLS;
    const double velocities[] = {-1, 1};
    const double weights[] = {0.5, 0.5}; /* M_i(u) = u/2 */
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    check(taho_model_create_linear(&model, 1, 2, velocities, weights));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
    check(taho_state_create(&state, model, CELLS, dx / 2, dx)); /* the ends are at 0 and 5 */
    check(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL));
    check(taho_state_set_boundary_inflow(state, TAHO_SIDE_RIGHT, open_the_valve, NULL));

    double mass = 0;
    double came_in = 0;
    check(taho_advance(scheme, state, 10));
    check(taho_state_moments(state, &mass, NULL, NULL, 1));
    check(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, &came_in, 1));
    expect("mass at t = 10 less what came in", mass - came_in, 0, 1e-13);

    check(taho_advance(scheme, state, 300));
    check(taho_state_get_crossed(state, TAHO_SIDE_RIGHT, &came_in, 1));
    expect("what came in by t = 300, when u = 1", came_in, length, 1e-6);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
