/* A sweep over τ in one call, on two threads. A standing wave on a ring dies fastest where the
 * damping is critical: with less it swings, and with more it creeps. */
#include "common.h"

#include <complex.h>

enum { PROBLEMS = 400, CELLS = 256 };
static const double duration = 10;

static int cosine(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = cos(x[j]);
    return 0;
}

static double tau_of(size_t n) {
    return pow(10, 4.0 * (double)n / PROBLEMS - 3);
}

/* The amplitude obeys a'' + a'/τ + a = 0, from a = 1 and a' = 0. */
static double exact_amplitude(double tau) {
    const double complex root = csqrt(1 - 4 * tau * tau);
    const double complex slow = (root - 1) / (2 * tau);
    const double complex fast = (-root - 1) / (2 * tau);
    return creal((fast * cexp(slow * duration) - slow * cexp(fast * duration)) / (fast - slow));
}

int main(void) {
    const double dx = 2 * acos(-1) / CELLS;
    const double no_flux = 0;
    taho_scheme *schemes[PROBLEMS];
    taho_state *states[PROBLEMS];
    double t_end[PROBLEMS];
    taho_model *model = NULL;
    check(taho_model_create_jin_xin(&model, 1, &no_flux, 1));
    for (size_t n = 0; n < PROBLEMS; n++) { /* schemes and states copy the model as it is now */
        check(taho_model_set_tau(model, tau_of(n)));
        check(taho_scheme_create(&schemes[n], model, TAHO_METHOD_KINETIC2, dx, 0));
        check(taho_state_create(&states[n], model, CELLS, 0, dx));
        check(taho_state_set_boundary_periodic(states[n]));
        check(taho_state_init_u(states[n], cosine, NULL, TAHO_SAMPLING_POINTS));
        t_end[n] = duration;
    }
    taho_model_destroy(model);

    check(taho_advance_many(PROBLEMS, (const taho_scheme *const *)schemes, states, t_end, 2, NULL,
                            NULL, NULL));

    double error = 0;
    printf("      tau  amplitude\n");
    for (size_t n = 0; n < PROBLEMS; n++) {
        double u[CELLS];
        check(taho_state_get_u(states[n], u, CELLS));
        error = fmax(error, fabs(u[0] - exact_amplitude(tau_of(n))));
        if (n % 33 == 0)
            printf("%9.4f %10.6f\n", tau_of(n), u[0]);
        taho_state_destroy(states[n]);
        taho_scheme_destroy(schemes[n]);
    }
    expect("largest error", error, 0, dx * dx);
    return 0;
}
