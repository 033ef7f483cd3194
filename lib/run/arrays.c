/* Stepping the host's arrays: a chunk at a time, through rows on the stack. */
#include "base/memory.h"
#include "run/run.h"

#include <taho/arrays.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STACK_DOUBLES = 4096, LEAST_CHUNK = 16, HEAP_CHUNK = 256 };

typedef struct {
    const taho_scheme *scheme;
    size_t cells;
    const double *f;
    double *f_new;
    size_t row_stride, cell_stride;
    size_t rows;
    double crossed[2 * TAHO_MAX_COMPONENTS];
} job;

static void copy_cells(size_t count, double *to, size_t to_stride, const double *from,
                       size_t from_stride) {
    for (size_t j = 0; j < count; j++)
        to[j * to_stride] = from[j * from_stride];
}

/* Finds the first new entry that is not finite, and blames the input if it can. */
static taho_status report_blow_up(const job *j, size_t first, size_t cells) {
    size_t entry = first + cells;
    for (size_t r = 0; r < j->rows; r++)
        for (size_t e = first + 1; e < entry; e++)
            if (!isfinite(j->f_new[r * j->row_stride + e * j->cell_stride]))
                entry = e;
    for (size_t r = 0; r < j->rows; r++)
        for (size_t e = entry - 1; e <= entry + 1; e++)
            if (!isfinite(j->f[r * j->row_stride + e * j->cell_stride]))
                return TH_FAIL(TAHO_ERROR_BLOW_UP, "f is not finite in entry %zu of row %zu", e, r);
    return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite in entry %zu", entry);
}

/* Repeats each row's entries `first` and `last` outwards, as far as the kernel reads. */
static void pad(const job *j, double *rows, size_t stride, ptrdiff_t first, size_t last) {
    for (double *row = rows; row < rows + j->rows * stride; row += stride) {
        for (ptrdiff_t e = -TH_LINE; e < first; e++)
            row[e] = row[first];
        for (size_t e = last + 1; e < stride - TH_LINE; e++)
            row[e] = row[last];
    }
}

static void read_chunk(const job *j, size_t first, size_t cells, double *y, size_t stride) {
    const th_stencil *stencil = j->scheme->step->stencil;
    const double *f = j->f + first * j->cell_stride;
    size_t f_stride = j->row_stride;
    if (j->cell_stride > 1) {
        for (size_t r = 0; r < j->rows; r++)
            copy_cells(cells + 2, y + r * stride - 1, 1, f + r * f_stride, j->cell_stride);
        f = y - 1;
        f_stride = stride;
    }
    j->scheme->kernel->to_y(stencil, 1, f, f_stride, y - 1, stride); /* the rest is aligned */
    j->scheme->kernel->to_y(stencil, cells + 1, f + 1, f_stride, y, stride);
    pad(j, y, stride, -1, cells);
}

static taho_status write_chunk(const job *j, size_t first, size_t cells, double *y, size_t stride) {
    const bool direct = j->cell_stride == 1;
    double *f = j->f_new + (first + 1) * j->cell_stride;
    const bool finite = j->scheme->kernel->to_f(j->scheme->step->stencil, cells, y, stride,
                                                direct ? f : y, direct ? j->row_stride : stride);
    for (size_t r = 0; !direct && r < j->rows; r++)
        copy_cells(cells, f + r * j->row_stride, j->cell_stride, y + r * stride, 1);
    return finite ? TAHO_OK : report_blow_up(j, first, cells);
}

static taho_status step_chunk(job *j, th_sheet *sheet, size_t first, size_t cells, size_t stride,
                              double *memory) {
    const taho_scheme *scheme = j->scheme;
    const size_t k = scheme->model->k;
    double *in = memory + TH_LINE;
    double *out = in + j->rows * stride;
    double *scratch = memory + 2 * j->rows * stride;
    double flux[2 * TAHO_MAX_COMPONENTS];
    read_chunk(j, first, cells, in, stride);
    sheet->stencil = (scheme->entry ? scheme->entry : scheme->step)->stencil;
    TH_TRY(th_sheet_step(sheet, cells, in, out, stride, scratch, flux));
    for (size_t e = first == 0 ? 0 : k; e < 2 * k; e++)
        j->crossed[e] = (e < k ? 1 : -1) * scheme->family->dx * flux[e];
    if (!scheme->exit)
        return write_chunk(j, first, cells, out, stride);
    pad(j, out, stride, 0, cells - 1);
    sheet->stencil = scheme->exit->stencil;
    TH_TRY(th_sheet_step(sheet, cells, out, in, stride, scratch, flux));
    return write_chunk(j, first, cells, in, stride);
}

static size_t memory_for(const job *j, size_t chunk) {
    return 2 * j->rows * (chunk + 2 * (size_t)TH_LINE) +
           th_step_memory(j->scheme->step->stencil, chunk);
}

static taho_status step_chunks(job *j, size_t chunk, double *memory) {
    th_float_mode caller;
    th_sheet sheet = {
        .kernel = j->scheme->kernel, .stencil = j->scheme->step->stencil, .caller = &caller};
    taho_status status = TAHO_OK;
    th_float_enter(&caller);
    for (size_t first = 0; first < j->cells && status == TAHO_OK; first += chunk) {
        const size_t cells = th_min(chunk, j->cells - first);
        status = step_chunk(j, &sheet, first, cells,
                            th_round_up(cells, TH_LINE) + 2 * (size_t)TH_LINE, memory);
    }
    th_float_restore(&caller);
    return status;
}

static taho_status step_all(job *j) {
    const size_t fixed = memory_for(j, 0);
    const size_t per_line = memory_for(j, TH_LINE) - fixed;
    const size_t chunk = fixed < STACK_DOUBLES ? (STACK_DOUBLES - fixed) / per_line * TH_LINE : 0;
    if (chunk >= LEAST_CHUNK) {
        _Alignas(TH_LINE * sizeof(double)) double stack[STACK_DOUBLES];
        return step_chunks(j, chunk, stack);
    }
    const size_t larger = th_min(HEAP_CHUNK, th_round_up(j->cells, TH_LINE));
    double *heap = th_alloc(memory_for(j, larger) + TH_LINE, sizeof *heap);
    if (!heap)
        return TAHO_ERROR_MEMORY;
    const taho_status status = step_chunks(j, larger, th_align(heap));
    free(heap);
    return status;
}

static taho_status check_layout(const job *j) {
    const size_t most = PTRDIFF_MAX / sizeof(double) / 2;
    if (j->cells < 1)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "cells is 0; it must be at least 1");
    if (j->cells > most || j->row_stride > most / j->rows || j->cell_stride > most / (j->cells + 2))
        return TH_FAIL(TAHO_ERROR_LIMIT, "%zu cells with the strides %zu and %zu overflow",
                       j->cells, j->row_stride, j->cell_stride);
    const bool rows_apart = j->row_stride > (j->cells + 1) * j->cell_stride;
    const bool cells_apart = j->cell_stride > (j->rows - 1) * j->row_stride;
    if (!j->row_stride || !j->cell_stride || !(rows_apart || cells_apart))
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "row_stride %zu and cell_stride %zu overlap, for %zu rows of %zu entries",
                       j->row_stride, j->cell_stride, j->rows, j->cells + 2);
    if (j->f == j->f_new)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "f_new is f; a step cannot be taken in place");
    return TAHO_OK;
}

taho_status taho_step_arrays(const taho_scheme *scheme, size_t cells, const double *f,
                             double *f_new, size_t row_stride, size_t cell_stride,
                             double *crossed) {
    TH_NEED(scheme);
    TH_NEED(f);
    TH_NEED(f_new);
    const size_t k = scheme->model->k;
    job j = {scheme, cells, f, f_new, row_stride, cell_stride, scheme->model->m * k, {0}};
    TH_TRY(check_layout(&j));
    TH_TRY(step_all(&j));
    if (crossed)
        memcpy(crossed, j.crossed, 2 * k * sizeof *crossed);
    return TAHO_OK;
}
