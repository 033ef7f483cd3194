/* The latest failure's message. It has a file to itself, so that libtaho_mpi can link its own copy
 * of the checks and still share the one message. */
#include "base/error.h"

/* Constructors have no handle to hold a message, so each thread holds its own, as with errno. */
static _Thread_local char latest[TH_MESSAGE_SIZE];
static _Thread_local int latest_code;

const char *taho_last_error(void) {
    return latest;
}

void taho_set_last_error(const char *message) {
    size_t n = 0;
    for (; message && message[n] && n + 1 < sizeof latest; n++)
        latest[n] = (char)((unsigned char)message[n] < 0x80 ? message[n] : '?');
    latest[n] = 0;
    latest_code = 0;
}

int taho_last_errno(void) {
    return latest_code;
}

void taho_set_last_errno(int code) {
    latest_code = code;
}
