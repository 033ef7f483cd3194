/* SUNDIALS ARKODE on a second-order method of lines. With τ = 1 the source is not stiff, so its
 * explicit stepper is the right one. */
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

static int rate(sunrealtype t, N_Vector y, N_Vector dy, void *dx) {
    (void)t;
    native_lines((size_t)N_VGetLength(y) / 2, *(const double *)dx, N_VGetArrayPointer(y),
                 N_VGetArrayPointer(dy));
    return 0;
}

static bool evolve(void *stepper, size_t setting, double *dx, N_Vector y) {
    const double tolerance = settings[setting].courant > 0 ? 1 : settings[setting].tolerance;
    sunrealtype t = 0;
    return ERKStepSetUserData(stepper, dx) == ARK_SUCCESS &&
           ERKStepSetErrFile(stepper, NULL) == ARK_SUCCESS &&
           ERKStepSetOrder(stepper, settings[setting].order) == ARK_SUCCESS &&
           ERKStepSStolerances(stepper, tolerance, 1e-3 * tolerance) == ARK_SUCCESS &&
           ERKStepSetFixedStep(stepper, settings[setting].courant * *dx / TRAFFIC_LAMBDA) ==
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
        double *values = N_VGetArrayPointer(y);
        for (size_t j = 0; j < cells; j++) {
            values[j] = j >= 2 && j + 2 < cells ? without_sawtooth(u + j) : 0;
            values[cells + j] = values[j] - values[j] * values[j];
        }
        void *stepper = ERKStepCreate(rate, 0, y, context);
        good = stepper && evolve(stepper, setting, &dx, y);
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
