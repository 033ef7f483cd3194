/* Regular files: read at any offset, or written whole in place of another. */
#ifndef TH_FILE_H
#define TH_FILE_H

#include <taho/status.h>

#include <stdint.h>

/* A zeroed one is closed. */
typedef struct {
    const char *path; /* borrowed; NULL unless open */
    char *temporary;  /* where a new file lies until it is whole */
    intptr_t handle;  /* the system's */
    int cancel_state; /* the thread's, which cannot be cancelled while the file is open */
} th_file;

taho_status th_file_open(th_file *file, const char *path, uint64_t *size);
taho_status th_file_read(const th_file *file, uint64_t offset, void *bytes, size_t size);

/* Starts a file that will replace `path`. */
taho_status th_file_create(th_file *file, const char *path);
taho_status th_file_append(const th_file *file, const void *bytes, size_t size);

/* Closes any file. A new one takes its place if `status` is TAHO_OK, and is removed if not.
 * Returns `status`, or the failure to do so. */
taho_status th_file_close(th_file *file, taho_status status);

#endif
