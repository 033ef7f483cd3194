#include "base/memory.h"

#include "base/error.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *th_alloc(size_t count, size_t size) {
    void *block = count <= PTRDIFF_MAX / size ? calloc(th_max(count, 1), size) : NULL;
    if (!block)
        th_set_message("out of memory: could not allocate %.3g bytes",
                       (double)count * (double)size);
    return block;
}

double *th_align(void *block) {
    const size_t past = (uintptr_t)block / sizeof(double) % TH_LINE;
    return (double *)block + (TH_LINE - past) % TH_LINE;
}

void th_copy_rows(size_t rows, size_t count, double *to, size_t to_stride, const double *from,
                  size_t from_stride) {
    for (size_t r = 0; r < rows; r++)
        memcpy(to + r * to_stride, from + r * from_stride, count * sizeof *to);
}
