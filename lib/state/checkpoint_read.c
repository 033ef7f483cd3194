/* Loading, in two passes. The first keeps nothing and checks everything, so that a bad checkpoint
 * costs no memory. The second checks again, in case the file has changed. */
#include "base/error.h"
#include "base/memory.h"
#include "state/checkpoint.h"

static const char tail_name[] = "model and boundaries";
static const char extras_name[] = "medium, tables, histories and curve";
static const char added_name[] = "added mass";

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

/* Verifies every checksum from the values on, and finds the tail and the extras. */
static taho_status skim_all(th_reader *reader, th_mark *tail, th_mark *extras) {
    const th_head *head = &reader->head;
    th_stream *stream = &reader->stream;
    bool finite = true;
    TH_TRY(skim(stream, "values", head->cells * head->m * head->k, &finite));
    if (!finite)
        return TH_INVALID("a value is not finite");
    *tail = stream->at;
    TH_TRY(skim(stream, tail_name, th_tail_words(head), &finite));
    if (reader->version == 1)
        return TAHO_OK;
    TH_TRY(skim(stream, "contents", TH_CONTENTS_WORDS, &finite));
    *extras = stream->at;
    TH_TRY(skim(stream, extras_name, th_extras_words(head, &reader->contents), &finite));
    reader->added = stream->at;
    const uint64_t added = th_added_words(head, &reader->contents);
    return added ? skim(stream, added_name, added, &finite) : TAHO_OK;
}

static taho_status match_shape(const th_reader *reader, const taho_model *model) {
    const th_head *head = &reader->head;
    if (head->k != model->k || head->m != model->m)
        return TH_FAIL(TAHO_ERROR_MISMATCH,
                       "the checkpoint is of another model: it has k = %zu and m = %zu, but this "
                       "model has %zu and %zu",
                       (size_t)head->k, (size_t)head->m, model->k, model->m);
    const int differ = (int)reader->contents.terms ^ (model->terms.present & TH_STORED_TERMS);
    if (differ)
        return TH_FAIL(TAHO_ERROR_MISMATCH, "the checkpoint is of another medium: %s has no %s",
                       th_model_has(model, differ & -differ) ? "it" : "this model",
                       th_term_name(differ));
    return TAHO_OK;
}

static taho_status read_record(th_reader *reader, const taho_model *model, th_record *record) {
    th_stream *stream = &reader->stream;
    th_mark tail = {0};
    th_mark extras = {0};
    TH_TRY(skim_all(reader, &tail, &extras));
    TH_TRY(match_shape(reader, model));
    stream->at = tail;
    TH_TRY(th_fingerprint_match(stream, model, record->x0, (size_t)reader->head.probes));
    TH_TRY(th_ends_read(stream, model, record));
    TH_TRY(th_stream_verify(stream, tail_name));
    if (reader->version == 1)
        return TAHO_OK;
    stream->at = extras;
    TH_TRY(th_fingerprint_medium(stream, model, record, NULL));
    TH_TRY(th_extras_read(stream, model, &reader->contents, record));
    return th_stream_verify(stream, extras_name);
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
    const taho_status status = read_record(reader, model, record);
    if (status != TAHO_OK)
        th_record_release(record);
    reader->stream.at = values;
    reader->to_add = record->cells;
    return status;
}

static taho_status read_rows(th_stream *stream, size_t rows, size_t cells, double *y,
                             size_t stride) {
    double words[TH_STREAM_BATCH];
    for (size_t done = 0, batch = 0; done < cells; done += batch) {
        batch = th_min(cells - done, TH_STREAM_BATCH / rows);
        TH_TRY(th_stream_read(stream, words, batch * rows));
        for (size_t r = 0; r < rows; r++)
            for (size_t j = 0; j < batch; j++)
                y[r * stride + done + j] = words[j * rows + r];
    }
    return TAHO_OK;
}

taho_status th_reader_cells(th_reader *reader, size_t cells, double *y, size_t stride) {
    return read_rows(&reader->stream, (size_t)(reader->head.m * reader->head.k), cells, y, stride);
}

taho_status th_reader_end(th_reader *reader) {
    TH_TRY(th_stream_verify(&reader->stream, "values"));
    reader->stream.at = reader->added;
    return TAHO_OK;
}

taho_status th_reader_added(th_reader *reader, size_t cells, double *added, size_t stride) {
    TH_TRY(read_rows(&reader->stream, (size_t)reader->head.k, cells, added, stride));
    reader->to_add -= cells;
    return cells && !reader->to_add ? th_stream_verify(&reader->stream, added_name) : TAHO_OK;
}

static taho_status fill(taho_state *state, th_reader *reader) {
    TH_TRY(th_reader_cells(reader, state->cells, state->y, state->stride));
    TH_TRY(th_reader_end(reader));
    double *added = state->medium.added;
    return added ? th_reader_added(reader, state->cells, added, state->stride) : TAHO_OK;
}

static taho_status load(taho_state **out, const taho_model *model, th_reader *reader) {
    th_record record;
    taho_state *state = NULL;
    TH_TRY(th_reader_begin(reader, model, &record));
    const taho_status status = th_record_create(&state, &record, model);
    th_record_release(&record);
    TH_TRY(status);
    return th_state_hand_over(out, state, fill(state, reader));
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
