/* Failing with a message, and the argument checks that public functions share. */
#ifndef TH_ERROR_H
#define TH_ERROR_H

#include "base/text.h"

#include <taho/status.h>

enum { TH_MESSAGE_SIZE = 512 };

/* Sets the calling thread's message. An argument may be taho_last_error() itself. */
void th_set_message(const char *format, ...) TH_FORMAT(1, 2) __attribute__((cold));

/* Sets the message and yields the status: `return TH_FAIL(status, format, ...)`. */
#define TH_FAIL(status, ...) (th_set_message(__VA_ARGS__), (status))

#define TH_TRY(call)                                                                               \
    do {                                                                                           \
        const taho_status th_tried = (call);                                                       \
        if (th_tried != TAHO_OK)                                                                   \
            return th_tried;                                                                       \
    } while (0)

#define TH_NEED(pointer)                                                                           \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s is NULL", #pointer);                           \
    } while (0)

/* Opens every constructor, so that a failure leaves NULL. */
#define TH_NEED_OUT(out)                                                                           \
    do {                                                                                           \
        TH_NEED(out);                                                                              \
        *(out) = NULL;                                                                             \
    } while (0)

taho_status th_check_finite(const char *name, double value);
taho_status th_check_positive(const char *name, double value);
/* The array exists and its entries are finite. */
taho_status th_check_values(const char *name, const double *values, size_t count);
/* The array exists and the caller's count is the expected one. */
taho_status th_check_count(const char *name, const void *array, size_t count, size_t expected);
/* An array of rows × points doubles can exist. */
taho_status th_check_points(size_t points, size_t rows);
/* A callback returned 0 and its values are finite. */
taho_status th_check_callback(const char *name, int returned, const double *values, size_t count);

/* Checks the count, then copies out: the body of a getter. */
taho_status th_copy_out(const char *name, double *to, size_t count, const double *from,
                        size_t expected);

/* The index of the first entry that is not finite, or count. */
size_t th_first_nonfinite(const double *values, size_t count);

#endif
