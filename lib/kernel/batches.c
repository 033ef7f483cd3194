/* A step with callbacks. Where it pays they work on batches of cells, so that their outputs are
 * still in the nearest cache when they are used. */
#include "base/error.h"
#include "base/memory.h"
#include "kernel/kernel.h"

enum {
    BATCH_BYTES = 32 * 1024, /* the first cache of most processors */
    LEAST_BATCH = 256        /* cells, which repay the calls and the changes of mode */
};

/* For cells that take so many rows of the cache. */
static size_t batch_length(const th_sheet *sheet, size_t rows) {
    const size_t least = th_max(LEAST_BATCH, sheet->stencil->space.batch);
    const size_t most = th_max(least, BATCH_BYTES / sizeof(double) / rows);
    const size_t batches = (sheet->length - 1) / most + 1;
    return th_round_up((sheet->length - 1) / batches + 1, TH_LINE);
}

/* Makes the calls from `first` to before `end`. Whole rows go to them, their ends included, so that
 * they are packed as [k][points]. */
static taho_status call_back(const th_sheet *sheet, size_t first, size_t end) {
    const th_stencil *stencil = sheet->stencil;
    const size_t lanes = sheet->kernel->lanes;
    const size_t points = sheet->stride[TH_SCRATCH];
    int returned = 0;
    th_float_restore(sheet->caller);
    for (size_t n = first; n < end && returned == 0; n++) {
        const th_call *call = &stencil->calls[n];
        const double *input = n ? sheet->row[TH_SCRATCH] + call->from * points : sheet->row[TH_U];
        returned = call->function(stencil->space.context, points, input - lanes,
                                  sheet->row[TH_SCRATCH] + call->to * points - lanes);
    }
    th_float_enter(sheet->caller);
    return returned ? th_check_callback("model's or scheme's", returned, NULL, 0) : TAHO_OK;
}

/* Fills the rows of ψ. The calls on faces use only the start of their own rows. */
static taho_status find_faces(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const size_t points = sheet->stride[TH_SCRATCH];
    const size_t from = stencil->calls[1].from;
    const size_t length = batch_length(sheet, stencil->psi_row - from + 2 * stencil->k);
    th_sheet batch = *sheet;
    batch.stride[TH_OUT] = points;
    for (size_t first = 0; first < sheet->length; first += length) {
        batch.length = th_min(length, sheet->length - first);
        batch.stride[TH_SCRATCH] = batch.length + 2 * sheet->kernel->lanes;
        batch.row[TH_SCRATCH] = sheet->row[TH_SCRATCH] + from * (sheet->length - batch.length);
        batch.row[TH_U] = sheet->row[TH_U] + first;
        batch.row[TH_OUT] = sheet->row[TH_SCRATCH] + stencil->psi_row * points + first;
        sheet->kernel->midpoints(&batch);
        TH_TRY(call_back(&batch, 1, stencil->call_count));
        sheet->kernel->psi(&batch);
    }
    return TAHO_OK;
}

/* Any stretch of a tile's one row of u is packed as it is. With more components, packing each batch
 * costs what the cache would save, and vectors shorter than a line do not outrun the next cache. */
static taho_status step_in_batches(const th_sheet *sheet, double *flux) {
    const size_t length = batch_length(sheet, sheet->stencil->m + sheet->stencil->scratch_rows);
    th_sheet batch = *sheet;
    for (size_t first = 0; first < sheet->length; first += length) {
        batch.length = th_min(length, sheet->length - first);
        batch.stride[TH_SCRATCH] = batch.length + 2 * sheet->kernel->lanes;
        const bool has_last = sheet->last - first < batch.length;
        batch.last = has_last ? sheet->last - first : batch.length - 1;
        batch.row[TH_IN] = sheet->row[TH_IN] + first;
        batch.row[TH_OUT] = sheet->row[TH_OUT] + first;
        batch.row[TH_U] = sheet->row[TH_U] + first;
        TH_TRY(call_back(&batch, 0, 1));
        double G[2];
        (void)sheet->kernel->step[sheet->stencil->engine](&batch, G);
        if (first == 0)
            flux[0] = G[0];
        if (has_last)
            flux[1] = G[1];
    }
    return TAHO_OK;
}

taho_status th_sheet_batches(th_sheet *sheet, double *flux) {
    const th_stencil *stencil = sheet->stencil;
    if (sheet->shift == TH_LINE && stencil->k == 1)
        return step_in_batches(sheet, flux);
    if (sheet->shift == 1) {
        sheet->kernel->pack(sheet);
        sheet->row[TH_U] = sheet->row[TH_SCRATCH];
        sheet->stride[TH_U] = sheet->stride[TH_SCRATCH];
    }
    if (stencil->call_count > 1)
        TH_TRY(find_faces(sheet));
    TH_TRY(call_back(sheet, 0, 1));
    sheet->is_finite = sheet->kernel->step[stencil->engine](sheet, flux);
    return TAHO_OK;
}
