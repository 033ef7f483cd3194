/* Checkpoints in memory, and a folder for those on disk. */
#ifndef TESTS_SAVED_H
#define TESTS_SAVED_H

#include "support/check.h"

/* The caller frees `bytes`. */
typedef struct {
    unsigned char *bytes;
    size_t size;
} saved;

saved save(const taho_state *state);
saved read_file(const char *path);
void write_file(const char *path, saved contents);

/* Frees the second. */
void assert_same_bytes(saved expected, saved actual);

/* A new, empty folder, and the path of a file in it. */
typedef struct {
    char name[512], file[544];
} folder;

folder folder_create(void);
size_t folder_count(const folder *place);
void folder_remove(const folder *place);

#endif
