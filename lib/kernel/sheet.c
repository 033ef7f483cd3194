/* Laying out rows for the vector code. */
#include "base/error.h"
#include "base/memory.h"
#include "kernel/kernel.h"

#include <string.h>

/* The longest row for so many cells, on any instruction set. */
static size_t span(size_t cells) {
    return th_round_up(cells, TH_LINE) + 3 * (size_t)TH_LINE;
}

size_t th_step_memory(const th_stencil *stencil, size_t cells) {
    return stencil->scratch_rows * span(cells) + TH_LINE;
}

size_t th_tile_memory(const th_stencil *stencil, size_t cells) {
    return 2 * stencil->k * stencil->m * span(cells) + th_step_memory(stencil, cells);
}

static size_t packed_stride(const th_sheet *sheet) {
    return sheet->length + 2 * sheet->kernel->lanes;
}

static void place(th_sheet *sheet, double *in, double *out, size_t stride) {
    const th_stencil *stencil = sheet->stencil;
    sheet->row[TH_IN] = in;
    sheet->row[TH_U] = in + (stencil->m - 1) * stencil->k * stride;
    sheet->row[TH_OUT] = out;
    sheet->stride[TH_IN] = sheet->stride[TH_U] = sheet->stride[TH_OUT] = stride;
    sheet->stride[TH_SCRATCH] = packed_stride(sheet);
}

taho_status th_sheet_step(th_sheet *sheet, size_t cells, const double *in, double *out,
                          size_t stride, double *memory, double *flux) {
    const size_t lanes = sheet->kernel->lanes;
    sheet->cells = cells;
    sheet->length = (cells + lanes - 1) & ~(lanes - 1);
    sheet->shift = 1;
    sheet->last = cells - 1;
    sheet->row[TH_SCRATCH] = memory + TH_LINE;
    place(sheet, (double *)(uintptr_t)in, out, stride); /* NOLINT: natural order only reads it */
    if (sheet->stencil->call_count > 0)
        return th_sheet_batches(sheet, flux);
    sheet->is_finite = sheet->kernel->step[sheet->stencil->engine](sheet, flux);
    return TAHO_OK;
}

void th_tile_load(th_sheet *sheet, size_t cells, const double *ring, size_t stride, size_t first,
                  size_t period, double *memory) {
    const size_t rows = sheet->stencil->k * sheet->stencil->m;
    const size_t lanes = sheet->kernel->lanes;
    sheet->cells = cells;
    sheet->length = th_round_up(cells, lanes);
    if (packed_stride(sheet) % (8 * (size_t)TH_LINE) == 0)
        sheet->length += TH_LINE; /* or the rows would crowd into a few sets of the cache */
    const size_t vectors = sheet->length / lanes;
    const size_t points = packed_stride(sheet);
    sheet->shift = lanes;
    sheet->last = (cells - 1) % vectors * lanes + (cells - 1) / vectors;

    double *spare = memory + TH_LINE;
    double *in = spare + rows * points;
    sheet->row[TH_SCRATCH] = in + rows * points;
    place(sheet, in, sheet->stencil->engine == TH_PROGRAM ? spare : in, points);
    for (size_t r = 0; r < rows; r++) {
        const double *from = ring + r * stride + first;
        if (first + cells > period) {
            for (size_t j = 0, at = first; j < cells; at = 0) {
                const size_t count = th_min(cells - j, period - at);
                memcpy(spare + j, ring + r * stride + at, count * sizeof *spare);
                j += count;
            }
            from = spare;
        }
        sheet->kernel->split(sheet, in + r * points, from);
    }
}

/* Follows a tile that has moved back by a vector, and brings it forward once it is out of room. */
static void follow_tile(th_sheet *sheet) {
    const size_t lanes = sheet->kernel->lanes;
    const size_t size = sheet->stencil->k * sheet->stencil->m * sheet->stride[TH_IN];
    double *home = sheet->row[TH_SCRATCH] - size;
    double *in = sheet->row[TH_IN] - lanes;
    if (in == home - size) {
        memcpy(home - lanes, in - lanes, size * sizeof *in);
        in = home;
    }
    place(sheet, in, in, sheet->stride[TH_IN]);
}

taho_status th_tile_march(th_sheet *sheet, size_t steps, double *flux, size_t *done) {
    const th_stencil *stencil = sheet->stencil;
    const th_kernel *kernel = sheet->kernel;
    if (th_stencil_is_scalar(stencil)) {
        kernel->march(sheet, steps, flux);
        *done = steps;
        return TAHO_OK;
    }
    for (*done = 0; *done < steps; ++*done, flux += 2 * stencil->k) {
        kernel->seal(sheet);
        if (stencil->call_count > 0)
            TH_TRY(th_sheet_batches(sheet, flux));
        else
            kernel->step[stencil->engine](sheet, flux);
        if (stencil->engine == TH_PROGRAM)
            place(sheet, sheet->row[TH_OUT], sheet->row[TH_IN], sheet->stride[TH_IN]);
        else if (stencil->call_count > 0)
            follow_tile(sheet);
    }
    return TAHO_OK;
}

bool th_tile_store(const th_sheet *sheet, size_t first, size_t end, double *to, size_t stride) {
    for (size_t r = 0; r < sheet->stencil->k * sheet->stencil->m; r++, to += stride) {
        sheet->kernel->merge(sheet, sheet->row[TH_IN] + r * sheet->stride[TH_IN], first, end, to);
        if (!sheet->kernel->finite(to, end - first))
            return false;
    }
    return true;
}
