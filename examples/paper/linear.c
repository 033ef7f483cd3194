/* The paper's linear tests: u_t + α u_x + z_x = 0, z_t + u_x − α z_x = −5 z, from u = z = 1 − x².
 * That is Jin–Xin with λ = √(1 + α²), F = α u, τ = 1/5 and v = α u + z. */
#include "study.h"

#include <math.h>

static problem linear(const char *name, double alpha) {
    problem p = {
        .name = name, .u0 = parabola, .v0 = alpha + 1, .length = 160, .centre = 450 * alpha};
    check(taho_model_create_jin_xin(&p.model, hypot(1, alpha), (const double[]){0, alpha}, 2));
    check(taho_model_set_tau(p.model, 0.2));
    return p;
}

static int with_drift(const char *folder) {
    const entry table[] = {
        {TAHO_METHOD_STD, MATCHED, {0.192993, 0.510798, 0.100412, 1.058824}},
        {TAHO_METHOD_ROE, MATCHED, {0.143847, 0.573922, 0.073287, 1.112843}},
        {TAHO_METHOD_AHO2P, SHOWN, {0.104897, 0.547166, 0.072874, 1.143070}},
        {TAHO_METHOD_TAHO, MATCHED, {0.289768, 0.961310, 0.141281, 1.432194}},
    };
    entry refinement[COUNT(table)];
    for (size_t n = 0; n < COUNT(table); n++)
        refinement[n] = (entry){.method = table[n].method};
    problem p = linear("linear_alpha1", 1);
    find_reference(&p, 0.00625, folder, 1e-6);
    const int misses = tabulate(&p, 0.2, 0.25, TAHO_SAMPLING_POINTS, COUNT(table), table);
    for (int n = 0; n < 4; n++)
        tabulate(&p, ldexp(0.1, -n), 0.25, TAHO_SAMPLING_POINTS, COUNT(refinement), refinement);
    finish(&p);
    return misses;
}

static void without_drift(const char *folder) {
    const entry table[] = {
        {.method = TAHO_METHOD_STD}, {.method = TAHO_METHOD_WB_GT}, {.method = TAHO_METHOD_TAHO}};
    problem p = linear("linear_alpha0", 0);
    find_reference(&p, 0.01, folder, 1e-7);
    tabulate(&p, 0.08, 0.5, TAHO_SAMPLING_POINTS, COUNT(table), table);
    finish(&p);
}

int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : ".";
    const int misses = with_drift(folder);
    without_drift(folder);
    return misses;
}
