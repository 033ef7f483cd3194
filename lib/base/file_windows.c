#include "base/file_system.h"

#ifdef _WIN32

#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <windows.h>

/* Of one read or write, whose count has 32 bits. */
enum { MOST_BYTES = 1 << 30 };

static int last_errno(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return EACCES;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_INVALID_NAME:
        return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    default:
        return EIO;
    }
}

/* The longest path that Windows takes. It lies on the stack, so that removing a file cannot fail
 * for want of memory. */
typedef struct {
    wchar_t text[32768];
} wide_path;

/* A path is UTF-8, as from Python or Rust, if it can be; if not, it is in the code page that argv
 * uses. One that is too long becomes empty, which names nothing. */
static const wchar_t *widen(wide_path *wide, const char *path) {
    const int room = sizeof wide->text / sizeof *wide->text;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide->text, room) &&
        !MultiByteToWideChar(CP_ACP, 0, path, -1, wide->text, room))
        wide->text[0] = 0;
    return wide->text;
}

static int check_regular(HANDLE file, uint64_t *size) {
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(file) != FILE_TYPE_DISK)
        return TH_NOT_REGULAR;
    if (!GetFileInformationByHandle(file, &about))
        return last_errno();
    *size = (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow;
    const DWORD kind =
        about.dwFileAttributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT);
    return kind == FILE_ATTRIBUTE_DIRECTORY ? EISDIR : 0;
}

static int open_regular(HANDLE *file, const wchar_t *path, DWORD access, DWORD flags,
                        uint64_t *size) {
    *file = CreateFileW(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                        OPEN_EXISTING, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (*file == INVALID_HANDLE_VALUE)
        return last_errno();
    const int code = check_regular(*file, size);
    if (code != 0)
        CloseHandle(*file);
    return code;
}

int th_system_open(intptr_t *handle, const char *path, uint64_t *size) {
    wide_path wide;
    HANDLE file = NULL;
    const int code = open_regular(&file, widen(&wide, path), GENERIC_READ, 0, size);
    *handle = (intptr_t)file;
    return code;
}

/* Gives a file's access control list, for the caller to free, or NULL if it has none. */
static int read_list(void **list, const wchar_t *path) {
    DWORD size = 0;
    GetFileSecurityW(path, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    if (size == 0)
        return 0;
    *list = th_alloc(size, 1);
    if (!*list)
        return ENOMEM;
    return GetFileSecurityW(path, DACL_SECURITY_INFORMATION, *list, size, &size) ? 0 : last_errno();
}

int th_system_create(intptr_t *handle, const char *temporary, const char *path) {
    wide_path wide;
    HANDLE file = NULL;
    uint64_t size = 0;
    SECURITY_ATTRIBUTES access = {.nLength = sizeof access};
    int code = open_regular(&file, widen(&wide, path), 0, FILE_FLAG_OPEN_REPARSE_POINT, &size);
    if (code == EISDIR || code == TH_NOT_REGULAR)
        return code;
    if (code == 0)
        CloseHandle(file);
    code = code == 0 ? read_list(&access.lpSecurityDescriptor, wide.text) : 0;
    if (code == 0) {
        file = CreateFileW(widen(&wide, temporary), GENERIC_WRITE, 0, &access, CREATE_NEW,
                           FILE_ATTRIBUTE_NORMAL, NULL);
        code = file == INVALID_HANDLE_VALUE ? last_errno() : 0;
    }
    free(access.lpSecurityDescriptor);
    *handle = (intptr_t)file;
    return code;
}

int th_system_read(intptr_t handle, uint64_t offset, void *bytes, size_t *size) {
    OVERLAPPED at = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    DWORD got = 0;
    if (!ReadFile((HANDLE)handle, bytes, (DWORD)th_min(*size, MOST_BYTES), &got, &at) &&
        GetLastError() != ERROR_HANDLE_EOF)
        return last_errno();
    *size = got;
    return 0;
}

int th_system_write(intptr_t handle, const void *bytes, size_t *size) {
    DWORD put = 0;
    if (!WriteFile((HANDLE)handle, bytes, (DWORD)th_min(*size, MOST_BYTES), &put, NULL))
        return last_errno();
    *size = put;
    return 0;
}

int th_system_sync(intptr_t handle) {
    return FlushFileBuffers((HANDLE)handle) ? 0 : last_errno();
}

int th_system_close(intptr_t handle) {
    return CloseHandle((HANDLE)handle) ? 0 : last_errno();
}

int th_system_replace(char *temporary, size_t folder, const char *path) {
    wide_path from;
    wide_path to;
    (void)folder;
    return MoveFileExW(widen(&from, temporary), widen(&to, path),
                       MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)
               ? 0
               : last_errno();
}

void th_system_remove(const char *path) {
    wide_path wide;
    DeleteFileW(widen(&wide, path));
}

long th_system_process(void) {
    return (long)GetCurrentProcessId();
}

#endif
