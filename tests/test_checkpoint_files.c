/* Checkpoints on disk: whatever goes wrong, the old file stays. */
#include "support/saved.h"
#include "support/seal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#define mkdir(path, mode) mkdir(path)
#else
#include <sys/resource.h>
#include <sys/wait.h>
#endif

/* A folder with a checkpoint in it, of a state that has changed since. */
static folder place;
static taho_model *model;
static taho_state *state;
static saved old;

/* What the model's callback does next. It runs late in a save, and between a load's two passes. */
static void (*meanwhile)(void);

static int flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    void (*action)(void) = meanwhile;
    meanwhile = NULL;
    if (action)
        action();
    memcpy(F, u, points * sizeof *u);
    return 0;
}

static int set_up(void **unused) {
    (void)unused;
    place = folder_create();
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, flux, NULL, NULL, NULL));
    assert_ok(taho_state_create(&state, model, 3000, 0, 1));
    assert_ok(taho_checkpoint_save(state, place.file));
    old = save(state);
    assert_ok(taho_state_set_time(state, 1));
    return 0;
}

static int tear_down(void **unused) {
    (void)unused;
    free(old.bytes);
    taho_state_destroy(state);
    taho_model_destroy(model);
    folder_remove(&place);
    return 0;
}

static void assert_untouched(void) {
    assert_same_bytes(old, read_file(place.file));
    assert_int_equal(folder_count(&place), 1);
}

static void assert_saves(void) {
    assert_ok(taho_checkpoint_save(state, place.file));
    const saved expected = save(state);
    assert_same_bytes(expected, read_file(place.file));
    free(expected.bytes);
}

static void a_path_may_have_no_folder(void **unused) {
    (void)unused;
    char here[4096];
    double t = 0;
    assert_non_null(getcwd(here, sizeof here));
    assert_int_equal(chdir(place.name), 0);
    assert_ok(taho_checkpoint_save(state, "run.taho"));
    assert_int_equal(chdir(here), 0);
    assert_ok(taho_checkpoint_inspect(place.file, NULL, NULL, NULL, NULL, NULL, &t));
    assert_near(t, 1, 0);
}

#ifndef _WIN32
/* This stands in for the C library's, as a disk that says it is full only at the last. */
static bool disk_is_full;

int fsync(int fd) {
    (void)fd;
    errno = ENOSPC;
    return disk_is_full ? -1 : 0;
}

static void die(int number) {
    (void)number;
    (void)raise(SIGKILL);
}

/* Saves while no file may grow past `room` bytes. */
static taho_status save_within(size_t room, void (*on_limit)(int)) {
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, on_limit) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, usual.rlim_max}), 0);
    const taho_status status = taho_checkpoint_save(state, place.file);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    return status;
}

static void a_failed_write_leaves_the_old_file(void **unused) {
    (void)unused;
    for (size_t room = 0; room < old.size; room += room < 150 || room + 900 > old.size ? 7 : 499) {
        assert_fails(save_within(room, SIG_IGN), TAHO_ERROR_IO, "File too large");
        assert_int_equal(taho_last_errno(), EFBIG);
        assert_untouched();
    }
    disk_is_full = true;
    assert_fails(taho_checkpoint_save(state, place.file), TAHO_ERROR_IO, "No space left");
    assert_int_equal(taho_last_errno(), ENOSPC);
    disk_is_full = false;
    assert_untouched();
    assert_ok(save_within(old.size, SIG_IGN));
}

static void a_kill_leaves_the_old_file(void **unused) {
    (void)unused;
    const size_t rooms[] = {0, 50, old.size / 2, old.size - 1};
    for (size_t n = 0; n < COUNT(rooms); n++) {
        const pid_t child = fork();
        if (child == 0)
            _exit((int)save_within(rooms[n], die));
        int end = 0;
        assert_int_equal(waitpid(child, &end, 0), child);
        assert_true(WIFSIGNALED(end) && WTERMSIG(end) == SIGKILL);
        assert_same_bytes(old, read_file(place.file));
    }
    assert_saves();
}
#endif

static void two_saves_to_one_path_do_not_mix(void **unused) {
    (void)unused;
    meanwhile = assert_saves;
    assert_saves();
    assert_null(meanwhile);
    assert_int_equal(folder_count(&place), 1);
}

static void become_a_folder(void) {
    assert_int_equal(unlink(place.file), 0);
    assert_int_equal(mkdir(place.file, 0700), 0);
}

static void only_regular_files_are_read_or_replaced(void **unused) {
    (void)unused;
    taho_state *loaded = NULL;
    meanwhile = become_a_folder;
    assert_fails(taho_checkpoint_save(state, place.file), TAHO_ERROR_IO, "could not replace");
    assert_int_equal(rmdir(place.file), 0);
    assert_int_equal(folder_count(&place), 0);
    assert_fails(taho_checkpoint_load(&loaded, model, place.file), TAHO_ERROR_IO, "No such file");
    assert_int_equal(taho_last_errno(), ENOENT);

#ifdef _WIN32
    const char *const paths[] = {"NUL", place.name};
#else
    const char *const paths[] = {place.file, place.name};
    assert_int_equal(mkfifo(place.file, 0600), 0);
#endif
    for (size_t n = 0; n < COUNT(paths); n++) {
        assert_fails(taho_checkpoint_save(state, paths[n]), TAHO_ERROR_IO, "not a regular");
        assert_int_equal(taho_last_errno(), n ? EISDIR : EINVAL);
        assert_fails(taho_checkpoint_load(&loaded, model, paths[n]), TAHO_ERROR_IO,
                     "not a regular");
        assert_int_equal(taho_last_errno(), n ? EISDIR : EINVAL);
    }
    char lost[sizeof place.file];
    (void)snprintf(lost, sizeof lost, "%s/caf\xC3\xA9/run", place.name);
    assert_fails(taho_checkpoint_save(state, lost), TAHO_ERROR_IO, "caf?\?/run': No such file");
    assert_fails(taho_checkpoint_save(NULL, lost), TAHO_ERROR_ARGUMENT, "NULL");
    assert_int_equal(taho_last_errno(), 0);
}

static void a_name_may_be_in_any_script(void **unused) {
    (void)unused;
    char name[sizeof place.file];
    double t = 0;
    (void)snprintf(name, sizeof name, "%s/\xCF\x84\xE6\xB3\xA2", place.name);
    assert_ok(taho_checkpoint_save(state, name));
    assert_ok(taho_checkpoint_inspect(name, NULL, NULL, NULL, NULL, NULL, &t));
    assert_near(t, 1, 0);
#ifdef _WIN32
    wchar_t wide[sizeof name];
    (void)_snwprintf(wide, COUNT(wide), L"%hs/\x3C4\x6CE2", place.name);
    assert_int_equal(_wunlink(wide), 0);
#endif
}

static void overwrite(void) {
    put_real(old.bytes, AT_VALUES, 1);
    write_file(place.file, old);
}

static void cut_short(void) {
    assert_int_equal(truncate(place.file, 200), 0);
}

static void a_file_that_changes_while_it_is_read_is_refused(void **unused) {
    (void)unused;
    taho_state *loaded = NULL;
    meanwhile = overwrite;
    assert_fails(taho_checkpoint_load(&loaded, model, place.file), TAHO_ERROR_FORMAT, "its values");
    assert_saves();
    meanwhile = cut_short;
    assert_fails(taho_checkpoint_load(&loaded, model, place.file), TAHO_ERROR_IO, "shrank");
    assert_fails(taho_checkpoint_load(&loaded, model, place.file), TAHO_ERROR_FORMAT, "truncated");
    assert_null(loaded);
}

static int lowest_free_descriptor(void) {
    const int descriptor = open(place.file, O_RDONLY);
    assert_int_equal(close(descriptor), 0);
    return descriptor;
}

static void each_allocation_may_fail(void **unused) {
    (void)unused;
    const int descriptor = lowest_free_descriptor();
    for (int call = 0; call < 3; call++) {
        taho_status status = TAHO_ERROR_MEMORY;
        for (size_t nth = 1; status != TAHO_OK; nth++) {
            taho_state *loaded = NULL;
            assert_untouched();
            fail_allocation(nth);
            status = call == 0   ? taho_checkpoint_load(&loaded, model, place.file)
                     : call == 1 ? taho_checkpoint_load_buffer(&loaded, model, old.bytes, old.size)
                                 : taho_checkpoint_save(state, place.file);
            const bool failed = allocation_count() >= nth;
            fail_allocation(0);
            assert_fails(status, failed ? TAHO_ERROR_MEMORY : TAHO_OK, "out of memory");
            assert_true(failed ? !loaded : nth > 1);
            taho_state_destroy(loaded);
        }
    }
    assert_int_equal(lowest_free_descriptor(), descriptor);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_path_may_have_no_folder),
#ifndef _WIN32
        TEST(a_failed_write_leaves_the_old_file),
        TEST(a_kill_leaves_the_old_file),
#endif
        TEST(two_saves_to_one_path_do_not_mix),
        TEST(only_regular_files_are_read_or_replaced),
        TEST(a_name_may_be_in_any_script),
        TEST(a_file_that_changes_while_it_is_read_is_refused),
        TEST(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
