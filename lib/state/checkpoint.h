/* Writing and reading checkpoints, whose format is in docs/checkpoints.md. The cells pass in order,
 * any number at a time, so they need not all be in one state. */
#ifndef TH_CHECKPOINT_H
#define TH_CHECKPOINT_H

#include "state/fingerprint.h"

#include <math.h>
#include <taho/checkpoint.h>

/* The bytes 89 'T' 'A' 'H' 'O' CR LF 1A, which a transfer as text would change. */
#define TH_CHECKPOINT_MAGIC UINT64_C(0x1A0A0D4F48415489)

enum { TH_MOST_PROBES = 1024 };

/* The second section, word for word. */
typedef struct {
    uint64_t k, m, cells, probes;
    double x0, dx, t, origin, dt;
    uint64_t steps;
    double lag;
} th_head;

enum { TH_HEAD_WORDS = 11 };
_Static_assert(sizeof(th_head) == 8 * (size_t)TH_HEAD_WORDS, "the head must have no padding");

/* Whether t is origin + steps dt, to a step and to rounding. Runs count their steps from the
 * latter, so any other clock could make a short advance take for ever. */
static inline bool th_head_keeps_time(const th_head *head) {
    if (head->dt == 0)
        return head->steps == 0 && head->origin == head->t;
    const double counted = head->origin + (double)head->steps * head->dt;
    return fabs(counted - head->t) <= head->dt + 0x1p-48 * fmax(fabs(head->t), fabs(head->origin));
}

/* The words of the fourth section: the fingerprint and the two ends. */
static inline uint64_t th_tail_words(const th_head *head) {
    const uint64_t k = head->k;
    const uint64_t rows = head->m * k;
    return 1 + head->m + k + head->probes * (k + rows) + 2 * (1 + rows + 2 * k);
}

/* In bytes: the four sections of version 1, each with its check word. */
static inline uint64_t th_plain_length(const th_head *head) {
    return 8 * (2 + TH_HEAD_WORDS + head->cells * head->m * head->k + th_tail_words(head) + 4);
}

/* The fifth section, word for word. It is all zero for a state that version 1 can hold. */
typedef struct {
    uint64_t times, ramps;     /* of its table */
    uint64_t recording, spans; /* of its history */
    double interval;
} th_end_contents;

typedef struct {
    uint64_t terms;
    th_end_contents end[2];
    uint64_t segments, nodes, width; /* of the curve; with no width, of a blank in its place */
} th_contents;

enum { TH_CONTENTS_WORDS = 14, TH_STORED_TERMS = TH_ALL_TERMS & ~TAHO_TERM_STIFF_SOURCE };
_Static_assert(sizeof(th_contents) == 8 * (size_t)TH_CONTENTS_WORDS, "there must be no padding");

th_contents th_contents_of(const taho_model *model, const th_record *record);

/* The oldest version that holds them. */
static inline uint64_t th_contents_version(const th_contents *contents) {
    const th_end_contents *end = contents->end;
    const bool has_more = contents->terms || contents->segments || end[0].times || end[1].times ||
                          end[0].recording || end[1].recording;
    return has_more ? 2 : 1;
}

static inline uint64_t th_curve_words(uint64_t rows, uint64_t segments, uint64_t nodes) {
    return segments ? 3 * (segments + 1) + nodes * (1 + rows) : 0;
}

/* The words of the sixth section: the medium, the ends' tables and histories, and the curve. */
static inline uint64_t th_extras_words(const th_head *head, const th_contents *contents) {
    const uint64_t rows = head->m * head->k;
    const th_end_contents *end = contents->end;
    return th_medium_words(contents->terms, head->k, head->m, head->cells) +
           (end[0].times + end[1].times) * (1 + rows) +
           (end[0].spans + end[1].spans) * (TH_SPAN_MASS + head->k) +
           th_curve_words(rows, contents->segments, contents->nodes);
}

/* Those of the seventh, which is there only if it has any: the mass added to each cell. */
static inline uint64_t th_added_words(const th_head *head, const th_contents *contents) {
    return contents->terms & TH_MASS_TERMS ? head->cells * head->k : 0;
}

static inline uint64_t th_checkpoint_length(const th_head *head, const th_contents *contents) {
    const uint64_t added = th_added_words(head, contents);
    const uint64_t more =
        TH_CONTENTS_WORDS + th_extras_words(head, contents) + 2 + (added ? added + 1 : 0);
    return th_plain_length(head) + (th_contents_version(contents) > 1 ? 8 * more : 0);
}

/* Zero one and open its stream. Then begin, pass all the cells, and end. If the model has rows of
 * added mass, pass all the cells of those. Then close the stream's file. */
typedef struct {
    th_stream stream;
    const taho_model *model;
    th_extremes extremes;
    size_t to_add; /* cells */
} th_writer;

taho_status th_writer_begin(th_writer *writer, const taho_model *model, const th_record *record);
taho_status th_writer_cells(th_writer *writer, size_t cells, const double *y, size_t stride);
taho_status th_writer_end(th_writer *writer, const th_record *record);
taho_status th_writer_added(th_writer *writer, size_t cells, const double *added, size_t stride);

/* The same, with the length of what the stream holds in `size`. */
typedef struct {
    th_stream stream;
    uint64_t size, version;
    th_head head;
    th_contents contents;
    th_mark added; /* where that section starts */
    size_t to_add;
} th_reader;

/* Reads and checks the sections that give the sizes, and the length. */
taho_status th_reader_head(th_reader *reader);

/* Checks the whole checkpoint against a model, and fills the record, which the caller releases
 * unless this fails. It allocates little until every checksum is known to be right. */
taho_status th_reader_begin(th_reader *reader, const taho_model *model, th_record *record);
taho_status th_reader_cells(th_reader *reader, size_t cells, double *y, size_t stride);
taho_status th_reader_end(th_reader *reader);
taho_status th_reader_added(th_reader *reader, size_t cells, double *added, size_t stride);

/* The two ends of a record, in the fourth section. */
taho_status th_ends_write(th_stream *stream, const taho_model *model, const th_record *record);
taho_status th_ends_read(th_stream *stream, const taho_model *model, th_record *record);

/* Its tables, histories and curve, in the sixth. */
taho_status th_extras_write(th_stream *stream, const taho_model *model, const th_record *record);
taho_status th_extras_read(th_stream *stream, const taho_model *model, const th_contents *contents,
                           th_record *record);

#define TH_INVALID(...) TH_FAIL(TAHO_ERROR_FORMAT, "the checkpoint is invalid: " __VA_ARGS__)

#endif
