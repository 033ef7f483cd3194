/* The mass that left through an end, span by span of time. */
#ifndef TH_HISTORY_H
#define TH_HISTORY_H

#include <taho/status.h>

#include <stdbool.h>

/* The doubles of a span: when it began, how long it is, and from there on the k masses. */
enum { TH_SPAN_BEGIN, TH_SPAN_LENGTH, TH_SPAN_MASS };

typedef struct {
    bool on;
    double interval; /* a span shorter than this is open, and takes in the next step */
    size_t count, capacity;
    double *spans; /* [count][TH_SPAN_MASS + k], in order of time. Only the last ever changes. */
} th_history;

/* Makes room for so many more steps, if it is on. */
taho_status th_history_reserve(th_history *history, size_t k, size_t steps);

/* If it is on, adds the step from t to t + dt, in which the mass width G[k] left. */
void th_history_add(th_history *history, size_t k, double t, double dt, double width,
                    const double *G);

/* Forgets the spans that end after t. */
void th_history_rewind(th_history *history, size_t k, double t);

/* Overwrites `to`, whose spans the caller frees. After a failure it has none. */
taho_status th_history_copy(th_history *to, const th_history *from, size_t k);

#endif
