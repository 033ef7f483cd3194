/* Reading a checkpoint's sections that say what it is and how long. No word is believed
 * before its checksum is, so damage is never taken for a newer format or another grid. */
#include "base/error.h"
#include "state/checkpoint.h"

#include <math.h>

static taho_status need(const th_reader *reader, uint64_t length) {
    if (reader->size < length)
        return TH_FAIL(TAHO_ERROR_FORMAT,
                       "the checkpoint is truncated: it has %llu bytes, and needs at least %llu",
                       (unsigned long long)reader->size, (unsigned long long)length);
    return TAHO_OK;
}

static taho_status read_preamble(th_reader *reader) {
    uint64_t magic = 0;
    uint64_t version = 0;
    TH_TRY(need(reader, 8));
    TH_TRY(th_stream_read(&reader->stream, &magic, 1));
    if (magic != TH_CHECKPOINT_MAGIC)
        return TH_FAIL(TAHO_ERROR_FORMAT,
                       "not a checkpoint, or a damaged one: it lacks the libtaho signature");
    TH_TRY(need(reader, 24));
    TH_TRY(th_stream_read(&reader->stream, &version, 1));
    TH_TRY(th_stream_verify(&reader->stream, "version"));
    if (version > TAHO_CHECKPOINT_VERSION)
        return TH_FAIL(TAHO_ERROR_VERSION,
                       "the checkpoint is from a newer release: its format is version %llu, and "
                       "this library reads up to %d",
                       (unsigned long long)version, TAHO_CHECKPOINT_VERSION);
    reader->version = version;
    return version > 0 ? TAHO_OK : TH_INVALID("its version is 0");
}

/* Within these limits the length cannot overflow. */
static taho_status check_sizes(const th_head *head) {
    if (head->k < 1 || head->k > TAHO_MAX_COMPONENTS || head->m < 2 ||
        head->m > TAHO_MAX_UNKNOWNS / head->k)
        return TH_INVALID("k is %llu and m is %llu", (unsigned long long)head->k,
                          (unsigned long long)head->m);
    if (head->cells < 1 || head->cells > (UINT64_C(1) << 57) / (head->m * head->k))
        return TH_INVALID("it has %llu cells", (unsigned long long)head->cells);
    if (head->probes < 1 || head->probes > TH_MOST_PROBES)
        return TH_INVALID("it has %llu probes", (unsigned long long)head->probes);
    return TAHO_OK;
}

static bool is_size(double value) {
    return isfinite(value) && !signbit(value);
}

static taho_status check_numbers(const th_head *head) {
    if (!(head->dx > 0) || !isfinite(fabs(head->x0) + (double)head->cells * head->dx))
        return TH_INVALID("x0 is %g and dx is %g", head->x0, head->dx);
    if (!isfinite(head->t) || !isfinite(head->origin) || !is_size(head->dt) ||
        head->steps > 2 * (uint64_t)TAHO_MAX_STEPS || !th_head_keeps_time(head))
        return TH_INVALID("its time is %g, after %llu steps of %g from %g", head->t,
                          (unsigned long long)head->steps, head->dt, head->origin);
    return is_size(head->lag) ? TAHO_OK : TH_INVALID("its lag is %g", head->lag);
}

static taho_status check_contents(const th_contents *contents) {
    const uint64_t most = UINT64_C(1) << 44; /* so that the length cannot overflow */
    if (contents->terms & ~(uint64_t)TH_STORED_TERMS)
        return TH_INVALID("its terms are %llu", (unsigned long long)contents->terms);
    for (const th_end_contents *end = contents->end; end < contents->end + 2; end++)
        if (end->times > most || end->ramps > (end->times > 0) || end->recording > 1 ||
            end->spans > end->recording * most || !isfinite(end->interval) || end->interval < 0 ||
            (!end->recording && end->interval > 0))
            return TH_INVALID("an end has a table of %llu times and a history of %llu spans of %g",
                              (unsigned long long)end->times, (unsigned long long)end->spans,
                              end->interval);
    const bool has_curve = contents->segments > 0;
    if (contents->nodes > has_curve * most || contents->segments > contents->nodes ||
        contents->width > (has_curve ? TH_CURVE_WIDTH : 0))
        return TH_INVALID("its curve has %llu segments and %llu nodes, %llu at a time",
                          (unsigned long long)contents->segments,
                          (unsigned long long)contents->nodes, (unsigned long long)contents->width);
    return th_contents_version(contents) > 1 ? TAHO_OK : TH_INVALID("it is empty for version 2");
}

/* The check word before the contents is the checksum so far, so the values need not be read. */
static taho_status read_contents(th_reader *reader) {
    th_stream *stream = &reader->stream;
    const th_mark values = stream->at;
    const uint64_t start = th_plain_length(&reader->head);
    uint64_t crc = 0;
    TH_TRY(need(reader, start + sizeof reader->contents + 8));
    stream->at.offset = start - 8;
    TH_TRY(th_stream_read(stream, &crc, 1));
    stream->at.crc = (uint32_t)crc;
    TH_TRY(th_stream_read(stream, &reader->contents, TH_CONTENTS_WORDS));
    TH_TRY(th_stream_verify(stream, "contents"));
    stream->at = values;
    return check_contents(&reader->contents);
}

taho_status th_reader_head(th_reader *reader) {
    const th_head *head = &reader->head;
    th_crc_prepare(&reader->stream.table);
    TH_TRY(read_preamble(reader));
    TH_TRY(need(reader, reader->stream.at.offset + sizeof *head + 8));
    TH_TRY(th_stream_read(&reader->stream, &reader->head, TH_HEAD_WORDS));
    TH_TRY(th_stream_verify(&reader->stream, "head"));
    TH_TRY(check_sizes(head));
    TH_TRY(check_numbers(head));
    if (reader->version > 1)
        TH_TRY(read_contents(reader));
    const uint64_t length = th_checkpoint_length(head, &reader->contents);
    TH_TRY(need(reader, length));
    if (reader->size > length)
        return TH_FAIL(TAHO_ERROR_FORMAT,
                       "the checkpoint is damaged: it has %llu bytes, but should end after %llu",
                       (unsigned long long)reader->size, (unsigned long long)length);
    if ((size_t)head->cells != head->cells)
        return TH_FAIL(TAHO_ERROR_LIMIT, "the checkpoint has %llu cells; the limit here is %zu",
                       (unsigned long long)head->cells, (size_t)SIZE_MAX);
    if (reader->version > 1 && (size_t)length != length)
        return TH_FAIL(TAHO_ERROR_LIMIT, "the checkpoint has %llu bytes; the limit here is %zu",
                       (unsigned long long)length, (size_t)SIZE_MAX);
    return TAHO_OK;
}

static taho_status inspect(th_reader *reader, size_t *k, size_t *m, size_t *cells, double *x0,
                           double *dx, double *t) {
    TH_TRY(th_reader_head(reader));
    const th_head *head = &reader->head;
    if (k)
        *k = (size_t)head->k;
    if (m)
        *m = (size_t)head->m;
    if (cells)
        *cells = (size_t)head->cells;
    if (x0)
        *x0 = head->x0;
    if (dx)
        *dx = head->dx;
    if (t)
        *t = head->t;
    return TAHO_OK;
}

taho_status taho_checkpoint_inspect(const char *path, size_t *k, size_t *m, size_t *cells,
                                    double *x0, double *dx, double *t) {
    th_reader reader = {0};
    taho_status status = th_file_open(&reader.stream.file, path, &reader.size);
    if (status == TAHO_OK)
        status = inspect(&reader, k, m, cells, x0, dx, t);
    return th_file_close(&reader.stream.file, status);
}

taho_status taho_checkpoint_inspect_buffer(const void *buffer, size_t size, size_t *k, size_t *m,
                                           size_t *cells, double *x0, double *dx, double *t) {
    TH_NEED(buffer);
    return inspect(&(th_reader){.stream = {.source = buffer}, .size = size}, k, m, cells, x0, dx,
                   t);
}
