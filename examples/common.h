/* What the tutorial and the applications share: failing aloud, and progress on a terminal. */
#ifndef EXAMPLES_COMMON_H
#define EXAMPLES_COMMON_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <taho/taho.h>
#include <unistd.h>

/* Ends the program, with the cause, if a call failed. */
static inline void check(taho_status status) {
    if (status == TAHO_OK)
        return;
    fprintf(stderr, "%s: %s\n", taho_status_name(status), taho_last_error());
    exit(EXIT_FAILURE);
}

/* Prints a result beside what theory gives, and ends the program if they differ by too much. */
static inline void expect(const char *what, double value, double theory, double tolerance) {
    printf("%s: %.6g, against %.6g in theory\n", what, value, theory);
    if (fabs(value - theory) <= tolerance)
        return;
    fprintf(stderr, "That misses by more than %g.\n", tolerance);
    exit(EXIT_FAILURE);
}

/* A taho_progress_fn. It leaves the cursor where the next output overwrites it. */
static inline int show_progress(void *context, double t, double t_end) {
    (void)context;
    if (isatty(STDERR_FILENO))
        fprintf(stderr, t < t_end ? "%3.0f%%\r" : "    \r", 100 * t / t_end);
    return 0;
}

#endif
