/* One step on the host's arrays: straight across its rows, or a chunk at a time through the stack.
 */
#include "base/memory.h"
#include "run/arrays.h"

#include <stdlib.h>
#include <string.h>

enum {
    STACK_DOUBLES = 4096,
    LEAST_CHUNK = 16,
    HEAP_CHUNK = 256,
    LEAST_STRAIGHT = 128, /* fewer cells do not repay stepping the two ends apart */
    MARGIN = 2 * TH_LINE  /* before a chunk's first cell: its ghost cell and the padding */
};

static size_t stride_for(size_t cells) {
    return th_round_up(cells, TH_LINE) + 5 * (size_t)TH_LINE;
}

/* KINETIC2 collides by h/2, moves, and collides by ω/2. */
static th_sheet sheet_for(const th_host *host) {
    const taho_scheme *scheme = host->scheme;
    const th_stencil *stencil = (scheme->entry ? scheme->entry : scheme->step)->stencil;
    return (th_sheet){.kernel = scheme->kernel,
                      .stencil = stencil,
                      .caller = host->caller,
                      .holds_f = th_stencil_is_scalar(stencil),
                      .exit_share = scheme->entry ? scheme->exit->omega / scheme->entry->omega : 0};
}

/* A stencil that works on y. The result is in *out, as f. */
static taho_status step_through_y(const th_host *host, th_sheet *sheet, size_t cells, double *in,
                                  double **out, size_t stride, double *scratch, double *G) {
    const taho_model *model = host->scheme->model;
    const th_rule *exit = host->scheme->exit;
    (void)sheet->kernel->to_y(model->k, model->m, th_round_up(cells, TH_LINE) + 2 * (size_t)TH_LINE,
                              in - TH_LINE, stride);
    TH_TRY(th_sheet_step(sheet, cells, in, *out, stride, scratch, G));
    if (exit) {
        double unused[2 * TAHO_MAX_COMPONENTS];
        th_host_pad(host, *out, stride, 0, (ptrdiff_t)cells - 1);
        sheet->stencil = exit->stencil;
        TH_TRY(th_sheet_step(sheet, cells, *out, in, stride, scratch, unused));
        *out = in;
    }
    sheet->is_finite = sheet->kernel->to_f(model->k, model->m, cells, *out, stride);
    return TAHO_OK;
}

static taho_status step_chunk(const th_host *host, size_t first, size_t cells, double *memory) {
    const size_t k = host->scheme->model->k;
    const size_t stride = stride_for(cells);
    double *in = memory + MARGIN;
    double *out = in + host->rows * stride;
    double *scratch = memory + 2 * host->rows * stride;
    double G[2 * TAHO_MAX_COMPONENTS];
    th_sheet sheet = sheet_for(host);
    th_host_read(host, (ptrdiff_t)first - 1, 1, in - 1, stride); /* the rest is aligned */
    th_host_read(host, (ptrdiff_t)first, cells + 1, in, stride);
    th_host_pad(host, in, stride, -1, (ptrdiff_t)cells);
    TH_TRY(sheet.holds_f ? th_sheet_step(&sheet, cells, in, out, stride, scratch, G)
                         : step_through_y(host, &sheet, cells, in, &out, stride, scratch, G));
    if (host->flux && first == 0)
        memcpy(host->flux, G, k * sizeof *G);
    if (host->flux && first + cells == host->cells)
        memcpy(host->flux + k, G + k, k * sizeof *G);
    th_host_write(host, first, cells, out, stride);
    return sheet.is_finite ? TAHO_OK : th_host_check(host, first, cells, 1);
}

/* The kernel reads a cache line either side of its cells and writes whole lines, so the ends go
 * through the stack. What lies between them starts on a line of f_new. */
static taho_status step_straight(const th_host *host, double *memory) {
    const size_t head =
        2 * (size_t)TH_LINE - (size_t)((uintptr_t)host->f_new / sizeof(double) % TH_LINE);
    const size_t cells = (host->cells - head) / TH_LINE * TH_LINE - TH_LINE;
    double G[2];
    th_sheet sheet = sheet_for(host);
    TH_TRY(step_chunk(host, 0, head, memory));
    TH_TRY(th_sheet_step(&sheet, cells, host->f + head, host->f_new + head, host->row_stride,
                         memory, G));
    if (!sheet.is_finite)
        TH_TRY(th_host_check(host, head, cells, 1));
    return step_chunk(host, head + cells, host->cells - head - cells, memory);
}

static taho_status step_chunks(const th_host *host, size_t chunk, double *memory) {
    for (size_t first = 0; first < host->cells; first += chunk)
        TH_TRY(step_chunk(host, first, th_min(chunk, host->cells - first), memory));
    return TAHO_OK;
}

static size_t memory_for(const th_host *host, size_t chunk) {
    return 2 * host->rows * stride_for(chunk) + th_step_memory(host->scheme->step->stencil, chunk);
}

static taho_status step_through_heap(const th_host *host, size_t chunk) {
    double *heap = th_alloc(memory_for(host, chunk) + TH_LINE, sizeof *heap);
    if (!heap)
        return TAHO_ERROR_MEMORY;
    const taho_status status = step_chunks(host, chunk, th_align(heap));
    free(heap);
    return status;
}

taho_status th_host_step(const th_host *host) {
    _Alignas(TH_LINE * sizeof(double)) double stack[STACK_DOUBLES];
    const th_stencil *stencil = host->scheme->step->stencil;
    if (th_stencil_is_scalar(stencil) && host->cell_stride == 1 && host->cells >= LEAST_STRAIGHT)
        return step_straight(host, stack);
    const size_t fixed = memory_for(host, 0);
    const size_t per_line = memory_for(host, TH_LINE) - fixed;
    const size_t chunk = fixed < STACK_DOUBLES ? (STACK_DOUBLES - fixed) / per_line * TH_LINE : 0;
    if (chunk >= LEAST_CHUNK)
        return step_chunks(host, chunk, stack);
    return step_through_heap(host, th_min(HEAP_CHUNK, th_round_up(host->cells, TH_LINE)));
}
