/* The library in a POSIX host that has its own signal handlers, threads, children and locale. */
#include "support/saved.h"
#include "support/trial.h"

#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A run on two threads. Its flux calls `on_worker` on the library's thread, and the caller's waits
 * until that has happened. */
static taho_model *model;
static taho_scheme *scheme;
static taho_state *state;
static pthread_t caller;
static void (*on_worker)(void);
static atomic_int worker_calls;

static void nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL); /* a cancellation point */
}

static int flux(void *context, size_t points, const double *u, double *F) {
    (void)context;
    if (on_worker && !pthread_equal(pthread_self(), caller)) {
        on_worker();
        worker_calls++;
    }
    for (int naps = 0; on_worker && !worker_calls && naps < 10000; naps++)
        nap();
    memcpy(F, u, points * sizeof *u);
    return 0;
}

static taho_status run_with(void (*action)(void)) {
    caller = pthread_self();
    worker_calls = 0;
    on_worker = action;
    const taho_status status = taho_advance_steps(scheme, state, 8);
    on_worker = NULL;
    return status;
}

static int set_up(void **unused) {
    (void)unused;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, flux, NULL, NULL, NULL));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_STD, 0.1, 0));
    assert_ok(taho_state_create(&state, model, 4000, 0, 0.1));
    assert_ok(taho_state_set_threads(state, 2));
    assert_ok(taho_state_set_tiling(state, 500, 8));
    return 0;
}

static int tear_down(void **unused) {
    (void)unused;
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
    return 0;
}

static sigset_t workers_mask;

static void note_mask(void) {
    pthread_sigmask(SIG_SETMASK, NULL, &workers_mask);
}

static void workers_block_only_the_signals_from_outside(void **unused) {
    (void)unused;
    static const int outside[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGCHLD};
    static const int own[] = {SIGSEGV, SIGFPE, SIGBUS, SIGILL, SIGTRAP, SIGSYS, SIGABRT};
    sigset_t mask;
    sigset_t usual;
    sigemptyset(&mask);
    sigaddset(&mask, SIGPIPE); /* what the host blocks stays blocked */
    pthread_sigmask(SIG_SETMASK, &mask, &usual);
    assert_ok(run_with(note_mask));
    pthread_sigmask(SIG_SETMASK, &usual, &mask);
    assert_int_not_equal(worker_calls, 0);
    for (size_t n = 0; n < COUNT(outside); n++)
        assert_true(sigismember(&workers_mask, outside[n]) && !sigismember(&mask, outside[n]));
    for (size_t n = 0; n < COUNT(own); n++)
        assert_false(sigismember(&workers_mask, own[n]));
    assert_true(sigismember(&workers_mask, SIGPIPE) && sigismember(&mask, SIGPIPE));
}

static atomic_int handled;

static void handle(int number) {
    (void)number;
    handled++;
}

static void fault(void) {
    (void)raise(SIGFPE);
}

static void the_hosts_handler_runs_on_a_worker(void **unused) {
    (void)unused;
    struct sigaction usual;
    assert_int_equal(sigaction(SIGFPE, &(struct sigaction){.sa_handler = handle}, &usual), 0);
    assert_ok(run_with(fault));
    assert_int_equal(sigaction(SIGFPE, &usual, NULL), 0);
    assert_int_not_equal(handled, 0);
    assert_int_equal(handled, worker_calls);
}

/* What a call returned on a thread that was cancelled, or TAHO_ERROR_CANCELLED if it never did. */
static taho_status returned;

static void assert_finishes_first(void *(*call)(void *), void *argument) {
    pthread_t id;
    void *end = NULL;
    returned = TAHO_ERROR_CANCELLED;
    assert_int_equal(pthread_create(&id, NULL, call, argument), 0);
    assert_int_equal(pthread_join(id, &end), 0);
    assert_true(end == PTHREAD_CANCELED);
    assert_ok(returned);
}

static void cancel_caller(void) {
    pthread_cancel(caller);
    nap();
}

static void *run_and_be_cancelled(void *unused) {
    returned = run_with(cancel_caller);
    pthread_testcancel();
    return unused;
}

static void cancellation_waits_for_the_workers(void **unused) {
    (void)unused;
    assert_finishes_first(run_and_be_cancelled, NULL);
}

static void *use_a_file_when_cancelled(void *path) {
    pthread_cancel(pthread_self());
    if (taho_checkpoint_inspect(path, NULL, NULL, NULL, NULL, NULL, NULL) == TAHO_ERROR_IO &&
        taho_checkpoint_save(state, path) == TAHO_OK)
        returned = taho_checkpoint_inspect(path, NULL, NULL, NULL, NULL, NULL, NULL);
    pthread_testcancel();
    return NULL;
}

static void cancellation_waits_for_a_file(void **unused) {
    (void)unused;
    folder place = folder_create();
    assert_finishes_first(use_a_file_when_cancelled, place.file);
    assert_int_equal(folder_count(&place), 1);
    folder_remove(&place);
}

static void a_forked_child_goes_on_with_threads(void **unused) {
    (void)unused;
    enum { CELLS = 500 };
    trial t;
    trial_open(&t, (trial_plan){.method = TAHO_METHOD_TAHO, .cells = CELLS});
    taho_state *copy = clone_of(t.state);
    assert_ok(taho_state_set_threads(copy, 3));
    assert_ok(taho_state_set_tiling(copy, 64, 0));
    assert_ok(taho_advance_steps(t.scheme, copy, 50));
    assert_ok(taho_advance_steps(t.scheme, t.state, 100));
    double *expected = read_u(t.state);
    const pid_t child = fork();
    if (child == 0) {
        double u[CELLS];
        alarm(60); /* a hang fails the test */
        _exit(taho_advance_steps(t.scheme, copy, 50) || taho_state_get_u(copy, u, CELLS) ||
              max_difference(CELLS, u, expected) != 0);
    }
    int outcome = -1;
    assert_int_equal(waitpid(child, &outcome, 0), child);
    assert_int_equal(outcome, 0);
    free(expected);
    taho_state_destroy(copy);
    trial_close(&t);
}

static void messages_are_the_same_in_any_locale(void **unused) {
    (void)unused;
    char own[8];
    if (!setlocale(LC_ALL, "ru_RU.KOI8-R"))
        skip();
    assert_fails(taho_model_set_tau(model, -0.5), TAHO_ERROR_ARGUMENT, "-0.5");
    assert_fails(taho_checkpoint_save(state, "no such folder/run.taho"), TAHO_ERROR_IO,
                 "No such file or directory");
    (void)snprintf(own, sizeof own, "%g", 0.5);
    assert_non_null(setlocale(LC_ALL, "C"));
    assert_string_equal(own, "0,5");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(workers_block_only_the_signals_from_outside),
        TEST(the_hosts_handler_runs_on_a_worker),
        TEST(cancellation_waits_for_the_workers),
        TEST(cancellation_waits_for_a_file),
        TEST(a_forked_child_goes_on_with_threads),
        TEST(messages_are_the_same_in_any_locale),
    };
    return cmocka_run_group_tests_name("guest", tests, NULL, NULL);
}
