/* The paper's 3×3 problem to T = 450: STD, ROE and TAHO against a converged solution.
 * With a file name as its argument, it also writes the profiles there. */
#include "common.h"

#include <time.h>

enum { CELLS = 9001, METHODS = 3 };
static const double lambda = 2.1, x0 = -100, dx = 0.1, t_end = 450;
static const taho_method methods[METHODS] = {TAHO_METHOD_STD, TAHO_METHOD_ROE, TAHO_METHOD_TAHO};

static int bump(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = fabs(x[j]) < 1 ? exp(1 - 1 / (1 - x[j] * x[j])) : 0;
    return 0;
}

/* The solution at T with the paper's Δx/refinement, at a Courant number λΔt/Δx. */
static taho_state *run(const taho_model *model, taho_method method, size_t refinement,
                       double courant, taho_sampling sampling) {
    const double h = dx / (double)refinement;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(taho_scheme_create(&scheme, model, method, h, courant * h / lambda));
    check(taho_state_create(&state, model, (CELLS - 1) * refinement + 1, x0, h));
    check(taho_state_init_u(state, bump, NULL, sampling));
    check(taho_advance(scheme, state, t_end));
    taho_scheme_destroy(scheme);
    return state;
}

/* Columns of x and of each state's u. */
static int write_profiles(const char *path, taho_state *const states[METHODS + 1]) {
    FILE *file = fopen(path, "w");
    if (!file)
        return 0;
    fprintf(file, "x STD ROE TAHO converged");
    for (size_t j = 0; j < CELLS; j += 5) {
        const double x = x0 + (double)j * dx;
        fprintf(file, "\n%g", x);
        for (size_t n = 0; n <= METHODS; n++) {
            double u = 0;
            check(taho_state_sample_u(states[n], 1, &x, &u));
            fprintf(file, " %.9e", u);
        }
    }
    const int written = fputc('\n', file) != EOF && !ferror(file);
    return fclose(file) == 0 && written;
}

int main(int argc, char **argv) {
    taho_model *model = NULL;
    const double flux[] = {0, 1, -1}; /* F(u) = u − u² */
    check(taho_model_create_three_velocity(&model, lambda, 0.1, flux, 3, 0));

    printf("The paper's 3x3 problem to T = %g, on %d cells with dx = %g.\n", t_end, CELLS, dx);
    printf("The converged solution is KINETIC2's with dx/2.\n\n");
    printf("method  largest error in u  seconds\n");
    taho_state *states[METHODS + 1];
    states[METHODS] = run(model, TAHO_METHOD_KINETIC2, 2, 0.8, TAHO_SAMPLING_SHARPENED);
    for (size_t n = 0; n < METHODS; n++) {
        const clock_t start = clock();
        states[n] = run(model, methods[n], 1, 0.5, TAHO_SAMPLING_AVERAGES);
        const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        double error = 0;
        check(taho_state_distance(states[n], states[METHODS], TAHO_QUANTITY_U, TAHO_NORM_MAX,
                                  &error, 1));
        printf("%-6s  %18.2e  %7.2f\n", taho_method_name(methods[n]), error, seconds);
    }

    const int failed = argc > 1 && !write_profiles(argv[1], states);
    if (failed)
        perror(argv[1]);
    for (size_t n = 0; n <= METHODS; n++)
        taho_state_destroy(states[n]);
    taho_model_destroy(model);
    return failed;
}
