#include "base/file.h"

#include "base/error.h"
#include "base/file_system.h"
#include "base/memory.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_SIZE = 48, /* of a temporary file */
    NAMES = 10000   /* to try */
};

static taho_status refuse(const char *action, const char *path, const char *cause, int code) {
    th_set_message("could not %s '%.300s': %s", action, path, cause);
    taho_set_last_errno(code);
    return TAHO_ERROR_IO;
}

/* Turns what the system returned into a status. */
static taho_status check(const char *action, const char *path, int code) {
    if (code == 0)
        return TAHO_OK;
    if (code == EISDIR || code == TH_NOT_REGULAR)
        return refuse(action, path, "it is not a regular file", code == EISDIR ? code : EINVAL);
    char cause[128];
    th_describe_errno(cause, sizeof cause, code);
    return refuse(action, path, cause, code);
}

/* Most calls on files are cancellation points, and a thread that ended at one would leave the file
 * behind. So cancellation waits from here until th_file_close(). */
static void begin(th_file *file, const char *path) {
    *file = (th_file){.path = path};
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &file->cancel_state);
}

static taho_status end(th_file *file, taho_status status) {
    pthread_setcancelstate(file->cancel_state, &file->cancel_state);
    free(file->temporary);
    *file = (th_file){0};
    return status;
}

taho_status th_file_open(th_file *file, const char *path, uint64_t *size) {
    TH_NEED(path);
    begin(file, path);
    const int code = th_system_open(&file->handle, path, size);
    return code ? end(file, check("open", path, code)) : TAHO_OK;
}

taho_status th_file_read(const th_file *file, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0, got = 0; done < size; done += got) {
        got = size - done;
        TH_TRY(check("read", file->path,
                     th_system_read(file->handle, offset + done, (char *)bytes + done, &got)));
        if (got == 0)
            return refuse("read", file->path, "it shrank while it was being read", EIO);
    }
    return TAHO_OK;
}

/* The length of a path without its last name. */
static size_t folder_length(const char *path) {
    size_t length = strlen(path);
    while (length > 0 && !strchr(TH_FOLDER_MARKS, path[length - 1]))
        length--;
    return length;
}

/* The new file lies beside the old, under a name that no other thread or process has. */
taho_status th_file_create(th_file *file, const char *path) {
    TH_NEED(path);
    const size_t folder = folder_length(path);
    begin(file, path);
    file->temporary = th_alloc(folder + NAME_SIZE, 1);
    if (!file->temporary)
        return end(file, TAHO_ERROR_MEMORY);
    memcpy(file->temporary, path, folder);
    int code = EEXIST;
    for (int n = 0; code == EEXIST && n < NAMES; n++) {
        th_format(file->temporary + folder, NAME_SIZE, "taho-%ld-%d.tmp", th_system_process(), n);
        code = th_system_create(&file->handle, file->temporary, path);
    }
    if (code == ENOMEM)
        return end(file, TH_FAIL(TAHO_ERROR_MEMORY, "out of memory: could not create a file"));
    const int is_special = code == EISDIR || code == TH_NOT_REGULAR;
    return code ? end(file, check(is_special ? "replace" : "create a file beside", path, code))
                : TAHO_OK;
}

taho_status th_file_append(const th_file *file, const void *bytes, size_t size) {
    for (size_t done = 0, put = 0; done < size; done += put) {
        put = size - done;
        TH_TRY(check("write", file->path,
                     th_system_write(file->handle, (const char *)bytes + done, &put)));
        if (put == 0)
            return refuse("write", file->path, "the file system took no bytes", EIO);
    }
    return TAHO_OK;
}

/* The bytes reach the disk before the name does. A full disk may show as late as the closing. */
static taho_status put_in_place(const th_file *file, taho_status status) {
    const char *path = file->path;
    if (status == TAHO_OK)
        status = check("write", path, th_system_sync(file->handle));
    const int closed = th_system_close(file->handle);
    if (status == TAHO_OK)
        status = check("write", path, closed);
    if (status == TAHO_OK)
        status =
            check("replace", path, th_system_replace(file->temporary, folder_length(path), path));
    if (status != TAHO_OK)
        th_system_remove(file->temporary);
    return status;
}

taho_status th_file_close(th_file *file, taho_status status) {
    if (!file->path)
        return status;
    if (file->temporary)
        return end(file, put_in_place(file, status));
    (void)th_system_close(file->handle);
    return end(file, status);
}
