/* Writing and reading checkpoints, whose format is in docs/checkpoints.md. The cells pass in order,
 * any number at a time, so they need not all be in one state. */
#ifndef TH_CHECKPOINT_H
#define TH_CHECKPOINT_H

#include "state/fingerprint.h"
#include "state/record.h"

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

/* The words of the last section: the fingerprint and the two ends. */
static inline uint64_t th_tail_words(const th_head *head) {
    const uint64_t k = head->k;
    const uint64_t rows = head->m * k;
    return 1 + head->m + k + head->probes * (k + rows) + 2 * (1 + rows + 2 * k);
}

/* In bytes: four sections, each with its check word. */
static inline uint64_t th_checkpoint_length(const th_head *head) {
    return 8 * (2 + TH_HEAD_WORDS + head->cells * head->m * head->k + th_tail_words(head) + 4);
}

/* Zero one and open its stream. Then begin, pass all the cells, end, and close the stream's file.
 */
typedef struct {
    th_stream stream;
    const taho_model *model;
    th_extremes extremes;
} th_writer;

taho_status th_writer_begin(th_writer *writer, const taho_model *model, const th_record *record);
taho_status th_writer_cells(th_writer *writer, size_t cells, const double *y, size_t stride);
taho_status th_writer_end(th_writer *writer, const th_record *record);

/* The same, with the length of what the stream holds in `size`. */
typedef struct {
    th_stream stream;
    uint64_t size;
    th_head head;
} th_reader;

/* Reads and checks the first two sections, and the length. */
taho_status th_reader_head(th_reader *reader);

/* Checks the whole checkpoint against a model, and fills the record. It allocates little. */
taho_status th_reader_begin(th_reader *reader, const taho_model *model, th_record *record);
taho_status th_reader_cells(th_reader *reader, size_t cells, double *y, size_t stride);
taho_status th_reader_end(th_reader *reader);

/* The two ends of a record, in the last section. */
taho_status th_ends_write(th_stream *stream, const taho_model *model, const th_record *record);
taho_status th_ends_read(th_stream *stream, const taho_model *model, th_record *record);

#define TH_INVALID(...) TH_FAIL(TAHO_ERROR_FORMAT, "the checkpoint is invalid: " __VA_ARGS__)

#endif
