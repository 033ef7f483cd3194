/* Bacteria swim along a closed channel, and turn round less often when they head up a gradient of
 * food. They gather at that end. Lengths are in µm and times in s. */
#include "common.h"

int main(void) {
    enum { CELLS = 500 };
    const double length = 500;
    const double dx = length / CELLS;
    const double speed = 20;
    const double turning[] = {1.1, 0.9}; /* the rates, going left and going right */

    /* Turning at those rates is relaxation, in a time τ, to shares in the opposite ratio. */
    const double tau = 1 / (turning[0] + turning[1]);
    const double velocities[] = {-speed, speed};
    const double weights[] = {tau * turning[1], tau * turning[0]};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(taho_model_create_linear(&model, 1, 2, velocities, weights));
    check(taho_model_set_tau(model, tau));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO_D, dx, 0));
    check(taho_state_create(&state, model, CELLS, dx / 2, dx));
    check(taho_state_set_boundary_wall(state, TAHO_SIDE_LEFT, NULL));
    check(taho_state_set_boundary_wall(state, TAHO_SIDE_RIGHT, NULL));
    const double u[CELLS] = {1 / dx}; /* all start in the first cell */
    check(taho_state_set_u(state, u, CELLS));

    double mass = 0;
    double centre = 0;
    printf("    t  mean position\n");
    for (int t = 25; t <= 1600; t *= 2) {
        check(taho_advance(scheme, state, t));
        check(taho_state_moments(state, &mass, &centre, NULL, 1));
        printf("%5d %14.2f\n", t, centre);
    }

    /* In the end their density is proportional to exp(x/depth). */
    const double depth = speed / (turning[0] - turning[1]);
    expect("population", mass, 1, 1e-12);
    expect("mean position", centre, length / -expm1(-length / depth) - depth, 0.1);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
