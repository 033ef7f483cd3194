/* What file.c needs of the system: file_posix.c or file_windows.c has it. Each function that can
 * fail returns 0 or a value of errno. */
#ifndef TH_FILE_SYSTEM_H
#define TH_FILE_SYSTEM_H

#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define TH_FOLDER_MARKS "/\\:"
#else
#define TH_FOLDER_MARKS "/"
#endif

/* In place of an errno: a device or a pipe, for which the systems have none. A folder is EISDIR. */
enum { TH_NOT_REGULAR = -1 };

int th_system_open(intptr_t *handle, const char *path, uint64_t *size);

/* Creates `temporary`, or gives EEXIST. It is open to those to whom `path` is, if that exists. */
int th_system_create(intptr_t *handle, const char *temporary, const char *path);

/* Each moves at most *size bytes, and sets it to how many. */
int th_system_read(intptr_t handle, uint64_t offset, void *bytes, size_t *size);
int th_system_write(intptr_t handle, const void *bytes, size_t *size);

/* Waits until the bytes would outlast a power cut. */
int th_system_sync(intptr_t handle);
int th_system_close(intptr_t handle);

/* Renames, in a way that outlasts a power cut. It may overwrite the text of `temporary` if it
 * succeeds. The first `folder` bytes of that name the folder. */
int th_system_replace(char *temporary, size_t folder, const char *path);
void th_system_remove(const char *path);

long th_system_process(void);

#endif
