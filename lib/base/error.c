#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "libtaho detects NaN and closes sums exactly: build it without -ffast-math"
#endif

void th_set_message(const char *format, ...) {
    char text[TH_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    th_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    taho_set_last_error(text);
}

size_t th_first_nonfinite(const double *values, size_t count) {
    size_t n = 0;
    while (n < count && isfinite(values[n]))
        n++;
    return n;
}

taho_status th_check_finite(const char *name, double value) {
    if (!isfinite(value))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s is %g; it must be finite", name, value);
    return TAHO_OK;
}

taho_status th_check_positive(const char *name, double value) {
    if (!isfinite(value) || value <= 0)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s is %g; it must be finite and above 0", name, value);
    return TAHO_OK;
}

taho_status th_check_values(const char *name, const double *values, size_t count) {
    TH_TRY(th_check_count(name, values, count, count));
    const size_t n = th_first_nonfinite(values, count);
    if (n < count)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s[%zu] is %g; it must be finite", name, n, values[n]);
    return TAHO_OK;
}

taho_status th_check_count(const char *name, const void *array, size_t count, size_t expected) {
    if (!array)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s is NULL", name);
    if (count != expected)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "count is %zu, but %s has %zu values", count, name,
                       expected);
    return TAHO_OK;
}

taho_status th_check_points(size_t points, size_t rows) {
    const size_t most = PTRDIFF_MAX / sizeof(double) / rows;
    if (points > most)
        return TH_FAIL(TAHO_ERROR_LIMIT,
                       "the number of points or entries is %zu; the arrays overflow past %zu",
                       points, most);
    return TAHO_OK;
}

taho_status th_check_callback(const char *name, int returned, const double *values, size_t count) {
    if (returned != 0)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the %s callback returned %d", name, returned);
    const size_t n = th_first_nonfinite(values, count);
    if (n < count)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the %s callback gave %g in entry %zu of %zu", name,
                       values[n], n, count);
    return TAHO_OK;
}

taho_status th_copy_out(const char *name, double *to, size_t count, const double *from,
                        size_t expected) {
    TH_TRY(th_check_count(name, to, count, expected));
    memcpy(to, from, count * sizeof *to);
    return TAHO_OK;
}
