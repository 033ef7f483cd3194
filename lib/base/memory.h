/* The one place that allocates. Release everything with free(). */
#ifndef TH_MEMORY_H
#define TH_MEMORY_H

#include <stddef.h>

/* The doubles in a cache line, and in the widest vector. */
enum { TH_LINE = 8 };

/* Zeroed memory, or NULL with the message set: the caller returns TAHO_ERROR_MEMORY. */
void *th_alloc(size_t count, size_t size) __attribute__((malloc));

/* The first cache-line boundary in a block that has TH_LINE doubles to spare. */
double *th_align(void *block);

static inline size_t th_round_up(size_t n, size_t multiple) {
    return (n + multiple - 1) / multiple * multiple;
}

static inline size_t th_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t th_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* The stride of aligned rows with a spare line before and after each. It is an odd number of
 * lines, which spreads the rows over the cache's sets. */
static inline size_t th_row_stride(size_t cells) {
    return (th_round_up(cells, TH_LINE) + 2 * (size_t)TH_LINE) | TH_LINE;
}

/* Copies rows of `count` doubles between two strides. */
void th_copy_rows(size_t rows, size_t count, double *to, size_t to_stride, const double *from,
                  size_t from_stride);

#endif
