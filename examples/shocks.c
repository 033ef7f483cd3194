/* Shocks by MUSCL: Sod's tube and a dam break, beside their exact solutions. benchmarks/sod.c and
 * benchmarks/dam_break.c pose them. It writes shocks.txt, which shocks.gp draws. */
#include "benchmarks/benchmark.h"
#include "common.h"

enum { CELLS = 400 };

/* Writes rows of x, the first component, and its exact value. */
static void run(benchmark problem, double tolerance, FILE *file) {
    const double dx = (problem.x_max - problem.x_min) / CELLS;
    const size_t k = problem.k;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    check(problem.create_model(&model)); /* Jin–Xin, with τ = 1e-9 */
    check(taho_scheme_create(&scheme, model, TAHO_METHOD_MUSCL, dx, 0));
    check(taho_state_create(&state, model, CELLS, problem.x_min + dx / 2, dx));
    check(taho_state_set_boundary_outflow(state, TAHO_SIDE_LEFT));
    check(taho_state_set_boundary_outflow(state, TAHO_SIDE_RIGHT));
    check(taho_state_init_u(state, benchmark_data, &problem, TAHO_SAMPLING_AVERAGES));
    check(taho_advance(scheme, state, problem.t_end));

    double x[CELLS];
    double u[BENCHMARK_COMPONENTS * CELLS];
    double error = 0;
    check(taho_state_get_x(state, x, CELLS));
    check(taho_state_get_u(state, u, k * CELLS));
    for (size_t j = 0; j < CELLS; j++) {
        double exact[BENCHMARK_COMPONENTS];
        problem.exact(&problem, x[j], problem.t_end, exact);
        error += fabs(u[j] - exact[0]) / CELLS;
        fprintf(file, "%g %g %g\n", x[j], u[j], exact[0]);
    }
    fprintf(file, "\n\n");
    printf("%s, ", problem.name);
    expect("mean error", error, 0, tolerance);

    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

int main(void) {
    FILE *file = fopen("shocks.txt", "w");
    if (!file)
        return perror("shocks.txt"), EXIT_FAILURE;
    run(sod, 3e-3, file);
    run(dam_break, 4e-3, file);
    return fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
