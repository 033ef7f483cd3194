/* Running methods against the reference, and fitting C t^(−γ) to their largest errors. */
#include "study.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A state's u and Z, as the rows of Z = D f. */
typedef struct {
    size_t m, cells;
    double x0, dx;
    double *Z;
} profile;

static profile profile_of(const problem *p, const taho_state *state) {
    profile out;
    check(taho_state_get_shape(state, NULL, &out.m));
    check(taho_state_get_grid(state, &out.cells, &out.x0, &out.dx));
    const size_t count = out.m * out.cells;
    out.Z = calloc(2 * count, sizeof *out.Z);
    if (!out.Z)
        exit(EXIT_FAILURE);
    double *f = out.Z + count;
    check(taho_state_get_f(state, f, count));
    for (size_t e = 0; e < out.m * out.m; e++)
        for (size_t j = 0; j < out.cells; j++)
            out.Z[e / out.m * out.cells + j] += p->D[e] * f[e % out.m * out.cells + j];
    return out;
}

/* The largest errors in u and in any Z. If there is a file, each cell writes a line to it. */
static void measure(const problem *p, const taho_state *state, int n, FILE *file, double *e_u,
                    double *e_z) {
    const profile ours = profile_of(p, state);
    const profile fine = profile_of(p, p->reference[n]);
    *e_u = *e_z = 0;
    for (size_t j = 0; j < ours.cells; j++) {
        if (file)
            fprintf(file, "%g", ours.x0 + (double)j * ours.dx);
        for (size_t r = 0; r < ours.m; r++) {
            const double value = ours.Z[r * ours.cells + j];
            const double exact = fine.Z[r * fine.cells + j * (fine.cells / ours.cells)];
            double *error = r == 0 ? e_u : e_z;
            *error = fmax(*error, fabs(value - exact));
            if (file)
                fprintf(file, " %.8g %.8g%s", value, exact, r + 1 == ours.m ? "\n" : "");
        }
    }
    free(ours.Z);
    free(fine.Z);
}

static FILE *open_curve(const char *run, const char *kind, const char *columns) {
    char name[256];
    snprintf(name, sizeof name, "%s.%s", run, kind);
    FILE *file = fopen(name, "w");
    if (!file) {
        perror(name);
        exit(EXIT_FAILURE);
    }
    fprintf(file, "# %s\n", columns);
    return file;
}

/* Prints a line of the table, and gives its C_u, γ_u, C_z and γ_z. */
static void run(const problem *p, taho_method method, double dx, double rho, taho_sampling sampling,
                double *fit) {
    char name[128];
    snprintf(name, sizeof name, "%s-%s-%g-%s", p->name,
             sampling == TAHO_SAMPLING_POINTS ? "points" : "averages", dx,
             taho_method_name(method));
    FILE *errors = open_curve(name, "errors", "t, e_u, e_z, cell updates so far");
    FILE *last = open_curve(name, "profile", "x, then u and each Z with its reference");
    taho_scheme *scheme = NULL;
    double dt = 0;
    check(taho_scheme_create(&scheme, p->model, method, dx, rho * dx));
    check(taho_scheme_get_steps(scheme, NULL, &dt));
    taho_state *state = start(p, dx, sampling);
    double t[TIMES];
    double e_u[TIMES];
    double e_z[TIMES];
    clock_t spent = 0;
    for (int n = 0; n < TIMES; n++) {
        t[n] = 10.0 * (n + 1);
        spent -= clock();
        check(taho_advance(scheme, state, t[n]));
        spent += clock();
        measure(p, state, n, n + 1 == TIMES ? last : NULL, e_u + n, e_z + n);
        fprintf(errors, "%g %g %g %g\n", t[n], e_u[n], e_z[n], p->length / dx * t[n] / dt);
    }
    check(taho_fit_decay(TIMES, t, e_u, fit, fit + 1));
    check(taho_fit_decay(TIMES, t, e_z, fit + 2, fit + 3));
    printf("%-9s %8.3g %7.3f %8.3g %7.3f %9.1e %9.1e %8.1f\n", taho_method_name(method), fit[0],
           fit[1], fit[2], fit[3], e_u[0], e_u[TIMES - 1], 1e3 * (double)spent / CLOCKS_PER_SEC);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    if (fclose(errors) != 0 || fclose(last) != 0) {
        perror(name);
        exit(EXIT_FAILURE);
    }
}

int tabulate(const problem *p, double dx, double rho, taho_sampling sampling, size_t count,
             const entry *entries) {
    printf("\nFrom %s, with dx = %g",
           sampling == TAHO_SAMPLING_POINTS ? "point values" : "cell averages", dx);
    if (rho > 0)
        printf(" and rho = %.4g", rho);
    puts(":");
    puts("method         C_u gamma_u      C_z gamma_z   e_u(10)  e_u(450)       ms");
    int misses = 0;
    for (const entry *e = entries; e < entries + count; e++) {
        const int sharpens = e->method == TAHO_METHOD_KINETIC2 && sampling != TAHO_SAMPLING_POINTS;
        const double *paper = e->published;
        double fit[4];
        run(p, e->method, dx, rho, sharpens ? TAHO_SAMPLING_SHARPENED : sampling, fit);
        if (paper[0] == 0)
            continue;
        const int matches = fabs(fit[0] / paper[0] - 1) <= 0.3 && fabs(fit[1] - paper[1]) <= 0.1 &&
                            fabs(fit[2] / paper[2] - 1) <= 0.3 && fabs(fit[3] - paper[3]) <= 0.1;
        const char *verdict = matches ? "matches" : "MISSES";
        printf("  paper   %8.3g %7.3f %8.3g %7.3f   %s\n", paper[0], paper[1], paper[2], paper[3],
               e->published_are == MATCHED ? verdict : "its set-up is not fully given");
        misses += e->published_are == MATCHED && !matches;
    }
    fflush(stdout);
    return misses;
}
