/* Transport through a slab that scatters isotropically and absorbs nothing, by discrete ordinates.
 * Lengths are in mean free paths. Diffuse light falls on the left, and the right is dark. */
#include "common.h"

enum { HALF = 4, M = 2 * HALF, CELLS = 500 };

/* Gauss's rule on [0, 1], for the direction cosines μ on either side. */
static const double nodes[HALF] = {0.0694318442029737, 0.3300094782075719, 0.6699905217924281,
                                   0.9305681557970263};
static const double shares[HALF] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731,
                                    0.1739274225687269};

int main(void) {
    const double thickness = 10;
    const double dx = thickness / CELLS;
    double mu[M];
    double weights[M];
    for (size_t i = 0; i < M; i++) {
        mu[i] = i < HALF ? -nodes[i] : nodes[i - HALF];
        weights[i] = shares[i % HALF] / 2;
    }
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(taho_model_create_linear(&model, 1, M, mu, weights));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
    check(taho_state_create(&state, model, CELLS, dx / 2, dx));
    /* f_i is the intensity, 1, times the weight of its direction. */
    check(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_LEFT, weights, M));
    check(taho_state_set_boundary_inflow_constant(state, TAHO_SIDE_RIGHT, NULL, 0));
    check(taho_state_start_history(state, TAHO_SIDE_RIGHT, 1));
    check(taho_state_set_progress(state, show_progress, NULL, 0));

    /* Once all is steady, see what leaves on the right. A quarter comes in. */
    const double steady = 600;
    double flux = 0;
    check(taho_advance(scheme, state, steady));
    check(taho_state_sample_history(state, TAHO_SIDE_RIGHT, 1, &steady, &flux));
    const double milne = 0.7104461; /* the extrapolation length of a half space */
    expect("share transmitted", 4 * flux, 4 / (3 * (thickness + 2 * milne)), 1e-5);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
