/* NOLINTBEGIN(bugprone-reserved-identifier): the C library's names */
#undef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
/* NOLINTEND(bugprone-reserved-identifier) */

#include "base/file_system.h"

#ifndef _WIN32

#include "base/file_access.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int check_regular(mode_t mode) {
    if (S_ISREG(mode))
        return 0;
    return S_ISDIR(mode) ? EISDIR : TH_NOT_REGULAR;
}

int th_system_open(intptr_t *handle, const char *path, uint64_t *size) {
    /* Without O_NONBLOCK, a pipe would wait for a writer before it could be refused. */
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0)
        return errno;
    struct stat about = {0};
    const int code = fstat(descriptor, &about) == 0 ? check_regular(about.st_mode) : errno;
    if (code != 0)
        (void)close(descriptor);
    *handle = descriptor;
    *size = (uint64_t)about.st_size;
    return code;
}

/* A link is replaced wherever it leads. If that is to a file, the new one is as private as it. */
int th_system_create(intptr_t *handle, const char *temporary, const char *path) {
    struct stat old;
    if (lstat(path, &old) == 0 && !S_ISLNK(old.st_mode) && !S_ISREG(old.st_mode))
        return check_regular(old.st_mode);
    const int follows = stat(path, &old) == 0 && S_ISREG(old.st_mode);
    const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                follows ? old.st_mode & S_IRWXU : 0666);
    if (descriptor < 0)
        return errno;
    const int code =
        follows ? th_copy_access(descriptor, path, old.st_uid, old.st_gid, old.st_mode) : 0;
    if (code != 0) {
        (void)close(descriptor);
        th_system_remove(temporary);
    }
    *handle = descriptor;
    return code;
}

int th_system_read(intptr_t handle, uint64_t offset, void *bytes, size_t *size) {
    ssize_t got = 0;
    while ((got = pread((int)handle, bytes, *size, (off_t)offset)) < 0)
        if (errno != EINTR)
            return errno;
    *size = (size_t)got;
    return 0;
}

int th_system_write(intptr_t handle, const void *bytes, size_t *size) {
    ssize_t put = 0;
    while ((put = write((int)handle, bytes, *size)) < 0)
        if (errno != EINTR)
            return errno;
    *size = (size_t)put;
    return 0;
}

int th_system_sync(intptr_t handle) {
#ifdef F_FULLFSYNC /* macOS's fsync() stops at the drive's cache. Not all file systems have this.  \
                    */
    if (fcntl((int)handle, F_FULLFSYNC) == 0)
        return 0;
#endif
    while (fsync((int)handle) != 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

int th_system_close(intptr_t handle) {
    return close((int)handle) == 0 ? 0 : errno;
}

int th_system_replace(char *temporary, size_t folder, const char *path) {
    if (rename(temporary, path) != 0)
        return errno;
    /* The file is in place, so a folder that cannot be synchronised is no failure. */
    memcpy(temporary + folder, ".", 2);
    const int descriptor = open(temporary, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)th_system_sync(descriptor);
        (void)close(descriptor);
    }
    return 0;
}

void th_system_remove(const char *path) {
    (void)unlink(path);
}

long th_system_process(void) {
    return (long)getpid();
}

#endif
