/* Who may use a file, on POSIX systems. */
#ifndef TH_FILE_ACCESS_H
#define TH_FILE_ACCESS_H

#include <sys/types.h>

#ifndef _WIN32
/* Gives a new file, which is so far its owner's alone, the owner, group and mode of the file at
 * `path`, and its access control list. What the system refuses is left out in such a way that
 * nobody gains access. Returns 0, or ENOMEM. */
int th_copy_access(int descriptor, const char *path, uid_t owner, gid_t group, mode_t mode);
#endif

#endif
