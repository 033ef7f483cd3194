/* Threads, tiles, the host's parallel-for and sweeps. Only the main thread asserts. */
#define _GNU_SOURCE /* NOLINT: the C library's name, for pthread_setattr_default_np() */
#include "support/trial.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_THREADS = 5 };

typedef struct {
    taho_task_fn task;
    void *task_context;
    size_t index;
} errand;

static void *run_errand(void *context) {
    const errand *e = context;
    e->task(e->task_context, e->index);
    return NULL;
}

/* A parallel-for with a thread for each task. Its context, if any, counts the calls. */
static int on_threads(void *context, size_t count, taho_task_fn task, void *task_context) {
    pthread_t ids[MOST_THREADS];
    errand errands[MOST_THREADS];
    size_t started = 0;
    if (context)
        ++*(size_t *)context;
    for (; started < count && started < MOST_THREADS; started++) {
        errands[started] = (errand){task, task_context, started};
        if (pthread_create(&ids[started], NULL, run_errand, &errands[started]) != 0)
            break;
    }
    for (size_t n = 0; n < started; n++)
        pthread_join(ids[n], NULL);
    return started != count;
}

static int backwards(void *context, size_t count, taho_task_fn task, void *task_context) {
    (void)context;
    while (count-- > 0)
        task(task_context, count);
    return 0;
}

/* Runs nothing, and returns what its context says. */
static int idle(void *context, size_t count, taho_task_fn task, void *task_context) {
    (void)count, (void)task, (void)task_context;
    return *(int *)context;
}

static taho_state *threaded(const taho_state *state, size_t threads, size_t cells, size_t steps) {
    taho_state *copy = clone_of(state);
    assert_ok(taho_state_set_threads(copy, threads));
    assert_ok(taho_state_set_tiling(copy, cells, steps));
    return copy;
}

static void threads_and_tiles_change_no_bit(void **unused) {
    (void)unused;
    static const taho_parallel_for_fn hosts[] = {NULL, on_threads, backwards};
    uint64_t seed = 1;
    for (size_t index = 0; index < TRIALS; index++) {
        trial t;
        trial_open(&t, trial_pick(index, (size_t)uniform(&seed, 60, 400)));
        if (index % 5 == 0)
            assert_ok(taho_scheme_set_isa(t.scheme, TAHO_ISA_BASELINE));
        taho_state *others[3] = {
            threaded(t.state, 1, 0, 1), threaded(t.state, 1, (size_t)uniform(&seed, 1, 150), 0),
            threaded(t.state, 2 + index / 3 % 4, (size_t)uniform(&seed, 1, 150),
                     (size_t)uniform(&seed, 2, 60))};
        assert_ok(taho_state_set_parallel_for(others[2], hosts[index % 3], NULL));
        assert_ok(taho_advance(t.scheme, t.state, 50.5 * t.dt));
        for (size_t n = 0; n < 3; n++) {
            assert_ok(taho_advance(t.scheme, others[n], 50.5 * t.dt));
            assert_same_bits(t.state, others[n]);
            taho_state_destroy(others[n]);
        }
        trial_close(&t);
    }
}

/* Large enough for the library's own tiles, and for threads to share a single step. */
static void large_grids_change_no_bit(void **unused) {
    (void)unused;
    size_t shared_steps = 0;
    for (size_t index = 2; index < TRIALS; index += 41) {
        size_t calls = 0;
        trial t;
        trial_open(&t, trial_pick(index, 40003 + index));
        taho_state *blocked = threaded(t.state, 2, 0, 0);
        taho_state *single = threaded(t.state, 3, 5000, 1);
        assert_ok(taho_state_set_parallel_for(single, on_threads, &calls));
        assert_ok(taho_advance_steps(t.scheme, single, 3));
        shared_steps += calls;
        assert_ok(taho_state_set_tiling(single, 0, 0));
        assert_ok(taho_advance_steps(t.scheme, single, 67));
        assert_ok(taho_advance_steps(t.scheme, blocked, 70));
        assert_ok(taho_advance_steps(t.scheme, t.state, 70));
        assert_same_bits(t.state, blocked);
        assert_same_bits(t.state, single);
        taho_state_destroy(blocked);
        taho_state_destroy(single);
        trial_close(&t);
    }
    assert_int_not_equal(shared_steps, 0);
}

static void a_small_grid_asks_for_no_threads(void **unused) {
    (void)unused;
    size_t calls = 0;
    trial t;
    trial_open(&t, trial_pick(2, 256));
    assert_ok(taho_state_set_threads(t.state, 4));
    assert_ok(taho_state_set_parallel_for(t.state, on_threads, &calls));
    assert_ok(taho_advance_steps(t.scheme, t.state, 5000));
    assert_int_equal(calls, 0);
    trial_close(&t);
}

static int counted_flux(void *context, size_t points, const double *u, double *F) {
    *(size_t *)context += points;
    memcpy(F, u, points * sizeof *u);
    return 0;
}

static int counted_in_turn(void *context, size_t count, taho_task_fn task, void *task_context) {
    ++*(size_t *)context;
    return backwards(NULL, count, task, task_context);
}

/* The points at which the flux is evaluated show the cells of the halos. */
static void threads_that_do_not_start_cost_no_halo(void **unused) {
    (void)unused;
    size_t points = 0;
    size_t unshared = 0;
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, counted_flux, NULL, &points, NULL));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_STD, 0.1, 0));
    for (size_t cells = 3000; cells < 100000; cells *= 3)
        for (uint64_t steps = 10; steps <= 1000; steps *= 10) {
            size_t calls = 0;
            size_t work[2];
            for (size_t n = 0; n < 2; n++) {
                taho_state *state = NULL;
                assert_ok(taho_state_create(&state, model, cells, 0, 0.1));
                assert_ok(taho_state_set_threads(state, n ? 4 : 1));
                assert_ok(taho_state_set_parallel_for(state, counted_in_turn, &calls));
                points = 0;
                assert_ok(taho_advance_steps(scheme, state, steps));
                work[n] = points;
                taho_state_destroy(state);
            }
            unshared += calls == 0;
            if (calls == 0)
                assert_int_equal(work[1], work[0]);
        }
    assert_in_range(unshared, 1, 11);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

typedef struct {
    pthread_t caller;
    atomic_int strangers; /* calls on other threads */
    bool waits;           /* the caller's thread does, until there is a stranger */
} watch;

static int watched_flux(void *context, size_t points, const double *u, double *F) {
    watch *w = context;
    w->strangers += !pthread_equal(pthread_self(), w->caller);
    for (int naps = 0; w->waits && !w->strangers && naps < 10000; naps++)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    memcpy(F, u, points * sizeof *u);
    return 0;
}

static void threads_are_off_until_asked(void **unused) {
    (void)unused;
    watch w = {.caller = pthread_self()};
    taho_model *model = NULL;
    taho_scheme *scheme = NULL;
    taho_state *state = NULL;
    assert_ok(taho_model_create_jin_xin_callback(&model, 1, 2, watched_flux, NULL, &w, NULL));
    assert_ok(taho_scheme_create(&scheme, model, TAHO_METHOD_STD, 0.1, 0));
    assert_ok(taho_state_create(&state, model, 100000, 0, 0.1));
    assert_ok(taho_advance_steps(scheme, state, 40));
    assert_int_equal(w.strangers, 0);

    w.waits = true;
    assert_ok(taho_state_set_threads(state, 2));
    assert_ok(taho_advance_steps(scheme, state, 64));
    assert_int_not_equal(w.strangers, 0);
    taho_state_destroy(state);
    taho_scheme_destroy(scheme);
    taho_model_destroy(model);
}

#ifdef __GLIBC__
/* No thread can start while the default stack is larger than the address space. */
static void the_caller_does_the_share_of_a_thread_that_cannot_start(void **unused) {
    (void)unused;
    trial t;
    trial_open(&t, (trial_plan){.method = TAHO_METHOD_TAHO, .cells = 500});
    taho_state *state = threaded(t.state, 3, 64, 0);
    pthread_attr_t usual;
    pthread_attr_t greedy;
    assert_int_equal(pthread_getattr_default_np(&usual), 0);
    assert_int_equal(pthread_attr_init(&greedy), 0);
    assert_int_equal(pthread_attr_setstacksize(&greedy, SIZE_MAX / 4 + 1), 0);
    assert_int_equal(pthread_setattr_default_np(&greedy), 0);
    const int refused = on_threads(NULL, 1, NULL, NULL);
    const taho_status status = taho_advance_steps(t.scheme, state, 50);
    assert_int_equal(pthread_setattr_default_np(&usual), 0);
    assert_true(refused);
    assert_ok(status);
    assert_ok(taho_advance_steps(t.scheme, t.state, 50));
    assert_same_bits(state, t.state);
    pthread_attr_destroy(&usual);
    pthread_attr_destroy(&greedy);
    taho_state_destroy(state);
    trial_close(&t);
}
#endif

static void a_failing_parallel_for_loses_nothing(void **unused) {
    (void)unused;
    for (int n = 0; n < 4; n++) {
        int returned = n % 2 * 7;
        const uint64_t steps = n < 2 ? 1 : 20;
        trial t;
        trial_open(&t, (trial_plan){.method = TAHO_METHOD_TAHO, .cells = 40000});
        taho_state *state = threaded(t.state, 2, 1000, 0);
        assert_ok(taho_state_set_parallel_for(state, idle, &returned));
        assert_fails(taho_advance_steps(t.scheme, state, steps), TAHO_ERROR_CALLBACK,
                     returned ? "parallel-for callback returned 7" : "none of its tasks");
        assert_same_bits(state, t.state);
        assert_ok(taho_state_set_parallel_for(state, NULL, NULL));
        assert_ok(taho_advance_steps(t.scheme, state, steps));
        assert_ok(taho_advance_steps(t.scheme, t.state, steps));
        assert_same_bits(state, t.state);
        taho_state_destroy(state);
        trial_close(&t);
    }
}

typedef struct {
    const trial *shared;
    taho_state *states[MOST_THREADS];
    bool right[MOST_THREADS];
} crowd;

/* All that a thread may do with handles that it shares, and a failure of its own. */
static void use_shared_handles(void *context, size_t index) {
    crowd *c = context;
    const trial *t = c->shared;
    taho_scheme *own = NULL;
    c->right[index] = !*taho_last_error() &&
                      !taho_scheme_create(&own, t->a.model, TAHO_METHOD_ROE, TRIAL_DX, 0) &&
                      !taho_state_clone(&c->states[index], t->state) &&
                      taho_state_set_threads(c->states[index], 9000 + index) &&
                      !taho_advance(t->scheme, c->states[index], 1.01) &&
                      strtoul(strchr(taho_last_error(), '9'), NULL, 10) == 9000 + index;
    taho_scheme_destroy(own);
}

static void threads_share_handles_and_not_messages(void **unused) {
    (void)unused;
    for (size_t index = 6; index < TRIALS; index += 43) {
        trial t;
        trial_open(&t, trial_pick(index, 200));
        crowd c = {.shared = &t};
        assert_fails(taho_state_set_threads(t.state, 0), TAHO_ERROR_ARGUMENT, "threads is 0");
        assert_int_equal(on_threads(NULL, MOST_THREADS, use_shared_handles, &c), 0);
        assert_non_null(strstr(taho_last_error(), "threads is 0"));
        assert_ok(taho_advance(t.scheme, t.state, 1.01));
        for (size_t n = 0; n < MOST_THREADS; n++) {
            assert_true(c.right[n]);
            assert_same_bits(t.state, c.states[n]);
            taho_state_destroy(c.states[n]);
        }
        trial_close(&t);
    }
}

enum { PROBLEMS = 24 };

typedef struct {
    trial trials[PROBLEMS]; /* their states are for comparison */
    const taho_scheme *schemes[PROBLEMS];
    taho_state *states[PROBLEMS];
    double t_end[PROBLEMS];
    taho_status statuses[PROBLEMS];
} sweep;

static void open_sweep(sweep *s) {
    for (size_t n = 0; n < PROBLEMS; n++) {
        trial_open(&s->trials[n], trial_pick(13 * n, 10 + 7 * n));
        s->schemes[n] = s->trials[n].scheme;
        s->states[n] = clone_of(s->trials[n].state);
        s->t_end[n] = 0.3 + 0.05 * (double)n;
        s->statuses[n] = TAHO_ERROR_IO;
    }
}

/* Those that ended well must have done as taho_advance() does, and the others have not moved. */
static void close_sweep(sweep *s) {
    for (size_t n = 0; n < PROBLEMS; n++) {
        if (s->statuses[n] == TAHO_OK)
            assert_ok(taho_advance(s->schemes[n], s->trials[n].state, s->t_end[n]));
        assert_same_bits(s->states[n], s->trials[n].state);
        taho_state_destroy(s->states[n]);
        trial_close(&s->trials[n]);
    }
}

static taho_status run_sweep(sweep *s, size_t threads, taho_parallel_for_fn host, void *context) {
    return taho_advance_many(PROBLEMS, s->schemes, s->states, s->t_end, threads, host, context,
                             s->statuses);
}

static int dry_inflow(void *context, size_t points, const double *t, double *f) {
    (void)trial_inflow(context, points, t, f);
    return 3;
}

static void a_sweep_equals_a_loop_and_outlives_failures(void **unused) {
    (void)unused;
    for (size_t threads = 1; threads <= 4; threads++) {
        sweep s;
        open_sweep(&s);
        if (threads % 2) {
            assert_ok(run_sweep(&s, threads, NULL, NULL));
        } else {
            for (size_t n = 5; n < PROBLEMS; n += 6)
                assert_ok(taho_state_set_boundary_inflow(s.states[n], TAHO_SIDE_LEFT, dry_inflow,
                                                         &s.trials[n]));
            assert_fails(run_sweep(&s, threads, threads > 2 ? on_threads : NULL, NULL),
                         TAHO_ERROR_CALLBACK, "problem 5: the inflow callback returned 3");
        }
        for (size_t n = 0; n < PROBLEMS; n++)
            assert_int_equal(s.statuses[n],
                             threads % 2 == 0 && n % 6 == 5 ? TAHO_ERROR_CALLBACK : TAHO_OK);
        close_sweep(&s);
    }
}

static void a_sweep_that_cannot_start_advances_nothing(void **unused) {
    (void)unused;
    sweep s;
    open_sweep(&s);
    assert_fails(run_sweep(&s, 0, NULL, NULL), TAHO_ERROR_ARGUMENT, "threads is 0");
    assert_fails(run_sweep(&s, TAHO_MAX_THREADS + 1, NULL, NULL), TAHO_ERROR_LIMIT, "1024");
    s.t_end[20] = -1;
    assert_fails(run_sweep(&s, 2, NULL, NULL), TAHO_ERROR_ARGUMENT, "problem 20: t_end is -1");
    s.t_end[20] = 1;
    taho_state *own = s.states[9];
    s.states[9] = s.states[3];
    assert_fails(run_sweep(&s, 2, NULL, NULL), TAHO_ERROR_MISMATCH, "problem 9");
    s.schemes[9] = s.schemes[3];
    assert_fails(run_sweep(&s, 2, NULL, NULL), TAHO_ERROR_ARGUMENT, "states[3] comes twice");
    s.states[9] = own;
    s.schemes[9] = s.trials[9].scheme;
    assert_ok(taho_advance_many(0, s.schemes, s.states, s.t_end, 2, NULL, NULL, NULL));
    for (size_t n = 0; n < PROBLEMS; n++)
        assert_int_equal(s.statuses[n], TAHO_ERROR_IO);

    assert_fails(run_sweep(&s, 2, idle, &(int){1}), TAHO_ERROR_CALLBACK, "parallel-for");
    for (size_t n = 0; n < PROBLEMS; n++)
        assert_int_equal(s.statuses[n], TAHO_ERROR_CALLBACK);
    close_sweep(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_tiles_change_no_bit),
        cmocka_unit_test(large_grids_change_no_bit),
        cmocka_unit_test(a_small_grid_asks_for_no_threads),
        cmocka_unit_test(threads_that_do_not_start_cost_no_halo),
        cmocka_unit_test(threads_are_off_until_asked),
#ifdef __GLIBC__
        cmocka_unit_test(the_caller_does_the_share_of_a_thread_that_cannot_start),
#endif
        cmocka_unit_test(a_failing_parallel_for_loses_nothing),
        cmocka_unit_test(threads_share_handles_and_not_messages),
        cmocka_unit_test(a_sweep_equals_a_loop_and_outlives_failures),
        cmocka_unit_test(a_sweep_that_cannot_start_advances_nothing),
    };
    return cmocka_run_group_tests_name("threads", tests, NULL, NULL);
}
