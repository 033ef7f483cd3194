/* The paper's 3×3 test: F = u − u², λ = 2.1 and β = 0.1, from a smooth bump at equilibrium. */
#include "study.h"

#include <math.h>

static double bump(double x) {
    return fabs(x) < 1 ? exp(1 - 1 / (1 - x * x)) : 0;
}

int main(int argc, char **argv) {
    const double a = 1;
    const double lambda = 2.1;
    const double beta = 0.1;
    const entry table[] = {
        {TAHO_METHOD_STD, MATCHED, {0.0052, 0.54, 0.0064, 1.1}},
        {TAHO_METHOD_ROE, MATCHED, {0.0027, 0.66, 0.0036, 1.2}},
        {TAHO_METHOD_TAHO, MATCHED, {0.006, 1, 0.012, 1.62}},
    };
    /* The paper's Z_1 and Z_2, which are a rotation of the library's. */
    const double alpha = a + beta * lambda;
    const double r = sqrt(lambda * (alpha - a) / (alpha * (alpha + a)));
    const double s = sqrt((lambda - alpha) / alpha);
    problem p = {.name = "three_velocity",
                 .u0 = bump,
                 .length = 500,
                 .centre = 450,
                 .D = {1, 1, 1, r * (alpha + a) / (alpha - a), 0, -r, -s, 1 / s, -s}};
    check(
        taho_model_create_three_velocity(&p.model, lambda, beta, (const double[]){0, a, -a}, 3, 0));
    find_reference(&p, 0.02, argc > 1 ? argv[1] : ".", 1e-7);
    const int misses = tabulate(&p, 0.1, 0.5 / lambda, TAHO_SAMPLING_POINTS, COUNT(table), table);
    finish(&p);
    return misses;
}
