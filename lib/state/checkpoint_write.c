/* Saving. */
#include "base/error.h"
#include "base/memory.h"
#include "state/checkpoint.h"

static th_head head_of(const taho_model *model, const th_record *record) {
    const th_clock *clock = &record->clock;
    th_head head = {.k = model->k,
                    .m = model->m,
                    .cells = record->cells,
                    .probes = th_fingerprint_probes(model->k),
                    .x0 = record->x0,
                    .dx = record->dx,
                    .t = clock->t,
                    .origin = clock->origin,
                    .dt = clock->dt,
                    .steps = clock->steps,
                    .lag = record->lag};
    if (!th_head_keeps_time(&head)) { /* slivers that took no step have moved t */
        head.origin = head.t;
        head.dt = 0;
        head.steps = 0;
    }
    return head;
}

taho_status th_writer_begin(th_writer *writer, const taho_model *model, const th_record *record) {
    static const uint64_t preamble[2] = {TH_CHECKPOINT_MAGIC, TAHO_CHECKPOINT_VERSION};
    const th_head head = head_of(model, record);
    th_stream *stream = &writer->stream;
    writer->model = model;
    th_extremes_start(&writer->extremes, model);
    th_crc_prepare(&stream->table);
    TH_TRY(th_stream_write(stream, preamble, 2));
    TH_TRY(th_stream_seal(stream));
    TH_TRY(th_stream_write(stream, &head, TH_HEAD_WORDS));
    return th_stream_seal(stream);
}

taho_status th_writer_cells(th_writer *writer, size_t cells, const double *y, size_t stride) {
    const size_t k = writer->model->k;
    const size_t rows = writer->model->m * k;
    th_extremes_add(&writer->extremes, k, cells, y + (rows - k) * stride, stride);
    double words[TH_STREAM_BATCH];
    for (size_t done = 0, batch = 0; done < cells; done += batch) {
        batch = th_min(cells - done, TH_STREAM_BATCH / rows);
        for (size_t r = 0; r < rows; r++)
            for (size_t j = 0; j < batch; j++)
                words[j * rows + r] = y[r * stride + done + j];
        TH_TRY(th_stream_write(&writer->stream, words, batch * rows));
    }
    return TAHO_OK;
}

taho_status th_writer_end(th_writer *writer, const th_record *record) {
    TH_TRY(th_stream_seal(&writer->stream));
    TH_TRY(th_fingerprint_write(&writer->stream, writer->model, &writer->extremes));
    TH_TRY(th_ends_write(&writer->stream, writer->model, record));
    return th_stream_seal(&writer->stream);
}

static taho_status save(th_writer *writer, const taho_state *state) {
    th_record record;
    th_record_take(&record, state);
    TH_TRY(th_writer_begin(writer, state->model, &record));
    TH_TRY(th_writer_cells(writer, state->cells, state->y, state->stride));
    return th_writer_end(writer, &record);
}

taho_status taho_checkpoint_save(const taho_state *state, const char *path) {
    TH_NEED(state);
    th_writer writer = {0};
    TH_TRY(th_file_create(&writer.stream.file, path));
    return th_file_close(&writer.stream.file, save(&writer, state));
}

/* It fits a size_t, since the state holds its values twice. */
taho_status taho_checkpoint_size(const taho_state *state, size_t *size) {
    TH_NEED(state);
    TH_NEED(size);
    const th_head head = head_of(state->model, &(th_record){.cells = state->cells});
    *size = (size_t)th_checkpoint_length(&head);
    return TAHO_OK;
}

taho_status taho_checkpoint_save_buffer(const taho_state *state, void *buffer, size_t size) {
    size_t length = 0;
    TH_TRY(taho_checkpoint_size(state, &length));
    TH_NEED(buffer);
    if (size != length)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "size is %zu, but the checkpoint has %zu bytes", size,
                       length);
    return save(&(th_writer){.stream = {.sink = buffer}}, state);
}
