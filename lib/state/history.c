#include "state/history.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/rounding.h"

#include <stdlib.h>
#include <string.h>

/* A sum of steps that falls short of a length by less than this share of one step has reached it.
 */
#define NEARLY 1e-3

taho_status th_history_reserve(th_history *history, size_t k, size_t steps) {
    if (!history->on || history->count + steps <= history->capacity)
        return TAHO_OK;
    const size_t capacity = th_max(history->count + steps, 2 * history->capacity);
    const size_t size = (TH_SPAN_MASS + k) * sizeof(double);
    double *spans = th_alloc(capacity, size);
    if (!spans)
        return TAHO_ERROR_MEMORY;
    if (history->count > 0)
        memcpy(spans, history->spans, history->count * size);
    free(history->spans);
    history->spans = spans;
    history->capacity = capacity;
    return TAHO_OK;
}

/* Whether the last span is short of the interval, and ends at t. */
static bool is_open(const th_history *history, size_t k, double t, double dt) {
    if (history->count == 0)
        return false;
    const double *last = history->spans + (history->count - 1) * (TH_SPAN_MASS + k);
    return last[TH_SPAN_LENGTH] < history->interval - NEARLY * dt &&
           t - (last[TH_SPAN_BEGIN] + last[TH_SPAN_LENGTH]) <=
               NEARLY * last[TH_SPAN_LENGTH] + TH_ROUNDING * fabs(t);
}

void th_history_add(th_history *history, size_t k, double t, double dt, double width,
                    const double *G) {
    if (!history->on)
        return;
    const bool opens = !is_open(history, k, t, dt);
    history->count += opens;
    double *span = history->spans + (history->count - 1) * (TH_SPAN_MASS + k);
    if (opens) {
        memset(span, 0, (TH_SPAN_MASS + k) * sizeof *span);
        span[TH_SPAN_BEGIN] = t;
    }
    span[TH_SPAN_LENGTH] += dt;
    for (size_t c = 0; c < k; c++)
        span[TH_SPAN_MASS + c] += width * G[c];
}

void th_history_rewind(th_history *history, size_t k, double t) {
    for (; history->count > 0; history->count--) {
        const double *last = history->spans + (history->count - 1) * (TH_SPAN_MASS + k);
        if (last[TH_SPAN_BEGIN] + (1 - NEARLY) * last[TH_SPAN_LENGTH] <= t + TH_ROUNDING * fabs(t))
            return;
    }
}

taho_status th_history_copy(th_history *to, const th_history *from, size_t k) {
    *to = (th_history){.on = from->on, .interval = from->interval};
    TH_TRY(th_history_reserve(to, k, from->count));
    if (to->spans)
        memcpy(to->spans, from->spans, from->count * (TH_SPAN_MASS + k) * sizeof(double));
    to->count = from->count;
    return TAHO_OK;
}
