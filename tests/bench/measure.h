/* Timing two things against each other, and printing the table. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <taho/taho.h>

#include <stdbool.h>

/* Something to time, and the work that one call does. */
typedef struct {
    void (*call)(void *context);
    void *context;
    double work;
} subject;

/* Medians over rounds in which the two take turns. Times are seconds for each unit of work. */
typedef struct {
    double ratio; /* the baseline's time over ours */
    double ours, baseline;
} comparison;

double seconds(void);
comparison compare(subject ours, subject baseline, size_t rounds);
double median_time(subject s, size_t rounds);

/* Tables are printed in Markdown, as docs/performance.md has them. */
void print_heading(const char *title, const char *baseline, const char *unit);

/* A ratio below the target is marked after the row; 0 is no target. `note` may be empty. */
void print_row(const char *name, comparison c, double unit, double target, const char *note);

/* Ends the program with the library's message unless the status is TAHO_OK. */
void must(taho_status status);

/* Ends the program unless the condition holds. */
void require(bool condition, const char *what);

/* Zeroed and aligned to a cache line. */
double *aligned_doubles(size_t count);

#endif
