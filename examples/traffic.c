/* A jam on a long road: the Jin–Xin model with F(u) = u − u², solved to a tolerance. */
#include <math.h>
#include <stdio.h>
#include <taho/taho.h>

static int jam(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fmax(0, 1 - x[j] * x[j]);
    return 0;
}

int main(void) {
    taho_model *model = NULL;
    taho_state *state = NULL;
    if (taho_model_create_jin_xin(&model, 2.1, (const double[]){0, 1, -1}, 3) ||
        taho_solve(&state, model, jam, NULL, -1, 1, 450, 1e-4)) /* to t = 450, within 1e-4 */
        return fprintf(stderr, "%s\n", taho_last_error()), 1;
    for (int x = 240; x <= 640; x += 5) {
        double u = 0;
        taho_state_sample_u(state, 1, (const double[]){x}, &u);
        printf("%d %g\n", x, u);
    }
    taho_state_destroy(state);
    taho_model_destroy(model);
}
