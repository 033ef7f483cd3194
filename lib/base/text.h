/* Text that is the same in any locale. The library formats in no other way. */
#ifndef TH_TEXT_H
#define TH_TEXT_H

#include <stdarg.h>
#include <stddef.h>

/* To MinGW's GCC, "printf" means Microsoft's, which has no %zu. */
#if defined(__MINGW32__) && !defined(__clang__)
#define TH_FORMAT(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define TH_FORMAT(text, first) __attribute__((format(printf, text, first)))
#endif

/* As snprintf() and vsnprintf() in the "C" locale. */
void th_format(char *text, size_t size, const char *format, ...) TH_FORMAT(3, 4);
void th_vformat(char *text, size_t size, const char *format, va_list arguments) TH_FORMAT(3, 0);

/* What a value of errno means, in English. */
void th_describe_errno(char *text, size_t size, int code);

#endif
