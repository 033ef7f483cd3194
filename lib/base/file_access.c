#include "base/file_access.h"

#ifndef _WIN32

#include "base/memory.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__linux__)

#include <sys/xattr.h>

/* Copies the extended attribute that holds a list. Returns 0, ENODATA if there is none, or why not.
 */
static int copy_attribute(int descriptor, const char *path, const char *name) {
    const ssize_t size = getxattr(path, name, NULL, 0);
    if (size <= 0)
        return size == 0 || errno == ENOTSUP ? ENODATA : errno;
    void *value = th_alloc((size_t)size, 1);
    if (!value)
        return ENOMEM;
    const ssize_t got = getxattr(path, name, value, (size_t)size);
    const int code = got < 0 || fsetxattr(descriptor, name, value, (size_t)got, 0) ? errno : 0;
    free(value);
    return code;
}

static const char posix_list[] = "system.posix_acl_access";

/* With a list, the mode's bits for the group are the most that any entry grants. */
static bool has_list(const char *path) {
    return getxattr(path, posix_list, NULL, 0) > 0;
}

/* The folder may have handed a list down to the new file. */
static bool clear_list(int descriptor) {
    return fremovexattr(descriptor, posix_list) == 0 ||
           fgetxattr(descriptor, posix_list, NULL, 0) <= 0;
}

static int copy_list(int descriptor, const char *path) {
    const int code = copy_attribute(descriptor, path, posix_list);
    return code == ENODATA ? copy_attribute(descriptor, path, "system.nfs4_acl") : code;
}

#else

#ifdef __APPLE__
#include <sys/acl.h>
#endif

static bool has_list(const char *path) {
    (void)path;
    return false;
}

static bool clear_list(int descriptor) {
    (void)descriptor;
    return true;
}

/* macOS keeps its lists apart from the mode. Those of other systems are not copied. */
static int copy_list(int descriptor, const char *path) {
    (void)descriptor, (void)path;
#ifdef __APPLE__
    acl_t list = acl_get_file(path, ACL_TYPE_EXTENDED);
    if (list) {
        (void)acl_set_fd_np(descriptor, list, ACL_TYPE_EXTENDED);
        (void)acl_free(list);
    }
#endif
    return 0;
}

#endif

/* Only root can give a file away, and others can choose only a group of their own. */
static bool copy_group(int descriptor, gid_t group) {
    struct stat about;
    return fchown(descriptor, (uid_t)-1, group) == 0 ||
           (fstat(descriptor, &about) == 0 && about.st_gid == group);
}

/* In another group, the old group's members count as others, and some others as members. So both
 * get only what both had. */
static mode_t for_another_group(mode_t mode) {
    const mode_t both = mode & mode >> 3 & S_IRWXO;
    return (mode_t)((mode & S_IRWXU) | both << 3 | both);
}

int th_copy_access(int descriptor, const char *path, uid_t owner, gid_t group, mode_t mode) {
    const bool same_group = copy_group(descriptor, group);
    /* A list sets the mode itself. Without it, nothing tells what anyone but the owner had. */
    if (has_list(path) || !clear_list(descriptor))
        mode &= S_IRWXU;
    (void)fchmod(descriptor, same_group ? mode & 0777 : for_another_group(mode));
    if (same_group && copy_list(descriptor, path) == ENOMEM)
        return ENOMEM;
    const int given = fchown(descriptor, owner, (gid_t)-1);
    (void)given; /* if not, the file belongs to whoever wrote it */
    return 0;
}

#endif
