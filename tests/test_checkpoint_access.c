/* Saving over a file on Linux: who could use it still can, and nobody else. */
#define _GNU_SOURCE /* NOLINT: the C library's name, for setgroups() */
#include "support/saved.h"

#include <grp.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

/* Numbers of users and groups, which need no names. */
enum { OWNER = 4001, WRITER = 4002, TEAM = 5001, OTHER_TEAM = 5002 };

static folder place;
static taho_model *model;
static taho_state *state;

static int set_up(void **unused) {
    (void)unused;
    place = folder_create();
    assert_ok(taho_model_create_jin_xin(&model, 2, (double[]){0, 1}, 2));
    assert_ok(taho_state_create(&state, model, 10, 0, 1));
    assert_ok(taho_checkpoint_save(state, place.file));
    return 0;
}

static int tear_down(void **unused) {
    (void)unused;
    taho_state_destroy(state);
    taho_model_destroy(model);
    folder_remove(&place);
    return 0;
}

static struct stat about(const char *path) {
    struct stat facts;
    assert_int_equal(lstat(path, &facts), 0);
    return facts;
}

static void assert_access(uid_t owner, gid_t group, mode_t mode) {
    assert_int_equal(about(place.file).st_uid, owner);
    assert_int_equal(about(place.file).st_gid, group);
    assert_int_equal(about(place.file).st_mode, S_IFREG | mode);
}

static void the_mode_is_kept_whatever_the_umask(void **unused) {
    (void)unused;
    static const mode_t modes[] = {0600, 0666, 0400, 0604};
    for (size_t n = 0; n < COUNT(modes); n++) {
        assert_int_equal(chmod(place.file, modes[n]), 0);
        assert_ok(taho_checkpoint_save(state, place.file));
        assert_int_equal(about(place.file).st_mode & 0777, modes[n]);
    }
    assert_int_equal(folder_count(&place), 1);
}

/* The kernel's form of user::rw-, user:4003:rw-, group::---, mask::rw-, other::---. */
static const char list[44] = "\2\0\0\0"                 /* the version */
                             "\1\0\6\0\xff\xff\xff\xff" /* tag, rights, id */
                             "\2\0\6\0\xa3\x0f\0\0"
                             "\4\0\0\0\xff\xff\xff\xff"
                             "\x10\0\6\0\xff\xff\xff\xff"
                             "\x20\0\0\0\xff\xff\xff\xff";
static const char own_list[] = "system.posix_acl_access";

static void set_list(const char *path, const char *name) {
    if (setxattr(path, name, list, sizeof list, 0) != 0)
        skip();
}

static void an_access_control_list_is_kept(void **unused) {
    (void)unused;
    unsigned char kept[2 * sizeof list];
    set_list(place.file, own_list);
    for (size_t nth = 1; nth <= 3; nth++) {
        fail_allocation(nth < 3 ? nth : 0);
        assert_fails(taho_checkpoint_save(state, place.file), nth < 3 ? TAHO_ERROR_MEMORY : TAHO_OK,
                     "out of memory");
        assert_int_equal(getxattr(place.file, own_list, kept, sizeof kept), sizeof list);
        assert_memory_equal(kept, list, sizeof list);
        assert_int_equal(folder_count(&place), 1);
    }
}

static void the_folders_list_goes_only_to_a_new_name(void **unused) {
    (void)unused;
    assert_int_equal(chmod(place.file, 0640), 0);
    set_list(place.name, "system.posix_acl_default");
    assert_ok(taho_checkpoint_save(state, place.file));
    assert_int_equal(getxattr(place.file, own_list, NULL, 0), -1);
    assert_int_equal(about(place.file).st_mode & 0777, 0640);
    assert_int_equal(unlink(place.file), 0);
    assert_ok(taho_checkpoint_save(state, place.file));
    assert_int_equal(getxattr(place.file, own_list, NULL, 0), sizeof list);
}

/* Only root can set these tests up. */
static void give_away(mode_t mode) {
    if (chown(place.file, OWNER, TEAM) != 0)
        skip();
    assert_int_equal(chmod(place.file, mode), 0);
    assert_int_equal(chmod(place.name, 0777), 0);
}

static void save_as_writer(bool in_team) {
    const pid_t child = fork();
    if (child == 0)
        _exit(chdir(place.name) || setgroups(in_team, &(gid_t){TEAM}) || setgid(OTHER_TEAM) ||
              setuid(WRITER) || taho_checkpoint_save(state, "run.taho"));
    int outcome = -1;
    assert_int_equal(waitpid(child, &outcome, 0), child);
    assert_int_equal(outcome, 0);
}

static void the_owner_and_group_are_kept_where_they_can_be(void **unused) {
    (void)unused;
    give_away(0640);
    assert_ok(taho_checkpoint_save(state, place.file));
    assert_access(OWNER, TEAM, 0640);
    save_as_writer(true);
    assert_access(WRITER, TEAM, 0640);
}

static void another_group_gains_nothing(void **unused) {
    (void)unused;
    static const mode_t modes[][2] = {{0660, 0600}, {0664, 0644}, {0604, 0600}};
    for (size_t n = 0; n < COUNT(modes); n++) {
        give_away(modes[n][0]);
        save_as_writer(false);
        assert_access(WRITER, OTHER_TEAM, modes[n][1]);
    }
    give_away(0600);
    set_list(place.file, own_list);
    save_as_writer(false);
    assert_access(WRITER, OTHER_TEAM, 0600);
}

static void a_link_is_replaced_wherever_it_leads(void **unused) {
    (void)unused;
    char link[sizeof place.file];
    char pipe[sizeof place.file];
    (void)snprintf(link, sizeof link, "%s/link", place.name);
    (void)snprintf(pipe, sizeof pipe, "%s/pipe", place.name);
    assert_int_equal(mkfifo(pipe, 0600), 0);
    assert_int_equal(chmod(place.file, 0600), 0);
    const ino_t file = about(place.file).st_ino;
    const char *const targets[] = {place.name, pipe, "nowhere", link, place.file};
    for (size_t n = 0; n < COUNT(targets); n++) {
        (void)unlink(link);
        assert_int_equal(symlink(targets[n], link), 0);
        assert_ok(taho_checkpoint_save(state, link));
        assert_true(S_ISREG(about(link).st_mode));
        assert_int_equal(folder_count(&place), 3);
    }
    assert_int_equal(about(link).st_mode & 0777, 0600); /* as private as the file behind it was */
    assert_int_equal(about(place.file).st_ino, file);
    assert_true(S_ISFIFO(about(pipe).st_mode));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_mode_is_kept_whatever_the_umask),
        TEST(an_access_control_list_is_kept),
        TEST(the_folders_list_goes_only_to_a_new_name),
        TEST(the_owner_and_group_are_kept_where_they_can_be),
        TEST(another_group_gains_nothing),
        TEST(a_link_is_replaced_wherever_it_leads),
    };
    return cmocka_run_group_tests_name("checkpoint access", tests, NULL, NULL);
}
