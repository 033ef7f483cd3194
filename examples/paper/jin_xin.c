/* The paper's nonlinear 2×2 tests, and on the first of them the methods that go beyond it.
 * The paper gives neither a nor λ, so these are those of its 3×3 test. */
#include "study.h"

#include <math.h>

#define LAMBDA 2.1

static problem jin_xin(const char *name, double a, double b) {
    problem p = {.name = name, .u0 = parabola, .length = 800, .centre = 400 * a};
    check(taho_model_create_jin_xin(&p.model, LAMBDA, (const double[]){0, a, b}, 3));
    return p;
}

static void with_drift(const char *folder) {
    const entry table[] = {
        {TAHO_METHOD_STD, SHOWN, {0.013797, 0.374708, 0.010744, 0.341554}},
        {TAHO_METHOD_ROE, SHOWN, {0.004874, 0.333634, 0.007850, 0.439996}},
        {TAHO_METHOD_TAHO, SHOWN, {0.111380, 1.151517, 0.495480, 1.451030}},
    };
    const entry every[] = {{.method = TAHO_METHOD_STD},
                           {.method = TAHO_METHOD_ROE},
                           {.method = TAHO_METHOD_TAHO},
                           {.method = TAHO_METHOD_TAHO_D},
                           {.method = TAHO_METHOD_KINETIC2}};
    problem p = jin_xin("jin_xin_traffic", 1, -1);
    find_reference(&p, 0.01, folder, 1e-7);
    tabulate(&p, 0.1, 0.5 / LAMBDA, TAHO_SAMPLING_POINTS, COUNT(table), table);
    for (int n = 0; n < 4; n++)
        tabulate(&p, ldexp(0.1, n), 0, TAHO_SAMPLING_AVERAGES, COUNT(every), every);
    finish(&p);
}

static void without_drift(const char *folder) {
    const entry table[] = {{.method = TAHO_METHOD_STD}, {.method = TAHO_METHOD_TAHO}};
    problem p = jin_xin("jin_xin_burgers", 0, 0.5);
    find_reference(&p, 0.02, folder, 1e-7);
    tabulate(&p, 0.1, 0.5 / LAMBDA, TAHO_SAMPLING_POINTS, COUNT(table), table);
    tabulate(&p, 0.1, 0.5 / LAMBDA, TAHO_SAMPLING_AVERAGES, COUNT(table), table);
    finish(&p);
}

int main(int argc, char **argv) {
    with_drift(argc > 1 ? argv[1] : ".");
    without_drift(argc > 1 ? argv[1] : ".");
    return 0;
}
