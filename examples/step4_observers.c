/* Step 4: observers, progress and cancelling. A pulse becomes Burgers' diffusion wave. */
#include "common.h"

#include <signal.h>

static volatile sig_atomic_t interrupted;

static void interrupt(int number) {
    interrupted = number;
}

static int report_or_cancel(void *context, double t, double t_end) {
    return show_progress(context, t, t_end) || interrupted;
}

static int box(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fabs(x[j]) < 1 ? 0.5 : 0;
    return 0;
}

/* The wave of unit mass and diffusion has u(0, t) = 2 tanh(1/4)/√(πt). Stops when u is near it. */
static int compare(void *context, size_t index, const taho_state *state) {
    double *ratio = context;
    const double x = 0;
    double t = 0;
    double u = 0;
    check(taho_state_get_time(state, &t));
    check(taho_state_sample_u(state, 1, &x, &u));
    *ratio = u / (2 * tanh(0.25) / sqrt(acos(-1) * t));
    printf("%5zu %7g %10.6f %9.5f\n", index, t, u, *ratio);
    return fabs(*ratio - 1) < 1e-3;
}

int main(void) {
    const double flux[] = {0, 0, 0.5};
    const double times[] = {10, 30, 100, 300, 1000, 3000, 10000};
    const double dx = 0.05;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;

    check(taho_model_create_jin_xin(&model, 1, flux, 3));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0));
    check(taho_state_create(&state, model, 16001, -400, dx));
    check(taho_state_init_u(state, box, NULL, TAHO_SAMPLING_AVERAGES));
    check(taho_state_set_progress(state, report_or_cancel, NULL, 0));
    signal(SIGINT, interrupt);

    double ratio = 0;
    printf("index       t    u(0, t)  / theory\n");
    const taho_status status = taho_advance_observed(scheme, state, 7, times, compare, &ratio);
    if (status == TAHO_ERROR_CANCELLED)
        printf("%s\n", taho_last_error()); /* the state is whole, and could go on */
    else
        check(status);
    if (!interrupted)
        expect("ratio", ratio, 1, 1e-3);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}
