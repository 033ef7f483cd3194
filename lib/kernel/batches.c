/* A step with callbacks: batch by batch, so that their outputs stay in the nearest cache. */
#include "base/error.h"
#include "base/memory.h"
#include "kernel/kernel.h"

enum {
    BATCH_BYTES = 32 * 1024, /* the first cache of most processors */
    LEAST_BATCH = 256        /* cells, which repay the calls and the changes of mode */
};

static size_t batch_length(const th_sheet *sheet) {
    const th_stencil *stencil = sheet->stencil;
    const size_t rows = stencil->k * stencil->m + stencil->scratch_rows - (stencil->k == 1);
    const size_t most =
        th_max(th_max(LEAST_BATCH, stencil->space.batch), BATCH_BYTES / sizeof(double) / rows);
    const size_t batches = (sheet->length - 1) / most + 1;
    return th_round_up((sheet->length - 1) / batches + 1, TH_LINE);
}

/* Whole rows go to the callbacks, their ends included, so that they are packed as [k][points]. */
static taho_status call_back(th_sheet *batch) {
    const th_stencil *stencil = batch->stencil;
    const size_t lanes = batch->kernel->lanes;
    const size_t points = batch->length + 2 * lanes;
    batch->stride[TH_SCRATCH] = points;
    if (batch->shift == 1 || (stencil->k > 1 && batch->stride[TH_U] != points)) {
        batch->kernel->pack(batch);
        batch->row[TH_U] = batch->row[TH_SCRATCH];
        batch->stride[TH_U] = points;
    }
    if (stencil->call_count > 1)
        batch->kernel->midpoints(batch);
    int returned = 0;
    th_float_restore(batch->caller);
    for (size_t n = 0; n < stencil->call_count && returned == 0; n++) {
        const th_call *call = &stencil->calls[n];
        const double *input = n ? batch->row[TH_SCRATCH] + call->from * points : batch->row[TH_U];
        returned = call->function(stencil->space.context, points, input - lanes,
                                  batch->row[TH_SCRATCH] + call->to * points - lanes);
    }
    th_float_enter(batch->caller);
    return returned ? th_check_callback("model's or scheme's", returned, NULL, 0) : TAHO_OK;
}

taho_status th_sheet_batches(th_sheet *sheet, double *flux) {
    const size_t k = sheet->stencil->k;
    const size_t length = batch_length(sheet);
    th_sheet batch = *sheet;
    sheet->is_finite = true;
    for (size_t first = 0; first < sheet->length; first += length) {
        batch.length = th_min(length, sheet->length - first);
        batch.cells = th_min(batch.length, sheet->cells - first); /* read only in natural order */
        const bool has_last = sheet->last - first < batch.length;
        batch.last = has_last ? sheet->last - first : batch.length - 1;
        batch.row[TH_IN] = sheet->row[TH_IN] + first;
        batch.row[TH_OUT] = sheet->row[TH_OUT] + first;
        batch.row[TH_U] = sheet->row[TH_U] + first;
        batch.stride[TH_U] = sheet->stride[TH_U];
        TH_TRY(call_back(&batch));
        double G[2 * TAHO_MAX_COMPONENTS];
        sheet->is_finite &= sheet->kernel->step[sheet->stencil->engine](&batch, G);
        for (size_t e = first == 0 ? 0 : k; e < (has_last ? 2 * k : k); e++)
            flux[e] = G[e];
    }
    return TAHO_OK;
}
