/* Starting a problem, and finding its converged solution. */
#include "study.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void check(taho_status status) {
    if (status == TAHO_OK)
        return;
    fprintf(stderr, "%s: %s\n", taho_status_name(status), taho_last_error());
    exit(EXIT_FAILURE);
}

double parabola(double x) {
    return fmax(0, 1 - x * x);
}

static int u_data(void *context, size_t points, const double *x, double *u) {
    const problem *p = context;
    for (size_t j = 0; j < points; j++)
        u[j] = p->u0(remainder(x[j], p->length));
    return 0;
}

/* For two velocities, f = (u ∓ v/λ)/2. */
static int f_data(void *context, size_t points, const double *x, double *f) {
    const problem *p = context;
    double lambda[2];
    u_data(context, points, x, f);
    if (taho_model_get_velocities(p->model, lambda, 2) != TAHO_OK)
        return 1;
    for (size_t j = 0; j < points; j++) {
        f[points + j] = f[j] * (1 + p->v0 / lambda[1]) / 2;
        f[j] -= f[points + j];
    }
    return 0;
}

taho_state *start(const problem *p, double dx, taho_sampling sampling) {
    taho_state *state = NULL;
    const size_t cells = (size_t)lround(p->length / dx);
    check(taho_state_create(&state, p->model, cells, p->centre - p->length / 2, dx));
    check(taho_state_set_boundary_periodic(state));
    problem context = *p;
    check(p->v0 != 0 ? taho_state_init_f(state, f_data, &context, sampling)
                     : taho_state_init_u(state, u_data, &context, sampling));
    return state;
}

/* The largest difference in u from the rows `t x u v` of a file, or NaN if it has none. */
static double distance_from_file(const problem *p, const char *folder) {
    char line[4096];
    snprintf(line, sizeof line, "%s/%s.txt", folder, p->name);
    FILE *file = fopen(line, "r");
    if (!file) {
        perror(line);
        exit(EXIT_FAILURE);
    }
    double largest = NAN;
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        const long index = lround(strtod(rest, &rest) / 10) - 1;
        const double x = strtod(rest, &rest);
        double u = 0;
        if (index < 0 || index >= TIMES)
            continue;
        check(taho_state_sample_u(p->reference[index], 1, &x, &u));
        largest = fmax(largest, fabs(u - strtod(rest, &rest)));
    }
    fclose(file);
    return largest;
}

void find_reference(problem *p, double dx, const char *folder, double tolerance) {
    size_t m = 0;
    check(taho_model_get_shape(p->model, NULL, &m));
    if (p->D[0] == 0)
        check(taho_model_dissipative_form(p->model, NULL, p->D, NULL, NULL, NULL, m * m));
    taho_scheme *scheme = NULL;
    check(taho_scheme_create(&scheme, p->model, TAHO_METHOD_KINETIC2, dx, 0));
    taho_state *state = start(p, dx, TAHO_SAMPLING_SHARPENED);
    for (int n = 0; n < TIMES; n++) {
        check(taho_advance(scheme, state, 10.0 * (n + 1)));
        check(taho_state_clone(&p->reference[n], state));
    }
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);

    const double distance = distance_from_file(p, folder);
    printf("\n==== %s\nThe reference, KINETIC2 at dx = %g, is within %.1e of the spectral one.\n",
           p->name, dx, distance);
    if (!(distance <= tolerance)) {
        fprintf(stderr, "It must be within %.1e.\n", tolerance);
        exit(EXIT_FAILURE);
    }
}

void finish(problem *p) {
    for (int n = 0; n < TIMES; n++)
        taho_state_destroy(p->reference[n]);
    taho_model_destroy(p->model);
}
