/* Step 5: when a call fails. Each failure says why, and loses nothing. */
#include "common.h"

enum { CELLS = 200 };
static const double dx = 0.1;

static void expect_failure(taho_status status, taho_status expected) {
    printf("%s: %s\n", taho_status_name(status), taho_last_error());
    if (status != expected)
        exit(EXIT_FAILURE);
}

int main(void) {
    const double flux[] = {0, 1, -1}; /* F'(u) = 1 − 2u */
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    /* Velocities slower than the waves at rest, and then a step that is too long. */
    expect_failure(taho_model_create_jin_xin(&model, 0.5, flux, 3), TAHO_ERROR_MODEL);
    check(taho_model_create_jin_xin(&model, 2, flux, 3));
    expect_failure(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO, dx, 0.1),
                   TAHO_ERROR_UNSTABLE);
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO, dx, 0));

    /* Those checks are made at the rest state. These data have |F'| = 79, far above λ. */
    double u[CELLS] = {0};
    for (size_t j = 90; j < 110; j++)
        u[j] = 40;
    check(taho_state_create(&state, model, CELLS, 0, dx));
    check(taho_state_set_u(state, u, CELLS));
    expect_failure(taho_advance(scheme, state, 10), TAHO_ERROR_BLOW_UP);

    double t = 0;
    double x_min = 0;
    double x_max = 0;
    check(taho_state_get_time(state, &t));
    check(taho_state_get_failure(state, &x_min, &x_max));
    printf("The state is at t = %g, the last time at which it was finite near x = %g.\n", t, x_min);

    /* A look at the data's range would have told. */
    const double range[] = {0, 40};
    int dissipative = 1;
    check(taho_model_condition_ed(model, NULL, NULL, range, range + 1, &dissipative, NULL, NULL));
    printf("The model is %sdissipative for u from 0 to 40.\n", dissipative ? "" : "not ");

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return dissipative;
}
