/** @file
 * Status codes and error messages.
 */
#ifndef TAHO_STATUS_H
#define TAHO_STATUS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Marks the functions that the shared library exports. */
#if defined(__GNUC__) && !defined(_WIN32)
#define TAHO_API __attribute__((visibility("default")))
#else
#define TAHO_API
#endif

/** The outcome of a call. Later releases may add values: treat any but ::TAHO_OK as a failure. */
typedef enum taho_status {
    TAHO_OK = 0,                /**< Success. */
    TAHO_ERROR_ARGUMENT = 1,    /**< NULL, not finite, out of range, or a wrong count. */
    TAHO_ERROR_MEMORY = 2,      /**< An allocation failed. */
    TAHO_ERROR_LIMIT = 3,       /**< A size or a step count is past a stated limit. */
    TAHO_ERROR_MODEL = 4,       /**< The Maxwellians do not define a dissipative BGK system. */
    TAHO_ERROR_UNSUPPORTED = 5, /**< Not defined for this model, method or processor. */
    TAHO_ERROR_RESONANCE = 6,   /**< A velocity is too close to a long-wave speed for TAHO. */
    TAHO_ERROR_UNSTABLE = 7,    /**< The time step is unstable. */
    TAHO_ERROR_MISMATCH = 8,    /**< Two things that must share a model or a grid do not. */
    TAHO_ERROR_CALLBACK = 9,    /**< A callback failed, or gave a value that is not finite. */
    TAHO_ERROR_BLOW_UP = 10,    /**< The solution stopped being finite. */
    TAHO_ERROR_CANCELLED = 11,  /**< An observer or a progress callback asked to stop. */
    TAHO_ERROR_IO = 12,         /**< A file could not be used: see taho_last_errno(). */
    TAHO_ERROR_FORMAT = 13,     /**< Not a checkpoint, or a truncated or damaged one. */
    TAHO_ERROR_VERSION = 14,    /**< A newer checkpoint, or libraries of two releases. */
    TAHO_ERROR_TOLERANCE = 15,  /**< The tolerance was not met within the budget. */
    TAHO_ERROR_MPI = 16         /**< An MPI call failed. */
} taho_status;

/** The name of a status, such as "TAHO_ERROR_UNSTABLE".
 * @return A static string, never NULL. Safe from any thread. */
TAHO_API const char *taho_status_name(taho_status status);

/** The cause of the calling thread's latest failure, or "" if it has had none.
 * Read it straight after the call that failed: a call that succeeds may also overwrite it.
 * @return ASCII text, the same in any locale, that the library owns. It is valid until this
 *         thread's next call, and never NULL. */
TAHO_API const char *taho_last_error(void);

/** Sets the calling thread's message, so that a library built on this one can report in the same
 * way. Safe from any thread.
 * @param message Copied, up to 511 bytes, with '?' for each that is not ASCII; NULL for "". */
TAHO_API void taho_set_last_error(const char *message);

/** The system's code for the calling thread's latest failure, which tells one ::TAHO_ERROR_IO from
 * another: ENOENT if there is no such file, EACCES, ENOSPC and so on. It lasts as the message does.
 * @return A value of `errno`, never 0 after ::TAHO_ERROR_IO; 0 after any other failure. */
TAHO_API int taho_last_errno(void);

/** Sets what taho_last_errno() gives. Call it after taho_set_last_error(), which clears the code.
 * Safe from any thread.
 * @param code A value of `errno`, or 0. */
TAHO_API void taho_set_last_errno(int code);

#ifdef __cplusplus
}
#endif

#endif
