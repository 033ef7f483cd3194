#include "bench/measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifndef BENCH_CLOCK
#define BENCH_CLOCK CLOCK_MONOTONIC
#endif

enum { MOST_ROUNDS = 101 };

double seconds(void) {
    struct timespec now;
    clock_gettime(BENCH_CLOCK, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double time_once(subject s) {
    const double start = seconds();
    s.call(s.context);
    return (seconds() - start) / s.work;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

comparison compare(subject ours, subject baseline, size_t rounds) {
    double times[3][MOST_ROUNDS];
    require(rounds <= MOST_ROUNDS, "there are too many rounds");
    ours.call(ours.context); /* the first call touches the memory */
    baseline.call(baseline.context);
    for (size_t n = 0; n < rounds; n++) {
        times[1][n] = time_once(ours);
        times[2][n] = time_once(baseline);
        times[0][n] = times[2][n] / times[1][n];
    }
    return (comparison){median(times[0], rounds), median(times[1], rounds),
                        median(times[2], rounds)};
}

double median_time(subject s, size_t rounds) {
    double times[MOST_ROUNDS];
    require(rounds <= MOST_ROUNDS, "there are too many rounds");
    for (size_t n = 0; n < rounds; n++)
        times[n] = time_once(s);
    return median(times, rounds);
}

/* Pads to a width in characters, which printf would count in bytes. */
static void print_name(const char *name) {
    int width = 44;
    for (const char *c = name; *c; c++)
        width += (*c & 0xc0) == 0x80; /* it continues a character of UTF-8 */
    printf("| %-*s |", width, name);
}

void print_heading(const char *title, const char *baseline, const char *unit) {
    printf("\n");
    print_name(title);
    printf(" libtaho, %s | %s, %s | ratio |\n|---|---|---|---|\n", unit, baseline, unit);
}

void print_row(const char *name, comparison c, double unit, double target, const char *note) {
    print_name(name);
    printf(" %9.3f | %9.3f | %6.2f |", c.ours / unit, c.baseline / unit, c.ratio);
    if (c.ratio < target)
        printf(" BELOW %.2f", target);
    printf("%s%s\n", *note ? " " : "", note);
    (void)fflush(stdout);
}

void require(bool condition, const char *what) {
    if (condition)
        return;
    (void)fprintf(stderr, "bench: %s\n", what);
    exit(EXIT_FAILURE);
}

void must(taho_status status) {
    require(status == TAHO_OK, taho_last_error());
}

double *aligned_doubles(size_t count) {
    const size_t bytes = (count / 8 + 1) * 64;
    double *values = aligned_alloc(64, bytes);
    require(values != NULL, "out of memory");
    return memset(values, 0, bytes);
}
