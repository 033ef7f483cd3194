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
    const th_contents contents = th_contents_of(model, record);
    const uint64_t preamble[2] = {TH_CHECKPOINT_MAGIC, th_contents_version(&contents)};
    const th_head head = head_of(model, record);
    th_stream *stream = &writer->stream;
    writer->model = model;
    writer->to_add = record->cells;
    th_extremes_start(&writer->extremes, model);
    th_crc_prepare(&stream->table);
    TH_TRY(th_stream_write(stream, preamble, 2));
    TH_TRY(th_stream_seal(stream));
    TH_TRY(th_stream_write(stream, &head, TH_HEAD_WORDS));
    return th_stream_seal(stream);
}

static taho_status write_rows(th_stream *stream, size_t rows, size_t cells, const double *y,
                              size_t stride) {
    double words[TH_STREAM_BATCH];
    for (size_t done = 0, batch = 0; done < cells; done += batch) {
        batch = th_min(cells - done, TH_STREAM_BATCH / rows);
        for (size_t r = 0; r < rows; r++)
            for (size_t j = 0; j < batch; j++)
                words[j * rows + r] = y[r * stride + done + j];
        TH_TRY(th_stream_write(stream, words, batch * rows));
    }
    return TAHO_OK;
}

taho_status th_writer_cells(th_writer *writer, size_t cells, const double *y, size_t stride) {
    const size_t k = writer->model->k;
    const size_t rows = writer->model->m * k;
    th_extremes_add(&writer->extremes, k, cells, y + (rows - k) * stride, stride);
    return write_rows(&writer->stream, rows, cells, y, stride);
}

taho_status th_writer_end(th_writer *writer, const th_record *record) {
    th_stream *stream = &writer->stream;
    const taho_model *model = writer->model;
    TH_TRY(th_stream_seal(stream));
    TH_TRY(th_fingerprint_write(stream, model, record->x0, &writer->extremes));
    TH_TRY(th_ends_write(stream, model, record));
    TH_TRY(th_stream_seal(stream));
    const th_contents contents = th_contents_of(model, record);
    if (th_contents_version(&contents) == 1)
        return TAHO_OK;
    TH_TRY(th_stream_write(stream, &contents, TH_CONTENTS_WORDS));
    TH_TRY(th_stream_seal(stream));
    TH_TRY(th_fingerprint_medium(stream, model, record, &writer->extremes));
    TH_TRY(th_extras_write(stream, model, record));
    return th_stream_seal(stream);
}

taho_status th_writer_added(th_writer *writer, size_t cells, const double *added, size_t stride) {
    TH_TRY(write_rows(&writer->stream, writer->model->k, cells, added, stride));
    writer->to_add -= cells;
    return cells && !writer->to_add ? th_stream_seal(&writer->stream) : TAHO_OK;
}

static taho_status save(th_writer *writer, const taho_state *state, const th_record *record) {
    TH_TRY(th_writer_begin(writer, state->model, record));
    TH_TRY(th_writer_cells(writer, state->cells, state->y, state->stride));
    TH_TRY(th_writer_end(writer, record));
    const double *added = state->medium.added;
    return added ? th_writer_added(writer, state->cells, added, state->stride) : TAHO_OK;
}

taho_status taho_checkpoint_save(const taho_state *state, const char *path) {
    TH_NEED(state);
    th_record record;
    th_record_take(&record, state);
    th_writer writer = {0};
    TH_TRY(th_file_create(&writer.stream.file, path));
    return th_file_close(&writer.stream.file, save(&writer, state, &record));
}

/* It fits a size_t, since the state holds more. */
static size_t length_of(const taho_model *model, const th_record *record) {
    const th_head head = head_of(model, record);
    const th_contents contents = th_contents_of(model, record);
    return (size_t)th_checkpoint_length(&head, &contents);
}

taho_status taho_checkpoint_size(const taho_state *state, size_t *size) {
    TH_NEED(state);
    TH_NEED(size);
    th_record record;
    th_record_take(&record, state);
    *size = length_of(state->model, &record);
    return TAHO_OK;
}

taho_status taho_checkpoint_save_buffer(const taho_state *state, void *buffer, size_t size) {
    TH_NEED(state);
    TH_NEED(buffer);
    th_record record;
    th_record_take(&record, state);
    const size_t length = length_of(state->model, &record);
    /* One size may be meant for every state of a grid, whether it was taken with a curve or not. */
    if (size < length)
        record.curve = NULL;
    if (size > length && !record.curve)
        record.blank = state->vacated;
    if (size != length_of(state->model, &record))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "size is %zu, but the checkpoint has %zu bytes", size,
                       length);
    return save(&(th_writer){.stream = {.sink = buffer}}, state, &record);
}
