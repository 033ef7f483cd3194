/* An inflow that is a table in time. */
#ifndef TH_TABLE_H
#define TH_TABLE_H

#include <taho/boundary.h>

#include <stdbool.h>

/* One allocation with no pointers, of th_table_size() bytes. It is 0 before its first time. A
 * constant has one time, −DBL_MAX. */
typedef struct {
    size_t rows, count;
    bool ramps;    /* linear between its times, and else constant */
    double data[]; /* the times [count], in order, where it may jump or kink; then [rows][count] */
} th_table;

static inline size_t th_table_size(const th_table *table) {
    return sizeof *table + (1 + table->rows) * table->count * sizeof(double);
}

/* With its numbers zero. NULL if out of memory. */
th_table *th_table_allocate(size_t rows, size_t count, bool ramps);

/* Checks a caller's table, of f[rows][count], and copies it. Release it with free(). */
taho_status th_table_create(th_table **out, size_t rows, size_t count, const double *times,
                            const double *f, taho_interpolation interpolation);

/* The exact mean of each row from `begin` to `end`, or the value just after if those are equal.
 * The results are `stride` apart. */
void th_table_mean(const th_table *table, double begin, double end, double *means, size_t stride);

#endif
