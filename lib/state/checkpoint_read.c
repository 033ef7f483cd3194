/* Loading, in two passes. The first keeps nothing and checks everything, so that a bad checkpoint
 * costs no memory. The second checks again, in case the file has changed. */
#include "base/error.h"
#include "base/memory.h"
#include "state/checkpoint.h"

/* Passes over a section, and tells whether it would be finite as doubles. */
static taho_status skim(th_stream *stream, const char *section, uint64_t count, bool *finite) {
    double words[TH_STREAM_BATCH];
    *finite = true;
    for (size_t batch = 0; count > 0; count -= batch) {
        batch = count < TH_STREAM_BATCH ? (size_t)count : TH_STREAM_BATCH;
        TH_TRY(th_stream_read(stream, words, batch));
        *finite = *finite && th_first_nonfinite(words, batch) == batch;
    }
    return th_stream_verify(stream, section);
}

static taho_status read_tail(th_reader *reader, const taho_model *model, th_record *record) {
    static const char section[] = "model and boundaries";
    const th_head *head = &reader->head;
    th_stream *stream = &reader->stream;
    const th_mark tail = stream->at;
    bool finite = true;
    TH_TRY(skim(stream, section, th_tail_words(head), &finite));
    if (head->k != model->k || head->m != model->m)
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the checkpoint is of another model: it has k = %zu and m = %zu, but this "
                       "model has %zu and %zu",
                       (size_t)head->k, (size_t)head->m, model->k, model->m);
    stream->at = tail;
    TH_TRY(th_fingerprint_match(stream, model, (size_t)head->probes));
    TH_TRY(th_ends_read(stream, model, record));
    return th_stream_verify(stream, section);
}

taho_status th_reader_begin(th_reader *reader, const taho_model *model, th_record *record) {
    TH_TRY(th_reader_head(reader));
    const th_head *head = &reader->head;
    *record = (th_record){
        .cells = (size_t)head->cells,
        .x0 = head->x0,
        .dx = head->dx,
        .lag = head->lag,
        .clock = {.t = head->t, .origin = head->origin, .dt = head->dt, .steps = head->steps}};
    const th_mark values = reader->stream.at;
    bool finite = true;
    TH_TRY(skim(&reader->stream, "values", head->cells * head->m * head->k, &finite));
    if (!finite)
        return TH_INVALID("a value is not finite");
    TH_TRY(read_tail(reader, model, record));
    reader->stream.at = values;
    return TAHO_OK;
}

taho_status th_reader_cells(th_reader *reader, size_t cells, double *y, size_t stride) {
    const size_t rows = (size_t)(reader->head.m * reader->head.k);
    double words[TH_STREAM_BATCH];
    for (size_t done = 0, batch = 0; done < cells; done += batch) {
        batch = th_min(cells - done, TH_STREAM_BATCH / rows);
        TH_TRY(th_stream_read(&reader->stream, words, batch * rows));
        for (size_t r = 0; r < rows; r++)
            for (size_t j = 0; j < batch; j++)
                y[r * stride + done + j] = words[j * rows + r];
    }
    return TAHO_OK;
}

taho_status th_reader_end(th_reader *reader) {
    return th_stream_verify(&reader->stream, "values");
}

static taho_status load(taho_state **out, const taho_model *model, th_reader *reader) {
    th_record record;
    taho_state *state = NULL;
    TH_TRY(th_reader_begin(reader, model, &record));
    TH_TRY(th_record_create(&state, &record, model));
    taho_status status = th_reader_cells(reader, state->cells, state->y, state->stride);
    if (status == TAHO_OK)
        status = th_reader_end(reader);
    if (status == TAHO_OK)
        *out = state;
    else
        taho_state_destroy(state);
    return status;
}

taho_status taho_checkpoint_load(taho_state **out, const taho_model *model, const char *path) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    th_reader reader = {0};
    taho_status status = th_file_open(&reader.stream.file, path, &reader.size);
    if (status == TAHO_OK)
        status = load(out, model, &reader);
    return th_file_close(&reader.stream.file, status);
}

taho_status taho_checkpoint_load_buffer(taho_state **out, const taho_model *model,
                                        const void *buffer, size_t size) {
    TH_NEED_OUT(out);
    TH_NEED(model);
    TH_NEED(buffer);
    return load(out, model, &(th_reader){.stream = {.source = buffer}, .size = size});
}
