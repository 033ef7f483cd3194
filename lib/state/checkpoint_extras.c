/* What version 2 adds to a state: the tables and histories of its ends, and its curve. */
#include "base/error.h"
#include "base/memory.h"
#include "state/checkpoint.h"

th_contents th_contents_of(const taho_model *model, const th_record *record) {
    th_contents contents = {.terms = (uint64_t)(model->terms.present & TH_STORED_TERMS),
                            .segments = record->blank.segments,
                            .nodes = record->blank.nodes};
    for (size_t side = 0; side < 2; side++) {
        const th_table *table = record->end[side].table;
        const th_history *history = &record->history[side];
        contents.end[side] = (th_end_contents){table ? table->count : 0, table && table->ramps,
                                               history->on, history->count, history->interval};
    }
    if (record->curve) {
        contents.segments = record->curve->segments;
        contents.nodes = record->curve->nodes;
        contents.width = record->curve->width;
    }
    return contents;
}

static taho_status write_curve(th_stream *stream, const th_curve *curve) {
    TH_TRY(th_stream_write(stream, curve->edges, curve->segments + 1));
    for (size_t s = 0; s <= curve->segments; s++)
        TH_TRY(th_stream_write(stream, (uint64_t[]){curve->first[s], curve->is_break[s]}, 2));
    TH_TRY(th_stream_write(stream, curve->x, curve->nodes));
    return th_stream_write(stream, curve->values, curve->rows * curve->nodes);
}

/* Writes or reads the zeros that stand in for a curve. */
static taho_status pass_blank(th_stream *stream, size_t rows, th_curve_room blank, bool writes) {
    double words[TH_STREAM_BATCH] = {0};
    size_t left = (size_t)th_curve_words(rows, blank.segments, blank.nodes);
    for (size_t batch = 0; left > 0; left -= batch) {
        batch = th_min(left, TH_STREAM_BATCH);
        TH_TRY(writes ? th_stream_write(stream, words, batch)
                      : th_stream_read(stream, words, batch));
    }
    return TAHO_OK;
}

taho_status th_extras_write(th_stream *stream, const taho_model *model, const th_record *record) {
    for (size_t side = 0; side < 2; side++) {
        const th_table *table = record->end[side].table;
        const th_history *history = &record->history[side];
        if (table)
            TH_TRY(th_stream_write(stream, table->data, (1 + table->rows) * table->count));
        TH_TRY(th_stream_write(stream, history->spans, history->count * (TH_SPAN_MASS + model->k)));
    }
    return record->curve ? write_curve(stream, record->curve)
                         : pass_blank(stream, model->m * model->k, record->blank, true);
}

static taho_status read_table(th_stream *stream, size_t rows, const th_end_contents *stored,
                              th_end *end) {
    if (end->kind != TAHO_BOUNDARY_INFLOW)
        return TH_INVALID("an end that is no inflow has a table");
    th_table *table = end->table = th_table_allocate(rows, (size_t)stored->times, stored->ramps);
    if (!table)
        return TAHO_ERROR_MEMORY;
    const size_t words = (1 + rows) * table->count;
    TH_TRY(th_stream_read(stream, table->data, words));
    if (th_first_nonfinite(table->data, words) < words)
        return TH_INVALID("a number of a table is not finite");
    for (size_t n = 1; n < table->count; n++)
        if (table->data[n] < table->data[n - 1])
            return TH_INVALID("a table's times decrease");
    return TAHO_OK;
}

static taho_status read_history(th_stream *stream, size_t k, const th_end_contents *stored,
                                th_history *history) {
    *history = (th_history){.on = stored->recording, .interval = stored->interval};
    TH_TRY(th_history_reserve(history, k, (size_t)stored->spans));
    history->count = (size_t)stored->spans;
    TH_TRY(th_stream_read(stream, history->spans, history->count * (TH_SPAN_MASS + k)));
    for (size_t n = 0; n < history->count; n++) {
        const double *span = history->spans + n * (TH_SPAN_MASS + k);
        if (!isfinite(span[TH_SPAN_BEGIN]) || !isfinite(span[TH_SPAN_LENGTH]) ||
            span[TH_SPAN_LENGTH] <= 0)
            return TH_INVALID("a span of a history lasts %g from %g", span[TH_SPAN_LENGTH],
                              span[TH_SPAN_BEGIN]);
    }
    return TAHO_OK;
}

static taho_status read_curve(th_stream *stream, th_curve *curve) {
    TH_TRY(th_stream_read(stream, curve->edges, curve->segments + 1));
    for (size_t s = 0; s <= curve->segments; s++) {
        uint64_t edge[2] = {0};
        TH_TRY(th_stream_read(stream, edge, 2));
        if (edge[0] > curve->nodes || edge[1] > 1)
            return TH_INVALID("edge %zu of its curve is impossible", s);
        curve->first[s] = (size_t)edge[0];
        curve->is_break[s] = edge[1];
    }
    TH_TRY(th_stream_read(stream, curve->x, curve->nodes));
    TH_TRY(th_stream_read(stream, curve->values, curve->rows * curve->nodes));
    return th_curve_is_valid(curve) ? TAHO_OK
                                    : TH_INVALID("its curve is out of order, or not finite");
}

taho_status th_extras_read(th_stream *stream, const taho_model *model, const th_contents *contents,
                           th_record *record) {
    const size_t rows = model->m * model->k;
    for (size_t side = 0; side < 2; side++) {
        if (contents->end[side].times && !th_end_is_entered(model, side))
            return TH_INVALID("an end at which no velocity enters has a table");
        if (contents->end[side].times)
            TH_TRY(read_table(stream, rows, &contents->end[side], &record->end[side]));
        TH_TRY(read_history(stream, model->k, &contents->end[side], &record->history[side]));
    }
    if (!contents->width) {
        record->blank = (th_curve_room){(size_t)contents->segments, (size_t)contents->nodes};
        return pass_blank(stream, rows, record->blank, false);
    }
    record->curve = th_curve_allocate(rows, (size_t)contents->segments, (size_t)contents->nodes,
                                      (size_t)contents->width);
    return record->curve ? read_curve(stream, record->curve) : TAHO_ERROR_MEMORY;
}
