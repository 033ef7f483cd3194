/* A traffic pulse on MPI ranks, which carries on from its checkpoint on any number of them.
 *
 *     cc pulse.c $(pkg-config --cflags --libs taho-mpi) -lm -o pulse
 *     mpirun -n 2 ./pulse pulse.taho 200
 *     mpirun -n 3 ./pulse pulse.taho 450
 */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <taho/mpi.h>

static int pulse(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.3 * exp(-x[j] * x[j]);
    return 0;
}

/* A collective call fails on all ranks or on none, so all can leave together. */
static void check(taho_status status) {
    if (status == TAHO_OK)
        return;
    fprintf(stderr, "%s\n", taho_last_error());
    MPI_Finalize();
    exit(1);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    const char *path = argc > 1 ? argv[1] : "pulse.taho";
    const double t_end = argc > 2 ? strtod(argv[2], NULL) : 450;
    const double flux[] = {0, 1, -1};
    const double dx = 0.25;
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_mpi_state *state = NULL;
    check(taho_model_create_jin_xin(&model, 2, flux, 3));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_KINETIC2, dx, 0.0625));
    const taho_status loaded = taho_mpi_load(&state, MPI_COMM_WORLD, model, path);
    if (loaded == TAHO_ERROR_IO && taho_last_errno() == ENOENT) { /* there is none yet */
        check(taho_mpi_create(&state, MPI_COMM_WORLD, model, 4000, -200, dx));
        check(taho_mpi_init_u(state, pulse, NULL, TAHO_SAMPLING_SHARPENED));
    } else {
        check(loaded);
    }

    double mass = 0;
    double peak = 0;
    check(taho_mpi_advance(scheme, state, t_end));
    check(taho_mpi_save(state, path));
    check(taho_mpi_moments(state, &mass, NULL, NULL, 1));
    check(taho_mpi_norm(state, TAHO_QUANTITY_U, TAHO_NORM_MAX, &peak, 1));
    if (rank == 0)
        printf("t = %g: mass %.12f, peak %.12f\n", t_end, mass, peak);

    taho_mpi_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    MPI_Finalize();
    return 0;
}
