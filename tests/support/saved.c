#include "support/saved.h"

#include <dirent.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static saved room_for(size_t size) {
    return (saved){(unsigned char *)doubles(size / sizeof(double)), size};
}

saved save(const taho_state *state) {
    size_t size = 0;
    assert_ok(taho_checkpoint_size(state, &size));
    const saved contents = room_for(size);
    assert_ok(taho_checkpoint_save_buffer(state, contents.bytes, size));
    return contents;
}

saved read_file(const char *path) {
    struct stat about;
    assert_int_equal(stat(path, &about), 0);
    const saved contents = room_for((size_t)about.st_size);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fread(contents.bytes, 1, contents.size, file), contents.size);
    assert_int_equal(fclose(file), 0);
    return contents;
}

void write_file(const char *path, saved contents) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(contents.bytes, 1, contents.size, file), contents.size);
    assert_int_equal(fclose(file), 0);
}

void assert_same_bytes(saved expected, saved actual) {
    assert_int_equal(actual.size, expected.size);
    assert_memory_equal(actual.bytes, expected.bytes, expected.size);
    free(actual.bytes);
}

folder folder_create(void) {
    folder place;
#ifdef _WIN32
    (void)snprintf(place.name, sizeof place.name, "%s/taho-XXXXXX", getenv("TEMP"));
    assert_non_null(_mktemp(place.name));
    assert_int_equal(mkdir(place.name), 0);
#else
    const char *parent = getenv("TMPDIR");
    (void)snprintf(place.name, sizeof place.name, "%s/taho-XXXXXX", parent ? parent : "/tmp");
    assert_non_null(mkdtemp(place.name));
#endif
    (void)snprintf(place.file, sizeof place.file, "%s/run.taho", place.name);
    return place;
}

static size_t walk(const folder *place, bool removing) {
    size_t count = 0;
    DIR *list = opendir(place->name);
    assert_non_null(list);
    for (const struct dirent *entry = readdir(list); entry; entry = readdir(list))
        if (entry->d_name[0] != '.') {
            char path[sizeof place->name + sizeof entry->d_name];
            (void)snprintf(path, sizeof path, "%s/%s", place->name, entry->d_name);
            assert_true(!removing || unlink(path) == 0);
            count++;
        }
    assert_int_equal(closedir(list), 0);
    return count;
}

size_t folder_count(const folder *place) {
    return walk(place, false);
}

void folder_remove(const folder *place) {
    (void)walk(place, true);
    assert_int_equal(rmdir(place->name), 0);
}
