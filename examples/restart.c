/* Saves a run half way, opens the checkpoint, and shows that both copies end on the same bits.
 *
 *     restart [FILE]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <taho/taho.h>

static int pulse(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.3 * exp(-x[j] * x[j]);
    return 0;
}

static void check(taho_status status) {
    if (status != TAHO_OK) {
        fprintf(stderr, "restart: %s\n", taho_last_error());
        exit(1);
    }
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "restart.taho";
    const double flux[] = {0, 1, -1};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *first = NULL;
    check(taho_model_create_jin_xin(&model, 2, flux, 3));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, 0.25, 0));
    check(taho_state_create(&first, model, 4000, -200, 0.25));
    check(taho_state_init_u(first, pulse, NULL, TAHO_SAMPLING_SHARPENED));
    check(taho_advance(scheme, first, 200));
    check(taho_checkpoint_save(first, path));
    check(taho_advance(scheme, first, 450));

    /* A later program needs only the model, the scheme and the file. */
    size_t cells = 0;
    double t = 0;
    taho_state *second = NULL;
    check(taho_checkpoint_inspect(path, NULL, NULL, &cells, NULL, NULL, &t));
    printf("%s holds %zu cells at t = %g\n", path, cells, t);
    check(taho_checkpoint_load(&second, model, path));
    check(taho_advance(scheme, second, 450));

    double distance = 0;
    check(taho_state_distance(first, second, TAHO_QUANTITY_U, TAHO_NORM_MAX, &distance, 1));
    printf("at t = 450 the restarted run differs by %g\n", distance);

    taho_state_destroy(second);
    taho_state_destroy(first);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return distance != 0;
}
