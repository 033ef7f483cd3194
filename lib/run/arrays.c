/* Stepping the host's arrays: a chunk at a time, through rows on the stack. */
#include "base/memory.h"
#include "run/run.h"

#include <taho/arrays.h>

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
    if (to_stride == 1 && from_stride == 1)
        memcpy(to, from, count * sizeof *to);
    else
        for (size_t j = 0; j < count; j++)
            to[j * to_stride] = from[j * from_stride];
}

/* Blames the input if it can. */
static taho_status report_blow_up(const job *j, size_t entry) {
    for (size_t r = 0; r < j->rows; r++)
        for (size_t e = entry - 1; e <= entry + 1; e++)
            if (th_first_nonfinite(&j->f[r * j->row_stride + e * j->cell_stride], 1) == 0)
                return TH_FAIL(TAHO_ERROR_BLOW_UP, "f is not finite in entry %zu of row %zu", e, r);
    return TH_FAIL(TAHO_ERROR_BLOW_UP, "the solution stopped being finite in entry %zu", entry);
}

static taho_status step_chunk(job *j, th_sheet *sheet, size_t first, size_t cells, size_t stride,
                              double *memory) {
    const taho_scheme *scheme = j->scheme;
    const size_t k = scheme->model->k;
    double *in = memory + TH_LINE;
    double *out = in + j->rows * stride;
    double *scratch = memory + 2 * j->rows * stride;
    for (size_t r = 0; r < j->rows; r++) { /* the vectors at the ends read past the ghost cells */
        memset(in + r * stride - TH_LINE, 0, TH_LINE * sizeof *in);
        memset(in + r * stride + cells, 0, (stride - TH_LINE - cells) * sizeof *in);
        copy_cells(cells + 2, in + r * stride - 1, 1,
                   j->f + r * j->row_stride + first * j->cell_stride, j->cell_stride);
    }
    sheet->kernel->add_to_last(sheet->stencil, 1, in - TH_LINE, cells + 1 + TH_LINE, stride);

    double flux[2 * TAHO_MAX_COMPONENTS];
    sheet->stencil = (scheme->entry ? scheme->entry : scheme->step)->stencil;
    TH_TRY(th_sheet_step(sheet, cells, in, out, stride, scratch, flux));
    for (size_t e = first == 0 ? 0 : k; e < 2 * k; e++)
        j->crossed[e] = (e < k ? 1 : -1) * scheme->family->dx * flux[e];
    if (scheme->exit) {
        for (double *row = out; row < out + j->rows * stride; row += stride) {
            for (size_t e = 1; e <= TH_LINE; e++)
                *(row - e) = row[0];
            for (size_t e = cells; e < stride - TH_LINE; e++)
                row[e] = row[cells - 1];
        }
        sheet->stencil = scheme->exit->stencil;
        TH_TRY(th_sheet_step(sheet, cells, out, in, stride, scratch, flux));
        out = in;
    }

    sheet->kernel->add_to_last(sheet->stencil, -1, out, cells, stride);
    for (size_t r = 0; r < j->rows; r++, out += stride) {
        if (!sheet->kernel->finite(out, cells))
            return report_blow_up(j, first + 1 + th_first_nonfinite(out, cells));
        copy_cells(cells, j->f_new + r * j->row_stride + (first + 1) * j->cell_stride,
                   j->cell_stride, out, 1);
    }
    return TAHO_OK;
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
