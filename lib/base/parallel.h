/* Running tasks on the library's threads or the host's. */
#ifndef TH_PARALLEL_H
#define TH_PARALLEL_H

#include <taho/threads.h>

typedef struct {
    size_t threads;
    taho_parallel_for_fn host; /* NULL for the library's own threads */
    void *context;
} th_team;

taho_status th_check_threads(size_t threads);

/* Calls work(context, worker, item) for each item below `items`, shared among the workers 0 to
 * team.threads − 1 as they come free. Fails only if the host's parallel-for does. */
taho_status th_parallel_for(th_team team, size_t items, void (*work)(void *, size_t, size_t),
                            void *context);

#endif
