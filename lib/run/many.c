/* A sweep of independent problems. */
#include "base/memory.h"
#include "run/run.h"

#include <stdlib.h>
#include <string.h>

/* A worker's first failure. */
typedef struct {
    taho_status status;
    size_t problem;
    char message[TH_MESSAGE_SIZE];
} failure;

typedef struct {
    const taho_scheme *const *schemes;
    taho_state *const *states;
    const double *t_end;
    taho_status *statuses;
    failure *failures;
} sweep;

static void advance_one(void *context, size_t worker, size_t n) {
    const sweep *s = context;
    const taho_status status = taho_advance(s->schemes[n], s->states[n], s->t_end[n]);
    if (s->statuses)
        s->statuses[n] = status;
    failure *first = &s->failures[worker];
    if (status != TAHO_OK && first->status == TAHO_OK) {
        *first = (failure){.status = status, .problem = n};
        memcpy(first->message, taho_last_error(), strlen(taho_last_error()));
    }
}

static int by_address(const void *a, const void *b) {
    const uintptr_t *first = a;
    const uintptr_t *second = b;
    return (*first > *second) - (*first < *second);
}

static taho_status check_distinct(size_t count, taho_state *const *states) {
    uintptr_t *addresses = th_alloc(count, sizeof *addresses);
    if (!addresses)
        return TAHO_ERROR_MEMORY;
    for (size_t n = 0; n < count; n++)
        addresses[n] = (uintptr_t)states[n];
    qsort(addresses, count, sizeof *addresses, by_address);
    uintptr_t repeated = 0;
    for (size_t n = 1; n < count; n++)
        if (addresses[n] == addresses[n - 1])
            repeated = addresses[n];
    free(addresses);
    for (size_t n = 0; n < count; n++)
        if ((uintptr_t)states[n] == repeated)
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "states[%zu] comes twice; all must differ", n);
    return TAHO_OK;
}

taho_status taho_advance_many(size_t count, const taho_scheme *const *schemes,
                              taho_state *const *states, const double *t_end, size_t threads,
                              taho_parallel_for_fn parallel_for, void *context,
                              taho_status *statuses) {
    TH_NEED(schemes);
    TH_NEED(states);
    TH_NEED(t_end);
    TH_TRY(th_check_points(count, 1));
    TH_TRY(th_check_threads(threads));
    for (size_t n = 0; n < count; n++) {
        const taho_status status = th_check_advance(schemes[n], states[n], t_end[n]);
        if (status != TAHO_OK)
            return TH_FAIL(status, "problem %zu: %s", n, taho_last_error());
    }
    TH_TRY(check_distinct(count, states));
    sweep s = {schemes, states, t_end, statuses, th_alloc(threads, sizeof(failure))};
    if (!s.failures)
        return TAHO_ERROR_MEMORY;
    for (size_t n = 0; statuses && n < count; n++)
        statuses[n] = TAHO_ERROR_CALLBACK; /* unless the host's parallel-for gets to it */
    taho_status status =
        th_parallel_for((th_team){threads, parallel_for, context}, count, advance_one, &s);
    const failure *first = NULL;
    for (const failure *f = s.failures; f < s.failures + threads; f++)
        if (f->status != TAHO_OK && (!first || f->problem < first->problem))
            first = f;
    if (first && status == TAHO_OK)
        status = TH_FAIL(first->status, "problem %zu: %s", first->problem, first->message);
    free(s.failures);
    return status;
}
