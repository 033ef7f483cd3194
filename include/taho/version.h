/** @file
 * The version of the headers and of the library.
 */
#ifndef TAHO_VERSION_H
#define TAHO_VERSION_H

#include <taho/status.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TAHO_VERSION_MAJOR 1        /**< The soname's number. */
#define TAHO_VERSION_MINOR 1        /**< Grows when the interface does. */
#define TAHO_VERSION_PATCH 0        /**< Grows with corrections. */
#define TAHO_VERSION_NUMBER 10100   /**< 10000 major + 100 minor + patch. */
#define TAHO_VERSION_STRING "1.1.0" /**< The version as text. */

/** The ::TAHO_VERSION_STRING of the library in use.
 * @return A static string. Safe from any thread. */
TAHO_API const char *taho_version(void);

/** The ::TAHO_VERSION_NUMBER of the library in use.
 * @return The number. Safe from any thread. */
TAHO_API int taho_version_number(void);

#ifdef __cplusplus
}
#endif

#endif
