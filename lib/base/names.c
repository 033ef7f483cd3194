/* The library's version and the names of its statuses. */
#include <taho/status.h>
#include <taho/version.h>

const char *taho_version(void) {
    return TAHO_VERSION_STRING;
}

int taho_version_number(void) {
    return TAHO_VERSION_NUMBER;
}

#define NAME(status)                                                                               \
    case status:                                                                                   \
        return #status

const char *taho_status_name(taho_status status) {
    switch (status) {
        NAME(TAHO_OK);
        NAME(TAHO_ERROR_ARGUMENT);
        NAME(TAHO_ERROR_MEMORY);
        NAME(TAHO_ERROR_LIMIT);
        NAME(TAHO_ERROR_MODEL);
        NAME(TAHO_ERROR_UNSUPPORTED);
        NAME(TAHO_ERROR_RESONANCE);
        NAME(TAHO_ERROR_UNSTABLE);
        NAME(TAHO_ERROR_MISMATCH);
        NAME(TAHO_ERROR_CALLBACK);
        NAME(TAHO_ERROR_BLOW_UP);
        NAME(TAHO_ERROR_CANCELLED);
        NAME(TAHO_ERROR_IO);
        NAME(TAHO_ERROR_FORMAT);
        NAME(TAHO_ERROR_VERSION);
        NAME(TAHO_ERROR_TOLERANCE);
        NAME(TAHO_ERROR_MPI);
    }
    return "unknown status";
}
