#include "base/parallel.h"

#include "base/error.h"
#include "base/float_mode.h"
#include "base/memory.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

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

static void *thread_main(void *shared) {
    drain(shared, atomic_fetch_add(&((queue *)shared)->next_worker, 1));
    return NULL;
}

/* A new thread inherits the caller's floating-point mode, but the host's have their own. */
static void host_task(void *shared, size_t worker) {
    th_float_mode own;
    th_float_enter(&own);
    th_float_restore(&((queue *)shared)->caller);
    drain(shared, worker);
    th_float_restore(&own);
}

static void run_on_own_threads(queue *q, size_t threads) {
    pthread_t ids[TAHO_MAX_THREADS];
    sigset_t all;
    sigset_t callers;
    size_t started = 0;
    /* A thread inherits this mask, so the host's signals keep going to the host's threads. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &callers);
    while (started + 1 < threads && pthread_create(&ids[started], NULL, thread_main, q) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    drain(q, 0);
    while (started > 0)
        pthread_join(ids[--started], NULL);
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
    if (!team.host) {
        run_on_own_threads(&q, threads);
        return TAHO_OK;
    }
    th_float_enter(&q.caller);
    th_float_restore(&q.caller);
    const int returned = team.host(team.context, threads, host_task, &q);
    TH_TRY(th_check_callback("parallel-for", returned, NULL, 0));
    if (atomic_load(&q.next_item) < items)
        return TH_FAIL(TAHO_ERROR_CALLBACK, "the parallel-for callback ran none of its tasks");
    return TAHO_OK;
}
