#include "base/parallel.h"

#include "base/error.h"
#include "base/float_mode.h"
#include "base/memory.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

/* What a callback can count on in a main thread. Other threads get 512 KiB from macOS, and 128 KiB
 * from musl. */
enum { LEAST_STACK = 8 << 20 };

typedef struct {
    void (*work)(void *, size_t, size_t);
    void *context;
    size_t items;
    atomic_size_t next_item;
    atomic_size_t next_worker;
    th_float_mode caller;
} queue;

static void drain(void *shared, size_t worker) {
    queue *q = shared;
    for (size_t item = atomic_fetch_add(&q->next_item, 1); item < q->items;
         item = atomic_fetch_add(&q->next_item, 1))
        q->work(q->context, worker, item);
}

/* Works on another thread, in the caller's floating-point mode. */
static void task(void *shared, size_t worker) {
    th_float_mode own;
    th_float_enter(&own);
    th_float_restore(&((queue *)shared)->caller);
    drain(shared, worker);
    th_float_restore(&own);
}

static void *thread_main(void *shared) {
    task(shared, atomic_fetch_add(&((queue *)shared)->next_worker, 1));
    return NULL;
}

/* Returns how many of them started. */
static size_t start_threads(pthread_t *ids, size_t count, queue *q) {
    pthread_attr_t attributes;
    size_t stack = 0;
    size_t started = 0;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    if (pthread_attr_getstacksize(&attributes, &stack) == 0 && stack < LEAST_STACK)
        (void)pthread_attr_setstacksize(&attributes, LEAST_STACK);
    while (started < count && pthread_create(&ids[started], &attributes, thread_main, q) == 0)
        started++;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

/* A thread inherits the mask of signals, so those from outside keep going to the host's threads.
 * Those that a thread brings on itself can go to no other: blocked, a fault would kill the process
 * without the host's handler. */
static size_t start_quiet_threads(pthread_t *ids, size_t count, queue *q) {
#ifdef _WIN32 /* which has no masks */
    return start_threads(ids, count, q);
#else
    static const int own[] = {SIGABRT, SIGBUS, SIGFPE,  SIGILL, SIGPIPE,
                              SIGSEGV, SIGSYS, SIGTRAP, SIGXFSZ};
    sigset_t outside;
    sigset_t callers;
    sigfillset(&outside);
    for (size_t n = 0; n < sizeof own / sizeof *own; n++)
        sigdelset(&outside, own[n]);
    pthread_sigmask(SIG_BLOCK, &outside, &callers);
    const size_t started = start_threads(ids, count, q);
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    return started;
#endif
}

static taho_status run_on_own_threads(queue *q, size_t threads) {
    pthread_t ids[TAHO_MAX_THREADS];
    size_t started = start_quiet_threads(ids, threads - 1, q);
    drain(q, 0);
    while (started > 0)
        pthread_join(ids[--started], NULL);
    return TAHO_OK;
}

static taho_status run_on_hosts_threads(queue *q, size_t threads, th_team team) {
    TH_TRY(th_check_callback("parallel-for", team.host(team.context, threads, task, q), NULL, 0));
    if (atomic_load(&q->next_item) < q->items)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the parallel-for callback ran none of its tasks");
    return TAHO_OK;
}

taho_status th_check_threads(size_t threads) {
    if (threads < 1 || threads > TAHO_MAX_THREADS)
        return TH_FAIL(threads ? TAHO_ERROR_LIMIT : TAHO_ERROR_ARGUMENT,
                       "threads is %zu; it must be from 1 to %d", threads, TAHO_MAX_THREADS);
    return TAHO_OK;
}

taho_status th_parallel_for(th_team team, size_t items, void (*work)(void *, size_t, size_t),
                            void *context) {
    const size_t threads = th_min(team.threads, items);
    if (threads <= 1) {
        for (size_t item = 0; item < items; item++)
            work(context, 0, item);
        return TAHO_OK;
    }
    queue q = {.work = work, .context = context, .items = items, .next_worker = 1};
    th_float_enter(&q.caller);
    th_float_restore(&q.caller);
    /* The workers use this thread's stack, so it must outlast them. */
    int cancel_state = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    const taho_status status =
        team.host ? run_on_hosts_threads(&q, threads, team) : run_on_own_threads(&q, threads);
    pthread_setcancelstate(cancel_state, &cancel_state);
    return status;
}
