/* Two ranks against one: 2×2 TAHO on a million cells. The two are timed in turn, and the figure is
 * the median of the ratios. While one rank runs alone, the other sleeps. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <taho/mpi.h>
#include <time.h>

enum { CELLS = 1000000, STEPS = 1024, ROUNDS = 9 };

static void check(taho_status status) {
    if (status == TAHO_OK)
        return;
    fprintf(stderr, "%s\n", taho_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static int waves(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = 0.1 + 0.05 * sin(x[j] / 10);
    return 0;
}

/* A barrier that leaves the core free. */
static void sleep_until_all_are_here(void) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; MPI_Test(&request, &done, MPI_STATUS_IGNORE))
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    MPI_Barrier(MPI_COMM_WORLD);
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values) {
    qsort(values, ROUNDS, sizeof *values, ascending);
    return values[ROUNDS / 2];
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_mpi_state *states[2] = {NULL, NULL}; /* on rank 0 alone, and on both */
    check(taho_model_create_jin_xin(&model, 2, (const double[]){0, 1, -1}, 3));
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_TAHO, 0.1, 0));
    for (int n = rank > 0; n < 2; n++) {
        check(
            taho_mpi_create(&states[n], n ? MPI_COMM_WORLD : MPI_COMM_SELF, model, CELLS, 0, 0.1));
        check(taho_mpi_init_u(states[n], waves, NULL, TAHO_SAMPLING_POINTS));
        check(taho_mpi_advance_steps(scheme, states[n], 16));
    }

    double seconds[2][ROUNDS];
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int n = 0; n < 2; n++) {
            sleep_until_all_are_here();
            const double start = MPI_Wtime();
            if (states[n])
                check(taho_mpi_advance_steps(scheme, states[n], STEPS));
            seconds[n][round] = MPI_Wtime() - start;
        }
        ratios[round] = seconds[0][round] / seconds[1][round];
    }
    if (rank == 0) {
        const double ratio = median(ratios);
        printf("two ranks, 1e6 cells: %.2f x one rank (target 1.7; %d rounds from %.2f to %.2f); "
               "%.3f and %.3f ns a cell and step\n",
               ratio, ROUNDS, ratios[0], ratios[ROUNDS - 1],
               1e9 * median(seconds[1]) / CELLS / STEPS, 1e9 * median(seconds[0]) / CELLS / STEPS);
    }
    taho_mpi_destroy(states[0]);
    taho_mpi_destroy(states[1]);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    MPI_Finalize();
    return 0;
}
