/* NOLINTBEGIN(bugprone-reserved-identifier): the C library's names */
#undef _GNU_SOURCE /* it would change what strerror_r() returns */
#undef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
/* NOLINTEND(bugprone-reserved-identifier) */

#include "base/file.h"

#include "base/error.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NAME_SIZE = 48, /* of a temporary file */
    NAMES = 10000   /* to try */
};

static taho_status refuse(const char *action, const char *path, const char *cause) {
    return TH_FAIL(TAHO_ERROR_IO, "could not %s '%.300s': %s", action, path, cause);
}

static taho_status fail(const char *action, const char *path) {
    char cause[128] = "unknown cause";
    (void)strerror_r(errno, cause, sizeof cause);
    return refuse(action, path, cause);
}

taho_status th_file_open(th_file *file, const char *path, uint64_t *size) {
    TH_NEED(path);
    /* Without O_NONBLOCK, a pipe would wait for a writer before it could be refused. */
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0)
        return fail("open", path);
    *file = (th_file){.path = path, .descriptor = descriptor};
    struct stat about;
    if (fstat(descriptor, &about) != 0)
        return fail("open", path);
    if (!S_ISREG(about.st_mode))
        return refuse("open", path, "it is not a regular file");
    *size = (uint64_t)about.st_size;
    return TAHO_OK;
}

taho_status th_file_read(const th_file *file, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t got =
            pread(file->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0)
            return refuse("read", file->path, "it shrank while it was being read");
        else if (errno != EINTR)
            return fail("read", file->path);
    }
    return TAHO_OK;
}

/* The length of a path up to and including its last slash. */
static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Creates a file beside `path` under a name that no other thread or process has. */
static int create_beside(const char *path, char *temporary, mode_t mode) {
    const size_t folder = folder_length(path);
    memcpy(temporary, path, folder);
    int descriptor = -1;
    errno = EEXIST;
    for (int n = 0; descriptor < 0 && errno == EEXIST && n < NAMES; n++) {
        (void)snprintf(temporary + folder, NAME_SIZE, "taho-%ld-%d.tmp", (long)getpid(), n);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    return descriptor;
}

taho_status th_file_create(th_file *file, const char *path) {
    TH_NEED(path);
    struct stat old;
    const int exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return refuse("replace", path, "it is not a regular file");
    char *temporary = th_alloc(folder_length(path) + NAME_SIZE, 1);
    if (!temporary)
        return TAHO_ERROR_MEMORY;
    const mode_t mode = exists ? old.st_mode & 0777 : 0666;
    const int descriptor = create_beside(path, temporary, mode);
    if (descriptor < 0) {
        const taho_status status = fail("create a file beside", path);
        free(temporary);
        return status;
    }
    if (exists) /* undoes the umask, where the file system has permissions */
        (void)fchmod(descriptor, mode);
    *file = (th_file){.path = path, .temporary = temporary, .descriptor = descriptor};
    return TAHO_OK;
}

taho_status th_file_append(const th_file *file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(file->descriptor, (const char *)bytes + done, size - done);
        if (put > 0)
            done += (size_t)put;
        else if (put == 0)
            return refuse("write", file->path, "the file system took no bytes");
        else if (errno != EINTR)
            return fail("write", file->path);
    }
    return TAHO_OK;
}

/* Makes the new name outlast a power cut. The file is in place, so a refusal is no failure. */
static void sync_folder(char *name) {
    memcpy(name + folder_length(name), ".", 2);
    const int folder = open(name, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        (void)close(folder);
    }
}

/* The bytes reach the disk before the name does. A full disk may show as late as close(). */
static taho_status put_in_place(const th_file *file, taho_status status) {
    if (status == TAHO_OK && fsync(file->descriptor) != 0)
        status = fail("write", file->path);
    if (close(file->descriptor) != 0 && status == TAHO_OK)
        status = fail("write", file->path);
    if (status == TAHO_OK && rename(file->temporary, file->path) != 0)
        status = fail("replace", file->path);
    if (status == TAHO_OK)
        sync_folder(file->temporary);
    else
        (void)unlink(file->temporary);
    return status;
}

taho_status th_file_close(th_file *file, taho_status status) {
    if (file->temporary)
        status = put_in_place(file, status);
    else if (file->path)
        (void)close(file->descriptor);
    free(file->temporary);
    *file = (th_file){0};
    return status;
}
