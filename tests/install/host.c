/* A program that the installed library must not disturb, whatever flags it was built with. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <taho/taho.h>

/* The library has a function of this name inside. Linking must neither fail nor mix the two up. */
#ifndef SEES_INTERNAL_NAMES /* as in the archive that CMake builds */
void th_set_message(void);
void th_set_message(void) {}
#endif

static int failures;

static void expect(int holds, const char *claim) {
    printf("%s: %s\n", holds ? "ok" : "FAILED", claim);
    failures += !holds;
}

int main(void) {
    expect(strcmp(taho_version(), TAHO_VERSION_STRING) == 0, "the headers are the library's");

    volatile double tiny = DBL_MIN;
    tiny /= 4;
    expect(tiny * 4 == DBL_MIN, "loading the library leaves subnormals alone");

    taho_model *model = NULL;
    const double flux[] = {0, NAN};
    expect(taho_model_create_jin_xin(&model, 2, flux, 2) == TAHO_ERROR_ARGUMENT,
           "a NaN is refused");
    expect(strstr(taho_last_error(), "flux") != NULL, "the library calls its own functions");
    return failures;
}
