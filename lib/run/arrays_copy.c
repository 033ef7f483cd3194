/* Between the host's layout and rows. */
#include "base/memory.h"
#include "run/arrays.h"

#include <math.h>

enum {
    STRETCH_BYTES = 40 * 1024, /* about the first cache */
    HALOS = 16                 /* a stretch is at least so many times as long as one of its halos */
};

size_t th_host_stretch(const th_host *host, size_t rows, size_t halo) {
    const size_t wanted = th_max(STRETCH_BYTES / sizeof(double) / rows, HALOS * halo);
    const size_t count = (host->cells - 1) / wanted + 1;
    return th_round_up((host->cells - 1) / count + 1, TH_LINE);
}

static bool has_bare_records(const th_host *host) {
    return host->row_stride == 1 && host->cell_stride == host->rows;
}

static void copy_cells(size_t count, double *to, size_t to_stride, const double *from,
                       size_t from_stride) {
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++)
        to[j * to_stride] = from[j * from_stride];
}

void th_host_read(const th_host *host, ptrdiff_t first, size_t cells, double *rows, size_t stride) {
    const size_t d = host->cell_stride;
    const double *f = host->f + first * (ptrdiff_t)d;
    if (d == 1) {
        th_copy_rows(host->rows, cells, rows, stride, f, host->row_stride);
        return;
    }
    const size_t done =
        has_bare_records(host) ? host->scheme->kernel->unzip(d, cells, f, rows, stride) : 0;
    for (size_t r = 0; r < host->rows && done < cells; r++)
        copy_cells(cells - done, rows + r * stride + done, 1, f + r * host->row_stride + done * d,
                   d);
}

void th_host_write(const th_host *host, size_t first, size_t cells, const double *rows,
                   size_t stride) {
    const size_t d = host->cell_stride;
    double *f = host->f_new + first * d;
    if (d == 1) {
        th_copy_rows(host->rows, cells, f, host->row_stride, rows, stride);
        return;
    }
    const size_t done =
        has_bare_records(host) ? host->scheme->kernel->zip(d, cells, rows, stride, f) : 0;
    for (size_t r = 0; r < host->rows && done < cells; r++)
        copy_cells(cells - done, f + r * host->row_stride + done * d, d, rows + r * stride + done,
                   1);
}

void th_host_pad(const th_host *host, double *rows, size_t stride, ptrdiff_t first,
                 ptrdiff_t last) {
    for (size_t r = 0; r < host->rows; r++) {
        double *row = rows + r * stride;
        const double ends[2] = {row[first], row[last]};
        for (ptrdiff_t e = 1; e <= TH_LINE; e++)
            row[first - e] = ends[0];
        for (ptrdiff_t e = 1; e <= 2 * (ptrdiff_t)TH_LINE; e++)
            row[last + e] = ends[1];
    }
}

/* The first row of a cell that is not finite, or else the number of rows. */
static size_t flawed_row(const th_host *host, const double *f, ptrdiff_t cell) {
    size_t r = 0;
    while (r < host->rows &&
           isfinite((f + cell * (ptrdiff_t)host->cell_stride)[r * host->row_stride]))
        r++;
    return r;
}

taho_status th_host_check_input(const th_host *host, size_t first, size_t cells, size_t reach) {
    for (size_t e = host->ghosts + first - reach; e < host->ghosts + first + cells + reach; e++) {
        const size_t r = flawed_row(host, host->f, (ptrdiff_t)e - (ptrdiff_t)host->ghosts);
        if (r < host->rows)
            return TH_FAIL(TAHO_ERROR_BLOW_UP, "f is not finite in entry %zu of row %zu", e, r);
    }
    return TAHO_OK;
}

taho_status th_host_check(const th_host *host, size_t first, size_t cells, size_t reach) {
    for (size_t j = first; j < first + cells; j++)
        if (flawed_row(host, host->f_new, (ptrdiff_t)j) < host->rows) {
            TH_TRY(th_host_check_input(host, j, 1, reach));
            return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite in entry %zu",
                           host->ghosts + j);
        }
    return TAHO_OK;
}
