/* SUNDIALS ARKODE on a second-order method of lines. With τ = 1 the source is not stiff, so its
 * explicit stepper is the right one. Debian builds SUNDIALS without optimisation, so its vectors
 * are given loops that have the plain loops' flags. */
#include "bench/peers.h"

#include <arkode/arkode_erkstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>

/* A fixed step is given as λΔt/Δx; with 0 the step is adaptive. */
static const struct {
    int order;
    double courant, tolerance;
} settings[ARKODE_SETTINGS] = {{2, 0.6, 0}, {2, 1.0, 0},  {2, 0, 1e-3}, {3, 1.2, 0},
                               {3, 1.7, 0}, {3, 0, 1e-3}, {3, 0, 1e-5}, {4, 2.0, 0},
                               {4, 2.7, 0}, {4, 0, 1e-3}, {4, 0, 1e-5}, {5, 0, 1e-4}};

const char *arkode_setting_name(size_t setting) {
    static char name[64];
    const bool fixed = settings[setting].courant > 0;
    (void)snprintf(name, sizeof name, "order %d, %s %g", settings[setting].order,
                   fixed ? "Courant number" : "tolerance",
                   fixed ? settings[setting].courant : settings[setting].tolerance);
    return name;
}

static size_t length(N_Vector x) {
    return (size_t)NV_LENGTH_S(x);
}

static int combine(int terms, sunrealtype *c, N_Vector *x, N_Vector z) {
    double *rows[16];
    if (terms > 16)
        return -1;
    for (int t = 0; t < terms; t++)
        rows[t] = NV_DATA_S(x[t]);
    native_combination(length(z), (size_t)terms, c, rows, NV_DATA_S(z));
    return 0;
}

static void scale(sunrealtype c, N_Vector x, N_Vector z) {
    native_scale(length(z), c, NV_DATA_S(x), NV_DATA_S(z));
}

static void fill(sunrealtype c, N_Vector z) {
    native_fill(length(z), c, NV_DATA_S(z));
}

static sunrealtype weighted_norm(N_Vector x, N_Vector w) {
    return native_weighted_norm(length(x), NV_DATA_S(x), NV_DATA_S(w));
}

typedef struct {
    double dx, tolerance;
} lines;

static int weigh(N_Vector y, N_Vector w, void *context) {
    const double tolerance = ((const lines *)context)->tolerance;
    if (tolerance > 0)
        native_weights(length(y), tolerance, 1e-3 * tolerance, NV_DATA_S(y), NV_DATA_S(w));
    else
        fill(1, w);
    return 0;
}

static int rate(sunrealtype t, N_Vector y, N_Vector dy, void *context) {
    (void)t;
    native_lines(length(y) / 2, ((const lines *)context)->dx, NV_DATA_S(y), NV_DATA_S(dy));
    return 0;
}

static bool evolve(void *stepper, size_t setting, double dx, N_Vector y) {
    lines problem = {dx, settings[setting].tolerance};
    sunrealtype t = 0;
    return ERKStepSetUserData(stepper, &problem) == ARK_SUCCESS &&
           ERKStepSetErrFile(stepper, NULL) == ARK_SUCCESS &&
           ERKStepSetOrder(stepper, settings[setting].order) == ARK_SUCCESS &&
           ERKStepWFtolerances(stepper, weigh) == ARK_SUCCESS &&
           ERKStepSetFixedStep(stepper, settings[setting].courant * dx / TRAFFIC_LAMBDA) ==
               ARK_SUCCESS &&
           ERKStepSetMaxNumSteps(stepper, -1) == ARK_SUCCESS &&
           ERKStepSetStopTime(stepper, TRAFFIC_T) == ARK_SUCCESS &&
           ERKStepEvolve(stepper, TRAFFIC_T, y, &t, ARK_NORMAL) >= 0;
}

bool arkode_lines(size_t setting, size_t cells, double dx, double *u) {
    SUNContext context = NULL;
    if (SUNContext_Create(NULL, &context) != 0)
        return false;
    N_Vector y = N_VNew_Serial(2 * (sunindextype)cells, context);
    bool good = y != NULL;
    if (good) {
        y->ops->nvlinearcombination = combine;
        y->ops->nvscale = scale;
        y->ops->nvconst = fill;
        y->ops->nvwrmsnorm = weighted_norm;
        double *values = NV_DATA_S(y);
        for (size_t j = 0; j < cells; j++) {
            values[j] = j >= 2 && j + 2 < cells ? without_sawtooth(u + j) : 0;
            values[cells + j] = values[j] - values[j] * values[j];
        }
        void *stepper = ERKStepCreate(rate, 0, y, context);
        good = stepper && evolve(stepper, setting, dx, y);
        for (size_t j = 0; j < cells; j++) {
            u[j] = values[j];
            good = good && isfinite(u[j]);
        }
        ERKStepFree(&stepper);
        N_VDestroy(y);
    }
    SUNContext_Free(&context);
    return good;
}
