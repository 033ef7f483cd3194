#include "support/cases.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define ROOT2 1.4142135623730951

static double parabola_at(double x) {
    return fmax(0, 1 - x * x);
}

static double bump_at(double x) {
    return fabs(x) < 1 ? exp(1 - 1 / (1 - x * x)) : 0;
}

static int parabola(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = parabola_at(x[j]);
    return 0;
}

static int bump(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++)
        u[j] = bump_at(x[j]);
    return 0;
}

/* f = (u ∓ v/λ)/2, for u the parabola and v/λ a multiple of it. */
static int moving_parabola(double ratio, size_t points, const double *x, double *f) {
    for (size_t j = 0; j < points; j++) {
        f[j] = (1 - ratio) / 2 * parabola_at(x[j]);
        f[points + j] = (1 + ratio) / 2 * parabola_at(x[j]);
    }
    return 0;
}

static int alpha1_data(void *context, size_t points, const double *x, double *f) {
    (void)context;
    return moving_parabola(2 / ROOT2, points, x, f);
}

static int alpha0_data(void *context, size_t points, const double *x, double *f) {
    (void)context;
    return moving_parabola(1, points, x, f);
}

static int water_data(void *context, size_t points, const double *x, double *u) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        u[j] = 1 + 0.3 * bump_at(x[j]);
        u[points + j] = 0.3;
    }
    return 0;
}

int water_flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double h = u[j];
        const double q = u[points + j];
        F[j] = q;
        F[points + j] = q * q / h + h * h / 2;
    }
    return 0;
}

int water_jacobian(void *context, size_t points, const double *u, double *J) {
    (void)context;
    for (size_t j = 0; j < points; j++) {
        const double h = u[j];
        const double speed = u[points + j] / h;
        J[j] = 0;
        J[points + j] = 1;
        J[2 * points + j] = h - speed * speed;
        J[3 * points + j] = 2 * speed;
    }
    return 0;
}

const reference_case cases[CASES] = {
    [LINEAR_ALPHA1] = {"linear_alpha1", 1, ROOT2, {50, 450}, alpha1_data, 1},
    [LINEAR_ALPHA0] = {"linear_alpha0", 1, 1, {50, 450}, alpha0_data, 1},
    [JIN_XIN_TRAFFIC] = {"jin_xin_traffic", 1, 2.1, {50, 450}, parabola, 0},
    [JIN_XIN_BURGERS] = {"jin_xin_burgers", 1, 2.1, {50, 450}, parabola, 0},
    [THREE_VELOCITY] = {"three_velocity", 1, 2.1, {50, 450}, bump, 0},
    [SHALLOW_WATER] = {"shallow_water", 2, 2.5, {50, 200}, water_data, 0},
};

taho_status case_model(taho_model **out, case_name name) {
    static const double fluxes[CASES][3] = {{0, 1}, {0}, {0, 1, -1}, {0, 0, 0.5}, {0, 1, -1}};
    const double lambda = cases[name].speed;
    if (name == SHALLOW_WATER)
        return taho_model_create_jin_xin_callback(out, 2, lambda, water_flux, water_jacobian, NULL,
                                                  (const double[]){1, 0.3});
    if (name == THREE_VELOCITY)
        return taho_model_create_three_velocity(out, lambda, 0.1, fluxes[name], 3, 0);
    const taho_status status = taho_model_create_jin_xin(out, lambda, fluxes[name], 3);
    return status == TAHO_OK && name <= LINEAR_ALPHA0 ? taho_model_set_tau(*out, 0.2) : status;
}

taho_status case_init(taho_state *state, case_name name, taho_sampling sampling) {
    return (cases[name].gives_f ? taho_state_init_f : taho_state_init_u)(state, cases[name].data,
                                                                         NULL, sampling);
}

void read_reference(reference *out, case_name name, double t) {
    double rows[REFERENCE_POINTS][5];
    char line[256];
    const size_t k = cases[name].k;
    (void)snprintf(line, sizeof line, "tests/data/reference/%s.txt", cases[name].name);
    FILE *file = fopen(line, "r");
    size_t points = 0;
    while (file && points < REFERENCE_POINTS && fgets(line, sizeof line, file)) {
        char *rest = line;
        if (line[0] == '#' || strtod(line, &rest) != t)
            continue;
        for (size_t column = 0; column < 5; column++)
            rows[points][column] = strtod(rest, &rest);
        points++;
    }
    if (file)
        (void)fclose(file);
    out->points = points;
    for (size_t j = 0; j < points; j++) {
        out->x[j] = rows[j][0];
        for (size_t c = 0; c < k; c++) {
            out->u[c * points + j] = rows[j][1 + c];
            out->v[c * points + j] = rows[j][1 + k + c];
        }
    }
}
