/* Arrays that the host owns, and the ways to step them. */
#ifndef TH_ARRAYS_H
#define TH_ARRAYS_H

#include "base/error.h"
#include "scheme/scheme.h"

typedef struct {
    const taho_scheme *scheme;
    size_t rows, cells, ghosts;
    const double *f; /* both at the first cell after the ghost cells */
    double *f_new;
    size_t row_stride, cell_stride;
    double x0, t;
    th_float_mode *caller;
    double *flux; /* [2][k]: G at the two ends, summed over the steps; NULL if it is not wanted */
} th_host;

/* These run in the stepping mode: one step of a stencil, many of them, and steps in stages. */
taho_status th_host_step(const th_host *host);
taho_status th_host_tiles(const th_host *host, size_t steps);
taho_status th_host_stages(const th_host *host, size_t steps);

/* The cells to take at a time, when each needs so many rows and a halo so deep is stepped too. */
size_t th_host_stretch(const th_host *host, size_t rows, size_t halo);

/* Copy some cells of f into rows, and rows into f_new. */
void th_host_read(const th_host *host, ptrdiff_t first, size_t cells, double *rows, size_t stride);
void th_host_write(const th_host *host, size_t first, size_t cells, const double *rows,
                   size_t stride);

/* Repeats each row's entries `first` and `last` for a cache line outwards, which the kernel reads.
 */
void th_host_pad(const th_host *host, double *rows, size_t stride, ptrdiff_t first, ptrdiff_t last);

/* Fails if f is not finite within `reach` of some cells. */
taho_status th_host_check_input(const th_host *host, size_t first, size_t cells, size_t reach);

/* Fails if f_new is not finite in some cells. It blames f if it can. */
taho_status th_host_check(const th_host *host, size_t first, size_t cells, size_t reach);

#endif
