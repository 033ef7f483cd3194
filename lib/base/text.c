#undef _GNU_SOURCE /* NOLINT: the C library's name. It would change what strerror_r() returns. */

#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

#ifdef __APPLE__
#include <xlocale.h>
#endif

#ifdef _WIN32

static int is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* A thread has no locale of its own in msvcrt.dll, so the decimal points are put back. */
void th_vformat(char *text, size_t size, const char *format, va_list arguments) {
    const char point = *localeconv()->decimal_point;
    (void)vsnprintf(text, size, format, arguments);
    for (char *c = text; point != '.' && *c; c++)
        if (is_digit(c[0]) && c[1] == point && is_digit(c[2]))
            c[1] = '.';
}

void th_describe_errno(char *text, size_t size, int code) {
    (void)strerror_s(text, size, code);
}

#else

/* Moves this thread alone to the "C" locale, and returns the one that it had, or 0 if it cannot. */
static locale_t enter_plain_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static void leave_plain_locale(locale_t callers) {
    if (callers)
        freelocale(uselocale(callers));
}

void th_vformat(char *text, size_t size, const char *format, va_list arguments) {
    locale_t callers = enter_plain_locale();
    (void)vsnprintf(text, size, format, arguments);
    leave_plain_locale(callers);
}

void th_describe_errno(char *text, size_t size, int code) {
    locale_t callers = enter_plain_locale();
    if (strerror_r(code, text, size) != 0)
        (void)snprintf(text, size, "error %d", code);
    leave_plain_locale(callers);
}

#endif

void th_format(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    th_vformat(text, size, format, arguments);
    va_end(arguments);
}
